//! The computer players: they rate every move, and pick one.

use std::cmp::Reverse;

use super::judge::{Judge, Route, Track, Worth};
use super::{Ending, Game, GameKind, Move, Phase, Play, Position, reasons};
use crate::automaton::{LetterId, Weight, runs};
use crate::budget::{Budget, Exhausted};
use crate::energy::{Grip, INFINITE, Player};

/// An Adam who cannot win tests Eve for this many rounds, then takes what he can and stops.
const PROBING_ROUNDS: usize = 10;

/// What follows from one move.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rating {
    /// The move.
    pub candidate: Move,
    /// Who can force a win after it; `None` if the budget did not settle that.
    pub winner: Option<Player>,
    pub(crate) worth: Worth,
    /// Whether Eve would have both a safe and a losing answer.
    pub(crate) tempts: bool,
}

/// The engine's view of the last position of a play.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Advice {
    /// Who can force a win; `None` if the budget did not settle that.
    pub winner: Option<Player>,
    /// Every legal move.
    pub ratings: Vec<Rating>,
    /// The computer's move; `None` when the play is over.
    pub best: Option<Move>,
    /// One sentence on why it would move so.
    pub reason: String,
    /// How much Eve lacks, if that is known exactly.
    pub(crate) shortfall: Option<Weight>,
}

impl Advice {
    /// A move to go on with when the solver has given up. It claims nothing.
    pub(crate) fn guess(play: &Play) -> Self {
        let (game, position) = (&play.game, play.position());
        let appeal = |&candidate: &Move| {
            let next = game.apply(position, candidate);
            let outcome = next
                .ending()
                .map_or(0, |end| if Some(end.winner()) == play.turn() { 1 } else { -1 });
            let value = game.automaton().and_then(|a| a.useful_part().best_accepting(&next.runs));
            let exact = game.kind == GameKind::Delay && value == Some(next.total);
            let held = if game.kind == GameKind::Delay {
                next.window.len() as Weight
            } else {
                game.holding(&next) + next.total - position.total
            };
            match play.turn() {
                Some(Player::Eve) => (outcome, Weight::from(exact), held),
                _ => (outcome, -(times_played(play, candidate) as Weight), -held),
            }
        };
        Self {
            winner: play.winner(),
            ratings: Vec::new(),
            best: play.legal_moves().into_iter().max_by_key(appeal),
            reason: "The solver gave no answer, so this move is only a guess.".into(),
            shortfall: None,
        }
    }
}

/// Solves games and keeps the tables, so that advice along one game is quick.
///
/// A player that can win always does by following it, and Adam does so in finitely many moves.
/// See [`Play`] for an example.
#[derive(Debug, Default)]
pub struct Advisor {
    judge: Option<(Game, Judge)>,
    /// The line last followed, and the track at each position on it.
    moves: Vec<Move>,
    tracks: Vec<Track>,
}

impl Advisor {
    /// Rates the moves at the end of `play`.
    pub fn advise(&mut self, play: &Play, budget: &Budget) -> Result<Advice, Exhausted> {
        let (game, position) = (&play.game, play.position());
        if let Some(ending) = position.ending() {
            let shortfall = Some(final_worth(game, position, ending).at_least);
            return Ok(Advice {
                shortfall,
                best: None,
                reason: String::new(),
                ..Advice::guess(play)
            });
        }
        let mut look = self.catch_up(play, budget)?;
        let ratings = look.rate(game, position)?;
        let adams_turn = play.turn() == Some(Player::Adam);
        let worths = ratings.iter().map(|rating| rating.worth);
        let worth = worths.reduce(if adams_turn { Worth::max } else { Worth::min });
        let chosen = match worth {
            Some(worth) if adams_turn && worth.grip.is_none() => {
                look.probe(play, &ratings, worth)?
            }
            _ if adams_turn => nearest_win(&ratings),
            _ => safest(play, &ratings),
        };
        Ok(Advice {
            winner: worth.and_then(Worth::winner),
            best: chosen.map(|at| ratings[at].candidate),
            reason: chosen.map_or_else(String::new, |at| reasons::why(play, &ratings, at)),
            shortfall: worth.filter(|w| w.at_least == w.at_most).map(|w| w.at_least),
            ratings,
        })
    }

    /// Brings the judge to the end of `play`.
    fn catch_up<'a>(
        &'a mut self,
        play: &Play,
        budget: &'a Budget,
    ) -> Result<Lookahead<'a>, Exhausted> {
        let game = &play.game;
        let fits = |(known, _): &(Game, Judge)| {
            // The regret tables hold for every bound.
            let same_bound = known.bound == game.bound || game.kind == GameKind::Regret;
            known.subject.is_same(&game.subject) && known.kind == game.kind && same_bound
        };
        let kept = match self.judge.take().filter(fits) {
            Some(kept) => kept,
            None => {
                self.tracks.clear();
                (game.clone(), Judge::new(game, budget)?)
            }
        };
        let (_, judge) = self.judge.insert(kept);
        let shared = self.moves.iter().zip(play.moves()).take_while(|(a, b)| a == b).count();
        self.tracks.truncate(shared + 1);
        self.moves = play.moves().to_vec();
        let mut look = Lookahead { judge, budget, track: Track::Off, letter: None };
        for (at, position) in play.positions().iter().enumerate() {
            if let Some(&known) = self.tracks.get(at) {
                look.track = known;
            } else {
                if position.begins_round() {
                    look.track = look.judge.follow(look.track, look.letter, position, budget)?;
                }
                self.tracks.push(look.track);
            }
            if let Phase::Answer(letter) = position.phase {
                look.letter = Some(letter);
            }
        }
        Ok(look)
    }
}

/// Searches to the start of the next round, where the judge takes over.
struct Lookahead<'a> {
    judge: &'a mut Judge,
    budget: &'a Budget,
    track: Track,
    letter: Option<LetterId>,
}

impl Lookahead<'_> {
    fn rate(&mut self, game: &Game, position: &Position) -> Result<Vec<Rating>, Exhausted> {
        self.budget.check()?;
        let rate_one = |candidate: Move| {
            if let Move::Letter(letter) = candidate {
                self.letter = Some(letter);
            }
            let next = game.apply(position, candidate);
            let (worth, tempts) = if let Some(ending) = next.ending() {
                (final_worth(game, &next, ending), false)
            } else if next.begins_round() {
                let track = self.judge.follow(self.track, self.letter, &next, self.budget)?;
                (self.judge.worth(game.bound, track, &next), false)
            } else {
                let replies = self.rate(game, &next)?;
                let eve_replies = next.turn() == Some(Player::Eve);
                let worths = replies.iter().map(|reply| reply.worth);
                let worth = worths.reduce(if eve_replies { Worth::min } else { Worth::max });
                let tempts =
                    eve_replies && replies.iter().any(|reply| reply.winner != replies[0].winner);
                (worth.unwrap_or(Worth::exactly(0, None)), tempts)
            };
            Ok(Rating { candidate, winner: worth.winner(), worth, tempts })
        };
        game.moves(position).into_iter().map(rate_one).collect()
    }

    /// Adam's move when he cannot force a win.
    fn probe(
        &mut self,
        play: &Play,
        ratings: &[Rating],
        worth: Worth,
    ) -> Result<Option<usize>, Exhausted> {
        let (game, position) = (&play.game, play.position());
        let strongest =
            (0..ratings.len()).filter(|&at| ratings[at].worth.at_least == worth.at_least);
        let most_testing = strongest.min_by_key(|&at| {
            let Rating { candidate, tempts, .. } = ratings[at];
            (candidate == Move::Stop, times_played(play, candidate), !tempts)
        });
        let fresh = |&at: &usize| times_played(play, ratings[at].candidate) == 0;
        match game.kind {
            GameKind::Joker | GameKind::Energy => Ok(most_testing),
            _ if position.round < PROBING_ROUNDS && most_testing.as_ref().is_some_and(fresh) => {
                Ok(most_testing)
            }
            GameKind::Regret => {
                // He collects the most that he can by playing to beat a bound just below it.
                let lowered = Game { bound: game.bound + worth.at_least - 1, ..game.clone() };
                Ok(nearest_win(&self.rate(&lowered, position)?))
            }
            _ => {
                let ending = super::endings::shortest_ending(play);
                let next = ending.first().map_or(Move::Stop, |&letter| Move::Letter(letter));
                Ok(ratings.iter().position(|rating| rating.candidate == next))
            }
        }
    }
}

fn final_worth(game: &Game, position: &Position, ending: Ending) -> Worth {
    let shortfall = match ending {
        Ending::WithinRegret(regret) | Ending::TooMuchRegret(regret) => regret - game.bound,
        Ending::Drained | Ending::OutOfLetters => -position.energy,
        Ending::EmptyLanguage | Ending::Exact => 0,
        _ if game.kind == GameKind::Delay => 1,
        _ => INFINITE,
    };
    Worth::exactly(shortfall, (shortfall > 0).then_some((Route::Won, Grip::default())))
}

fn nearest_win(ratings: &[Rating]) -> Option<usize> {
    let winning = (0..ratings.len()).filter(|&at| ratings[at].worth.grip.is_some());
    winning.min_by_key(|&at| {
        let Rating { candidate, worth, .. } = ratings[at];
        (worth.grip, candidate != Move::Stop, Reverse(worth.at_least))
    })
}

/// Eve's move: she gives up the least, then holds out longest, then keeps the most runs.
fn safest(play: &Play, ratings: &[Rating]) -> Option<usize> {
    (0..ratings.len()).min_by_key(|&at| {
        let Rating { candidate, worth, .. } = ratings[at];
        let next = play.game.apply(play.position(), candidate);
        let (lowest, highest) = runs::range(&next.window);
        let window = (Reverse(next.window.len()), highest.max(-lowest));
        (worth.at_most, worth.at_least, Reverse(worth.grip), window, Reverse(next.total))
    })
}

/// How often `candidate` was played from a position that looks like the present one.
fn times_played(play: &Play, candidate: Move) -> usize {
    let now = play.position();
    let alike =
        |then: &Position| (then.eve, then.adam, &then.window) == (now.eve, now.adam, &now.window);
    play.steps().filter(|&(then, played, _)| played == candidate && alike(then)).count()
}
