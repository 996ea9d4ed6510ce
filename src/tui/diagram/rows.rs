//! The compact style: a row for each state, with the arrows that leave it.

use ratatui::layout::{Rect, Size};
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::excerpt::WIDEST_NAME;
use super::paint::{Marks, box_style};
use crate::automaton::StateId;
use crate::energy::Player;
use crate::games::{Arrow, StateShape, Subject};
use crate::text::elide;
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::theme;
use crate::tui::widgets::text::{put, wrap};

/// The cells for marks before a name.
const MARKS: usize = 2;
/// Between two arrows, and twice that between two columns.
const GAP: usize = 2;
const NARROWEST_ARROW: usize = 8;

#[derive(Clone, Debug)]
enum RowItem {
    State(StateId),
    /// An initial or a final weight.
    End(String),
    /// An arrow's text, or one line of it.
    Arrow(Arrow, String),
}

/// Lines that run down one column after another.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    /// Each item comes with its distance from the column's left edge.
    lines: Vec<Vec<(usize, RowItem)>>,
    pub columns: usize,
    pub column_width: usize,
    /// The states that fit with all their arrows. If none does, the first can be scrolled.
    pub shown: usize,
    pub area: Rect,
}

impl Rows {
    /// As many of `states` as fit, from the first on.
    pub fn new(subject: &Subject, states: &[StateId], size: Size) -> Self {
        let width = usize::from(size.width);
        // No layout holds more text than the area has cells.
        let mut entries = Vec::new();
        let mut cells = 0;
        for &state in states {
            if cells > width * usize::from(size.height) {
                break;
            }
            let items = items(subject, state);
            cells += items.iter().map(|item| text(item).width()).sum::<usize>() + 4;
            entries.push((state, items));
        }

        let names = entries.iter().map(|&(state, _)| name(subject, state).width());
        let indent = (MARKS + names.max().unwrap_or(0) + GAP).min(width / 2);
        let widest = entries.iter().flat_map(|entry| &entry.1).map(|item| text(item).width()).max();
        let most_columns = (width / (indent + NARROWEST_ARROW + 2 * GAP)).max(1);
        let shapes = (1..=most_columns)
            .flat_map(|columns| [widest.unwrap_or(0) + GAP, 1].map(|tab| (columns, tab)));
        let laid_out =
            shapes.map(|(columns, tab)| Self::in_columns(&entries, columns, (indent, tab), size));
        let best = laid_out.min_by_key(|rows| {
            (std::cmp::Reverse(rows.shown), if rows.shown == 0 { 0 } else { rows.lines.len() })
        });
        best.unwrap_or_default()
    }

    fn in_columns(
        entries: &[(StateId, Vec<RowItem>)],
        columns: usize,
        (indent, tab): (usize, usize),
        size: Size,
    ) -> Self {
        let column_width = (usize::from(size.width) + 2 * GAP) / columns;
        let area = Rect::new(0, 0, size.width, size.height);
        let mut rows = Self { columns, column_width, area, ..Self::default() };
        for (state, items) in entries {
            let lines = flow(*state, items, (indent, tab), column_width.saturating_sub(2 * GAP));
            let fits = rows.lines.len() + lines.len() <= columns * usize::from(size.height);
            if fits || rows.shown == 0 {
                rows.lines.extend(lines);
            }
            if !fits {
                break;
            }
            rows.shown += 1;
        }
        rows
    }

    pub fn height(&self) -> usize {
        self.lines.len().div_ceil(self.columns.max(1)).min(self.area.height.into())
    }

    /// The lines that only scrolling shows.
    pub fn hidden(&self) -> usize {
        self.lines.len() - self.lines.len().min(self.height() * self.columns)
    }

    /// Spreads the lines over their area, which is counted from `origin`.
    pub fn paint(
        &self,
        subject: &Subject,
        marks: &Marks,
        scroll: usize,
        origin: Rect,
        frame: &mut Frame<'_>,
    ) {
        let height = self.height().max(1);
        let room = usize::from(self.area.height);
        let pitch = if self.lines.len() == self.shown && 2 * height <= room + 1 { 2 } else { 1 };
        let top = usize::from(self.area.y) + room.saturating_sub(pitch * (height - 1) + 1) / 2;
        let end = |(x, item): &(usize, RowItem)| match item {
            RowItem::State(state) => MARKS + name(subject, *state).width(),
            other => x + text(other).width(),
        };
        let widest = self.lines.iter().flatten().map(end).max().unwrap_or(0);
        let left = self.column_width.saturating_sub(widest + 2 * GAP) / 2;
        for (at, line) in self.lines.iter().skip(scroll).take(height * self.columns).enumerate() {
            for (x, item) in line {
                let shown = match item {
                    RowItem::State(state) => marked_name(subject, marks, *state),
                    RowItem::End(text) => Line::from(text.as_str()),
                    RowItem::Arrow(arrow, text) => {
                        Span::styled(text, style(subject, marks, arrow)).into()
                    }
                };
                let column = left + at / height * self.column_width + x;
                let place = (column as u16, (top + at % height * pitch) as u16);
                if let RowItem::State(state) = item {
                    let target = ClickTarget::State(subject.clone(), *state);
                    frame.mark_text(origin, place, shown.width(), target);
                }
                put(frame, origin, place, shown);
            }
        }
    }
}

fn items(subject: &Subject, state: StateId) -> Vec<RowItem> {
    let ends = ["start", "end"].into_iter().zip(subject.end_labels(state));
    let ends = ends.filter_map(|(end, weight)| Some(RowItem::End(format!("{end}:{}", weight?))));
    let mut arrows = subject.arrows(state);
    arrows.sort_by(|a, b| a.label.cmp(&b.label));
    let arrows = arrows.into_iter().map(|arrow| {
        let text = format!("{}→{}", arrow.label, elide(&subject.label(arrow.to), WIDEST_NAME));
        RowItem::Arrow(arrow, text)
    });
    ends.chain(arrows).collect()
}

fn text(item: &RowItem) -> &str {
    match item {
        RowItem::State(_) => "",
        RowItem::End(text) | RowItem::Arrow(_, text) => text,
    }
}

/// One state's lines. Its items start `indent` from the left, or a multiple of `tab` further.
fn flow(
    state: StateId,
    items: &[RowItem],
    (indent, tab): (usize, usize),
    width: usize,
) -> Vec<Vec<(usize, RowItem)>> {
    let room = width.saturating_sub(indent).max(1);
    let mut lines = Vec::new();
    let mut line = vec![(0, RowItem::State(state))];
    let mut x = 0;
    for item in items {
        let pieces = match item {
            RowItem::Arrow(arrow, text) if text.width() > room => wrap(text, room)
                .into_iter()
                .map(|piece| RowItem::Arrow(arrow.clone(), piece))
                .collect(),
            _ => vec![item.clone()],
        };
        let is_broken = pieces.len() > 1;
        for piece in pieces {
            let needed = text(&piece).width();
            if x > 0 && (is_broken || x + needed > room) {
                lines.push(std::mem::take(&mut line));
                x = 0;
            }
            line.push((indent + x, piece));
            x = (x + needed + GAP).next_multiple_of(tab);
        }
    }
    lines.push(line);
    lines
}

fn style(subject: &Subject, marks: &Marks, arrow: &Arrow) -> Style {
    let ends = (arrow.from, arrow.to);
    let (style, _) = marks.style(subject, arrow);
    if marks.considered == Some(ends) {
        theme::SELECTED
    } else if marks.taken.iter().any(|&(_, from, to)| (from, to) == ends) {
        style.add_modifier(Modifier::UNDERLINED)
    } else {
        style
    }
}

/// With a sign for acceptance, or for the owner.
pub fn name(subject: &Subject, state: StateId) -> String {
    let label = subject.label(state);
    match (subject.shape(state), elide(&label, WIDEST_NAME)) {
        (StateShape::Plain, name) => name.into(),
        (StateShape::Accepting, name) => format!("{name}{}", theme::accepting()),
        (StateShape::Owned(Player::Eve), name) => format!("[{name}]"),
        (StateShape::Owned(Player::Adam), name) => format!("({name})"),
    }
}

/// A state's name behind its marks: the tokens, another run, or the start.
pub fn marked_name(subject: &Subject, marks: &Marks, state: StateId) -> Line<'static> {
    let here = Some(state);
    let is_run = marks.runs.binary_search(&state).is_ok() && marks.eve != here;
    let signs = [
        (marks.eve == here, "E", theme::token(Player::Eve)),
        (marks.adam == here, "A", theme::token(Player::Adam)),
        (marks.token == here, "●", theme::ACCENT),
        (is_run, "•", theme::player(Player::Adam)),
        (marks.lost.binary_search(&state).is_ok(), "×", theme::WARNING),
        (subject.initial().binary_search(&state).is_ok(), "▶", theme::ACCENT),
    ];
    let signs =
        signs.into_iter().filter(|sign| sign.0).map(|(_, sign, style)| Span::styled(sign, style));
    let mut line: Line<'_> = signs.chain(std::iter::repeat(Span::raw(" "))).take(MARKS).collect();
    let style = if marks.selected == here {
        theme::SELECTED
    } else {
        box_style(subject, state, marks).patch(theme::STRONG)
    };
    line.push_span(Span::styled(name(subject, state), style));
    line
}
