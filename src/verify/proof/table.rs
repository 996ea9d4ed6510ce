//! Eve's wins in the Joker and energy games.
//!
//! Each entry says how much energy she needs in a position. If the start has that much, and from
//! each entry her moves keep it so whatever Adam does, the energy never falls below 0.

use hashbrown::HashMap;

use super::flaw::{Rejection, flaw};
use super::{NeedEntry, NeedTable};
use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, StateId, Weight};
use crate::budget::Meter;
use crate::energy::{Arena, Player};
use crate::text::quoted;

/// Eve's state and Adam's, or a vertex twice.
type ProofTokens = (StateId, StateId);

struct Needs<'a> {
    needs: HashMap<ProofTokens, Weight>,
    name: &'a dyn Fn(ProofTokens) -> String,
}

impl<'a> Needs<'a> {
    fn new(table: &NeedTable, name: &'a dyn Fn(ProofTokens) -> String) -> Result<Self, Rejection> {
        let mut needs = HashMap::new();
        for entry in &table.entries {
            let earlier = needs.insert(entry.at, entry.need);
            if earlier.is_some() {
                return Err(flaw(format!("{} has two entries", name(entry.at))));
            }
            if entry.need < 0 {
                return Err(flaw(format!("the need of {} is below 0", name(entry.at))));
            }
        }
        Ok(Self { needs, name })
    }

    /// The play can reach `position` with an energy of `before` plus `gain`, which must be enough.
    fn check_arrival(
        &self,
        position: ProofTokens,
        before: Weight,
        gain: Weight,
    ) -> Result<(), Rejection> {
        let Some(&need) = self.needs.get(&position) else {
            let name = (self.name)(position);
            return Err(flaw(format!("the play can reach {name}, which has no entry")));
        };
        if i128::from(before) + i128::from(gain) < i128::from(need) {
            let name = (self.name)(position);
            return Err(flaw(format!(
                "the play can reach {name} with less energy than Eve needs there"
            )));
        }
        Ok(())
    }

    fn blame(&self, entry: &NeedEntry, why: Rejection) -> Rejection {
        why.at(format!("the entry for {}", (self.name)(entry.at)))
    }
}

pub fn check_joker(
    automaton: &Automaton,
    credit: Weight,
    table: &NeedTable,
    meter: &mut Meter,
) -> Result<(), Rejection> {
    let state = |state| quoted(automaton.state_name(state));
    let name = |(eve, adam)| format!("{} against {}", state(eve), state(adam));
    let needs = Needs::new(table, &name)?;

    check_joker_start(automaton, credit, table, &needs).map_err(|why| why.at("the start"))?;
    for entry in &table.entries {
        check_joker_entry(automaton, credit, entry, &needs, meter)
            .map_err(|why| needs.blame(entry, why))?;
    }
    Ok(())
}

fn check_joker_start(
    automaton: &Automaton,
    credit: Weight,
    table: &NeedTable,
    needs: &Needs<'_>,
) -> Result<(), Rejection> {
    let starts = automaton.start_runs();
    if starts.is_empty() {
        return Ok(());
    }
    let not_initial = || flaw("Eve does not begin in an initial state");
    let eve = table.start.ok_or_else(not_initial)?;
    let her_weight = runs::find(&starts, eve).ok_or_else(not_initial)?;
    for his in &starts {
        needs.check_arrival((eve, his.state), credit, her_weight - his.weight())?;
    }
    Ok(())
}

fn check_joker_entry(
    automaton: &Automaton,
    credit: Weight,
    entry: &NeedEntry,
    needs: &Needs<'_>,
    meter: &mut Meter,
) -> Result<(), Rejection> {
    let machine = automaton.plain_part();
    let (eve, adam) = entry.at;
    if let Some(his) = automaton.ending(adam) {
        let Some(hers) = automaton.ending(eve) else {
            return Err(flaw("only Adam's state accepts"));
        };
        if entry.need < his - hers {
            return Err(flaw("the final weights drain her energy"));
        }
    }

    meter.work(entry.moves.len() + machine.from(eve).len() + machine.from(adam).len())?;
    let moves: HashMap<_, _> = entry.moves.iter().copied().collect();
    for letter in machine.next_letters(&[Run::new(eve, 0), Run::new(adam, 0)]) {
        let target = moves.get(&letter);
        let Some(hers) = machine.on(eve, letter).iter().find(|step| Some(&step.to) == target)
        else {
            let letter = quoted(automaton.letter_name(letter));
            return Err(flaw(format!("Eve has no move on {letter}")));
        };
        for his in machine.on(adam, letter) {
            needs.check_arrival((hers.to, his.to), entry.need, hers.weight - his.weight)?;
        }
        // With a joker he moves from her state, and the energy first returns to the credit.
        for joker in machine.on(eve, letter) {
            needs.check_arrival((hers.to, joker.to), credit, hers.weight - joker.weight)?;
        }
    }
    Ok(())
}

pub fn check_energy(
    arena: &Arena,
    start: StateId,
    credit: Weight,
    table: &NeedTable,
    meter: &mut Meter,
) -> Result<(), Rejection> {
    let name = |(vertex, _)| quoted(arena.vertex_name(vertex));
    let needs = Needs::new(table, &name)?;

    needs.check_arrival((start, start), credit, 0).map_err(|why| why.at("the start"))?;
    for entry in &table.entries {
        meter.work(arena.edges(entry.at.0).len())?;
        check_energy_entry(arena, credit, entry, &needs).map_err(|why| needs.blame(entry, why))?;
    }
    Ok(())
}

fn check_energy_entry(
    arena: &Arena,
    credit: Weight,
    entry: &NeedEntry,
    needs: &Needs<'_>,
) -> Result<(), Rejection> {
    let vertex = entry.at.0;
    let mut edges = arena.edges(vertex);
    if arena.owner(vertex) == Player::Eve {
        let chosen = edges.iter().filter(|edge| entry.moves.iter().any(|&(_, to)| to == edge.to));
        let Some(best) = chosen.max_by_key(|edge| edge.weight) else {
            return Err(flaw("Eve follows no edge"));
        };
        edges = std::slice::from_ref(best);
    }
    for edge in edges {
        let energy = if edge.reset { credit } else { entry.need };
        needs.check_arrival((edge.to, edge.to), energy, edge.weight)?;
    }
    Ok(())
}
