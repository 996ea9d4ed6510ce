//! `maxplay gen`.

use clap::value_parser;

use super::output::{Destination, Failure, Status};
use super::{CommandContext, watchdog};
use crate::automaton::Semiring;
use crate::lab::Problem;
use crate::lab::families::Family;
use crate::lab::random::Shape;

#[derive(Debug, clap::Args)]
#[command(subcommand_value_name = "FAMILY", subcommand_help_heading = "Families")]
pub struct Args {
    #[command(subcommand)]
    family: GeneratorArg,
    /// Write a textbook algorithm for the problem: buy-on-day-D; lru, fifo or lifo; nearest;
    /// never-move or always-move; move-to-front or transpose
    #[arg(long, value_name = "NAME", global = true)]
    algorithm: Option<String>,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Debug, clap::Subcommand)]
enum GeneratorArg {
    /// Figure 1, whose least delay is K
    LateChoice { k: u32 },
    /// Figure 2, whose least delay is 2K
    EarlyAccept { k: u32 },
    /// Words with a j-pair over N letters, whose least delay is 2^N - 1
    JPair { n: u32 },
    /// The family whose regret is K squared
    Quadratic { k: u32 },
    /// Rent skis for 1 a day, or buy them for PRICE
    SkiRental { price: u32 },
    /// A cache with SLOTS places for PAGES pages, where a miss costs 1
    Paging { slots: u32, pages: u32 },
    /// SERVERS servers on POINTS points of a line, which pay for the distance that they move
    Servers { servers: u32, points: u32 },
    /// A file on one of two nodes, where a remote request costs 1 and a move costs SIZE
    #[command(alias = "file-migration")]
    Migration { size: u32 },
    /// A list of ITEMS items, where an access costs its position and a move forward is free
    ListUpdate { items: u32 },
    /// A random automaton; the same seed and options give the same file
    Random {
        /// Picks the automaton
        #[arg(long, default_value_t = 0)]
        seed: u64,
        #[command(flatten)]
        shape: ShapeArgs,
    },
}

#[derive(Clone, Copy, Debug, clap::Args)]
pub struct ShapeArgs {
    /// The number of states, or a range with both ends included [default: 3-5]
    #[arg(long, value_name = "N|A-B", value_parser = state_range)]
    states: Option<(u32, u32)>,
    /// The size of the alphabet [default: 2]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=26))]
    letters: Option<u32>,
    /// Weights lie between -W and W [default: 2]
    #[arg(long, value_name = "W", value_parser = value_parser!(u32).range(..=1_000_000_000))]
    pub max_weight: Option<u32>,
    /// The most successors for one state and letter [default: 2]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=100))]
    successors: Option<u32>,
    /// Make every state accept
    #[arg(long)]
    all_accepting: bool,
    /// Make it min-plus, with costs from 0 to W, so that ratios have a meaning
    #[arg(long, conflicts_with = "gains")]
    costs: bool,
    /// Keep it max-plus, with gains from 0 to W, so that ratios have a meaning
    #[arg(long)]
    gains: bool,
}

fn state_range(text: &str) -> Result<(u32, u32), String> {
    let (low, high) = text.split_once('-').unwrap_or((text, text));
    match (low.parse(), high.parse()) {
        (Ok(low), Ok(high)) if 1 <= low && low <= high => Ok((low, high)),
        _ => Err("expected a positive number, or a range such as 3-5".into()),
    }
}

impl ShapeArgs {
    pub fn shape(self) -> Result<Shape, Failure> {
        let shape = self.shape_or(Shape::default());
        shape.check().map_err(Failure::usage)?;
        Ok(shape)
    }

    /// `defaults` gives what the flags leave open.
    pub fn shape_or(self, defaults: Shape) -> Shape {
        Shape {
            states: self.states.unwrap_or(defaults.states),
            letters: self.letters.unwrap_or(defaults.letters),
            max_weight: self.max_weight.unwrap_or(defaults.max_weight),
            successors: self.successors.unwrap_or(defaults.successors),
            all_accepting: self.all_accepting,
            unsigned: match (self.costs, self.gains) {
                (true, _) => Some(Semiring::MinPlus),
                (_, true) => Some(Semiring::MaxPlus),
                _ => None,
            },
        }
    }
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        self.destination.claim(&context.outputs)?;
        watchdog::restart_clock();
        let problem = |problem: Problem| match &self.algorithm {
            None => Ok(problem.build()?),
            Some(name) => match name.parse() {
                Ok(which) => Ok(problem.algorithm(which)?),
                Err(error) => Err(Failure::usage(format!(
                    "{error}; this problem has {}",
                    problem.algorithm_names()
                ))),
            },
        };
        let automaton = match self.family {
            GeneratorArg::SkiRental { price } => problem(Problem::SkiRental { price })?,
            GeneratorArg::Paging { slots, pages } => problem(Problem::Paging { slots, pages })?,
            GeneratorArg::Servers { servers, points } => {
                problem(Problem::Servers { servers, points })?
            }
            GeneratorArg::Migration { size } => problem(Problem::Migration { size })?,
            GeneratorArg::ListUpdate { items } => problem(Problem::ListUpdate { items })?,
            _ if self.algorithm.is_some() => {
                return Err(Failure::usage(
                    "--algorithm is for the online problems: ski-rental, paging, servers, migration and list-update",
                ));
            }
            GeneratorArg::LateChoice { k } => Family::LateChoice.build(k)?,
            GeneratorArg::EarlyAccept { k } => Family::EarlyAccept.build(k)?,
            GeneratorArg::JPair { n } => Family::JPair.build(n)?,
            GeneratorArg::Quadratic { k } => Family::Quadratic.build(k)?,
            GeneratorArg::Random { seed, shape } => shape.shape()?.generate(seed)?,
        };
        self.destination.write_subject(&automaton.into(), &context.outputs)?;
        Ok(Status::Yes)
    }
}
