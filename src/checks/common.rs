//! Checks of the facts that several games state.

use super::model::Runs;
use super::truth::{Truth, Turn};
use super::{Checked, Occasion, all};
use crate::automaton::runs::Run;
use crate::games::common::evidence::{Evidence, Walk};
use crate::games::common::narration::{self, WordNote};
use crate::games::common::words::{Stranded, Unread};
use crate::games::common::{Played, needs};
use crate::play::computer::reasons::GeneralReason;
use crate::play::narrate::WhoWins;
use crate::play::outcome::Outcome;

use crate::{GameKind, Lasso, LetterId, Move, Player};

/// The naive search for a shortest win goes no deeper.
const DEEPEST: usize = 14;

pub fn letters(word: &[LetterId]) -> Vec<usize> {
    word.iter().map(|letter| letter.index()).collect()
}

pub fn as_runs(runs: &[Run]) -> Runs {
    runs.iter().map(|run| (run.state.index(), run.weight())).collect()
}

pub fn is_unread(
    unread: Unread,
    states: impl IntoIterator<Item = usize> + Clone,
    at: &Truth,
) -> bool {
    let count = |n: &super::model::Small| {
        let targets = |q| n.on(q, unread.letter.index()).into_iter().map(move |(_, to)| (q, to));
        states.clone().into_iter().flat_map(targets).collect::<std::collections::HashSet<_>>().len()
    };
    count(at.n()) == 0 && count(&at.setting.whole) == unread.dead_ends
}

/// Whether Adam has just won in this way.
pub fn has_stranded(stranded: Stranded, at: &Truth) -> bool {
    at.turn == Turn::Won(Player::Adam)
        && match stranded {
            Stranded::CannotRead(state, unread) => {
                state.index() == at.p
                    && at.word.last() == Some(&unread.letter.index())
                    && is_unread(unread, [at.p], at)
            }
            Stranded::DoesNotAccept(state) => {
                state.index() == at.p && !at.n().accepting[at.p] && at.n().value(&at.word).is_some()
            }
        }
}

/// Whether another move of Eve's would let Adam win in this way, by moves of his alone.
pub fn avoids_stranding(stranded: Stranded, occasion: &Occasion<'_>) -> bool {
    fn leads_there(stranded: Stranded, at: &Truth) -> bool {
        let goes_on = |next| leads_there(stranded, &at.after(next));
        has_stranded(stranded, at)
            || (at.mover() == Some(Player::Adam) && at.moves().into_iter().any(goes_on))
    }
    occasion.others().iter().any(|other| leads_there(stranded, other))
}

pub fn are_equally_good(occasion: &Occasion<'_>) -> Option<bool> {
    let spare = occasion.next().spare()?;
    all(occasion.others().iter().map(|other| other.is_short_by(Some(-spare))))
}

impl Checked for Played {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        let next = now.after(self.played);
        let arrow = match (now.turn, self.played) {
            (Turn::Reply(_, from, _), Move::Joker(_)) => Some((from, next.q)),
            (Turn::Reply(..), _) => Some((now.q, next.q)),
            (_, Move::Take(_) | Move::Follow(_)) => Some((now.p, next.p)),
            _ => None,
        };
        let told = self.arrow.map(|(from, to)| (from.index(), to.index()));
        Some((self.player, self.round, told) == (now.mover(), now.round, arrow))
    }
}

impl Checked for WhoWins {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let Some(winner) = self.0 else { return Some(true) };
        if occasion.candidate.is_some() {
            occasion.next().is_won_by(winner)
        } else {
            occasion.now().is_won_by(winner)
        }
    }
}

impl Checked for Outcome {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        Some(occasion.now().turn == Turn::Won(self.winner) && self.ending.is_true(occasion)?)
    }
}

impl Checked for Lasso {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        let then = occasion
            .line
            .iter()
            .find(|then| then.round == self.round && then.turn == Turn::Round)?;
        let around = |q: usize| {
            let runs = letters(&self.word)
                .iter()
                .fold(Runs::from([(q, 0)]), |runs, &a| now.n().step(&runs, a));
            runs.get(&q).map(|gain| gain - (now.total - then.total))
        };
        let loses = if now.checks_energy() {
            then.energy - now.energy == self.loss
        } else {
            then.runs.keys().any(|&q| around(q) == Some(self.loss))
        };
        let word = [letters(&self.prefix), letters(&self.word)].concat();
        let trails = |q: usize| {
            around(q) == Some(self.loss) && now.runs.values().any(|&sum| sum > now.runs[&q])
        };
        let leads = |(&q, sum): (&usize, &i64)| {
            around(q) == Some(self.loss) && now.runs.values().max() == Some(sum)
        };
        let gainer = match self.laggard {
            Some(laggard) => trails(laggard.index()),
            None => now.checks_energy() || now.runs.iter().any(leads),
        };
        Some(
            loses
                && gainer
                && self.loss > 0
                && (then.p, then.q) == (now.p, now.q)
                && word == now.word,
        )
    }
}

impl Checked for GeneralReason {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        let next = occasion.next();
        match *self {
            // These claim nothing of the game.
            Self::Guess | Self::BestByBounds => Some(true),
            Self::OnlyMove(player) => Some(now.mover() == Some(player) && now.moves().len() == 1),
            // The games here have no algorithm. `algorithms.rs` checks it in those that do.
            Self::ByAlgorithm(_) => Some(false),
            Self::EveryMoveLoses => now.is_won_by(Player::Adam),
            Self::HoldsOutLongest => {
                let letters = next.shortest(DEEPEST)?;
                Some(occasion.others().iter().all(|other| other.adam_wins_within(letters)))
            }
            Self::WinsWithin(letters) => {
                (letters <= DEEPEST).then(|| next.adam_wins_within(letters))
            }
            Self::Trap(5..) => None,
            Self::Trap(away) => all([now.is_won_by(Player::Eve), next.has_trap(away)]),
            Self::CannotForce { stops } => Some(
                stops == (occasion.candidate == Some(Move::Stop)) && now.is_won_by(Player::Eve)?,
            ),
        }
    }
}

impl Checked for WordNote {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        Some(match *self {
            Self::Worth(value) => now.n().value(&now.word) == Some(value),
            Self::NoWordGoesOn(letter) => now.n().step(&now.runs, letter.index()).is_empty(),
        })
    }
}

/// Whether it is a run of the automaton on this part of the word, and where it ends.
fn follow(walk: &Walk, word: &[usize], at: &Truth) -> Option<usize> {
    let mut state = walk.start.index();
    for (step, &letter) in walk.transitions.iter().zip(word) {
        let weight = Some(at.setting.sign * step.weight);
        if step.from.index() != state || at.weight(state, letter, step.to) != weight {
            return None;
        }
        state = step.to.index();
    }
    Some(state)
}

impl Checked for Evidence {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        let sum = |walk: &Walk| now.setting.sign * walk.sum();
        Some(match self {
            Self::Word { played, finished } => {
                let is_finished = played == finished || now.n().value(&letters(finished)).is_some();
                letters(played) == now.word && finished.starts_with(played) && is_finished
            }
            Self::Run(Player::Eve, walk) => {
                let then = occasion.before_last_joker();
                walk.joker.unwrap_or(0) == then.round
                    && follow(walk, &now.word[then.round..], now) == Some(now.p)
                    && sum(walk) == now.total - then.total
            }
            Self::BeforeJoker(walk) => {
                let then = occasion.before_last_joker();
                follow(walk, &then.word, now) == Some(then.p) && sum(walk) == then.total
            }
            Self::Run(Player::Adam, walk) => {
                follow(walk, &now.word[walk.joker.unwrap_or(0)..], now) == Some(now.q)
            }
            Self::BestRun(walk) => {
                let word: Vec<_> =
                    walk.transitions.iter().map(|step| step.letter.index()).collect();
                let accepts = follow(walk, &word, now).is_some_and(|end| now.n().accepting[end]);
                accepts && word.starts_with(&now.word) && now.n().value(&word) == Some(sum(walk))
            }
        })
    }
}

impl Checked for narration::EnergyHint {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let (shortfall, winner) = match *self {
            Self::ToSpare(spare) => (Some(-spare), Player::Eve),
            Self::Short(short) => (Some(short), Player::Adam),
            Self::NoEnergyHelps => (None, Player::Adam),
        };
        all([occasion.next().is_short_by(shortfall), occasion.next().is_won_by(winner)])
    }
}

impl Checked for needs::EnergyReason {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        let next = occasion.next();
        match *self {
            Self::Avoids(avoided, short) => {
                let is_meant = |other: &Move| match avoided {
                    needs::Avoided::State(state) => now.after(*other).p == state.index(),
                    needs::Avoided::Edge(edge) => *other == Move::Follow(edge),
                };
                let meant: Vec<_> = now.moves().into_iter().filter(is_meant).collect();
                let [only] = meant[..] else { return Some(false) };
                Some(
                    Some(only) != occasion.candidate
                        && short.is_none_or(|short| short > 0)
                        && now.after(only).is_short_by(short)?,
                )
            }
            Self::EquallyGood => are_equally_good(occasion),
            Self::MostToSpare => {
                let spare = next.spare()?;
                all(occasion.others().iter().map(|other| Some(!other.wins_with(-spare - 1)?)))
            }
            Self::Drains => Some(next.energy < 0),
            Self::LeavesShort(short) => next.is_short_by(Some(short)),
            Self::DrainsAnyEnergy | Self::NoEnergyHelps => next.is_short_by(None),
            Self::Costs(cost) => Some(now.energy - next.energy == cost && next.is_short_by(None)?),
        }
    }
}

impl Checked for narration::Hopeless {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        let resets = now.setting.arena.0.iter().flat_map(|(_, edges)| edges).any(|edge| edge.2);
        let fits = match self {
            Self::AnyEnergy => now.kind() == GameKind::Energy && !resets,
            Self::DespiteResets => now.kind() == GameKind::Energy && resets,
            Self::DespiteJokers => now.kind() == GameKind::Joker,
        };
        Some(fits && now.is_short_by(None)?)
    }
}

impl Checked for narration::EnergyAfter {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        Some(occasion.next().energy == self.0)
    }
}
