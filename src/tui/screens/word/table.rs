//! A word letter by letter, as a table: the best run, Eve's run, and the best sum to each state.

use unicode_width::UnicodeWidthStr;

use crate::automaton::runs::Run;
use crate::automaton::{Automaton, LetterId, Weight};
use crate::games::Voice;
use crate::games::common::evidence::Walk;
use crate::text::pad;

const MOST_RUNS: usize = 40;
const HEADING: [&str; 7] =
    ["", "best run", "sum", "Eve's run", "sum", "delay", "best sum to each state"];

pub struct WordTable<'a> {
    pub automaton: &'a Automaton,
    pub word: &'a [LetterId],
    pub best: Option<&'a Walk>,
    pub eve: Option<&'a Walk>,
    pub voice: &'a Voice<'a>,
}

/// Where a run is after one row, and its sum so far.
struct RunSoFar {
    place: String,
    sum: Weight,
}

impl WordTable<'_> {
    /// A heading, then a row for the start, for each letter, and for the final weights.
    pub fn lines(&self) -> Vec<String> {
        let mut table = vec![HEADING.map(String::from)];
        let mut runs = self.automaton.start_runs();
        table.push(self.row(0, "start", &runs));
        for (at, &letter) in self.word.iter().enumerate() {
            runs = self.automaton.plain_part().advance(&runs, letter);
            table.push(self.row(at + 1, &self.voice.letter(letter), &runs));
        }
        if self.automaton.markers().end {
            table.push(self.row(self.word.len() + 1, "end", &self.automaton.ended(&runs)));
        }

        let width =
            |column: usize| table.iter().map(|row| row[column].width() + 2).fold(0, usize::max);
        let widths: Vec<usize> = (0..HEADING.len()).map(width).collect();
        let aligned = |row: &[String; 7]| {
            row.iter().zip(&widths).map(|(cell, &width)| pad(cell, width)).collect()
        };
        table.iter().map(aligned).collect()
    }

    fn row(&self, row: usize, label: &str, runs: &[Run]) -> [String; 7] {
        let best = self.best.and_then(|walk| self.reached(walk, row));
        let eve = self.eve.and_then(|walk| self.reached(walk, row));
        let delay = match (&best, &eve) {
            (Some(best), Some(eve)) => self.voice.gap(best.sum - eve.sum),
            _ => String::new(),
        };
        let cells = |reached: Option<RunSoFar>| match reached {
            Some(RunSoFar { place, sum }) => (place, self.voice.weight(sum)),
            None => (String::new(), String::new()),
        };
        let (best_place, best_sum) = cells(best);
        let (eves_place, eves_sum) = cells(eve);
        [label.into(), best_place, best_sum, eves_place, eves_sum, delay, self.all_runs(runs)]
    }

    /// `None` if the run does not get as far as this row.
    fn reached(&self, walk: &Walk, row: usize) -> Option<RunSoFar> {
        let voice = self.voice;
        let (name, weight) = if row == 0 {
            (voice.state(walk.start).into(), walk.first)
        } else if row <= self.word.len() {
            let transition = walk.transitions.get(row - 1)?;
            (format!("→ {}", voice.state(transition.to)), Some(transition.weight))
        } else {
            ("final".into(), Some(walk.last?))
        };
        let place = match weight {
            Some(weight) => format!("{name} ({})", voice.number(weight)),
            None => name,
        };
        let counted = row + usize::from(walk.first.is_some());
        Some(RunSoFar { place, sum: voice.signed(walk.weights().take(counted).sum()) })
    }

    fn all_runs(&self, runs: &[Run]) -> String {
        if runs.is_empty() {
            return "no run is left".into();
        }
        let entry = |run: &Run| {
            format!("{} {}", self.voice.state(run.state), self.voice.weight(run.weight()))
        };
        let mut entries: Vec<_> = runs.iter().take(MOST_RUNS).map(entry).collect();
        if runs.len() > MOST_RUNS {
            entries.push("…".into());
        }
        entries.join(", ")
    }
}
