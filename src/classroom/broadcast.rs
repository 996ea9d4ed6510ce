//! What a class sees of the lecturer's screen, and its text.
//!
//! The text is a replay. What else is on show follows in a comment, so that every release that
//! reads replays can follow the game.

use serde::{Deserialize, Serialize};

use super::mirror::Mirror;
use super::poll::Poll;
use crate::automaton::LimitError;
use crate::format::FormatError;
use crate::format::ron::replay::{self, Replay, Showing};
use crate::games::Game;
use crate::play::Play;
use crate::session::framing::{Arrangement, Framing};
use crate::session::outlook::Outlook;

const STAGING: &str = "\n// On show: ";

/// How the lecturer shows the play.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Staging {
    pub arrangement: Arrangement,
    pub framing: Framing,
    /// The title and the paragraphs of a lesson.
    pub aside: Option<(String, Vec<String>)>,
    /// Set while the reason why Eve loses is on show, to the lecturer's place in it.
    pub reason: Option<Vec<usize>>,
    pub class: Option<ClassStaging>,
}

/// What only the visitors of `maxplay serve` get.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ClassStaging {
    /// Empty while the verdicts are hidden.
    pub outlooks: Vec<Outlook>,
    pub poll: Option<Poll>,
    /// Its number, and its text, which is read only when that number is new.
    pub handout: Option<(u32, String)>,
    /// Set while the lecturer is on a screen that has no board.
    pub mirror: Option<Mirror>,
}

impl ClassStaging {
    /// Whether a question or a task is open, whose answer no screen may give away.
    pub fn is_testing(&self) -> bool {
        self.handout.is_some() || self.poll.as_ref().is_some_and(|poll| poll.marking.is_none())
    }
}

#[derive(Clone, Debug)]
pub struct Broadcast {
    pub play: Play,
    pub showing: Showing,
    pub staging: Staging,
}

impl Broadcast {
    pub fn live(play: Play, hides_verdicts: bool, staging: Staging) -> Self {
        Self { play, showing: Showing { is_live: true, hides_verdicts }, staging }
    }

    pub fn class(&self) -> ClassStaging {
        self.staging.class.clone().unwrap_or_default()
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.play.is_same(&other.play)
            && self.showing == other.showing
            && self.staging == other.staging
    }

    pub fn text(&self) -> Result<String, LimitError> {
        let replay = self.play.to_ron_showing(self.showing)?;
        if self.staging == Staging::default() {
            return Ok(replay);
        }
        let staging = ron::to_string(&self.staging).unwrap_or_default();
        Ok(format!("{}{STAGING}{staging}\n", replay.trim_end()))
    }
}

/// Reads one broadcast after another. While the game stays the same, they all get the very same
/// [`Game`], so that its solved tables and its drawing are kept.
#[derive(Debug, Default)]
pub struct BroadcastReader {
    known: Option<(String, Game)>,
}

impl BroadcastReader {
    pub fn read(&mut self, text: &str) -> Result<Broadcast, FormatError> {
        let (replay, staging) = text.rsplit_once(STAGING).unwrap_or((text, ""));
        let (setting, rest) = part(replay);
        let known = self.known.as_ref().filter(|(known, _)| *known == setting);
        // Reading the game again would be most of a follower's work on each move.
        let quick = known.and_then(|(_, game)| replay::read_rest(&rest, game).ok());
        let Replay { play, showing } = match quick {
            Some(replay) => replay,
            None => replay::read(text)?,
        };
        self.known = Some((setting, play.game().clone()));
        Ok(Broadcast { play, showing, staging: ron::from_str(staging).unwrap_or_default() })
    }
}

/// The lines that say which game a written replay is of, and a replay that lacks them.
fn part(text: &str) -> (String, String) {
    let (head, moves) = text.split_at(text.rfind("\n    moves: [").map_or(text.len(), |at| at + 1));
    let is_passing = |line: &&str| {
        let fields = ["Replay(", "    version: ", "    live: ", "    hidden: "];
        fields.iter().any(|field| line.starts_with(field))
    };
    let (passing, setting): (String, String) = head.split_inclusive('\n').partition(is_passing);
    (setting, passing + moves)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Advisor, Budget, GameKind, gallery};

    #[test]
    fn a_game_is_read_once_and_every_move_each_time() {
        let game = Game::new(gallery::subject("figure-3").unwrap(), GameKind::Regret, 0).unwrap();
        let mut play = Play::new(game);
        let mut reader = BroadcastReader::default();
        let text =
            |play: &Play, hides| Broadcast::live(play.clone(), hides, Staging::default()).text();
        let first = reader.read(&text(&play, false).unwrap()).unwrap();
        while let Some(best) = Advisor::default().advise(&play, &Budget::default()).unwrap().best {
            play.push(best).unwrap();
            let hides = play.moves().len().is_multiple_of(2);
            let news = reader.read(&text(&play, hides).unwrap()).unwrap();
            assert!(news.play.game().is_same(first.play.game()));
            assert_eq!((news.play.moves(), news.showing.hides_verdicts), (play.moves(), hides));
        }
        assert!(play.winner().is_some());
        for (right, wrong) in [("winner: Adam", "winner: Eve"), ("version: 2", "version: 99")] {
            assert!(reader.read(&text(&play, false).unwrap().replace(right, wrong)).is_err());
        }
        assert_eq!(
            reader.read(&text(&play.with_bound(1), false).unwrap()).unwrap().play.game().bound(),
            1
        );
    }
}
