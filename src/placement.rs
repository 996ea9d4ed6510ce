//! Puts states on a coarse grid, so that arrows are short, point rightward and seldom cross.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// A column, and a row counted in halves, so that a state can sit between two others.
pub type Slot = (i32, i32);

#[derive(Debug)]
pub struct Graph {
    pub initial: Vec<bool>,
    /// Each pair of different states once, and whether arrows run both ways.
    pub links: Vec<(usize, usize, bool)>,
}

impl Graph {
    fn cost(&self, slots: &[Slot]) -> i32 {
        let mut cost: i32 = slots
            .iter()
            .zip(&self.initial)
            .map(|(slot, &initial)| if initial { 24 * slot.0 } else { 0 })
            .sum();
        for (at, &(from, to, both)) in self.links.iter().enumerate() {
            let (a, b) = (slots[from], slots[to]);
            let (across, down) = (b.0 - a.0, b.1 - a.1);
            cost += 6 * across * across + down * down;
            cost += match across {
                0 if both => 4,
                0 => 18,
                ..0 if !both => 14,
                _ => 0,
            };
            cost += if both && across != 0 && down != 0 { 3 } else { 0 };
            cost += 16 * slots.iter().filter(|&&slot| blocks(slot, a, b)).count() as i32;
            let crossing =
                |&&(from, to, _): &&(usize, usize, bool)| cross(a, b, slots[from], slots[to]);
            cost += 14 * self.links[..at].iter().filter(crossing).count() as i32;
        }
        cost
    }

    /// The best placement that is no wider than a page, where no screen sets the shape.
    pub fn place_on_page(&self) -> Vec<Slot> {
        let count = self.initial.len() as i32;
        let shapes = (1..=count.min(5)).map(|rows| (count.min(5), rows));
        let roomy = shapes.filter(|(columns, rows)| columns * rows >= count);
        let placements =
            roomy.flat_map(|shape| (0..3).map(move |seed| self.place(shape, seed, 1200)));
        placements.min_by_key(|placement| placement.1).unwrap_or_default().0
    }

    /// Anneals from a start that depends only on `seed`. Returns the slots and their cost.
    pub fn place(&self, (columns, rows): (i32, i32), seed: u64, steps: u32) -> (Vec<Slot>, i32) {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut below = |bound: i32| (rng.next_u32() % bound as u32) as i32;
        let count = self.initial.len() as i32;
        let mut slots: Vec<Slot> = (0..count).map(|at| (at / rows, at % rows * 2)).collect();
        let mut cost = self.cost(&slots);
        let mut best = (slots.clone(), cost);
        for step in 0..steps {
            let (mover, target) = (below(count) as usize, (below(columns), below(2 * rows - 1)));
            let in_the_way = |at: &usize| {
                *at != mover && slots[*at].0 == target.0 && (slots[*at].1 - target.1).abs() < 2
            };
            let (other, old) = ((0..slots.len()).find(in_the_way), slots[mover]);
            match other {
                Some(other) => slots.swap(mover, other),
                None => slots[mover] = target,
            }
            let (changed, heat) = (self.cost(&slots), (24 * (steps - step) / steps) as i32);
            if changed <= cost + below(heat + 1) {
                cost = changed;
                if cost < best.1 {
                    best = (slots.clone(), cost);
                }
            } else if let Some(other) = other {
                slots.swap(mover, other);
            } else {
                slots[mover] = old;
            }
        }
        (tidy(best.0), best.1)
    }
}

/// Closes empty columns, and mirrors the picture if that puts earlier states higher.
fn tidy(slots: Vec<Slot>) -> Vec<Slot> {
    let rows = || slots.iter().map(|slot| slot.1);
    let (top, bottom) = (rows().min().unwrap_or(0), rows().max().unwrap_or(0));
    let mirror = rows().map(|row| 2 * row - top - bottom).find(|&offset| offset != 0) > Some(0);
    let column = |own: i32| {
        (0..own).filter(|&column| slots.iter().any(|slot| slot.0 == column)).count() as i32
    };
    slots.iter().map(|&(x, y)| (column(x), if mirror { bottom - y } else { y - top })).collect()
}

fn side(a: Slot, b: Slot, point: Slot) -> i32 {
    (b.0 - a.0) * (point.1 - a.1) - (b.1 - a.1) * (point.0 - a.0)
}

fn cross(a: Slot, b: Slot, c: Slot, d: Slot) -> bool {
    side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0
}

/// Whether a state at `slot` stands on the line from `a` to `b`.
pub fn blocks(slot: Slot, a: Slot, b: Slot) -> bool {
    let between =
        |value: i32, one: i32, other: i32| one.min(other) < value && value < one.max(other);
    if a.0 == b.0 {
        slot.0 == a.0 && between(slot.1, a.1, b.1)
    } else {
        between(slot.0, a.0, b.0) && side(a, b, slot).abs() < (b.0 - a.0).abs()
    }
}
