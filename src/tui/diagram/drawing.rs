//! A finished layout: boxes, strokes, and the arrows that are listed instead.

use ratatui::layout::Rect;

use super::route::ArrowLine;
use super::rows::Rows;
use crate::automaton::StateId;
use crate::games::{Arrow, Subject};

/// Entries of the list start at multiples of this.
pub const LIST_COLUMN: usize = 20;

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
    pub route: ArrowLine,
}

#[derive(Clone, Debug, Default)]
pub struct Drawing {
    pub whole: bool,
    pub boxes: Vec<StateBox>,
    pub strokes: Vec<Stroke>,
    /// Each with the number that stands for it, if it is also drawn.
    pub listed: Vec<(Arrow, String)>,
    pub list_area: Rect,
    /// Whether the list has no room of its own, and takes the drawing's place when it is scrolled to.
    pub is_folded: bool,
    /// Whether the list needs more lines than it has.
    pub overflows: bool,
    /// States in the compact style. They include any that have boxes, with all their arrows.
    pub rows: Option<Rows>,
    pub cost: u32,
}

impl Drawing {
    /// How many states it shows.
    pub fn shown(&self) -> usize {
        self.rows.as_ref().map_or(self.boxes.len(), |rows| rows.shown)
    }

    /// How far it can be scrolled.
    pub fn hidden(&self) -> usize {
        let entries = self.listed.len() + usize::from(self.is_folded);
        self.rows.as_ref().map_or(entries.saturating_sub(1), Rows::hidden)
    }

    /// The rows down to the lowest that is drawn on.
    pub fn height(&self) -> u16 {
        let cells = self
            .strokes
            .iter()
            .flat_map(|stroke| &stroke.route.cells)
            .map(|((_, y), _)| *y as u16 + 1);
        self.boxes.iter().map(|state_box| state_box.area.bottom()).chain(cells).fold(0, u16::max)
    }
    pub fn is_tidy(&self) -> bool {
        self.listed.is_empty()
            && self
                .strokes
                .iter()
                .all(|stroke| stroke.arrow.from == stroke.arrow.to || stroke.route.is_tidy())
    }
}

pub fn list_entry(subject: &Subject, (arrow, number): &(Arrow, String)) -> String {
    let [from, to] = [arrow.from, arrow.to].map(|state| subject.label(state));
    format!("{number} {from} → {to} {}", arrow.label).trim_start().into()
}
