//! Eve's tables, on the positions that her best moves allow.

use crate::automaton::constructions::Numbering;
use crate::automaton::runs::Run;
use crate::automaton::{Automaton, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::solve::common::two_runs::{Pair, TwoRunGame, Variant};
use crate::verify::proof::{NeedEntry, NeedTable};

/// `entry` also lists the positions that follow the one that it is given.
pub fn tabulate(
    starts: impl IntoIterator<Item = Pair>,
    budget: &Budget,
    entry: impl Fn(Pair, &mut Vec<Pair>) -> NeedEntry,
) -> Result<Vec<NeedEntry>, Exhausted> {
    let (mut meter, mut met) = (budget.meter("writing Eve's table"), Numbering::new());
    let (mut entries, mut reached, mut bytes) = (Vec::new(), Vec::from_iter(starts), 0);
    loop {
        meter.work(reached.len())?;
        reached.drain(..).for_each(|pair| _ = met.number(pair));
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
    let (marked, plain) = (automaton.useful_part(), automaton.plain_part());
    let (mut game, starts) =
        TwoRunGame::from_start((marked, marked), Variant::Joker, "looking for a proof", budget)?;
    if game.solver.refute(&starts, credit)?.is_some() {
        return Ok(None);
    }
    let need = |hers: &Step, his: &[Step]| {
        his.iter().map(|his| game.value((hers.to, his.to)) + his.weight - hers.weight).max()
    };
    let enter =
        |run: &Run| Step { letter: automaton.begin_marker(), to: run.state, weight: run.weight() };
    let openings: Vec<_> = automaton.start_runs().iter().map(enter).collect();
    let start = openings.iter().min_by_key(|hers| need(hers, &openings)).map(|step| step.to);
    let starts = openings.iter().filter_map(|his| Some((start?, his.to)));
    let entries = tabulate(starts, budget, |(p, q), reached| {
        let mut moves = Vec::new();
        for (letter, _) in plain.letters(p) {
            let (own, his) = (plain.on(p, letter), plain.on(q, letter));
            let safe = own.iter().filter(|hers| need(hers, own) <= Some(credit));
            if let Some(hers) = safe.min_by_key(|hers| need(hers, his)) {
                moves.push((letter, hers.to));
                reached.extend(own.iter().chain(his).map(|step| (hers.to, step.to)));
            }
        }
        NeedEntry { at: (p, q), need: game.value((p, q)), moves }
    })?;
    Ok(Some(NeedTable { start, entries }))
}
