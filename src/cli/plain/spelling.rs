//! How moves are typed in plain mode.

use crate::energy::Edge;
use crate::games::common::Fact;
use crate::games::{Arrows, Move};
use crate::play::Play;

/// What is typed for a move.
pub fn spelling(play: &Play, candidate: Move) -> String {
    let game = play.game();
    let voice = game.voice(Arrows::Spoken);
    let label = |state| game.subject().label(state).into_owned();
    let has_letter_stop =
        game.automaton().is_some_and(|automaton| automaton.letter("stop").is_some());
    match candidate {
        Move::Start(state) | Move::Take(state) => label(state),
        Move::Joker(state) => format!("joker {}", label(state)),
        Move::Output(output) => voice.number(output),
        Move::Follow(edge) if has_twin(play, edge) => {
            format!("{} {}", label(edge.to), edge.label(game.subject().unit()))
        }
        Move::Follow(edge) => label(edge.to),
        Move::Stop if has_letter_stop => ":stop".into(),
        Move::Letter(_) | Move::Stop => play.step(candidate).words(&voice),
    }
}

/// Whether another edge on offer leads to the same vertex.
fn has_twin(play: &Play, edge: Edge) -> bool {
    let is_twin =
        |next: Move| matches!(next, Move::Follow(other) if other.to == edge.to && other != edge);
    play.legal_moves().into_iter().any(is_twin)
}

/// A move as it is listed: what to type, and what the move does if that is more.
pub fn option(play: &Play, candidate: Move) -> String {
    let typed = spelling(play, candidate);
    if !matches!(candidate, Move::Take(_) | Move::Joker(_) | Move::Follow(_)) {
        return typed;
    }
    let voice = play.game().voice(Arrows::Spoken);
    format!("{typed} [{}]", play.step(candidate).words(&voice))
}

pub fn read_move(play: &Play, answer: &str) -> Option<Move> {
    let legal = play.legal_moves();
    for text in [answer, answer.trim()] {
        if let Some(&spelt) = legal.iter().find(|&&candidate| spelling(play, candidate) == text) {
            return Some(spelt);
        }
    }
    if let Some(numbered) = numbered_move(&legal, answer.trim()) {
        return Some(numbered);
    }
    if matches!(legal.first(), Some(Move::Output(_)))
        && let Ok(output) = play.game().unit().read(answer)
    {
        return Some(Move::Output(output));
    }
    // Scripts may end a word with the marker that stands for the final weights.
    let automaton = play.game().automaton()?;
    (automaton.letter(answer.trim()) == Some(automaton.end_marker())).then_some(Move::Stop)
}

/// The move that a text such as `#2` stands for.
fn numbered_move(legal: &[Move], text: &str) -> Option<Move> {
    let number: usize = text.strip_prefix('#')?.parse().ok()?;
    legal.get(number.checked_sub(1)?).copied()
}
