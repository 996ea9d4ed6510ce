//! Checks of each game's own facts.

use super::common::{
    are_equally_good, as_runs, avoids_stranding, has_stranded, is_unread, letters,
};
use super::model::Runs;
use super::truth::{Truth, Turn};
use super::{Checked, Occasion, all, any};
use crate::games::delay::notes::WindowNote;
use crate::games::{delay, energy, joker, regret};
use crate::{Move, Player};

fn is_regret(at: &Truth, regret: Option<i64>) -> Option<bool> {
    at.is_short_by(regret.map(|regret| regret - at.bound))
}

/// The regret with which Adam has stopped, if Eve accepts.
fn final_regret(at: &Truth) -> Option<i64> {
    let stopped = matches!(at.turn, Turn::Won(_)) && at.word.len() == at.round;
    if !stopped || !at.n().accepting[at.p] {
        return None;
    }
    Some(at.value()? - at.total)
}

impl Checked for regret::rules::RegretEnding {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        Some(match *self {
            Self::EmptyLanguage => now.n().initial.is_empty(),
            Self::WithinBound(regret) => final_regret(now) == Some(regret) && regret <= now.bound,
            Self::TooMuchRegret(regret) => final_regret(now) == Some(regret) && regret > now.bound,
            Self::Stranded(stranded) => has_stranded(stranded, now),
        })
    }
}

impl Checked for regret::narration::RegretHint {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let next = occasion.next();
        match *self {
            Self::Regret { winner, regret } => {
                all([is_regret(&next, Some(regret)), next.is_won_by(winner)])
            }
            Self::Unbounded => is_regret(&next, None),
        }
    }
}

impl Checked for regret::facts::RegretReason {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let next = occasion.next();
        match *self {
            Self::AvoidsStranding(stranded) => Some(avoids_stranding(stranded, occasion)),
            Self::Avoids(state, regret) => any(occasion
                .others()
                .iter()
                .filter(|other| other.p == state.index())
                .map(|other| is_regret(other, regret))),
            Self::EquallyGood => are_equally_good(occasion),
            Self::HoldsRegretTo(regret) => next.wins_with(regret - next.bound),
            Self::Strands(stranded) => Some(has_stranded(stranded, &next)),
            Self::StopsWith(regret) => all([
                Some(final_regret(&next) == Some(regret)),
                is_regret(occasion.now(), Some(regret)),
            ]),
            Self::StopsEarly { regret, more } => {
                let wins = final_regret(&next) == Some(regret) && regret > next.bound;
                all([
                    Some(wins && more.is_none_or(|more| more > regret)),
                    is_regret(occasion.now(), more),
                ])
            }
            Self::CanForce(regret) => is_regret(&next, regret),
        }
    }
}

impl Checked for regret::narration::RegretRemark {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        match self {
            Self::Standing { eve, total, runs } => {
                Some((eve.index(), *total, &as_runs(runs)) == (now.p, now.total, &now.runs))
            }
            Self::Hopeless => is_regret(now, None),
            Self::Difference { value, total } => {
                Some((Some(*value), *total) == (now.value(), now.total))
            }
        }
    }
}

impl Checked for joker::rules::JokerEnding {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        Some(match *self {
            Self::EmptyLanguage => now.n().initial.is_empty(),
            Self::Stopped => occasion.moves.last() == Some(&Move::Stop) && now.energy >= 0,
            Self::OutOfLetters => Truth { turn: Turn::Round, ..now.clone() }.moves().is_empty(),
            Self::Drained(energy) => energy == now.energy && energy < 0,
            Self::Stranded(stranded) => has_stranded(stranded, now),
        })
    }
}

impl Checked for joker::facts::JokerReason {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        match *self {
            Self::AvoidsStranding(stranded) => Some(avoids_stranding(stranded, occasion)),
            Self::Strands(stranded) => Some(has_stranded(stranded, &occasion.next())),
            Self::WinningJoker => Some(
                matches!(occasion.candidate, Some(Move::Joker(_)))
                    && occasion.next().is_won_by(Player::Adam)?,
            ),
        }
    }
}

fn rounds<'a>(occasion: &'a Occasion<'_>) -> Vec<&'a Truth> {
    let is_between = |at: &&Truth| {
        at.turn == Turn::Round || (matches!(at.turn, Turn::Won(_)) && at.word.len() <= at.round)
    };
    occasion.line[..=occasion.moves.len()].iter().filter(is_between).collect()
}

impl Checked for joker::narration::JokerRemark {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        Some(match *self {
            Self::Standing { eve, adam, energy } => {
                (eve.index(), adam.index(), energy) == (now.p, now.q, now.energy)
            }
            Self::NeitherReads(unread) => is_unread(unread, [now.p, now.q], now),
            Self::Balance { eve, adam, energy } => {
                let hers = now.total - occasion.before_last_joker().total;
                energy == now.energy && eve == hers && now.bound + eve - adam == energy
            }
        })
    }
}

impl Checked for joker::facts::Return {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        let earlier = rounds(occasion)[self.round];
        let places = (earlier.p, earlier.q) == (now.p, now.q);
        Some(
            places
                && (earlier.energy, now.energy) == (self.then, self.now)
                && self.then <= self.now,
        )
    }
}

impl Checked for joker::facts::JokerCircuit {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let stops: Vec<_> =
            self.stops.iter().map(|&(p, q, energy)| (p.index(), q.index(), energy)).collect();
        let played: Vec<_> = rounds(occasion).iter().map(|at| (at.p, at.q, at.energy)).collect();
        let first = stops[0];
        let last = stops[stops.len() - 1];
        let is_cycle = (first.0, first.1) == (last.0, last.1)
            && first.2 <= last.2
            && self.word.len() + 1 == stops.len();
        // A round is a letter and two moves.
        let latest = occasion.moves.iter().rev().take(3 * self.word.len());
        let jokers = latest.filter(|played| matches!(played, Move::Joker(_))).count();
        Some(
            is_cycle
                && jokers == self.jokers
                && played.ends_with(&stops)
                && occasion.now().word.ends_with(&letters(&self.word)),
        )
    }
}

impl Checked for energy::facts::EnergyEnding {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let Self::Drained(energy) = *self;
        Some(energy == occasion.now().energy && energy < 0)
    }
}

impl Checked for energy::narration::EnergyRemark {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        Some(match self {
            Self::Standing { vertex, energy } => {
                (vertex.index(), *energy) == (occasion.now().p, occasion.now().energy)
            }
            Self::Path { start, steps } => {
                let edges = steps.iter().map(|&(edge, _)| Move::Follow(edge));
                let energies = occasion.line[1..=occasion.moves.len()].iter().map(|at| at.energy);
                start.index() == occasion.line[0].p
                    && edges.eq(occasion.moves.iter().copied())
                    && energies.eq(steps.iter().map(|&(_, energy)| energy))
            }
        })
    }
}

impl Checked for energy::facts::Closed {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        // Cycles that closed earlier are left out, so each edge is the last that left its vertex.
        let mut edges = Vec::new();
        for ends in self.vertices.windows(2) {
            let mut steps = occasion.moves.iter().zip(occasion.line);
            match steps.rfind(|(_, at)| at.p == ends[0].index()) {
                Some((&Move::Follow(edge), _)) if edge.to == ends[1] => edges.push(edge),
                _ => return Some(false),
            }
        }

        let mut energy = now.energy;
        let mut lowest = energy;
        for edge in edges.iter().cycle().take(edges.len() * 500) {
            if edge.reset {
                energy = now.bound;
            }
            energy += edge.weight;
            lowest = lowest.min(energy);
        }

        let has_reset = edges.iter().any(|edge| edge.reset);
        let sum = (!has_reset).then(|| edges.iter().map(|edge| edge.weight).sum::<i64>());
        Some(
            sum == self.sum
                && self.is_repeatable == (lowest >= 0 && sum.is_none_or(|sum| sum >= 0))
                && self.vertices[0].index() == now.p
                && self.vertices[edges.len()].index() == now.p
                && self.drained == (now.energy < 0),
        )
    }
}

impl Checked for energy::facts::EnergyCircuit {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        self.0.is_true(occasion)
    }
}

fn is_on_time(at: &Truth) -> bool {
    at.window.iter().any(|(&q, &delay)| at.n().accepting[q] && delay == 0)
}

impl Checked for delay::rules::DelayEnding {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        Some(match *self {
            Self::EmptyLanguage => now.n().initial.is_empty(),
            Self::Exact(value) => {
                now.value() == Some(value) && now.total == value && is_on_time(now)
            }
            Self::Stuck(unread) => is_unread(unread, now.window.keys().copied(), now),
            Self::EmptyWindow => now.window.is_empty(),
            Self::WrongTotal { value, total } => {
                (now.value(), now.total) == (Some(value), total) && value != total
            }
            Self::BestRunLost => now.value() == Some(now.total) && !is_on_time(now),
        })
    }
}

impl Checked for delay::narration::DelayHint {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let Self::Wins(winner) = *self;
        occasion.next().is_won_by(winner)
    }
}

impl Checked for delay::facts::DelayReason {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        let next = occasion.next();
        let keeps_all =
            || now.n().step(&now.window, now.word[now.round]).len() == next.window.len();
        match *self {
            Self::ForcedOutput(value) => Some(next.value() == Some(value) && next.total == value),
            Self::KeepsEveryRun => Some(keeps_all()),
            Self::MakesUpForDrops => Some(!keeps_all() && next.is_won_by(Player::Eve)?),
            Self::NoAnswer(unread) => Some(is_unread(unread, now.window.keys().copied(), now)),
            Self::WrongTotal => Some(now.value().is_some_and(|value| value != now.total)),
            Self::BestRunLost => Some(now.value() == Some(now.total) && !is_on_time(now)),
            Self::CanPushOut => next.is_won_by(Player::Adam),
        }
    }
}

/// The position before the last output, with its letter.
fn last_answer<'a>(occasion: &'a Occasion<'_>) -> Option<(&'a Truth, usize)> {
    let answer =
        |at: &'a Truth| if let Turn::Answer(letter) = at.turn { Some((at, letter)) } else { None };
    occasion.line[..occasion.moves.len()].iter().rev().find_map(answer)
}

impl Checked for delay::narration::DelayRemark {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        let totals = || {
            rounds(occasion)
                .into_iter()
                .filter(|at| at.round > 0)
                .map(|at| (at.round, at.total))
                .collect::<std::collections::BTreeMap<_, _>>()
        };
        Some(match self {
            Self::Standing { total, window } => {
                (*total, &as_runs(window)) == (now.total, &now.window)
            }
            Self::Shift { shift, output } => {
                let (before, letter) = last_answer(occasion)?;
                let best = now.n().step(&before.window, letter)[&shift.to.index()];
                before.window.get(&shift.from.index()) == Some(&shift.was)
                    && now.weight(shift.from.index(), letter, shift.to) == Some(shift.weight)
                    && (shift.was + shift.weight, best - output, now.total - before.total)
                        == (best, shift.delay, *output)
                    && shift.kept == now.window.contains_key(&shift.to.index())
            }
            Self::Keeps(states) => {
                states.iter().map(|state| state.index()).eq(occasion.next().window.into_keys())
            }
            Self::Outputs(outputs) => {
                let sums = (1..=outputs.len()).map(|count| outputs[..count].iter().sum::<i64>());
                sums.eq(totals().into_values())
            }
            Self::Delays(delays) => {
                // Some run has these delays all the way.
                let totals = totals().into_values();
                let sums = delays.iter().zip(totals).map(|(delay, total)| delay + total);
                let mut runs = now.n().start();
                for (sum, &a) in sums.zip(&now.word) {
                    let next = runs.iter().flat_map(|(&q, &was)| {
                        now.n().on(q, a).into_iter().map(move |(w, to)| (to, was + w))
                    });
                    runs = next.filter(|run| run.1 == sum).collect();
                }
                let was_kept = delays.iter().all(|delay| delay.abs() <= now.bound);
                !runs.is_empty() && (was_kept || now.turn != Turn::Won(Player::Eve))
            }
        })
    }
}

impl Checked for delay::facts::OutputRange {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let effect = |output| {
            let next = occasion.now().after(Move::Output(output));
            let ends =
                next.window.is_empty() || next.value().is_some_and(|value| value != next.total);
            (!ends).then(|| next.window.into_keys().collect::<Vec<_>>())
        };
        let alike = (self.low..=self.high).all(|output| {
            effect(output).is_none_or(|kept| Some(kept) == self.taken.and_then(effect))
        });
        Some(alike && self.taken.is_none_or(|taken| (self.low..=self.high).contains(&taken)))
    }
}

impl Checked for WindowNote {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let now = occasion.now();
        let (before, letter) = last_answer(occasion)?;
        Some(match self {
            Self::Accepts { state, delay } => {
                let sum = Some(now.total + delay);
                now.n().accepting[state.index()]
                    && now.runs.get(&state.index()).copied() == sum
                    && now.value() == sum
                    && now.window.get(&state.index()) == Some(delay)
            }
            Self::LostAccepts { state, delay } => {
                let sum = Some(now.total + delay);
                now.n().accepting[state.index()]
                    && now.runs.get(&state.index()).copied() == sum
                    && now.value() == sum
                    && now.n().best(&now.window) < Some(*delay)
            }
            Self::FellOut { state, delay, k, needed_by } => {
                let actual = now.n().step(&before.window, letter)[&state.index()]
                    - (now.total - before.total);
                let is_needed = |word: &Vec<_>| {
                    let word = letters(word);
                    let n = now.n();
                    let finish = |runs: Runs| {
                        n.best(&word[now.round..].iter().fold(runs, |runs, &a| n.step(&runs, a)))
                    };
                    let value = n.value(&word).map(|value| value - now.total);
                    finish(Runs::from([(state.index(), actual)])) == value
                        && finish(now.window.clone()) < value
                };
                actual == *delay && actual.abs() > *k && needed_by.iter().all(is_needed)
            }
            Self::Ended(state, unread) => {
                before.window.contains_key(&state.index())
                    && is_unread(*unread, [state.index()], now)
            }
        })
    }
}
