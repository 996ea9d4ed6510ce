//! The minimal prospects of one state: while they are gathered, and then as bits for quick lookups.

use crate::automaton::Weight;
use crate::solve::tuning::leads::MOST_LEVELS;

/// No run from this state is known to accept the ending.
pub const NEVER: Weight = Weight::MIN / 2;

/// It has an entry for each partner of its state.
pub type Prospect = Box<[Weight]>;

/// Prospects of which none lies below another.
#[derive(Clone, Default)]
pub struct Antichain {
    pub members: Vec<Prospect>,
    /// A lower prospect has no bit that a higher one lacks, which settles most comparisons.
    signatures: Vec<u128>,
}

fn is_below(low: &[Weight], high: &[Weight]) -> bool {
    low.iter().zip(high).all(|(low, high)| low <= high)
}

/// A bit for each entry and each of a few thresholds that it reaches.
fn signature(prospect: &[Weight], floor: Weight) -> u128 {
    let thresholds = [floor, floor / 2, floor / 4, floor / 8, 0, 1 - floor / 8];
    // A long prospect gets a bit for every other threshold, so that fewer bits are shared.
    let is_long = prospect.len() * thresholds.len() > 128;
    let width = if is_long { thresholds.len() / 2 } else { thresholds.len() };
    let mut bits = 0u128;
    for more in prospect {
        let reached = thresholds.iter().filter(|&at| more >= at).count();
        let ones = if is_long { reached.div_ceil(2) } else { reached };
        bits = bits.rotate_left(width as u32) | u128::from((1u32 << ones) - 1);
    }
    bits
}

impl Antichain {
    /// `None` if a member lies below it. Otherwise it takes the place of those above it.
    pub fn insert(&mut self, prospect: Prospect, floor: Weight) -> Option<&Prospect> {
        let Self { members, signatures } = self;
        let new_bits = signature(&prospect, floor);
        let mut known = signatures.iter().zip(&*members).rev();
        if known.any(|(bits, other)| bits & !new_bits == 0 && is_below(other, &prospect)) {
            return None;
        }
        for at in (0..members.len()).rev() {
            if new_bits & !signatures[at] == 0 && is_below(&prospect, &members[at]) {
                members.remove(at);
                signatures.remove(at);
            }
        }
        signatures.push(new_bits);
        members.push(prospect);
        members.last()
    }
}

/// A *row* belongs to a partner and a level, and has a bit for each prospect whose entry reaches it.
#[derive(Clone, Debug)]
pub struct ProspectTable {
    columns: Vec<Column>,
    prospects: usize,
    bits: Vec<u64>,
}

#[derive(Clone, Debug)]
struct Column {
    /// Entries of this partner, ascending from the lowest. Where there are too many, one that is left
    /// out counts as the next lower, which only forgets fewer runs.
    levels: Vec<Weight>,
    first_row: usize,
}

impl ProspectTable {
    pub fn new(prospects: &[Prospect]) -> Self {
        let mut columns = Vec::new();
        let mut bits = Vec::<u64>::new();
        let words = prospects.len().div_ceil(64);
        for partner in 0..prospects.first().map_or(0, |first| first.len()) {
            let mut levels: Vec<_> = prospects.iter().map(|prospect| prospect[partner]).collect();
            levels.sort_unstable();
            levels.dedup();
            let levels: Vec<_> =
                levels.iter().copied().step_by(levels.len().div_ceil(MOST_LEVELS)).collect();
            let start = bits.len();
            let first_row = start / words;
            bits.resize(start + levels.len() * words, 0);
            for (at, prospect) in prospects.iter().enumerate() {
                let level = levels.partition_point(|&level| level <= prospect[partner]) - 1;
                bits[start + level * words + at / 64] |= 1 << (at % 64);
            }
            // What reaches one level reaches all below it.
            for at in (start..bits.len() - words).rev() {
                bits[at] |= bits[at + words];
            }
            columns.push(Column { levels, first_row });
        }
        Self { columns, prospects: prospects.len(), bits }
    }

    /// The lowest entry of a partner, if there is any prospect.
    pub fn lowest(&self, partner: usize) -> Option<Weight> {
        Some(self.columns.get(partner)?.levels[0])
    }

    /// The row of those prospects in which `partner` earns at least `need`, if there are any.
    pub fn row(&self, partner: usize, need: Weight) -> Option<usize> {
        let Column { levels, first_row } = self.columns.get(partner)?;
        let at = levels.partition_point(|&level| level < need);
        (at < levels.len()).then_some(first_row + at)
    }

    /// Whether each prospect is in one of the rows.
    pub fn is_covered_by(&self, rows: &[usize]) -> bool {
        let words = self.prospects.div_ceil(64);
        (0..words).all(|word| {
            let covered = rows.iter().fold(0, |all, row| all | self.bits[row * words + word]);
            covered.count_ones() as usize == (self.prospects - 64 * word).min(64)
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn prospects(most: Weight) -> impl Strategy<Value = Vec<Prospect>> {
        let entry = prop_oneof![1 => Just(NEVER), 9 => -most..most];
        prop::collection::vec(prop::collection::vec(entry, 3).prop_map(Prospect::from), 0..400)
    }

    proptest! {
        #![proptest_config(crate::checks::seeded(100))]

        #[test]
        fn an_antichain_keeps_exactly_the_minimal_ones(all in prospects(9)) {
            let mut chain = Antichain::default();
            for prospect in &all {
                chain.insert(prospect.clone(), -8);
            }
            let is_minimal = |low: &&Prospect| all.iter().all(|other| other == *low || !is_below(other, low));
            let mut minimal: Vec<_> = all.iter().filter(is_minimal).cloned().collect();
            minimal.sort();
            minimal.dedup();
            chain.members.sort();
            prop_assert_eq!(chain.members, minimal);
        }

        #[test]
        fn a_table_covers_no_more_than_the_prospects_do(
            (most, all) in prop_oneof![Just(9), Just(9000)].prop_flat_map(|most| (Just(most), prospects(most))),
            tenths in [-12..3i64, -12..3i64, -12..3i64],
        ) {
            let table = ProspectTable::new(&all);
            let needs = tenths.map(|tenths| tenths * most / 10);
            let rows: Vec<_> = (0..3).filter_map(|at| table.row(at, needs[at])).collect();
            let is_covered = all.iter().all(|prospect| (0..3).any(|at| prospect[at] >= needs[at]));
            let is_exact = most == 9 || all.len() <= MOST_LEVELS;
            prop_assert!(table.is_covered_by(&rows) == is_covered || (is_covered && !is_exact));
        }
    }
}
