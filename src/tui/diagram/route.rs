//! Finds a line for one arrow, with room for its label on it. Lines may cross but never share
//! a stretch, so each can be followed from its tail to its head.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ratatui::layout::Rect;

use super::grid::{Cell, Direction, Grid, Point, edges};

/// A cell is about twice as tall as it is wide.
const ACROSS: u32 = 2;
const DOWN: u32 = 4;
const BEND: u32 = 12;
const CROSSING: u32 = 40;
const NOT_FROM_THE_LEFT: u32 = 8;
const HUGGING: u32 = 7;
/// A line that costs this much more than a direct one is too hard to follow.
const LONGEST_DETOUR: u32 = 170;
const LABEL_ON_UPRIGHT: u32 = 8;

#[derive(Clone, Debug)]
pub struct ArrowLine {
    /// From the source's border to the arrowhead.
    pub cells: Vec<(Point, char)>,
    pub label_at: Point,
    pub cost: u32,
}

impl ArrowLine {
    pub fn crossings(&self) -> usize {
        self.cells.iter().filter(|cell| cell.1 == '┼').count()
    }

    /// Whether it is simple enough that no other order of routing is worth a try.
    pub fn is_tidy(&self) -> bool {
        self.crossings() == 0
            && self.cells.iter().filter(|cell| "╭╮╰╯".contains(cell.1)).count() <= 1
    }
}

/// About to leave `point`, which was entered in `direction`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pen {
    point: Point,
    direction: Direction,
    labelled: bool,
}

pub struct LineRequest {
    pub from: Rect,
    pub to: Rect,
    pub label_width: i32,
    /// If an arrow also runs the other way, the two keep to opposite sides.
    pub two_way: bool,
    /// Too many crossings make a drawing harder to read than a list.
    pub crossings_left: usize,
    /// Whether a good line will do in place of the best, where a drawing lasts for only one move.
    pub is_hasty: bool,
}

/// What it costs to pass a point that is beside a box, a label or a parallel line.
fn crowding(grid: &Grid, (x, y): Point, horizontal: bool) -> u32 {
    let mut cost = 0;
    if grid.get((x, y)) == Cell::Near {
        cost += HUGGING;
    }
    let beside = if horizontal { [(x, y - 1), (x, y + 1)] } else { [(x - 1, y), (x + 1, y)] };
    if beside.iter().any(|&other| grid.get(other) == Cell::Line { horizontal }) {
        cost += if horizontal { 1 } else { 2 * HUGGING };
    }
    cost
}

/// Every cell from the first pen to the last, with its piece of the line.
fn cells_along(path: &[Pen]) -> Vec<(Point, char)> {
    let mut here = path[0].point;
    let mut cells = vec![(here, path[0].direction.tee())];
    for (at, &Pen { point, direction, .. }) in path.iter().enumerate().skip(1) {
        while here != point {
            here = direction.step(here, 1);
            let glyph = match path.get(at + 1) {
                _ if here != point => direction.line(direction),
                Some(next) => direction.line(next.direction),
                None => direction.arrowhead(),
            };
            cells.push((here, glyph));
        }
    }
    cells
}

impl LineRequest {
    /// What it costs to meet a box's border at a point, travelling in `direction`.
    fn port_cost(&self, area: Rect, (x, y): Point, direction: Direction) -> u32 {
        let (left, top, right, bottom) = edges(area);
        let best = match direction {
            Direction::Down if self.two_way => left + 1,
            Direction::Up if self.two_way => right - 1,
            _ => (left + right) / 2,
        };
        if direction.is_horizontal() {
            let blocks_the_way_back = self.two_way && y == (top + bottom) / 2;
            return if blocks_the_way_back { 4 } else { 0 };
        }
        let farthest = if area.height > 3 { area.width.into() } else { 3 };
        3 * x.abs_diff(best).min(farthest)
    }

    /// The cost of ending at `pen`, if it points at a side of the target.
    fn arrival(&self, pen: Pen) -> Option<u32> {
        let (left, top, right, bottom) = edges(self.to);
        let (x, y) = pen.direction.step(pen.point, 1);
        let hits = match pen.direction {
            Direction::Right => {
                x == left && (y == (top + bottom) / 2 || (self.two_way && y == top))
            }
            Direction::Left => {
                x == right && (y == (top + bottom) / 2 || (self.two_way && y == bottom))
            }
            Direction::Down => y == top && left < x && x < right,
            Direction::Up => y == bottom && left < x && x < right,
        };
        let sideways = if pen.direction == Direction::Right { 0 } else { NOT_FROM_THE_LEFT };
        (hits && pen.labelled).then(|| sideways + self.port_cost(self.to, (x, y), pen.direction))
    }

    fn estimate(&self, (x, y): Point) -> u32 {
        let (left, top, right, bottom) = edges(self.to);
        ACROSS * (left - 1 - x).max(x - right - 1).max(0) as u32
            + DOWN * (top - 1 - y).max(y - bottom - 1).max(0) as u32
    }

    /// What is still to pay from `pen`. The plain estimate is never too high, and finds the best line.
    /// In haste the bends that the line still needs count too, and far fewer pens are tried.
    fn outlook(&self, pen: Pen) -> u32 {
        let distance = self.estimate(pen.point);
        if !self.is_hasty {
            return distance;
        }
        let (left, top, right, bottom) = edges(self.to);
        let (x, y) = pen.point;
        let ways = [
            (Direction::Right, x < left),
            (Direction::Left, x > right),
            (Direction::Down, y < top),
            (Direction::Up, y > bottom),
        ];
        let turns = ways.iter().filter(|&&(way, is_needed)| is_needed && way != pen.direction);
        let is_heading_away = ways.contains(&(pen.direction.reversed(), true));
        let bends = if is_heading_away { 2 } else { turns.count() as u32 };
        distance + distance / 2 + BEND * bends
    }

    /// The first cell of a label that sits across an upright line at `point`.
    fn label_across(&self, grid: &Grid, (x, y): Point) -> Option<Point> {
        let centred = (self.label_width - 1) / 2;
        let fits =
            |&start: &i32| (start - 1..=start + self.label_width).all(|x| grid.is_free((x, y)));
        [centred, 0, self.label_width - 1]
            .into_iter()
            .map(|offset| x - offset)
            .find(fits)
            .map(|start| (start, y))
    }

    /// Where the pen can go next, at what cost.
    fn moves(&self, grid: &Grid, pen: Pen, mut visit: impl FnMut(Pen, u32)) {
        let on_border = self.from.contains((pen.point.0 as u16, pen.point.1 as u16).into());
        for direction in Direction::ALL {
            let straight = direction == pen.direction;
            if direction == pen.direction.reversed() || (!straight && !grid.is_free(pen.point)) {
                continue;
            }
            let horizontal = direction.is_horizontal();
            let point = direction.step(pen.point, 1);
            let stride = if horizontal { ACROSS } else { DOWN };
            let bend = if straight { 0 } else { BEND };
            let toll = |point: Point| stride + crowding(grid, point, horizontal);
            let next = Pen { point, direction, ..pen };
            match grid.get(point) {
                Cell::Free | Cell::Near => visit(next, bend + toll(point)),
                Cell::Line { horizontal: other }
                    if other != horizontal && !on_border && self.crossings_left > 0 =>
                {
                    visit(next, bend + stride + CROSSING);
                }
                _ => {}
            }
            // A label has a piece of its own line on both sides.
            let length = if horizontal { self.label_width + 1 } else { 2 };
            let stretch = (1..=length).map(|cells| direction.step(pen.point, cells));
            if !pen.labelled
                && (!on_border || !horizontal)
                && stretch.clone().all(|point| grid.is_free(point))
            {
                let after =
                    Pen { point: direction.step(pen.point, length), direction, labelled: true };
                if horizontal {
                    visit(after, bend + stretch.map(toll).sum::<u32>());
                } else if self.label_across(grid, point).is_some() {
                    visit(after, bend + stretch.map(toll).sum::<u32>() + LABEL_ON_UPRIGHT);
                }
            }
        }
    }

    /// The points of the source's border at which a line may start, each with its direction.
    fn ports(&self) -> Vec<(Point, Direction)> {
        let (left, top, right, bottom) = edges(self.from);
        let middle = (top + bottom) / 2;
        let mut ports =
            vec![((right, middle), Direction::Right), ((left, middle), Direction::Left)];
        if self.two_way {
            ports.extend([((right, top), Direction::Right), ((left, bottom), Direction::Left)]);
        }
        for x in left + 1..right {
            ports.extend([((x, top), Direction::Up), ((x, bottom), Direction::Down)]);
        }
        ports
    }

    /// The cheapest line and its cost, by A*.
    fn search(&self, grid: &Grid) -> Option<(Vec<Pen>, u32)> {
        let key = |pen: Pen| {
            Some(
                grid.index(pen.point)? * 8 + pen.direction as usize * 2 + usize::from(pen.labelled),
            )
        };
        let mut costs = vec![u32::MAX; (grid.width * grid.height * 8) as usize];
        // Each pen that was queued, with the place of the one before it.
        let mut trail: Vec<(Pen, Option<usize>)> = Vec::new();
        let mut queue = BinaryHeap::new();
        for (point, direction) in self.ports() {
            let cost = self.port_cost(self.from, point, direction);
            let pen = Pen { point, direction, labelled: false };
            queue.push(Reverse((cost + self.outlook(pen), cost, trail.len(), false)));
            trail.push((pen, None));
        }

        let (left, top, ..) = edges(self.from);
        let limit = self.estimate((left, top)) + LONGEST_DETOUR;
        while let Some(Reverse((estimate, cost, at, has_arrived))) = queue.pop() {
            if estimate > limit {
                break;
            }
            if has_arrived {
                let back = std::iter::successors(Some(at), |&at| trail[at].1);
                let mut path: Vec<Pen> = back.map(|at| trail[at].0).collect();
                path.reverse();
                return Some((path, cost));
            }
            let (pen, _) = trail[at];
            if cost > costs[key(pen)?] {
                continue;
            }
            if grid.is_free(pen.point)
                && let Some(extra) = self.arrival(pen)
            {
                queue.push(Reverse((cost + extra, cost + extra, at, true)));
            }
            self.moves(grid, pen, |next, extra| {
                let cost = cost + extra;
                if let Some(key) = key(next)
                    && cost < costs[key]
                {
                    costs[key] = cost;
                    queue.push(Reverse((cost + self.outlook(next), cost, trail.len(), false)));
                    trail.push((next, Some(at)));
                }
            });
        }
        None
    }

    /// Finds a line and marks it on the grid.
    pub fn route(&self, grid: &mut Grid) -> Option<ArrowLine> {
        let (path, cost) = self.search(grid)?;
        let mut cells = cells_along(&path);
        let crossings = cells[1..].iter().filter(|&&(point, _)| !grid.is_free(point)).count();
        // The search does not see its own line, which could in rare cases run into itself.
        let repeats = |at: usize| cells[..at].iter().any(|&(point, _)| point == cells[at].0);
        if crossings > self.crossings_left || (0..cells.len()).any(repeats) {
            return None;
        }
        let (label_at, label_cell) = self.place_label(grid, &cells)?;

        for (point, glyph) in &mut cells[1..] {
            if !grid.is_free(*point) {
                *glyph = '┼';
            }
            let cell = match glyph {
                '─' => Cell::Line { horizontal: true },
                '│' => Cell::Line { horizontal: false },
                _ => Cell::Taken,
            };
            grid.set(*point, cell);
        }
        // A crossing right at a border would hide where the line starts.
        grid.set(cells[1].0, Cell::Taken);
        // Two arrowheads side by side would read as one.
        let ((x, y), _) = cells[cells.len() - 1];
        for beside in [(x - 1, y), (x + 1, y)] {
            if grid.is_free(beside) {
                grid.set(beside, Cell::Taken);
            }
        }
        for offset in -1..=self.label_width {
            grid.set((label_at.0 + offset, label_at.1), Cell::Taken);
        }
        for &(point, _) in &cells[label_cell - 1..=label_cell + 1] {
            grid.set(point, Cell::Taken);
        }
        Some(ArrowLine { cells, label_at, cost })
    }

    /// The middle of the longest level stretch that holds the label, or else of an upright one.
    /// Also returns a cell of the line that the label covers.
    fn place_label(&self, grid: &Grid, cells: &[(Point, char)]) -> Option<(Point, usize)> {
        let plain = |at: usize, glyph: char| cells[at].1 == glyph && grid.is_free(cells[at].0);
        let numbers: Vec<usize> = (1..cells.len() - 1).collect();
        let level = numbers
            .chunk_by(|&a, &b| plain(a, '─') && plain(b, '─'))
            .filter(|run| plain(run[0], '─'));
        let fitting = level.filter_map(|run| {
            // Beside the source's border the label would seem to belong to the state.
            let run = if run[0] == 1 { &run[1..] } else { run };
            let spare = run.len().checked_sub(self.label_width as usize)?;
            let covered = &run[spare / 2..][..self.label_width as usize];
            let clear = |at: usize| grid.is_free(cells[at].0);
            let start = covered.iter().map(|&at| cells[at].0).min()?;
            (clear(covered[0] - 1) && clear(covered.last()? + 1))
                .then_some((spare, start, covered[0]))
        });
        if let Some((_, start, at)) = fitting.max_by_key(|&(spare, ..)| spare) {
            return Some((start, at));
        }
        let upright = numbers.iter().copied().filter(|&at| plain(at, '│')).filter_map(|at| {
            let start = self.label_across(grid, cells[at].0)?;
            let covers = |point: Point| {
                point.1 == start.1 && (start.0 - 1..=start.0 + self.label_width).contains(&point.0)
            };
            (cells.iter().filter(|cell| covers(cell.0)).count() == 1).then_some((start, at))
        });
        upright.min_by_key(|&(_, at)| (2 * at + 1).abs_diff(cells.len()))
    }
}
