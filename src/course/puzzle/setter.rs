//! Finds the position that makes an automaton a puzzle, and says how hard it is.

use hashbrown::HashSet;

use crate::automaton::{Automaton, LetterId, StateId, Weight, runs};
use crate::budget::Budget;
use crate::energy::Player;
use crate::games::{Game, GameKind, Move};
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
        let least = self.least_bound(&game)?;
        let bound = if self.person == Player::Eve { least } else { least - 1 };
        let mut opening = self.find_choice(&mut Play::new(game.with_bound(bound)))?;
        Some(Posed { hardness: self.hardness(&mut opening), opening })
    }

    /// The least bound with which Eve wins, if it is small and above 0.
    fn least_bound(&mut self, game: &Game) -> Option<Weight> {
        let most = if game.about().energy.is_some() { 9 } else { 4 };
        if self.eve_wins(game, 0) || !self.eve_wins(game, most) {
            return None;
        }
        (1..=most).find(|&bound| self.eve_wins(game, bound))
    }

    fn eve_wins(&mut self, game: &Game, bound: Weight) -> bool {
        self.winner(&Play::new(game.with_bound(bound))) == Some(Player::Eve)
    }

    /// The first position after `play` that makes a puzzle.
    fn find_choice(&mut self, play: &mut Play) -> Option<Play> {
        if play.moves().len() > LONGEST_OPENING || self.winner(play) != Some(self.person) {
            return None;
        }
        if self.is_puzzle(play) {
            return Some(play.clone());
        }
        for next in play.legal_moves() {
            if let Some(found) = after(play, next, |play| self.find_choice(play)) {
                return Some(found);
            }
        }
        None
    }

    /// Whether the obvious moves lose here, the win takes a while, and the bound is tight.
    fn is_puzzle(&mut self, play: &mut Play) -> bool {
        let Some(default) = play.default_move() else { return false };
        if !self.tempts(play) || !self.loses(play, default) || self.wins_within(play, 1, None) {
            return false;
        }
        let tighter = play.with_bound(play.game().bound() + tightening(self.person));
        self.winner(&tighter) != Some(self.person)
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
        for letters in 2..=self.wanted {
            if self.wins_within(play, letters, None) {
                return letters - 1;
            }
            for &only in &alphabet {
                if self.wins_within(play, letters + 2, Some(only)) {
                    return letters - 1;
                }
            }
        }
        self.wanted
    }

    /// With `only`, Adam plays no other letter. A tired setter takes every longer win for granted.
    fn wins_within(&mut self, play: &mut Play, letters: usize, only: Option<LetterId>) -> bool {
        self.work += 1;
        if play.winner() == Some(Player::Adam) || (letters > 1 && self.is_tired()) {
            return true;
        }
        let is_eves_turn = play.turn() == Some(Player::Eve);
        for next in play.legal_moves() {
            if next.is_counted() && only.is_some_and(|only| next != Move::Letter(only)) {
                continue;
            }
            let wins = match letters.checked_sub(next.length()) {
                Some(left) => after(play, next, |play| self.wins_within(play, left, only)),
                None => false,
            };
            // One escape is enough for Eve, and one win for Adam.
            if wins != is_eves_turn {
                return wins;
            }
        }
        is_eves_turn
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
            if found.len() >= self.wanted {
                return;
            }
            let Some(left) = letters.checked_sub(next.length()) else { continue };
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
pub fn greedy_moves(play: &Play) -> Vec<Move> {
    let Some(automaton) = play.game().automaton() else { return Vec::new() };
    let view = play.view();
    let machine = automaton.plain_part();
    let gain = |next: Move| match next {
        Move::Letter(letter) => {
            let his = match view.adam {
                Some(adam) => &[runs::Run::new(adam, 0)],
                None => view.runs,
            };
            machine.advance(his, letter).iter().map(|run| run.weight()).max()
        }
        Move::Output(output) => {
            let (_, best) = runs::range(&machine.advance(view.window?, view.letter()?));
            (automaton.signed(output) == best).then_some(best)
        }
        _ => play.step(next).transition(automaton).map(|taken| automaton.signed(taken.weight)),
    };
    let most = play.legal_moves().into_iter().filter_map(gain).max();
    play.legal_moves().into_iter().filter(|&next| most.is_some() && gain(next) == most).collect()
}
