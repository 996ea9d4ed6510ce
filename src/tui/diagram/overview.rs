//! All states at a glance, for an automaton whose drawing does not fit.

use ratatui::layout::Rect;

use super::compose::all_rows;
use super::paint::Marks;
use super::rows::marked_name;
use crate::automaton::StateId;
use crate::games::Subject;
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::widgets::text::put;

/// Each state with its arrows if all fit, and otherwise the states alone, on the page that holds
/// `centre`. Returns what to say of that.
pub fn draw(
    subject: &Subject,
    marks: &Marks,
    centre: StateId,
    area: Rect,
    frame: &mut Frame<'_>,
) -> String {
    if let Some(rows) = all_rows(subject, area.as_size()) {
        rows.paint(subject, marks, 0, area, frame);
        return "all states and arrows".into();
    }
    let width = usize::from(area.width);
    let height = usize::from(area.height).max(1);
    let cell = |at: usize| marked_name(subject, marks, StateId::new(at));
    let near =
        (centre.index().saturating_sub(width * height)..subject.len()).take(2 * width * height);
    let column = near.map(|at| cell(at).width()).fold(1, usize::max) + 1;
    let size = (width / column).max(1) * height;
    let first = centre.index() / size * size;
    let page = first..subject.len().min(first + size);
    for (at, state) in page.clone().enumerate() {
        let place = ((at / height * column) as u16, (at % height) as u16);
        put(frame, area, place, cell(state));
        frame.mark_text(
            area,
            place,
            column,
            ClickTarget::State(subject.clone(), StateId::new(state)),
        );
    }
    if page.len() == subject.len() {
        return "all states, without arrows".into();
    }
    format!("states {}-{} of {}, without arrows", first + 1, page.end, subject.len())
}
