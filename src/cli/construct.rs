//! `maxplay construct`.

use std::path::{Path, PathBuf};

use super::decide::counted;
use super::numbers::Bound;
use super::output::{Destination, Failure, Status, with_progress};
use super::{CommandContext, determinize, watchdog};
use crate::automaton::{Automaton, LimitError, Weight};
use crate::budget::Budget;
use crate::format::FormatError;
use crate::format::ron::reductions;
use crate::games::Subject;
use crate::lab::arenas;
use crate::solve::{Target, correct_close_determinizer};
use crate::verify::{Claim, language_difference, verify};

#[derive(Debug, clap::Args)]
#[command(subcommand_value_name = "KIND", subcommand_help_heading = "Kinds")]
pub struct Args {
    #[command(subcommand)]
    kind: ConstructionArg,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Debug, clap::Subcommand)]
enum ConstructionArg {
    /// The k-delay construction: a state q[j] for each delay j from -K to K
    Delay {
        file: PathBuf,
        /// The greatest delay
        #[arg(short = 'k', long, visible_alias = "bound", value_name = "K")]
        delay: Bound,
    },
    /// The subset construction P(N), with one successor for each letter and weight
    Subset { file: PathBuf },
    /// The automaton without its useless states
    Trim { file: PathBuf },
    /// Weights times 4K + 1, which has delay at most K exactly when the original has delay 0
    ///
    /// With decimals, the K in that factor is counted in the finest place.
    Scale {
        file: PathBuf,
        /// The delay that stands in for 0
        #[arg(short = 'k', long, visible_alias = "bound", value_name = "K")]
        delay: Bound,
    },
    /// An exact determinizer, from a deterministic automaton whose values are merely close
    Exact { file: PathBuf, close: PathBuf },
    /// The appendix's determinizer for B-bounded automata; exits 1 if B is too small
    Bounded {
        file: PathBuf,
        /// Runs further than this behind the best are forgotten
        #[arg(long, value_name = "B", allow_negative_numbers = true)]
        bound: Bound,
    },
    /// The Joker game as an arena; the least credit at its start is the Joker credit
    JokerArena { file: PathBuf },
    /// The regret game as an arena; the least credit at its start is the regret
    RegretArena { file: PathBuf },
    /// From a countdown game: the regret is at most 1 exactly when Counter wins
    Countdown { game: PathBuf },
    /// From a transducer: the delay is 0 exactly when it has a 0-delay uniformizer
    Transducer { transducer: PathBuf },
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        self.destination.claim(&context.outputs)?;
        let built: Subject = match &self.kind {
            ConstructionArg::Delay { file, delay } => apply(context, file, |n, budget| {
                Ok(n.delay_construction(steps(*delay, n)?, budget)?)
            })?,
            ConstructionArg::Subset { file } => {
                apply(context, file, |n, budget| Ok(n.subset_construction(budget)?))?
            }
            ConstructionArg::Trim { file } => apply(context, file, |n, _| Ok(n.trim()))?,
            ConstructionArg::Scale { file, delay } => {
                apply(context, file, |n, _| Ok(n.scale(4 * Weight::from(steps(*delay, n)?) + 1)?))?
            }
            ConstructionArg::Exact { file, close } => {
                let close = context.automaton(close)?;
                apply(context, file, |n, budget| exact(n, &close, budget))?
            }
            ConstructionArg::Bounded { file, bound } => apply(context, file, |n, budget| {
                bounded(n, counted("--bound", Some(*bound), n.unit())?, budget)
            })?,
            ConstructionArg::JokerArena { file } => {
                apply(context, file, |n, budget| Ok(arenas::joker_arena(n, budget)?))?
            }
            ConstructionArg::RegretArena { file } => {
                let automaton = context.automaton(file)?;
                let budget = context.budget();
                let determinizer = determinize::find(&automaton, Target::Minimal, &budget)?;
                arenas::regret_arena(&automaton, &determinizer, &budget)?.into()
            }
            ConstructionArg::Countdown { game } => {
                reduce(context, game, reductions::read_countdown, |g| g.to_automaton())?
            }
            ConstructionArg::Transducer { transducer } => {
                reduce(context, transducer, reductions::read_transducer, |t| t.to_automaton())?
            }
        };
        self.destination.write_subject(&built, &context.outputs)?;
        Ok(Status::Yes)
    }
}

/// A delay, in steps of the automaton's finest decimal place.
fn steps(delay: Bound, automaton: &Automaton) -> Result<u32, Failure> {
    let most = || automaton.unit().show(Weight::from(u32::MAX));
    u32::try_from(counted("--delay", Some(delay), automaton.unit())?)
        .map_err(|_| Failure::usage(format!("--delay: expected at most {}", most())))
}

fn apply<T: Into<Subject>>(
    context: &CommandContext,
    file: &Path,
    construction: impl FnOnce(&Automaton, &Budget) -> Result<T, Failure>,
) -> Result<Subject, Failure> {
    let automaton = context.automaton(file)?;
    let budget = context.budget();
    with_progress(&budget, || construction(&automaton, &budget)).map(Into::into)
}

fn reduce<T>(
    context: &CommandContext,
    file: &Path,
    read: fn(&str) -> Result<T, FormatError>,
    reduction: fn(&T) -> Result<Automaton, LimitError>,
) -> Result<Subject, Failure> {
    let document = context.open(file)?;
    let instance = read(&document.text).map_err(|error| document.blame(error))?;
    watchdog::restart_clock();
    Ok(reduction(&instance)?.into())
}

fn exact(automaton: &Automaton, close: &Automaton, budget: &Budget) -> Result<Automaton, Failure> {
    if let Some(refusal) = language_difference(automaton, close, budget)? {
        return Err(Failure::no(refusal.message));
    }
    correct_close_determinizer(automaton, close, budget)?.ok_or_else(|| {
        Failure::no("the two automata are not close: their values differ by more than any bound")
    })
}

fn bounded(automaton: &Automaton, bound: Weight, budget: &Budget) -> Result<Automaton, Failure> {
    let built = automaton.forget_beyond(bound, budget)?;
    match verify(automaton, &built, Claim::Exact, budget)? {
        None => Ok(built),
        Some(refusal) => Err(Failure::no(format!(
            "the automaton is not {}-bounded, so the construction is wrong. {}",
            automaton.unit().show(bound),
            refusal.message
        ))),
    }
}
