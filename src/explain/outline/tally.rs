//! The sums along one line of a strategy.

use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, StateId, Transition, Weight};
use crate::energy::{Arena, Edge, Player};
use crate::games::Stage;
use crate::prove::argument::{Argument, outset};
use crate::prove::claims::win_sentence;
use crate::verify::proof::{AdamsMove, Contest, ProofArrow, ProofNode, SubjectRef};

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
pub struct LineSums {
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
        let bound = if self.wins_every_bound { None } else { Some(game.bound()) };
        win_sentence(game.subject(), Player::Adam, contest, bound)
    }

    pub fn node(&self, at: usize) -> &ProofNode {
        &self.strategy.nodes[at]
    }

    /// The arrows from a node, or else the starts.
    pub(super) fn arrows(&self, from: Option<usize>) -> Vec<ProofArrow> {
        match from {
            Some(at) => self.node(at).arrows.clone(),
            None => {
                self.strategy.starts.iter().map(|&to| ProofArrow { to, restarts: false }).collect()
            }
        }
    }

    /// What a lead grows by when a run earns `his` and Eve earns `hers`.
    pub fn gain(&self, his: Weight, hers: Weight) -> Weight {
        let game = self.root.game();
        let (eve_factor, adam_factor) =
            game.automaton().map_or((1, 1), |automaton| game.ratio().factors(automaton));
        his * adam_factor - hers * eve_factor
    }

    /// The sums after an arrow, given the node that it leaves and the sums there.
    pub(super) fn follow(&self, from: Option<(usize, &LineSums)>, arrow: ProofArrow) -> LineSums {
        let next = self.node(arrow.to);
        let Some((at, before)) = from else { return self.begin(next) };
        let node = self.node(at);
        match (self.root.game().subject().borrowed(), node.action) {
            (SubjectRef::Automaton(automaton), AdamsMove::Letter(letter)) => {
                if self.contest == Contest::Delay {
                    let held = automaton.plain_part().advance(&before.sums, letter);
                    self.after_output(&held, before.total, next)
                } else {
                    self.after_transitions(automaton, node.eve, before, letter, arrow)
                }
            }
            (SubjectRef::Automaton(_), _) => before.clone(),
            (SubjectRef::Arena(arena), _) => {
                after_edge(arena, node.eve, before, next.eve, arrow.restarts)
            }
        }
    }

    fn begin(&self, node: &ProofNode) -> LineSums {
        let outset = outset(&self.root, self.contest);
        let view = self.root.view();
        if matches!(view.stage, Stage::Output(_)) {
            return self.after_output(&outset.eve, 0, node);
        }
        if self.contest == Contest::Delay {
            let arrival = Arrival::Start(None, None);
            return LineSums { arrival, total: view.total, sums: outset.eve, leads: Vec::new() };
        }

        let total = runs::find(&outset.eve, node.eve).unwrap_or(0);
        let mut sums = outset.runs;
        sums.retain(|run| runs::find(&node.runs, run.state).is_some());
        let leads =
            sums.iter().map(|run| Run::new(run.state, self.gain(run.weight(), total))).collect();
        let eve_picks = view.stage == Stage::Start(Player::Eve);
        let adam_picks = self.contest == Contest::Joker && matches!(view.stage, Stage::Start(_));
        let arrival =
            Arrival::Start(eve_picks.then_some(node.eve), adam_picks.then(|| node.runs[0].state));
        LineSums { arrival, total, sums, leads }
    }

    fn after_transitions(
        &self,
        automaton: &Automaton,
        eve: StateId,
        before: &LineSums,
        letter: LetterId,
        ProofArrow { to, restarts }: ProofArrow,
    ) -> LineSums {
        let machine = automaton.plain_part();
        let next = self.node(to);
        let taken =
            |from, to| Transition { from, letter, weight: machine.weight(from, letter, to), to };
        let hers = taken(eve, next.eve);

        // Each run that Adam may continue, with its sum and its lead.
        let sources: Vec<(Run, Weight)> = if restarts {
            vec![(Run::new(eve, before.total), 0)]
        } else {
            before.sums.iter().zip(&before.leads).map(|(&sum, lead)| (sum, lead.weight())).collect()
        };
        let mut sums = Vec::new();
        let mut leads = Vec::new();
        for wanted in &next.runs {
            let ways = sources.iter().filter_map(|&(run, lead)| {
                let step = machine.on(run.state, letter).iter().find(|s| s.to == wanted.state)?;
                Some((run.weight() + step.weight, lead + self.gain(step.weight, hers.weight)))
            });
            if let Some((sum, lead)) = ways.max_by_key(|&(_, lead)| lead) {
                sums.push(Run::new(wanted.state, sum));
                leads.push(Run::new(wanted.state, lead));
            }
        }

        let shows_his = restarts || self.contest == Contest::Joker;
        let his = shows_his.then(|| taken(sources[0].0.state, next.runs[0].state));
        let arrival = Arrival::Transitions { hers, his, restarts };
        LineSums { arrival, total: before.total + hers.weight, sums, leads }
    }

    fn after_output(&self, held: &[Run], total_before: Weight, next: &ProofNode) -> LineSums {
        let (sums, dropped): (Vec<Run>, Vec<Run>) =
            held.iter().partition(|run| runs::find(&next.window, run.state).is_some());
        let (lowest, highest) = runs::range(&sums);
        let automaton = self.root.game().automaton();
        let value = automaton.and_then(|automaton| automaton.useful_part().best_accepting(&sums));
        let total = value.unwrap_or(lowest.midpoint(highest));

        let any_will_do = next.action == AdamsMove::Stop && dropped.is_empty();
        let output = if any_will_do { None } else { Some(total - total_before) };
        let dropped = dropped.iter().map(|run| run.state).collect();
        LineSums { arrival: Arrival::Output { output, dropped }, total, sums, leads: Vec::new() }
    }

    /// The least amount by which a line is further ahead than its node claims.
    pub fn surplus(&self, node: usize, tally: &LineSums) -> Weight {
        let each = tally.leads.iter().zip(&self.node(node).runs);
        each.map(|(lead, claim)| lead.weight() - claim.weight()).min().unwrap_or(0)
    }
}

fn after_edge(
    arena: &Arena,
    from: StateId,
    before: &LineSums,
    to: StateId,
    resets: bool,
) -> LineSums {
    let alike = arena.edges(from).iter().filter(|edge| edge.to == to && edge.reset == resets);
    let chosen = match arena.owner(from) {
        Player::Eve => alike.max_by_key(|edge| edge.weight),
        Player::Adam => alike.min_by_key(|edge| edge.weight),
    };
    let edge = chosen.copied().unwrap_or_default();
    let spent_before = if resets { 0 } else { before.leads[0].weight() };
    let leads = vec![Run::new(to, spent_before - edge.weight)];
    LineSums { arrival: Arrival::Edge(from, edge), total: 0, sums: Vec::new(), leads }
}
