//! A play with a person in it: sides, undo and redo, and the engine's advice along the way.
//! The full-screen game, plain mode, replays and lessons all drive this.

use std::collections::VecDeque;

use super::{Advice, Game, GameKind, IllegalMove, Move, Play, Side, Subject};
use crate::automaton::Weight;
use crate::budget::Budget;
use crate::energy::{Bounds, Player, least_credits};
use crate::solve::{Answer, Least, Question};

/// Where a game starts if no bound lets Eve win: large enough for a few rounds.
const HOPELESS_BOUND: Weight = 2;
/// The computer can move many times in a row in an arena, and each remark reads the whole play.
const MOST_FRESH_MOVES: usize = 16;

/// The least bound with which Eve wins from the start.
pub fn least_bound(subject: &Subject, kind: GameKind, budget: &Budget) -> Answer {
    let arena = match subject {
        Subject::Automaton(automaton) => {
            return kind.question().unwrap_or(Question::Joker).least(automaton, None, budget);
        }
        Subject::Arena(arena) => arena,
    };
    let start = arena.vertex_label(arena.start);
    match least_credits(arena, budget).map(|credits| credits[arena.start.index()]) {
        Ok(Some(credit)) => {
            Answer::new(Least::Exact(credit), format!("With it Eve lasts for ever from {start}."))
        }
        Ok(None) => {
            Answer::new(Least::Unbounded, format!("From {start}, Adam can force cycles that lose."))
        }
        Err(cause) => Answer::unknown(Bounds::default(), cause),
    }
}

pub fn opening_bound(least: Least) -> Weight {
    match least {
        Least::Exact(bound) => bound,
        Least::Unbounded => HOPELESS_BOUND,
        Least::Unknown { at_least, at_most } => at_most.unwrap_or(at_least),
    }
}

/// One move of the play, for a log.
#[derive(Clone, Debug)]
pub struct Record {
    pub round: usize,
    pub player: Player,
    pub text: String,
    /// Why the computer moved so.
    pub reason: Option<String>,
    /// Whether the mover could force a win before it, and cannot after it.
    pub threw_away: bool,
    /// A remark on a cycle that it closed, and whom that favours. Only fresh moves have one.
    pub cycle: Option<(Player, String)>,
}

#[derive(Clone, Debug)]
pub struct Session {
    play: Play,
    pub side: Side,
    /// Moves before this are part of the set-up.
    opening: usize,
    /// The next to redo is last.
    undone: Vec<Move>,
    /// The person's moves, waiting to be made again under a new bound.
    script: VecDeque<Move>,
    /// By position.
    advice: Vec<Option<Advice>>,
}

impl Session {
    /// The moves of `opening` cannot be taken back.
    pub fn new(mut opening: Play, side: Side) -> Self {
        opening.skip_formalities();
        let (undone, script, advice) = Default::default();
        Self { opening: opening.moves().len(), play: opening, side, undone, script, advice }
    }

    /// A session at the start of `recorded`, with its moves ready to be redone.
    pub fn replaying(recorded: &Play) -> Self {
        let mut session = Self::new(Play::new(recorded.game.clone()), Side::Both);
        session.undone = recorded.moves().iter().skip(session.opening).rev().copied().collect();
        session
    }

    /// A session at the end of `line`, which can be taken back.
    pub fn resuming(line: &Play, side: Side) -> Self {
        let mut session = Self::replaying(line);
        while session.redo() {}
        Self { side, ..session }
    }

    pub fn play(&self) -> &Play {
        &self.play
    }

    pub fn game(&self) -> &Game {
        &self.play.game
    }

    pub fn persons_turn(&self) -> bool {
        self.play.turn().is_some_and(|player| self.side.plays(player))
    }

    pub fn computers_turn(&self) -> bool {
        self.play.turn().is_some() && !self.persons_turn()
    }

    /// How many moves can be undone, and how many redone.
    pub fn history(&self) -> (usize, usize) {
        (self.play.moves().len() - self.opening, self.undone.len())
    }

    pub fn push(&mut self, next: Move) -> Result<(), IllegalMove> {
        self.advice.truncate(self.play.positions().len());
        self.play.push(next)?;
        if self.undone.pop_if(|undone| *undone == next).is_none() {
            self.undone.clear();
        }
        Ok(())
    }

    /// Goes back to the person's previous decision.
    pub fn undo(&mut self) -> bool {
        self.script.clear();
        let decides = |at: &usize| {
            self.side == Side::Watch
                || self.play.positions()[*at].turn().is_some_and(|p| self.side.plays(p))
        };
        let target = (self.opening..self.play.moves().len()).rfind(decides);
        target.inspect(|&target| self.rewind(target)).is_some()
    }

    fn rewind(&mut self, moves: usize) {
        while self.play.moves().len() > moves {
            self.undone.extend(self.play.pop());
        }
    }

    /// Goes forward to the person's next decision.
    pub fn redo(&mut self) -> bool {
        let mut moved = false;
        while let Some(&next) = self
            .undone
            .last()
            .filter(|_| !moved || (self.computers_turn() && self.side != Side::Watch))
        {
            if self.push(next).is_err() {
                self.undone.clear();
                break;
            }
            moved = true;
        }
        moved
    }

    pub fn restart(&mut self) {
        self.script.clear();
        self.rewind(self.opening);
    }

    /// Plays the person's moves again under `bound`. The computer answers them afresh,
    /// since its old answers may no longer be its best.
    pub fn set_bound(&mut self, bound: Weight) {
        let steps = self.play.steps().skip(self.opening);
        let own = steps
            .filter(|(before, ..)| before.turn().is_some_and(|player| self.side.plays(player)));
        let script = own.map(|(_, played, _)| played).chain(self.script.drain(..)).collect();
        let opening = self.play.prefix(self.opening).with_bound(bound);
        let undone =
            if self.side == Side::Both { std::mem::take(&mut self.undone) } else { Vec::new() };
        *self = Self { script, ..Self::new(opening, self.side) };
        self.follow_script();
        self.undone = undone;
    }

    /// Makes the computer's move, if it is its turn and its advice has come.
    pub fn let_computer_move(&mut self) -> bool {
        let best = self.advice().and_then(|advice| advice.best).filter(|_| self.computers_turn());
        let moved = best.is_some_and(|best| self.push(best).is_ok());
        self.follow_script();
        moved
    }

    fn follow_script(&mut self) {
        while self.persons_turn()
            && let Some(next) = self.script.pop_front()
        {
            if self.push(next).is_err() {
                self.script.clear();
            }
        }
    }

    pub fn advice_at(&self, position: usize) -> Option<&Advice> {
        self.advice.get(position)?.as_ref()
    }

    pub fn advice(&self) -> Option<&Advice> {
        self.advice_at(self.play.moves().len())
    }

    /// The positions that still lack advice.
    pub fn unadvised(&self) -> Vec<usize> {
        (0..self.play.positions().len()).filter(|&at| self.advice_at(at).is_none()).collect()
    }

    /// Stores advice on the position after `line`, unless the play has left that line.
    pub fn record(&mut self, line: &[Move], advice: Advice) {
        if self.play.moves().starts_with(line) {
            self.advice.resize(self.advice.len().max(line.len() + 1), None);
            self.advice[line.len()] = Some(advice);
        }
    }

    pub fn forget_advice(&mut self) {
        self.advice.clear();
    }

    /// Where the moves start that the person has not yet answered: their own last, and the replies.
    fn first_fresh_move(&self) -> usize {
        let mut movers = self.play.steps().map(|(before, ..)| before.turn());
        let own = movers.rposition(|mover| mover.is_some_and(|player| self.side.plays(player)));
        let moves = self.play.moves().len();
        own.unwrap_or(moves.saturating_sub(1)).max(moves.saturating_sub(MOST_FRESH_MOVES))
    }

    /// The moves since the formalities.
    pub fn records(&self) -> Vec<Record> {
        let sole_start =
            self.game().automaton().is_some_and(|a| a.useful_part().initial.len() == 1);
        let steps = self
            .play
            .steps()
            .enumerate()
            .filter(|(_, (_, played, _))| !(sole_start && matches!(played, Move::Start(_))));
        let fresh = self.first_fresh_move();
        let record = |(at, (before, played, _)): (usize, (&super::Position, Move, _))| {
            let (player, advice) = (before.turn()?, self.advice_at(at));
            let forcing = |at: usize| self.advice_at(at).and_then(|advice| advice.winner);
            let by_computer =
                |advice: &&Advice| !self.side.plays(player) && advice.best == Some(played);
            Some(Record {
                round: if matches!(played, Move::Start(_)) { 0 } else { before.round + 1 },
                player,
                text: self.game().describe(before, played),
                reason: advice.filter(by_computer).map(|advice| advice.reason.clone()),
                threw_away: forcing(at) == Some(player)
                    && forcing(at + 1).is_some_and(|next| next != player),
                cycle: (at >= fresh).then(|| self.play.cycle_remark(at + 1)).flatten(),
            })
        };
        steps.filter_map(record).collect()
    }

    /// Whether the play has closed a cycle that shows how Eve lasts for ever.
    pub fn is_settled_cycle(&self) -> bool {
        let latest = (0..self.play.positions().len()).rev().find_map(|at| self.advice_at(at));
        latest.and_then(|advice| advice.winner) != Some(Player::Adam)
            && matches!(self.play.cycle_remark(self.play.moves().len()), Some((Player::Eve, _)))
    }

    /// Who can force a win from here, once the engine has spoken.
    pub fn verdict(&self) -> Option<String> {
        self.play.outcome().or_else(|| {
            Some(match self.advice()?.winner {
                Some(winner) => format!("{winner} can force a win."),
                None => "Who can force a win is unknown.".into(),
            })
        })
    }
}
