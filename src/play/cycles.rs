//! What it means when a play comes back to where it was.

use super::history::letters;
use super::{GameKind, Move, Play, Position};
use crate::automaton::runs::{self, Run};
use crate::automaton::{LetterId, Weight};
use crate::energy::Player;

/// A stretch at the end of a play that Adam can repeat, at a cost to Eve each time.
#[derive(Clone, Debug)]
pub struct Lasso {
    pub prefix: Vec<LetterId>,
    pub word: Vec<LetterId>,
    /// The loop starts after this round.
    pub round: usize,
    pub loss: Weight,
}

fn resets(moves: &[Move]) -> bool {
    moves.iter().any(|played| match played {
        Move::Follow(edge) => edge.reset,
        _ => matches!(played, Move::Joker(_)),
    })
}

impl Play {
    /// Earlier starts of rounds with the tokens where they are after `moves`, the latest first.
    fn returns(&self, moves: usize) -> impl Iterator<Item = (usize, &Position)> {
        let now = &self.positions()[moves];
        let earlier = self.positions()[..moves].iter().enumerate().rev();
        earlier.filter(move |(_, then)| {
            then.begins_round() && (then.eve, then.adam) == (now.eve, now.adam)
        })
    }

    /// A remark on a cycle that the last of the first `moves` closed, with the player whom it favours.
    pub(super) fn cycle_remark(&self, moves: usize) -> Option<(Player, String)> {
        let now = &self.positions()[moves];
        match self.game.kind {
            GameKind::Joker if now.begins_round() => {
                let (_, then) = self.returns(moves).find(|(_, then)| then.energy <= now.energy)?;
                let when = if then.round == 0 {
                    "the start".into()
                } else {
                    format!("round {}", then.round)
                };
                let energies = format!("{} then, {} now", then.energy, now.energy);
                let text = format!(
                    "Same position as at {when}, with no less energy ({energies}): repeating this for ever is a win for Eve."
                );
                Some((Player::Eve, text))
            }
            GameKind::Energy => self.closed_cycle(moves),
            _ => None,
        }
    }

    /// Cycles are taken off the path as they close, so each is simple.
    fn closed_cycle(&self, moves: usize) -> Option<(Player, String)> {
        let mut path = vec![(self.positions()[0].eve?, 0, false)];
        let mut closed = None;
        for &played in &self.moves()[..moves] {
            let Move::Follow(edge) = played else { return None };
            let repeated = path.iter().position(|&(vertex, ..)| vertex == edge.to);
            path.push((edge.to, edge.weight, edge.reset));
            closed = repeated.map(|at| path.split_off(at + 1));
        }
        let cycle = closed?;
        let vertices = cycle.last().into_iter().chain(&cycle);
        let names: Vec<_> = vertices.map(|&(vertex, ..)| self.game.subject.label(vertex)).collect();
        let sum: Weight = cycle.iter().map(|&(_, weight, _)| weight).sum();
        let (favoured, why) = if cycle.iter().any(|&(.., reset)| reset) {
            (Player::Eve, "has a reset".into())
        } else {
            (if sum < 0 { Player::Adam } else { Player::Eve }, format!("sums to {sum}"))
        };
        let cycle = names.join(" -> ");
        let text = if favoured == Player::Eve && self.positions()[moves].ending().is_some() {
            format!("The cycle {cycle} {why}, but Eve had too little energy to get round it.")
        } else {
            format!("The cycle {cycle} {why}, so it favours {favoured}.")
        };
        Some((favoured, text))
    }

    /// What Eve loses each time that `stretch`, which leads from `then` to here, is repeated.
    fn loss_around(&self, then: &Position, stretch: &[Move], word: &[LetterId]) -> Option<Weight> {
        let now = self.position();
        match self.game.kind {
            GameKind::Joker | GameKind::Energy => {
                (!resets(stretch)).then_some(then.energy - now.energy)
            }
            GameKind::Regret => {
                let machine = self.game.automaton()?.useful_part();
                let around = |run: &Run| {
                    runs::find(&machine.advance_word(&[Run::new(run.state, 0)], word), run.state)
                };
                let best = then.runs.iter().take(64).filter_map(around).max()?;
                Some(best - (now.total - then.total))
            }
            GameKind::Delay => None,
        }
    }

    pub(crate) fn lasso(&self) -> Option<Lasso> {
        let returns = self.returns(self.moves().len()).filter(|_| self.position().begins_round());
        returns.take(64).find_map(|(at, then)| {
            let (before, stretch) = self.moves().split_at(at);
            let word = letters(stretch);
            let loss = self.loss_around(then, stretch, &word).filter(|&loss| loss > 0)?;
            Some(Lasso { loss, prefix: letters(before), word, round: then.round })
        })
    }
}
