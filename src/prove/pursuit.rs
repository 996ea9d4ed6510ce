//! Turns a solved energy game into a strategy of Adam's without memory, and then into a proof.
//!
//! A position is kept once for each stage of the solve, and is played as if Eve had all the slack
//! with which that stage still beats her. Adam then lowers his measure with every move, so each
//! cycle gains for him, and a restart leads to an earlier stage. The leads that the proof claims are
//! the least that any play brings to each node.

use std::collections::VecDeque;

use hashbrown::HashMap;

use crate::automaton::Weight;
use crate::automaton::runs::Run;
use crate::budget::{Budget, Exhausted};
use crate::energy::{INFINITE, Standing};
use crate::solve::common::two_runs::Pair;
use crate::verify::proof::{AdamsMove, ProofArrow, ProofNode};

/// More slack than any finite need.
pub const AMPLE: Weight = 1 << 58;

/// A way for Adam to go on, once Eve has moved.
#[derive(Clone, Copy, Debug)]
pub struct Reply {
    pub to: Pair,
    /// What his lead grows by.
    pub gain: Weight,
    pub restarts: bool,
}

/// For each of Eve's choices, Adam's replies to it.
pub type Round = Vec<Vec<Reply>>;

/// A solved game in which Adam wins by getting further ahead than Eve's slack.
pub trait Chase {
    /// How he wins at once, by rule if he can and otherwise by his lead.
    fn ending(&self, at: Pair, slack: Weight) -> Option<AdamsMove>;
    fn rounds(&self, at: Pair) -> Vec<(AdamsMove, Round)>;
    /// `None` if Eve wins.
    fn standing(&self, at: Pair, slack: Weight) -> Option<Standing>;
}

/// Eve's slack where Adam has no lead.
#[derive(Clone, Copy, Debug)]
pub struct Slack {
    pub at_first: Weight,
    pub after_restart: Weight,
}

#[derive(Clone, Debug)]
pub struct Station {
    pub at: Pair,
    pub lead: Weight,
    pub action: AdamsMove,
    /// Each with what Adam gains on it.
    pub arrows: Vec<(ProofArrow, Weight)>,
}

/// The stations in the order in which they are met, and those at which a play starts.
pub struct Route {
    pub stations: Vec<Station>,
    pub starts: Vec<(usize, Weight)>,
}

/// A position with the slack that it is played for, or with the way in which it ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Ends(Pair, bool),
    Plays(Pair, Weight),
}

struct Planner<'a, C> {
    chase: &'a C,
    slack: Slack,
    numbers: HashMap<Key, usize>,
    /// Each position that has a number, with slack that loses there.
    met: Vec<(Pair, Weight)>,
}

/// A reply, the position that it leads to, and the slack for which that is played.
type Chosen = (Reply, Key, Weight);

/// What a move adds to the proof: new positions that go on, and then how far off the win is.
type Price = (usize, Option<Standing>);

/// `None` unless Adam wins after each way in which Eve can begin.
pub fn route(
    chase: &impl Chase,
    opening: &Round,
    slack: Slack,
    budget: &Budget,
) -> Result<Option<Route>, Exhausted> {
    let mut meter = budget.meter("writing Adam's strategy down");
    let mut planner = Planner { chase, slack, numbers: HashMap::new(), met: Vec::new() };
    let Some((_, replies)) = planner.answer(opening, slack.at_first, None) else { return Ok(None) };
    let starts =
        planner.arrows(replies).into_iter().map(|(arrow, lead)| (arrow.to, lead)).collect();
    let mut stations = Vec::new();
    while let Some(&(at, slack)) = planner.met.get(stations.len()) {
        let (action, replies) = match chase.ending(at, slack) {
            Some(ending) => (ending, Vec::new()),
            None => {
                let now = chase.standing(at, slack);
                let winning = chase.rounds(at).into_iter().filter_map(|(action, round)| {
                    let (price, replies) = planner.answer(&round, slack, now)?;
                    Some((price, action, replies))
                });
                let Some((_, action, replies)) = winning.min_by_key(|found| found.0) else {
                    debug_assert!(false, "Adam can always lower his measure");
                    return Ok(None);
                };
                (action, replies)
            }
        };
        stations.push(Station { at, lead: 0, action, arrows: planner.arrows(replies) });
        meter.work(64)?;
        meter.hold(planner.met.len(), 300 * planner.met.len())?;
    }
    let mut route = Route { stations, starts };
    route.find_leads(budget)?;
    while slack.at_first != AMPLE && route.end_early(chase, slack) {
        route.find_leads(budget)?;
    }
    Ok(Some(route))
}

impl<C: Chase> Planner<'_, C> {
    /// Adam's cheapest reply to each choice, among those that bring him nearer than he is `now`.
    fn answer(
        &self,
        round: &Round,
        slack: Weight,
        now: Option<Standing>,
    ) -> Option<(Price, Vec<Chosen>)> {
        let (mut price, mut chosen) = ((0, None), Vec::new());
        for replies in round {
            let priced = replies.iter().filter_map(|&reply| {
                let left =
                    if reply.restarts { self.slack.after_restart } else { slack } - reply.gain;
                let by_rule = self.chase.ending(reply.to, AMPLE).is_some();
                if by_rule || self.chase.ending(reply.to, left).is_some() {
                    let left = if by_rule { AMPLE } else { left };
                    return Some(((0, None), (reply, Key::Ends(reply.to, by_rule), left)));
                }
                let next = self.chase.standing(reply.to, left)?;
                let is_nearer = |now: Standing| {
                    if reply.restarts { next.stage < now.stage } else { next.measure < now.measure }
                };
                let most = if next.need == INFINITE { AMPLE } else { next.need - 1 };
                let key = Key::Plays(reply.to, most);
                let price = (usize::from(!self.numbers.contains_key(&key)), Some(next));
                now.is_none_or(is_nearer).then_some((price, (reply, key, most)))
            });
            let (own, reply) =
                priced.min_by_key(|(price, (reply, ..))| (*price, reply.restarts))?;
            price = (price.0 + own.0, price.1.max(own.1));
            chosen.push(reply);
        }
        Some((price, chosen))
    }

    fn arrows(&mut self, replies: Vec<Chosen>) -> Vec<(ProofArrow, Weight)> {
        let arrow = |(reply, key, slack): Chosen| {
            let to = *self.numbers.entry(key).or_insert(self.met.len());
            if to == self.met.len() {
                self.met.push((reply.to, slack));
            }
            (ProofArrow { to, restarts: reply.restarts }, reply.gain)
        };
        replies.into_iter().map(arrow).collect()
    }
}

impl Route {
    /// Gives each station the least lead that a play brings there, and drops those that none reaches.
    fn find_leads(&mut self, budget: &Budget) -> Result<(), Exhausted> {
        let mut meter = budget.meter("writing Adam's strategy down");
        let mut leads: Vec<Option<Weight>> = vec![None; self.stations.len()];
        let (mut order, mut queued) = (Vec::new(), vec![false; leads.len()]);
        let (mut queue, mut arriving) = (VecDeque::new(), self.starts.clone());
        loop {
            for (to, lead) in arriving.drain(..) {
                if lead.abs() >= AMPLE / 2 {
                    return Err(Exhausted::Overflow);
                } else if leads[to].is_none_or(|known| lead < known) {
                    order.extend(leads[to].replace(lead).is_none().then_some(to));
                    queue.extend((!std::mem::replace(&mut queued[to], true)).then_some(to));
                }
            }
            let Some(at) = queue.pop_front() else { break };
            queued[at] = false;
            arriving.extend(self.stations[at].arrows.iter().map(|&(arrow, gain)| {
                (arrow.to, leads[at].filter(|_| !arrow.restarts).unwrap_or(0) + gain)
            }));
            meter.work(arriving.len())?;
        }
        let mut places = vec![0; leads.len()];
        order.iter().enumerate().for_each(|(place, &at)| places[at] = place);
        let kept = |at: usize| {
            let mut station = Station { lead: leads[at].unwrap_or(0), ..self.stations[at].clone() };
            station.arrows.iter_mut().for_each(|(arrow, _)| arrow.to = places[arrow.to]);
            station
        };
        self.stations = order.into_iter().map(kept).collect();
        self.starts.iter_mut().for_each(|(start, _)| *start = places[*start]);
        Ok(())
    }

    /// Ends the play wherever the lead is enough already, and says whether there was such a place.
    fn end_early(&mut self, chase: &impl Chase, slack: Slack) -> bool {
        // A run that branches off at a ratio has an unknown lead from then on.
        let mut unknown = vec![false; self.stations.len()];
        let arrows = self.stations.iter().flat_map(|station| &station.arrows);
        let branching = arrows.filter(|(arrow, _)| arrow.restarts && slack.after_restart == AMPLE);
        let mut stack: Vec<_> = branching.map(|(arrow, _)| arrow.to).collect();
        while let Some(at) = stack.pop() {
            if !std::mem::replace(&mut unknown[at], true) {
                stack.extend(self.stations[at].arrows.iter().map(|(arrow, _)| arrow.to));
            }
        }
        let mut found = false;
        for (station, _) in self.stations.iter_mut().zip(unknown).filter(|(_, unknown)| !unknown) {
            if !station.arrows.is_empty()
                && let Some(ending) = chase.ending(station.at, slack.at_first - station.lead)
            {
                (station.action, station.arrows, found) = (ending, Vec::new(), true);
            }
        }
        found
    }
}

impl Station {
    pub fn node(&self, runs: Vec<Run>) -> ProofNode {
        let arrows = self.arrows.iter().map(|&(arrow, _)| arrow).collect();
        ProofNode { eve: self.at.0, window: Vec::new(), runs, action: self.action, arrows }
    }
}
