//! Adam's wins in the regret and Joker games.
//!
//! He moves in the automaton itself, or in a subset construction of it. In the second case the proof
//! lists of each set only the runs that lead to an ending, or that keep a circle going.

use super::merge::Merger;
use super::pursuit::{AMPLE, Chase, Reply, Round, Route, Slack, route};
use crate::automaton::runs::{self, Run, SetTable};
use crate::automaton::{Automaton, Machine, Ratio, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Standing;
use crate::solve::common::two_runs::{Pair, TwoRunGame, TwoRunPlan, Variant};
use crate::solve::regret::approximations::{Approximation, Strength, for_each_approximation};
use crate::verify::proof::{AdamsMove, Contest, Outset, ProofNode, StrategyGraph};

/// A game in which Adam's win is sought.
pub struct Goal<'a> {
    pub automaton: &'a Automaton,
    pub contest: Contest,
    /// `None` for every bound.
    pub bound: Option<Weight>,
    pub outset: &'a Outset,
}

struct Duel<'a> {
    automaton: &'a Automaton,
    variant: Variant,
    /// With each side's weights times its factor.
    eve: Machine,
    adam: Machine,
    plan: TwoRunPlan,
}

/// A run that stands with Eve, and is not behind her, can go wherever a restart could.
fn drop_needless_restarts(node: &mut ProofNode) {
    if runs::find(&node.runs, node.eve) >= Some(0) {
        node.arrows.iter_mut().for_each(|arrow| arrow.restarts = false);
    }
}

impl Goal<'_> {
    fn ratio(&self) -> Ratio {
        if let Contest::Regret(ratio) = self.contest { ratio } else { Ratio::ONE }
    }

    /// A strategy in which he backs one run at a time. In the Joker game there is no other kind.
    pub fn with_one_run(&self, budget: &Budget) -> Result<Option<StrategyGraph>, Exhausted> {
        let variant =
            if self.contest == Contest::Joker { Variant::Joker } else { Variant::Restarts };
        let route = self.solve(self.automaton.useful_part(), &self.outset.runs, variant, budget)?;
        Ok(route.map(|route| {
            let mut strategy = self.list_runs(route, |state| vec![Run::new(state, 0)]);
            strategy.nodes.iter_mut().for_each(drop_needless_restarts);
            self.merged(strategy, budget)
        }))
    }

    /// A strategy in the regret game, in which he follows several runs.
    pub fn with_many_runs(&self, budget: &Budget) -> Result<Option<StrategyGraph>, Exhausted> {
        let (mut source, begin) =
            (self.automaton.useful_part().clone(), self.automaton.begin_marker());
        source.initial = vec![StateId::new(source.len())];
        let enter = |run: &Run| Step { letter: begin, to: run.state, weight: run.weight() };
        source.push_state(false, self.outset.runs.iter().map(enter));
        let against = |Approximation { machine: adam, strength, .. }: Approximation<'_>,
                       sets: Option<&SetTable>| {
            if !strength.proves_adams_wins() {
                return Ok(None);
            }
            let starts = adam.on(adam.initial[0], begin).iter();
            let starts: Vec<_> = starts.map(|step| Run::new(step.to, step.weight)).collect();
            let members =
                |set| sets.map_or_else(|| vec![Run::new(set, 0)], |sets| sets.get(set).to_vec());
            let route = self.solve(adam, &starts, Variant::EveFirst, budget)?;
            let found = route.map(|route| self.merged(self.list_runs(route, members), budget));
            Ok((found.is_some() || strength == Strength::Exact).then_some(found))
        };
        for_each_approximation(&source, budget, against)
    }

    fn merged(&self, strategy: StrategyGraph, budget: &Budget) -> StrategyGraph {
        let Self { automaton, contest, bound, outset } = *self;
        let factors = self.ratio().factors(automaton);
        Merger { automaton, factors, terms: (contest, bound), outset }.merged(strategy, budget)
    }

    fn solve(
        &self,
        adam: &Machine,
        starts: &[Run],
        variant: Variant,
        budget: &Budget,
    ) -> Result<Option<Route>, Exhausted> {
        let (automaton, (hers, his)) = (self.automaton, self.ratio().factors(self.automaton));
        let times = |machine: &Machine, factor: Weight| {
            let fits = machine.heaviest().checked_mul(factor).is_some_and(|most| most < 1 << 50);
            let scaled = || machine.clone().map_weights(|_, step| step.weight * factor);
            fits.then(scaled).ok_or(Exhausted::Overflow)
        };
        let (eve, adam) = (times(automaton.useful_part(), hers)?, times(adam, his)?);
        let against = |p: &Run| {
            let gain = |q: &Run| q.weight() * his - p.weight() * hers;
            starts
                .iter()
                .map(|q| Reply { to: (p.state, q.state), gain: gain(q), restarts: false })
                .collect()
        };
        let opening: Round = self.outset.eve.iter().map(against).collect();
        let at_first = self.bound.unwrap_or(AMPLE);
        let after_restart = if self.ratio() == Ratio::ONE { at_first } else { AMPLE };
        let roots = opening.iter().flatten().map(|reply| reply.to);
        let game = TwoRunGame::new((&eve, &adam), variant, roots, "looking for a proof", budget)?;
        let duel = Duel { automaton, variant, plan: game.plan(after_restart, budget)?, eve, adam };
        route(&duel, &opening, Slack { at_first, after_restart }, budget)
    }

    /// The proof of a route on which each of Adam's states stands for its `members`.
    fn list_runs(&self, route: Route, members: impl Fn(StateId) -> Vec<Run>) -> StrategyGraph {
        let (Route { stations, starts }, machine) = (route, self.automaton.plain_part());
        let sets: Vec<_> = stations.iter().map(|station| members(station.at.1)).collect();
        let mut sources = vec![Vec::new(); stations.len()];
        for (from, station) in stations.iter().enumerate() {
            let continuing = station.arrows.iter().filter(|(arrow, _)| !arrow.restarts);
            continuing.for_each(|(arrow, _)| sources[arrow.to].push(from));
        }
        let mut listed: Vec<Vec<Run>> = vec![Vec::new(); stations.len()];
        // Endings come first, since most other nodes get their runs from those.
        let (ends, others): (Vec<_>, Vec<_>) =
            (0..stations.len()).rev().partition(|&at| stations[at].arrows.is_empty());
        for at in ends.into_iter().chain(others) {
            let worth = |run: &&Run| match stations[at].action {
                AdamsMove::Stop => self.automaton.best_ending(&[**run]),
                AdamsMove::Letter(letter) if machine.on(run.state, letter).is_empty() => None,
                _ => Some(run.weight()),
            };
            let best = sets[at].iter().max_by_key(worth).filter(|_| listed[at].is_empty());
            let mut stack = Vec::from_iter(best.map(|&run| (at, run)));
            while let Some((at, run)) = stack.pop() {
                if runs::find(&listed[at], run.state).is_none() {
                    let place = listed[at].partition_point(|other| other.state < run.state);
                    listed[at].insert(place, run);
                    stack.extend(sources[at].iter().filter_map(|&from| {
                        let AdamsMove::Letter(letter) = stations[from].action else { return None };
                        Some((from, machine.best_way_to(&sets[from], letter, run.state)?.0))
                    }));
                }
            }
        }
        let his = self.ratio().factors(self.automaton).1;
        let nodes = stations.iter().zip(listed).map(|(station, listed)| {
            let lead = |run: Run| Run::new(run.state, station.lead + run.weight() * his);
            station.node(listed.into_iter().map(lead).collect())
        });
        let nodes: Vec<ProofNode> = nodes.collect();
        StrategyGraph { starts: starts.into_iter().map(|(start, _)| start).collect(), nodes }
    }
}

impl Duel<'_> {
    fn final_weight(&self, machine: &Machine, state: StateId) -> Option<Weight> {
        let marked = machine.on(state, self.automaton.end_marker()).first();
        marked.map(|step| step.weight).or(machine.accepts(state).then_some(0))
    }
}

impl Chase for Duel<'_> {
    fn ending(&self, (p, q): Pair, slack: Weight) -> Option<AdamsMove> {
        let (hers, his) = (self.final_weight(&self.eve, p), self.final_weight(&self.adam, q));
        let mut letters = self.adam.letters(q).map(|(letter, _)| letter);
        let unread =
            letters.find(|&a| !self.automaton.is_marker(a) && self.eve.on(p, a).is_empty());
        match (hers, his) {
            (None, Some(_)) => Some(AdamsMove::Stop),
            _ if unread.is_some() => unread.map(AdamsMove::Letter),
            _ if self.variant == Variant::Joker && slack < 0 => Some(AdamsMove::Drained),
            (Some(hers), Some(his)) if his - hers > slack => Some(AdamsMove::Stop),
            _ => None,
        }
    }

    fn rounds(&self, (p, q): Pair) -> Vec<(AdamsMove, Round)> {
        let sources = [(q, false), (p, true)];
        let sources = &sources[..if self.variant == Variant::EveFirst { 1 } else { 2 }];
        let is_played = |&letter: &_| {
            let is_his = !self.adam.on(q, letter).is_empty();
            !self.automaton.is_marker(letter) && (is_his || self.variant == Variant::Joker)
        };
        let round = |letter| {
            let replies = |hers: &Step| {
                let from = |&(from, restarts): &(StateId, bool)| {
                    self.adam.on(from, letter).iter().map(move |his| (his, restarts))
                };
                let reply = |(his, restarts): (&Step, bool)| Reply {
                    to: (hers.to, his.to),
                    gain: his.weight - hers.weight,
                    restarts,
                };
                sources.iter().flat_map(from).map(reply).collect()
            };
            (AdamsMove::Letter(letter), self.eve.on(p, letter).iter().map(replies).collect())
        };
        self.eve.letters(p).map(|(letter, _)| letter).filter(is_played).map(round).collect()
    }

    fn standing(&self, at: Pair, slack: Weight) -> Option<Standing> {
        self.plan.standing(at, slack)
    }
}
