//! Both players' wins in the energy game.

use super::pursuit::{AMPLE, Chase, Reply, Round, Slack, route};
use super::table::tabulate;
use crate::automaton::runs::Run;
use crate::automaton::{LetterId, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{Arena, Edge, Node, Plan, Player, Standing};
use crate::solve::common::two_runs::Pair;
use crate::verify::proof::{AdamsMove, NeedEntry, NeedTable, StrategyGraph};

/// An arena, solved for one credit.
pub struct SolvedArena<'a> {
    arena: &'a Arena,
    plan: Plan,
}

impl<'a> SolvedArena<'a> {
    /// `None` stands for every credit. Without resets the solution is the same for all.
    pub fn new(
        arena: &'a Arena,
        credit: Option<Weight>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let meter = budget.meter("looking for a proof");
        Ok(Self { arena, plan: arena.solver(budget)?.plan(credit.unwrap_or(AMPLE), meter)? })
    }

    /// The token is at `start`, whose weight is the energy that is spent already.
    pub fn adams_win(
        &self,
        start: Run,
        credit: Option<Weight>,
        budget: &Budget,
    ) -> Result<Option<StrategyGraph>, Exhausted> {
        let opening =
            Reply { to: (start.state, start.state), gain: start.weight(), restarts: false };
        let credit = credit.unwrap_or(AMPLE);
        let slack = Slack { at_first: credit, after_restart: credit };
        Ok(route(self, &vec![vec![opening]], slack, budget)?.map(|route| {
            let nodes = route.stations.iter().map(|s| s.node(vec![Run::new(s.at.0, s.lead)]));
            StrategyGraph { starts: vec![route.starts[0].0], nodes: nodes.collect() }
        }))
    }

    /// Her table for a credit with which she wins from `start`.
    pub fn eves_win(&self, start: StateId, budget: &Budget) -> Result<NeedTable, Exhausted> {
        let need = |vertex: StateId| self.plan.value(Node::new(vertex.index()));
        let entries = tabulate([(start, start)], budget, |at, reached| {
            let (edges, mut moves) = (self.arena.edges(at.0), Vec::new());
            if self.arena.owner(at.0) == Player::Eve {
                let best = edges.iter().min_by_key(|edge| need(edge.to) - edge.weight);
                moves.extend(best.map(|edge| (LetterId::default(), edge.to)));
                reached.extend(best.map(|edge| (edge.to, edge.to)));
            } else {
                reached.extend(edges.iter().map(|edge| (edge.to, edge.to)));
            }
            NeedEntry { at, need: need(at.0), moves }
        })?;
        Ok(NeedTable { start: None, entries })
    }
}

impl Chase for SolvedArena<'_> {
    fn ending(&self, _: Pair, slack: Weight) -> Option<AdamsMove> {
        (slack < 0).then_some(AdamsMove::Drained)
    }

    fn rounds(&self, (vertex, _): Pair) -> Vec<(AdamsMove, Round)> {
        let reply = |e: &Edge| Reply { to: (e.to, e.to), gain: -e.weight, restarts: e.reset };
        let mut replies: Vec<_> = self.arena.edges(vertex).iter().map(reply).collect();
        // Of edges that differ only in weight, each player takes the one that suits them.
        let is_eves = self.arena.owner(vertex) == Player::Eve;
        replies.sort_by_key(|r| (r.to, r.restarts, if is_eves { r.gain } else { -r.gain }));
        replies.dedup_by_key(|reply| (reply.to, reply.restarts));
        let round =
            if is_eves { replies.into_iter().map(|r| vec![r]).collect() } else { vec![replies] };
        vec![(AdamsMove::Edge, round)]
    }

    fn standing(&self, (vertex, _): Pair, slack: Weight) -> Option<Standing> {
        self.plan.standing(Node::new(vertex.index()), slack)
    }
}
