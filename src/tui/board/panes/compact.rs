//! The board on a small screen, such as a phone's: the moves, and one other pane at a time.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::layout::{PanePlan, height_of};
use super::{Aside, story};
use crate::session::framing::Pane;
use crate::session::view::BoardView;
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::theme;
use crate::tui::widgets::text::put;

/// From this width on, the moves go beside the other pane, and not beneath it.
const SIDE_BY_SIDE: u16 = 70;
const MOST_MOVES_BENEATH: usize = 4;

pub fn is_compact(area: Rect) -> bool {
    area.width < 50 || area.height < 14
}

/// The places of the moves and of `front`, and the line for the tabs.
pub fn plan(
    view: &BoardView<'_>,
    front: Pane,
    aside: Option<&Aside>,
    body: Rect,
) -> (PanePlan, Rect) {
    let split_off_tabs =
        |area: Rect| Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
    if body.width >= SIDE_BY_SIDE {
        let width = Constraint::Length((body.width * 2 / 5).max(38));
        let [left, right] = Layout::horizontal([Constraint::Fill(1), width]).areas(body);
        let [tabs, moves] = split_off_tabs(right);
        return (PanePlan::fixed(vec![(front, left), (Pane::Moves, moves)]), tabs);
    }

    let [tabs, rest] = split_off_tabs(body);
    let offers = view.offers.len().clamp(2, MOST_MOVES_BENEATH) as u16;
    let lines = match view.result {
        Some(_) => story::result(view, body.width - 4).len() as u16,
        // Hints may need a line of their own beneath each move.
        None if view.has_hints => 2 * offers,
        None => offers,
    };
    // A result takes whatever a short aside leaves.
    let room = match aside {
        Some(aside) if front == Pane::Aside && view.result.is_some() => {
            rest.height.saturating_sub(height_of(aside, body.width)).max(4)
        }
        _ => rest.height / 2,
    };
    let height = Constraint::Length((lines + 2).min(room));
    let [top, bottom] = Layout::vertical([Constraint::Fill(1), height]).areas(rest);
    (PanePlan::fixed(vec![(front, top), (Pane::Moves, bottom)]), tabs)
}

fn tab_name(pane: Pane) -> &'static str {
    match pane {
        Pane::Moves => "Moves",
        Pane::Diagram => "Diagram",
        Pane::Strategy => "Eve",
        Pane::Runs => "Runs",
        Pane::Energy => "Energy",
        Pane::Ruler => "Window",
        Pane::Delays => "Chart",
        Pane::Determinizer => "History",
        Pane::Log => "Log",
        Pane::Aside => "Text",
    }
}

/// Names the panes that can be brought to the front. If they do not all fit, the first ones give
/// way until `front` is on show.
pub fn draw_tabs(panes: &[Pane], front: Pane, area: Rect, frame: &mut Frame<'_>) {
    let mut panes: Vec<_> = panes.iter().copied().filter(|&pane| pane != Pane::Moves).collect();
    let width = |panes: &[Pane]| panes.iter().map(|&pane| tab_name(pane).len() + 1).sum::<usize>();
    while let Some(at) = panes.iter().position(|&pane| pane == front)
        && at > 0
        && width(&panes[..=at]) + 3 > area.width.into()
    {
        panes.remove(0);
    }

    let mut line = Line::default();
    for pane in panes {
        let name = tab_name(pane);
        let tab = if pane == front {
            Span::styled(format!("[{name}]"), theme::SELECTED)
        } else {
            Span::raw(name)
        };
        line.push_span(" ");
        frame.mark_text(area, (line.width() as u16, 0), tab.width(), ClickTarget::Pane(pane));
        line.push_span(tab);
    }
    put(frame, area, (0, 0), line);
}
