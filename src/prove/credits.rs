//! Proves the least credit of every vertex of an arena.

use super::ProofError;
use super::arena::SolvedArena;
use crate::automaton::runs::Run;
use crate::automaton::{StateId, Weight};
use crate::budget::Budget;
use crate::energy::{Arena, Player};
use crate::verify::proof::{Contest, Defence, Theorem};

/// A win that is to be proved.
#[derive(Clone, Copy)]
struct Wanted {
    vertex: StateId,
    winner: Player,
    /// `None` for every credit.
    credit: Option<Weight>,
}

/// That these are the least credits of the vertices.
pub(crate) fn least_credits(
    arena: &Arena,
    credits: &[Option<Weight>],
    budget: &Budget,
) -> Result<Vec<Theorem>, ProofError> {
    let mut wanted = Vec::new();
    for (vertex, &credit) in arena.vertices().zip(credits) {
        if credit.is_some() {
            wanted.push(Wanted { vertex, winner: Player::Eve, credit });
        }
        if credit != Some(0) {
            let credit = credit.map(|least| least - 1);
            wanted.push(Wanted { vertex, winner: Player::Adam, credit });
        }
    }

    // One solve serves all wins with the same credit, and without resets it serves all.
    wanted.sort_by_key(|win| win.credit);
    let has_resets =
        arena.vertices().any(|vertex| arena.edges(vertex).iter().any(|edge| edge.reset));
    let mut meter = budget.meter("writing the proofs");
    let mut total_size = 0;
    let mut proved = Vec::new();
    for alike in wanted.chunk_by(|a, b| a.credit == b.credit || !has_resets) {
        let solved = SolvedArena::new(arena, alike[0].credit, budget)?;
        for &win in alike {
            let (theorem, size) = prove(&solved, win, budget)?;
            total_size += size;
            meter.hold(total_size, 300 * total_size)?;
            proved.push((win, theorem));
        }
    }

    proved.sort_by_key(|(win, _)| (win.vertex, win.winner == Player::Adam));
    Ok(proved.into_iter().map(|(_, theorem)| theorem).collect())
}

/// Also returns the number of its steps or entries.
fn prove(
    solved: &SolvedArena<'_>,
    Wanted { vertex, winner, credit }: Wanted,
    budget: &Budget,
) -> Result<(Theorem, usize), ProofError> {
    let contest = Contest::Energy(vertex);
    if let (Player::Eve, Some(credit)) = (winner, credit) {
        let table = solved.eves_win(vertex, budget)?;
        let size = table.entries.len();
        return Ok((Theorem::EveWins(contest, credit, Defence::Table(table)), size));
    }
    let found = solved.adams_win(Run::new(vertex, 0), credit, budget)?;
    let strategy = found.ok_or(ProofError::NotFound)?;
    let size = strategy.nodes.len();
    Ok((Theorem::AdamWins(contest, credit, strategy), size))
}
