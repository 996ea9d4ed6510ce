//! Adam's strategy as positions and gains, before it lists his runs.

use std::collections::VecDeque;

use crate::automaton::Weight;
use crate::automaton::runs::Run;
use crate::budget::{Budget, Exhausted};
use crate::solve::common::two_runs::Pair;
use crate::verify::proof::{AdamsMove, ProofArrow, ProofNode};

/// More slack than any finite need.
pub const AMPLE: Weight = 1 << 58;

#[derive(Clone, Debug)]
pub struct Itinerary {
    /// In the order in which they are met.
    pub stations: Vec<Station>,
    /// The ways to begin, each with Adam's first lead as its gain.
    pub starts: Vec<Leg>,
}

#[derive(Clone, Debug)]
pub struct Station {
    pub at: Pair,
    pub lead: Weight,
    pub action: AdamsMove,
    pub legs: Vec<Leg>,
}

/// An arrow, with what Adam's lead grows by on it.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub to: usize,
    pub restarts: bool,
    pub gain: Weight,
}

impl Itinerary {
    pub fn start_nodes(&self) -> Vec<usize> {
        self.starts.iter().map(|leg| leg.to).collect()
    }

    /// Gives each station the least lead that a play brings there, and drops those that none
    /// reaches. Returns false if a circle loses, so that there is no least lead.
    pub fn find_leads(&mut self, budget: &Budget) -> Result<bool, Exhausted> {
        let mut meter = budget.meter("writing Adam's strategy down");
        let count = self.stations.len();
        let mut leads: Vec<Option<Weight>> = vec![None; count];
        // The legs that each lead has come by, since the start or the last restart.
        let mut lengths = vec![0; count];
        let mut order = Vec::new();
        let mut queued = vec![false; count];
        let mut queue = VecDeque::new();

        let mut from: Option<usize> = None;
        loop {
            let legs = from.map_or(&self.starts, |from| &self.stations[from].legs);
            meter.work(legs.len())?;
            for leg in legs {
                let (lead, length) = match from {
                    Some(from) if !leg.restarts => {
                        (leads[from].unwrap_or(0) + leg.gain, lengths[from] + 1)
                    }
                    _ => (leg.gain, 0),
                };
                if lead.abs() >= AMPLE / 2 {
                    return Err(Exhausted::Overflow);
                }
                match leads[leg.to] {
                    Some(known) if known <= lead => continue,
                    Some(_) if length >= count => return Ok(false),
                    Some(_) => {}
                    None => order.push(leg.to),
                }
                leads[leg.to] = Some(lead);
                lengths[leg.to] = length;
                if !queued[leg.to] {
                    queued[leg.to] = true;
                    queue.push_back(leg.to);
                }
            }
            let Some(next) = queue.pop_front() else { break };
            queued[next] = false;
            from = Some(next);
        }

        for (station, lead) in self.stations.iter_mut().zip(leads) {
            station.lead = lead.unwrap_or(0);
        }
        self.keep_in_order(&order);
        Ok(true)
    }

    fn keep_in_order(&mut self, order: &[usize]) {
        let mut places = vec![0; self.stations.len()];
        for (place, &at) in order.iter().enumerate() {
            places[at] = place;
        }
        self.stations = order.iter().map(|&at| self.stations[at].clone()).collect();
        let legs = self.stations.iter_mut().flat_map(|station| &mut station.legs);
        for leg in legs.chain(&mut self.starts) {
            leg.to = places[leg.to];
        }
    }

    /// Which stations a play can reach after a restart.
    pub fn after_restarts(&self) -> Vec<bool> {
        let mut reached = vec![false; self.stations.len()];
        let legs = self.stations.iter().flat_map(|station| &station.legs);
        let mut stack: Vec<_> = legs.filter(|leg| leg.restarts).map(|leg| leg.to).collect();
        while let Some(at) = stack.pop() {
            if !reached[at] {
                reached[at] = true;
                stack.extend(self.stations[at].legs.iter().map(|leg| leg.to));
            }
        }
        reached
    }
}

impl Station {
    pub fn node(&self, runs: Vec<Run>) -> ProofNode {
        let arrow = |leg: &Leg| ProofArrow { to: leg.to, restarts: leg.restarts };
        let arrows = self.legs.iter().map(arrow).collect();
        ProofNode { eve: self.at.0, window: Vec::new(), runs, action: self.action, arrows }
    }
}
