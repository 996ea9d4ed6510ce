//! The sums along one line of a strategy.

use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, StateId, Transition, Weight};
use crate::energy::{Edge, Player};
use crate::games::Stage;
use crate::prove::argument::{Argument, outset};
use crate::verify::proof::{
    AdamsMove, Contest, ProofArrow, ProofNode, StrategyGraph, SubjectRef, Theorem,
};

/// How a line comes to its node.
#[derive(Clone, Debug)]
pub enum Arrival {
    /// The proof begins here, with these choices of initial states, if there are any to make.
    Start(Option<StateId>, Option<StateId>),
    /// Eve's transition and, if Adam builds a run or restarts it, his.
    Transitions {
        hers: Transition,
        his: Option<Transition>,
        restarts: bool,
    },
    Edge(StateId, Edge),
    /// Eve's output in max-plus signs, unless any will do, and the runs that it lets go.
    Output {
        output: Option<Weight>,
        dropped: Vec<StateId>,
    },
}

/// The sums on one play, in max-plus signs.
#[derive(Clone, Debug)]
pub struct Tally {
    pub arrival: Arrival,
    /// Eve's.
    pub total: Weight,
    /// Those of the runs that the node lists. In the delay game, those of her window.
    pub sums: Vec<Run>,
    pub leads: Vec<Run>,
}

impl Argument {
    pub fn claim(&self) -> String {
        let game = self.root.game();
        let contest = self.root.view().token.map_or(self.contest, Contest::Energy);
        let bound = (!self.wins_every_bound).then_some(game.bound());
        crate::prove::claim(
            game.subject(),
            &Theorem::AdamWins(contest, bound, StrategyGraph::default()),
        )
    }

    pub fn node(&self, at: usize) -> &ProofNode {
        &self.strategy.nodes[at]
    }

    pub(super) fn arrows(&self, from: Option<usize>) -> Vec<ProofArrow> {
        let start = |&to: &usize| ProofArrow { to, restarts: false };
        from.map_or_else(
            || self.strategy.starts.iter().map(start).collect(),
            |at| self.node(at).arrows.clone(),
        )
    }

    /// What a lead grows by when a run earns `his` and Eve earns `hers`.
    pub fn gain(&self, his: Weight, hers: Weight) -> Weight {
        let game = self.root.game();
        let factors = game.automaton().map_or((1, 1), |automaton| game.ratio().factors(automaton));
        his * factors.1 - hers * factors.0
    }

    pub(super) fn follow(&self, from: Option<(usize, &Tally)>, arrow: ProofArrow) -> Tally {
        let next = self.node(arrow.to);
        let Some((at, before)) = from else { return self.begin(next) };
        let node = self.node(at);
        match (self.root.game().subject().borrowed(), node.action) {
            (SubjectRef::Automaton(automaton), AdamsMove::Letter(letter))
                if self.contest == Contest::Delay =>
            {
                let held = automaton.plain_part().advance(&before.sums, letter);
                self.output(&held, before.total, next)
            }
            (SubjectRef::Automaton(automaton), AdamsMove::Letter(letter)) => {
                self.transitions(automaton, (node.eve, before), (letter, arrow.restarts), next)
            }
            (SubjectRef::Automaton(_), _) => before.clone(),
            (SubjectRef::Arena(arena), _) => {
                let sign = if arena.owner(node.eve) == Player::Eve { 1 } else { -1 };
                let alike = arena
                    .edges(node.eve)
                    .iter()
                    .filter(|e| (e.to, e.reset) == (next.eve, arrow.restarts));
                let edge = alike.max_by_key(|edge| sign * edge.weight).copied().unwrap_or_default();
                let spent = if edge.reset { 0 } else { before.leads[0].weight() } - edge.weight;
                let leads = vec![Run::new(next.eve, spent)];
                Tally { arrival: Arrival::Edge(node.eve, edge), total: 0, sums: Vec::new(), leads }
            }
        }
    }

    fn begin(&self, node: &ProofNode) -> Tally {
        let (outset, view) = (outset(&self.root, self.contest), self.root.view());
        if matches!(view.stage, Stage::Output(_)) {
            return self.output(&outset.eve, 0, node);
        } else if self.contest == Contest::Delay {
            let arrival = Arrival::Start(None, None);
            return Tally { arrival, total: view.total, sums: outset.eve, leads: Vec::new() };
        }
        let total = runs::find(&outset.eve, node.eve).unwrap_or(0);
        let is_listed = |run: &Run| runs::find(&node.runs, run.state).is_some();
        let sums: Vec<_> = outset.runs.into_iter().filter(is_listed).collect();
        let leads =
            sums.iter().map(|run| Run::new(run.state, self.gain(run.weight(), total))).collect();
        let hers = Some(node.eve).filter(|_| view.stage == Stage::Start(Player::Eve));
        let his_turn = self.contest == Contest::Joker && matches!(view.stage, Stage::Start(_));
        Tally {
            arrival: Arrival::Start(hers, his_turn.then(|| node.runs[0].state)),
            total,
            sums,
            leads,
        }
    }

    fn transitions(
        &self,
        automaton: &Automaton,
        (eve, before): (StateId, &Tally),
        (letter, restarts): (LetterId, bool),
        next: &ProofNode,
    ) -> Tally {
        let machine = automaton.plain_part();
        let taken =
            |from, to| Transition { from, letter, weight: machine.weight(from, letter, to), to };
        let hers = taken(eve, next.eve);
        let own = ([Run::new(eve, before.total)], [Run::new(eve, 0)]);
        let (sums, leads) =
            if restarts { (&own.0[..], &own.1[..]) } else { (&before.sums[..], &before.leads[..]) };
        let best = |run: &Run| {
            let ways = sums.iter().zip(leads).filter_map(|(sum, lead)| {
                let step =
                    machine.on(sum.state, letter).iter().find(|step| step.to == run.state)?;
                let lead = lead.weight() + self.gain(step.weight, hers.weight);
                Some((Run::new(run.state, sum.weight() + step.weight), Run::new(run.state, lead)))
            });
            ways.max_by_key(|(_, lead)| lead.weight())
        };
        let builds = restarts || self.contest == Contest::Joker;
        let his = builds.then(|| taken(sums[0].state, next.runs[0].state));
        let (sums, leads) = next.runs.iter().filter_map(best).unzip();
        Tally {
            arrival: Arrival::Transitions { hers, his, restarts },
            total: before.total + hers.weight,
            sums,
            leads,
        }
    }

    fn output(&self, held: &[Run], before: Weight, next: &ProofNode) -> Tally {
        let (sums, dropped): (Vec<Run>, Vec<Run>) =
            held.iter().partition(|run| runs::find(&next.window, run.state).is_some());
        let ((lowest, highest), game) = (runs::range(&sums), self.root.game());
        let value = game.automaton().and_then(|n| n.useful_part().best_accepting(&sums));
        let total = value.unwrap_or(lowest.midpoint(highest));
        let is_any = next.action == AdamsMove::Stop && dropped.is_empty();
        let dropped = dropped.iter().map(|run| run.state).collect();
        let arrival = Arrival::Output { output: (!is_any).then_some(total - before), dropped };
        Tally { arrival, total, sums, leads: Vec::new() }
    }

    /// The least amount by which a line is further ahead than its node claims.
    pub fn surplus(&self, node: usize, tally: &Tally) -> Weight {
        let each = tally.leads.iter().zip(&self.node(node).runs);
        each.map(|(lead, claim)| lead.weight() - claim.weight()).min().unwrap_or(0)
    }
}
