//! Both players' wins in the energy game.

use super::itinerary::{AMPLE, Station};
use super::pursuit::{self, AdamsReply, Chase, Exchange, Slack};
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
            AdamsReply { to: (start.state, start.state), gain: start.weight(), restarts: false };
        let credit = credit.unwrap_or(AMPLE);
        let slack = Slack { at_first: credit, after_restart: credit };
        let Some(itinerary) = pursuit::plan(self, &vec![vec![opening]], slack, budget)? else {
            return Ok(None);
        };

        let node = |station: &Station| station.node(vec![Run::new(station.at.0, station.lead)]);
        let nodes = itinerary.stations.iter().map(node).collect();
        Ok(Some(StrategyGraph { starts: itinerary.start_nodes(), nodes }))
    }

    /// Her table for a credit with which she wins from `start`.
    pub fn eves_win(&self, start: StateId, budget: &Budget) -> Result<NeedTable, Exhausted> {
        let need = |vertex: StateId| self.plan.value(Node::new(vertex.index()));
        let entries = tabulate(vec![(start, start)], budget, |at, reached| {
            let edges = self.arena.edges(at.0);
            let mut moves = Vec::new();
            if self.arena.owner(at.0) == Player::Adam {
                reached.extend(edges.iter().map(|edge| (edge.to, edge.to)));
            } else if let Some(best) = edges.iter().min_by_key(|edge| need(edge.to) - edge.weight) {
                moves.push((LetterId::default(), best.to));
                reached.push((best.to, best.to));
            }
            NeedEntry { at, need: need(at.0), moves }
        })?;
        Ok(NeedTable { start: None, entries })
    }
}

impl Chase for SolvedArena<'_> {
    fn ending(&self, _: Pair, slack: Weight) -> Option<AdamsMove> {
        if slack < 0 { Some(AdamsMove::Drained) } else { None }
    }

    fn exchanges(&self, (vertex, _): Pair) -> Vec<(AdamsMove, Exchange)> {
        let reply = |edge: &Edge| AdamsReply {
            to: (edge.to, edge.to),
            gain: -edge.weight,
            restarts: edge.reset,
        };
        let mut replies: Vec<_> = self.arena.edges(vertex).iter().map(reply).collect();

        // Of edges that differ only in weight, each player takes the one that suits them.
        let is_eves = self.arena.owner(vertex) == Player::Eve;
        replies.sort_by_key(|reply| {
            let loss_for_owner = if is_eves { reply.gain } else { -reply.gain };
            (reply.to, reply.restarts, loss_for_owner)
        });
        replies.dedup_by_key(|reply| (reply.to, reply.restarts));

        let exchange = if is_eves {
            replies.into_iter().map(|reply| vec![reply]).collect()
        } else {
            vec![replies]
        };
        vec![(AdamsMove::Edge, exchange)]
    }

    fn standing(&self, (vertex, _): Pair, slack: Weight) -> Option<Standing> {
        self.plan.standing(Node::new(vertex.index()), slack)
    }
}
