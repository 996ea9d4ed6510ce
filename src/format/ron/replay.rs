//! `Replay(...)` files: a play together with what it is played on.

use std::fmt::Write;
use std::time::Duration;

use serde::Deserialize;

use super::kind::Kind;
use super::raw::Raw;
use super::syntax::Source;
use super::writer::{Writer, collect, push_string};
use super::{arena, automaton};
use crate::automaton::{Automaton, LimitError, Ratio, Unit, Weight};
use crate::budget::Budget;
use crate::energy::{Edge, Player};
use crate::format::{FormatError, number};
use crate::games::Arrows;
use crate::games::{Game, GameError, GameKind, Move, Subject};
use crate::play::Play;
use crate::solve::Algorithm;
use crate::text::quoted;

/// Version 2 adds `ratio`, `live` and `hidden`, and version 3 `algorithm` and `stands_for`. A replay is written as
/// the earliest version that can hold it.
const VERSION: i128 = 3;
/// An algorithm is checked as it is read, which in theory can take very long.
const CHECKING_TIME: Duration = Duration::from_secs(10);

/// How a game is being shown to a class.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Showing {
    /// Whether it is still being played.
    pub is_live: bool,
    pub hides_verdicts: bool,
}

#[derive(Clone, Debug)]
pub struct Replay {
    pub play: Play,
    pub showing: Showing,
}

/// Read first and alone, since a later version may have other fields.
#[derive(Deserialize)]
#[serde(rename = "Replay", bound(deserialize = "'de: 'a"))]
struct Header<'a> {
    version: Raw<'a>,
}

#[derive(Deserialize)]
#[serde(rename = "Replay", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct ReplayFile<'a> {
    #[serde(rename = "version")]
    _version: Raw<'a>,
    game: GameKind,
    bound: Raw<'a>,
    ratio: Option<Raw<'a>>,
    #[serde(default)]
    live: bool,
    #[serde(default)]
    hidden: bool,
    #[serde(alias = "arena")]
    automaton: Raw<'a>,
    algorithm: Option<Raw<'a>>,
    #[serde(default)]
    stands_for: Vec<(Raw<'a>, Raw<'a>)>,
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
pub fn read(text: &str) -> Result<Replay, FormatError> {
    let source = Source { text, row: "a move" };
    let Header { version } = source.document(text, Kind::Replay)?;
    check_version(source, version)?;
    let file: ReplayFile<'_> = source.document(text, Kind::Replay).map_err(|error| {
        let is_latest = number::whole_number(version.0).is_ok_and(|number| number == VERSION);
        if !is_latest || !error.message().starts_with("unknown field") {
            return error;
        }
        let mut hinted =
            FormatError::new(format!("{}; or the file needs a newer maxplay", error.message()));
        hinted.place = error.place;
        hinted
    })?;
    let subject = read_embedded(source, file.automaton)?;
    let algorithm = file
        .algorithm
        .map(|raw| read_algorithm(source, &subject, file.game, raw, &file.stands_for));
    let terms = (file.game, file.bound, file.ratio);
    let play = read_play(source, subject, algorithm.transpose()?, terms, &file.moves)?;
    check_winner(source, &play, file.winner)?;
    Ok(Replay { play, showing: Showing { is_live: file.live, hides_verdicts: file.hidden } })
}

/// Reads a replay of `game` from which the fields that name the game have been left out.
pub fn read_rest(text: &str, game: &Game) -> Result<Replay, FormatError> {
    #[derive(Deserialize)]
    #[serde(rename = "Replay", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
    struct Rest<'a> {
        version: Raw<'a>,
        #[serde(default)]
        live: bool,
        #[serde(default)]
        hidden: bool,
        moves: Vec<Raw<'a>>,
        winner: Option<Raw<'a>>,
    }
    let source = Source { text, row: "a move" };
    let rest: Rest<'_> = source.document(text, Kind::Replay)?;
    check_version(source, rest.version)?;
    let play = read_moves(source, game.clone(), &rest.moves)?;
    check_winner(source, &play, rest.winner)?;
    Ok(Replay { play, showing: Showing { is_live: rest.live, hides_verdicts: rest.hidden } })
}

fn check_version(source: Source<'_>, version: Raw<'_>) -> Result<(), FormatError> {
    if !number::whole_number(version.0).is_ok_and(|number| (1..=VERSION).contains(&number)) {
        return Err(source.error(version, format!("this maxplay reads replays up to version {VERSION}; a later version needs a newer maxplay")));
    }
    Ok(())
}

fn check_winner<'a>(
    source: Source<'a>,
    play: &Play,
    winner: Option<Raw<'a>>,
) -> Result<(), FormatError> {
    if let Some(raw) = winner {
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
    Ok(())
}

pub(crate) fn read_embedded(source: Source<'_>, raw: Raw<'_>) -> Result<Subject, FormatError> {
    Ok(match Kind::of(raw.0) {
        Some(Kind::Arena) => arena::read(source.text, raw.0)?.value.into(),
        _ => automaton::read(source.text, raw.0)?.value.into(),
    })
}

/// `stands_for` pairs states of the algorithm with those of `subject`.
pub(crate) fn read_algorithm<'a>(
    source: Source<'a>,
    subject: &Subject,
    kind: GameKind,
    raw: Raw<'a>,
    stands_for: &[(Raw<'a>, Raw<'a>)],
) -> Result<Algorithm, FormatError> {
    let (Some(problem), GameKind::Regret) = (subject.automaton(), kind) else {
        return Err(source.error(raw, GameError::NoAlgorithm));
    };
    let algorithm = automaton::read(source.text, raw.0)?.value;
    let state = |of: &Automaton, raw: Raw<'a>| {
        let name = source.name(raw)?;
        of.state(&name)
            .ok_or_else(|| source.error(raw, format!("there is no state {}", quoted(&name))))
    };
    let pairs = stands_for
        .iter()
        .map(|&(its, image)| Ok((state(&algorithm, its)?, state(problem, image)?)));
    let guess = pairs.collect::<Result<_, FormatError>>()?;
    Algorithm::guided(
        problem.clone(),
        &algorithm,
        &guess,
        &Budget::default().with_timeout(CHECKING_TIME),
    )
    .map_err(|why| source.error(raw, format!("this algorithm is refused: {why}")))
}

/// A number, or a fraction in quotes, as a count of `unit`.
pub(crate) fn read_number(
    source: Source<'_>,
    raw: Raw<'_>,
    unit: Unit,
) -> Result<Weight, FormatError> {
    let count = match number::whole_number(raw.0) {
        Ok(whole) => unit.count(whole.into()),
        Err(_) => unit.read(raw.0.trim_matches('"')),
    };
    count.map_err(|message| source.error(raw, message))
}

/// The choice of a sole initial state may be left out of `moves`.
pub(crate) fn read_play<'a>(
    source: Source<'a>,
    subject: Subject,
    algorithm: Option<Algorithm>,
    (kind, bound, ratio): (GameKind, Raw<'a>, Option<Raw<'a>>),
    moves: &[Raw<'a>],
) -> Result<Play, FormatError> {
    let game = match algorithm {
        Some(algorithm) => Game::against(algorithm, 0),
        None => Game::new(subject, kind, 0),
    };
    let mut game = game.map_err(|error| source.error(bound, error))?;
    if let Some(raw) = ratio {
        let written = raw.0.trim_matches('"');
        let ratio = written.parse().map_err(|error| source.error(raw, GameError::Ratio(error)))?;
        game = game.at_ratio(ratio).map_err(|error| source.error(raw, error))?;
    }
    let count = read_number(source, bound, game.unit())?;
    let game = game.with_bound(count);
    if game.bound() != count {
        return Err(source.error(bound, GameError::Bound));
    }
    read_moves(source, game, moves)
}

fn read_moves<'a>(source: Source<'a>, game: Game, moves: &[Raw<'a>]) -> Result<Play, FormatError> {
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
        let name = source.name(raw)?;
        subject.find(&name).ok_or_else(|| missing(raw, "state", &name))
    };
    let edge = |weight, to, reset| {
        Ok::<_, FormatError>(Move::Follow(Edge {
            weight: read_number(source, weight, subject.unit())?,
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
        Written::Output(output) => Move::Output(read_number(source, output, subject.unit())?),
        Written::Stop => Move::Stop,
        Written::Edge(weight, to) => edge(weight, to, false)?,
        Written::Reset(weight, to) => edge(weight, to, true)?,
    })
}

fn write_move(subject: &Subject, played: Move) -> String {
    let (mut text, name) = match played {
        Move::Stop => return "Stop".into(),
        Move::Output(output) => return format!("Output({})", subject.unit().show(output)),
        Move::Start(state) => ("Start(".into(), subject.name(state)),
        Move::Take(state) => ("Take(".into(), subject.name(state)),
        Move::Joker(state) => ("Joker(".into(), subject.name(state)),
        Move::Letter(letter) => {
            ("Letter(".into(), subject.automaton().map_or("", |a| a.letter_name(letter)))
        }
        Move::Follow(edge) => (
            format!(
                "{}({}, ",
                if edge.reset { "Reset" } else { "Edge" },
                subject.unit().show(edge.weight)
            ),
            subject.name(edge.to),
        ),
    };
    push_string(&mut text, name);
    text + ")"
}

impl Play {
    /// The play as a replay file, which `maxplay replay` steps through.
    pub fn to_ron(&self) -> Result<String, LimitError> {
        self.to_ron_showing(Showing::default())
    }

    pub(crate) fn to_ron_showing(&self, showing: Showing) -> Result<String, LimitError> {
        collect(|sink| write_to(self, showing, sink))
    }
}

fn write_to(play: &Play, showing: Showing, sink: &mut dyn FnMut(&str)) -> Result<(), LimitError> {
    let subject = play.game().subject();
    let mut out = Writer::new(Kind::Replay, sink);
    let ratio = Some(play.game().ratio()).filter(|&ratio| ratio != Ratio::ONE);
    let version = match play.game().algorithm() {
        Some(_) => 3,
        None if ratio.is_some() || showing != Showing::default() => 2,
        None => 1,
    };
    out.field("version", version);
    out.field("game", play.game().kind().name_in_files());
    match play.game().unit().show(play.game().bound()) {
        fraction if fraction.contains('/') => out.text("bound", &fraction),
        number => out.field("bound", number),
    }
    out.text("ratio", &ratio.map(|ratio| ratio.to_string()).unwrap_or_default());
    for (field, is_set) in [("live", showing.is_live), ("hidden", showing.hides_verdicts)] {
        if is_set {
            out.field(field, true);
        }
    }
    let field = if subject.automaton().is_some() { "automaton" } else { "arena" };
    let indented = |text: String| text.trim_end().replace('\n', "\n    ");
    out.field(field, indented(subject.to_ron()?));
    if let Some(algorithm) = play.game().algorithm() {
        out.field("algorithm", indented(algorithm.automaton().to_ron()?));
        let mut pairs = String::from("[\n");
        for state in algorithm.automaton().states() {
            let Some(image) = algorithm.image(state) else { continue };
            pairs += "        (";
            push_string(&mut pairs, algorithm.automaton().state_name(state));
            pairs += ", ";
            push_string(&mut pairs, subject.name(image));
            pairs += "),\n";
        }
        out.field("stands_for", pairs + "    ]");
    }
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
