//! A strategy that is shown as a table, as a graph that can be written to a file.
//!
//! Each row that Eve can win from is a state, with her own moves and all of Adam's.

use super::{StrategyRow, Tokens};
use crate::automaton::{Automaton, AutomatonBuilder};
use crate::energy::{Arena, ArenaBuilder, INFINITE};
use crate::games::{Move, Subject};

const TITLE: &str = "Eve's strategy";

/// The state that stands for a placing of the tokens, such as `p | q`.
pub fn name(source: &Subject, tokens: Tokens) -> String {
    let names: Vec<_> = tokens.into_iter().flatten().map(|state| source.name(state)).collect();
    names.join(" | ")
}

/// `None` if no energy helps her at the start.
pub fn graph(source: &Subject, rows: &[StrategyRow]) -> Option<Subject> {
    let rows: Vec<_> = rows.iter().filter(|row| row.needs != INFINITE).collect();
    if !rows.iter().any(|row| row.is_start) {
        return None;
    }
    match source {
        Subject::Automaton(automaton) => pairs(source, automaton, &rows).map(Into::into),
        Subject::Arena(arena) => vertices(arena, &rows).map(Into::into),
    }
}

/// An automaton on pairs of states, with Eve's weights. Where it forks, Adam chooses.
fn pairs(source: &Subject, automaton: &Automaton, rows: &[&StrategyRow]) -> Option<Automaton> {
    let mut builder = AutomatonBuilder::new(automaton.semiring());
    builder.describe(TITLE, "A state is Eve's and then Adam's, and the weights are hers.");
    builder.decimal_places(automaton.decimal_places());
    for row in rows {
        let from = name(source, row.tokens);
        if row.is_start
            && let Some(weight) = automaton.initial_weight(row.tokens[0]?)
        {
            builder.initial_with(&from, weight);
        }
        for &(played, tokens) in &row.onward {
            let taken = played?.transition(automaton)?;
            builder.transition(
                &from,
                automaton.letter_name(taken.letter),
                taken.weight,
                &name(source, tokens),
            );
        }
        for tokens in row.onward.iter().map(|end| end.1).chain([row.tokens]) {
            if let Some(weight) = automaton.final_weight(tokens[0]?) {
                builder.accepting_with(&name(source, tokens), weight);
            }
        }
    }
    builder.build().ok()
}

/// The arena with only her own choices left.
fn vertices(arena: &Arena, rows: &[&StrategyRow]) -> Option<Arena> {
    let mut builder = ArenaBuilder::new(arena.vertex_name(arena.start()));
    builder.describe(TITLE, "");
    for row in rows {
        let vertex = row.tokens.into_iter().flatten().next()?;
        let from = arena.vertex_name(vertex);
        builder.vertex(from, arena.owner(vertex));
        for (played, _) in &row.onward {
            let Move::Follow(edge) = (*played)?.played else { return None };
            let to = arena.vertex_name(edge.to);
            if edge.reset {
                builder.reset(from, edge.weight, to);
            } else {
                builder.edge(from, edge.weight, to);
            }
        }
    }
    Some(Arena { places: arena.places, ..builder.build().ok()? })
}
