//! `maxplay compare`.

use std::path::{Path, PathBuf};

use unicode_width::UnicodeWidthStr;

use super::output::{Failure, Report, Status, with_progress};
use super::verify::{ClaimOptions, ClaimReport, load_determinizer};
use super::{Context, explore, options};
use crate::automaton::Automaton;
use crate::lab::compare::trace::{PairTrace, RunTrace};
use crate::lab::compare::{Comparison, compare};
use crate::text::{pad, printable};
use crate::tui::Launch;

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
    pub fn run(self, context: &Context) -> Result<Status, Failure> {
        if self.plain || self.report.json || !explore::has_terminal() {
            return self.print(context);
        }
        let open = |path: &Path| -> Result<_, Failure> {
            let document = context.open(path)?;
            let automaton = options::expect_automaton(path, &context.parse(&document)?)?;
            Ok((document, automaton))
        };
        let original = open(&self.file)?;
        let other = open(&self.other)?;
        let claim = self.claim.about(&self.file, &original.1)?;
        explore::launch(Launch::Compare { original, other, claim }, context)
    }

    fn print(self, context: &Context) -> Result<Status, Failure> {
        let original = context.automaton(&self.file)?;
        let other = load_determinizer(context, &original, &self.other)?;
        let claim = self.claim.about(&self.file, &original)?;

        let budget = context.budget();
        let comparison = with_progress(&budget, || compare(&original, &other, claim, &budget));
        let mut details = Vec::new();
        if let Comparison::Fails(mismatch) = &comparison
            && let Some(word) = &mismatch.word
            && !self.report.json
        {
            let heading = if mismatch.is_shortest {
                "A best run in each, on a shortest word that fails:"
            } else {
                "A best run in each, on that word:"
            };
            details.push(heading.to_owned());
            details.extend(table([&original, &other], &PairTrace::new(&original, &other, word)));
        }
        let reason = comparison.reason(&original, &other, claim);
        ClaimReport::of(&comparison, reason).print(self.report, details)
    }
}

/// Both runs, with a row for each letter.
fn table(automata: [&Automaton; 2], trace: &PairTrace) -> Vec<String> {
    let point = |automaton: &Automaton, run: &RunTrace, length: usize| match run.points.get(length)
    {
        Some(point) => {
            [automaton.state_label(point.state).into_owned(), trace.unit.show(point.sum)]
        }
        None => ["-".to_owned(), String::new()],
    };
    let gap = |gap: Option<i128>| gap.map_or(String::new(), |gap| trace.show_gap(gap));

    let header = ["letter", "automaton", "sum", "other", "sum", "gap"];
    let mut rows = vec![header.into_iter().map(String::from).collect::<Vec<_>>()];
    let hidden = MOST_ROWS / 2..(trace.word.len() + 1).saturating_sub(MOST_ROWS / 2);
    for length in 0..=trace.word.len() {
        if hidden.contains(&length) {
            if length == hidden.start {
                rows.push(vec![format!("({} more)", hidden.len())]);
            }
            continue;
        }
        let letter = if length == 0 { "(start)" } else { &trace.word[length - 1] };
        let mut row = vec![printable(letter).into_owned()];
        for (automaton, run) in automata.into_iter().zip(&trace.runs) {
            row.extend(point(automaton, run, length));
        }
        row.push(gap(trace.gap(length)));
        rows.push(row);
    }

    let mut last = vec!["(value)".to_owned()];
    for run in &trace.runs {
        last.extend(match run.value {
            Some(value) => ["accepts".to_owned(), trace.unit.show(value)],
            None => ["does not accept".to_owned(), String::new()],
        });
    }
    last.push(gap(trace.final_gap()));
    rows.push(last);
    aligned_columns(&rows)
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
