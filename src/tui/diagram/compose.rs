//! Chooses what to show, tries a few arrangements, and keeps the clearest.

use hashbrown::HashSet;
use ratatui::layout::{Rect, Size};
use rayon::prelude::*;
use unicode_width::UnicodeWidthStr;

use super::grid::{Cell, Grid, edges};
use super::place::{Graph, Slot};
use super::route::{Request, Route};
use crate::automaton::StateId;
use crate::play::{Arrow, Subject};
use crate::text::shorten;

const MOST_STATES: usize = 20;
const MOST_NEIGHBOURS: usize = 7;
const MOST_ARROWS: usize = 28;
const MOST_CROSSINGS: usize = 3;
/// A longer label goes to the list, and a number stands in for it.
const WIDEST_LABEL: usize = 15;
const WIDEST_NAME: usize = 18;
/// A border, a token and a space, on either side of the name.
const BOX_FRAME: usize = 6;
const START_ARROW: usize = 2;
const UNDRAWN: u32 = 1000;

#[derive(Clone, Debug)]
pub struct StateBox {
    pub state: StateId,
    pub name: String,
    pub area: Rect,
}

#[derive(Clone, Debug)]
pub struct Stroke {
    pub arrow: Arrow,
    /// The arrow's label, or a number that refers to the list.
    pub label: String,
    pub route: Route,
}

#[derive(Clone, Debug, Default)]
pub struct Drawing {
    pub whole: bool,
    pub boxes: Vec<StateBox>,
    pub strokes: Vec<Stroke>,
    /// Each with the number that stands for it, if it is also drawn.
    pub listed: Vec<(Arrow, String)>,
    pub list_area: Rect,
    cost: u32,
}

impl Drawing {
    fn is_tidy(&self) -> bool {
        self.listed.is_empty()
            && self
                .strokes
                .iter()
                .all(|stroke| stroke.arrow.from == stroke.arrow.to || stroke.route.is_tidy())
    }
}

/// All states, if they fit with most of their arrows drawn.
pub fn whole(subject: &Subject, size: Size) -> Option<Drawing> {
    let states = nearest(subject, subject.initial(), MOST_STATES + 1);
    let scene = (states.len() <= MOST_STATES).then(|| Scene::new(subject, states))?;
    let tries = if scene.links().count() <= 10 { 3 } else { 1 };
    let mut drawing = scene.arrange(size, tries)?;
    if !drawing.listed.is_empty() {
        let cells: usize = drawing.listed.iter().map(|(arrow, _)| arrow.label.width() + 20).sum();
        let (canvas, list_area) = split(size, cells.div_ceil(size.width.into()));
        drawing = Drawing { list_area, ..scene.arrange(canvas, 1)? };
    }
    (2 * drawing.strokes.len() >= scene.arrows.len()).then_some(Drawing { whole: true, ..drawing })
}

pub fn neighbourhood(subject: &Subject, centres: &[StateId], size: Size) -> Drawing {
    let (canvas, list_area) = split(size, usize::MAX);
    let states =
        nearest(subject, centres, MOST_NEIGHBOURS.min(subject.len().saturating_sub(1)).max(1));
    let fitting = (1..=states.len()).rev().find_map(|count| {
        let mut scene = Scene::new(subject, states[..count].to_vec());
        scene.most_drawn = count + 2;
        scene.arrange(canvas, 0)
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
    let (mut seen, mut rest) = (HashSet::new(), subject.states());
    let mut order: Vec<_> =
        centres.iter().copied().filter(|&state| seen.insert(state)).take(count).collect();
    for next in 0..count.min(subject.len()) {
        if next == order.len() {
            order.extend(rest.find(|&state| seen.insert(state)));
        }
        let room = count - order.len();
        order
            .extend(subject.successors(order[next]).filter(|&state| seen.insert(state)).take(room));
    }
    order
}

/// The room for the drawing, and the room beneath it for a heading and up to `lines` of list.
fn split(size: Size, lines: usize) -> (Size, Rect) {
    let lines = 1 + lines.min(usize::from(size.height / 4).clamp(2, 5)) as u16;
    let above = size.height.saturating_sub(lines);
    (Size::new(size.width, above), Rect::new(0, above, size.width, size.height - above))
}

/// Keeps both ends, since generated names often differ only at the end.
fn fit_name(name: &str) -> String {
    if name.width() <= WIDEST_NAME {
        return name.into();
    }
    let tail: String = name.chars().skip(name.chars().count().saturating_sub(5)).collect();
    format!("{}{tail}", shorten(name, WIDEST_NAME.saturating_sub(tail.width())))
}

struct Scene<'a> {
    subject: &'a Subject,
    states: Vec<StateId>,
    /// All that leave the states, with the positions of their ends among them.
    arrows: Vec<(Arrow, usize, Option<usize>)>,
    most_drawn: usize,
}

impl<'a> Scene<'a> {
    fn new(subject: &'a Subject, states: Vec<StateId>) -> Self {
        let place = |state| states.iter().position(|&shown| shown == state);
        let leaving = states
            .iter()
            .enumerate()
            .flat_map(|(from, &state)| subject.arrows(state).into_iter().map(move |a| (a, from)));
        let arrows = leaving.map(|(arrow, from)| (arrow.clone(), from, place(arrow.to))).collect();
        Self { subject, states, arrows, most_drawn: MOST_ARROWS }
    }

    fn short_label(&self, at: usize) -> String {
        let label = &self.arrows[at].0.label;
        if label.width() <= WIDEST_LABEL { label.clone() } else { format!("[{}]", at + 1) }
    }

    /// The arrows between different states that are to be drawn.
    fn links(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let inner =
            self.arrows.iter().enumerate().filter_map(|(at, &(_, from, to))| Some((at, from, to?)));
        inner.filter(|&(_, from, to)| from != to).take(self.most_drawn)
    }

    fn own_loop(&self, state: usize) -> Option<usize> {
        self.arrows.iter().position(|&(_, from, to)| from == state && to == Some(state))
    }

    fn two_way(&self, from: usize, to: usize) -> bool {
        self.links().any(|(_, a, b)| (a, b) == (to, from))
    }

    /// The best of `tries` arrangements for each number of rows; with 0, just one, quickly.
    fn arrange(&self, size: Size, tries: u64) -> Option<Drawing> {
        let count = self.states.len();
        if count == 0 {
            return Some(Drawing::default());
        }
        let names: Vec<String> =
            self.states.iter().map(|&state| fit_name(&self.subject.label(state))).collect();
        let width = |at: usize| {
            (names[at].width() + BOX_FRAME)
                .max(self.own_loop(at).map_or(0, |own| self.short_label(own).width() + 4))
        };
        // A busy state needs room for its arrows along the top and the bottom.
        let degree =
            |at: usize| self.links().filter(|&(_, from, to)| from == at || to == at).count();
        let roomy = |at: usize| if tries > 0 && count <= 4 { 2 * degree(at).min(5) + 3 } else { 0 };
        let widths: Vec<usize> = (0..count).map(|at| width(at).max(roomy(at))).collect();
        let links = self.links().map(|(_, from, to)| (from, to, self.two_way(from, to)));
        let graph = Graph {
            initial: self
                .states
                .iter()
                .enumerate()
                .map(
                    |(at, s)| if tries == 0 { at == 0 } else { self.subject.initial().contains(s) },
                )
                .collect(),
            links: links.filter(|&(from, to, both)| !both || from < to).collect(),
        };
        let gap = self.links().map(|(at, ..)| self.short_label(at).width()).sum::<usize>()
            / self.links().count().max(1)
            + 3;
        let columns = ((usize::from(size.width) + gap).saturating_sub(START_ARROW)
            / (widths.iter().sum::<usize>() / count + gap))
            .min(count);
        let most_rows = ((usize::from(size.height) + 1) / 4).min(count).min(5);
        let shapes = [columns, columns.saturating_sub(1)]
            .into_iter()
            .flat_map(|columns| (1..=most_rows).map(move |rows| (columns, rows)));
        let steps = if tries == 0 { 300 } else { 1200 };
        let roomy_shapes = shapes.filter(|(columns, rows)| columns * rows >= count);
        let runs: Vec<_> = roomy_shapes
            .flat_map(|(columns, rows)| {
                (0..tries.max(1)).map(move |seed| ((columns as i32, rows as i32), seed))
            })
            .collect();
        let mut placements: Vec<(Vec<Slot>, i32)> =
            runs.into_par_iter().map(|(shape, seed)| graph.place(shape, seed, steps)).collect();
        placements.sort_by(|a, b| (a.1, &a.0).cmp(&(b.1, &b.0)));
        placements.dedup();
        let framed = placements.iter().filter_map(|(slots, cost)| {
            Some((slots, *cost as u32, self.frame(slots, &widths, size)?))
        });
        let candidates: Vec<_> = framed.take(2 * tries as usize + 1).collect();
        let draw =
            |at: usize, attempts: usize| {
                let (slots, cost, areas) = &candidates[at];
                let boxes =
                    self.states.iter().zip(&names).zip(areas).map(|((&state, name), &area)| {
                        StateBox { state, name: name.clone(), area }
                    });
                let drawing = self.draw(boxes.collect(), slots, size, attempts);
                (at, Drawing { cost: drawing.cost + 4 * cost, ..drawing })
            };
        // Only the two that look best at a first try are worth routing in other orders.
        let mut drawings: Vec<_> =
            (0..candidates.len()).into_par_iter().map(|at| draw(at, 1)).collect();
        drawings.sort_by_key(|(_, drawing)| drawing.cost);
        if tries > 0 && drawings.first().is_some_and(|(_, best)| !best.is_tidy()) {
            let attempts = (30 / self.links().count().max(1)).clamp(2, 5);
            drawings = drawings.par_iter().take(2).map(|&(at, _)| draw(at, attempts)).collect();
        }
        drawings.into_iter().map(|(_, drawing)| drawing).min_by_key(|drawing| drawing.cost)
    }

    /// Loops point away from the middle, which leaves the inner sides to other arrows.
    fn loop_below(slots: &[Slot], at: usize) -> bool {
        2 * slots[at].1 > slots.iter().map(|slot| slot.1).max().unwrap_or(0)
    }

    /// Turns slots into boxes, spread over `size` and centred in it.
    fn frame(&self, slots: &[Slot], widths: &[usize], size: Size) -> Option<Vec<Rect>> {
        let all = 0..slots.len();
        let (columns, last_row) = (
            slots.iter().map(|s| s.0).max()? as usize + 1,
            slots.iter().map(|s| s.1).max()? as usize,
        );
        let column_width = |column: usize| {
            all.clone().filter(|&at| slots[at].0 as usize == column).map(|at| widths[at]).max()
        };
        let column_widths: Vec<usize> = (0..columns).map(column_width).collect::<Option<_>>()?;
        let label_room = |gap: i32| {
            let spanning = self.links().filter(|&(_, a, b)| {
                slots[a].0.min(slots[b].0) == gap && slots[a].0.abs_diff(slots[b].0) == 1
            });
            spanning
                .map(|(at, a, b)| {
                    self.short_label(at).width() + if slots[a].1 == slots[b].1 { 2 } else { 0 }
                })
                .max()
        };
        let gaps: Vec<usize> =
            (0..columns as i32 - 1).map(|gap| label_room(gap).unwrap_or(0).max(4)).collect();
        let spare = usize::from(size.width)
            .checked_sub(START_ARROW + column_widths.iter().chain(&gaps).sum::<usize>())?;
        let extra = (spare / (columns + 1)).max((spare / columns).min(3)).min(7);
        let left = START_ARROW + (spare - extra * gaps.len()) / 2;

        let looped = |row: usize, below: bool| {
            usize::from(all.clone().any(|at| {
                slots[at].1 as usize == row
                    && self.own_loop(at).is_some()
                    && Self::loop_below(slots, at) == below
            }))
        };
        let (above, below) = (looped(0, false), looped(last_row, true));
        let room = usize::from(size.height).checked_sub(3 + above + below)?;
        let snug = (2 * room).checked_div(last_row).unwrap_or(6);
        let pitch =
            snug.min((2 * room.saturating_sub(2)).checked_div(last_row).unwrap_or(6).clamp(6, 8));
        let crowded = |a: usize, b: usize| {
            let between = usize::from(self.own_loop(a).is_some() && Self::loop_below(slots, a))
                + usize::from(self.own_loop(b).is_some() && !Self::loop_below(slots, b));
            slots[a].0 == slots[b].0
                && slots[a].1 < slots[b].1
                && (slots[b].1 - slots[a].1) as usize * pitch / 2 < 3 + between
        };
        if all.clone().any(|a| all.clone().any(|b| crowded(a, b))) {
            return None;
        }
        let top = above + (room - last_row * pitch / 2) / 2;
        let area = |at: usize| {
            let (column, row) = (slots[at].0 as usize, slots[at].1 as usize);
            let before: usize = column_widths[..column].iter().chain(&gaps[..column]).sum();
            let x = left + before + extra * column + (column_widths[column] - widths[at]) / 2;
            Rect::new(x as u16, (top + row * pitch / 2) as u16, widths[at] as u16, 3)
        };
        Some(all.clone().map(area).collect())
    }

    fn draw(&self, boxes: Vec<StateBox>, slots: &[Slot], size: Size, attempts: usize) -> Drawing {
        let mut grid = Grid::new(size);
        let mut routes: Vec<Option<Route>> = vec![None; self.arrows.len()];
        for (at, StateBox { state, area, .. }) in boxes.iter().enumerate() {
            grid.take(*area);
            let (left, top, ..) = edges(*area);
            if self.subject.initial().contains(state) {
                (1..=START_ARROW as i32 + 1)
                    .for_each(|back| grid.set((left - back, top + 1), Cell::Taken));
            }
            if let Some(own) = self.own_loop(at) {
                routes[own] = draw_loop(
                    &mut grid,
                    *area,
                    self.short_label(own).width() as i32,
                    Self::loop_below(slots, at),
                );
            }
        }
        let mut order: Vec<_> = self.links().collect();
        order.sort_by_key(|&(_, a, b)| {
            let (across, down) = (slots[b].0 - slots[a].0, slots[b].1 - slots[a].1);
            (across != 0 && down != 0, 2 * across.abs() + down.abs(), across < 0)
        });
        let mut best: Option<(u32, Vec<Option<Route>>)> = None;
        for attempt in 0..attempts {
            let (mut grid, mut routes) = (grid.clone(), routes.clone());
            for &(at, from, to) in &order {
                let (label_width, two_way) =
                    (self.short_label(at).width() as i32, self.two_way(from, to));
                let crossings_left =
                    MOST_CROSSINGS - routes.iter().flatten().map(Route::crossings).sum::<usize>();
                routes[at] = Request {
                    from: boxes[from].area,
                    to: boxes[to].area,
                    label_width,
                    two_way,
                    crossings_left,
                }
                .route(&mut grid);
            }
            // Arrows that found no way, or an awkward one, go first the next time.
            let tidy = |at: usize| routes[at].as_ref().map(Route::is_tidy);
            let complete = order.iter().all(|&(at, ..)| tidy(at) == Some(true));
            if attempt % 2 == 0 {
                order.sort_by_key(|&(at, ..)| tidy(at));
            } else {
                order.reverse();
                order.rotate_left(1);
            }
            let cost =
                routes.iter().map(|route| route.as_ref().map_or(UNDRAWN, |route| route.cost)).sum();
            best = best.filter(|(known, _)| *known <= cost).or(Some((cost, routes)));
            if complete {
                break;
            }
        }
        let (cost, routes) = best.unwrap_or_default();
        let mut drawing = Drawing { boxes, cost, ..Drawing::default() };
        for (at, ((arrow, ..), route)) in self.arrows.iter().zip(routes).enumerate() {
            let label = self.short_label(at);
            if route.is_none() || label != arrow.label {
                drawing.listed.push((
                    arrow.clone(),
                    if route.is_some() { label.clone() } else { String::new() },
                ));
            }
            drawing.strokes.extend(route.map(|route| Stroke {
                arrow: arrow.clone(),
                label,
                route,
            }));
        }
        drawing
    }
}

/// A loop one row high, whose arrowhead sits in the border.
fn draw_loop(grid: &mut Grid, area: Rect, label_width: i32, below: bool) -> Option<Route> {
    let (left, top, right, bottom) = edges(area);
    let (border, row, [tee, rise, fall, head]) = if below {
        (bottom, bottom + 1, ['┬', '╰', '╯', '▲'])
    } else {
        (top, top - 1, ['┴', '╭', '╮', '▼'])
    };
    let slack = (right - left - 3 - label_width - 2).max(0);
    let (first, last) = (left + 1 + slack / 2, right - 1 - (slack - slack / 2));
    if !(first..=last).all(|x| grid.is_free((x, row))) {
        return None;
    }
    grid.take(Rect::new(first as u16, row as u16, (last - first + 1) as u16, 1));
    let arch = (first + 1..last).map(|x| ((x, row), '─'));
    let cells = [((first, border), tee), ((first, row), rise)]
        .into_iter()
        .chain(arch)
        .chain([((last, row), fall), ((last, border), head)]);
    Some(Route {
        cells: cells.collect(),
        label_at: ((first + last + 1 - label_width) / 2, row),
        cost: 0,
    })
}
