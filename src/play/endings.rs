//! How a play ended, and the facts that show it.

use super::trace::Trace;
use super::{Ending, GameKind, Move, Play};
use crate::automaton::{Automaton, LetterId, Semiring, StateId, Transition, Weight};
use crate::energy::Player;
use crate::text::bracket;

/// The fewest letters that complete the word that Eve has answered.
pub fn shortest_ending(play: &Play) -> Vec<LetterId> {
    play.game
        .automaton()
        .map_or_else(Vec::new, |a| completion(a, play.position().runs.iter().map(|r| r.state)))
}

fn completion(automaton: &Automaton, states: impl Iterator<Item = StateId>) -> Vec<LetterId> {
    let machine = automaton.useful_part();
    let distances = machine.distances();
    let nearest = states.min_by_key(|state| distances[state.index()]);
    nearest.map_or_else(Vec::new, |state| machine.shortest_suffix(state, &distances))
}

impl Play {
    /// How the play ended, in one sentence.
    pub(crate) fn outcome(&self) -> Option<String> {
        let (game, position) = (&self.game, self.position());
        let (ending, bound) = (position.ending()?, game.bound);
        let eve = position.eve.map(|state| game.subject.label(state)).unwrap_or_default();
        let letter = |letter| game.describe(position, Move::Letter(letter));
        let value = game.automaton().and_then(|a| a.useful_part().best_accepting(&position.runs));
        let (value, total) = (game.signed(value.unwrap_or(0)), game.signed(position.total));
        let why = match ending {
            Ending::EmptyLanguage => "no word is accepted, so Adam has nothing to play".into(),
            Ending::OutOfLetters => "no letter is left to play".into(),
            Ending::WithinRegret(regret) => format!("regret {regret} is within r = {bound}"),
            Ending::TooMuchRegret(regret) => format!("regret {regret} is more than r = {bound}"),
            Ending::Exact => format!(
                "her total is the word's value, {value}, and a best run stayed in her window"
            ),
            Ending::Stuck(a) if game.kind == GameKind::Delay => {
                format!("no run in the window can read {}", letter(a))
            }
            Ending::Stuck(a) => format!("Eve cannot read {} from {eve}", letter(a)),
            Ending::NotAccepting => {
                format!("the word is accepted, but Eve's state {eve} does not accept")
            }
            Ending::Drained => format!("the energy fell to {}", position.energy),
            Ending::EmptyWindow => format!("every run fell out of the window -{bound}..{bound}"),
            Ending::WrongTotal => format!("the word is worth {value}, but Eve's total is {total}"),
            Ending::BestRunLost => {
                "Eve's total is right, but no best run stayed in her window".into()
            }
        };
        Some(format!("{} wins: {why}.", ending.winner()))
    }

    /// A player's run: its start, its transitions, and the round that it counts from.
    /// Adam's begins anew at each joker.
    pub(crate) fn run_of(&self, player: Player) -> Option<(StateId, Vec<Transition>, usize)> {
        let mut run = None;
        for (before, played, _) in self.steps().filter(|(before, ..)| before.turn() == Some(player))
        {
            match (played, self.game.transition(before, played), &mut run) {
                (Move::Start(state), ..) => run = Some((state, Vec::new(), 0)),
                (Move::Joker(_), Some(taken), _) => {
                    run = Some((taken.from, vec![taken], before.round))
                }
                (_, Some(taken), Some((_, transitions, _))) => transitions.push(taken),
                _ => {}
            }
        }
        run
    }

    /// The facts behind the outcome, as labels and values.
    pub(crate) fn evidence(&self) -> Vec<(&'static str, String)> {
        let Some(automaton) = self.game.automaton() else {
            let visited = self
                .positions()
                .iter()
                .map(|p| (self.game.subject.label(p.eve.unwrap_or_default()), p.energy));
            let visited: Vec<_> =
                visited.map(|(vertex, energy)| format!("{vertex} ({energy})")).collect();
            return vec![("Path", visited.join(" -> "))];
        };
        let sum =
            |run: &[Transition]| run.iter().map(|transition| transition.weight).sum::<Weight>();
        let spelt = |start, run: &[Transition]| {
            format!("{} = {}", automaton.spell_run(start, run), sum(run))
        };
        let mut word = self.word();
        let machine = automaton.useful_part();
        let reached = machine.advance_word(&machine.start_runs(), &word);
        let rest = completion(automaton, reached.iter().map(|run| run.state));
        let mut facts = vec![("Word", automaton.quote(&word))];
        if !rest.is_empty() && self.game.kind != GameKind::Joker {
            word.extend(rest);
            facts[0].1 += &format!(", which Adam can finish as {}", automaton.quote(&word));
        }
        let eves = self.run_of(Player::Eve);
        facts.extend(eves.as_ref().map(|(start, run, _)| ("Eve's run", spelt(*start, run))));
        let trace = Trace::of(self, self.game.bound);
        if self.game.kind == GameKind::Delay {
            let outputs: Vec<_> = trace
                .rounds
                .iter()
                .map(|round| automaton.signed(round.output).to_string())
                .collect();
            let listed = if outputs.is_empty() { "none".into() } else { outputs.join(", ") };
            facts.push((
                "Outputs",
                format!("{listed}; total {}", automaton.signed(self.position().total)),
            ));
        }
        if let Some((start, run, since)) = self.run_of(Player::Adam) {
            let joker = if self.moves().iter().any(|played| matches!(played, Move::Joker(_))) {
                format!(", from his joker in round {}", since + 1)
            } else {
                String::new()
            };
            facts.push(("Adam's run", spelt(start, &run) + &joker));
            let hers = eves
                .as_ref()
                .and_then(|(_, all, _)| all.get(since..since + run.len()))
                .map_or(0, sum);
            let (plus, minus) = if automaton.semiring == Semiring::MaxPlus {
                (hers, sum(&run))
            } else {
                (sum(&run), hers)
            };
            facts.push((
                "Energy",
                format!(
                    "credit {} + {} - {} = {}",
                    self.game.bound,
                    bracket(plus),
                    bracket(minus),
                    self.position().energy
                ),
            ));
        }
        let Some(best) = automaton.best_run(&word) else { return facts };
        facts.push(("Best run", spelt(best.start, &best.transitions)));
        match self.position().ending() {
            Some(Ending::WithinRegret(regret) | Ending::TooMuchRegret(regret)) => {
                let hers = automaton.signed(self.position().total);
                let (high, low) = (hers.max(best.value), hers.min(best.value));
                facts.push(("Difference", format!("{high} - {} = {regret}", bracket(low))));
            }
            _ if self.game.kind == GameKind::Delay => {
                let delays =
                    trace.rounds.iter().zip(&best.transitions).scan(0, |delay, (round, taken)| {
                        *delay += taken.weight - automaton.signed(round.output);
                        Some(if delay.abs() > self.game.bound {
                            format!("{delay} (out)")
                        } else {
                            delay.to_string()
                        })
                    });
                let delays: Vec<_> = delays.collect();
                facts.extend((!delays.is_empty()).then(|| ("Its delays", delays.join(", "))));
            }
            _ => {}
        }
        facts
    }
}
