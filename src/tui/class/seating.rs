//! Asks a visitor whose name is in use whether to take that seat over.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::classroom::link::StudentReport;
use crate::text::quoted;
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::keys::Action;
use crate::tui::screens::dialogs::Prompt;
use crate::tui::screens::{Next, Reply, Screen};
use crate::tui::table::Table;
use crate::tui::widgets::border::dialog;
use crate::tui::widgets::text::{put, rows, wrap_all};
use crate::tui::{Context, theme};

/// Only the server's reply closes it.
pub struct NameInUse(pub String);

fn claim(name: String, takes_over: bool, context: &Context) {
    if let Some(feed) = &context.feed {
        feed.report(StudentReport::Claim { name, takes_over });
    }
}

impl Screen for NameInUse {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table.on(Action::TakeOver, "take over", "", |screen, context| {
            claim(screen.0.clone(), true, context);
        });
        table.on(Action::Names, "another name", "", |_, _| {
            Prompt::ask(Reply::Text, "Another name", "Your name in this class:", "")
        });
    }

    fn reply(&mut self, reply: Reply, context: &mut Context) -> Next {
        match reply {
            Reply::Text(name) if name.is_empty() => context.notify("A name cannot be empty."),
            Reply::Text(name) => claim(name, false, context),
            _ => {}
        }
        Next::Stay
    }

    fn draw(&self, _: &Context, area: Rect, frame: &mut Frame<'_>) {
        let width = area.width.saturating_sub(6).min(60);
        let message = format!("{} is already connected. Is that you?", quoted(&self.0));
        let lines = wrap_all(&[Line::from(message)], width);
        let inner = dialog(frame, area, "This name is in use", (width, lines.len() as u16 + 3));
        rows(frame, inner, &lines, 0);
        let choices = [
            (Action::TakeOver, "Yes, take the seat over"),
            (Action::Names, "No, pick another name"),
        ];
        for ((action, text), y) in choices.into_iter().zip(lines.len() as u16 + 1..) {
            let key = Span::styled(format!("{} ", action.keys()[0]), theme::ACCENT);
            put(frame, inner, (0, y), Line::from_iter([key, Span::raw(text)]));
            frame.mark_text(inner, (0, y), inner.width.into(), ClickTarget::Command(action));
        }
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
