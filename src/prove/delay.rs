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
struct Pending {
    /// How many moves lead here, Adam's own included.
    depth: usize,
    window: Vec<Run>,
    real: Vec<Run>,
    action: AdamsMove,
    /// Eve's totals that are yet to be answered.
    totals: Vec<Weight>,
    /// Each with the shift at which it serves.
    children: Vec<(usize, Weight)>,
}

struct Prover<'a> {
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
    let mut meter = budget.meter("writing Adam's strategy down");
    let (advisor, by_window) = (Advisor::with_style(Style::Brisk), HashMap::new());
    let mut prover =
        Prover { automaton, play: play.clone(), advisor, nodes: Vec::new(), by_window };
    if prover.advisor.winner(play, budget)? != Some(Player::Adam) {
        return Ok(None);
    }
    let root = match play.view().stage {
        Stage::Output(letter) => Some(prover.after_letter(letter)),
        _ => prover.pending(budget)?,
    };
    let (mut stack, mut bytes) = (Vec::from_iter(root), 0);
    while let Some(mut top) = stack.pop() {
        while prover.play.moves().len() > top.depth {
            prover.play.pop();
        }
        meter.work(1000)?;
        if let Some(total) = top.totals.pop() {
            let _ =
                prover.play.push(Move::Output(automaton.signed(total - prover.play.view().total)));
            let known = prover.known();
            top.children.extend(known);
            stack.push(top);
            if known.is_none() {
                let Some(next) = prover.pending(budget)? else { return Ok(None) };
                bytes += 600 + 64 * next.real.len();
                stack.push(next);
                meter.hold(prover.nodes.len() + stack.len(), bytes)?;
            }
        } else if let Some(parent) = stack.last_mut() {
            parent.children.push(prover.finish(top));
        } else if top.action == AdamsMove::Letter(automaton.begin_marker()) {
            return Ok(Some(prover.strategy(top.children)));
        } else {
            let root = prover.finish(top);
            return Ok(Some(prover.strategy(vec![root])));
        }
    }
    Ok(None)
}

/// Eve's window at the end of `play`, in sums from its start.
pub fn window_of(play: &Play) -> Vec<Run> {
    let mut window = play.view().window.unwrap_or_default().to_vec();
    runs::lower(&mut window, -play.view().total);
    window
}

/// The same with its first run at 0, and the shift that takes it back.
fn normal(mut window: Vec<Run>) -> (Vec<Run>, Weight) {
    let shift = window.first().map_or(0, |run| run.weight());
    runs::lower(&mut window, shift);
    (window, shift)
}

impl Prover<'_> {
    fn known(&self) -> Option<(usize, Weight)> {
        let ((window, shift), real) = (normal(window_of(&self.play)), self.play.view().runs);
        let exists = |run: &Run| runs::find(real, run.state) >= Some(run.weight() + shift);
        let serves = |node: &&usize| self.nodes[**node].runs.iter().all(exists);
        self.by_window.get(&window)?.iter().find(serves).map(|&node| (node, shift))
    }

    fn here(&self, action: AdamsMove) -> Pending {
        let (window, real) = (window_of(&self.play), self.play.view().runs.to_vec());
        let depth = self.play.moves().len();
        Pending { depth, window, real, action, totals: Vec::new(), children: Vec::new() }
    }

    fn wins_by_stopping(&self, window: &[Run], real: &[Run]) -> bool {
        self.automaton.best_ending(real) > self.automaton.best_ending(window)
    }

    /// Adam's move at the end of the play; `None` if the computer has none that wins.
    fn pending(&mut self, budget: &Budget) -> Result<Option<Pending>, Exhausted> {
        let stop = self.here(AdamsMove::Stop);
        if self.wins_by_stopping(&stop.window, &stop.real) {
            return Ok(Some(stop));
        }
        let advice = self.advisor.advise(&self.play, budget)?;
        // In the middle of a play his best move may be to stop on a wrong total, which no proof covers.
        let winning = advice.ratings.iter().filter(|rating| rating.winner == Some(Player::Adam));
        let best = advice.best.filter(|_| advice.winner == Some(Player::Adam));
        let mut moves = best.into_iter().chain(winning.map(|rating| rating.candidate));
        let Some(Move::Letter(letter)) = moves.find(|&played| played != Move::Stop) else {
            return Ok(None);
        };
        let _ = self.play.push(Move::Letter(letter));
        Ok(Some(self.after_letter(letter)))
    }

    fn after_letter(&mut self, letter: LetterId) -> Pending {
        let (mut pending, k) = (self.here(AdamsMove::Letter(letter)), self.play.game().bound());
        let advance = |runs| self.automaton.useful_part().advance(runs, letter);
        let (held, real) = (advance(&pending.window), advance(&pending.real));
        if held.is_empty() {
            return pending;
        } else if self.wins_by_stopping(&held, &real) {
            // Whatever she outputs.
            let stop = Pending { window: held, real, ..self.here(AdamsMove::Stop) };
            pending.children.push(self.finish(stop));
        } else if let Some(value) = self.automaton.useful_part().best_accepting(&held) {
            pending.totals.push(value);
        } else {
            let mut sums: Vec<_> = held.iter().map(|run| run.weight()).collect();
            sums.sort_unstable();
            let highest = |low: Weight| sums[sums.partition_point(|&sum| sum <= low + 2 * k) - 1];
            let mut ranges: Vec<_> = sums.iter().map(|&low| (low, highest(low))).collect();
            ranges.dedup_by_key(|range| range.1);
            pending.totals.extend(ranges.into_iter().map(|(low, high)| low.midpoint(high)));
        }
        pending
    }

    fn finish(&mut self, done: Pending) -> (usize, Weight) {
        let Pending { window, real, action, children, .. } = done;
        let (machine, mut used) = (self.automaton.plain_part(), Vec::new());
        let mut keep = |state: StateId, sum: Weight| {
            if runs::find(&window, state) < Some(sum) {
                used.push(Run::new(state, sum));
            }
        };
        match action {
            AdamsMove::Letter(letter) if children.is_empty() => {
                let reader = real.iter().find(|run| !machine.on(run.state, letter).is_empty());
                reader.inspect(|run| keep(run.state, run.weight()));
            }
            AdamsMove::Letter(letter) => {
                let held = machine.advance(&window, letter);
                for &(child, shift) in &children {
                    let wanted =
                        self.nodes[child].runs.iter().map(|r| (r.state, r.weight() + shift));
                    for (to, sum) in wanted.filter(|&(to, sum)| runs::find(&held, to) < Some(sum)) {
                        let way = machine.best_way_to(&real, letter, to);
                        way.inspect(|(run, step)| keep(run.state, sum - step.weight));
                    }
                }
            }
            _ => {
                let best = real.iter().max_by_key(|&&run| self.automaton.best_ending(&[run]));
                // The least sum that wins lets more positions share the node.
                let spare =
                    self.automaton.best_ending(&real).zip(self.automaton.best_ending(&window));
                let spare = spare.map_or(0, |(his, hers)| his - hers - 1);
                best.inspect(|run| keep(run.state, run.weight() - spare));
            }
        }
        used.sort_unstable_by_key(|run| (run.state, -run.weight()));
        used.dedup_by_key(|run| run.state);
        let (window, shift) = normal(window);
        runs::lower(&mut used, shift);
        self.by_window.entry(window.clone()).or_default().push(self.nodes.len());
        let arrows = children.iter().map(|&(to, _)| ProofArrow { to, restarts: false }).collect();
        self.nodes.push(ProofNode { eve: StateId::default(), window, runs: used, action, arrows });
        (self.nodes.len() - 1, shift)
    }

    /// Nodes are finished last first, and a reader wants them the other way round.
    fn strategy(self, starts: Vec<(usize, Weight)>) -> StrategyGraph {
        let (last, mut nodes) = (self.nodes.len() - 1, self.nodes);
        nodes.reverse();
        nodes
            .iter_mut()
            .flat_map(|node| &mut node.arrows)
            .for_each(|arrow| arrow.to = last - arrow.to);
        StrategyGraph { starts: starts.into_iter().map(|(start, _)| last - start).collect(), nodes }
    }
}
