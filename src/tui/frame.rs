//! One picture of the screen, which keeps where it drew each thing that can be pointed at.

use std::ops::{Deref, DerefMut};

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::keys::Action;
use crate::automaton::StateId;
use crate::games::{Move, Subject};
use crate::session::framing::Pane;

#[derive(Clone, Debug)]
pub enum ClickTarget {
    /// An entry of the key bar, or anything else that stands for a command.
    Command(Action),
    /// A row of a list, by how far it is below the cursor.
    Row(isize),
    Move(Move),
    State(Subject, StateId),
    Pane(Pane),
    /// A notice, which covers whatever is beneath it.
    Notice,
    /// A part that only its screen knows, by a number that the screen gives it.
    Part(usize),
}

#[derive(Clone, Debug)]
pub struct Hotspot {
    pub area: Rect,
    pub target: ClickTarget,
}

/// What was drawn where. Later spots lie on top of earlier ones.
#[derive(Clone, Debug, Default)]
pub struct Hotspots {
    /// The whole screen.
    pub area: Rect,
    all: Vec<Hotspot>,
}

impl Hotspots {
    /// All that lies under a point, the topmost first.
    pub fn under(&self, point: Position) -> Vec<Hotspot> {
        self.all.iter().rev().filter(|spot| spot.area.contains(point)).cloned().collect()
    }
}

/// It stands in for its buffer wherever a widget only draws.
pub struct Frame<'a> {
    buffer: &'a mut Buffer,
    spots: Hotspots,
}

impl<'a> Frame<'a> {
    pub fn new(buffer: &'a mut Buffer) -> Self {
        Self { buffer, spots: Hotspots::default() }
    }

    pub fn mark(&mut self, area: Rect, target: ClickTarget) {
        self.spots.all.push(Hotspot { area, target });
    }

    /// Marks `width` cells of one line, at an offset into `area`, as far as they lie inside it.
    pub fn mark_text(&mut self, area: Rect, (x, y): (u16, u16), width: usize, target: ClickTarget) {
        let width = width.min(area.width.into()) as u16;
        let text = Rect::new(area.x.saturating_add(x), area.y.saturating_add(y), width, 1);
        self.mark(text.intersection(area), target);
    }

    /// Hands over what has been marked so far, which the frame then forgets.
    pub fn take_spots(&mut self) -> Hotspots {
        Hotspots { area: self.buffer.area, ..std::mem::take(&mut self.spots) }
    }
}

impl Deref for Frame<'_> {
    type Target = Buffer;

    fn deref(&self) -> &Buffer {
        self.buffer
    }
}

impl DerefMut for Frame<'_> {
    fn deref_mut(&mut self) -> &mut Buffer {
        self.buffer
    }
}
