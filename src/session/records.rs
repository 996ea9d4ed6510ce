//! The moves of a session, with what can be said about each.

use super::Session;
use super::concession::Concession;
use super::rebuttal::when;
use crate::energy::Player;
use crate::games::common::{Cycle, Fact, Played};
use crate::games::{Move, Said, Voice};
use crate::play::Play;

/// The computer can move many times in a row in an arena, and each remark reads the whole play.
const MOST_FRESH_MOVES: usize = 16;

/// A reason is not given again within this many moves, which is more than a log shows.
const MEMORY: usize = 40;

/// One move of the play, for a log.
#[derive(Clone, Debug)]
pub struct Record {
    /// Counted from 1, with 0 for the choice of initial states.
    pub round: usize,
    pub player: Player,
    pub played: Played,
    /// Why the computer moved so, if it had a choice and has not just said the same.
    pub reason: Option<Said>,
    pub blunder: Option<Blunder>,
    /// The cycle that it closed. Only fresh moves have one.
    pub cycle: Option<Cycle>,
    /// Adam gave up after it.
    pub concession: Option<Concession>,
}

/// The mover could force a win before this move, and cannot after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blunder {
    /// How many moves came before it.
    pub at: usize,
    pub player: Player,
    pub round: usize,
    pub played: Played,
}

impl Fact for Blunder {
    fn words(&self, voice: &Voice<'_>) -> String {
        format!(
            "{} threw the win away {}: {}",
            self.player,
            when(self.round),
            self.played.words(voice)
        )
    }
}

/// The reasons that were given lately, each with the place of its move.
#[derive(Default)]
struct RecentReasons(Vec<(usize, Said)>);

impl RecentReasons {
    /// Returns the reason unless it repeats a recent one.
    fn admit(&mut self, at: usize, reason: Said) -> Option<Said> {
        self.0.retain(|(then, _)| at - then <= MEMORY);
        if self.0.iter().any(|(_, earlier)| reason.repeats(&**earlier)) {
            return None;
        }
        self.0.push((at, reason.clone()));
        Some(reason)
    }
}

/// Whether the algorithm's state after `moves` says more than Eve's state does.
fn algorithm_remembers(play: &Play, moves: usize) -> bool {
    let view = play.view_at(moves);
    let (Some(algorithm), Some(memory), Some(eve)) =
        (play.game().algorithm(), view.memory, view.eve)
    else {
        return false;
    };
    algorithm.automaton().state_name(memory) != algorithm.problem().state_name(eve)
}

impl Session {
    /// The moves since the formalities.
    pub fn records(&self) -> Vec<Record> {
        let play = self.play();
        let first_fresh = self.first_fresh_move();
        let first_round =
            play.moves().iter().position(|&played| played.is_counted() || played == Move::Stop);
        let concession = self.concession();

        let mut recent = RecentReasons::default();
        let mut records = Vec::new();
        for (at, played) in play.steps().enumerate() {
            let Some(player) = played.player else { continue };
            if play.is_formality(played.played) {
                continue;
            }
            let has_begun = first_round.is_some_and(|first| first <= at);
            let round = if has_begun { played.round + 1 } else { 0 };
            let reason = match self.reason_for(at, player) {
                Some(reason) => recent.admit(at, reason),
                None => None,
            };
            let blunder = Blunder { at, player, round, played };
            records.push(Record {
                round,
                player,
                played,
                reason,
                blunder: self.throws_the_win_away(at, player).then_some(blunder),
                cycle: if at >= first_fresh { play.cycle(at + 1) } else { None },
                concession: concession.clone().filter(|concession| concession.at == at + 1),
            });
        }
        records
    }

    /// The person's last move that threw a win away.
    pub fn last_mistake(&self) -> Option<Blunder> {
        let mut blunders = self.records().into_iter().filter_map(|record| record.blunder);
        blunders.rfind(|blunder| blunder.at >= self.opening && self.side.plays(blunder.player))
    }

    /// Where the moves start that the person has not yet answered: their own last, and the replies.
    fn first_fresh_move(&self) -> usize {
        let moves = self.play().moves().len();
        let persons_last = self.play().steps().rposition(|step| self.is_persons(&step));
        persons_last.unwrap_or(moves.saturating_sub(1)).max(moves.saturating_sub(MOST_FRESH_MOVES))
    }

    /// Why the computer made the move at this place, if that is worth telling.
    fn reason_for(&self, at: usize, player: Player) -> Option<Said> {
        let play = self.play();
        let advice = self.advice_at(at)?;
        if self.side.plays(player) || advice.best != Some(play.moves()[at]) {
            return None;
        }
        let had_choice = advice.ratings.len() != 1;
        let wins_at_once = play.view_at(at + 1).winner() == Some(player);
        let shows_memory = player == Player::Eve && algorithm_remembers(play, at + 1);
        if had_choice || wins_at_once || shows_memory { advice.why.clone() } else { None }
    }

    fn throws_the_win_away(&self, at: usize, player: Player) -> bool {
        self.winner_at(at) == Some(player)
            && self.winner_at(at + 1).is_some_and(|winner| winner != player)
    }
}
