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
        let mut cost = 0;
        for (slot, &is_initial) in slots.iter().zip(&self.initial) {
            if is_initial {
                cost += 24 * slot.0;
            }
        }

        for (at, &(from, to, both_ways)) in self.links.iter().enumerate() {
            let start = slots[from];
            let end = slots[to];
            let across = end.0 - start.0;
            let down = end.1 - start.1;
            cost += 6 * across * across + down * down;
            cost += match across {
                0 if both_ways => 4,
                0 => 18,
                ..0 if !both_ways => 14,
                _ if both_ways && down != 0 => 3,
                _ => 0,
            };

            let in_the_way = slots.iter().filter(|&&slot| blocks(slot, start, end));
            cost += 16 * in_the_way.count() as i32;
            let earlier = self.links[..at].iter();
            let crossed = earlier.filter(|link| cross(start, end, slots[link.0], slots[link.1]));
            cost += 14 * crossed.count() as i32;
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
        let (slots, _) = placements.min_by_key(|&(_, cost)| cost).unwrap_or_default();
        slots
    }

    /// Anneals from a start that depends only on `seed`. Returns the slots and their cost.
    pub fn place(&self, (columns, rows): (i32, i32), seed: u64, steps: u32) -> (Vec<Slot>, i32) {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut below = |bound: i32| (rng.next_u32() % bound as u32) as i32;
        let count = self.initial.len() as i32;
        let mut slots: Vec<Slot> = (0..count).map(|at| (at / rows, at % rows * 2)).collect();
        let mut cost = self.cost(&slots);
        let mut best = slots.clone();
        let mut best_cost = cost;
        for step in 0..steps {
            // A state moves to a random slot, or changes places with the state that is there.
            let mover = below(count) as usize;
            let target = (below(columns), below(2 * rows - 1));
            let in_the_way = |&at: &usize| {
                at != mover && slots[at].0 == target.0 && (slots[at].1 - target.1).abs() < 2
            };
            let other = (0..slots.len()).find(in_the_way);
            let old_slot = slots[mover];
            match other {
                Some(other) => slots.swap(mover, other),
                None => slots[mover] = target,
            }

            let new_cost = self.cost(&slots);
            let heat = (24 * (steps - step) / steps) as i32;
            if new_cost > cost + below(heat + 1) {
                match other {
                    Some(other) => slots.swap(mover, other),
                    None => slots[mover] = old_slot,
                }
                continue;
            }
            cost = new_cost;
            if cost < best_cost {
                best.clone_from(&slots);
                best_cost = cost;
            }
        }
        (tidy(&best), best_cost)
    }
}

/// Closes empty columns, and mirrors the picture if that puts earlier states higher.
fn tidy(slots: &[Slot]) -> Vec<Slot> {
    let rows = || slots.iter().map(|slot| slot.1);
    let top = rows().min().unwrap_or(0);
    let bottom = rows().max().unwrap_or(0);
    let first_off_centre = rows().find(|row| 2 * row != top + bottom);
    let is_mirrored = first_off_centre.is_some_and(|row| 2 * row > top + bottom);

    let is_used = |column: &i32| slots.iter().any(|slot| slot.0 == *column);
    let tidied = |&(column, row): &Slot| {
        let used_before = (0..column).filter(is_used).count() as i32;
        (used_before, if is_mirrored { bottom - row } else { row - top })
    };
    slots.iter().map(tidied).collect()
}

/// Its sign tells on which side of the line from `a` to `b` the point lies.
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
