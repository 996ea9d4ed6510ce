//! The questions that the lecturer can put to the room just now.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::classroom::poll::Query;
use crate::play::Play;
use crate::text::prose;
use crate::tui::Context;
use crate::tui::answers::has_ratios;
use crate::tui::board::Board;
use crate::tui::frame::Frame;
use crate::tui::keys::{Action, moved};
use crate::tui::screens::{Next, Reply, Screen};
use crate::tui::table::Table;
use crate::tui::widgets::border::dialog;
use crate::tui::widgets::text::list;

pub fn queries(board: &Board, has_bound: bool) -> Vec<Query> {
    let mut queries = Vec::new();
    if !board.has_result() {
        queries.push(Query::WhoWins);
    }
    if has_bound && board.game().has_ratios() && has_ratios(board.game().subject()) {
        queries.push(Query::Ratio { is_strict: false });
        queries.push(Query::Ratio { is_strict: true });
    }
    if has_bound {
        queries.push(Query::LeastBound);
    }
    if board.selected().is_some() {
        queries.push(Query::WhichMove);
    }
    queries
}

pub struct QuestionMenu {
    queries: Vec<Query>,
    play: Play,
    cursor: usize,
}

impl QuestionMenu {
    /// `queries` is not empty.
    pub fn new(queries: Vec<Query>, play: Play) -> Self {
        Self { queries, play, cursor: 0 }
    }

    fn pick(&self, at: usize) -> Next {
        Next::Reply(Reply::Ask(self.queries[at].clone()))
    }
}

impl Screen for QuestionMenu {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table.on(Action::Accept, "ask", "", |menu, _| menu.pick(menu.cursor));
        table.on(Action::Back, "cancel", "", |_, _| Next::Pop);
        table.browse(|menu, by, _| menu.cursor = moved(menu.cursor, by, menu.queries.len()));
        for at in 0..self.queries.len() {
            table.on(Action::Choose(at), "", "", move |menu, _| menu.pick(at));
        }
    }

    fn draw(&self, _: &Context, area: Rect, frame: &mut Frame<'_>) {
        let line = |(query, number): (&Query, usize)| {
            Line::from(format!("{number} {}", prose(&query.sentence(&self.play))))
        };
        let lines: Vec<_> = self.queries.iter().zip(1..).map(line).collect();
        let size = (area.width.saturating_sub(8).min(64), lines.len() as u16);
        let inner = dialog(frame, area, "Ask the room", size);
        list(frame, inner, &lines, Some(self.cursor));
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
