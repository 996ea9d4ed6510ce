//! A play with a person in it: sides, undo and redo, and the engine's advice along the way.
//! `driver` takes the turns, and `view` says what can be shown.

pub(crate) mod concession;
pub(crate) mod driver;
pub(crate) mod framing;
pub(crate) mod levels;
pub(crate) mod opening;
pub(crate) mod outlook;
pub(crate) mod rebuttal;
pub(crate) mod records;
pub(crate) mod side;
pub(crate) mod view;

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use self::side::Side;
use crate::automaton::Weight;
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::common::{Fact, Played};
use crate::games::{Game, Move, Said};
use crate::play::computer::advice::{Advice, Depth};
use crate::play::computer::advisor::Advisor;
use crate::play::computer::choosing::Style;
use crate::play::narrate::WhoWins;
use crate::play::{IllegalMove, Play};

/// The advice that a session lacks. It can be worked out on any thread.
#[derive(Debug)]
pub struct Consultation {
    advisor: Arc<Mutex<Advisor>>,
    depth: Depth,
    play: Play,
    /// Positions, by the number of moves before them.
    missing: Vec<usize>,
}

/// One result of a [`Consultation`], for [`Session::take`].
#[derive(Debug)]
pub struct Advised {
    line: Vec<Move>,
    advice: Result<Advice, Exhausted>,
}

impl Consultation {
    pub fn run(self, budget: &Budget, mut deliver: impl FnMut(Advised)) {
        let mut advisor = self.advisor.lock().unwrap_or_else(PoisonError::into_inner);
        for line in self.missing.into_iter().map(|at| self.play.prefix(at)) {
            let advice = advisor.advise_to(self.depth, &line, budget);
            let failed = advice.is_err();
            deliver(Advised { line: line.moves().to_vec(), advice });
            if failed {
                return;
            }
        }
    }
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
    advisor: Arc<Mutex<Advisor>>,
    /// From then on the computer only guesses, until a restart or a new bound.
    gave_up: Option<Exhausted>,
}

impl Session {
    /// The moves of `opening` cannot be taken back.
    pub fn new(mut opening: Play, side: Side) -> Self {
        opening.skip_formalities();
        Self {
            opening: opening.moves().len(),
            play: opening,
            side,
            undone: Vec::new(),
            script: VecDeque::new(),
            advice: Vec::new(),
            advisor: Arc::new(Advisor::with_style(Style::Sporting).into()),
            gave_up: None,
        }
    }

    /// A session at the start of `recorded`, with its moves ready to be redone.
    pub fn replaying(recorded: &Play) -> Self {
        let mut session = Self::new(Play::new(recorded.game().clone()), Side::Both);
        session.undone = recorded.moves().iter().skip(session.opening).rev().copied().collect();
        session
    }

    /// A session at the end of `line`, which can be taken back.
    pub fn resuming(line: &Play, side: Side) -> Self {
        let mut session = Self::replaying(line);
        session.redo_all();
        Self { side, ..session }
    }

    pub fn play(&self) -> &Play {
        &self.play
    }

    pub fn game(&self) -> &Game {
        self.play.game()
    }

    pub fn persons_turn(&self) -> bool {
        self.play.turn().is_some_and(|player| self.side.plays(player))
    }

    pub fn computers_turn(&self) -> bool {
        self.play.turn().is_some() && !self.persons_turn()
    }

    fn is_persons(&self, step: &Played) -> bool {
        step.player.is_some_and(|player| self.side.plays(player))
    }

    /// How many moves can be undone, and how many redone.
    pub fn history(&self) -> (usize, usize) {
        (self.play.moves().len() - self.opening, self.undone.len())
    }

    pub fn push(&mut self, next: Move) -> Result<(), IllegalMove> {
        self.advice.truncate(self.play.moves().len() + 1);
        self.play.push(next)?;
        if self.undone.last() == Some(&next) {
            self.undone.pop();
        } else {
            self.undone.clear();
        }
        Ok(())
    }

    /// Goes back to the person's previous decision.
    pub fn undo(&mut self) -> bool {
        self.script.clear();
        let is_decision = |at: &usize| {
            let turn = self.play.view_at(*at).turn();
            self.side == Side::Watch || turn.is_some_and(|player| self.side.plays(player))
        };
        let Some(target) = (self.opening..self.play.moves().len()).rfind(is_decision) else {
            return false;
        };
        self.rewind(target);
        true
    }

    /// Takes moves back until only this many are left. They can be redone.
    pub fn rewind(&mut self, moves: usize) {
        while self.play.moves().len() > moves.max(self.opening) {
            let Some(last) = self.play.pop() else { break };
            self.undone.push(last);
        }
    }

    /// Goes forward to the person's next decision.
    pub fn redo(&mut self) -> bool {
        let mut has_moved = false;
        while let Some(&next) = self.undone.last() {
            if self.push(next).is_err() {
                self.undone.clear();
                break;
            }
            has_moved = true;
            if self.side == Side::Watch || !self.computers_turn() {
                break;
            }
        }
        has_moved
    }

    pub fn redo_all(&mut self) {
        while self.redo() {}
    }

    /// Changes the play to `moves`, and keeps the advice on what the two have in common.
    pub fn go_to(&mut self, moves: &[Move]) {
        let pairs = self.play.moves().iter().zip(moves);
        let shared = pairs.take_while(|(played, wanted)| played == wanted).count();
        self.rewind(shared);
        self.undone.clear();
        for &next in moves.iter().skip(self.play.moves().len()) {
            if self.push(next).is_err() {
                break;
            }
        }
    }

    /// Goes back to the start, and tries again a solve that gave up.
    pub fn restart(&mut self) {
        if self.gave_up.is_some() {
            self.gave_up = None;
            self.advice.clear();
        }
        self.script.clear();
        self.rewind(self.opening);
    }

    /// Plays the person's moves again under `bound`. The computer answers them afresh,
    /// since its old answers may no longer be its best.
    pub fn set_bound(&mut self, bound: Weight) {
        self.set_terms(self.game().with_bound(bound));
    }

    /// The same for a game that differs in its bound or its ratio.
    pub fn set_terms(&mut self, game: Game) {
        let steps = self.play.steps().skip(self.opening);
        let persons_moves = steps.filter(|step| self.is_persons(step)).map(|step| step.played);
        let script = persons_moves.chain(self.script.iter().copied()).collect();
        let undone = if self.side == Side::Both { self.undone.clone() } else { Vec::new() };

        let opening = self.play.prefix(self.opening).under(game);
        *self = Self { script, advisor: self.advisor.clone(), ..Self::new(opening, self.side) };
        self.follow_script();
        self.undone = undone;
    }

    /// The computer's move, if it is its turn and its advice has come.
    pub fn computers_move(&self) -> Option<Move> {
        if self.computers_turn() { self.advice()?.best } else { None }
    }

    pub fn let_computer_move(&mut self) -> bool {
        let has_moved = match self.computers_move() {
            Some(best) => self.push(best).is_ok(),
            None => false,
        };
        self.follow_script();
        has_moved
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

    /// Who can force a win from this position, if the advice on it has come and says so.
    pub fn winner_at(&self, position: usize) -> Option<Player> {
        self.advice_at(position)?.winner
    }

    /// The work that would give every position its advice. Once the solver has given up there
    /// is none, and the positions get guesses instead.
    pub fn consultation(&mut self) -> Option<Consultation> {
        // A class follows a game in replays, where no move is the computer's.
        let depth = if self.side == Side::Both { Depth::Ratings } else { Depth::Choice };
        let suffices = |advice: &Advice| advice.depth == Depth::Choice || depth == Depth::Ratings;
        let positions = 0..=self.play.moves().len();
        let missing: Vec<_> =
            positions.filter(|&at| !self.advice_at(at).is_some_and(suffices)).collect();
        if self.gave_up.is_some() {
            for at in missing {
                self.store(at, Advice::guess(&self.play.prefix(at)));
            }
            return None;
        }
        if missing.is_empty() {
            return None;
        }
        Some(Consultation {
            advisor: self.advisor.clone(),
            depth,
            play: self.play.clone(),
            missing,
        })
    }

    /// Takes in a result. Advice on a line that the play has left is dropped.
    pub fn take(&mut self, Advised { line, advice }: Advised) {
        match advice {
            Ok(advice) if self.play.moves().starts_with(&line) => self.store(line.len(), advice),
            Ok(_) => {}
            Err(cause) => self.give_up(cause),
        }
    }

    /// Advises every position on this thread.
    pub fn consult(&mut self, budget: &Budget) {
        while let Some(consultation) = self.consultation() {
            consultation.run(budget, |advised| self.take(advised));
        }
    }

    fn store(&mut self, position: usize, advice: Advice) {
        self.advice.resize(self.advice.len().max(position + 1), None);
        self.advice[position] = Some(advice);
    }

    pub fn give_up(&mut self, cause: Exhausted) {
        self.gave_up = Some(cause);
    }

    pub fn gave_up(&self) -> Option<Exhausted> {
        self.gave_up
    }

    /// Who has won or can force a win, once the engine has spoken.
    pub fn verdict(&self) -> Option<Said> {
        self.play.outcome().or_else(|| Some(WhoWins(self.advice()?.winner).said()))
    }
}
