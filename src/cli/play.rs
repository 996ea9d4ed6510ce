//! `maxplay play`.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use clap::builder::PossibleValue;

use super::numbers::Bound;
use super::output::{Failure, Status, remedy, with_progress};
use super::ratios::load_algorithm;
use super::{CommandContext, explore, plain};
use crate::access::Document;
use crate::automaton::Ratio;
use crate::classroom::broadcast::{Broadcast, Staging};
use crate::classroom::share::Share;
use crate::energy::Player;
use crate::format::Kind;
use crate::games::{Game, GameError, GameKind};
use crate::play::Play;
use crate::session::side::Side;
use crate::solve::AlgorithmError;
use crate::tui::{Audience, Launch};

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
    /// Make Eve follow this algorithm, a deterministic automaton for the problem
    #[arg(long, value_name = "ALGORITHM")]
    against: Option<PathBuf>,
    /// Keep a replay of the game in this file, move by move, for a class to follow
    #[arg(long, value_name = "FILE")]
    share: Option<PathBuf>,
    /// Play line by line, for screen readers, scripts and dumb terminals
    #[arg(long)]
    plain: bool,
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        let side = match self.side {
            SideName::Adam => Side::Adam,
            SideName::Eve => Side::Eve,
            SideName::Both => Side::Both,
            SideName::Watch => Side::Watch,
        };
        let is_piped =
            std::iter::once(&self.file).chain(&self.against).any(|file| file == Path::new("-"));
        if self.plain && is_piped && side != Side::Watch {
            return Err(Failure::usage(
                "--plain reads your moves from standard input, so FILE cannot be -",
            ));
        }
        let document = context.access.open(&self.file)?;
        let subject = context.parse(&document)?;
        let kind = self.game.map_or(subject.games()[0], |name| name.0);
        let unfit = |error| Failure::about(&self.file, error);
        let mut game = Game::new(subject, kind, 0).map_err(unfit)?;
        if let Some(file) = &self.against {
            game = self.against(&game, side, file, context)?;
        }
        let ratio = self.ratio.unwrap_or(game.ratio());
        let game = game.at_ratio(ratio).map_err(unfit)?;
        let bound = match self.bound {
            Some(bound) => bound.counted_in(game.unit()).map_err(Failure::usage)?,
            None => 0,
        };
        let game = game.with_bound(bound);
        let share = match self.share {
            Some(path) => Some(start_sharing(path, &game, context)?),
            None => None,
        };
        let find_bound = self.bound.is_none() && !context.hides_verdicts;
        if self.plain {
            super::watchdog::stop();
            return plain::run(game, (side, find_bound), share, context);
        }
        let launch = Launch::Game { document, game, side, find_bound };
        let audience = share.map_or(Audience::Nobody, Audience::Followers);
        explore::farewell(explore::present(launch, audience, context)?)
    }

    /// `game` against the algorithm in `file`. If no terms are given, it is at the algorithm's ratio.
    fn against(
        &self,
        game: &Game,
        side: Side,
        file: &Path,
        context: &CommandContext,
    ) -> Result<Game, Failure> {
        let unfit = |error| Failure::about(&self.file, error);
        let (GameKind::Regret, Some(problem)) = (game.kind(), game.subject().automaton()) else {
            return Err(unfit(GameError::NoAlgorithm));
        };
        if side.plays(Player::Eve) {
            return Err(Failure::usage(
                "with --against, Eve is the algorithm; use --as adam or --as watch",
            ));
        }
        let budget = context.budget();
        let algorithm =
            load_algorithm(context, problem, file, &budget)?.map_err(|error| match error {
                AlgorithmError::Refused(refusal) => Failure::no(refusal.message),
                AlgorithmError::Undecided(cause) => {
                    Failure::undecided(format!("{cause}{}.", remedy(cause)))
                }
            })?;
        let game = Game::against(algorithm.clone(), 0).map_err(unfit)?;
        if self.ratio.is_some() || self.bound.is_some() || context.hides_verdicts {
            return Ok(game);
        }
        if let Ok([competitive, _]) = with_progress(&budget, || algorithm.ratios(&budget))
            && let Some(ratio) = competitive.least.exact()
            && let Ok(at_that_ratio) = game.moved_to(ratio)
        {
            return Ok(at_that_ratio);
        }
        Ok(game)
    }
}

/// Only a replay is replaced, since a slip of the hand could otherwise cost an automaton.
fn start_sharing(path: PathBuf, game: &Game, context: &CommandContext) -> Result<Share, Failure> {
    if context.access.kiosk {
        return Err(Failure::usage("a kiosk writes no files, so it cannot share a game"));
    }
    let is_other = |document: Document| {
        !document.text.is_empty() && Kind::of(&document.text) != Some(Kind::Replay)
    };
    if path.exists() && (!path.is_file() || context.access.open(&path).map_or(true, is_other)) {
        return Err(Failure::about(&path, "this exists and is no replay, so it was left alone"));
    }
    let mut share = Share::in_file(path);
    let start =
        Broadcast::live(Play::new(game.clone()), context.hides_verdicts, Staging::default());
    share.publish(start).map_err(Failure::usage)?;
    Ok(share)
}
