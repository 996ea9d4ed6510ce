//! Which of the rated moves the computer picks.

use std::cmp::Reverse;

use super::gains;
use super::lookahead::{Lookahead, Spot};
use super::shortest::{Length, Shortest};
use super::traps::Past;
use crate::automaton::runs;
use crate::budget::Exhausted;
use crate::energy::Player;
use crate::games::common::{Line, Playable, WindUp, Worth};
use crate::games::{Move, Rating};

/// An Adam who cannot win tests Eve for at most this many rounds, if he can then end the play.
const TESTING_ROUNDS: usize = 10;
/// At one place he plays no move this much more often than another, whatever it might lead to.
const MOST_REPEATS: usize = 3;

/// What the computer plays for, besides winning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    /// Where a play has a score, the loser gets the best one that is to be had.
    #[default]
    Scoring,
    /// Against a person, an Adam who cannot win gives up score to set traps.
    Sporting,
    /// For the line that shows why a move loses: an Adam who cannot win ends the play without delay.
    Direct,
    /// For a tree of many positions, with little search at each.
    Brisk,
    /// Adam follows his measure alone, which shows the loops that he can repeat.
    Steady,
}

impl Style {
    /// The work that each position adds for the search for a shortest win.
    fn income(self) -> Option<usize> {
        match self {
            Self::Scoring | Self::Sporting | Self::Direct => Some(80_000),
            Self::Brisk => Some(4_000),
            Self::Steady => None,
        }
    }
}

/// What picked a move, where its rating does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motive {
    Rating,
    /// After it Adam wins within this many letters.
    WinsWithin(usize),
    /// Every move loses; none later than this one, and some sooner.
    Longest,
    /// A trap is this many moves after it.
    Trap(usize),
}

/// A move, by its position among the ratings.
pub type Pick = Option<(usize, Motive)>;

pub struct Chooser<'a, P: Playable> {
    pub look: Lookahead<'a, P>,
    pub shortest: &'a mut Shortest,
    pub line: Line<'a, P>,
    pub style: Style,
}

impl<P: Playable> Chooser<'_, P> {
    pub fn pick(
        &mut self,
        spot: &Spot<P>,
        ratings: &[Rating],
        worth: Worth,
    ) -> Result<Pick, Exhausted> {
        match spot.position.view().turn() {
            Some(Player::Adam) if worth.measure.is_some() => self.quickest_win(spot, ratings),
            Some(Player::Adam) => self.test_eve(spot, ratings, worth),
            _ => self.safest(&spot.position, ratings, worth),
        }
    }

    fn lengths(&mut self, position: &P, moves: &[Move]) -> Result<Vec<Length>, Exhausted> {
        match self.style.income() {
            Some(income) => self.shortest.lengths(position, moves, income, self.look.budget),
            None => Ok(vec![Length::default(); moves.len()]),
        }
    }

    fn quickest_win(&mut self, spot: &Spot<P>, ratings: &[Rating]) -> Result<Pick, Exhausted> {
        let mut winning: Vec<_> =
            (0..ratings.len()).filter(|&at| ratings[at].worth.measure.is_some()).collect();
        winning.sort_by_key(|&at| {
            let Rating { candidate, worth, .. } = ratings[at];
            (worth.measure, candidate != Move::Stop, Reverse(worth.at_least))
        });
        let moves: Vec<_> = winning.iter().map(|&at| ratings[at].candidate).collect();

        let lengths = self.lengths(&spot.position, &moves)?;
        let found =
            lengths.iter().zip(&winning).filter_map(|(length, &at)| Some((length.at_most?, at)));
        if let Some((letters, at)) = found.min_by_key(|&(letters, _)| letters) {
            let left = letters - ratings[at].candidate.length();
            return Ok(Some((at, Motive::WinsWithin(left))));
        }

        let Some(&nearest) = winning.first() else { return Ok(None) };
        let has_far_to_go =
            ratings[nearest].worth.measure.is_some_and(|(_, measure)| !measure.is_direct());
        if has_far_to_go
            && self.style != Style::Steady
            && let Some(fastest) = gains::fastest(&self.look, self.line, &spot.position, &moves)
        {
            return Ok(Some((winning[fastest], Motive::Rating)));
        }
        Ok(Some((nearest, Motive::Rating)))
    }

    /// Adam's move when he cannot force a win.
    fn test_eve(
        &mut self,
        spot: &Spot<P>,
        ratings: &[Rating],
        worth: Worth,
    ) -> Result<Pick, Exhausted> {
        let past = Past::of(self.line);
        let view = spot.position.view();
        let wind_up = spot.position.wind_up(worth);

        // The moves that he has not worn out here, with the least played first.
        let times = |rating: &Rating| past.times_played(&view, rating.candidate);
        let mut open: Vec<_> =
            ratings.iter().filter(|rating| rating.candidate != Move::Stop).collect();
        open.sort_by_key(|rating| (times(rating), Reverse(rating.worth.at_least)));
        let fewest = open.first().map_or(0, |rating| times(rating));
        open.retain(|rating| times(rating) < fewest + MOST_REPEATS);
        let place = |next: Move| ratings.iter().position(|rating| rating.candidate == next);

        let has_time = matches!(wind_up, WindUp::Never) || view.round < TESTING_ROUNDS;
        if has_time && self.style != Style::Direct {
            let keeps_score =
                |rating: &Rating| !P::HAS_SCORE || rating.worth.at_least == worth.at_least;
            let allowed =
                open.iter().filter(|rating| self.style == Style::Sporting || keeps_score(rating));
            let openings: Vec<_> = allowed.map(|rating| rating.candidate).collect();
            if let Some(untried) = past.untried(&mut self.look, spot, &openings)?
                && let Some(at) = untried.first.and_then(place)
            {
                if let Some(away) = untried.trap {
                    return Ok(Some((at, Motive::Trap(away - 1))));
                }
                if keeps_score(&ratings[at]) {
                    return Ok(Some((at, Motive::Rating)));
                }
            }
        }

        let at = match wind_up {
            WindUp::Never => place(open.first().map_or(Move::Stop, |rating| rating.candidate)),
            WindUp::Play(next) => place(next),
            WindUp::Beat(lowered) => {
                let lowered = spot.with(lowered);
                let ratings = self.look.rate(&lowered)?;
                self.quickest_win(&lowered, &ratings)?.map(|(at, _)| at)
            }
        };
        Ok(at.map(|at| (at, Motive::Rating)))
    }

    /// Eve's move. If she is lost she keeps her regret lowest, in the game that has one, and holds
    /// out longest. Then she gives up the least, and keeps the most runs.
    fn safest(
        &mut self,
        position: &P,
        ratings: &[Rating],
        worth: Worth,
    ) -> Result<Pick, Exhausted> {
        let lengths = if worth.winner() == Some(Player::Adam) && ratings.len() > 1 {
            let moves: Vec<_> = ratings.iter().map(|rating| rating.candidate).collect();
            self.lengths(position, &moves)?
        } else {
            vec![Length::default(); ratings.len()]
        };

        let best = (0..ratings.len()).min_by_key(|&at| {
            let Rating { candidate, worth, .. } = ratings[at];
            let next = position.after(candidate);
            let shortfall = (worth.at_most, worth.at_least);
            let score = P::HAS_SCORE.then_some(shortfall);
            let lasts = Reverse(lengths[at].at_most.unwrap_or(usize::MAX));
            let kept = next.view().window.unwrap_or_default();
            let (lowest, highest) = runs::range(kept);
            let window = (Reverse(kept.len()), highest.max(-lowest));
            // In a line that is to explain one mistake, a wrong total would look like a second.
            let looks_wrong = self.style == Style::Direct && !next.promise().0;
            (
                score,
                lasts,
                shortfall,
                looks_wrong,
                Reverse(worth.measure),
                window,
                Reverse(next.view().total),
            )
        });
        let Some(best) = best else { return Ok(None) };
        let motive =
            if holds_out_longest(&lengths, best) { Motive::Longest } else { Motive::Rating };
        Ok(Some((best, motive)))
    }
}

/// Whether it is known that no other move loses later than `chosen`, and that some lose sooner.
fn holds_out_longest(lengths: &[Length], chosen: usize) -> bool {
    let lasts = lengths[chosen].at_least;
    let mut some_lose_sooner = false;
    for (at, other) in lengths.iter().enumerate() {
        if at == chosen {
            continue;
        }
        match other.at_most {
            Some(letters) if letters < lasts => some_lose_sooner = true,
            Some(letters) if letters == lasts => {}
            _ => return false,
        }
    }
    some_lose_sooner
}
