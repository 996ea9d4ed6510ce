//! What a proof holds. Everything is in max-plus signs.

use std::sync::Arc;

use crate::automaton::runs::Run;
use crate::automaton::{Automaton, LetterId, Ratio, StateId, Weight};
use crate::energy::Arena;

/// What a proof is about.
#[derive(Clone, Copy, Debug)]
pub enum SubjectRef<'a> {
    Automaton(&'a Automaton),
    Arena(&'a Arena),
}

/// The game that a claim is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contest {
    /// At ratio p/q, bounds and leads count in q-ths.
    Regret(Ratio),
    Joker,
    Delay,
    /// From this vertex.
    Energy(StateId),
}

/// One claim with its evidence.
#[derive(Clone, Debug)]
pub enum Theorem {
    /// With no bound, he wins with every one.
    AdamWins(Contest, Option<Weight>, StrategyGraph),
    EveWins(Contest, Weight, Defence),
    NotDeterminizable(Vec<WordPart>),
    /// Adam wins the regret game at each of these ratios.
    NoRatio(RuledOut, StrategyGraph),
    /// An online algorithm keeps to this ratio with this regret.
    AlgorithmKeeps(Arc<Automaton>, Ratio, Weight),
    /// An online algorithm keeps to none of these ratios.
    AlgorithmFails(Arc<Automaton>, RuledOut, BadWords),
}

/// Ratios that do not work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuledOut {
    /// All that are smaller than this, or else all.
    pub below: Option<Ratio>,
    /// If so, they fail with a regret of 0, and otherwise with every regret.
    pub is_strict: bool,
}

impl RuledOut {
    /// What Eve's weights and Adam's are multiplied by in a lead.
    pub fn factors(self, automaton: &Automaton) -> (Weight, Weight) {
        self.below.map_or((0, 1), |ratio| ratio.factors(automaton))
    }
}

/// Where an algorithm does badly.
#[derive(Clone, Debug)]
pub struct BadWords {
    pub word: Vec<LetterId>,
    /// A loop that follows the word, and the state in which a rival run goes round it.
    pub repeated: Option<(Vec<LetterId>, StateId)>,
}

/// Adam's strategy.
#[derive(Clone, Debug, Default)]
pub struct StrategyGraph {
    /// A node for each way in which Eve can begin.
    pub starts: Vec<usize>,
    pub nodes: Vec<ProofNode>,
}

/// It claims that Adam wins wherever Eve stands as it says, and his runs are as far ahead.
#[derive(Clone, Debug)]
pub struct ProofNode {
    /// Her state, or the token's vertex. The delay game has none.
    pub eve: StateId,
    /// In the delay game: the runs that she still holds, up to a shift.
    pub window: Vec<Run>,
    /// The runs that he goes on to use, each with the least lead that it has. On an arena there is
    /// one, at the token, and its lead is the energy spent since the last reset.
    pub runs: Vec<Run>,
    pub action: AdamsMove,
    pub arrows: Vec<ProofArrow>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AdamsMove {
    Letter(LetterId),
    Stop,
    /// The energy is below 0.
    Drained,
    /// The owner of the vertex follows an edge.
    Edge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProofArrow {
    pub to: usize,
    /// A joker, a reset, or a run that branches off from Eve's own. The lead starts again from 0.
    pub restarts: bool,
}

/// Eve's strategy.
#[derive(Clone, Debug)]
pub enum Defence {
    Determinizer(Box<Automaton>),
    Table(NeedTable),
}

/// What Eve needs in each position that she lets the play reach.
#[derive(Clone, Debug, Default)]
pub struct NeedTable {
    /// Her initial state. An arena has none, and nor has an empty language.
    pub start: Option<StateId>,
    pub entries: Vec<NeedEntry>,
}

#[derive(Clone, Debug)]
pub struct NeedEntry {
    /// Her state and Adam's, or the vertex twice.
    pub at: (StateId, StateId),
    pub need: Weight,
    /// Where she goes on each letter. At a vertex of hers there is one, whose letter means nothing.
    pub moves: Vec<(LetterId, StateId)>,
}

/// A part of a word on which no deterministic automaton keeps up.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum WordPart {
    Letter(LetterId),
    /// A word that is repeated n times. It lies within no other part.
    Loop(Vec<WordPart>),
    /// A word that is repeated far more often than those around it.
    Limit(Vec<WordPart>),
}

/// Where a strategy of Adam's takes over. In a file that is always the start of the game.
#[derive(Clone, Debug)]
pub struct Outset {
    /// The states that Eve may pick, each with her sum. In the delay game, her window.
    pub eve: Vec<Run>,
    pub runs: Vec<Run>,
}

impl Outset {
    pub fn start(subject: SubjectRef<'_>, contest: Contest) -> Self {
        let runs = match (subject, contest) {
            (SubjectRef::Automaton(automaton), _) => automaton.start_runs(),
            (SubjectRef::Arena(_), Contest::Energy(vertex)) => vec![Run::new(vertex, 0)],
            (SubjectRef::Arena(_), _) => Vec::new(),
        };
        Self { eve: runs.clone(), runs }
    }
}

impl ProofNode {
    pub fn successors(&self) -> Vec<usize> {
        self.arrows.iter().map(|arrow| arrow.to).collect()
    }
}

impl StrategyGraph {
    pub fn successors(&self) -> Vec<Vec<usize>> {
        self.nodes.iter().map(ProofNode::successors).collect()
    }

    pub fn node_on_a_circle(&self) -> Option<usize> {
        super::graph::node_on_a_circle(&self.successors())
    }
}
