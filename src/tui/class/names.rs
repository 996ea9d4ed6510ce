//! Who has joined. Visitors choose their own names, so these are shown only on request.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::classroom::room::{Room, VisitorId};
use crate::tui::frame::Frame;
use crate::tui::keys::{Action, moved};
use crate::tui::screens::{Next, Screen};
use crate::tui::table::Table;
use crate::tui::widgets::border::dialog;
use crate::tui::widgets::text::{list, put, styled};
use crate::tui::{Context, theme};

pub struct Names {
    room: Arc<Room>,
    /// By identity, so that a coming or going does not move the cursor to someone else.
    selected: Option<VisitorId>,
}

impl Names {
    pub fn new(room: Arc<Room>) -> Self {
        Self { room, selected: None }
    }

    /// With nobody selected, the cursor counts as just above the first name.
    fn select(&mut self, by: isize, _: &mut Context) {
        let ids: Vec<_> = self.room.attendance().visitors.keys().copied().collect();
        let at = match ids.iter().position(|&id| Some(id) == self.selected) {
            Some(at) => moved(at, by, ids.len()),
            None => moved(0, by - 1, ids.len()),
        };
        self.selected = ids.get(at).copied();
    }
}

impl Screen for Names {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table.on_pair([Action::Down, Action::Up], "select", ["", ""], Self::select);
        table.browse(Self::select);
        if let Some(id) = self.selected {
            table.on(Action::Dismiss, "drop", "", move |names, _| {
                names.room.attendance().dismiss(id, "The lecturer has ended your visit.");
                names.selected = None;
            });
        }
        table.on(Action::Back, "close", "", |_, _| Next::Pop);
    }

    fn draw(&self, _: &Context, area: Rect, frame: &mut Frame<'_>) {
        let attendance = self.room.attendance();
        let names: Vec<_> =
            attendance.visitors.values().map(|visitor| Line::from(visitor.name.clone())).collect();
        let cursor = attendance.visitors.keys().position(|&id| Some(id) == self.selected);
        let height = (names.len() as u16).clamp(1, area.height - 4);
        let inner = dialog(frame, area, "Who has joined", (30, height));
        list(frame, inner, &names, cursor);
        if names.is_empty() {
            put(frame, inner, (0, 0), styled("Nobody yet.", theme::FAINT));
        }
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
