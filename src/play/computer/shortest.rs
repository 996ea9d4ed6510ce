//! How soon Adam can force a win, by a search that knows only the rules.
//!
//! Lengths are counted in letters, or in edges on an arena, and stopping is free. The search
//! deepens one letter at a time, so the first win that it finds is a shortest one. More energy
//! never hurts Eve, so a win of Adam's also holds where she has less, and a failure where she has more.

use std::cmp::Reverse;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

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
        let (_, top) = runs::range(view.runs);
        let window = view.window.unwrap_or_default();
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

/// Whether Adam wins within so many letters, when Eve has this energy.
#[derive(Clone, Copy, Debug)]
struct SearchResult {
    letters: u8,
    wins: bool,
    energy: Weight,
}

impl SearchResult {
    fn settles(self, letters: u8, energy: Weight) -> bool {
        if self.wins {
            self.letters <= letters && self.energy >= energy
        } else {
            self.letters >= letters && self.energy <= energy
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
        let after = successors(position, moves);
        let is_adams_turn = position.view().turn() == Some(Player::Adam);
        let mut lengths = vec![Length::default(); moves.len()];
        self.saved = (self.saved + income).min(MOST_SAVED);
        let mut for_long_wins = income;

        for letters in 0..=LONGEST {
            budget.check()?;
            let is_long = letters > THOROUGH_LENGTH;
            let granted = if is_long { self.saved.min(for_long_wins) } else { self.saved };
            self.allowed = granted;
            self.deepen(&after, letters, &mut lengths);
            let spent = granted - self.allowed;
            self.saved -= spent;
            if is_long {
                for_long_wins -= spent;
            }

            // Adam needs one win. Eve needs to know which move is the last to lose.
            let open = lengths.iter().filter(|length| length.at_most.is_none()).count();
            let is_plain = if is_adams_turn { open < lengths.len() } else { open <= 1 };
            if is_plain || self.allowed == 0 {
                break;
            }
        }

        self.recall_wins(&after, &mut lengths);
        if self.bytes > MOST_BYTES && lengths.iter().all(|length| length.at_most.is_none()) {
            self.findings = HashMap::new();
            self.bytes = 0;
        }
        Ok(lengths)
    }

    /// Asks of each move whose length is still open whether it wins within `letters`.
    fn deepen<P: Judged>(&mut self, after: &[(P, usize)], letters: usize, lengths: &mut [Length]) {
        for ((next, cost), length) in after.iter().zip(lengths) {
            if length.at_most.is_some() {
                continue;
            }
            let wins =
                if letters < *cost { Some(false) } else { self.wins_within(next, letters - cost) };
            match wins {
                Some(true) => length.at_most = Some(letters),
                Some(false) => length.at_least = letters + 1,
                None => {}
            }
        }
    }

    /// Fills in the wins that earlier searches found, so that Adam does not lose sight of them.
    fn recall_wins<P: Judged>(&mut self, after: &[(P, usize)], lengths: &mut [Length]) {
        self.allowed = 0;
        let candidates: Vec<usize> = (0..=LONGEST).collect();
        for ((next, cost), length) in after.iter().zip(lengths) {
            if length.at_most.is_none() {
                let left =
                    candidates.partition_point(|&left| self.wins_within(next, left) != Some(true));
                length.at_most = (left <= LONGEST).then_some(left + cost);
            }
        }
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
        }
        if letters == 0 {
            return Some(false);
        }

        let key = PositionKey::of(&view);
        let energy = view.energy.unwrap_or(0);
        let mut known = self.findings.get(&key).into_iter().flatten();
        if let Some(finding) = known.find(|finding| finding.settles(letters as u8, energy)) {
            return Some(finding.wins);
        }
        if self.allowed == 0 {
            return None;
        }

        let wins = self.expand(position, &moves, letters)?;
        self.remember(key, SearchResult { letters: letters as u8, wins, energy });
        Some(wins)
    }

    fn remember(&mut self, key: PositionKey, new: SearchResult) {
        let findings = match self.findings.entry(key) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(empty) => {
                self.bytes += 160 + size_of_val(empty.key().runs.as_slice());
                empty.insert(Vec::with_capacity(2))
            }
        };
        findings.retain(|old| !new.settles(old.letters, old.energy));
        findings.push(new);
        if self.bytes > 2 * MOST_BYTES {
            self.allowed = 0;
        }
    }

    fn expand<P: Judged>(&mut self, position: &P, moves: &[Move], letters: usize) -> Option<bool> {
        let is_adams_turn = position.view().turn() == Some(Player::Adam);
        self.allowed = self.allowed.saturating_sub(moves.len() * (4 + position.view().runs.len()));
        let mut after = successors(position, moves);
        // One good move settles the matter, so the likeliest goes first.
        if is_adams_turn {
            after.sort_by_key(|(next, _)| next.promise());
        } else {
            after.sort_by_key(|(next, _)| Reverse(next.promise()));
        }
        let mut result = Some(!is_adams_turn);
        for (next, cost) in after {
            match self.wins_within(&next, letters - cost) {
                Some(wins) if wins == is_adams_turn => return Some(wins),
                Some(_) => {}
                None => result = None,
            }
        }
        result
    }
}

/// The position after each move, with the letters that the move uses up.
fn successors<P: Judged>(position: &P, moves: &[Move]) -> Vec<(P, usize)> {
    moves.iter().map(|&next| (position.after(next), next.length())).collect()
}
