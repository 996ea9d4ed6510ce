//! The shape of a proof file, with names and numbers still as text.

use serde::Deserialize;

use crate::format::ron::raw::Raw;
use crate::games::GameKind;

/// Read alone if the whole cannot be, since a later version may have other fields.
#[derive(Deserialize)]
#[serde(rename = "Proof", bound(deserialize = "'de: 'a"))]
pub struct Versioned<'a> {
    pub version: Raw<'a>,
}

#[derive(Deserialize)]
#[serde(rename = "Proof", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub struct ProofText<'a> {
    pub version: Raw<'a>,
    pub algorithm: Option<Raw<'a>>,
    pub claims: Vec<ClaimText<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub enum ClaimText<'a> {
    AdamWins {
        game: GameKind,
        ratio: Option<Raw<'a>>,
        from: Option<Raw<'a>>,
        bound: Raw<'a>,
        start: Vec<usize>,
        steps: Vec<StepText<'a>>,
    },
    EveWins {
        game: GameKind,
        ratio: Option<Raw<'a>>,
        from: Option<Raw<'a>>,
        bound: Raw<'a>,
        determinizer: Option<Raw<'a>>,
        start: Option<Raw<'a>>,
        #[serde(default)]
        table: Vec<EntryText<'a>>,
    },
    NotDeterminizable {
        word: Vec<Raw<'a>>,
    },
    NoRatio {
        below: Raw<'a>,
        strict: bool,
        start: Vec<usize>,
        steps: Vec<StepText<'a>>,
    },
    AlgorithmFails {
        below: Raw<'a>,
        strict: bool,
        word: Vec<Raw<'a>>,
        #[serde(default)]
        repeat: Vec<Raw<'a>>,
        rival: Option<Raw<'a>>,
    },
}

pub type RawPairs<'a> = Vec<(Raw<'a>, Raw<'a>)>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub struct StepText<'a> {
    pub step: Raw<'a>,
    #[serde(alias = "vertex")]
    pub eve: Option<Raw<'a>>,
    #[serde(default)]
    pub window: RawPairs<'a>,
    #[serde(default)]
    pub runs: RawPairs<'a>,
    pub spent: Option<Raw<'a>>,
    pub play: MoveText<'a>,
    #[serde(default)]
    pub then: Vec<usize>,
    #[serde(default)]
    pub restart: Vec<usize>,
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub enum MoveText<'a> {
    Letter(Raw<'a>),
    Stop,
    Drained,
    Edge,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub struct EntryText<'a> {
    #[serde(alias = "vertex")]
    pub eve: Raw<'a>,
    pub adam: Option<Raw<'a>>,
    pub need: Raw<'a>,
    #[serde(default)]
    pub moves: RawPairs<'a>,
    pub to: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub enum Repeated<'a> {
    Loop(Vec<Raw<'a>>),
    Limit(Vec<Raw<'a>>),
}
