//! Asking for a line of text, or for a choice.

use crossterm::event::KeyEvent;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::{Next, Reply, Screen};
use crate::text::prose;
use crate::tui::frame::{ClickTarget, Frame, Hotspot};
use crate::tui::keys::{Action, Key};
use crate::tui::table::Table;
use crate::tui::widgets::border::{dialog, room_in_dialog};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::text::{put, rows, wrap_all};
use crate::tui::{Context, theme};

/// Draws a dialog with a message, and returns the line beneath that.
fn message_box(title: &str, message: &str, area: Rect, frame: &mut Frame<'_>) -> Rect {
    let width = room_in_dialog(area).min(66);
    let lines = wrap_all(&[Line::from(message)], width);
    let inner = dialog(frame, area, title, (width, lines.len() as u16 + 2));
    rows(frame, Rect { height: inner.height.saturating_sub(1), ..inner }, &lines, 0);
    Rect { y: inner.bottom().saturating_sub(1), height: 1, ..inner }
}

/// What becomes of the text of a [`Prompt`].
pub trait Recipient: 'static {
    /// The label of Enter.
    const ACCEPT: &'static str;

    fn accept(&self, text: &str, context: &mut Context) -> Next;

    /// The person has agreed to a [`ChoiceDialog`] that `accept` asked.
    fn confirm(&self, _text: &str, _context: &mut Context) -> Next {
        Next::Stay
    }
}

/// The screen that asked, which gets the text as a reply.
pub struct Asker(fn(String) -> Reply);

impl Recipient for Asker {
    const ACCEPT: &'static str = "OK";

    fn accept(&self, text: &str, _: &mut Context) -> Next {
        Next::Reply(self.0(text.to_owned()))
    }
}

pub struct Prompt<R> {
    title: &'static str,
    message: String,
    input: Input,
    recipient: R,
}

impl Prompt<Asker> {
    pub fn ask(reply: fn(String) -> Reply, title: &'static str, message: &str, text: &str) -> Next {
        Self::ask_for(Asker(reply), title, message, text)
    }
}

impl<R: Recipient> Prompt<R> {
    pub fn ask_for(recipient: R, title: &'static str, message: &str, text: &str) -> Next {
        Next::push(Self { title, message: prose(message), input: Input::new(text), recipient })
    }
}

impl<R: Recipient> Screen for Prompt<R> {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table.on(Action::Accept, R::ACCEPT, "", |prompt, context| {
            prompt.recipient.accept(prompt.input.text().trim(), context)
        });
        table.on(Action::Back, "cancel", "", |_, _| Next::Pop);
    }

    fn reply(&mut self, reply: Reply, context: &mut Context) -> Next {
        match reply {
            Reply::Choice('y') => self.recipient.confirm(self.input.text().trim(), context),
            _ => Next::Stay,
        }
    }

    fn claims(&self, key: Key) -> bool {
        matches!(key, Key::Char(_))
    }

    fn type_key(&mut self, event: KeyEvent, _: &mut Context) -> Next {
        self.input.type_key(event);
        Next::Stay
    }

    fn paste(&mut self, text: &str, _: &mut Context) -> Next {
        self.input.insert(text);
        Next::Stay
    }

    fn draw(&self, _: &Context, area: Rect, frame: &mut Frame<'_>) {
        self.input.draw(message_box(self.title, &self.message, area, frame), frame);
    }

    fn is_dialog(&self) -> bool {
        true
    }
}

/// Nothing is chosen by Enter, so that a stray key loses no work.
pub struct ChoiceDialog {
    title: &'static str,
    message: String,
    choices: &'static [(char, &'static str)],
}

impl ChoiceDialog {
    pub fn ask(
        title: &'static str,
        message: &str,
        choices: &'static [(char, &'static str)],
    ) -> Next {
        Next::push(Self { title, message: prose(message), choices })
    }
}

impl Screen for ChoiceDialog {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table.on(Action::Back, "cancel", "", |_, _| Next::Pop);
    }

    fn claims(&self, key: Key) -> bool {
        matches!(key, Key::Char(_))
    }

    fn type_key(&mut self, event: KeyEvent, _: &mut Context) -> Next {
        let chosen = self.choices.iter().find(|(key, _)| Key::of(event) == Some(Key::Char(*key)));
        chosen.map_or(Next::Stay, |&(key, _)| Next::Reply(Reply::Choice(key)))
    }

    fn draw(&self, _: &Context, area: Rect, frame: &mut Frame<'_>) {
        let last_line = message_box(self.title, &self.message, area, frame);
        let mut options: Vec<_> = (self.choices.iter().enumerate())
            .map(|(at, &(key, meaning))| (key.to_string(), meaning, ClickTarget::Part(at)))
            .collect();
        options.push(("Esc".into(), "cancel", ClickTarget::Command(Action::Back)));
        let mut line = Line::default();
        for (key, meaning, target) in options {
            let width = key.len() + 1 + meaning.len();
            frame.mark_text(last_line, (line.width() as u16, 0), width, target);
            line.push_span(Span::styled(key, theme::ACCENT));
            line.push_span(format!(" {meaning}   "));
        }
        put(frame, last_line, (0, 0), line);
    }

    fn click(&mut self, spot: &Hotspot, _: Position, _: &mut Context) -> Next {
        match spot.target {
            ClickTarget::Part(at) => Next::Reply(Reply::Choice(self.choices[at].0)),
            _ => Next::Stay,
        }
    }

    fn is_dialog(&self) -> bool {
        true
    }

    fn is_question(&self) -> bool {
        true
    }
}
