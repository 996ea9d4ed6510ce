//! `maxplay replay`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::output::{Failure, Report, Status};
use super::{CommandContext, explore, numbers};
use crate::automaton::Ratio;
use crate::format::ron::replay;
use crate::games::Arrows;
use crate::games::common::Fact;
use crate::play::Play;
use crate::session::Session;
use crate::session::records::Record;
use crate::session::side::Side;
use crate::text::count;
use crate::tui::Launch;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A play saved from the explorer or from plain mode
    file: PathBuf,
    /// Print the moves; this is also what happens with no terminal
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    report: Report,
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        let document = context.access.open(&self.file)?;
        let replay = replay::read(&document.text).map_err(|error| document.blame(error))?;
        if !self.plain && !self.report.json && explore::has_terminal() {
            return explore::launch(Launch::Replay(replay, document.path), context);
        }
        let records = Session::resuming(&replay.play, Side::Both).records();
        let lines = lines(&replay.play, &records);
        self.report.print(Status::Yes, &lines, &json(&replay.play, &records))
    }
}

fn lines(play: &Play, records: &[Record]) -> Vec<String> {
    let voice = play.game().voice(Arrows::Ascii);
    let mut lines = vec![play.game().title()];
    for Record { round, player, played, .. } in records {
        lines.push(format!("{round}. {player}: {}", played.words(&voice)));
    }
    lines.push(format!("{} checked: all legal.", count(play.moves().len(), "move")));
    match play.outcome() {
        Some(outcome) => {
            lines.push(outcome.words(&voice));
            lines.extend(play.evidence().iter().map(|exhibit| exhibit.line(&voice)));
        }
        None => lines.push("The play is not over.".into()),
    }
    lines
}

fn json(play: &Play, records: &[Record]) -> Value {
    let game = play.game();
    let voice = game.voice(Arrows::Ascii);
    let entry = |Record { round, player, played, .. }: &Record| json!({ "round": round, "player": player.to_string(), "move": played.words(&voice) });
    let mut json = json!({
        "game": game.about().key,
        "bound": numbers::json(game.unit(), game.bound()),
        "moves": records.iter().map(entry).collect::<Value>(),
        "winner": play.winner().map(|winner| winner.to_string()),
    });
    if let Some(algorithm) = game.algorithm() {
        json["against"] = algorithm.automaton().name().into();
    }
    if game.ratio() != Ratio::ONE {
        json["ratio"] = game.ratio().to_string().into();
    }
    json
}
