//! Adam's wins in the delay game.
//!
//! The computer's Adam plays against each largest set of runs that an output can keep. On the way
//! back, each node notes the runs outside the window that the nodes after it use. A finished node
//! serves for any later position with its window in which those runs are as far ahead.

use hashbrown::HashMap;

use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::{Move, Stage};
use crate::play::Play;
use crate::play::computer::advisor::Advisor;
use crate::play::computer::choosing::Style;
use crate::verify::proof::{AdamsMove, ProofArrow, ProofNode, StrategyGraph};

/// A position whose node waits for those after it. Sums count from the start of the play.
struct OpenPosition {
    /// How many moves lead here, Adam's own included.
    depth: usize,
    window: Vec<Run>,
    real: Vec<Run>,
    action: AdamsMove,
    /// Eve's totals that are yet to be answered.
    totals: Vec<Weight>,
    children: Vec<ShiftedNode>,
}

/// A finished node, and what to add to its sums to get those of the play.
#[derive(Clone, Copy)]
struct ShiftedNode {
    node: usize,
    shift: Weight,
}

struct DelayProver<'a> {
    automaton: &'a Automaton,
    play: Play,
    advisor: Advisor,
    nodes: Vec<ProofNode>,
    by_window: HashMap<Vec<Run>, Vec<usize>>,
}

/// His strategy from the end of `play`, where he is to play a letter, or Eve to give her first output.
pub fn adams_win(
    automaton: &Automaton,
    play: &Play,
    budget: &Budget,
) -> Result<Option<StrategyGraph>, Exhausted> {
    let mut prover = DelayProver {
        automaton,
        play: play.clone(),
        advisor: Advisor::with_style(Style::Brisk),
        nodes: Vec::new(),
        by_window: HashMap::new(),
    };
    if prover.advisor.winner(play, budget)? != Some(Player::Adam) {
        return Ok(None);
    }
    let root = match play.view().stage {
        Stage::Output(letter) => Some(prover.after_letter(letter)),
        _ => prover.adams_move(budget)?,
    };

    let mut meter = budget.meter("writing Adam's strategy down");
    let mut stack = Vec::from_iter(root);
    let mut bytes = 0;
    while let Some(mut top) = stack.pop() {
        meter.work(1000)?;
        while prover.play.moves().len() > top.depth {
            prover.play.pop();
        }

        let Some(total) = top.totals.pop() else {
            let Some(parent) = stack.last_mut() else { return Ok(Some(prover.into_strategy(top))) };
            parent.children.push(prover.finish(top));
            continue;
        };
        let output = automaton.signed(total - prover.play.view().total);
        let _ = prover.play.push(Move::Output(output));
        if let Some(known) = prover.known_node() {
            top.children.push(known);
            stack.push(top);
            continue;
        }

        let Some(next) = prover.adams_move(budget)? else { return Ok(None) };
        bytes += 600 + 64 * next.real.len();
        stack.push(top);
        stack.push(next);
        meter.hold(prover.nodes.len() + stack.len(), bytes)?;
    }
    Ok(None)
}

/// Eve's window at the end of `play`, in sums from its start.
pub fn window_of(play: &Play) -> Vec<Run> {
    let mut window = play.view().window.unwrap_or_default().to_vec();
    runs::lower(&mut window, -play.view().total);
    window
}

/// The window with its first run at 0, and the shift that takes it back.
fn normalized(mut window: Vec<Run>) -> (Vec<Run>, Weight) {
    let shift = window.first().map_or(0, |run| run.weight());
    runs::lower(&mut window, shift);
    (window, shift)
}

/// Whether `runs` has a run to this state with at least this sum.
fn has_run(runs: &[Run], state: StateId, sum: Weight) -> bool {
    runs::find(runs, state).is_some_and(|found| found >= sum)
}

/// For each largest set of these runs that one output can keep, a total that keeps it.
fn distinct_totals(held: &[Run], delay: Weight) -> Vec<Weight> {
    let mut sums: Vec<_> = held.iter().map(|run| run.weight()).collect();
    sums.sort_unstable();
    let highest = |low: Weight| sums[sums.partition_point(|&sum| sum <= low + 2 * delay) - 1];
    let mut ranges: Vec<_> = sums.iter().map(|&low| (low, highest(low))).collect();
    ranges.dedup_by_key(|&mut (_, high)| high);
    ranges.into_iter().map(|(low, high)| low.midpoint(high)).collect()
}

impl DelayProver<'_> {
    /// A finished node that serves for the end of the play.
    fn known_node(&self) -> Option<ShiftedNode> {
        let (window, shift) = normalized(window_of(&self.play));
        let real = self.play.view().runs;
        let serves = |&node: &usize| {
            self.nodes[node].runs.iter().all(|run| has_run(real, run.state, run.weight() + shift))
        };
        let node = self.by_window.get(&window)?.iter().copied().find(serves)?;
        Some(ShiftedNode { node, shift })
    }

    fn here(&self, action: AdamsMove) -> OpenPosition {
        OpenPosition {
            depth: self.play.moves().len(),
            window: window_of(&self.play),
            real: self.play.view().runs.to_vec(),
            action,
            totals: Vec::new(),
            children: Vec::new(),
        }
    }

    fn wins_by_stopping(&self, window: &[Run], real: &[Run]) -> bool {
        self.automaton.best_ending(real) > self.automaton.best_ending(window)
    }

    /// Makes Adam's move at the end of the play; `None` if the computer has none that wins.
    fn adams_move(&mut self, budget: &Budget) -> Result<Option<OpenPosition>, Exhausted> {
        let stop = self.here(AdamsMove::Stop);
        if self.wins_by_stopping(&stop.window, &stop.real) {
            return Ok(Some(stop));
        }

        let advice = self.advisor.advise(&self.play, budget)?;
        let best = if advice.winner == Some(Player::Adam) { advice.best } else { None };
        let winning = advice.ratings.iter().filter(|rating| rating.winner == Some(Player::Adam));
        let mut moves = best.into_iter().chain(winning.map(|rating| rating.candidate));
        // In the middle of a play his best move may be to stop on a wrong total, which no proof covers.
        let Some(Move::Letter(letter)) = moves.find(|&played| played != Move::Stop) else {
            return Ok(None);
        };
        let _ = self.play.push(Move::Letter(letter));
        Ok(Some(self.after_letter(letter)))
    }

    fn after_letter(&mut self, letter: LetterId) -> OpenPosition {
        let machine = self.automaton.useful_part();
        let mut position = self.here(AdamsMove::Letter(letter));
        let held = machine.advance(&position.window, letter);
        let real = machine.advance(&position.real, letter);
        if held.is_empty() {
            return position;
        }

        if self.wins_by_stopping(&held, &real) {
            // Whatever she outputs.
            let stop = OpenPosition { window: held, real, ..self.here(AdamsMove::Stop) };
            position.children.push(self.finish(stop));
        } else if let Some(value) = machine.best_accepting(&held) {
            position.totals = vec![value];
        } else {
            position.totals = distinct_totals(&held, self.play.game().bound());
        }
        position
    }

    /// The runs that Adam relies on at a position whose children are finished.
    fn used_runs(&self, position: &OpenPosition) -> Vec<Run> {
        let OpenPosition { window, real, children, .. } = position;
        let AdamsMove::Letter(letter) = position.action else {
            let ending = |runs: &[Run]| self.automaton.best_ending(runs);
            let Some(best) = real.iter().max_by_key(|&&run| ending(&[run])) else {
                return Vec::new();
            };
            // The least sum that wins lets more positions share the node.
            let spare = match (ending(real), ending(window)) {
                (Some(his), Some(hers)) => his - hers - 1,
                _ => 0,
            };
            return vec![Run::new(best.state, best.weight() - spare)];
        };

        let machine = self.automaton.plain_part();
        if children.is_empty() {
            let reader = real.iter().find(|run| !machine.on(run.state, letter).is_empty());
            return Vec::from_iter(reader.copied());
        }
        let held = machine.advance(window, letter);
        let mut used = Vec::new();
        for child in children {
            for wanted in &self.nodes[child.node].runs {
                let sum = wanted.weight() + child.shift;
                if !has_run(&held, wanted.state, sum)
                    && let Some((run, step)) = machine.best_way_to(real, letter, wanted.state)
                {
                    used.push(Run::new(run.state, sum - step.weight));
                }
            }
        }
        used
    }

    fn finish(&mut self, position: OpenPosition) -> ShiftedNode {
        let mut used = self.used_runs(&position);
        used.retain(|run| !has_run(&position.window, run.state, run.weight()));
        used.sort_unstable_by_key(|run| (run.state, -run.weight()));
        used.dedup_by_key(|run| run.state);
        let (window, shift) = normalized(position.window);
        runs::lower(&mut used, shift);

        let node = self.nodes.len();
        self.by_window.entry(window.clone()).or_default().push(node);
        let arrow = |child: &ShiftedNode| ProofArrow { to: child.node, restarts: false };
        self.nodes.push(ProofNode {
            eve: StateId::default(),
            window,
            runs: used,
            action: position.action,
            arrows: position.children.iter().map(arrow).collect(),
        });
        ShiftedNode { node, shift }
    }

    fn into_strategy(mut self, root: OpenPosition) -> StrategyGraph {
        // Eve's output for the initial weights comes before any step.
        let starts = if root.action == AdamsMove::Letter(self.automaton.begin_marker()) {
            root.children
        } else {
            vec![self.finish(root)]
        };

        // Nodes are finished last first, and a reader wants them the other way round.
        let mut nodes = self.nodes;
        let last = nodes.len() - 1;
        nodes.reverse();
        for arrow in nodes.iter_mut().flat_map(|node| &mut node.arrows) {
            arrow.to = last - arrow.to;
        }
        StrategyGraph { starts: starts.iter().map(|start| last - start.node).collect(), nodes }
    }
}
