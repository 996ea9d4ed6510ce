//! Games in which Eve must answer every letter for ever, using only some of a machine's steps.
//!
//! They are energy games in which every weight is 0, so a state needs nothing or is lost, and Eve
//! needs no memory (`pro:eg-props`).

use std::ops::Range;

use crate::automaton::constructions::explore;
use crate::automaton::{Grouped, Machine, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{Equations, GuardedSolver, Guards, INFINITE, NO_FLOOR, Node, Player, Term};

/// A state's node has its number, and is 0 exactly if Eve is safe there.
/// `usable` has an entry for each step.
pub fn solver(
    machine: &Machine,
    usable: &[bool],
    budget: &Budget,
) -> Result<GuardedSolver, Exhausted> {
    let mut meter = budget.meter("solving a safety game");
    let mut equations = Equations::new();
    let mut choices: Vec<Range<usize>> = Vec::new();
    for state in machine.states() {
        for (_, span) in machine.letters(state) {
            equations.push_term(Term { node: Node::new(machine.len() + choices.len()), cost: 0 });
            choices.push(span);
        }
        equations.close_node(Player::Adam, 0);
        meter.hold(state.index(), equations.bytes_to_solve() + 64 * choices.len())?;
    }
    for span in choices {
        let mut floor = INFINITE;
        for at in span.filter(|&at| usable[at]) {
            equations.push_term(Term { node: Node::new(machine.steps()[at].to.index()), cost: 0 });
            floor = NO_FLOOR;
        }
        equations.close_node(Player::Eve, floor);
    }
    meter.hold(machine.len(), equations.bytes_to_solve())?;
    GuardedSolver::new(equations, Guards::default(), meter)
}

/// Where Eve is not safe. Only Adam's strategy needs the `solver`, which takes far longer.
fn lost_states(
    machine: &Machine,
    usable: &[bool],
    budget: &Budget,
) -> Result<Vec<bool>, Exhausted> {
    let mut meter = budget.meter("solving a safety game");
    meter.hold(machine.len(), 10 * machine.len() + 24 * usable.len())?;

    // A choice is a state with a letter. It counts the usable steps that are not known to lose.
    let mut choices: Vec<(StateId, u32)> = Vec::new();
    let mut entering = Vec::new();
    let mut losing = Vec::new();
    for state in machine.states() {
        for (_, span) in machine.letters(state) {
            let before = entering.len();
            for at in span.filter(|&at| usable[at]) {
                entering.push((machine.steps()[at].to, choices.len() as u32));
            }
            if entering.len() == before {
                losing.push(state);
            }
            choices.push((state, (entering.len() - before) as u32));
        }
        meter.work(machine.from(state).len())?;
    }

    let mut lost = vec![false; machine.len()];
    if losing.is_empty() {
        return Ok(lost);
    }
    let entering =
        Grouped::new(machine.len(), || entering.iter().map(|&(to, choice)| (to.index(), choice)));
    while let Some(state) = losing.pop() {
        if lost[state.index()] {
            continue;
        }
        lost[state.index()] = true;
        for &choice in entering.get(state.index()) {
            let (chooser, left) = &mut choices[choice as usize];
            *left -= 1;
            if *left == 0 {
                losing.push(*chooser);
            }
        }
    }
    Ok(lost)
}

/// Eve's strategy from a safe initial state, if there is one, and the states that it visits.
/// Among safe steps she takes one into the state that `cost` likes best.
pub fn strategy(
    machine: &Machine,
    usable: &[bool],
    cost: impl Fn(StateId) -> Weight,
    budget: &Budget,
) -> Result<Option<(Machine, Vec<StateId>)>, Exhausted> {
    let lost = lost_states(machine, usable, budget)?;
    let safe = |state: StateId| !lost[state.index()];
    let Some(&start) = machine.initial.iter().find(|&&state| safe(state)) else { return Ok(None) };
    let strategy = explore([start], budget, |&state, numbering, steps| {
        for (_, span) in machine.letters(state) {
            let options = span.filter(|&at| usable[at]).map(|at| machine.steps()[at]);
            let best = options.filter(|step| safe(step.to)).min_by_key(|step| cost(step.to));
            if let Some(step) = best {
                steps.push(Step { to: numbering.number(step.to), ..step });
            }
        }
        machine.accepts(state)
    });
    strategy.map(Some)
}
