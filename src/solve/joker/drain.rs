//! A quick proof that Adam wins the Joker game, where most pairs of states can meet.
//!
//! Building such a game costs far more than playing a few rounds of it on a square table. Let F be one
//! round without jokers, and without the rule that Eve needs at least 0. It is monotone, commutes with
//! adding a constant, and gives no more than the true equations. So if a table x has Fᵏ(x) > x wherever
//! x is finite, Eve's need there exceeds x + c for every c, and no credit is enough. Value iteration
//! supplies x. If that fails, nothing is known, and the game is built after all.

use fixedbitset::FixedBitSet;

use crate::automaton::{LetterId, Machine, StateId, Weight};
use crate::budget::{Budget, Exhausted, Meter};
use crate::energy::{INFINITE, NO_FLOOR};
use crate::solve::tuning::drain as tuning;

/// True only if Adam wins with every credit. It gives up rather than outgrow the budget.
pub fn adam_drains_eve(machine: &Machine, budget: &Budget) -> Result<bool, Exhausted> {
    if !tuning::STATES.contains(&machine.len()) {
        return Ok(false);
    }
    match try_to_drain(machine, budget.meter(super::STAGE)) {
        Err(cause) if cause.is_size() => Ok(false),
        outcome => outcome,
    }
}

fn try_to_drain(machine: &Machine, mut meter: Meter) -> Result<bool, Exhausted> {
    if !is_dense(machine, &mut meter)? {
        return Ok(false);
    }
    Rounds::new(machine, meter)?.drain()
}

/// Whether half of all pairs share a word.
fn is_dense(machine: &Machine, meter: &mut Meter) -> Result<bool, Exhausted> {
    let size = machine.len();
    let mut seen = FixedBitSet::with_capacity(size * size);
    let mut stack = Vec::new();
    let mut visit = |p: StateId, q: StateId, stack: &mut Vec<_>| {
        let was_seen = seen.put(p.index() * size + q.index());
        if !was_seen {
            stack.push((p, q));
        }
    };
    for &p in &machine.initial {
        for &q in &machine.initial {
            visit(p, q, &mut stack);
        }
        meter.hold(0, size * size / 8 + 8 * stack.len())?;
    }

    let mut met = 0;
    while let Some((p, q)) = stack.pop() {
        met += 1;
        if 2 * (met + stack.len()) >= size * size {
            return Ok(true);
        }
        for hers in machine.from(p) {
            let his = machine.on(q, hers.letter);
            for step in his {
                visit(hers.to, step.to, &mut stack);
            }
            meter.work(his.len())?;
        }
        meter.hold(0, size * size / 8 + 8 * stack.len())?;
    }
    Ok(false)
}

/// A row for each of Eve's states. A few rounds move an infinite entry only a little, so it stays
/// beyond half of its size.
type DrainTable = Vec<Weight>;

fn is_lost(need: Weight) -> bool {
    need > INFINITE / 2
}

struct Rounds<'a> {
    machine: &'a Machine,
    letters: Vec<LetterId>,
    /// Adam's best reply on one letter, by the state that Eve has moved to and the one that he is in.
    replies: DrainTable,
    meter: Meter,
}

impl<'a> Rounds<'a> {
    fn new(machine: &'a Machine, mut meter: Meter) -> Result<Self, Exhausted> {
        let pairs = machine.len().pow(2);
        meter.hold(pairs, 5 * size_of::<Weight>() * pairs)?;
        let mut letters: Vec<_> = machine.steps().iter().map(|step| step.letter).collect();
        letters.sort_unstable();
        letters.dedup();
        Ok(Self { machine, letters, replies: vec![0; pairs], meter })
    }

    fn drain(mut self) -> Result<bool, Exhausted> {
        // Each letter costs a whole table, however few states read it.
        if self.letters.len() * self.machine.len() > tuning::SPARSEST * self.machine.steps().len() {
            return Ok(false);
        }
        let mut needs = vec![0; self.replies.len()];
        for rounds in tuning::ROUNDS {
            needs = self.play(needs, rounds, 0)?;
            let halfway = self.opening(&needs);
            needs = self.play(needs, rounds, 0)?;
            if is_lost(self.opening(&needs)) || self.opening(&needs) == halfway {
                break;
            }
            if let Some(rising) = self.rising_part(needs.clone(), rounds)? {
                for (need, entry) in needs.iter_mut().zip(rising) {
                    if entry != NO_FLOOR {
                        *need = INFINITE;
                    }
                }
                if is_lost(self.opening(&needs)) {
                    break;
                }
            }
        }
        Ok(is_lost(self.opening(&needs)))
    }

    /// What Eve needs at the start.
    fn opening(&self, needs: &DrainTable) -> Weight {
        let initial = &self.machine.initial;
        let size = self.machine.len();
        let worst = |p: &StateId| initial.iter().map(|q| needs[p.index() * size + q.index()]).max();
        initial.iter().filter_map(worst).min().unwrap_or(0)
    }

    /// `table` without some entries, such that so many rounds raise all the finite ones that are left.
    fn rising_part(
        &mut self,
        mut table: DrainTable,
        rounds: usize,
    ) -> Result<Option<DrainTable>, Exhausted> {
        for _ in 0..tuning::TRIES {
            let later = self.play(table.clone(), rounds, NO_FLOOR)?;
            let mut all_rose = true;
            for (entry, later) in table.iter_mut().zip(later) {
                if *entry != NO_FLOOR && !is_lost(*entry) && later <= *entry {
                    *entry = NO_FLOOR;
                    all_rose = false;
                }
            }
            if all_rose {
                return Ok(Some(table));
            }
        }
        Ok(None)
    }

    /// What Eve needs so many rounds before she needs `after`, and at least `floor`.
    fn play(
        &mut self,
        mut after: DrainTable,
        rounds: usize,
        floor: Weight,
    ) -> Result<DrainTable, Exhausted> {
        let machine = self.machine;
        let size = machine.len();
        let mut before = after.clone();
        let mut best = vec![0; size];
        for _ in 0..rounds {
            for (p, row) in machine.states().zip(before.chunks_mut(size)) {
                for (q, need) in machine.states().zip(row) {
                    *need =
                        if machine.accepts(q) && !machine.accepts(p) { INFINITE } else { floor };
                }
            }
            for &letter in &self.letters {
                let steps: Vec<_> = machine.states().map(|q| machine.on(q, letter)).collect();
                for (replies, after) in self.replies.chunks_mut(size).zip(after.chunks(size)) {
                    self.meter.work(size)?;
                    for (reply, his) in replies.iter_mut().zip(&steps) {
                        let each = his.iter().map(|step| after[step.to.index()] + step.weight);
                        *reply = each.fold(NO_FLOOR, Weight::max);
                    }
                }
                for (row, hers) in before.chunks_mut(size).zip(&steps) {
                    for (best, his) in best.iter_mut().zip(&steps) {
                        *best = if his.is_empty() { NO_FLOOR } else { INFINITE };
                    }
                    for step in *hers {
                        self.meter.work(size)?;
                        let replies = &self.replies[step.to.index() * size..];
                        for (best, reply) in best.iter_mut().zip(replies) {
                            *best = (reply - step.weight).min(*best);
                        }
                    }
                    for (need, &best) in row.iter_mut().zip(&best) {
                        *need = best.max(*need);
                    }
                }
            }
            std::mem::swap(&mut before, &mut after);
        }
        Ok(after)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::AutomatonBuilder;
    use crate::lab::Shape;
    use crate::solve::joker::decide_credit;

    #[test]
    fn adam_is_said_to_win_only_where_the_whole_game_agrees() {
        let budget = Budget::default();
        let mut proved_complete = 0;
        let mut proved_partial = 0;
        let mut won_by_eve = 0;
        for seed in 0..2000 {
            let shape = Shape { states: (2, 7), all_accepting: seed % 4 > 0, ..Shape::default() };
            let mut automaton = shape.generate(seed).unwrap();
            // Where every state reads every letter, he cannot simply strand her.
            let complete = seed % 2 == 1;
            if complete {
                let mut builder = AutomatonBuilder::default();
                builder.initial("s0");
                for (at, name) in automaton.states().map(|q| automaton.state_name(q)).enumerate() {
                    builder.accepting(name);
                    builder.transition(name, "a", at as i64 % 3 - 2, name);
                    builder.transition(name, "b", -1, name);
                }
                for t in automaton.transitions().filter(|t| t.from != t.to) {
                    let from = automaton.state_name(t.from);
                    let to = automaton.state_name(t.to);
                    builder.transition(from, automaton.letter_name(t.letter), t.weight, to);
                }
                automaton = builder.build().unwrap();
            }
            let drained = Rounds::new(automaton.useful_part(), budget.meter("")).unwrap().drain();
            let eve_wins = decide_credit(&automaton, 1 << 40, &budget).unwrap();
            assert!(!(drained.unwrap() && eve_wins), "seed {seed}");
            proved_complete += usize::from(drained.unwrap() && complete);
            proved_partial += usize::from(drained.unwrap() && !complete);
            won_by_eve += usize::from(eve_wins);
        }
        let counts = [proved_complete, proved_partial, won_by_eve];
        assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
    }
}
