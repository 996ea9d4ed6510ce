//! Tries a few arrangements of the chosen states, and keeps the clearest.

use hashbrown::HashSet;
use ratatui::layout::{Rect, Size};
use rayon::prelude::*;
use unicode_width::UnicodeWidthStr;

use super::drawing::{Drawing, StateBox};
use crate::automaton::StateId;
use crate::games::{Arrow, Subject};
use crate::placement::{Graph, Slot};
use crate::text::elide;

const MOST_ARROWS: usize = 28;
const WIDEST_LABEL: usize = 15;
pub const WIDEST_NAME: usize = 18;
const NARROW_NAME: usize = 9;
/// A border, a token and a space, on either side of the name.
const BOX_FRAME: usize = 6;
const NARROWEST_GAP: usize = 4;
pub const START_ARROW: usize = 2;

pub struct Excerpt<'a> {
    pub subject: &'a Subject,
    pub states: Vec<StateId>,
    /// All that leave the states, with the positions of their ends among them.
    pub arrows: Vec<(Arrow, usize, Option<usize>)>,
    pub most_drawn: usize,
    /// An odd number, from 3 up.
    pub box_height: usize,
    widest_name: usize,
    /// A longer label goes to the list, and a reference stands in for it.
    pub widest_label: usize,
}

impl<'a> Excerpt<'a> {
    pub fn new(subject: &'a Subject, states: Vec<StateId>) -> Self {
        let mut arrows = Vec::new();
        for (from, &state) in states.iter().enumerate() {
            for arrow in subject.arrows(state) {
                let to = states.iter().position(|&shown| shown == arrow.to);
                arrows.push((arrow, from, to));
            }
        }
        Self {
            subject,
            states,
            arrows,
            most_drawn: MOST_ARROWS,
            box_height: 3,
            widest_name: WIDEST_NAME,
            widest_label: WIDEST_LABEL,
        }
    }

    fn names(&self, width: usize) -> Vec<String> {
        let name = |&state: &StateId| {
            let ends = ["start", "end"].into_iter().zip(self.subject.end_labels(state));
            let ends: String =
                ends.filter_map(|(end, weight)| Some(format!(" {end}:{}", weight?))).collect();
            format!("{}{ends}", elide(&self.subject.label(state), width))
        };
        self.states.iter().map(name).collect()
    }

    /// Cuts the names shorter, if that changes any and still tells them apart.
    pub fn narrow_names(&mut self) -> bool {
        let narrow = self.names(NARROW_NAME);
        let distinct = narrow.iter().collect::<HashSet<_>>().len() == narrow.len();
        let helps = distinct && narrow != self.names(self.widest_name);
        if helps {
            self.widest_name = NARROW_NAME;
        }
        helps
    }

    pub fn short_label(&self, at: usize) -> String {
        self.reference(at).map_or_else(|| self.arrows[at].0.label.clone(), |n| format!("[see {n}]"))
    }

    /// The number under which a long label is listed.
    pub fn reference(&self, at: usize) -> Option<usize> {
        self.is_long(at).then(|| (0..=at).filter(|&before| self.is_long(before)).count())
    }

    pub fn is_long(&self, at: usize) -> bool {
        self.arrows[at].0.label.width() > self.widest_label
    }

    /// The arrows between different states that are to be drawn.
    pub fn links(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let inner =
            self.arrows.iter().enumerate().filter_map(|(at, &(_, from, to))| Some((at, from, to?)));
        inner.filter(|&(_, from, to)| from != to).take(self.most_drawn)
    }

    pub fn loop_at(&self, state: usize) -> Option<usize> {
        self.arrows.iter().position(|&(_, from, to)| from == state && to == Some(state))
    }

    pub fn two_way(&self, from: usize, to: usize) -> bool {
        self.links().any(|(_, a, b)| (a, b) == (to, from))
    }

    /// The best of `tries` arrangements for each number of rows; with 0, just one, quickly.
    pub fn arrange(&self, size: Size, tries: u64) -> Option<Drawing> {
        if self.states.is_empty() {
            return Some(Drawing::default());
        }
        let is_quick = tries == 0;
        let names = self.names(self.widest_name);
        let widths = self.box_widths(&names, size, is_quick);
        let placements = self.placements(&widths, size, tries);
        let framed = placements.iter().filter_map(|(slots, cost)| {
            Some((slots, *cost as u32, self.spread(slots, &widths, size)?))
        });
        let candidates: Vec<_> = framed.take(2 * tries as usize + 1).collect();
        let draw = |at: usize, attempts: usize| {
            let (slots, cost, areas) = &candidates[at];
            let state_box = |place: usize| StateBox {
                state: self.states[place],
                name: names[place].clone(),
                area: areas[place],
            };
            let boxes = (0..self.states.len()).map(state_box).collect();
            let drawing = self.draw(boxes, slots, size, attempts, is_quick);
            (at, Drawing { cost: drawing.cost + 4 * cost, ..drawing })
        };

        // Only the two that look best at a first try are worth routing in other orders.
        let mut drawings: Vec<_> =
            (0..candidates.len()).into_par_iter().map(|at| draw(at, 1)).collect();
        drawings.sort_by_key(|(_, drawing)| drawing.cost);
        if !is_quick && drawings.first().is_some_and(|(_, best)| !best.is_tidy()) {
            let attempts = (30 / self.links().count().max(1)).clamp(2, 5);
            drawings = drawings.par_iter().take(2).map(|&(at, _)| draw(at, attempts)).collect();
        }
        drawings.into_iter().map(|(_, drawing)| drawing).min_by_key(|drawing| drawing.cost)
    }

    fn box_widths(&self, names: &[String], size: Size, is_quick: bool) -> Vec<usize> {
        let count = self.states.len();
        let mut narrowest = 0;
        // On a wide canvas the boxes grow too, so that they can be told apart from the back of a room.
        if !is_quick {
            narrowest =
                (usize::from(size.width) / (2 * count + 1)).min(5 * self.box_height + 2) | 1;
        }
        // A cell is twice as tall as it is wide, and a box should not stand on end.
        if self.box_height > 3 {
            narrowest = narrowest.max(3 * self.box_height);
        }

        let mut widths = Vec::new();
        for (at, name) in names.iter().enumerate() {
            let mut width = narrowest.max(name.width() + BOX_FRAME);
            if let Some(arrow) = self.loop_at(at) {
                width = width.max(self.short_label(arrow).width() + 4);
            }
            // A busy state needs room for its arrows along the top and the bottom.
            if !is_quick && count <= 4 {
                let degree = self.links().filter(|&(_, from, to)| from == at || to == at).count();
                width = width.max(2 * degree.min(5) + 3);
            }
            widths.push(width);
        }
        widths
    }

    /// What the placement sees. A quick one starts from the first state alone.
    fn graph(&self, is_quick: bool) -> Graph {
        let is_initial = |(at, state): (usize, &StateId)| {
            if is_quick { at == 0 } else { self.subject.initial().contains(state) }
        };
        let links = self.links().map(|(_, from, to)| (from, to, self.two_way(from, to)));
        Graph {
            initial: self.states.iter().enumerate().map(is_initial).collect(),
            links: links.filter(|&(from, to, both)| !both || from < to).collect(),
        }
    }

    /// Slots for the states on each grid that fits, with their costs, the cheapest first.
    fn placements(&self, widths: &[usize], size: Size, tries: u64) -> Vec<(Vec<Slot>, i32)> {
        let count = self.states.len();
        let labels: usize = self.links().map(|(at, ..)| self.short_label(at).width()).sum();
        let gap = labels / self.links().count().max(1) + 3;
        let pitch = widths.iter().sum::<usize>() / count + gap;
        let room = (usize::from(size.width) + gap).saturating_sub(START_ARROW);
        let most_columns = (room / pitch).min(count);
        let most_rows = ((usize::from(size.height) + 1) / (self.box_height + 1)).min(count).min(5);

        let mut trials = Vec::new();
        for columns in [most_columns, most_columns.saturating_sub(1)] {
            for rows in (1..=most_rows).filter(|rows| columns * rows >= count) {
                for seed in 0..tries.max(1) {
                    trials.push(((columns as i32, rows as i32), seed));
                }
            }
        }
        let graph = self.graph(tries == 0);
        let steps = if tries == 0 { 300 } else { 1200 };
        let mut placements: Vec<_> =
            trials.into_par_iter().map(|(shape, seed)| graph.place(shape, seed, steps)).collect();
        placements.sort_by(|a, b| (a.1, &a.0).cmp(&(b.1, &b.0)));
        placements.dedup();
        placements
    }

    /// Loops point away from the middle, which leaves the inner sides to other arrows.
    pub fn loop_below(slots: &[Slot], at: usize) -> bool {
        2 * slots[at].1 > slots.iter().map(|slot| slot.1).max().unwrap_or(0)
    }

    /// Turns slots into boxes, spread over `size` and centred in it.
    fn spread(&self, slots: &[Slot], widths: &[usize], size: Size) -> Option<Vec<Rect>> {
        let lefts = self.lefts(slots, widths, size.width.into())?;
        let tops = self.tops(slots, size.height.into())?;
        let area = |at: usize| {
            Rect::new(lefts[at] as u16, tops[at] as u16, widths[at] as u16, self.box_height as u16)
        };
        Some((0..slots.len()).map(area).collect())
    }

    /// The left edge of each box, if the columns and the labels between them fit in `width`.
    fn lefts(&self, slots: &[Slot], widths: &[usize], width: usize) -> Option<Vec<usize>> {
        let column_of = |at: usize| slots[at].0 as usize;
        let columns = (0..slots.len()).map(column_of).max()? + 1;
        let mut column_widths = Vec::new();
        for column in 0..columns {
            let members = (0..slots.len()).filter(|&at| column_of(at) == column);
            column_widths.push(members.map(|at| widths[at]).max()?);
        }
        let mut gaps = vec![NARROWEST_GAP; columns - 1];
        for (at, from, to) in self.links() {
            if column_of(from).abs_diff(column_of(to)) == 1 {
                let line = if slots[from].1 == slots[to].1 { 2 } else { 0 };
                let gap = &mut gaps[column_of(from).min(column_of(to))];
                *gap = (*gap).max(self.short_label(at).width() + line);
            }
        }

        let needed = START_ARROW + column_widths.iter().chain(&gaps).sum::<usize>();
        let spare = width.checked_sub(needed)?;
        let extra = (spare / (columns + 1)).max((spare / columns).min(3)).min(7.max(width / 5));
        let margin = START_ARROW + (spare - extra * gaps.len()) / 2;
        let left = |at: usize| {
            let column = column_of(at);
            let before: usize = column_widths[..column].iter().chain(&gaps[..column]).sum();
            margin + before + extra * column + (column_widths[column] - widths[at]) / 2
        };
        Some((0..slots.len()).map(left).collect())
    }

    /// The top edge of each box, if the rows and their loops fit in `height`.
    fn tops(&self, slots: &[Slot], height: usize) -> Option<Vec<usize>> {
        let all = || 0..slots.len();
        let row_of = |at: usize| slots[at].1 as usize;
        let last_row = all().map(row_of).max()?;
        let loops_up = |at: usize| self.loop_at(at).is_some() && !Self::loop_below(slots, at);
        let loops_down = |at: usize| self.loop_at(at).is_some() && Self::loop_below(slots, at);
        let above = usize::from(all().any(|at| row_of(at) == 0 && loops_up(at)));
        let below = usize::from(all().any(|at| row_of(at) == last_row && loops_down(at)));
        let room = height.checked_sub(self.box_height + above + below)?;

        // The distance between two rows, in half lines.
        let pitch_in = |room: usize| (2 * room).checked_div(last_row).unwrap_or(6);
        let airy = pitch_in(room.saturating_sub(2)).clamp(6, 8.max(2 * height / 3));
        let pitch = pitch_in(room).min(airy);
        for upper in all() {
            for lower in
                all().filter(|&at| slots[at].0 == slots[upper].0 && row_of(at) > row_of(upper))
            {
                let loops = usize::from(loops_down(upper)) + usize::from(loops_up(lower));
                if (row_of(lower) - row_of(upper)) * pitch / 2 < self.box_height + loops {
                    return None;
                }
            }
        }
        let margin = above + (room - last_row * pitch / 2) / 2;
        Some(all().map(|at| margin + row_of(at) * pitch / 2).collect())
    }
}
