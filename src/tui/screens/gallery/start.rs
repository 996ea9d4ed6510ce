//! Picking the start of a drawing that marks none.

use std::collections::BTreeSet;

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::text::{elide, printable};
use crate::tui::Context;
use crate::tui::frame::Frame;
use crate::tui::keys::{Action, moved};
use crate::tui::screens::{Next, Reply, Screen};
use crate::tui::table::Table;
use crate::tui::widgets::border::dialog;
use crate::tui::widgets::text::{list, rows, scroll_to, wrap_all};

const QUESTION: &str = "No arrow marks the start of this drawing. Pick a state with Enter, or first mark several with Space.";
const MOST_ROWS: usize = 10;

pub struct StartPicker {
    states: Vec<String>,
    marked: BTreeSet<usize>,
    cursor: usize,
}

impl StartPicker {
    pub fn new(states: &[String]) -> Self {
        Self { states: states.into(), marked: BTreeSet::new(), cursor: 0 }
    }

    fn picked(&self) -> Vec<String> {
        if self.marked.is_empty() {
            return vec![self.states[self.cursor].clone()];
        }
        self.marked.iter().map(|&at| self.states[at].clone()).collect()
    }

    fn toggle_mark(&mut self, _: &mut Context) {
        if self.marked.contains(&self.cursor) {
            self.marked.remove(&self.cursor);
        } else {
            self.marked.insert(self.cursor);
        }
    }
}

impl Screen for StartPicker {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        let label =
            if self.marked.is_empty() { "start here" } else { "start in the marked states" };
        table
            .on(Action::Accept, label, "", |picker, _| Next::Reply(Reply::Starts(picker.picked())));
        table.on(Action::Mark, "mark", "", Self::toggle_mark);
        table.on(Action::Back, "cancel", "", |_, _| Next::Pop);
        table.browse(|picker, by, _| picker.cursor = moved(picker.cursor, by, picker.states.len()));
    }

    fn draw(&self, _: &Context, area: Rect, frame: &mut Frame<'_>) {
        let width = area.width.saturating_sub(8).min(56);
        let question = wrap_all(&[Line::from(QUESTION)], width);
        let above = question.len() as u16 + 1;
        let all = self.states.len();
        let title = if all > MOST_ROWS {
            format!("Where does it start? State {} of {all}", self.cursor + 1)
        } else {
            "Where does it start?".into()
        };
        let inner = dialog(frame, area, &title, (width, above + all.min(MOST_ROWS) as u16));
        rows(frame, inner, &question, 0);
        let above = above.min(inner.height);
        let below = Rect { y: inner.y + above, height: inner.height - above, ..inner };
        let room = usize::from(below.height);
        let first = scroll_to(self.cursor, all, below);
        let line = |at: usize| {
            let mark = if self.marked.contains(&at) { 'x' } else { ' ' };
            let name = printable(&self.states[at]);
            Line::from(format!(
                "[{mark}] {}",
                elide(&name, usize::from(below.width).saturating_sub(6))
            ))
        };
        let lines: Vec<_> = (first..all).take(room).map(line).collect();
        list(frame, below, &lines, Some(self.cursor - first));
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
