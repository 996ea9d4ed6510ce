//! How soon Adam can force a win, by a search that knows only the rules.
//!
//! Lengths are counted in letters, or in edges on an arena, and stopping is free. The search
//! deepens one letter at a time, so the first win that it finds is a shortest one. More energy
//! never hurts Eve, so a result holds for all positions of the same outline on one side of it.

use std::cmp::Reverse;

use hashbrown::HashMap;

use crate::automaton::runs::{self, Run};
use crate::automaton::{StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::common::Judged;
use crate::games::{Move, View};

/// Up to this length a search may spend all the work that has been saved up.
const THOROUGH_LENGTH: usize = 12;
const LONGEST: usize = 100;
/// Work is counted in runs moved. The most that is saved up takes about a second.
const MOST_SAVED: usize = 12_000_000;
const MOST_BYTES: usize = 24 << 20;

/// All that matters at the start of a round, but for the energy and for what stopping would bring.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PositionKey {
    states: [Option<StateId>; 4],
    /// The runs and then the window, counted from the best run.
    runs: Vec<Run>,
    in_window: usize,
}

impl PositionKey {
    pub fn of(view: &View<'_>) -> Self {
        let (top, window) = (runs::range(view.runs).1, view.window.unwrap_or_default());
        let mut runs = [view.runs, window].concat();
        runs::lower(&mut runs[..view.runs.len()], top);
        runs::lower(&mut runs[view.runs.len()..], top - view.total);
        Self { states: view.states(), runs, in_window: window.len() }
    }
}

/// What is known of the letters that Adam needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Length {
    pub at_least: usize,
    pub at_most: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
struct SearchResult {
    letters: u8,
    wins: bool,
    energy: Weight,
}

impl SearchResult {
    fn settles(self, letters: u8, energy: Weight) -> bool {
        match self.wins {
            true => self.letters <= letters && self.energy >= energy,
            false => self.letters >= letters && self.energy <= energy,
        }
    }
}

/// The search, with what it has found along one game.
#[derive(Debug)]
pub struct Shortest {
    findings: HashMap<PositionKey, Vec<SearchResult>>,
    bytes: usize,
    saved: usize,
    /// What the present search may still spend.
    allowed: usize,
}

impl Shortest {
    pub fn new() -> Self {
        Self { findings: HashMap::new(), bytes: 0, saved: MOST_SAVED, allowed: 0 }
    }

    /// The length after each of `moves`, the move included. It stops deepening once the mover's
    /// best is plain, or the work is used up, of which each call adds `income`.
    pub fn lengths<P: Judged>(
        &mut self,
        position: &P,
        moves: &[Move],
        income: usize,
        budget: &Budget,
    ) -> Result<Vec<Length>, Exhausted> {
        let after: Vec<_> =
            moves.iter().map(|&m| (position.after(m), usize::from(m.is_counted()))).collect();
        let adams = position.view().turn() == Some(Player::Adam);
        let mut lengths = vec![Length::default(); moves.len()];
        self.saved = (self.saved + income).min(MOST_SAVED);
        let mut for_long_wins = income;
        for letters in 0..=LONGEST {
            budget.check()?;
            let granted =
                if letters > THOROUGH_LENGTH { self.saved.min(for_long_wins) } else { self.saved };
            self.allowed = granted;
            for ((next, cost), length) in
                after.iter().zip(&mut lengths).filter(|(_, l)| l.at_most.is_none())
            {
                match letters
                    .checked_sub(*cost)
                    .map_or(Some(false), |left| self.wins_within(next, left))
                {
                    Some(true) => length.at_most = Some(letters),
                    Some(false) => length.at_least = letters + 1,
                    None => {}
                }
            }
            self.saved -= granted - self.allowed;
            for_long_wins -= if letters > THOROUGH_LENGTH { granted - self.allowed } else { 0 };
            let open = lengths.iter().filter(|length| length.at_most.is_none()).count();
            if self.allowed == 0 || if adams { open < lengths.len() } else { open <= 1 } {
                break;
            }
        }
        // A win that an earlier search found must not be lost sight of.
        self.allowed = 0;
        let candidates: Vec<usize> = (0..=LONGEST).collect();
        for ((next, cost), length) in
            after.iter().zip(&mut lengths).filter(|(_, l)| l.at_most.is_none())
        {
            let left =
                candidates.partition_point(|&left| self.wins_within(next, left) != Some(true));
            length.at_most = (left <= LONGEST).then_some(left + cost);
        }
        if self.bytes > MOST_BYTES && lengths.iter().all(|length| length.at_most.is_none()) {
            (self.findings, self.bytes) = (HashMap::new(), 0);
        }
        Ok(lengths)
    }

    /// `None` if the work ran out first.
    fn wins_within<P: Judged>(&mut self, position: &P, letters: usize) -> Option<bool> {
        let view = position.view();
        if let Some(winner) = view.winner() {
            return Some(winner == Player::Adam);
        }
        let mut moves = position.moves();
        if !view.begins_round() {
            return self.expand(position, &moves, letters);
        }
        let stop = moves.pop_if(|last| *last == Move::Stop);
        if stop.is_some_and(|stop| position.after(stop).view().winner() == Some(Player::Adam)) {
            return Some(true);
        } else if letters == 0 {
            return Some(false);
        }
        let (outline, energy) = (PositionKey::of(&view), view.energy.unwrap_or(0));
        let mut known = self.findings.get(&outline).into_iter().flatten();
        if let Some(finding) = known.find(|finding| finding.settles(letters as u8, energy)) {
            return Some(finding.wins);
        } else if self.allowed == 0 {
            return None;
        }
        let new = SearchResult {
            letters: letters as u8,
            wins: self.expand(position, &moves, letters)?,
            energy,
        };
        let findings = self.findings.entry(outline).or_insert_with_key(|outline| {
            self.bytes += 160 + size_of_val(outline.runs.as_slice());
            Vec::with_capacity(2)
        });
        findings.retain(|old| !new.settles(old.letters, old.energy));
        findings.push(new);
        if self.bytes > 2 * MOST_BYTES {
            self.allowed = 0;
        }
        Some(new.wins)
    }

    fn expand<P: Judged>(&mut self, position: &P, moves: &[Move], letters: usize) -> Option<bool> {
        let adams = position.view().turn() == Some(Player::Adam);
        self.allowed = self.allowed.saturating_sub(moves.len() * (4 + position.view().runs.len()));
        let mut after: Vec<_> =
            moves.iter().map(|&m| (position.after(m), usize::from(m.is_counted()))).collect();
        // One good move settles the matter, so the likeliest goes first.
        if adams {
            after.sort_by_key(|(next, _)| next.promise());
        } else {
            after.sort_by_key(|(next, _)| Reverse(next.promise()));
        }
        let mut result = Some(!adams);
        for (next, cost) in after {
            match self.wins_within(&next, letters - cost) {
                Some(wins) if wins == adams => return Some(wins),
                Some(_) => {}
                None => result = None,
            }
        }
        result
    }
}
