//! What an Adam who cannot win has left to try.
//!
//! A trap is a choice at which Eve has both a safe and a losing move. It has been tried if she
//! has faced it with no more energy.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use super::lookahead::{Lookahead, Spot};
use crate::automaton::Weight;
use crate::budget::Exhausted;
use crate::energy::Player;
use crate::games::common::{Judged, Line, Placing};
use crate::games::{Move, View};

const WORK: usize = 20_000;

/// The way to something untried.
#[derive(Clone, Copy, Debug)]
pub struct Untried {
    pub first: Option<Move>,
    /// How many moves away the trap is; `None` for a letter or an edge that is merely new.
    pub trap: Option<usize>,
}

/// For each place that the play has left: the least energy there, and the moves made.
pub struct Past<'a>(HashMap<Placing<'a>, (Option<Weight>, Vec<Move>)>);

impl<'a> Past<'a> {
    pub fn of<P: Judged>(line: Line<'a, P>) -> Self {
        let mut places = HashMap::new();
        for (view, played) in line.steps().map(|(position, played)| (position.view(), played)) {
            let (least, moves) = places.entry(view.place()).or_insert((view.energy, Vec::new()));
            *least = view.energy.min(*least);
            moves.push(played);
        }
        Self(places)
    }

    fn at<'b>(&'b self, view: &View<'b>) -> Option<&'b (Option<Weight>, Vec<Move>)> {
        let places: &HashMap<Placing<'b>, _> = &self.0;
        places.get(&view.place())
    }

    pub fn times_played(&self, view: &View<'_>, candidate: Move) -> usize {
        self.at(view).map_or(0, |(_, moves)| moves.iter().filter(|&&m| m == candidate).count())
    }

    /// The nearest untried trap, or else the nearest letter or edge that he has yet to pick at
    /// some place. Eve is expected to answer as she has before. The first move is among `openings`.
    pub fn untried<P: Judged>(
        &self,
        look: &mut Lookahead<'_, P>,
        from: &Spot<P>,
        openings: &[Move],
    ) -> Result<Option<Untried>, Exhausted> {
        let mut queue = VecDeque::from([(from.clone(), None, 0)]);
        let mut seen = HashSet::new();
        let mut novelty = None;
        let mut work = 0;
        while work < WORK {
            let Some((spot, first, away)) = queue.pop_front() else { break };
            let view = spot.position.view();
            let key = (view.stage, view.states(), view.window.map(<[_]>::to_vec), view.energy);
            if !seen.insert(key) {
                continue;
            }
            let is_new = |candidate: &Move| self.times_played(&view, *candidate) == 0;
            let mut moves = spot.position.moves();
            work += moves.len() * (8 + view.runs.len());
            if view.turn() == Some(Player::Eve) {
                let safe = look.rate(&spot)?.into_iter().filter(|r| r.winner == Some(Player::Eve));
                let safe: Vec<_> = safe.map(|rating| rating.candidate).collect();
                let faced = self.at(&view).is_some_and(|(least, _)| *least <= view.energy);
                if !faced && (1..moves.len()).contains(&safe.len()) {
                    return Ok(Some(Untried { first, trap: Some(away) }));
                }
                let has_habit = !safe.iter().all(is_new);
                moves = safe.into_iter().filter(|next| !has_habit || !is_new(next)).collect();
            } else {
                let has_choice = moves.len() > 1;
                moves.retain(|next| *next != Move::Stop && (away > 0 || openings.contains(next)));
                let new = moves.iter().find(|next| has_choice && next.is_counted() && is_new(next));
                if novelty.is_none()
                    && let Some(&new) = new
                {
                    novelty = Some(Untried { first: first.or(Some(new)), trap: None });
                }
            }
            for next in moves {
                queue.push_back((look.after(&spot, next)?, first.or(Some(next)), away + 1));
            }
        }
        Ok(novelty)
    }
}
