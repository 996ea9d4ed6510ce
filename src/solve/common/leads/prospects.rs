//! Prospects: when do several runs together make up for another?
//!
//! Take a run from q that accepts some ending. Its *prospect* says, for each state p, how much more
//! than that run the best run from p earns on the same ending. A run in q can be forgotten if, in each
//! prospect of q, some other run is far enough ahead. Unlike a lead, that other run may depend on the
//! ending, and sees all of it.
//!
//! Prospects are built backwards from the accepting states. Lowering an entry only forgets fewer runs,
//! so entries below a floor become minus infinity, and only the minimal prospects are kept. By
//! Dickson's lemma those are finitely many. A run that another from its own state beats is part of no
//! best run, and has no prospect. This goes beyond the paper.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::table::{Antichain, NEVER, Prospect, ProspectTable};
use crate::automaton::constructions::Numbering;
use crate::automaton::runs::Run;
use crate::automaton::{Grouped, Machine, StateId, Step, Weight};
use crate::budget::{Exhausted, Meter};

#[derive(Clone, Debug)]
pub struct Prospects {
    /// For each state, those that share a word with it, in order. A prospect has an entry for each.
    partners: Grouped<StateId>,
    /// For each state, its minimal prospects.
    tables: Vec<ProspectTable>,
    pub floor: Weight,
    /// Scratch space: the rows of a table that some run makes up for.
    rows: RefCell<Vec<usize>>,
}

impl Prospects {
    /// `None` if they take more than `allowance` steps. Entries below `floor` are given up.
    pub fn new(
        machine: &Machine,
        floor: Weight,
        allowance: u64,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Exhausted> {
        let Some(partners) = partners(machine, allowance, meter)? else { return Ok(None) };
        let incoming = Grouped::new(machine.len(), || {
            let sourced = machine.sourced_steps().enumerate();
            sourced.map(|(at, (from, step))| (step.to.index(), (from, at)))
        });
        let mut minimal = vec![Antichain::default(); machine.len()];
        let mut queue = BinaryHeap::new();
        let mut bytes = 0;
        // The lowest come first, since they make most others needless.
        let height = |prospect: &Prospect| -> i128 {
            prospect.iter().map(|&more| i128::from(more.max(2 * floor))).sum()
        };
        let entry = |state, prospect: Prospect| Reverse((height(&prospect), state, prospect));
        for state in machine.states().filter(|&state| machine.accepts(state)) {
            let stop = |&partner: &StateId| if machine.accepts(partner) { 0 } else { NEVER };
            queue.push(entry(state, partners.get(state.index()).iter().map(stop).collect()));
        }
        let mut by_state = vec![NEVER; machine.len()];
        while let Some(Reverse((_, state, prospect))) = queue.pop() {
            if meter.spent() > allowance {
                return Ok(None);
            }
            let known = &mut minimal[state.index()];
            meter.work(known.members.len())?;
            let Some(prospect) = known.insert(prospect, floor) else { continue };
            // The partners of a source step only to partners of `state`, so no stale entry is read.
            for (partner, &more) in partners.get(state.index()).iter().zip(prospect) {
                by_state[partner.index()] = more;
            }
            for &(from, at) in incoming.get(state.index()) {
                let earlier =
                    |partner: StateId| before(machine, machine.steps()[at], partner, &by_state);
                if earlier(from) <= 0 {
                    let partners = partners.get(from.index());
                    let floored = |more: Weight| if more < floor { NEVER } else { more };
                    queue
                        .push(entry(from, partners.iter().map(|&p| floored(earlier(p))).collect()));
                    bytes += 64 + 8 * partners.len();
                    meter.work(16 + 4 * partners.len())?;
                }
            }
            meter.hold(0, bytes)?;
        }
        let table = |Antichain { mut members, .. }| {
            // The lowest come first, as they are the likeliest to save a run.
            members.sort_by_cached_key(height);
            ProspectTable::new(&members)
        };
        let tables = minimal.into_iter().map(table).collect();
        Ok(Some(Self { partners, tables, floor, rows: RefCell::default() }))
    }

    /// A head start with which `p` matches its partner `q` on every ending.
    pub fn lead(&self, p: StateId, q: StateId) -> Weight {
        let Ok(at) = self.partners.get(q.index()).binary_search(&p) else { return -NEVER };
        self.tables[q.index()].lowest(at).map_or(NEVER, |lowest| -lowest)
    }

    /// Whether, on every ending, one of `others` beats `run` by at least `margin`.
    /// They are sorted by state, and one in the state of `run` does not count.
    pub fn outrun(&self, others: &[Run], run: Run, margin: Weight) -> bool {
        let partners = self.partners.get(run.state.index());
        let table = &self.tables[run.state.index()];
        let mut rows = self.rows.borrow_mut();
        let mut at = 0;
        rows.clear();
        for other in others.iter().filter(|other| other.state != run.state) {
            at += partners[at..].iter().take_while(|&&partner| partner < other.state).count();
            if partners.get(at) == Some(&other.state) {
                rows.extend(table.row(at, run.weight() + margin - other.weight()));
            }
        }
        table.is_covered_by(&rows)
    }
}

/// The entry of `partner` one `step` earlier.
fn before(machine: &Machine, step: Step, partner: StateId, after: &[Weight]) -> Weight {
    let onward =
        machine.on(partner, step.letter).iter().filter(|next| after[next.to.index()] != NEVER);
    onward.map(|next| after[next.to.index()] + next.weight - step.weight).max().unwrap_or(NEVER)
}

fn partners(
    machine: &Machine,
    allowance: u64,
    meter: &mut Meter,
) -> Result<Option<Grouped<StateId>>, Exhausted> {
    let mut pairs = Numbering::new();
    for &p in &machine.initial {
        for &q in &machine.initial {
            pairs.number((p, q));
        }
        meter.hold(0, 48 * pairs.keys.len())?;
    }
    let mut next = 0;
    while let Some(&(p, q)) = pairs.keys.get(next) {
        next += 1;
        for step in machine.from(p) {
            let others = machine.on(q, step.letter);
            for other in others {
                pairs.number((step.to, other.to));
            }
            meter.work(8 * others.len())?;
        }
        meter.hold(0, 48 * pairs.keys.len())?;
        if meter.spent() > allowance {
            return Ok(None);
        }
    }
    let mut pairs = pairs.keys;
    pairs.sort_unstable();
    Ok(Some(Grouped::new(machine.len(), || pairs.iter().map(|&(p, q)| (p.index(), q)))))
}

#[cfg(test)]
mod tests {
    use crate::automaton::runs::Run;
    use crate::automaton::{LetterId, Machine};
    use crate::budget::Budget;
    use crate::lab::Shape;
    use crate::solve::common::leads::Leads;

    /// What the runs are worth on each word of up to `length` letters.
    fn values(machine: &Machine, runs: &[Run], length: usize) -> Vec<Option<i64>> {
        if length == 0 {
            return vec![machine.best_accepting(runs)];
        }
        let letters = (0..2).map(LetterId::new);
        let longer = letters.flat_map(|a| values(machine, &machine.advance(runs, a), length - 1));
        longer.chain([machine.best_accepting(runs)]).collect()
    }

    #[test]
    fn a_run_is_dropped_only_if_the_kept_ones_beat_it_on_every_ending() {
        let budget = Budget::default().with_max_states(1000);
        let mut beyond_leads = 0;
        for seed in 0..150 {
            let shape = Shape { states: (5, 8), all_accepting: seed % 2 == 1, ..Shape::default() };
            let automaton = shape.generate(seed).unwrap();
            let machine = automaton.useful_part();
            let plain = Leads::new(machine, &Budget::default()).unwrap();
            let Some(sharp) = plain.sharpened(machine, &budget).unwrap() else { continue };
            for (bits, margin) in (0..32).flat_map(|bits| [(bits, 0), (bits, 1)]) {
                let word: Vec<_> = (0..5).map(|at| LetterId::new(bits >> at & 1)).collect();
                let all = machine.advance_word(&machine.start_runs(), &word);
                let mut by_leads = all.clone();
                let mut kept = all.clone();
                plain.prune(&mut by_leads, margin);
                sharp.prune(&mut kept, margin);
                for &dropped in by_leads.iter().filter(|run| !kept.contains(run)) {
                    let alone = values(machine, &[dropped], 7);
                    for (value, best) in alone.into_iter().zip(values(machine, &kept, 7)) {
                        assert!(value.map(|value| value + margin) <= best, "seed {seed}");
                    }
                    beyond_leads += 1;
                }
            }
        }
        assert!(beyond_leads > 500, "{beyond_leads}");
    }
}
