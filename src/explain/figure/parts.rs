//! Splits Adam's strategy into parts that each fit on the page, and places the boxes of each.
//!
//! A stretch without branches is a table. A part with branches is a tree that grows breadth first for
//! as long as it fits, and each box at which it stops begins a later part.

use std::collections::{BTreeSet, VecDeque};

use hashbrown::HashMap;

use super::positions::{arrow, box_lines};
use super::{PICTURE_HEIGHT, PICTURE_WIDTH};
use crate::explain::outline::Outline;
use crate::games::Arrows;

/// A stretch of so many rows without a branch gets a table of its own.
const SHORTEST_CHAIN: usize = 4;
/// In millimetres, at footnote size.
const CHARACTER_WIDTH: f64 = 1.5;
const LINE_HEIGHT: f64 = 3.4;
const BOX_PADDING: f64 = 3.0;
const GAP_ACROSS: f64 = 3.0;
/// Between a box and those beneath it, which leaves room for the label of a move.
pub const GAP_DOWN: f64 = 11.0;
/// The width of a box that only refers to a place, such as "back to [12]".
const REFERENCE_WIDTH: usize = 12;

pub struct FigurePart {
    /// The rows that it shows, in preorder.
    pub rows: Vec<usize>,
    pub form: PartForm,
}

pub enum PartForm {
    /// Each row follows the one before it.
    Chain,
    /// The first row, or else the start, has too many branches for a tree. The other rows are those.
    Fan,
    /// The top middle of each row's box, in millimetres to the right and down.
    Tree(Vec<(f64, f64)>),
}

struct Splitter<'a> {
    outline: &'a Outline,
    children: HashMap<Option<usize>, Vec<usize>>,
    /// The width and the height of each row's box, and the width of the label above it.
    sizes: Vec<(f64, f64)>,
    label_widths: Vec<f64>,
}

/// The parts, and for each row that begins a later part, the index of that part.
pub fn split(outline: &Outline) -> (Vec<FigurePart>, HashMap<usize, usize>) {
    let splitter = Splitter::new(outline);
    let mut parts = Vec::new();
    let mut continued = HashMap::new();
    let starts = &splitter.children[&None];
    let mut waiting = VecDeque::from([starts.clone()]);
    // A first part that would only point to later ones is left out.
    if splitter.part(starts).rows == *starts
        && starts.iter().all(|&row| !splitter.below(row).is_empty())
    {
        waiting = starts.iter().map(|&start| vec![start]).collect();
    }
    while let Some(roots) = waiting.pop_front() {
        let part = splitter.part(&roots);
        let shown: BTreeSet<_> = part.rows.iter().copied().collect();
        for &row in &part.rows {
            if splitter.below(row).first().is_some_and(|child| !shown.contains(child)) {
                continued.insert(row, parts.len() + 1 + waiting.len());
                waiting.push_back(vec![row]);
            }
        }
        parts.push(part);
    }
    (parts, continued)
}

impl<'a> Splitter<'a> {
    fn new(outline: &'a Outline) -> Self {
        let wording = outline.reading(Arrows::Drawn);
        let width = |characters: usize| characters as f64 * CHARACTER_WIDTH + BOX_PADDING;
        let mut sizes = Vec::new();
        let mut label_widths = Vec::new();
        for row in &outline.rows {
            let (widest, mut lines) = if outline.action(row).is_some() {
                let lines = box_lines(wording, row);
                (lines.iter().map(|line| line.chars().count()).max().unwrap_or(0), lines.len())
            } else {
                (REFERENCE_WIDTH, 1)
            };
            // An ending has a line for its number.
            if row.end.is_some() {
                lines += 1;
            }
            sizes.push((width(widest), lines as f64 * LINE_HEIGHT + BOX_PADDING));
            label_widths.push(width(arrow(wording, row).chars().count()));
        }
        Self { outline, children: outline.children_by_parent(), sizes, label_widths }
    }

    fn below(&self, row: usize) -> &[usize] {
        self.children.get(&Some(row)).map_or(&[], Vec::as_slice)
    }

    /// The rows from `first` down to the next branching or ending.
    fn chain_from(&self, first: usize) -> Vec<usize> {
        let next = |&row: &usize| if let &[only] = self.below(row) { Some(only) } else { None };
        std::iter::successors(Some(first), next).collect()
    }

    fn part(&self, roots: &[usize]) -> FigurePart {
        if let &[root] = roots {
            let rows = self.chain_from(root);
            if rows.len() >= SHORTEST_CHAIN || rows.len() == self.outline.rows.len() {
                return FigurePart { rows, form: PartForm::Chain };
            }
        }

        // A part with one root must show what follows it, or the next part would be the same.
        let mut opened = BTreeSet::new();
        let mut first_rows = roots.to_vec();
        if let &[root] = roots {
            opened.insert(root);
            first_rows.extend(self.below(root));
        }
        let Some(mut best) = self.tree(roots, &opened) else {
            return FigurePart { rows: first_rows, form: PartForm::Fan };
        };

        let mut queue: VecDeque<_> =
            first_rows.into_iter().filter(|row| !opened.contains(row)).collect();
        while let Some(row) = queue.pop_front() {
            if self.below(row).is_empty() || self.chain_from(row).len() >= SHORTEST_CHAIN {
                continue;
            }
            opened.insert(row);
            if let Some(larger) = self.tree(roots, &opened) {
                best = larger;
                queue.extend(self.below(row));
            } else {
                opened.remove(&row);
            }
        }
        best
    }

    /// The tree that shows the branches of the `opened` rows, if it fits.
    fn tree(&self, roots: &[usize], opened: &BTreeSet<usize>) -> Option<FigurePart> {
        let mut boxes = Vec::new();
        let mut width = 0.0;
        for &root in roots {
            width += self.place(root, opened, (width, 0.0), &mut boxes);
        }
        let bottom =
            boxes.iter().map(|&(row, (_, top))| top + self.sizes[row].1).fold(0.0, f64::max);
        if width > PICTURE_WIDTH || bottom > PICTURE_HEIGHT {
            return None;
        }
        let (rows, places) = boxes.into_iter().unzip();
        Some(FigurePart { rows, form: PartForm::Tree(places) })
    }

    /// Places a row and those beneath it, from this top left corner. Returns their width.
    fn place(
        &self,
        row: usize,
        opened: &BTreeSet<usize>,
        (left, top): (f64, f64),
        boxes: &mut Vec<(usize, (f64, f64))>,
    ) -> f64 {
        let (box_width, box_height) = self.sizes[row];
        // The label stands to the right of the arrow, and may reach over the next box's left half.
        let least_width = box_width.max(1.3 * self.label_widths[row]) + GAP_ACROSS;
        let at = boxes.len();
        boxes.push((row, (left + least_width / 2.0, top)));
        if !opened.contains(&row) {
            return least_width;
        }

        let mut width = 0.0;
        let mut middles = Vec::new();
        for &child in self.below(row) {
            let child_at = boxes.len();
            width += self.place(child, opened, (left + width, top + box_height + GAP_DOWN), boxes);
            let (_, (middle, _)) = boxes[child_at];
            middles.push(middle);
        }
        if width < least_width {
            for (_, (middle, _)) in &mut boxes[at + 1..] {
                *middle += (least_width - width) / 2.0;
            }
            return least_width;
        }
        let between = middles[0].midpoint(middles[middles.len() - 1]);
        let middle = between.max(left + least_width / 2.0).min(left + width - least_width / 2.0);
        boxes[at] = (row, (middle, top));
        width
    }
}
