//! Eve's tables, on the positions that her best moves allow.

use crate::automaton::constructions::Numbering;
use crate::automaton::runs::Run;
use crate::automaton::{Automaton, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::solve::common::two_runs::{Pair, TwoRunGame, Variant};
use crate::verify::proof::{NeedEntry, NeedTable};

/// The entries for the positions in `reached` and all that follow. `entry` adds to its second
/// argument the positions that follow the one that it is given.
pub fn tabulate(
    mut reached: Vec<Pair>,
    budget: &Budget,
    entry: impl Fn(Pair, &mut Vec<Pair>) -> NeedEntry,
) -> Result<Vec<NeedEntry>, Exhausted> {
    let mut meter = budget.meter("writing Eve's table");
    let mut met = Numbering::new();
    let mut entries = Vec::new();
    let mut bytes = 0;
    loop {
        meter.work(reached.len())?;
        for pair in reached.drain(..) {
            met.number(pair);
        }
        let Some(&at) = met.keys.get(entries.len()) else { return Ok(entries) };
        let next = entry(at, &mut reached);
        bytes += 100 + size_of_val(&next.moves[..]);
        entries.push(next);
        meter.hold(met.keys.len(), bytes)?;
    }
}

/// Her table for the Joker game, unless she loses with this credit.
pub fn for_joker_game(
    automaton: &Automaton,
    credit: Weight,
    budget: &Budget,
) -> Result<Option<NeedTable>, Exhausted> {
    let marked = automaton.useful_part();
    let (mut game, starts) =
        TwoRunGame::from_start((marked, marked), Variant::Joker, "looking for a proof", budget)?;
    if game.solver.refute(&starts, credit)?.is_some() {
        return Ok(None);
    }
    // What Eve needs before a step of hers, if Adam answers with the worst of these.
    let need = |hers: &Step, replies: &[Step]| {
        replies.iter().map(|his| game.value((hers.to, his.to)) + his.weight - hers.weight).max()
    };

    let enter =
        |run: &Run| Step { letter: automaton.begin_marker(), to: run.state, weight: run.weight() };
    let openings: Vec<_> = automaton.start_runs().iter().map(enter).collect();
    let Some(start) = openings.iter().min_by_key(|hers| need(hers, &openings)) else {
        return Ok(Some(NeedTable::default()));
    };
    let starts = openings.iter().map(|his| (start.to, his.to)).collect();

    let plain = automaton.plain_part();
    let entries = tabulate(starts, budget, |(eve, adam), reached| {
        let mut moves = Vec::new();
        for (letter, _) in plain.letters(eve) {
            let choices = plain.on(eve, letter);
            let replies = plain.on(adam, letter);
            // With a joker Adam has her choices too.
            let safe = choices.iter().filter(|hers| need(hers, choices) <= Some(credit));
            if let Some(hers) = safe.min_by_key(|hers| need(hers, replies)) {
                moves.push((letter, hers.to));
                reached.extend(choices.iter().chain(replies).map(|his| (hers.to, his.to)));
            }
        }
        NeedEntry { at: (eve, adam), need: game.value((eve, adam)), moves }
    })?;
    Ok(Some(NeedTable { start: Some(start.to), entries }))
}
