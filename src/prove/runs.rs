//! Adam's wins in the regret and Joker games.
//!
//! He moves in the automaton itself, or in a subset construction of it. In the second case the proof
//! lists of each set only the runs that lead to an ending, or that keep a circle going.

use hashbrown::HashMap;

use super::itinerary::{AMPLE, Itinerary, Station};
use super::pursuit::{self, AdamsReply, Chase, Exchange, Slack};
use crate::automaton::runs::{self, Run, SetTable};
use crate::automaton::{Automaton, LetterId, Machine, Ratio, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Standing;
use crate::solve::common::two_runs::{Pair, TwoRunGame, TwoRunPlan, Variant};
use crate::solve::regret::approximations::{Approximation, Strength, for_each_approximation};
use crate::verify::proof::{AdamsMove, Contest, Outset, StrategyGraph};

/// Weights times their factors stay below this.
const LARGEST_WEIGHT: Weight = 1 << 50;

/// A game in which Adam's win is sought.
pub struct AdamsGoal<'a> {
    pub automaton: &'a Automaton,
    pub contest: Contest,
    /// `None` for every bound.
    pub bound: Option<Weight>,
    pub outset: &'a Outset,
}

/// An itinerary, with the runs that Adam's state stands for at each of its stations.
pub struct Campaign {
    pub itinerary: Itinerary,
    /// By Adam's state. Sums count from the run whose lead the station has.
    pub members: HashMap<StateId, Vec<Run>>,
}

impl AdamsGoal<'_> {
    fn ratio(&self) -> Ratio {
        if let Contest::Regret(ratio) = self.contest { ratio } else { Ratio::ONE }
    }

    /// What Eve's weights and Adam's are multiplied by.
    pub(super) fn factors(&self) -> (Weight, Weight) {
        self.ratio().factors(self.automaton)
    }

    /// A strategy in which he backs one run at a time. In the Joker game there is no other kind.
    pub fn with_one_run(&self, budget: &Budget) -> Result<Option<StrategyGraph>, Exhausted> {
        let Some(campaign) = self.one_run_campaign(budget)? else { return Ok(None) };
        let mut strategy = campaign.list_runs(self.automaton, self.factors().1);
        for node in &mut strategy.nodes {
            // A run that stands with Eve, and is not behind her, can go wherever a restart could.
            if runs::find(&node.runs, node.eve).is_some_and(|lead| lead >= 0) {
                for arrow in &mut node.arrows {
                    arrow.restarts = false;
                }
            }
        }
        Ok(Some(self.merged(strategy, budget)))
    }

    /// A strategy in the regret game, in which he follows several runs.
    pub fn with_many_runs(&self, budget: &Budget) -> Result<Option<StrategyGraph>, Exhausted> {
        let Some(campaign) = self.many_run_campaign(budget)? else { return Ok(None) };
        let strategy = campaign.list_runs(self.automaton, self.factors().1);
        Ok(Some(self.merged(strategy, budget)))
    }

    pub(super) fn one_run_campaign(&self, budget: &Budget) -> Result<Option<Campaign>, Exhausted> {
        let variant =
            if self.contest == Contest::Joker { Variant::Joker } else { Variant::Restarts };
        let found = self.solve(self.automaton.useful_part(), &self.outset.runs, variant, budget)?;
        Ok(found.map(|itinerary| Campaign::new(itinerary, None)))
    }

    pub(super) fn many_run_campaign(&self, budget: &Budget) -> Result<Option<Campaign>, Exhausted> {
        // A new initial state leads to the runs of the outset, with their sums as weights.
        let begin = self.automaton.begin_marker();
        let enter = |run: &Run| Step { letter: begin, to: run.state, weight: run.weight() };
        let mut source = self.automaton.useful_part().clone();
        source.initial = vec![StateId::new(source.len())];
        source.push_state(false, self.outset.runs.iter().map(enter));

        for_each_approximation(&source, budget, |approximation: Approximation<'_>, sets| {
            let Approximation { machine: adam, strength, .. } = approximation;
            if !strength.proves_adams_wins() {
                return Ok(None);
            }
            let entered = adam.on(adam.initial[0], begin).iter();
            let starts: Vec<_> = entered.map(|step| Run::new(step.to, step.weight)).collect();
            match self.solve(adam, &starts, Variant::EveFirst, budget)? {
                Some(itinerary) => Ok(Some(Some(Campaign::new(itinerary, sets)))),
                // Eve wins the real game, so no later approximation can do better.
                None if strength == Strength::Exact => Ok(Some(None)),
                None => Ok(None),
            }
        })
    }

    /// Adam moves in `adam`, from one of `starts`.
    fn solve(
        &self,
        adam: &Machine,
        starts: &[Run],
        variant: Variant,
        budget: &Budget,
    ) -> Result<Option<Itinerary>, Exhausted> {
        let (eve_factor, adam_factor) = self.factors();
        let eve = multiplied(self.automaton.useful_part(), eve_factor)?;
        let adam = multiplied(adam, adam_factor)?;

        let replies = |hers: &Run| {
            let reply = |his: &Run| AdamsReply {
                to: (hers.state, his.state),
                gain: his.weight() * adam_factor - hers.weight() * eve_factor,
                restarts: false,
            };
            starts.iter().map(reply).collect()
        };
        let opening: Exchange = self.outset.eve.iter().map(replies).collect();
        let at_first = self.bound.unwrap_or(AMPLE);
        let after_restart = if self.ratio() == Ratio::ONE { at_first } else { AMPLE };

        let roots = opening.iter().flatten().map(|reply| reply.to);
        let game = TwoRunGame::new((&eve, &adam), variant, roots, "looking for a proof", budget)?;
        let plan = game.plan(after_restart, budget)?;
        let duel = Duel { automaton: self.automaton, variant, eve, adam, plan };
        pursuit::plan(&duel, &opening, Slack { at_first, after_restart }, budget)
    }
}

fn multiplied(machine: &Machine, factor: Weight) -> Result<Machine, Exhausted> {
    if machine.heaviest().saturating_mul(factor) >= LARGEST_WEIGHT {
        return Err(Exhausted::Overflow);
    }
    Ok(machine.clone().map_weights(|_, step| step.weight * factor))
}

impl Campaign {
    /// Without `sets`, Adam's states are the automaton's own.
    fn new(itinerary: Itinerary, sets: Option<&SetTable>) -> Self {
        let entry = |station: &Station| {
            let state = station.at.1;
            match sets {
                Some(sets) => (state, sets.get(state).to_vec()),
                None => (state, vec![Run::new(state, 0)]),
            }
        };
        let members = itinerary.stations.iter().map(entry).collect();
        Self { itinerary, members }
    }

    fn members_at(&self, station: usize) -> &[Run] {
        &self.members[&self.itinerary.stations[station].at.1]
    }

    /// The proof, in which a run's weights count `adam_factor` times.
    pub fn list_runs(&self, automaton: &Automaton, adam_factor: Weight) -> StrategyGraph {
        let node = |(station, used): (&Station, Vec<Run>)| {
            let lead = |run: Run| Run::new(run.state, station.lead + run.weight() * adam_factor);
            station.node(used.into_iter().map(lead).collect())
        };
        let nodes = self.itinerary.stations.iter().zip(self.used_runs(automaton)).map(node);
        StrategyGraph { starts: self.itinerary.start_nodes(), nodes: nodes.collect() }
    }

    /// For each station, its best run, and those that the runs of later stations continue.
    fn used_runs(&self, automaton: &Automaton) -> Vec<Vec<Run>> {
        let stations = &self.itinerary.stations;
        let mut sources = vec![Vec::new(); stations.len()];
        for (from, station) in stations.iter().enumerate() {
            let AdamsMove::Letter(letter) = station.action else { continue };
            for leg in station.legs.iter().filter(|leg| !leg.restarts) {
                sources[leg.to].push((from, letter));
            }
        }

        // Endings come first, since most other stations get their runs from those.
        let (ends, others): (Vec<_>, Vec<_>) =
            (0..stations.len()).rev().partition(|&at| stations[at].legs.is_empty());
        let mut used: Vec<Vec<Run>> = vec![Vec::new(); stations.len()];
        let mut stack = Vec::new();
        for first in ends.into_iter().chain(others) {
            if used[first].is_empty()
                && let Some(run) = self.best_member(automaton, first)
            {
                stack.push((first, run));
            }
            while let Some((at, run)) = stack.pop() {
                let Err(place) = used[at].binary_search_by_key(&run.state, |run| run.state) else {
                    continue;
                };
                used[at].insert(place, run);
                for &(from, letter) in &sources[at] {
                    let way = automaton.plain_part().best_way_to(
                        self.members_at(from),
                        letter,
                        run.state,
                    );
                    if let Some((earlier, _)) = way {
                        stack.push((from, earlier));
                    }
                }
            }
        }
        used
    }

    /// The run that serves best for Adam's move at a station.
    fn best_member(&self, automaton: &Automaton, station: usize) -> Option<Run> {
        let worth = |run: &Run| match self.itinerary.stations[station].action {
            AdamsMove::Stop => automaton.best_ending(&[*run]),
            AdamsMove::Letter(letter)
                if automaton.plain_part().on(run.state, letter).is_empty() =>
            {
                None
            }
            _ => Some(run.weight()),
        };
        self.members_at(station).iter().copied().max_by_key(worth)
    }
}

/// A solved game on two runs.
struct Duel<'a> {
    automaton: &'a Automaton,
    variant: Variant,
    /// With each side's weights times its factor.
    eve: Machine,
    adam: Machine,
    plan: TwoRunPlan,
}

impl Duel<'_> {
    /// `None` unless the state accepts.
    fn final_weight(&self, machine: &Machine, state: StateId) -> Option<Weight> {
        match machine.on(state, self.automaton.end_marker()) {
            [step, ..] => Some(step.weight),
            [] if machine.accepts(state) => Some(0),
            [] => None,
        }
    }

    fn exchange(&self, (eve, adam): Pair, letter: LetterId) -> Exchange {
        let continuing = self.adam.on(adam, letter);
        let restarting =
            if self.variant == Variant::EveFirst { &[] } else { self.adam.on(eve, letter) };
        let replies = |hers: &Step| {
            let reply = |his: &Step, restarts| AdamsReply {
                to: (hers.to, his.to),
                gain: his.weight - hers.weight,
                restarts,
            };
            let continuing = continuing.iter().map(|his| reply(his, false));
            continuing.chain(restarting.iter().map(|his| reply(his, true))).collect()
        };
        self.eve.on(eve, letter).iter().map(replies).collect()
    }
}

impl Chase for Duel<'_> {
    fn ending(&self, (eve, adam): Pair, slack: Weight) -> Option<AdamsMove> {
        let hers = self.final_weight(&self.eve, eve);
        let his = self.final_weight(&self.adam, adam);
        if his.is_some() && hers.is_none() {
            return Some(AdamsMove::Stop);
        }
        for (letter, _) in self.adam.letters(adam) {
            if !self.automaton.is_marker(letter) && self.eve.on(eve, letter).is_empty() {
                return Some(AdamsMove::Letter(letter));
            }
        }
        if self.variant == Variant::Joker && slack < 0 {
            return Some(AdamsMove::Drained);
        }
        if his? - hers? > slack { Some(AdamsMove::Stop) } else { None }
    }

    fn exchanges(&self, (eve, adam): Pair) -> Vec<(AdamsMove, Exchange)> {
        let mut exchanges = Vec::new();
        for (letter, _) in self.eve.letters(eve) {
            let may_play = self.variant == Variant::Joker || !self.adam.on(adam, letter).is_empty();
            if may_play && !self.automaton.is_marker(letter) {
                exchanges.push((AdamsMove::Letter(letter), self.exchange((eve, adam), letter)));
            }
        }
        exchanges
    }

    fn standing(&self, at: Pair, slack: Weight) -> Option<Standing> {
        self.plan.standing(at, slack)
    }
}
