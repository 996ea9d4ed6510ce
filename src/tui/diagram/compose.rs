//! Chooses what to show: everything if it fits, and otherwise the states near the tokens, as rows.

use hashbrown::HashSet;
use ratatui::layout::{Rect, Size};
use unicode_width::UnicodeWidthStr;

use super::drawing::{Drawing, LIST_COLUMN, list_entry};
use super::excerpt::Excerpt;
use super::rows::Rows;
use crate::automaton::StateId;
use crate::games::Subject;

const MOST_STATES: usize = 20;
const MOST_WITH_USELESS: usize = 60;
const MOST_NEIGHBOURS: usize = 9;
const MOST_LISTED_NEIGHBOURS: usize = 7;
/// The lines for boxes above the rows, in a pane that has twice as many.
const NEIGHBOURHOOD_LINES: u16 = 11;
const MOST_ENLARGED: usize = 9;

/// Boxes for all states, unless they do not fit, or rows would show more.
pub fn all(subject: &Subject, size: Size, is_enlarged: bool) -> Option<Drawing> {
    if is_enlarged && let Some(drawing) = enlarged(subject, size) {
        return Some(drawing);
    }
    let drawing = whole(subject, size)?;
    // Rows that show everything are better than boxes that hide some arrows.
    if drawing.overflows && all_rows(subject, size).is_some() { None } else { Some(drawing) }
}

/// With the tallest boxes that leave every arrow drawn, if taller ones than usual do.
fn enlarged(subject: &Subject, size: Size) -> Option<Drawing> {
    let states = nearest(subject, subject.initial(), MOST_ENLARGED + 1);
    if states.len() > MOST_ENLARGED {
        return None;
    }
    for height in [9, 7, 5].into_iter().filter(|&height| 3 * height <= usize::from(size.height)) {
        let mut excerpt = Excerpt::new(subject, states.clone());
        excerpt.box_height = height;
        if let Some(drawing) = fit(&mut excerpt, size)
            && drawing.listed.is_empty()
        {
            return Some(drawing);
        }
    }
    None
}

/// All states, if they fit with most of their arrows drawn. Useless ones give way first.
pub fn whole(subject: &Subject, size: Size) -> Option<Drawing> {
    let states = nearest(subject, subject.initial(), MOST_WITH_USELESS + 1);
    let useful: Vec<_> = states.iter().copied().filter(|&state| subject.is_useful(state)).collect();
    if states.len() > MOST_WITH_USELESS || useful.len() > MOST_STATES {
        return None;
    }
    let draw = |mut excerpt: Excerpt<'_>| {
        if let Some(drawing) = fit(&mut excerpt, size) {
            return Some(drawing);
        }
        let has_narrowed = excerpt.narrow_names();
        if has_narrowed { fit(&mut excerpt, size) } else { None }
    };
    let all = if states.len() <= MOST_STATES {
        draw(Excerpt::new(subject, states.clone()))
    } else {
        None
    };
    let undrawn = |drawing: &Drawing| {
        drawing.listed.iter().filter(|(arrow, _)| subject.is_useful_arrow(arrow)).count()
    };
    if useful.is_empty()
        || useful.len() == states.len()
        || all.as_ref().is_some_and(|all| undrawn(all) == 0)
    {
        return all;
    }
    let mut excerpt = Excerpt::new(subject, useful);
    excerpt.arrows.retain(|(arrow, ..)| subject.is_useful_arrow(arrow));
    let trimmed = draw(excerpt).map(|drawing| with_useless_listed(drawing, subject, &states, size));
    all.into_iter().chain(trimmed).min_by_key(undrawn)
}

/// Adds the arrows of useless states to the list, which takes no room from the drawing.
fn with_useless_listed(
    mut drawing: Drawing,
    subject: &Subject,
    states: &[StateId],
    size: Size,
) -> Drawing {
    let arrows = states.iter().flat_map(|&state| subject.arrows(state));
    let useless = arrows.filter(|arrow| !subject.is_useful_arrow(arrow));
    drawing.listed.extend(useless.map(|arrow| (arrow, String::new())));
    if drawing.list_area.is_empty() {
        let free = size.height.saturating_sub(drawing.height());
        drawing.is_folded = free < 2;
        let lines = if drawing.is_folded { size.height } else { free.min(4) };
        drawing.list_area = Rect::new(0, size.height - lines, size.width, lines);
    }
    drawing
}

fn fit(excerpt: &mut Excerpt<'_>, size: Size) -> Option<Drawing> {
    let subject = excerpt.subject;
    let tries = if excerpt.links().count() <= 10 { 3 } else { 1 };
    let mut drawing = excerpt.arrange(size, tries)?;
    if (0..excerpt.arrows.len()).any(|at| excerpt.is_long(at)) {
        let usual = excerpt.widest_label;
        excerpt.widest_label = size.width.into();
        if let Some(in_full) = excerpt.arrange(size, 1)
            && in_full.listed.is_empty()
        {
            drawing = in_full;
        }
        excerpt.widest_label = usual;
    }
    if !drawing.listed.is_empty() {
        let entries = drawing.listed.iter().map(|listed| list_entry(subject, listed).width() + 2);
        let column = entries.fold(1, usize::max).next_multiple_of(LIST_COLUMN);
        let in_a_line = (usize::from(size.width) / column).max(1);
        let (canvas, list_area) = split(size, drawing.listed.len().div_ceil(in_a_line));
        drawing = Drawing { list_area, ..excerpt.arrange(canvas, 1)? };
        drawing.overflows = drawing.listed.len().div_ceil(in_a_line) >= list_area.height.into();
    }
    (2 * drawing.strokes.len() >= excerpt.arrows.len())
        .then_some(Drawing { whole: true, ..drawing })
}

/// Every state as a row, in an order that does not change as the tokens move, if all fit.
pub fn all_rows(subject: &Subject, size: Size) -> Option<Rows> {
    let states = nearest(subject, subject.initial(), most_rows(size));
    if states.len() != subject.len() {
        return None;
    }
    let rows = Rows::new(subject, &states, size);
    (rows.shown == subject.len()).then_some(rows)
}

fn most_rows(size: Size) -> usize {
    (usize::from(size.width) / 12 + 1) * usize::from(size.height).max(1)
}

/// Rows for as many states as fit. A tall pane also has boxes for those around `centres`, unless
/// only they keep the rows from showing every state. A low pane beside a game is there to follow
/// the tokens, so if it cannot show every state it has only the boxes.
pub fn compact(subject: &Subject, centres: &[StateId], size: Size, is_enlarged: bool) -> Drawing {
    let near = nearest(subject, centres, most_rows(size));
    let alone = all_rows(subject, size);
    let is_tall = size.height >= 2 * NEIGHBOURHOOD_LINES;
    let below = Size::new(size.width, size.height.saturating_sub(NEIGHBOURHOOD_LINES + 1));
    let beneath = if is_tall { all_rows(subject, below) } else { None };
    let mut rows = match (beneath, alone) {
        (Some(rows), _) => rows,
        (None, Some(rows)) => {
            return Drawing { whole: true, rows: Some(rows), ..Drawing::default() };
        }
        (None, None) if !is_tall && !is_enlarged => return neighbourhood(subject, centres, size),
        (None, None) => Rows::new(subject, &near, if is_tall { below } else { size }),
    };
    let mut drawing = Drawing::default();
    if is_tall {
        let lines = rows.height() as u16;
        rows.area = Rect::new(0, size.height - lines, size.width, lines);
        let canvas = Size::new(size.width, rows.area.y - 1);
        let fitting = (1..=rows.shown.min(MOST_NEIGHBOURS)).rev().find_map(|count| {
            let mut excerpt = Excerpt::new(subject, near[..count].to_vec());
            excerpt.most_drawn = count + 4;
            excerpt.widest_label = size.width.into();
            excerpt.arrange(canvas, 0)
        });
        drawing = fitting.unwrap_or_default();
    }
    Drawing { listed: Vec::new(), rows: Some(rows), ..drawing }
}

/// Boxes for the few states around `centres`, with their other arrows listed.
fn neighbourhood(subject: &Subject, centres: &[StateId], size: Size) -> Drawing {
    let (canvas, list_area) = split(size, usize::MAX);
    let states = nearest(
        subject,
        centres,
        MOST_LISTED_NEIGHBOURS.min(subject.len().saturating_sub(1)).max(1),
    );
    let fitting = (1..=states.len()).rev().find_map(|count| {
        let mut excerpt = Excerpt::new(subject, states[..count].to_vec());
        excerpt.most_drawn = count + 2;
        excerpt.arrange(canvas, 0)
    });
    fitting.map(|drawing| Drawing { list_area, ..drawing }).unwrap_or_else(|| {
        let listed = centres
            .iter()
            .flat_map(|&state| subject.arrows(state))
            .map(|arrow| (arrow, String::new()));
        Drawing {
            listed: listed.collect(),
            list_area: Rect::new(0, 0, size.width, size.height),
            ..Drawing::default()
        }
    })
}

/// Up to `count` states in breadth-first order from `centres`, then the unreachable ones.
pub fn nearest(subject: &Subject, centres: &[StateId], count: usize) -> Vec<StateId> {
    let mut order = Order { states: Vec::new(), seen: HashSet::new(), most: count };
    order.add(centres.iter().copied());
    let mut rest = subject.states();
    for next in 0..count.min(subject.len()) {
        if next == order.states.len() {
            let unreached = rest.find(|state| !order.seen.contains(state));
            order.add(unreached);
        }
        order.add(subject.successors(order.states[next]));
    }
    order.states
}

/// Up to `most` states, each once, in the order in which they were met.
struct Order {
    states: Vec<StateId>,
    seen: HashSet<StateId>,
    most: usize,
}

impl Order {
    fn add(&mut self, states: impl IntoIterator<Item = StateId>) {
        for state in states {
            if self.states.len() == self.most {
                break;
            }
            if self.seen.insert(state) {
                self.states.push(state);
            }
        }
    }
}

/// The room for the drawing, and the room beneath it for a heading and up to `lines` of list.
fn split(size: Size, lines: usize) -> (Size, Rect) {
    let lines = 1 + lines.min(usize::from(size.height / 4).clamp(2, 5)) as u16;
    let above = size.height.saturating_sub(lines);
    (Size::new(size.width, above), Rect::new(0, above, size.width, size.height - above))
}
