//! Finds the position that makes an automaton a puzzle, and says how hard it is.

use hashbrown::HashSet;

use crate::automaton::{Automaton, LetterId, StateId, Weight, runs};
use crate::budget::Budget;
use crate::energy::Player;
use crate::games::{Game, GameKind, Move, Subject};
use crate::play::{Advisor, Play, Style};

/// The person takes over within this many moves.
const LONGEST_OPENING: usize = 5;
/// Eve's traps are counted within this many letters.
const HORIZON: usize = 4;
const MOST_WORK: usize = 300_000;

pub struct Posed {
    pub opening: Play,
    /// At least 1. For Eve, the different choices at which a greedy move would lose. For Adam, the
    /// letters that he needs beyond the first, without getting by on one letter over and over.
    pub hardness: usize,
}

/// A choice of Eve's, by its letter and the states that the tokens or her window are in.
type Trap = (Option<LetterId>, Vec<StateId>);

/// The change of the bound that goes against a player.
pub fn tightening(person: Player) -> Weight {
    if person == Player::Eve { -1 } else { 1 }
}

pub struct Setter {
    advisor: Advisor,
    kind: GameKind,
    person: Player,
    /// Hardness is not counted beyond this.
    wanted: usize,
    /// Counted in positions looked at, so that it is the same on every machine.
    work: usize,
}

impl Setter {
    pub fn new(kind: GameKind, person: Player, wanted: usize) -> Self {
        Self { advisor: Advisor::with_style(Style::Steady), kind, person, wanted, work: 0 }
    }

    pub fn is_tired(&self) -> bool {
        self.work > MOST_WORK
    }

    fn winner(&mut self, play: &Play) -> Option<Player> {
        self.work += 4;
        self.advisor.winner(play, &Budget::default()).ok()?
    }

    pub fn pose(&mut self, automaton: Automaton) -> Option<Posed> {
        self.work += 100;
        let game = Game::new(automaton, self.kind, 0).ok()?;
        let mut eve_wins =
            |bound| self.winner(&Play::new(game.with_bound(bound))) == Some(Player::Eve);
        let most = if game.about().energy.is_some() { 9 } else { 4 };
        if eve_wins(0) || !eve_wins(most) {
            return None;
        }
        let least = (1..=most).find(|&bound| eve_wins(bound))?;
        let bound = if self.person == Player::Eve { least } else { least - 1 };
        let mut opening = self.find_choice(&mut Play::new(game.with_bound(bound)))?;
        Some(Posed { hardness: self.hardness(&mut opening), opening })
    }

    /// The first position after `play` that makes a puzzle.
    fn find_choice(&mut self, play: &mut Play) -> Option<Play> {
        if play.moves().len() > LONGEST_OPENING || self.winner(play) != Some(self.person) {
            return None;
        }
        let default = play.default_move().filter(|_| self.tempts(play));
        if default.is_some_and(|default| self.loses(play, default))
            && !self.wins_within(play, 1, None)
        {
            let tighter = play.with_bound(play.game().bound() + tightening(self.person));
            if self.winner(&tighter) != Some(self.person) {
                return Some(play.clone());
            }
        }
        play.legal_moves()
            .into_iter()
            .find_map(|next| after(play, next, |play| self.find_choice(play)))
    }

    fn loses(&mut self, play: &mut Play, next: Move) -> bool {
        after(play, next, |play| self.winner(play) != Some(self.person))
    }

    /// Whether it is the person's turn, and every greedy move loses.
    fn tempts(&mut self, play: &mut Play) -> bool {
        let greedy = if play.turn() == Some(self.person) { greedy_moves(play) } else { Vec::new() };
        !greedy.is_empty() && greedy.into_iter().all(|next| self.loses(play, next))
    }

    fn hardness(&mut self, play: &mut Play) -> usize {
        if self.person == Player::Eve {
            let mut traps = HashSet::new();
            self.find_traps(play, HORIZON, &mut traps);
            return traps.len();
        }
        let alphabet =
            play.game().automaton().map_or(Vec::new(), |automaton| automaton.letters().collect());
        let lengths = 2..=self.wanted;
        let holds_for = |&letters: &usize| {
            !self.wins_within(play, letters, None)
                && alphabet.iter().all(|&only| !self.wins_within(play, letters + 2, Some(only)))
        };
        lengths.take_while(holds_for).last().unwrap_or(1)
    }

    /// With `only`, Adam plays no other letter. A tired setter takes every longer win for granted.
    fn wins_within(&mut self, play: &mut Play, letters: usize, only: Option<LetterId>) -> bool {
        self.work += 1;
        if play.winner() == Some(Player::Adam) || (letters > 1 && self.is_tired()) {
            return true;
        }
        let (turn, moves) = (play.turn(), play.legal_moves());
        let is_allowed =
            |next: &Move| !next.is_counted() || only.is_none_or(|only| *next == Move::Letter(only));
        let mut each = moves.into_iter().filter(is_allowed).map(|next| {
            letters
                .checked_sub(next.is_counted().into())
                .is_some_and(|left| after(play, next, |play| self.wins_within(play, left, only)))
        });
        if turn == Some(Player::Eve) { each.all(|wins| wins) } else { each.any(|wins| wins) }
    }

    /// Collects the traps that are met within `letters`, while Eve stays safe.
    fn find_traps(&mut self, play: &mut Play, letters: usize, found: &mut HashSet<Trap>) {
        let view = play.view();
        let window = view.window.unwrap_or_default().iter().map(|run| run.state);
        let trap = (view.letter(), view.tokens().into_iter().flatten().chain(window).collect());
        if !found.contains(&trap) && self.tempts(play) {
            found.insert(trap);
        }
        for next in play.legal_moves() {
            let left = letters.checked_sub(next.is_counted().into());
            let Some(left) = left.filter(|_| found.len() < self.wanted) else { continue };
            after(play, next, |play| {
                if self.winner(play) == Some(Player::Eve) {
                    self.find_traps(play, left, found);
                }
            });
        }
    }
}

fn after<T>(play: &mut Play, next: Move, look: impl FnOnce(&mut Play) -> T) -> T {
    play.push(next).expect("the move is from the list of legal ones");
    let seen = look(play);
    play.pop();
    seen
}

/// The heaviest transitions, the letters with the heaviest, or the output that follows the best run.
fn greedy_moves(play: &Play) -> Vec<Move> {
    let (Subject::Automaton(automaton), view) = (play.game().subject(), play.view()) else {
        return Vec::new();
    };
    let machine = automaton.plain_part();
    let gain = |next: Move| match next {
        Move::Letter(letter) => {
            let his = view.adam.map(|adam| vec![runs::Run::new(adam, 0)]);
            machine
                .advance(his.as_deref().unwrap_or(view.runs), letter)
                .iter()
                .map(|run| run.weight())
                .max()
        }
        Move::Output(output) => Some(output).filter(|&output| {
            view.letter()
                .zip(view.window)
                .is_some_and(|(a, window)| runs::range(&machine.advance(window, a)).1 == output)
        }),
        _ => play.step(next).transition(automaton).map(|transition| transition.weight),
    };
    let most = play.legal_moves().into_iter().filter_map(gain).max();
    play.legal_moves().into_iter().filter(|&next| most.is_some() && gain(next) == most).collect()
}
