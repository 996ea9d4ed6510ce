//! Lessons: a few sentences beside a position, and a challenge that the engine checks.

use super::trace::Trace;
use super::{Ending, Play, Side};
use crate::automaton::Weight;
use crate::energy::Player;
use crate::solve::Least;

#[derive(Clone, Debug)]
pub struct Lesson {
    pub title: String,
    /// Never empty.
    pub steps: Vec<LessonStep>,
}

#[derive(Clone, Debug)]
pub struct LessonStep {
    pub text: String,
    pub opening: Play,
    pub side: Side,
    pub task: String,
    pub goal: Goal,
    /// Shown once the goal is met.
    pub after: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
pub enum Goal {
    /// The student's side wins the play.
    Win,
    /// Adam stops with Eve at least this far from the word's value.
    Regret(Weight),
    /// Adam stops on a word of exactly this value.
    Value(Weight),
    /// After this many rounds Eve can still force a win.
    Survive(usize),
    /// The bound is set to the least with which Eve wins.
    LeastBound,
    /// This many different windows are met.
    Windows(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Open,
    Met,
    Missed,
}

impl LessonStep {
    /// How far a challenge has come that is not about who wins.
    pub fn standing(&self, play: &Play) -> Option<String> {
        match (self.goal, play.game.automaton()) {
            (Goal::Value(_), Some(automaton)) => {
                let word = match &play.word()[..] {
                    [] => "The empty word".into(),
                    word => format!("The word {}", automaton.quote(word)),
                };
                Some(match automaton.value(&play.word()) {
                    Some(value) => format!("{word} is worth {value}."),
                    None => format!("{word} has no value: no run on it accepts."),
                })
            }
            (Goal::Windows(wanted), _) => {
                Some(format!("Windows met: {}, of the {wanted} wanted.", windows_met(play)))
            }
            _ => None,
        }
    }

    /// `forcing` is who can force a win at the end of `play`, and `least` is the least bound.
    pub fn progress(&self, play: &Play, forcing: Option<Player>, least: Option<Least>) -> Progress {
        let (position, ending) = (play.position(), play.position().ending());
        let met = match self.goal {
            Goal::LeastBound => {
                let found = least == Some(Least::Exact(play.game.bound));
                return if found { Progress::Met } else { Progress::Open };
            }
            Goal::Win => play.winner().is_some_and(|winner| self.side.plays(winner)),
            Goal::Regret(wanted) => {
                matches!(ending, Some(Ending::WithinRegret(regret) | Ending::TooMuchRegret(regret)) if regret >= wanted)
            }
            Goal::Value(wanted) => {
                let stopped = play.moves().last() == Some(&super::Move::Stop);
                stopped && play.game.automaton().and_then(|a| a.value(&play.word())) == Some(wanted)
            }
            Goal::Survive(rounds) => {
                forcing == Some(Player::Eve) && (position.round >= rounds || ending.is_some())
            }
            Goal::Windows(wanted) => windows_met(play) >= wanted,
        };
        match (met, ending) {
            (true, _) => Progress::Met,
            (false, None) => Progress::Open,
            (false, Some(_)) => Progress::Missed,
        }
    }
}

fn windows_met(play: &Play) -> usize {
    Trace::of(play, play.game.bound).met().windows.len()
}
