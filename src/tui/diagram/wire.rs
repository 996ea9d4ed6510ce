//! Connects boxes that are in place, and lists the arrows that find no good way.

use ratatui::layout::{Rect, Size};
use unicode_width::UnicodeWidthStr;

use super::drawing::{Drawing, StateBox, Stroke};
use super::excerpt::{Excerpt, START_ARROW};
use super::grid::{Cell, Grid, edges};
use super::route::{ArrowLine, LineRequest};
use crate::placement::Slot;

const MOST_CROSSINGS: usize = 3;
const UNDRAWN: u32 = 1000;

impl Excerpt<'_> {
    /// The best of up to `attempts` orders of routing.
    pub fn draw(
        &self,
        boxes: Vec<StateBox>,
        slots: &[Slot],
        size: Size,
        attempts: usize,
        is_hasty: bool,
    ) -> Drawing {
        let mut grid = Grid::new(size);
        let loops = self.place_boxes(&boxes, slots, &mut grid);
        let mut order: Vec<_> = self.links().collect();
        order.sort_by_key(|&(at, a, b)| {
            let (across, down) = (slots[b].0 - slots[a].0, slots[b].1 - slots[a].1);
            let useless = !self.subject.is_useful_arrow(&self.arrows[at].0);
            (useless, across != 0 && down != 0, 2 * across.abs() + down.abs(), across < 0)
        });
        let mut best: Option<(u32, Vec<Option<ArrowLine>>)> = None;
        for attempt in 0..attempts {
            let mut grid = grid.clone();
            let mut routes = loops.clone();
            for &(at, from, to) in &order {
                let crossings: usize = routes.iter().flatten().map(ArrowLine::crossings).sum();
                let request = LineRequest {
                    from: boxes[from].area,
                    to: boxes[to].area,
                    label_width: self.short_label(at).width() as i32,
                    two_way: self.two_way(from, to),
                    crossings_left: MOST_CROSSINGS - crossings,
                    is_hasty,
                };
                routes[at] = request.route(&mut grid);
            }
            // Arrows that found no way, or an awkward one, go first the next time.
            let tidy = |at: usize| routes[at].as_ref().map(ArrowLine::is_tidy);
            let complete = order.iter().all(|&(at, ..)| tidy(at) == Some(true));
            if attempt % 2 == 0 {
                order.sort_by_key(|&(at, ..)| tidy(at));
            } else {
                order.reverse();
                order.rotate_left(1);
            }
            let cost =
                routes.iter().map(|route| route.as_ref().map_or(UNDRAWN, |route| route.cost)).sum();
            if best.as_ref().is_none_or(|(known, _)| cost < *known) {
                best = Some((cost, routes));
            }
            if complete {
                break;
            }
        }
        let (cost, routes) = best.unwrap_or_default();
        let mut drawing = Drawing { boxes, cost, ..Drawing::default() };
        for (at, ((arrow, ..), route)) in self.arrows.iter().zip(routes).enumerate() {
            let Some(route) = route else {
                drawing.listed.push((arrow.clone(), String::new()));
                continue;
            };
            if let Some(number) = self.reference(at) {
                drawing.listed.push((arrow.clone(), format!("[{number}]")));
            }
            drawing.strokes.push(Stroke {
                arrow: arrow.clone(),
                label: self.short_label(at),
                route,
            });
        }
        drawing
    }

    /// Puts the boxes, their start arrows and their loops on the grid. Returns a place for each
    /// arrow, in which only the loops have their routes.
    fn place_boxes(
        &self,
        boxes: &[StateBox],
        slots: &[Slot],
        grid: &mut Grid,
    ) -> Vec<Option<ArrowLine>> {
        let mut routes = vec![None; self.arrows.len()];
        for (at, StateBox { state, area, .. }) in boxes.iter().enumerate() {
            grid.take(*area);
            let (left, top, _, bottom) = edges(*area);
            if self.subject.initial().contains(state) {
                for back in 1..=START_ARROW as i32 + 1 {
                    grid.set((left - back, (top + bottom) / 2), Cell::Taken);
                }
            }
            if let Some(arrow) = self.loop_at(at) {
                let label_width = self.short_label(arrow).width() as i32;
                routes[arrow] = draw_loop(grid, *area, label_width, Self::loop_below(slots, at));
            }
        }
        routes
    }
}

/// A loop one row high, whose arrowhead sits in the border.
fn draw_loop(grid: &mut Grid, area: Rect, label_width: i32, below: bool) -> Option<ArrowLine> {
    let (left, top, right, bottom) = edges(area);
    let (border, row, [tee, rise, fall, head]) = if below {
        (bottom, bottom + 1, ['┬', '╰', '╯', '▲'])
    } else {
        (top, top - 1, ['┴', '╭', '╮', '▼'])
    };
    let slack = (right - left - 3 - label_width - 2).max(0);
    let first = left + 1 + slack / 2;
    let last = right - 1 - (slack - slack / 2);
    if !(first..=last).all(|x| grid.is_free((x, row))) {
        return None;
    }
    grid.take(Rect::new(first as u16, row as u16, (last - first + 1) as u16, 1));
    let arch = (first + 1..last).map(|x| ((x, row), '─'));
    let cells = [((first, border), tee), ((first, row), rise)]
        .into_iter()
        .chain(arch)
        .chain([((last, row), fall), ((last, border), head)]);
    Some(ArrowLine {
        cells: cells.collect(),
        label_at: ((first + last + 1 - label_width) / 2, row),
        cost: 0,
    })
}
