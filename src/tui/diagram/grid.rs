//! The cells of a drawing, and what occupies each.

use ratatui::layout::{Rect, Size};

pub type Point = (i32, i32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    Right,
    Down,
    Left,
    Up,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Right, Self::Down, Self::Left, Self::Up];

    pub fn step(self, (x, y): Point, cells: i32) -> Point {
        let (dx, dy) = match self {
            Self::Right => (1, 0),
            Self::Down => (0, 1),
            Self::Left => (-1, 0),
            Self::Up => (0, -1),
        };
        (x + dx * cells, y + dy * cells)
    }

    pub fn is_horizontal(self) -> bool {
        matches!(self, Self::Right | Self::Left)
    }

    pub fn reversed(self) -> Self {
        match self {
            Self::Right => Self::Left,
            Self::Down => Self::Up,
            Self::Left => Self::Right,
            Self::Up => Self::Down,
        }
    }

    pub fn arrowhead(self) -> char {
        match self {
            Self::Right => '▶',
            Self::Down => '▼',
            Self::Left => '◀',
            Self::Up => '▲',
        }
    }

    /// The mark on a border where a line leaves it this way.
    pub fn tee(self) -> char {
        match self {
            Self::Right => '├',
            Self::Down => '┬',
            Self::Left => '┤',
            Self::Up => '┴',
        }
    }

    /// The line in a cell that is entered this way and left in direction `next`.
    pub fn line(self, next: Self) -> char {
        use Direction::{Down, Left, Right, Up};
        match (self, next) {
            (Right, Down) | (Up, Left) => '╮',
            (Right, Up) | (Down, Left) => '╯',
            (Left, Down) | (Up, Right) => '╭',
            (Left, Up) | (Down, Right) => '╰',
            (Right | Left, _) => '─',
            (Up | Down, _) => '│',
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Free,
    /// Free, but next to a box or a label, where a passing line would look attached.
    Near,
    /// A straight line, which another may cross.
    Line {
        horizontal: bool,
    },
    Taken,
}

#[derive(Clone, Debug)]
pub struct Grid {
    pub width: i32,
    pub height: i32,
    cells: Vec<Cell>,
}

impl Grid {
    pub fn new(size: Size) -> Self {
        let (width, height) = (size.width.into(), size.height.into());
        Self { width, height, cells: vec![Cell::Free; (width * height) as usize] }
    }

    pub fn index(&self, (x, y): Point) -> Option<usize> {
        ((0..self.width).contains(&x) && (0..self.height).contains(&y))
            .then(|| (y * self.width + x) as usize)
    }

    pub fn get(&self, point: Point) -> Cell {
        self.index(point).map_or(Cell::Taken, |at| self.cells[at])
    }

    pub fn is_free(&self, point: Point) -> bool {
        matches!(self.get(point), Cell::Free | Cell::Near)
    }

    pub fn set(&mut self, point: Point, cell: Cell) {
        if let Some(at) = self.index(point) {
            self.cells[at] = cell;
        }
    }

    pub fn take(&mut self, area: Rect) {
        let (left, top, right, bottom) = edges(area);
        for point in
            (top - 1..=bottom + 1).flat_map(|y| (left - 1..=right + 1).map(move |x| (x, y)))
        {
            if (left..=right).contains(&point.0) && (top..=bottom).contains(&point.1) {
                self.set(point, Cell::Taken);
            } else if self.get(point) == Cell::Free {
                self.set(point, Cell::Near);
            }
        }
    }
}

/// The leftmost, topmost, rightmost and lowest cells' coordinates.
pub fn edges(area: Rect) -> (i32, i32, i32, i32) {
    (area.x.into(), area.y.into(), i32::from(area.right()) - 1, i32::from(area.bottom()) - 1)
}
