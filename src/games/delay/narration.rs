//! What the delay game tells a person who plays it.

use std::fmt::Display;

use super::rules::{Phase, Position};
use super::trace::{Shift, Trace, WindowStep};
use crate::automaton::runs::Run;
use crate::automaton::{LetterId, StateId, Step, Weight};
use crate::energy::Player;
use crate::games::common::evidence::{Evidence, Walk, answers, finished};
use crate::games::common::narration::{About, Exhibit, Narrated, WordNote, list_runs};
use crate::games::common::{Fact, Line, Move, Rules, Said, Voice};
use crate::solve::Question;
use crate::text::bracket;

/// No pane has room for more.
const MOST_NAMES: usize = 20;

/// The delay game has no energy, so a move only wins or loses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DelayHint {
    Wins(Player),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DelayRemark {
    Standing {
        total: Weight,
        window: Vec<Run>,
    },
    /// How a run fared under the last output.
    Shift {
        shift: Shift,
        output: Weight,
    },
    /// The states that an output keeps in the window.
    Keeps(Vec<StateId>),
    Outputs(Vec<Weight>),
    /// The delays of a best run, round by round.
    Delays(Vec<Weight>),
}

impl Narrated for Position {
    const ABOUT: About = About {
        key: "delay",
        title: "Delay",
        symbol: 'k',
        least: "Delay",
        energy: None,
        stops: true,
        rules: &[
            "Adam plays letters. Eve answers each with a number, her output, and her total is the sum of these. A run's delay is its sum minus her total.",
            "Her window holds the best run to each state, as long as its delay is between -k and k. A run that strays further falls out for good, and she loses if none is left.",
            "Adam may stop on any accepted word. Then her total must be the word's value, and her window must hold an accepting state at delay 0.",
        ],
    };

    const QUESTION: Option<Question> = Some(Question::Delay);

    fn aim(player: Player, k: &dyn Display, _: &Voice<'_>) -> String {
        match player {
            Player::Adam => format!(
                "Adam must spell a word whose best runs all stray more than {k} from Eve's total."
            ),
            Player::Eve => {
                format!(
                    "Eve must keep her total within {k} of a best run, and end on the word's value."
                )
            }
        }
    }

    fn why_hopeless(&self) -> Said {
        DelayHint::Wins(Player::Adam).said()
    }

    fn hint(&self, shortfall: Weight) -> Said {
        DelayHint::Wins(if shortfall > 0 { Player::Adam } else { Player::Eve }).said()
    }

    fn consequence(&self, candidate: Move) -> Option<Said> {
        match candidate {
            Move::Stop => {
                self.automaton.best_ending(&self.runs).map(|value| WordNote::Worth(value).said())
            }
            Move::Output(_) => {
                let kept = self.after(candidate).window.iter().map(|run| run.state).collect();
                Some(DelayRemark::Keeps(kept).said())
            }
            _ => None,
        }
    }

    fn refusal(&self, letter: LetterId) -> Option<Said> {
        Some(WordNote::NoWordGoesOn(letter).said())
    }

    fn standing(line: Line<'_, Self>) -> Vec<Said> {
        let now = line.last();
        let mut remarks = Vec::new();
        if let [.., before, _] = line.positions
            && let Phase::Output(letter) = before.phase
        {
            let output = now.total - before.total;
            let round = WindowStep::new(now.machine(), &before.window, letter, output, now.k);
            remarks
                .extend(round.shifts.into_iter().map(|shift| DelayRemark::Shift { shift, output }));
        }
        remarks.push(DelayRemark::Standing { total: now.total, window: now.window.to_vec() });
        remarks.into_iter().map(Fact::said).collect()
    }

    fn evidence(line: Line<'_, Self>) -> Vec<Exhibit> {
        let automaton = &line.last().automaton;
        let played = line.word();
        let outputs: Vec<Weight> =
            answers(line, automaton).into_iter().map(|(_, output)| output).collect();
        let finished = finished(automaton, &played);
        let best = kept_best_run(line).or_else(|| Walk::best(automaton, &finished));

        let mut delays = Vec::new();
        let mut delay = 0;
        for (output, taken) in outputs.iter().zip(best.iter().flat_map(Walk::weights)) {
            delay += automaton.signed(taken) - output;
            delays.push(delay);
        }

        let mut exhibits = vec![
            Evidence::Word { played, finished }.exhibit(),
            Exhibit { label: "Outputs", fact: DelayRemark::Outputs(outputs).said() },
        ];
        if let Some(best) = best {
            exhibits.push(Evidence::BestRun(best).exhibit());
        }
        if !delays.is_empty() {
            exhibits
                .push(Exhibit { label: "Its delays", fact: DelayRemark::Delays(delays).said() });
        }
        exhibits
    }
}

/// A best run on the word that stayed in Eve's window, if there is one. Another of the same sum
/// may have been lost, and showing that one would make a win look like a loss.
fn kept_best_run(line: Line<'_, Position>) -> Option<Walk> {
    let now = line.last();
    let automaton = &now.automaton;
    let machine = now.machine();
    let delay = now.value()? - now.total;
    let kept = now.window.iter().find(|run| machine.accepts(run.state) && run.weight() == delay)?;
    if line.word().len() != now.view().round {
        return None;
    }

    let trace = Trace::new(machine, answers(line, automaton).into_iter(), now.k);
    let mut state = kept.state;
    let mut transitions = Vec::new();
    for round in trace.rounds.iter().rev() {
        if round.letter == automaton.begin_marker() {
            break;
        }
        let shift = round.shifts.iter().find(|shift| shift.to == state)?;
        if !automaton.is_marker(round.letter) {
            let step = Step { letter: round.letter, to: state, weight: shift.weight };
            transitions.push(automaton.transition(shift.from, step));
        }
        state = shift.from;
    }
    transitions.reverse();
    Some(Walk::along(automaton, state, transitions))
}

impl Fact for DelayHint {
    fn words(&self, _: &Voice<'_>) -> String {
        let Self::Wins(winner) = self;
        format!("{winner} wins")
    }
}

impl Fact for DelayRemark {
    fn words(&self, voice: &Voice<'_>) -> String {
        match self {
            Self::Standing { total, window } => {
                format!(
                    "Eve's total is {}. Her window holds {}.",
                    voice.weight(*total),
                    list_runs(window, "at delay", voice)
                )
            }
            Self::Shift { shift, output } => {
                let arrow = voice.path([voice.state(shift.from), voice.state(shift.to)]);
                let was = voice.weight(shift.was);
                let weight = bracket(voice.weight(shift.weight));
                let output = bracket(voice.weight(*output));
                let delay = voice.weight(shift.delay);
                let fate = if shift.kept { "" } else { ", lost" };
                format!("{arrow}: {was} + {weight} - {output} = {delay}{fate}")
            }
            Self::Keeps(states) => {
                let names: Vec<_> =
                    states.iter().take(MOST_NAMES).map(|&state| voice.state(state)).collect();
                match states.len() - names.len() {
                    0 => format!("keeps {}", names.join(" ")),
                    more => format!("keeps {} and {more} more", names.join(" ")),
                }
            }
            Self::Outputs(outputs) => {
                let each: Vec<_> = outputs.iter().map(|&output| voice.weight(output)).collect();
                let listed = if each.is_empty() { "none".into() } else { each.join(", ") };
                format!("{listed}; total {}", voice.weight(outputs.iter().sum()))
            }
            Self::Delays(delays) => {
                // A run that is lost stays lost, so only the first delay beyond k is marked.
                let mut each: Vec<_> = delays.iter().map(|&delay| voice.weight(delay)).collect();
                if let Some(lost) = delays.iter().position(|delay| delay.abs() > voice.bound) {
                    each[lost] += " (lost)";
                }
                each.join(", ")
            }
        }
    }
}
