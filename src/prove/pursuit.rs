//! Turns a solved energy game into a strategy of Adam's without memory.
//!
//! A position is kept once for each stage of the solve, and is played as if Eve had all the slack
//! with which that stage still beats her. Adam then lowers his measure with every move, so each
//! cycle gains for him, and a restart leads to an earlier stage. The leads that the proof claims are
//! the least that any play brings to each node.

use hashbrown::HashMap;

use super::itinerary::{AMPLE, Itinerary, Leg, Station};
use crate::automaton::Weight;
use crate::budget::{Budget, Exhausted};
use crate::energy::{INFINITE, Standing};
use crate::solve::common::two_runs::Pair;
use crate::verify::proof::AdamsMove;

/// A way for Adam to go on, once Eve has moved.
#[derive(Clone, Copy, Debug)]
pub struct AdamsReply {
    pub to: Pair,
    /// What his lead grows by.
    pub gain: Weight,
    pub restarts: bool,
}

/// For each of Eve's choices, Adam's replies to it.
pub type Exchange = Vec<Vec<AdamsReply>>;

/// A solved game in which Adam wins by getting further ahead than Eve's slack.
pub trait Chase {
    /// How he wins at once, by rule if he can and otherwise by his lead.
    fn ending(&self, at: Pair, slack: Weight) -> Option<AdamsMove>;
    fn exchanges(&self, at: Pair) -> Vec<(AdamsMove, Exchange)>;
    /// `None` if Eve wins.
    fn standing(&self, at: Pair, slack: Weight) -> Option<Standing>;
}

/// Eve's slack where Adam has no lead.
#[derive(Clone, Copy, Debug)]
pub struct Slack {
    pub at_first: Weight,
    pub after_restart: Weight,
}

/// What tells two stations apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum StationKey {
    EndsByRule(Pair),
    EndsByLead(Pair),
    /// With the slack that it is played for.
    Plays(Pair, Weight),
}

/// What a move adds to the proof. The fields are compared in this order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Price {
    new_stations: usize,
    /// How far off the win is.
    standing: Option<Standing>,
}

/// A reply that brings Adam nearer to his win.
struct PursuitStep {
    reply: AdamsReply,
    key: StationKey,
    /// Slack with which Eve loses after it.
    slack: Weight,
    price: Price,
}

struct Planner<'a, C> {
    chase: &'a C,
    slack: Slack,
    numbers: HashMap<StationKey, usize>,
    /// Each position that has a number, with slack that loses there.
    met: Vec<(Pair, Weight)>,
}

/// `None` unless Adam wins after each way in which Eve can begin.
pub fn plan(
    chase: &impl Chase,
    opening: &Exchange,
    slack: Slack,
    budget: &Budget,
) -> Result<Option<Itinerary>, Exhausted> {
    let mut meter = budget.meter("writing Adam's strategy down");
    let mut planner = Planner { chase, slack, numbers: HashMap::new(), met: Vec::new() };
    let Some(advances) = planner.answer(opening, slack.at_first, None) else { return Ok(None) };
    let starts = planner.legs(&advances);

    let mut stations = Vec::new();
    while let Some(&(at, slack)) = planner.met.get(stations.len()) {
        let Some((action, advances)) = planner.best_move(at, slack) else {
            debug_assert!(false, "Adam can always lower his measure");
            return Ok(None);
        };
        stations.push(Station { at, lead: 0, action, legs: planner.legs(&advances) });
        meter.work(64)?;
        meter.hold(planner.met.len(), 300 * planner.met.len())?;
    }

    let mut itinerary = Itinerary { stations, starts };
    loop {
        if !itinerary.find_leads(budget)? {
            debug_assert!(false, "every circle gains for Adam");
            return Ok(None);
        }
        if slack.at_first == AMPLE || !end_early(&mut itinerary, chase, slack) {
            return Ok(Some(itinerary));
        }
    }
}

impl<C: Chase> Planner<'_, C> {
    fn best_move(&self, at: Pair, slack: Weight) -> Option<(AdamsMove, Vec<PursuitStep>)> {
        if let Some(ending) = self.chase.ending(at, slack) {
            return Some((ending, Vec::new()));
        }
        let now = self.chase.standing(at, slack);
        let answered = |(action, exchange)| Some((action, self.answer(&exchange, slack, now)?));
        let winning = self.chase.exchanges(at).into_iter().filter_map(answered);
        winning.min_by_key(|(_, advances)| Price {
            new_stations: advances.iter().map(|advance| advance.price.new_stations).sum(),
            standing: advances.iter().filter_map(|advance| advance.price.standing).max(),
        })
    }

    /// Adam's cheapest reply to each choice, among those that bring him nearer than he is `now`.
    fn answer(
        &self,
        exchange: &Exchange,
        slack: Weight,
        now: Option<Standing>,
    ) -> Option<Vec<PursuitStep>> {
        let cheapest = |replies: &Vec<AdamsReply>| {
            let advances = replies.iter().filter_map(|&reply| self.advance(reply, slack, now));
            advances.min_by_key(|advance| (advance.price, advance.reply.restarts))
        };
        exchange.iter().map(cheapest).collect()
    }

    fn advance(
        &self,
        reply: AdamsReply,
        slack: Weight,
        now: Option<Standing>,
    ) -> Option<PursuitStep> {
        let before = if reply.restarts { self.slack.after_restart } else { slack };
        let left = before - reply.gain;
        let ending = |key, slack| Some(PursuitStep { reply, key, slack, price: Price::default() });
        if self.chase.ending(reply.to, AMPLE).is_some() {
            return ending(StationKey::EndsByRule(reply.to), AMPLE);
        }
        if self.chase.ending(reply.to, left).is_some() {
            return ending(StationKey::EndsByLead(reply.to), left);
        }

        let next = self.chase.standing(reply.to, left)?;
        let is_nearer = match now {
            None => true,
            Some(now) if reply.restarts => next.stage < now.stage,
            Some(now) => next.measure < now.measure,
        };
        if !is_nearer {
            return None;
        }
        let slack = if next.need == INFINITE { AMPLE } else { next.need - 1 };
        let key = StationKey::Plays(reply.to, slack);
        let new_stations = if self.numbers.contains_key(&key) { 0 } else { 1 };
        Some(PursuitStep { reply, key, slack, price: Price { new_stations, standing: Some(next) } })
    }

    /// Numbers the positions that these advances lead to.
    fn legs(&mut self, advances: &[PursuitStep]) -> Vec<Leg> {
        let mut legs = Vec::new();
        for &PursuitStep { reply, key, slack, .. } in advances {
            let to = *self.numbers.entry(key).or_insert(self.met.len());
            if to == self.met.len() {
                self.met.push((reply.to, slack));
            }
            legs.push(Leg { to, restarts: reply.restarts, gain: reply.gain });
        }
        legs
    }
}

/// Ends the play wherever the lead is enough already, and says whether there was such a place.
fn end_early(itinerary: &mut Itinerary, chase: &impl Chase, slack: Slack) -> bool {
    // A run that branches off at a ratio has an unknown lead from then on.
    let lead_is_unknown = if slack.after_restart == AMPLE {
        itinerary.after_restarts()
    } else {
        vec![false; itinerary.stations.len()]
    };

    let mut found = false;
    for (station, is_unknown) in itinerary.stations.iter_mut().zip(lead_is_unknown) {
        if is_unknown || station.legs.is_empty() {
            continue;
        }
        if let Some(ending) = chase.ending(station.at, slack.at_first - station.lead) {
            station.action = ending;
            station.legs.clear();
            found = true;
        }
    }
    found
}
