//! Who has joined. Visitors choose their own names, so these are shown only on request.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::classroom::attendance::SeatKey;
use crate::classroom::room::Room;
use crate::tui::frame::Frame;
use crate::tui::keys::{Action, moved};
use crate::tui::screens::{Next, Screen};
use crate::tui::table::Table;
use crate::tui::widgets::border::dialog;
use crate::tui::widgets::text::{list, put, styled};
use crate::tui::{Context, theme};

pub struct NameList {
    room: Arc<Room>,
    /// By identity, so that a coming or going does not move the cursor to someone else.
    selected: Option<SeatKey>,
}

impl NameList {
    pub fn new(room: Arc<Room>) -> Self {
        Self { room, selected: None }
    }

    fn cursor(&self, roll: &[(SeatKey, String, bool)]) -> Option<usize> {
        roll.iter().position(|(key, ..)| Some(key) == self.selected.as_ref())
    }

    /// With nobody selected, the cursor counts as just above the first name.
    fn select(&mut self, by: isize, _: &mut Context) {
        let roll = self.room.attendance().roll();
        let at = match self.cursor(&roll) {
            Some(at) => moved(at, by, roll.len()),
            None => moved(0, by - 1, roll.len()),
        };
        self.selected = roll.get(at).map(|(key, ..)| key.clone());
    }
}

impl Screen for NameList {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table.on_pair([Action::Down, Action::Up], "select", ["", ""], Self::select);
        table.browse(Self::select);
        if let Some(key) = self.selected.clone() {
            table.on(Action::Dismiss, "drop", "", move |names, _| {
                names.room.attendance().drop_student(&key);
                names.selected = None;
            });
        }
        table.on(Action::Back, "close", "", |_, _| Next::Pop);
    }

    fn draw(&self, _: &Context, area: Rect, frame: &mut Frame<'_>) {
        let roll = self.room.attendance().roll();
        let line = |(_, name, is_connected): &(SeatKey, String, bool)| {
            let remark = if *is_connected { "" } else { " away" };
            Line::from_iter([Span::raw(name.clone()), Span::styled(remark, theme::FAINT)])
        };
        let names: Vec<_> = roll.iter().map(line).collect();
        let height = (names.len() as u16).clamp(1, area.height - 4);
        let inner = dialog(frame, area, "Who has joined", (32, height));
        list(frame, inner, &names, self.cursor(&roll));
        if names.is_empty() {
            put(frame, inner, (0, 0), styled("Nobody yet.", theme::FAINT));
        }
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
