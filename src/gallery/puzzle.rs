//! An endless series of puzzles.
//!
//! Puzzle N must stay the same in every release. So it is the first random automaton, in a fixed
//! order of seeds, that meets conditions on who wins, which no solver or computer player can change.

use crate::automaton::{Automaton, Weight, runs};
use crate::budget::Budget;
use crate::energy::Player;
use crate::games::{Game, GameKind, Move, Subject};
use crate::lab::Shape;
use crate::play::lesson::{Goal, Lesson, LessonStep};
use crate::play::{Advisor, Play, Side, Style};

const GAMES: [GameKind; 3] = [GameKind::Regret, GameKind::Joker, GameKind::Delay];
/// After this many seeds the demand on depth drops by one, so that the search ends soon.
const PATIENCE: u64 = 3000;
/// The person takes over within this many moves.
const LONGEST_OPENING: usize = 5;

pub fn title(number: u32) -> String {
    format!("Puzzle {number}")
}

/// The puzzles are numbered from 1.
pub fn lesson(number: u32) -> Lesson {
    let place = number.saturating_sub(1);
    let (kind, level) = (GAMES[place as usize % 3], (place / 6).min(4));
    let (person, side) =
        if place.is_multiple_of(2) { (Player::Eve, Side::Eve) } else { (Player::Adam, Side::Adam) };
    // In the delay game Adam can nearly always make up for a wrong letter, so large puzzles
    // for him take too long to find.
    let level =
        if (kind, person) == (GameKind::Delay, Player::Adam) { level.min(1) } else { level };
    let states = if level < 2 { 3 } else { 4 };
    let mut found = (0..).filter_map(|attempt: u64| {
        let all_accepting = kind != GameKind::Delay && attempt.is_multiple_of(2);
        let shape = Shape {
            states: (states, states),
            letters: 2,
            max_weight: 2 + level,
            successors: 2,
            all_accepting,
            ..Shape::default()
        };
        let mut automaton =
            shape.generate(u64::from(number) << 32 | attempt).ok().filter(is_tidy)?;
        automaton.name = title(number);
        let depth = (1 + level as usize).min(4).saturating_sub((attempt / PATIENCE) as usize);
        let mut setter = Setter { advisor: Advisor::with_style(Style::Steady), person, depth };
        setter.pose(Game::new(automaton, kind, 0).ok()?)
    });
    let opening = found.next().expect("the seeds have no end");
    let game = opening.game();
    let step = LessonStep {
        text: format!(
            "{} There is no room to spare, and the greedy move loses.",
            game.aim(person, game.bound())
        ),
        task: format!("As {person}, win."),
        after: format!(
            "With {} = {} it could not be done.",
            game.about().symbol,
            game.bound() + tightening(person)
        ),
        hint: "Look past the heaviest arrow.".into(),
        goal: Goal::Win,
        has_chart: true,
        opening,
        side,
    };
    Lesson { title: title(number), steps: vec![step] }
}

/// Whether all of it matters, and a small screen can draw it.
fn is_tidy(automaton: &Automaton) -> bool {
    let mut arrows: Vec<_> = automaton.transitions().map(|t| (t.from, t.to)).collect();
    arrows.sort_unstable();
    arrows.dedup();
    let links = arrows.iter().filter(|(from, to)| from != to).count();
    links <= 4
        && !automaton.is_deterministic()
        && automaton.states().all(|state| automaton.is_useful(state))
}

/// The change of the bound that goes against a player.
fn tightening(person: Player) -> Weight {
    if person == Player::Eve { -1 } else { 1 }
}

struct Setter {
    advisor: Advisor,
    person: Player,
    /// How often Eve must be able to meet a greedy move that loses, or how many letters more
    /// than one Adam must need.
    depth: usize,
}

impl Setter {
    fn winner(&mut self, play: &Play) -> Option<Player> {
        self.advisor.winner(play, &Budget::default()).ok()?
    }

    fn pose(&mut self, game: Game) -> Option<Play> {
        let mut eve_wins =
            |bound| self.winner(&Play::new(game.with_bound(bound))) == Some(Player::Eve);
        let most = if game.about().energy.is_some() { 9 } else { 4 };
        if eve_wins(0) || !eve_wins(most) {
            return None;
        }
        let least = (1..=most).find(|&bound| eve_wins(bound))?;
        let bound = if self.person == Player::Eve { least } else { least - 1 };
        self.find_choice(&mut Play::new(game.with_bound(bound)))
    }

    /// The first position after `play` that makes a puzzle.
    fn find_choice(&mut self, play: &mut Play) -> Option<Play> {
        if play.moves().len() > LONGEST_OPENING || self.winner(play) != Some(self.person) {
            return None;
        }
        let default = play.default_move().filter(|_| self.tempts(play));
        if default.is_some_and(|default| self.loses(play, default)) && self.is_deep(play) {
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

    fn is_deep(&mut self, play: &mut Play) -> bool {
        match self.person {
            Player::Adam => !wins_within(play, self.depth),
            Player::Eve => self.tempts_often(play, self.depth, self.depth + 1),
        }
    }

    fn tempts_often(&mut self, play: &mut Play, times: usize, letters: usize) -> bool {
        let times = times.saturating_sub(self.tempts(play).into());
        let moves = play.legal_moves();
        let goes_on = |next: Move| {
            let left = letters.checked_sub(next.is_counted().into());
            left.is_some_and(|left| {
                after(play, next, |play| {
                    self.winner(play) == Some(Player::Eve) && self.tempts_often(play, times, left)
                })
            })
        };
        times == 0 || moves.into_iter().any(goes_on)
    }
}

fn after<T>(play: &mut Play, next: Move, look: impl FnOnce(&mut Play) -> T) -> T {
    play.push(next).expect("the move is from the list of legal ones");
    let seen = look(play);
    play.pop();
    seen
}

fn wins_within(play: &mut Play, letters: usize) -> bool {
    let (turn, moves) = (play.turn(), play.legal_moves());
    let won = play.winner() == Some(Player::Adam);
    let mut each = moves.into_iter().map(|next| {
        letters
            .checked_sub(next.is_counted().into())
            .is_some_and(|left| after(play, next, |play| wins_within(play, left)))
    });
    if turn == Some(Player::Eve) { each.all(|wins| wins) } else { won || each.any(|wins| wins) }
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
