//! `maxplay compare`.

use std::path::PathBuf;

use unicode_width::UnicodeWidthStr;

use super::output::{Failure, Report, Status, with_progress};
use super::verify::{ClaimOptions, ClaimReport, load_pair};
use super::{CommandContext, explore, options};
use crate::automaton::{Automaton, Ratio, Unit};
use crate::lab::compare::trace::{PairTrace, RunTrace};
use crate::lab::compare::{Comparison, Mismatch, compare};
use crate::text::{pad, printable};
use crate::tui::Launch;
use crate::verify::{Claim, Fault};

/// Of a longer word, the table leaves out the middle.
const MOST_ROWS: usize = 40;

#[derive(Debug, clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// An automaton
    file: PathBuf,
    /// Your construction for it: a determinizer, an online algorithm, or any automaton
    other: PathBuf,
    #[command(flatten)]
    claim: ClaimOptions,
    /// Print the verdict and the two runs, in place of the full screen
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    report: Report,
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        if self.plain || self.report.json || !explore::has_terminal() {
            return self.print(context);
        }
        let first = context.open(&self.file)?;
        let second = context.open(&self.other)?;
        let original =
            options::expect_automaton(&self.file, &context.parse_beside(&first, &second)?)?;
        let other =
            options::expect_automaton(&self.other, &context.parse_beside(&second, &first)?)?;
        let original = (first, original);
        let other = (second, other);
        let claim = self.claim.about(&self.file, &original.1)?;
        explore::launch(Launch::Compare { original, other, claim }, context)
    }

    fn print(self, context: &CommandContext) -> Result<Status, Failure> {
        let (original, other) = load_pair(context, &self.file, &self.other)?;
        let claim = self.claim.about(&self.file, &original)?;

        let budget = context.budget();
        let comparison = with_progress(&budget, || compare(&original, &other, claim, &budget));
        let mut details = Vec::new();
        if let Comparison::Fails(mismatch) = &comparison
            && let Some(word) = &mismatch.word
            && !self.report.json
        {
            let cheats = mismatch.fault == Fault::Homomorphism;
            let heading = if cheats {
                "Its run, beside the run of the automaton that is closest to it:"
            } else if mismatch.is_shortest {
                "A best run in each, on a shortest word that fails:"
            } else {
                "A best run in each, on that word:"
            };
            let trace = if cheats {
                PairTrace::shadowing(&original, &other, word)
            } else {
                PairTrace::new(&original, &other, word)
            };
            let table = RunTable { original: &original, other: &other, claim, mismatch, trace };
            details.push(heading.to_owned());
            details.extend(aligned_columns(&table.rows()));
        }
        let reason = comparison.reason(&original, &other, claim);
        ClaimReport::of(&comparison, reason).print(self.report, details)
    }
}

/// Both runs, with a row for each letter.
struct RunTable<'a> {
    original: &'a Automaton,
    other: &'a Automaton,
    claim: Claim,
    mismatch: &'a Mismatch,
    trace: PairTrace,
}

impl RunTable<'_> {
    /// The claim's ratio, if the fault is to miss it.
    fn ratio(&self) -> Option<Ratio> {
        match self.claim {
            Claim::RegretAt(ratio, _) if self.mismatch.fault == Fault::Value => Some(ratio),
            _ => None,
        }
    }

    fn rows(&self) -> Vec<Vec<String>> {
        let last_column = match self.ratio() {
            Some(ratio) => format!("regret at {ratio}"),
            None => "gap".into(),
        };
        let header = ["letter", "automaton", "sum", "other", "sum", &last_column, ""];
        let mut rows = vec![header.into_iter().map(String::from).collect()];

        let letters = self.trace.word.len();
        let hidden = MOST_ROWS / 2..(letters + 1).saturating_sub(MOST_ROWS / 2);
        for length in 0..=letters {
            if !hidden.contains(&length) {
                rows.push(self.row_after(length));
            } else if length == hidden.start {
                rows.push(vec![format!("({} more)", hidden.len())]);
            }
        }
        rows.push(self.last_row());
        rows
    }

    fn row_after(&self, length: usize) -> Vec<String> {
        let [originals_run, others_run] = &self.trace.runs;
        let letter = if length == 0 { "(start)" } else { &self.trace.word[length - 1] };
        let sum = |run: &RunTrace| run.points.get(length).map(|point| point.sum);

        let mut row = vec![printable(letter).into_owned()];
        for (automaton, run) in [(self.original, originals_run), (self.other, others_run)] {
            row.extend(match run.points.get(length) {
                Some(point) => [
                    automaton.state_label(point.state).into_owned(),
                    self.trace.unit.show(point.sum),
                ],
                None => ["-".to_owned(), String::new()],
            });
        }
        row.push(self.gap(sum(originals_run), sum(others_run)));

        let from = length.checked_sub(1).and_then(|before| others_run.points.get(before));
        let taken = from.map(|point| (self.other.state_name(point.state), letter));
        if taken.is_some() && taken == self.mismatch.blamed_transition() {
            row.push("<- at fault".into());
        }
        row
    }

    fn last_row(&self) -> Vec<String> {
        let is_best = self.mismatch.fault != Fault::Homomorphism;
        let mut row = vec![if is_best { "(value)" } else { "(end)" }.to_owned()];
        for run in &self.trace.runs {
            row.extend(match run.value {
                Some(value) => ["accepts".to_owned(), self.trace.unit.show(value)],
                None => ["does not accept".to_owned(), String::new()],
            });
        }
        row.push(self.gap(self.trace.runs[0].value, self.trace.runs[1].value));
        row
    }

    /// The difference of two sums, or the regret that they leave at the claim's ratio.
    fn gap(&self, best: Option<i128>, given: Option<i128>) -> String {
        let (Some(best), Some(given)) = (best, given) else { return String::new() };
        let Some(ratio) = self.ratio() else { return self.trace.show_gap(given - best) };
        let (given_factor, best_factor) = self.claim.factors(self.original);
        let behind = best * i128::from(best_factor) - given * i128::from(given_factor);
        let unit = Unit { places: self.trace.unit.places, ..ratio.unit(self.original) };
        unit.show(behind * i128::from(self.original.signed(1)))
    }
}

fn aligned_columns(rows: &[Vec<String>]) -> Vec<String> {
    let mut widths = vec![0; rows[0].len()];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().max(*width);
        }
    }
    let line = |row: &Vec<String>| {
        let cells: Vec<_> =
            row.iter().zip(&widths).map(|(cell, &width)| pad(cell, width)).collect();
        format!("  {}", cells.join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}
