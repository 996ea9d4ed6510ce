//! All states at a glance, for an automaton whose drawing does not fit.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::paint::{Marks, box_style};
use crate::automaton::StateId;
use crate::energy::Player;
use crate::games::{Arrows, Shape, Subject};
use crate::text::elide;
use crate::tui::theme;
use crate::tui::widgets::text::put;

const WIDEST_NAME: usize = 12;

/// A state with its marks: a start, a token or a run before it, and acceptance after.
fn cell(subject: &Subject, marks: &Marks, state: StateId) -> Line<'static> {
    let sign = match Some(state) {
        here if here == marks.eve => Span::styled("E", theme::token(Player::Eve)),
        here if here == marks.adam => Span::styled("A", theme::token(Player::Adam)),
        here if here == marks.token => Span::styled("●", theme::ACCENT),
        _ if marks.runs.binary_search(&state).is_ok() => {
            Span::styled("•", theme::player(Player::Adam))
        }
        _ if subject.initial().binary_search(&state).is_ok() => Span::styled("▶", theme::ACCENT),
        _ => Span::raw(" "),
    };
    let label = subject.label(state);
    let name = match (subject.shape(state), elide(&label, WIDEST_NAME)) {
        (Shape::Plain, name) => name.into(),
        (Shape::Accepting, name) => format!("{name}{}", theme::accepting()),
        (Shape::Owned(Player::Eve), name) => format!("[{name}]"),
        (Shape::Owned(Player::Adam), name) => format!("({name})"),
    };
    let style = if marks.selected == Some(state) {
        theme::SELECTED
    } else {
        box_style(subject, state, marks)
    };
    Line::from_iter([sign, Span::styled(name, style)])
}

fn with_arrows(subject: &Subject, marks: &Marks, state: StateId, column: usize) -> Line<'static> {
    let mut line = cell(subject, marks, state);
    line.push_span(" ".repeat(column.saturating_sub(line.width())));
    let ends = ["start", "end"].into_iter().zip(subject.end_labels(state));
    line.extend(ends.filter_map(|(end, weight)| {
        Some(Span::styled(format!(" {end}:{} ", weight?), theme::FAINT))
    }));
    for arrow in subject.arrows(state) {
        line.push_span(Span::styled(
            format!(" {}{}", arrow.label, Arrows::on_screen().sign()),
            theme::FAINT,
        ));
        line.push_span(format!("{} ", elide(&subject.label(arrow.to), WIDEST_NAME)));
    }
    line
}

/// Each state with its arrows if all fit, and otherwise the states alone, on the page that holds
/// `centre`. Returns what to say of that.
pub fn draw(
    subject: &Subject,
    marks: &Marks,
    centre: StateId,
    area: Rect,
    buf: &mut Buffer,
) -> String {
    let (width, height) = (usize::from(area.width), usize::from(area.height).max(1));
    let near =
        (centre.index().saturating_sub(width * height)..subject.len()).take(2 * width * height);
    let column = near
        .map(|at| elide(&subject.label(StateId::new(at)), WIDEST_NAME).width())
        .fold(1, usize::max)
        + 3;
    let fits = |lines: &Vec<Line<'_>>| {
        lines.iter().all(|line| line.width() * lines.len().div_ceil(height) <= width)
    };
    let full = (subject.len() <= 3 * height).then(|| {
        subject.states().map(|state| with_arrows(subject, marks, state, column)).collect()
    });
    let page = (width / column).max(1) * height;
    let first = centre.index() / page * page;
    let (lines, column, remark) = match full.filter(fits) {
        Some(lines) => {
            (lines, width / subject.len().div_ceil(height).max(1), "all states and arrows".into())
        }
        None => {
            let lines: Vec<_> = subject
                .states()
                .skip(first)
                .take(page)
                .map(|state| cell(subject, marks, state))
                .collect();
            let remark = match lines.len() == subject.len() {
                true => "all states, without arrows".into(),
                false => format!(
                    "states {}-{} of {}, without arrows",
                    first + 1,
                    first + lines.len(),
                    subject.len()
                ),
            };
            (lines, column, remark)
        }
    };
    for (at, line) in lines.into_iter().enumerate() {
        put(buf, area, ((at / height * column) as u16, (at % height) as u16), line);
    }
    remark
}
