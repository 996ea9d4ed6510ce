//! The endless series of numbered puzzles. The puzzles with names are in `named`.
//!
//! Puzzle N must stay the same in every release. So it comes from a fixed order of random automata
//! and of small changes to one, chosen by who wins, which no solver or computer player can change.

pub(crate) mod named;
pub(super) mod setter;
mod variation;

use self::setter::{Setter, tightening};
use self::variation::Variations;
use super::challenge::{Challenge, StepGoal};
use super::lesson::Lesson;
use crate::automaton::Automaton;
use crate::energy::Player;
use crate::games::{Arrows, GameKind};
use crate::lab::Shape;
use crate::play::Play;
use crate::session::side::Side;

const GAMES: [GameKind; 3] = [GameKind::Regret, GameKind::Joker, GameKind::Delay];
/// A level has each game once from each side.
const LEVEL_LENGTH: u32 = 6;
const TOP_LEVEL: u32 = 4;
/// After this many changes, or when the setter tires, a puzzle stays as hard as it has become.
const PATIENCE: usize = 2000;

pub fn title(number: u32) -> String {
    format!("Puzzle {number}")
}

/// The puzzles are numbered from 1.
pub fn lesson(number: u32) -> Lesson {
    let place = number.saturating_sub(1);
    let kind = GAMES[place as usize % GAMES.len()];
    let person = if place.is_multiple_of(2) { Player::Eve } else { Player::Adam };
    let side = Side::of(person);
    let opening = opening(number, kind, person);
    let game = opening.game();
    let step = Challenge {
        text: format!(
            "{}{} The obvious move may be wrong.",
            so_far(&opening),
            game.aim(person, game.bound())
        ),
        task: format!("As {person}, win."),
        after: match (person, game.about().symbol, game.bound() + tightening(person)) {
            (Player::Eve, symbol, less) => format!(
                "With {symbol} = {less}, Adam could have won whatever you did, though perhaps not by the moves that he tried here."
            ),
            (Player::Adam, symbol, more) => {
                format!("With {symbol} = {more}, Eve could have held you off whatever you did.")
            }
        },
        hint: hint(kind, person).into(),
        goal: StepGoal::Win,
        most_rounds: None,
        // At 80x24 there is room for the runs or the chart, and a regret is reckoned from the runs.
        has_chart: kind != GameKind::Regret,
        start: String::new(),
        opening,
        side,
    };
    Lesson::of_one(title(number), step)
}

/// Says so if the person takes over a play that has begun.
fn so_far(opening: &Play) -> String {
    let has_begun = opening.moves().iter().any(|&played| !opening.is_formality(played));
    match &opening.word()[..] {
        [] if has_begun => "You take over after the start has been picked. ".into(),
        [] => String::new(),
        word => {
            let word = opening.game().voice(Arrows::Ascii).word(word);
            format!("You take over in mid-play, and the word so far is {word}. ")
        }
    }
}

/// Takes the first automaton that makes a puzzle, and keeps each change that makes it no easier.
fn opening(number: u32, kind: GameKind, person: Player) -> Play {
    let level = (number.saturating_sub(1) / LEVEL_LENGTH).min(TOP_LEVEL);
    let seed = u64::from(number) << 32;
    let wanted = 1 + level as usize;
    let mut setter = Setter::new(kind, person, wanted);
    let pose = |setter: &mut Setter, mut automaton: Automaton| {
        automaton.name = title(number);
        if is_tidy(&automaton) { setter.pose(automaton) } else { None }
    };

    let mut attempt = 0;
    let mut best = loop {
        if let Some(automaton) = random_automaton(kind, seed, attempt)
            && let Some(posed) = pose(&mut setter, automaton)
        {
            break posed;
        }
        attempt += 1;
    };

    let most_states = if level < 2 { 3 } else { 4 };
    let mut variations = Variations::new(seed, most_states, 2 + level);
    for _ in 0..PATIENCE {
        if best.hardness >= wanted || setter.is_tired() {
            break;
        }
        let automaton = best.opening.game().automaton().expect("a puzzle is on an automaton");
        let Some(varied) = variations.of(automaton) else { continue };
        let Some(posed) = pose(&mut setter, varied) else { continue };
        if posed.hardness >= best.hardness {
            best = posed;
        }
    }
    best.opening
}

fn random_automaton(kind: GameKind, seed: u64, attempt: u64) -> Option<Automaton> {
    let shape = Shape {
        states: (3, 3),
        letters: 2,
        max_weight: 2,
        successors: 2,
        all_accepting: kind != GameKind::Delay && attempt.is_multiple_of(2),
        ..Shape::default()
    };
    shape.generate(seed | attempt).ok()
}

fn hint(kind: GameKind, person: Player) -> &'static str {
    match person {
        Player::Adam => "Look for a place where Eve must choose, and for an answer to each choice.",
        Player::Eve if kind == GameKind::Delay => {
            "Which runs can still turn out best? Leave room for them all."
        }
        Player::Eve => "Before each move, ask what Adam can do from where it leads.",
    }
}

/// Whether all of it matters, and a small screen can draw it.
fn is_tidy(automaton: &Automaton) -> bool {
    let mut arrows: Vec<_> = automaton.transitions().map(|t| (t.from, t.to)).collect();
    let transitions = arrows.len();
    arrows.sort_unstable();
    arrows.dedup();
    let links = arrows.iter().filter(|(from, to)| from != to).count();
    links <= 4
        && transitions <= 9
        && !automaton.is_deterministic()
        && automaton.states().all(|state| automaton.is_useful(state))
}
