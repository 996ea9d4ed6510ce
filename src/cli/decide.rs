//! `maxplay decide`.

use std::path::PathBuf;
use std::time::Duration;

use serde_json::{Value, json};

use super::output::{Failure, Report, Status, pumping_json, remedy, with_progress, word_json};
use super::{Context, options};
use crate::automaton::Weight;
use crate::budget::Allowance;
use crate::games::{Arrows, Game, GameKind};
use crate::play::Play;
use crate::play::explain::Explanation;

/// The verdict is known by then, so its explanation must not keep it waiting for long.
const EXPLAINING: Duration = Duration::from_secs(3);

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("bound").required(true), allow_negative_numbers = true)]
pub struct Args {
    /// An automaton or an arena
    file: PathBuf,
    /// The Joker game, or an arena's energy game, with this credit
    #[arg(long, value_name = "C", group = "bound", value_parser = options::bound)]
    credit: Option<Weight>,
    /// The regret game with this bound
    #[arg(long, value_name = "R", group = "bound", value_parser = options::bound)]
    regret: Option<Weight>,
    /// The delay game with this bound
    #[arg(long, value_name = "K", group = "bound", value_parser = options::bound)]
    delay: Option<Weight>,
    /// Show about this many lines of Adam's strategy; 0 shows none
    #[arg(long, value_name = "N", default_value_t = 40)]
    branches: u16,
    #[command(flatten)]
    report: Report,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Status, Failure> {
        let subject = context.subject(&self.file)?;
        let (kind, bound) = match (self.regret, self.delay, self.credit.unwrap_or_default()) {
            (Some(regret), ..) => (GameKind::Regret, regret),
            (_, Some(delay), _) => (GameKind::Delay, delay),
            (.., credit) if subject.automaton().is_some() => (GameKind::Joker, credit),
            (.., credit) => (GameKind::Energy, credit),
        };
        let game = Game::new(subject, kind, bound)
            .map_err(|_| Failure::about(&self.file, "an arena takes only --credit"))?;
        let budget = context.budget();
        let verdict = with_progress(&budget, || game.eve_wins(&budget));
        let (status, word, line) = match verdict {
            Ok(true) => (Status::Yes, "yes", format!("Eve wins ({}).", game.title())),
            Ok(false) => (Status::No, "no", format!("Adam wins ({}).", game.title())),
            Err(cause) => (Status::Undecided, "unknown", format!("{cause}{}.", remedy(cause))),
        };
        let mut json = json!({ "game": game.about().key, "bound": bound, "status": word, "eve_wins": verdict.ok(), "reason": line });
        let mut lines = vec![format!("{word}: {line}")];
        if status == Status::No && self.branches > 0 {
            let allowance = context.allowance();
            let budget = Allowance { time: allowance.time.min(EXPLAINING), ..allowance }.budget();
            let explain =
                || Explanation::new(&Play::new(game.clone()), self.branches.into(), &budget);
            match with_progress(&budget, explain) {
                Ok(Some(explanation)) => describe(&game, &explanation, &mut lines, &mut json),
                _ => lines.push("His strategy is too large to work out here; `maxplay play` takes more time for it.".into()),
            }
        }
        self.report.print(status, &lines, &json)
    }
}

fn describe(game: &Game, explanation: &Explanation, lines: &mut Vec<String>, json: &mut Value) {
    let voice = game.voice(Arrows::Ascii);
    lines.extend(explanation.summary(&voice));
    lines.push("Adam's strategy, with a branch for each choice of Eve's:".into());
    let mut rows = Vec::new();
    for (branch, indent) in explanation.branches.iter().zip(explanation.indents(voice.arrows)) {
        let (moves, end) = (branch.words(&voice), branch.ending(&voice));
        lines.push(format!("  {}{moves}", indent.lead));
        lines.extend(end.as_ref().map(|end| format!("  {}  => {end}", indent.under)));
        rows.push(json!({ "parent": branch.parent, "moves": moves, "end": end }));
    }
    json["strategy"] = rows.into();
    if let (Some(automaton), Some(lasso)) = (game.automaton(), &explanation.lasso) {
        let word = |word| word_json(automaton, word);
        json["lasso"] =
            json!({ "prefix": word(&lasso.prefix), "loop": word(&lasso.word), "loss": lasso.loss });
    }
    if let (Some(automaton), Some(pumping)) = (game.automaton(), &explanation.pumping) {
        json["witness"] = pumping_json(automaton, pumping);
    }
}
