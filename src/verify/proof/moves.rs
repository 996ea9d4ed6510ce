//! The rules for one node of Adam's graph, in the regret, Joker and energy games.
//!
//! A *lead* is how far a run of his is ahead of Eve. The *surplus* of an arrow is the least amount
//! by which a run is further ahead than the next node claims.

use hashbrown::{HashMap, HashSet};

use super::flaw::{Rejection, flaw};
use super::{AdamsMove, Contest, Outset, ProofNode, StrategyGraph, SubjectRef};
use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, StateId, Weight};
use crate::budget::Meter;
use crate::energy::{Arena, Player};
use crate::text::quoted;

/// The best lead that is known for a run to each state.
type ProofLeads = HashMap<StateId, i128>;

/// What the rules say of one node.
pub enum NodeResult {
    /// Adam has won whatever the bound.
    Won,
    /// The play is over, with this lead, and with this final weight for Eve.
    Ended { lead: i128, eve_weight: Weight },
    /// The play goes on along these arrows.
    GoesOn(Vec<Passage>),
}

/// An arrow, or a way to begin, that the rules allow.
pub struct Passage {
    pub to: usize,
    pub restarts: bool,
    pub surplus: i128,
    /// That of her transition, or her initial weight. On an arena it is 0.
    pub eve_weight: Weight,
}

pub struct MoveRules<'a> {
    pub subject: SubjectRef<'a>,
    pub contest: Contest,
    pub strategy: &'a StrategyGraph,
    /// What Eve's weights are multiplied by in a lead.
    pub eve_factor: Weight,
    /// What the weights of Adam's runs are multiplied by.
    pub adam_factor: Weight,
}

impl MoveRules<'_> {
    pub fn examine_all(&self, meter: &mut Meter) -> Result<Vec<NodeResult>, Rejection> {
        let nodes = &self.strategy.nodes;
        for (at, node) in nodes.iter().enumerate() {
            self.check_listed_runs(node).map_err(|why| why.at_step(at))?;
        }
        let mut results = Vec::with_capacity(nodes.len());
        for (at, node) in nodes.iter().enumerate() {
            meter.work(node.runs.len() + node.arrows.len())?;
            results.push(self.examine(node, meter).map_err(|why| why.at_step(at))?);
        }
        Ok(results)
    }

    /// The ways in which the play can begin.
    pub fn openings(&self, outset: &Outset, meter: &mut Meter) -> Result<Vec<Passage>, Rejection> {
        let starts = &self.strategy.starts;
        let leads: ProofLeads =
            outset.runs.iter().map(|run| (run.state, self.adams(run.weight()))).collect();
        let mut openings = Vec::new();
        for &to in starts {
            let eve = self.strategy.nodes[to].eve;
            let Some(eve_weight) = runs::find(&outset.eve, eve) else {
                return Err(flaw(format!("Eve cannot begin in {}", self.name(eve))));
            };
            let surplus = self.surplus(to, &leads, meter)? - self.eves(eve_weight);
            openings.push(Passage { to, restarts: false, surplus, eve_weight });
        }
        self.check_answers(outset.eve.iter().map(|run| run.state), starts)?;
        Ok(openings)
    }

    fn name(&self, state: StateId) -> String {
        match self.subject {
            SubjectRef::Automaton(automaton) => quoted(automaton.state_name(state)),
            SubjectRef::Arena(arena) => quoted(arena.vertex_name(state)),
        }
    }

    /// What a weight of Adam's run adds to its lead.
    fn adams(&self, weight: Weight) -> i128 {
        i128::from(weight) * i128::from(self.adam_factor)
    }

    /// What a weight of Eve's takes off every lead.
    fn eves(&self, weight: Weight) -> i128 {
        i128::from(weight) * i128::from(self.eve_factor)
    }

    fn check_listed_runs(&self, node: &ProofNode) -> Result<(), Rejection> {
        match (self.contest, &node.runs[..]) {
            (Contest::Regret(_), []) => Err(flaw("it lists no run")),
            (Contest::Regret(_), _) | (Contest::Joker, [_]) => Ok(()),
            (Contest::Energy(_), [run]) if run.state == node.eve => Ok(()),
            _ => Err(flaw("in this game Adam has exactly one run")),
        }
    }

    /// The least amount by which `leads` are above those that the node `to` claims.
    fn surplus(&self, to: usize, leads: &ProofLeads, meter: &mut Meter) -> Result<i128, Rejection> {
        let claimed = &self.strategy.nodes[to].runs;
        meter.work(claimed.len())?;
        let mut least = i128::MAX;
        for run in claimed {
            let Some(lead) = leads.get(&run.state) else {
                let state = self.name(run.state);
                return Err(flaw(format!("no run is known to reach {state} in step {to}")));
            };
            least = least.min(lead - i128::from(run.weight()));
        }
        Ok(least)
    }

    /// Each of Eve's choices needs one of these nodes.
    fn check_answers(
        &self,
        choices: impl Iterator<Item = StateId>,
        nodes: &[usize],
    ) -> Result<(), Rejection> {
        let answered: HashSet<_> = nodes.iter().map(|&at| self.strategy.nodes[at].eve).collect();
        for choice in choices {
            if !answered.contains(&choice) {
                return Err(flaw(format!("no step answers Eve's move to {}", self.name(choice))));
            }
        }
        Ok(())
    }

    fn examine(&self, node: &ProofNode, meter: &mut Meter) -> Result<NodeResult, Rejection> {
        let ends = matches!(node.action, AdamsMove::Stop | AdamsMove::Drained);
        if ends && !node.arrows.is_empty() {
            return Err(flaw("the play ends here, yet it goes on"));
        }
        let has_energy = matches!(self.contest, Contest::Joker | Contest::Energy(_));
        match (self.subject, node.action) {
            (_, AdamsMove::Drained) if has_energy => {
                Ok(NodeResult::Ended { lead: node.runs[0].weight().into(), eve_weight: 0 })
            }
            (SubjectRef::Automaton(automaton), AdamsMove::Stop) => self.stop(automaton, node),
            (SubjectRef::Automaton(automaton), AdamsMove::Letter(letter)) => {
                self.letter(automaton, node, letter, meter)
            }
            (SubjectRef::Arena(arena), AdamsMove::Edge) => self.edge(arena, node, meter),
            _ => Err(flaw("this game has no such move")),
        }
    }

    fn stop(&self, automaton: &Automaton, node: &ProofNode) -> Result<NodeResult, Rejection> {
        let with_final_weight = |run: &Run| {
            let last = automaton.ending(run.state)?;
            Some(i128::from(run.weight()) + self.adams(last))
        };
        let Some(lead) = node.runs.iter().filter_map(with_final_weight).max() else {
            return Err(flaw("Adam stops, and none of the listed runs accepts"));
        };
        match automaton.ending(node.eve) {
            Some(eve_weight) => {
                Ok(NodeResult::Ended { lead: lead - self.eves(eve_weight), eve_weight })
            }
            None => Ok(NodeResult::Won),
        }
    }

    /// The leads of `runs` after a letter, before Eve's weight is taken off.
    fn advance(
        &self,
        automaton: &Automaton,
        runs: &[Run],
        letter: LetterId,
        meter: &mut Meter,
    ) -> Result<ProofLeads, Rejection> {
        let mut leads = ProofLeads::new();
        for run in runs {
            let steps = automaton.plain_part().on(run.state, letter);
            meter.work(steps.len())?;
            for step in steps {
                let lead = i128::from(run.weight()) + self.adams(step.weight);
                let best = leads.entry(step.to).or_insert(lead);
                *best = lead.max(*best);
            }
        }
        Ok(leads)
    }

    fn letter(
        &self,
        automaton: &Automaton,
        node: &ProofNode,
        letter: LetterId,
        meter: &mut Meter,
    ) -> Result<NodeResult, Rejection> {
        let shown = || quoted(automaton.letter_name(letter));
        let choices = automaton.plain_part().on(node.eve, letter);
        let continued = self.advance(automaton, &node.runs, letter, meter)?;
        if choices.is_empty() && node.arrows.is_empty() {
            if continued.is_empty() {
                return Err(flaw(format!("none of the listed runs reads {}", shown())));
            }
            return Ok(NodeResult::Won);
        }

        self.check_answers(choices.iter().map(|step| step.to), &node.successors())?;
        let restarted = self.advance(automaton, &[Run::new(node.eve, 0)], letter, meter)?;
        let mut passages = Vec::new();
        for arrow in &node.arrows {
            meter.work(choices.len())?;
            let eve = self.strategy.nodes[arrow.to].eve;
            let Some(choice) = choices.iter().find(|step| step.to == eve) else {
                let eve = self.name(eve);
                return Err(flaw(format!("Eve has no transition on {} to {eve}", shown())));
            };
            let leads = if arrow.restarts { &restarted } else { &continued };
            let surplus = self.surplus(arrow.to, leads, meter)? - self.eves(choice.weight);
            let eve_weight = choice.weight;
            passages.push(Passage { to: arrow.to, restarts: arrow.restarts, surplus, eve_weight });
        }
        Ok(NodeResult::GoesOn(passages))
    }

    fn edge(
        &self,
        arena: &Arena,
        node: &ProofNode,
        meter: &mut Meter,
    ) -> Result<NodeResult, Rejection> {
        let edges = arena.edges(node.eve);
        let owner = arena.owner(node.eve);
        // Only Adam's vertices have resets, so an edge of hers is known by its target.
        if owner == Player::Eve {
            self.check_answers(edges.iter().map(|edge| edge.to), &node.successors())?;
        }
        if node.arrows.is_empty() {
            return Err(flaw("Adam follows no edge"));
        }

        let mut passages = Vec::new();
        for arrow in &node.arrows {
            meter.work(edges.len())?;
            let vertex = self.strategy.nodes[arrow.to].eve;
            let alike = edges.iter().filter(|e| e.to == vertex && e.reset == arrow.restarts);
            let weights = alike.map(|edge| i128::from(edge.weight));
            // Of edges that differ only in weight, each player takes the one that suits them.
            let weight = if owner == Player::Eve { weights.max() } else { weights.min() };
            let Some(weight) = weight else {
                let vertex = self.name(vertex);
                let to = arrow.to;
                return Err(flaw(format!("no run is known to reach {vertex} in step {to}")));
            };
            let spent = if arrow.restarts { 0 } else { i128::from(node.runs[0].weight()) };
            let claimed = i128::from(self.strategy.nodes[arrow.to].runs[0].weight());
            let surplus = spent - weight - claimed;
            passages.push(Passage {
                to: arrow.to,
                restarts: arrow.restarts,
                surplus,
                eve_weight: 0,
            });
        }
        Ok(NodeResult::GoesOn(passages))
    }
}

impl NodeResult {
    pub fn passages(&self) -> &[Passage] {
        match self {
            Self::GoesOn(passages) => passages,
            Self::Won | Self::Ended { .. } => &[],
        }
    }
}
