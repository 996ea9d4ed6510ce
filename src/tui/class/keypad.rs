//! Asks a student for a number, which can be typed or tapped.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::{Position, Rect};
use ratatui::text::Span;

use crate::tui::frame::{ClickTarget, Frame, Hotspot};
use crate::tui::keys::{Action, Key};
use crate::tui::screens::{Next, Reply, Screen};
use crate::tui::table::Table;
use crate::tui::widgets::border::dialog;
use crate::tui::widgets::input::Input;
use crate::tui::widgets::text::put;
use crate::tui::{Context, theme};

const SIGNS: [char; 12] = ['1', '2', '3', '4', '5', '6', '7', '8', '9', '0', '.', '/'];
const SIGNS_IN_A_ROW: usize = 6;
const BUTTON_WIDTH: u16 = 5;
/// The numbers of the parts that follow the signs.
const ERASE: usize = SIGNS.len();
const NONE: usize = SIGNS.len() + 1;

pub struct Keypad {
    message: String,
    input: Input,
}

impl Keypad {
    pub fn ask(message: String, typed: &str) -> Next {
        Next::push(Self { message, input: Input::new(typed) })
    }
}

impl Screen for Keypad {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table.on(Action::Accept, "vote", "", |keypad, _| {
            Next::Reply(Reply::Bound(keypad.input.text().trim().into()))
        });
        table.on(Action::Back, "cancel", "", |_, _| Next::Pop);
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

    fn click(&mut self, spot: &Hotspot, _: Position, _: &mut Context) -> Next {
        match spot.target {
            ClickTarget::Part(NONE) => return Next::Reply(Reply::Bound("none".into())),
            ClickTarget::Part(ERASE) => self.input.type_key(KeyCode::Backspace.into()),
            ClickTarget::Part(sign) => self.input.insert(&SIGNS[sign].to_string()),
            _ => {}
        }
        Next::Stay
    }

    fn draw(&self, _: &Context, area: Rect, frame: &mut Frame<'_>) {
        let inner = dialog(frame, area, "Your vote", (32, 7));
        put(frame, inner, (0, 0), self.message.as_str());
        self.input.draw(Rect { y: inner.y + 1, height: 1, ..inner }, frame);

        let mut button = |at: (u16, u16), label: &str, target: ClickTarget| {
            put(frame, inner, at, Span::styled(label.to_owned(), theme::ACCENT));
            frame.mark_text(inner, at, label.len(), target);
        };
        for (place, sign) in SIGNS.into_iter().enumerate() {
            let x = (place % SIGNS_IN_A_ROW) as u16 * BUTTON_WIDTH;
            let y = 3 + (place / SIGNS_IN_A_ROW) as u16;
            button((x, y), &format!("[ {sign} ]"), ClickTarget::Part(place));
        }
        button((0, 6), "[Vote]", ClickTarget::Command(Action::Accept));
        button((7, 6), "[Erase]", ClickTarget::Part(ERASE));
        button((15, 6), "[None is enough]", ClickTarget::Part(NONE));
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
