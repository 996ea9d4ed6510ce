//! Turn-taking: whose move is made next, and when. The explorer and plain mode both leave it to this.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::Session;
use super::concession::Concession;
use super::side::Side;
use crate::games::Move;

const MOST_INTENTS: usize = 64;

/// How a front end wants its plays to go.
#[derive(Clone, Copy, Debug)]
pub struct Manner {
    /// The time between two moves of a watched game.
    pub beat: Duration,
    pub most_moves: usize,
    /// Whether the play waits where Adam concedes.
    pub heeds_concession: bool,
}

/// What one call of [`Driver::advance`] came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advance {
    Moved,
    /// No move is due: the play waits for the person, for advice or for the clock, or is over.
    Waiting,
    /// The person asked for this move, which the rules do not allow.
    Refused(Move),
    /// The play has as many moves as its manner allows.
    Full,
    /// The computer goes round a cycle in which the person has no move, and could do so for ever.
    Circling,
}

/// What the person asked for, perhaps while the computer was still to move.
#[derive(Clone, Copy, Debug)]
enum Intent {
    Selected,
    Exactly(Move),
    /// To move the cursor by so many places.
    Shift(isize),
}

#[derive(Debug)]
pub struct Driver {
    session: Session,
    manner: Manner,
    /// Whether the moves are someone else's, so that none can be picked.
    is_recorded: bool,
    intents: VecDeque<Intent>,
    /// The move that the person has selected, and how many moves had been made then.
    cursor: Option<(usize, usize)>,
    /// Where Adam conceded and the person chose to play on.
    played_on: Option<usize>,
    /// When a watched game moves next; `None` while it is paused.
    next_beat: Option<Instant>,
}

impl Driver {
    pub fn new(session: Session, manner: Manner) -> Self {
        Self {
            session,
            manner,
            is_recorded: false,
            intents: VecDeque::new(),
            cursor: None,
            played_on: None,
            next_beat: Some(Instant::now() + manner.beat),
        }
    }

    pub fn session(&self) -> &Session {
        &self.session
    }

    /// For advice, new terms, and going back and forth. New moves go through [`Self::want`].
    pub fn session_mut(&mut self) -> &mut Session {
        &mut self.session
    }

    pub fn set_recorded(&mut self, is_recorded: bool) {
        self.is_recorded = is_recorded;
    }

    pub fn heed_concession(&mut self, heeds: bool) {
        self.manner.heeds_concession = heeds;
    }

    pub fn is_watched(&self) -> bool {
        self.session.side == Side::Watch
    }

    pub fn is_paused(&self) -> bool {
        self.is_watched() && self.next_beat.is_none()
    }

    pub fn takes_moves(&self) -> bool {
        !self.is_recorded && !self.is_watched()
    }

    fn moves_made(&self) -> usize {
        self.session.play().moves().len()
    }

    /// Adam's concession, while the play waits there.
    pub fn concession(&self) -> Option<Concession> {
        let now = self.moves_made();
        if !self.manner.heeds_concession || self.played_on == Some(now) {
            return None;
        }
        self.session.concession().filter(|concession| concession.at == now)
    }

    pub fn has_result(&self) -> bool {
        self.session.play().turn().is_none() || self.concession().is_some()
    }

    /// The move under the cursor and its place in the list, if the person may pick one.
    pub fn selected(&self) -> Option<(usize, Move)> {
        if !self.session.persons_turn() || !self.takes_moves() || self.has_result() {
            return None;
        }
        let play = self.session.play();
        let moves = play.legal_moves();
        let at = match self.cursor {
            Some((at, made)) if made == self.moves_made() => at,
            _ => {
                let neutral = play.default_move();
                moves.iter().position(|&candidate| Some(candidate) == neutral).unwrap_or(0)
            }
        };
        let at = at.min(moves.len().checked_sub(1)?);
        Some((at, moves[at]))
    }

    pub fn select(&mut self, at: usize) {
        self.cursor = Some((at, self.moves_made()));
    }

    /// Moves the cursor round the list. If the computer is still to move, that waits for the person's
    /// turn, so that an Enter typed after it picks the move that was meant.
    pub fn shift_selection(&mut self, by: isize) {
        if self.intents.is_empty() && self.session.persons_turn() {
            self.shift_now(by);
        } else if self.takes_moves() && !self.has_result() {
            self.intend(Intent::Shift(by));
        }
    }

    fn shift_now(&mut self, by: isize) {
        if let Some((at, _)) = self.selected() {
            let count = self.session.play().legal_moves().len() as isize;
            self.select((at as isize + by).rem_euclid(count) as usize);
        }
    }

    /// Asks for whichever move is selected when the person's turn comes.
    pub fn pick(&mut self) {
        self.intend(Intent::Selected);
    }

    pub fn want(&mut self, wanted: Move) {
        self.intend(Intent::Exactly(wanted));
    }

    fn intend(&mut self, intent: Intent) {
        if self.intents.len() < MOST_INTENTS {
            self.intents.push_back(intent);
        }
    }

    /// Goes over to another session, in which the person's first moves are `script`.
    pub fn begin_again(&mut self, session: Session, script: Vec<Move>) {
        self.session = session;
        self.intents = script.into_iter().map(Intent::Exactly).collect();
    }

    /// The next move that the person has asked for.
    pub fn take_intent(&mut self) -> Option<Move> {
        while let Some(intent) = self.intents.pop_front() {
            match (intent, self.selected()) {
                (Intent::Exactly(wanted), _) | (Intent::Selected, Some((_, wanted))) => {
                    return Some(wanted);
                }
                (Intent::Shift(by), _) => self.shift_now(by),
                (Intent::Selected, None) => {}
            }
        }
        None
    }

    /// Drops what was typed ahead, and pauses a watched game.
    pub fn halt(&mut self) {
        self.intents.clear();
        self.next_beat = None;
    }

    pub fn toggle_pause(&mut self) {
        self.next_beat = match self.next_beat {
            Some(_) => None,
            None => Some(Instant::now()),
        };
    }

    /// Asks for one move of a watched game, which then stays paused.
    pub fn step(&mut self) {
        self.next_beat = None;
        self.pick();
    }

    /// Goes on past Adam's concession.
    pub fn play_on(&mut self) {
        self.played_on = Some(self.moves_made());
        self.next_beat = Some(Instant::now() + self.manner.beat);
    }

    /// When a watched game has its next move ready.
    pub fn deadline(&self) -> Option<Instant> {
        if self.is_watched() && self.session.computers_move().is_some() {
            self.next_beat
        } else {
            None
        }
    }

    /// Makes the next move, if one is due.
    pub fn advance(&mut self) -> Advance {
        self.forget_other_positions();
        if self.moves_made() >= self.manner.most_moves {
            self.halt();
            return Advance::Full;
        }
        if self.concession().is_some() {
            self.halt();
            return Advance::Waiting;
        }
        if !self.session.computers_turn() {
            return self.make_persons_move();
        }
        if !self.is_watched() && self.session.eve_circles_alone() {
            self.halt();
            return Advance::Circling;
        }
        let has_moved = if self.is_watched() {
            self.make_watched_move()
        } else {
            self.session.let_computer_move()
        };
        if has_moved { Advance::Moved } else { Advance::Waiting }
    }

    fn forget_other_positions(&mut self) {
        let now = self.moves_made();
        if self.cursor.is_some_and(|(_, made)| made != now) {
            self.cursor = None;
        }
        if self.played_on.is_some_and(|at| at > now) {
            self.played_on = None;
        }
    }

    fn make_persons_move(&mut self) -> Advance {
        let Some(wanted) = self.take_intent() else { return Advance::Waiting };
        if self.session.push(wanted).is_ok() {
            return Advance::Moved;
        }
        self.intents.clear();
        Advance::Refused(wanted)
    }

    /// Moves when the time has come or a step was asked for, and says whether it did.
    fn make_watched_move(&mut self) -> bool {
        let is_due = self.next_beat.is_some_and(|due| due <= Instant::now());
        if !is_due && self.intents.is_empty() {
            return false;
        }
        if !self.session.let_computer_move() {
            return false;
        }
        self.intents.pop_front();
        if self.is_paused() || self.session.guesses_have_come_round() {
            self.next_beat = None;
        } else {
            self.next_beat = Some(Instant::now() + self.manner.beat);
        }
        true
    }
}
