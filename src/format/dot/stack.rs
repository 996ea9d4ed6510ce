//! Tells the drawing of a machine with a stack or a tape, whose labels look like lists of letters.

use hashbrown::HashSet;

use super::DotDrawing;
use super::doubts::Doubts;
use super::roles::{self, NodeRole};
use crate::format::detect::unread;
use crate::format::{FormatError, spelling};
use crate::text::quoted;

const ARROWS: [&str; 3] = ["→", "->", "⟶"];
const MOVES_OF_A_HEAD: [&str; 6] = ["L", "R", "S", "N", "<", ">"];

/// What a move reads, what it takes from the stack, and what it puts there.
struct Triple<'a> {
    parts: [String; 3],
    has_arrow: bool,
    text: String,
    place: &'a str,
}

impl<'a> Triple<'a> {
    /// Reads `a,X,Y` and `a,X→Y`.
    fn read(text: &str, place: &'a str) -> Option<Self> {
        let (read, rest) = text.split_once(',')?;
        let at_arrow = ARROWS.iter().find_map(|arrow| rest.split_once(arrow));
        let (taken, put) = at_arrow.or_else(|| rest.split_once(','))?;
        let is_list = taken.contains(',') || (at_arrow.is_none() && put.contains(','));
        if is_list || text.contains([':', '/', '|']) {
            return None;
        }
        let parts = [read.trim().into(), taken.trim().into(), put.trim().into()];
        Some(Self { parts, has_arrow: at_arrow.is_some(), text: text.into(), place })
    }

    /// No list of letters has an arrow in it, or epsilon twice.
    fn is_no_list(&self) -> bool {
        self.has_arrow || self.parts.iter().filter(|part| is_blank(part)).count() > 1
    }
}

fn is_blank(part: &str) -> bool {
    spelling::is_epsilon(part) || spelling::resembles_epsilon(part)
}

impl DotDrawing<'_> {
    pub(super) fn check_for_stack(&self, doubts: &mut Doubts<'_>) -> Result<(), FormatError> {
        let mut triples = Vec::new();
        let mut are_all_triples = true;
        for link in self.links() {
            if self.roles[link.from] != NodeRole::State || self.roles[link.to] != NodeRole::State {
                continue;
            }
            let place = link.attributes.get("label").map_or(link.place, |label| label.place);
            for line in roles::caption(link).lines() {
                match Triple::read(line, place) {
                    Some(triple) if triple.is_no_list() => return Err(self.refuse(&triple)),
                    Some(triple) if are_all_triples => triples.push(triple),
                    _ => are_all_triples = false,
                }
            }
        }
        let Some(first) = triples.first() else { return Ok(()) };
        if !are_all_triples {
            return Ok(());
        }

        let column = |at: usize| -> HashSet<&str> {
            triples.iter().map(|triple| triple.parts[at].as_str()).collect()
        };
        let (read, taken, put) = (column(0), column(1), column(2));
        let is_stack_symbol = |symbol: &&str| !is_blank(symbol) && !read.contains(symbol);
        if taken.intersection(&put).any(is_stack_symbol) {
            return Err(self.refuse(first));
        }
        let has_own_symbols = taken.iter().chain(&put).all(|symbol| {
            is_blank(symbol) || (is_stack_symbol(symbol) && !symbol.contains(char::is_lowercase))
        });
        let has_letters = read.iter().any(|letter| letter.contains(char::is_lowercase));
        if (has_own_symbols && has_letters)
            || taken.iter().any(|symbol| is_blank(symbol))
            || put.iter().all(|symbol| MOVES_OF_A_HEAD.contains(symbol))
        {
            doubts.raise("triples", first.place, || {
                format!("{} is read as three letters, but every label is such a triple, as in a pushdown automaton or a Turing machine, which maxplay does not read", quoted(&first.text))
            });
        }
        Ok(())
    }

    fn refuse(&self, triple: &Triple<'_>) -> FormatError {
        let what = format!(
            "triples such as {} are the moves of a pushdown automaton or a Turing machine; if they list letters, put semiring=MaxPlus in the graph",
            quoted(&triple.text)
        );
        self.graph.error(triple.place, unread(&what))
    }
}
