//! `maxplay decide`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Value, json};

use super::check::{ProofFile, advised};
use super::numbers::{self, Bound};
use super::output::{Failure, Report, Status, remedy, say, with_progress, word_json};
use super::{CommandContext, witness};
use crate::automaton::{Automaton, Ratio, Unit, Weight};
use crate::budget::Budget;
use crate::energy::Player;
use crate::explain::figure::{Figure, Medium};
use crate::explain::outline::{End, Outline};
use crate::games::{Arrows, Game, GameKind};
use crate::play::Play;
use crate::play::strategy::lasso::find_lasso;
use crate::prove::argument::{Argument, Defeat};
use crate::prove::{self, ProofError};
use crate::verify::proof::{Contest, Theorem};

/// The verdict is known by then, so its explanation must not keep it waiting for long.
const EXPLAINING: Duration = Duration::from_secs(3);
const LEAST_DRAWN: u16 = 40;
const TOO_LARGE: &str =
    "His strategy is too large to work out here; --proof takes more time for it.";

#[derive(Debug, clap::Args)]
#[command(
    group = clap::ArgGroup::new("bound"),
    group = clap::ArgGroup::new("game").args(["credit", "regret", "delay", "ratio"]).required(true).multiple(true),
    allow_negative_numbers = true
)]
pub struct Args {
    /// An automaton or an arena
    file: PathBuf,
    /// The Joker game, or an arena's energy game, with this credit
    #[arg(long, value_name = "C", group = "bound")]
    credit: Option<Bound>,
    /// The regret game with this bound
    #[arg(long, value_name = "R", group = "bound")]
    regret: Option<Bound>,
    /// The regret game at this ratio, such as 3/2 or 1.5; without --regret, nothing is added
    #[arg(long, value_name = "A", conflicts_with_all = ["credit", "delay"])]
    ratio: Option<Ratio>,
    /// The delay game with this bound
    #[arg(long, value_name = "K", group = "bound")]
    delay: Option<Bound>,
    /// Show about this many lines of Adam's strategy; 0 shows none
    #[arg(long, value_name = "N", default_value_t = 40)]
    branches: u16,
    #[command(flatten)]
    proof: ProofFile,
    /// Write the reason as a LaTeX document (.tex) or a Graphviz graph (.dot)
    #[arg(long, value_name = "OUT")]
    figure: Option<PathBuf>,
    #[command(flatten)]
    report: Report,
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        self.proof.claim(&context.outputs)?;
        let mut figure = None;
        if let Some(path) = &self.figure {
            figure = Some((path, Medium::of(path).map_err(|why| Failure::about(path, why))?));
            context.outputs.claim_beside_report("--figure", path)?;
        }
        let game = self.game(context)?;

        let budget = context.budget();
        let verdict = with_progress(&budget, || game.eve_wins(&budget));
        let (mut status, word, line) = match verdict {
            Ok(true) => (Status::Yes, "yes", format!("Eve wins ({}).", game.title())),
            Ok(false) => (Status::No, "no", format!("Adam wins ({}).", game.title())),
            Err(cause) => (Status::Undecided, "unknown", format!("{cause}{}.", remedy(cause))),
        };
        let mut lines = vec![format!("{word}: {line}")];
        let mut json = json!({
            "game": game.about().key,
            "bound": numbers::json(game.unit(), game.bound()),
            "status": word,
            "eve_wins": verdict.ok(),
            "reason": line,
        });
        if let Some(ratio) = self.ratio {
            json["ratio"] = ratio.to_string().into();
        }

        let play = Play::new(game.clone());
        let is_written = self.proof.is_wanted() || figure.is_some();
        let budget = if is_written { context.budget() } else { explaining_budget(context) };
        let mut defeat = None;
        if status == Status::No && (self.branches > 0 || figure.is_some()) {
            defeat = Some(with_progress(&budget, || Defeat::find(&play, &budget)));
        }
        if self.branches > 0 {
            match &defeat {
                Some(Ok(defeat)) => {
                    let budget = explaining_budget(context);
                    self.describe((&play, defeat), &budget, &mut lines, &mut json);
                }
                Some(Err(_)) if !is_written => lines.push(TOO_LARGE.into()),
                _ => {}
            }
        }
        self.report.print(status, &lines, &json)?;

        if !is_written {
            return Ok(status);
        }
        let theorem = match (&defeat, verdict) {
            (Some(defeat), _) => defeat.clone().map(Defeat::into_theorem),
            (None, Ok(eve_wins)) => {
                let winner = if eve_wins { Player::Eve } else { Player::Adam };
                with_progress(&budget, || prove::win(&game, winner, &budget))
            }
            (None, Err(cause)) => Err(cause.into()),
        };
        if let Some((path, medium)) = figure {
            match self.figure_of(&game, defeat, &theorem, &budget) {
                Ok(figure) => context.outputs.write(path, figure.write(medium)),
                Err(why) => {
                    say(format!("note: no figure was written: {}.", advised(&why)));
                    context.outputs.abandon();
                    status = Status::Undecided;
                }
            }
        }
        self.proof.write(&context.outputs, (game.subject(), status), &budget, || Ok(vec![theorem?]))
    }

    /// A figure is drawn only of a proof that has passed the checker.
    fn figure_of(
        &self,
        game: &Game,
        defeat: Option<Result<Defeat, ProofError>>,
        theorem: &Result<Theorem, ProofError>,
        budget: &Budget,
    ) -> Result<Figure, ProofError> {
        let subject = game.subject();
        if let Some(defeat) = defeat {
            return Ok(Figure::of(subject, &defeat?, self.branches.max(LEAST_DRAWN).into()));
        }
        let theorem = theorem.clone()?;
        theorem.check(subject.borrowed(), budget)?;
        let Theorem::EveWins(contest, bound, defence) = theorem else {
            return Err(ProofError::NotFound);
        };
        Ok(Figure::Defence(subject.clone(), contest, bound, defence))
    }

    /// The game that the options ask about.
    fn game(&self, context: &CommandContext) -> Result<Game, Failure> {
        let subject = context.subject(&self.file)?;
        let unit = subject.unit();
        let (kind, bound) = match (subject.automaton(), self.ratio) {
            (None, None) if self.credit.is_some() => {
                (GameKind::Energy, counted("--credit", self.credit, unit)?)
            }
            (None, _) => return Err(Failure::about(&self.file, "an arena takes only --credit")),
            (Some(automaton), Some(ratio)) => {
                (GameKind::Regret, regret_at((&self.file, automaton), ratio, self.regret)?)
            }
            _ if self.regret.is_some() => {
                (GameKind::Regret, counted("--regret", self.regret, unit)?)
            }
            _ if self.delay.is_some() => (GameKind::Delay, counted("--delay", self.delay, unit)?),
            _ => (GameKind::Joker, counted("--credit", self.credit, unit)?),
        };
        Game::new(subject, kind, bound)
            .and_then(|game| game.at_ratio(self.ratio.unwrap_or(Ratio::ONE)))
            .map_err(|why| Failure::about(&self.file, why))
    }

    fn describe(
        &self,
        (play, reason): (&Play, &Defeat),
        budget: &Budget,
        lines: &mut Vec<String>,
        json: &mut Value,
    ) {
        let outline = |argument: &Argument| Outline::new(argument.clone(), self.branches.into());
        match (reason, play.game().automaton()) {
            (Defeat::Witness(refutation), Some(automaton)) if self.report.json => {
                let argument = Argument::find(play, budget);
                json["strategy"] = argument.map_or(json!([]), |found| rows_json(&outline(&found)));
                witness::add_to(json, automaton, refutation);
            }
            (Defeat::Witness(refutation), automaton) => {
                lines.push("No delay suffices: the automaton is not determinizable.".into());
                lines.extend(automaton.iter().flat_map(|automaton| refutation.explain(automaton)));
            }
            (Defeat::Strategy(argument), automaton) if self.report.json => {
                json["strategy"] = rows_json(&outline(argument));
                if let Some(automaton) = automaton
                    && argument.contest != Contest::Delay
                    && let Ok(Some(lasso)) = find_lasso(play, budget)
                {
                    json["lasso"] = json!({
                        "prefix": word_json(automaton, &lasso.prefix),
                        "loop": word_json(automaton, &lasso.word),
                        "loss": numbers::json(play.game().unit(), lasso.loss),
                    });
                }
            }
            (Defeat::Strategy(argument), _) => lines.extend(tree(&outline(argument))),
        }
    }
}

fn explaining_budget(context: &CommandContext) -> Budget {
    context.budget().with_timeout(context.allowance().time.min(EXPLAINING))
}

/// The bound of an option, counted in `unit`; 0 if the option was left out.
pub fn counted(option: &str, bound: Option<Bound>, unit: Unit) -> Result<Weight, Failure> {
    let count = bound.map_or(Ok(0), |bound| bound.counted_in(unit));
    count.map_err(|why| Failure::usage(format!("{option}: {why}")))
}

/// The bound of `--regret` beside `--ratio`, if a ratio has a meaning for the automaton.
pub fn regret_at(
    (file, automaton): (&Path, &Automaton),
    ratio: Ratio,
    regret: Option<Bound>,
) -> Result<Weight, Failure> {
    automaton.check_for_ratios().map_err(|why| Failure::about(file, why))?;
    counted("--regret", regret, ratio.unit(automaton))
}

fn tree(outline: &Outline) -> Vec<String> {
    let reading = outline.reading(Arrows::Ascii);
    let mut lines = reading.preamble();
    lines.push("Adam's strategy, with a branch for each choice of Eve's:".into());
    for (at, (row, indent)) in outline.rows.iter().zip(reading.indents()).enumerate() {
        lines.push(format!("  {}{}", indent.lead, reading.moves(row)));
        lines.extend(reading.ending(at).map(|end| format!("  {}  => {end}", indent.under)));
    }
    lines.extend(outline.rows.iter().filter_map(|row| reading.premise(row)));
    lines.extend(reading.closing());
    if outline.rows.iter().any(|row| row.end == Some(End::Cut)) {
        let steps = outline.argument.strategy.nodes.len();
        lines.push(format!("The whole proof has {steps} steps. A larger --branches shows more of it, and --proof writes all."));
    }
    lines
}

fn rows_json(outline: &Outline) -> Value {
    let reading = outline.reading(Arrows::Ascii);
    let each = outline.rows.iter().enumerate().map(|(at, row)| {
        let mut json =
            json!({ "parent": row.parent, "moves": reading.brief(row), "end": reading.ending(at) });
        if let Some(premise) = reading.premise(row) {
            json["relies_on"] = premise.into();
        }
        json
    });
    each.collect()
}
