//! Rates moves by searching to the start of the next round, where the game's judge takes over.

use crate::automaton::LetterId;
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::common::{Judge, Judged, Line, Worth};
use crate::games::{Move, Rating};

pub type Track<P> = <<P as Judged>::Judge as Judge<P>>::Track;

/// A judge, and where it stands along the line that it last followed.
#[derive(Debug)]
pub struct Tables<P: Judged> {
    judge: P::Judge,
    moves: Vec<Move>,
    /// By position.
    tracks: Vec<Track<P>>,
}

impl<P: Judged> Tables<P> {
    pub fn new(position: &P, budget: &Budget) -> Result<Self, Exhausted> {
        Ok(Self { judge: P::Judge::new(position, budget)?, moves: Vec::new(), tracks: Vec::new() })
    }

    /// Brings the judge to the end of `line`.
    pub fn catch_up<'a>(
        &'a mut self,
        line: Line<'_, P>,
        budget: &'a Budget,
    ) -> Result<Lookahead<'a, P>, Exhausted> {
        let shared = self.moves.iter().zip(line.moves).take_while(|(a, b)| a == b).count();
        self.tracks.truncate(shared + 1);
        self.moves = line.moves.to_vec();
        let mut look =
            Lookahead { judge: &mut self.judge, budget, track: Default::default(), letter: None };
        for (at, position) in line.positions.iter().enumerate() {
            if let Some(&known) = self.tracks.get(at) {
                look.track = known;
            } else {
                if position.view().begins_round() {
                    look.track =
                        Judge::<P>::follow(look.judge, look.track, look.letter, position, budget)?;
                }
                self.tracks.push(look.track);
            }
            look.letter = position.view().letter().or(look.letter);
        }
        Ok(look)
    }
}

pub struct Lookahead<'a, P: Judged> {
    judge: &'a mut P::Judge,
    budget: &'a Budget,
    track: Track<P>,
    letter: Option<LetterId>,
}

impl<P: Judged> Lookahead<'_, P> {
    pub fn rate(&mut self, position: &P) -> Result<Vec<Rating>, Exhausted> {
        self.budget.check()?;
        let rate_one = |candidate: Move| {
            if let Move::Letter(letter) = candidate {
                self.letter = Some(letter);
            }
            let next = position.after(candidate);
            let view = next.view();
            let (worth, tempts) = if view.winner().is_some() {
                (self.judge.worth(self.track, &next), false)
            } else if view.begins_round() {
                let track = self.judge.follow(self.track, self.letter, &next, self.budget)?;
                (self.judge.worth(track, &next), false)
            } else {
                let replies = self.rate(&next)?;
                let differ = replies.iter().any(|reply| reply.winner != replies[0].winner);
                (self.worth(&next, &replies), view.turn() == Some(Player::Eve) && differ)
            };
            Ok(Rating { candidate, winner: worth.winner(), worth, tempts })
        };
        position.moves().into_iter().map(rate_one).collect()
    }

    /// The worth of a position whose moves have these ratings.
    pub fn worth(&self, position: &P, ratings: &[Rating]) -> Worth {
        let choose =
            if position.view().turn() == Some(Player::Eve) { Worth::min } else { Worth::max };
        let best = ratings.iter().map(|rating| rating.worth).reduce(choose);
        best.unwrap_or_else(|| self.judge.worth(self.track, position))
    }
}
