//! `maxplay play --plain`: the same game, line by line, with no cursor movement or drawing.

mod spelling;

use std::io::{BufRead, Read};
use std::path::Path;
use std::time::Duration;

use self::spelling::{option, read_move, spelling};
use super::CommandContext;
use super::numbers::Bound;
use super::output::{Failure, Status, print, with_progress, write_file};
use crate::classroom::broadcast::{Broadcast, Staging};
use crate::classroom::share::Share;
use crate::energy::Player;
use crate::games::common::Fact;
use crate::games::{Arrows, Game, Move, Voice};
use crate::play::Play;
use crate::session::Session;
use crate::session::concession::CIRCLING;
use crate::session::driver::{Advance, Driver, Manner};
use crate::session::framing::Arrangement;
use crate::session::opening::opening_bound;
use crate::session::records::Record;
use crate::session::side::Side;
use crate::session::view::{Assessment, BoardView, Findings, Lens};
use crate::text::quoted;

/// Two computers stop here even if the play could go on.
const LONGEST_WATCH: usize = 1000;
const LONGEST_LINE: u64 = 4096;
const HELP: &str = "Type a move as it is listed, or # and its place in the list. Commands: hint, undo, redo, restart, \
    bound N, save FILE, rules, help, quit. If a move has a command's name, put a colon before the command.";

struct Dialogue<'a> {
    context: &'a CommandContext,
    driver: Driver,
    /// How many moves have been announced.
    told: usize,
    /// What is yet to be printed.
    lines: Vec<String>,
    share: Option<Share>,
}

/// What a typed line came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Effect {
    Changed,
    Unchanged,
    Quit,
}

pub fn run(
    game: Game,
    (side, find_bound): (Side, bool),
    share: Option<Share>,
    context: &CommandContext,
) -> Result<Status, Failure> {
    let mut lines = Vec::new();
    let (title, description) = game.subject().blurb();
    if !title.is_empty() {
        lines.push(title);
    }
    if !description.is_empty() && !context.hides_verdicts {
        lines.push(description);
    }

    let mut bound = game.bound();
    if find_bound {
        let budget = context.budget();
        let least = with_progress(&budget, || game.least_bound(&budget).least);
        lines.push(format!("The least bound that Eve needs: {}.", least.shown(game.unit())));
        bound = opening_bound(least, game.unit());
    }
    let game = game.with_bound(bound);
    lines.push(format!("{}. {}.", game.title(), side.title()));
    for player in [Player::Adam, Player::Eve] {
        lines.push(game.aim(player, game.unit().show(bound)));
    }
    if side != Side::Watch {
        lines.push("Type help for the commands.".into());
    }

    // A person is told of Adam's concession and plays on, but two computers stop there.
    let heeds_concession = side == Side::Watch;
    let manner = Manner { beat: Duration::ZERO, most_moves: usize::MAX, heeds_concession };
    let driver = Driver::new(Session::new(Play::new(game), side), manner);
    Dialogue { context, driver, told: 0, lines, share }.converse()?;
    Ok(Status::Yes)
}

/// `None` at the end of the input.
fn read_line() -> Option<String> {
    let mut line = Vec::new();
    let bytes = std::io::stdin().lock().take(LONGEST_LINE).read_until(b'\n', &mut line).ok()?;
    if bytes == 0 {
        return None;
    }
    Some(String::from_utf8_lossy(&line).trim_end_matches(['\n', '\r']).to_owned())
}

fn announcement(record: &Record, voice: &Voice<'_>) -> Vec<String> {
    let mut sentence = format!("{}: {}.", record.player, record.played.words(voice));
    if let Some(reason) = &record.reason {
        sentence += &format!(" {}", reason.words(voice));
    }
    if record.blunder.is_some() {
        sentence += " That move threw away a win.";
    }
    let mut lines = vec![sentence];
    if let Some(cycle) = &record.cycle {
        lines.push(cycle.remark.words(voice));
    }
    if let Some(concession) = &record.concession {
        lines.push(concession.words(voice));
    }
    lines
}

impl Dialogue<'_> {
    fn converse(&mut self) -> Result<(), Failure> {
        let mut effect = Effect::Changed;
        while effect != Effect::Quit {
            if effect == Effect::Changed {
                let is_heard = self.play_on()?;
                if !is_heard {
                    break;
                }
                self.tell_position();
            }
            self.ask();
            let is_heard = self.flush()?;
            if !is_heard || self.driver.is_watched() {
                break;
            }
            let Some(answer) = read_line() else { break };
            effect = self.obey(&answer);
        }
        Ok(())
    }

    fn session(&self) -> &Session {
        self.driver.session()
    }

    fn voice(&self) -> Voice<'_> {
        self.session().game().voice(Arrows::Spoken)
    }

    fn view(&self) -> BoardView<'_> {
        let arrangement = Arrangement { has_hints: true, ..Arrangement::default() };
        let lens =
            Lens { hides_verdicts: self.context.hides_verdicts, arrangement, ..Lens::default() };
        self.session().view(lens, Findings::default())
    }

    /// Prints what is due, and says whether anyone is still listening.
    fn flush(&mut self) -> Result<bool, Failure> {
        let text: String = self.lines.iter().flat_map(|line| [line, "\n"]).collect();
        self.lines.clear();
        print(text)
    }

    /// Tells each move as the driver makes it, and says whether anyone is still listening.
    fn play_on(&mut self) -> Result<bool, Failure> {
        loop {
            self.consult();
            self.publish();
            self.announce_moves();
            let is_heard = self.flush()?;
            if !is_heard {
                return Ok(false);
            }
            if self.driver.is_watched() && self.told >= LONGEST_WATCH {
                self.lines.push(format!(
                    "The play goes on, but is left here after {LONGEST_WATCH} moves."
                ));
                return Ok(true);
            }
            if self.driver.advance() != Advance::Moved {
                return Ok(true);
            }
        }
    }

    fn consult(&mut self) {
        let had_given_up = self.session().gave_up().is_some();
        let budget = self.context.budget();
        with_progress(&budget, || self.driver.session_mut().consult(&budget));
        if !had_given_up && let Some(cause) = self.session().gave_up() {
            self.lines.push(format!("The solver gave up: {cause}."));
        }
    }

    fn publish(&mut self) {
        let Some(share) = &mut self.share else { return };
        let play = self.driver.session().play().clone();
        let broadcast = Broadcast::live(play, self.context.hides_verdicts, Staging::default());
        if let Err(failure) = share.publish(broadcast) {
            self.lines.push(failure.to_string());
        }
    }

    fn announce_moves(&mut self) {
        let records = self.view().records;
        for record in records.iter().skip(self.told) {
            let lines = announcement(record, &self.voice());
            self.lines.extend(lines);
        }
        self.told = records.len();
    }

    fn tell_position(&mut self) {
        let verdict = match self.view().assessment {
            Assessment::Told { verdict, .. } => verdict,
            Assessment::GaveUp(_) => self.session().verdict(),
            Assessment::Solving(_) | Assessment::Conceded(_) | Assessment::Hidden { .. } => None,
        };
        let play = self.driver.session().play();
        let voice = play.game().voice(Arrows::Spoken);
        for fact in play.standing().into_iter().chain(verdict) {
            self.lines.push(fact.words(&voice));
        }
        if play.winner().is_some() {
            self.lines.extend(play.evidence().iter().map(|exhibit| exhibit.line(&voice)));
        }
    }

    fn ask(&mut self) {
        if self.driver.is_watched() {
            return;
        }
        let play = self.session().play();
        let line = match play.turn() {
            Some(player) if self.session().persons_turn() => {
                let options: Vec<_> =
                    play.legal_moves().into_iter().map(|next| option(play, next)).collect();
                format!("{player}, {}: {}", play.prompt(&self.voice()), options.join(", "))
            }
            Some(_) if self.session().eve_circles_alone() => CIRCLING.into(),
            _ => "The play is over. Type undo, restart or quit.".into(),
        };
        self.lines.push(line);
    }

    fn obey(&mut self, answer: &str) -> Effect {
        if let Some(next) = read_move(self.session().play(), answer) {
            self.driver.want(next);
            if self.driver.advance() == Advance::Moved {
                return Effect::Changed;
            }
        }
        let command = answer.trim().trim_start_matches(':');
        let (word, argument) = command.split_once(' ').unwrap_or((command, ""));
        match word {
            "quit" | "exit" | "q" => Effect::Quit,
            "undo" => self.undo(),
            "redo" => self.redo(),
            "restart" => {
                self.driver.session_mut().restart();
                self.confirm("Back at the start.")
            }
            "bound" => self.set_bound(argument.trim()),
            "stop" if self.session().play().legal_moves().contains(&Move::Stop) => {
                self.driver.want(Move::Stop);
                self.driver.advance();
                Effect::Changed
            }
            _ => self.reply(self.information(word, argument.trim(), answer)),
        }
    }

    fn undo(&mut self) -> Effect {
        let has_moved = self.driver.session_mut().undo();
        if has_moved {
            self.confirm("Taken back.")
        } else {
            self.reply("There is nothing to undo.")
        }
    }

    fn redo(&mut self) -> Effect {
        let has_moved = self.driver.session_mut().redo();
        if has_moved {
            self.confirm("Played again.")
        } else {
            self.reply("There is nothing to redo.")
        }
    }

    fn set_bound(&mut self, text: &str) -> Effect {
        let unit = self.session().game().unit();
        match text.parse().and_then(|bound: Bound| bound.counted_in(unit)) {
            Ok(bound) => {
                self.driver.session_mut().set_bound(bound);
                self.confirm(format!("{}.", self.session().game().title()))
            }
            Err(why) => self.reply(why.to_string()),
        }
    }

    /// Says that a command has changed the position. The moves that led there are not told again.
    fn confirm(&mut self, message: impl Into<String>) -> Effect {
        self.told = self.session().records().len();
        self.lines.push(message.into());
        Effect::Changed
    }

    fn reply(&mut self, message: impl Into<String>) -> Effect {
        self.lines.push(message.into());
        Effect::Unchanged
    }

    /// The reply to a line that changes nothing.
    fn information(&self, word: &str, argument: &str, answer: &str) -> String {
        let game = self.session().game();
        match word {
            "" | "help" | "?" => HELP.into(),
            "rules" => game.rules().join("\n"),
            "stop" if game.has_stop() => "Only Adam may stop, and only on an accepted word.".into(),
            "hint" | "hints" | "!" => self.hints(),
            "save" => self.save(argument),
            _ => format!(
                "{} is not a move here, nor a command. Type help for the commands.",
                quoted(answer.trim())
            ),
        }
    }

    fn hints(&self) -> String {
        let view = self.view();
        if !view.has_hints {
            return "The verdict is hidden.".into();
        }
        let mut hints = Vec::new();
        for offer in view.offers {
            if let Some((hint, _)) = offer.hint {
                let typed = spelling(view.play, offer.candidate);
                hints.push(format!("{typed}: {}.", hint.brief(&self.voice())));
            }
        }
        if hints.is_empty() { "There are no hints here.".into() } else { hints.join("\n") }
    }

    fn save(&self, name: &str) -> String {
        if self.context.access.kiosk {
            return "A kiosk saves no files.".into();
        }
        if name.is_empty() {
            return "Name a file: save FILE.".into();
        }
        let path = Path::new(name);
        if path.exists() {
            return format!("{} exists, so it was left alone. Pick another name.", quoted(name));
        }
        let text = self.session().play().to_ron().map_err(Failure::from);
        match text.and_then(|text| write_file(path, &text)) {
            Ok(()) => format!("Saved to {}.", quoted(name)),
            Err(failure) => failure.message,
        }
    }
}
