//! Rates moves by searching to the start of the next round, where the game's judge takes over.

use crate::automaton::LetterId;
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::common::{Judge, Judged, Line, Worth};
use crate::games::{Move, Rating};

type TrackOf<P> = <<P as Judged>::Judge as Judge<P>>::Track;

/// A position, and where the judge stands there.
#[derive(Clone, Debug)]
pub struct Spot<P: Judged> {
    pub position: P,
    track: TrackOf<P>,
    /// The last letter played.
    letter: Option<LetterId>,
}

impl<P: Judged> Spot<P> {
    pub fn memory(&self) -> Option<(usize, crate::automaton::StateId)> {
        P::Judge::memory(self.track)
    }

    /// The same spot under another bound.
    pub fn with(&self, position: P) -> Self {
        Self { position, ..*self }
    }
}

/// A judge, and where it stands along the line that it last followed.
#[derive(Debug)]
pub struct Tables<P: Judged> {
    judge: P::Judge,
    moves: Vec<Move>,
    /// By position.
    tracks: Vec<TrackOf<P>>,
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
    ) -> Result<(Lookahead<'a, P>, Spot<P>), Exhausted> {
        let shared = self.moves.iter().zip(line.moves).take_while(|(a, b)| a == b).count();
        self.tracks.truncate(shared + 1);
        self.moves = line.moves.to_vec();

        let mut track = TrackOf::<P>::default();
        let mut letter = None;
        for (at, position) in line.positions.iter().enumerate() {
            if let Some(&known) = self.tracks.get(at) {
                track = known;
            } else {
                if position.view().begins_round() {
                    track = self.judge.follow(track, letter, position, budget)?;
                }
                self.tracks.push(track);
            }
            letter = position.view().letter().or(letter);
        }
        let spot = Spot { position: line.last().clone(), track, letter };
        Ok((Lookahead { judge: &mut self.judge, budget }, spot))
    }
}

pub struct Lookahead<'a, P: Judged> {
    judge: &'a mut P::Judge,
    pub budget: &'a Budget,
}

impl<P: Judged> Lookahead<'_, P> {
    pub fn after(&mut self, spot: &Spot<P>, played: Move) -> Result<Spot<P>, Exhausted> {
        let position = spot.position.after(played);
        let letter = position.view().letter().or(spot.letter);
        let mut track = spot.track;
        if position.view().begins_round() {
            track = self.judge.follow(track, letter, &position, self.budget)?;
        }
        Ok(Spot { position, track, letter })
    }

    pub fn rate(&mut self, spot: &Spot<P>) -> Result<Vec<Rating>, Exhausted> {
        self.budget.check()?;
        let mut ratings = Vec::new();
        for candidate in spot.position.moves() {
            let next = self.after(spot, candidate)?;
            let worth = self.weigh(&next)?;
            ratings.push(Rating { candidate, winner: worth.winner(), worth });
        }
        Ok(ratings)
    }

    /// The worth of a spot, for which the moves are rated only to the end of its round.
    pub fn weigh(&mut self, spot: &Spot<P>) -> Result<Worth, Exhausted> {
        let ratings =
            if spot.position.view().begins_round() { Vec::new() } else { self.rate(spot)? };
        Ok(self.worth(spot, &ratings))
    }

    /// The worth of a spot whose moves have these ratings. With none, it is the judge's.
    pub fn worth(&self, spot: &Spot<P>, ratings: &[Rating]) -> Worth {
        let is_eves_turn = spot.position.view().turn() == Some(Player::Eve);
        let each = ratings.iter().map(|rating| {
            if rating.candidate.resets() { rating.worth.before_reset() } else { rating.worth }
        });
        match each.reduce(if is_eves_turn { Worth::min } else { Worth::max }) {
            Some(best) => best.max(Worth::exactly(spot.position.least_shortfall(), None)),
            None => self.judge.worth(spot.track, &spot.position),
        }
    }

    /// Whether Adam is known to win from the start of a round in a game with energy, with no
    /// more solving.
    pub fn is_surely_lost(&self, position: &P) -> bool {
        self.judge.worth(TrackOf::<P>::default(), position).at_least > 0
    }
}
