//! Writes what is on the screen to a file, in the format that the name's ending asks for.

use std::path::Path;

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::browser::expand;
use super::dialogs::{Question, message_box};
use super::{Next, Reply, Screen};
use crate::format::{Highlights, files};
use crate::games::Subject;
use crate::text::prose;
use crate::tui::Context;
use crate::tui::keys::{Action, Command, Key};
use crate::tui::widgets::input::Input;

pub struct Export {
    /// Such as "automaton".
    noun: &'static str,
    subject: Subject,
    highlights: Highlights,
    input: Input,
}

impl Export {
    pub fn ask(
        noun: &'static str,
        subject: Subject,
        highlights: Highlights,
        context: &mut Context,
    ) -> Next {
        if context.access.kiosk {
            context.notify("A kiosk saves no files.");
            return Next::Stay;
        }
        Next::push(Self { noun, subject, highlights, input: Input::new(&format!("{noun}.dot")) })
    }

    /// For what a game is played on.
    pub fn subject(subject: &Subject, highlights: Highlights, context: &mut Context) -> Next {
        let noun = if subject.automaton().is_some() { "automaton" } else { "arena" };
        Self::ask(noun, subject.clone(), highlights, context)
    }

    /// RON has no styles, so there a comment tells the play.
    fn comment(&self) -> String {
        let name = |state| prose(self.subject.name(state));
        let tokens = self
            .highlights
            .states
            .iter()
            .map(|&(state, player)| format!("// {player} is at {}.\n", name(state)));
        let arrows = self
            .highlights
            .arrows
            .iter()
            .map(|&(from, to)| format!("// Played: {} -> {}\n", name(from), name(to)));
        tokens.chain(arrows).collect()
    }

    fn text(&self, path: &Path) -> Result<String, String> {
        match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
            Some("dot" | "gv") => Ok(self.subject.to_dot_marked(&self.highlights)),
            Some("tex" | "tikz") => Ok(self.subject.to_tikz_marked(&self.highlights)),
            Some("ron") => self
                .subject
                .to_ron()
                .map(|text| self.comment() + &text)
                .map_err(|limit| limit.to_string()),
            _ => Err("the name must end in .ron, .dot or .tex".into()),
        }
    }

    fn write(&self, may_overwrite: bool, context: &mut Context) -> Next {
        let path = expand(self.input.text().trim());
        let written = match self.text(&path) {
            Ok(_) if path.exists() && !may_overwrite => {
                return Question::ask(
                    "The file exists",
                    &format!("Overwrite {}?", path.display()),
                    &[('y', "overwrite")],
                );
            }
            Ok(text) => files::write_atomically(&path, text.as_bytes())
                .map_err(|error| files::cause(&error)),
            Err(cause) => Err(cause),
        };
        context.notify(match &written {
            Ok(()) => format!("The {} is in {}.", self.noun, path.display()),
            Err(cause) => format!("Not exported: {}: {cause}.", path.display()),
        });
        written.map_or(Next::Stay, |()| Next::Pop)
    }
}

impl Screen for Export {
    fn commands(&self, _: &Context) -> Vec<Command> {
        vec![Action::Accept.offer("export", ""), Action::Back.offer("cancel", "")]
    }

    fn act(&mut self, action: Action, context: &mut Context) -> Next {
        if action == Action::Accept { self.write(false, context) } else { Next::Pop }
    }

    fn reply(&mut self, _: Reply, context: &mut Context) -> Next {
        self.write(true, context)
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

    fn draw(&self, _: &Context, area: Rect, buf: &mut Buffer) {
        let message = format!(
            "The file for the {}: end it in .ron, .dot for Graphviz, or .tex for TikZ (^U clears the line).",
            self.noun
        );
        self.input.draw(message_box("Export", &message, area, buf), buf);
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
