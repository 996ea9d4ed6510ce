//! `maxplay play`.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use clap::builder::PossibleValue;

use super::numbers::Bound;
use super::output::{Failure, Status};
use super::{Context, explore, plain};
use crate::automaton::Ratio;
use crate::games::{Game, GameKind};
use crate::play::Side;
use crate::tui::Launch;

#[derive(Clone, Copy, Debug)]
struct GameName(GameKind);

impl clap::ValueEnum for GameName {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<GameName>> =
            LazyLock::new(|| GameKind::ALL.iter().copied().map(GameName).collect());
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(self.0.about().key.into())
    }
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum SideName {
    Adam,
    Eve,
    Both,
    Watch,
}

#[derive(Debug, clap::Args)]
pub struct Args {
    /// An automaton or an arena
    file: PathBuf,
    /// The game [default: regret, or energy on an arena]
    #[arg(long)]
    game: Option<GameName>,
    /// Your side
    #[arg(long = "as", value_name = "SIDE", default_value = "adam")]
    side: SideName,
    /// The regret, credit or delay [default: the least with which Eve wins]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    bound: Option<Bound>,
    /// Play the regret game at this ratio, such as 3/2 or 1.5
    #[arg(long, value_name = "A")]
    ratio: Option<Ratio>,
    /// Play line by line, for screen readers, scripts and dumb terminals
    #[arg(long)]
    plain: bool,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Status, Failure> {
        let side = match self.side {
            SideName::Adam => Side::Adam,
            SideName::Eve => Side::Eve,
            SideName::Both => Side::Both,
            SideName::Watch => Side::Watch,
        };
        if self.plain && self.file == Path::new("-") && side != Side::Watch {
            return Err(Failure::usage(
                "--plain reads your moves from standard input, so FILE cannot be -",
            ));
        }
        let document = context.access.open(&self.file)?;
        let subject = context.parse(&document)?;
        let kind = self.game.map_or(subject.games()[0], |name| name.0);
        let game = Game::new(subject, kind, 0)
            .and_then(|game| game.at_ratio(self.ratio.unwrap_or(Ratio::ONE)));
        let game = game.map_err(|error| Failure::about(&self.file, error))?;
        let bound = self
            .bound
            .map(|bound| bound.counted_in(game.unit()))
            .transpose()
            .map_err(Failure::usage)?;
        let game = game.with_bound(bound.unwrap_or(0));
        if self.plain {
            return plain::run(game, side, self.bound.is_none(), context);
        }
        explore::launch(
            Launch::Game { document, game, side, find_bound: self.bound.is_none() },
            context,
        )
    }
}
