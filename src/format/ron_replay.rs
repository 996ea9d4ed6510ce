//! `Replay(...)` files: a play together with what it is played on.

use std::fmt::Write;

use serde::Deserialize;

use super::ron_syntax::{Kind, Raw, Source};
use super::ron_writer::{Writer, collect, push_string};
use super::{FormatError, number, ron_arena, ron_automaton};
use crate::automaton::{LimitError, Weight};
use crate::energy::{Edge, Player};
use crate::games::Arrows;
use crate::games::{Game, GameKind, Move, Subject};
use crate::play::Play;
use crate::text::quoted;

const VERSION: i128 = 1;

/// Read first and alone, since a later version may have other fields.
#[derive(Deserialize)]
#[serde(rename = "Replay", bound(deserialize = "'de: 'a"))]
struct Header<'a> {
    version: Raw<'a>,
}

#[derive(Deserialize)]
#[serde(rename = "Replay", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct File<'a> {
    #[serde(rename = "version")]
    _version: Raw<'a>,
    game: GameKind,
    bound: Raw<'a>,
    #[serde(alias = "arena")]
    automaton: Raw<'a>,
    moves: Vec<Raw<'a>>,
    winner: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(rename = "Move", bound(deserialize = "'de: 'a"))]
enum Written<'a> {
    Start(Raw<'a>),
    Letter(Raw<'a>),
    Take(Raw<'a>),
    Joker(Raw<'a>),
    Output(Raw<'a>),
    Stop,
    Edge(Raw<'a>, Raw<'a>),
    Reset(Raw<'a>, Raw<'a>),
}

/// Reads a replay, and checks every move and the winner against the rules.
pub fn read(text: &str) -> Result<Play, FormatError> {
    let source = Source { text, row: "a move" };
    let Header { version } = source.document(text, Kind::Replay)?;
    if number::whole_number(version.0) != Ok(VERSION) {
        return Err(source.error(version, format!("this maxplay reads replays of version {VERSION}; a later version needs a newer maxplay")));
    }
    let file: File<'_> = source.document(text, Kind::Replay)?;
    let play = read_play(
        source,
        read_embedded(source, file.automaton)?,
        (file.game, file.bound),
        &file.moves,
    )?;
    if let Some(raw) = file.winner {
        let claimed: Player = source.parse(raw)?;
        if play.winner() != Some(claimed) {
            let truth = play.outcome().map_or("the play is not over".into(), |outcome| {
                outcome.words(&play.game().voice(Arrows::Ascii))
            });
            return Err(
                source.error(raw, format!("the moves do not make {claimed} the winner: {truth}"))
            );
        }
    }
    Ok(play)
}

pub(super) fn read_embedded(source: Source<'_>, raw: Raw<'_>) -> Result<Subject, FormatError> {
    Ok(match Kind::of(raw.0) {
        Some(Kind::Arena) => ron_arena::read(source.text, raw.0)?.value.into(),
        _ => ron_automaton::read(source.text, raw.0)?.value.into(),
    })
}

fn read_number(source: Source<'_>, raw: Raw<'_>) -> Result<Weight, FormatError> {
    let number = number::whole_number(raw.0).map_err(|message| source.error(raw, message))?;
    Weight::try_from(number).map_err(|_| source.error(raw, "this number is too large"))
}

/// The choice of a sole initial state may be left out of `moves`.
pub(super) fn read_play<'a>(
    source: Source<'a>,
    subject: Subject,
    (kind, bound): (GameKind, Raw<'a>),
    moves: &[Raw<'a>],
) -> Result<Play, FormatError> {
    let game = Game::new(subject, kind, read_number(source, bound)?)
        .map_err(|error| source.error(bound, error))?;
    let mut play = Play::new(game);
    for (number, &raw) in (1..).zip(moves) {
        let next = read_move(source, play.game().subject(), raw)?;
        if !matches!(next, Move::Start(_)) {
            play.skip_formalities();
        }
        if play.push(next).is_err() {
            let legal: Vec<_> = play
                .legal_moves()
                .into_iter()
                .take(8)
                .map(|m| write_move(play.game().subject(), m))
                .collect();
            let instead = match play.turn() {
                Some(player) => format!("{player} is to move, with {}", legal.join(" or ")),
                None => "the play is over".into(),
            };
            return Err(source.error(raw, format!("move {number} is illegal: {instead}")));
        }
    }
    Ok(play)
}

fn read_move<'a>(source: Source<'a>, subject: &Subject, raw: Raw<'a>) -> Result<Move, FormatError> {
    let missing = |raw, noun: &str, name: &str| {
        source.error(raw, format!("there is no {noun} {}", quoted(name)))
    };
    let state = |raw| {
        source
            .name(raw)
            .and_then(|name| subject.find(&name).ok_or_else(|| missing(raw, "state", &name)))
    };
    let edge = |weight, to, reset| {
        Ok::<_, FormatError>(Move::Follow(Edge {
            weight: source.weight(weight)?,
            to: state(to)?,
            reset,
        }))
    };
    Ok(match source.parse(raw)? {
        Written::Start(name) => Move::Start(state(name)?),
        Written::Take(name) => Move::Take(state(name)?),
        Written::Joker(name) => Move::Joker(state(name)?),
        Written::Letter(raw) => {
            let name = source.name(raw)?;
            Move::Letter(
                subject
                    .automaton()
                    .and_then(|a| a.letter(&name))
                    .ok_or_else(|| missing(raw, "letter", &name))?,
            )
        }
        Written::Output(output) => Move::Output(read_number(source, output)?),
        Written::Stop => Move::Stop,
        Written::Edge(weight, to) => edge(weight, to, false)?,
        Written::Reset(weight, to) => edge(weight, to, true)?,
    })
}

fn write_move(subject: &Subject, played: Move) -> String {
    let (mut text, name) = match played {
        Move::Stop => return "Stop".into(),
        Move::Output(output) => return format!("Output({output})"),
        Move::Start(state) => ("Start(".into(), subject.name(state)),
        Move::Take(state) => ("Take(".into(), subject.name(state)),
        Move::Joker(state) => ("Joker(".into(), subject.name(state)),
        Move::Letter(letter) => {
            ("Letter(".into(), subject.automaton().map_or("", |a| a.letter_name(letter)))
        }
        Move::Follow(edge) => (
            format!("{}({}, ", if edge.reset { "Reset" } else { "Edge" }, edge.weight),
            subject.name(edge.to),
        ),
    };
    push_string(&mut text, name);
    text + ")"
}

impl Play {
    /// The play as a replay file, which `maxplay replay` steps through.
    pub fn to_ron(&self) -> Result<String, LimitError> {
        collect(|sink| write_to(self, sink))
    }
}

fn write_to(play: &Play, sink: &mut dyn FnMut(&str)) -> Result<(), LimitError> {
    let (subject, kind, bound) = (play.game().subject(), play.game().kind(), play.game().bound());
    let mut out = Writer::new(Kind::Replay, sink);
    out.field("version", VERSION);
    out.field("game", kind.name_in_files());
    out.field("bound", bound);
    let field = if subject.automaton().is_some() { "automaton" } else { "arena" };
    out.field(field, subject.to_ron()?.trim_end().replace('\n', "\n    "));
    let mut moves = String::from("[\n");
    for &played in play.moves() {
        let _ = writeln!(moves, "        {},", write_move(subject, played));
    }
    out.field("moves", moves + "    ]");
    if let Some(winner) = play.winner() {
        out.field("winner", winner);
    }
    out.finish()
}
