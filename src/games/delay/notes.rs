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
    /// A run has left the window. Without it, no best run on `needed_by` is left.
    FellOut { state: StateId, delay: Weight, k: Weight, needed_by: Option<Vec<LetterId>> },
    /// A run of the previous window does not go on.
    Ended(StateId, Unread),
}

impl WindowNote {
    /// What matters most comes first. A word that needs a run would give the verdict away.
    pub fn on(trace: &Trace, automaton: &Automaton, k: Weight, with_words: bool) -> Vec<Self> {
        let (machine, Some(round)) = (automaton.useful_part(), trace.rounds.last()) else {
            return Vec::new();
        };
        let word: Vec<_> = trace.rounds.iter().map(|round| round.letter).collect();
        let total: Weight = trace.rounds.iter().map(|round| round.output).sum();
        let all = machine.advance_word(&machine.start_runs(), &word);
        let best =
            all.iter().filter(|run| machine.accepts(run.state)).max_by_key(|run| run.weight());
        let accepts =
            best.map(|run| Self::Accepts { state: run.state, delay: run.weight() - total });

        let fallen: Vec<_> = round.shifts.iter().filter(|s| !s.kept).take(MOST_FALLEN).collect();
        let distances = if fallen.is_empty() { Vec::new() } else { machine.distances() };
        let fallen = fallen.into_iter().map(|shift| {
            let suffix = machine.shortest_suffix(shift.to, &distances);
            let value = |from: &[Run]| machine.best_accepting(&machine.advance_word(from, &suffix));
            let own = value(&[Run::new(shift.to, shift.delay)]);
            let needed = own > value(&round.window) && own.map(|own| own + total) == value(&all);
            let needed_by = (needed && with_words).then(|| [&word[..], &suffix].concat());
            Self::FellOut { state: shift.to, delay: shift.delay, k, needed_by }
        });
        let ended =
            |run: &Run| Self::Ended(run.state, Unread::by(automaton, [run.state], round.letter));
        accepts.into_iter().chain(fallen).chain(round.ended.iter().map(ended)).collect()
    }

    pub fn is_trouble(&self) -> bool {
        match self {
            Self::Accepts { delay, .. } => *delay != 0,
            Self::FellOut { .. } => true,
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
            Self::FellOut { state, delay, k, needed_by } => {
                let cost =
                    needed_by.as_ref().map(|word| format!(", but {} needs it", voice.word(word)));
                let [away, k] = [delay.abs(), *k].map(|amount| voice.number(amount));
                format!(
                    "{} is {away} away, beyond k = {k}{}.",
                    voice.state(*state),
                    cost.unwrap_or_default()
                )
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
