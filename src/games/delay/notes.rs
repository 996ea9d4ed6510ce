//! What follows from the last step of the delay construction.

use super::trace::Trace;
use crate::automaton::runs::Run;
use crate::automaton::{Automaton, LetterId, StateId, Weight};
use crate::games::common::words::Unread;
use crate::games::common::{Fact, Voice};

/// More would push the sums out of sight. The ruler shows every run.
const MOST_FALLEN: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WindowNote {
    /// The state of the best accepting run on the word, and its delay.
    Accepts { state: StateId, delay: Weight },
    /// The best accepting run is in this state, and has this delay, but it is lost.
    LostAccepts { state: StateId, delay: Weight },
    /// A run has left the window. Without it, no best run on `needed_by` is left.
    FellOut { state: StateId, delay: Weight, k: Weight, needed_by: Option<Vec<LetterId>> },
    /// A run of the previous window does not go on.
    Ended(StateId, Unread),
}

impl WindowNote {
    /// What matters most comes first. A word that needs a run would give the verdict away.
    pub fn on(trace: &Trace, automaton: &Automaton, k: Weight, with_words: bool) -> Vec<Self> {
        let Some(round) = trace.rounds.last() else { return Vec::new() };
        let machine = automaton.useful_part();
        let word: Vec<_> = trace.rounds.iter().map(|round| round.letter).collect();
        let total: Weight = trace.rounds.iter().map(|round| round.output).sum();
        let all = machine.advance_word(&machine.start_runs(), &word);
        let mut notes = Vec::new();

        let accepting = round.window.iter().filter(|run| machine.accepts(run.state));
        if let Some(lost) = trace.lost_best_run(machine) {
            notes.push(Self::LostAccepts { state: lost.shift.to, delay: lost.shift.delay });
        } else if let Some(best) = accepting.max_by_key(|run| run.weight()) {
            notes.push(Self::Accepts { state: best.state, delay: best.weight() });
        }

        let fallen: Vec<_> = round.shifts.iter().filter(|s| !s.kept).take(MOST_FALLEN).collect();
        let distances = if fallen.is_empty() { Vec::new() } else { machine.distances() };
        for shift in fallen {
            let suffix = machine.shortest_suffix(shift.to, &distances);
            let value = |from: &[Run]| machine.best_accepting(&machine.advance_word(from, &suffix));
            let of_lost_run = value(&[Run::new(shift.to, shift.delay)]);
            let is_best = of_lost_run.map(|delay| delay + total) == value(&all);
            let is_needed = is_best && of_lost_run > value(&round.window);
            let needed_by = (is_needed && with_words).then(|| [&word[..], &suffix].concat());
            notes.push(Self::FellOut { state: shift.to, delay: shift.delay, k, needed_by });
        }

        for run in &round.ended {
            notes.push(Self::Ended(run.state, Unread::by(automaton, [run.state], round.letter)));
        }
        notes
    }

    pub fn is_trouble(&self) -> bool {
        match self {
            Self::Accepts { delay, .. } => *delay != 0,
            Self::LostAccepts { .. } | Self::FellOut { .. } => true,
            Self::Ended(..) => false,
        }
    }
}

impl Fact for WindowNote {
    fn words(&self, voice: &Voice<'_>) -> String {
        match self {
            Self::Accepts { state, delay: 0 } => {
                format!("{} accepts, so it must sit at 0.", voice.state(*state))
            }
            Self::Accepts { state, .. } => {
                format!("{} accepts but is not at 0: Adam may stop.", voice.state(*state))
            }
            Self::LostAccepts { state, .. } => {
                format!("The best run, in {}, is lost: Adam may stop.", voice.state(*state))
            }
            Self::FellOut { state, delay, k, needed_by } => {
                let cost = match needed_by {
                    Some(word) => format!(", but {} needs it", voice.word(word)),
                    None => String::new(),
                };
                let away = voice.number(delay.abs());
                let k = voice.number(*k);
                format!("{} is {away} away, beyond k = {k}{cost}.", voice.state(*state))
            }
            Self::Ended(state, unread) => match (voice.state(*state), unread.dead_ends(voice)) {
                (state, Some(moves)) => format!("{state} ends: its {moves}."),
                (state, None)
                    if voice.subject.automaton().is_some_and(|a| a.is_marker(unread.letter)) =>
                {
                    format!("{state} does not accept.")
                }
                (state, None) => format!("{state} cannot read {}.", voice.letter(unread.letter)),
            },
        }
    }
}
