//! The delay construction, followed along a play of any game on an automaton.

use crate::automaton::runs::{self, Run};
use crate::automaton::{LetterId, Machine, StateId, Weight};

/// How the best run into one state fared on one letter: `delay = was + weight - output`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shift {
    pub from: StateId,
    pub to: StateId,
    pub was: Weight,
    pub weight: Weight,
    pub delay: Weight,
    pub kept: bool,
}

/// A run that has left the window, and is better than any in the window that is in its state.
/// It never comes back in, however close it gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LostRun {
    /// Its last step.
    pub shift: Shift,
    /// The state in which it fell out, and after how many of Eve's outputs.
    pub fell_from: (StateId, usize),
    /// Its delay at that time.
    pub fell_at: Weight,
}

#[derive(Clone, Debug)]
pub struct WindowStep {
    pub letter: LetterId,
    pub output: Weight,
    pub shifts: Vec<Shift>,
    /// Runs of the previous window that cannot read the letter.
    pub ended: Vec<Run>,
    pub window: Vec<Run>,
    /// Sorted by state. Those that have just fallen out are among them.
    pub lost: Vec<LostRun>,
}

impl WindowStep {
    pub fn new(
        machine: &Machine,
        before: &[Run],
        letter: LetterId,
        output: Weight,
        k: Weight,
    ) -> Self {
        let mut shifts = Vec::new();
        for run in before {
            for step in machine.on(run.state, letter) {
                let delay = run.weight() + step.weight - output;
                shifts.push(Shift {
                    from: run.state,
                    to: step.to,
                    was: run.weight(),
                    weight: step.weight,
                    delay,
                    kept: delay.abs() <= k,
                });
            }
        }

        // Only the best run into each state counts.
        shifts.sort_by_key(|shift| (shift.to, -shift.delay));
        shifts.dedup_by_key(|shift| shift.to);
        Self {
            letter,
            output,
            ended: before
                .iter()
                .copied()
                .filter(|run| machine.on(run.state, letter).is_empty())
                .collect(),
            window: shifts.iter().filter(|s| s.kept).map(|s| Run::new(s.to, s.delay)).collect(),
            shifts,
            lost: Vec::new(),
        }
    }

    /// The lost runs after this step, which is the one with this `number`, from those before it.
    fn follow_lost(&self, machine: &Machine, before: &[LostRun], number: usize) -> Vec<LostRun> {
        let mut lost = Vec::new();
        for &shift in self.shifts.iter().filter(|shift| !shift.kept) {
            lost.push(LostRun { shift, fell_from: (shift.to, number), fell_at: shift.delay });
        }
        for run in before {
            let Shift { to: from, delay: was, .. } = run.shift;
            for step in machine.on(from, self.letter) {
                let delay = was + step.weight - self.output;
                let shift =
                    Shift { from, to: step.to, was, weight: step.weight, delay, kept: false };
                lost.push(LostRun { shift, ..*run });
            }
        }
        lost.sort_by_key(|run| (run.shift.to, -run.shift.delay));
        lost.dedup_by_key(|run| run.shift.to);
        lost.retain(|run| runs::find(&self.window, run.shift.to) < Some(run.shift.delay));
        lost
    }
}

/// Eve's weights count as her outputs in the games where she takes transitions.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub start: Vec<Run>,
    /// How the runs of `start` got there.
    opening: Vec<Shift>,
    pub rounds: Vec<WindowStep>,
}

impl Trace {
    /// `answers` are the letters, each with Eve's output.
    pub fn new(
        machine: &Machine,
        answers: impl Iterator<Item = (LetterId, Weight)>,
        k: Weight,
    ) -> Self {
        let start = machine.start_runs();
        let stay = |run: &Run| Shift {
            from: run.state,
            to: run.state,
            was: 0,
            weight: 0,
            delay: 0,
            kept: true,
        };
        let mut trace =
            Self { opening: start.iter().map(stay).collect(), start, rounds: Vec::new() };
        for (letter, output) in answers {
            trace.push(machine, letter, output, k);
        }
        trace
    }

    pub fn push(&mut self, machine: &Machine, letter: LetterId, output: Weight, k: Weight) {
        let mut step = WindowStep::new(machine, self.window(), letter, output, k);
        step.lost = step.follow_lost(machine, self.lost(), self.rounds.len() + 1);
        self.rounds.push(step);
    }

    /// The runs in the window after this many rounds and the lost ones, sorted by state.
    pub fn shifts(&self, rounds: usize) -> Vec<Shift> {
        let Some(step) = self.rounds[..rounds].last() else { return self.opening.clone() };
        let mut shifts: Vec<_> = step.shifts.iter().copied().filter(|shift| shift.kept).collect();
        shifts.extend(step.lost.iter().map(|run| run.shift));
        shifts.sort_by_key(|shift| shift.to);
        shifts
    }

    pub fn lost(&self) -> &[LostRun] {
        self.rounds.last().map_or(&[], |round| &round.lost)
    }

    /// The best accepting run, if it is lost and no accepting run in the window is as good.
    pub fn lost_best_run(&self, machine: &Machine) -> Option<LostRun> {
        let accepting = self.lost().iter().filter(|run| machine.accepts(run.shift.to));
        let best = *accepting.max_by_key(|run| run.shift.delay)?;
        (machine.best_accepting(self.window()) < Some(best.shift.delay)).then_some(best)
    }

    pub fn window(&self) -> &[Run] {
        self.rounds.last().map_or(&self.start, |round| &round.window)
    }

    /// The part of the determinizer met so far.
    pub fn met(&self) -> Met<'_> {
        let mut met = Met { windows: vec![&self.start], steps: Vec::new(), current: 0 };
        for round in self.rounds.iter().take_while(|round| !round.window.is_empty()) {
            let known = met.windows.iter().position(|known| *known == round.window);
            let to = known.unwrap_or(met.windows.len());
            if known.is_none() {
                met.windows.push(&round.window);
            }
            let step = (met.current, round.letter, round.output, to);
            if !met.steps.contains(&step) {
                met.steps.push(step);
            }
            met.current = to;
        }
        met
    }
}

/// Windows as the states of a deterministic automaton.
#[derive(Debug)]
pub struct Met<'a> {
    pub windows: Vec<&'a [Run]>,
    /// Source, letter, output and target.
    pub steps: Vec<(usize, LetterId, Weight, usize)>,
    pub current: usize,
}
