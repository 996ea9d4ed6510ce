//! Turns the names and numbers of a proof file into those of its automaton or arena.

use std::sync::Arc;

use super::shape::{
    ClaimText, EntryText, MoveText, ProofText, RawPairs, Repeated, StepText, Versioned,
};
use super::{ALGORITHM, EVERY, VERSION};
use crate::automaton::runs::Run;
use crate::automaton::{Automaton, LetterId, Ratio, StateId, Unit, Weight, unit};
use crate::budget::Budget;
use crate::format::number;
use crate::format::ron::automaton;
use crate::format::ron::kind::Kind;
use crate::format::ron::raw::Raw;
use crate::format::ron::syntax::Source;
use crate::games::{GameKind, Subject};
use crate::prove::ProofError;
use crate::text::quoted;
use crate::verify::proof::{
    AdamsMove, BadWords, Contest, Defence, NeedEntry, NeedTable, ProofArrow, ProofNode, Rejection,
    RuledOut, StrategyGraph, Theorem, WordPart, flaw,
};

pub fn theorems(
    subject: &Subject,
    text: &str,
    budget: &Budget,
) -> Result<Vec<Theorem>, ProofError> {
    let source = Source { text, row: "a pair such as (\"q\", 3)" };
    let check_version = |version: Raw<'_>| {
        if number::whole_number(version.0).ok() == Some(VERSION) {
            return Ok(());
        }
        let message = format!(
            "this maxplay reads proofs of version {VERSION}; a later version needs a newer maxplay"
        );
        Err(source.error(version, message))
    };
    let ProofText { version, algorithm, claims } = match source.document(text, Kind::Proof) {
        Ok(file) => file,
        Err(error) => {
            let Versioned { version } = source.document(text, Kind::Proof)?;
            check_version(version)?;
            return Err(error.into());
        }
    };
    check_version(version)?;
    if claims.is_empty() {
        return Err(source.error(version, "the proof makes no claim").into());
    }

    let algorithm = match algorithm {
        Some(raw) => Some(Arc::new(automaton::read(text, raw.0)?.value)),
        None => None,
    };
    let algorithm = algorithm.as_ref();
    let reader = ProofReader { source, subject, algorithm, unit: subject.unit(), budget };
    let mut theorems = Vec::new();
    for (at, claim) in claims.into_iter().enumerate() {
        budget.check()?;
        theorems.push(reader.claim(claim).map_err(|error| placed(error, |why| why.at_claim(at)))?);
    }
    Ok(theorems)
}

/// Says in which part of the proof a flaw lies. Other errors have a place in the file already.
fn placed(error: ProofError, place: impl FnOnce(Rejection) -> Rejection) -> ProofError {
    match error {
        ProofError::Flawed(flaw) => place(Rejection::Flawed(flaw)).into(),
        other => other,
    }
}

#[derive(Clone, Copy)]
struct ProofReader<'a> {
    source: Source<'a>,
    subject: &'a Subject,
    algorithm: Option<&'a Arc<Automaton>>,
    /// What bounds and leads count in.
    unit: Unit,
    budget: &'a Budget,
}

impl<'a> ProofReader<'a> {
    fn error(self, raw: Raw<'a>, message: impl std::fmt::Display) -> ProofError {
        self.source.error(raw, message).into()
    }

    fn state(self, raw: Raw<'a>) -> Result<StateId, ProofError> {
        let name = self.source.spelling(raw)?;
        let Some(state) = self.subject.find(&name) else {
            let among = if self.subject.automaton().is_some() { " in the trim part" } else { "" };
            return Err(
                flaw(format!("there is no state or vertex {}{among}", quoted(&name))).into()
            );
        };
        Ok(state)
    }

    fn letter(self, raw: Raw<'a>) -> Result<LetterId, ProofError> {
        let name = self.source.spelling(raw)?;
        let Some(automaton) = self.subject.automaton() else {
            return Err(flaw("an arena has no letters").into());
        };
        let Some(letter) = automaton.letter_names.find(&name) else {
            return Err(
                flaw(format!("there is no letter {} in the trim part", quoted(&name))).into()
            );
        };
        Ok(LetterId::new(letter))
    }

    fn number(self, raw: Raw<'a>) -> Result<Weight, ProofError> {
        let Some(number) = unit::fraction(raw.0.trim_matches('"')) else {
            return Err(self.error(raw, "expected a number, such as -2, 0.5 or \"3/4\""));
        };
        let misfit = |why| flaw(format!("{number} does not fit the weights: {why}")).into();
        self.unit.count(number).map_err(misfit)
    }

    fn ratio(self, raw: Raw<'a>) -> Result<Ratio, ProofError> {
        raw.0.trim_matches('"').parse().map_err(|why| self.error(raw, why))
    }

    /// A reader that counts in the unit of this game.
    fn for_contest(self, contest: Contest) -> Self {
        match contest {
            Contest::Regret(ratio) => Self { unit: ratio.divide(self.subject.unit()), ..self },
            _ => self,
        }
    }

    fn runs(self, pairs: &RawPairs<'a>) -> Result<Vec<Run>, ProofError> {
        let run = |&(state, sum): &(_, _)| Ok(Run::new(self.state(state)?, self.number(sum)?));
        pairs.iter().map(run).collect()
    }

    fn contest(
        self,
        game: GameKind,
        ratio: Option<Raw<'a>>,
        from: Option<Raw<'a>>,
    ) -> Result<Contest, ProofError> {
        match (game, ratio, from) {
            (GameKind::Regret, None, None) => Ok(Contest::Regret(Ratio::ONE)),
            (GameKind::Regret, Some(ratio), None) => Ok(Contest::Regret(self.ratio(ratio)?)),
            (GameKind::Joker, None, None) => Ok(Contest::Joker),
            (GameKind::Delay, None, None) => Ok(Contest::Delay),
            (GameKind::Energy, None, None) => {
                Ok(Contest::Energy(self.subject.initial().first().copied().unwrap_or_default()))
            }
            (GameKind::Energy, None, Some(vertex)) => Ok(Contest::Energy(self.state(vertex)?)),
            (_, _, Some(raw)) => {
                Err(self.error(raw, "only the energy game has \"from\", and it has no ratio"))
            }
            (_, Some(raw), _) => Err(self.error(raw, "only the regret game is played at a ratio")),
        }
    }

    fn claim(self, claim: ClaimText<'a>) -> Result<Theorem, ProofError> {
        match claim {
            ClaimText::AdamWins { game, ratio, from, bound, start, steps } => {
                let contest = self.contest(game, ratio, from)?;
                let reader = self.for_contest(contest);
                let bound = if bound.0 == EVERY { None } else { Some(reader.number(bound)?) };
                Ok(Theorem::AdamWins(contest, bound, reader.strategy(contest, start, steps)?))
            }
            ClaimText::EveWins { game, ratio, from, bound, determinizer: Some(raw), .. }
                if raw.0 == ALGORITHM =>
            {
                let contest @ Contest::Regret(ratio) = self.contest(game, ratio, from)? else {
                    return Err(self.error(raw, "an algorithm plays only the regret game"));
                };
                let bound = self.for_contest(contest).number(bound)?;
                Ok(Theorem::AlgorithmKeeps(self.algorithm(raw)?, ratio, bound))
            }
            ClaimText::EveWins { game, ratio, from, bound, determinizer, start, table } => {
                let contest = self.contest(game, ratio, from)?;
                let defence = match determinizer {
                    Some(raw) => {
                        let found = automaton::read(self.source.text, raw.0)?;
                        Defence::Determinizer(Box::new(found.value))
                    }
                    None => Defence::Table(self.table(contest, start, table)?),
                };
                Ok(Theorem::EveWins(contest, self.for_contest(contest).number(bound)?, defence))
            }
            ClaimText::NotDeterminizable { word } => {
                Ok(Theorem::NotDeterminizable(self.word_parts(word)?))
            }
            ClaimText::NoRatio { below, strict, start, steps } => {
                let claim = self.ruled_out(below, strict)?;
                let contest = Contest::Regret(claim.below.unwrap_or(Ratio::ONE));
                let strategy = self.for_contest(contest).strategy(contest, start, steps)?;
                Ok(Theorem::NoRatio(claim, strategy))
            }
            ClaimText::AlgorithmFails { below, strict, word, repeat, rival } => {
                let repeated = match (&repeat[..], rival) {
                    ([], None) => None,
                    ([_, ..], Some(rival)) => Some((self.letters(&repeat)?, self.state(rival)?)),
                    _ => return Err(self.error(below, "\"repeat\" and \"rival\" go together")),
                };
                let words = BadWords { word: self.letters(&word)?, repeated };
                Ok(Theorem::AlgorithmFails(
                    self.algorithm(below)?,
                    self.ruled_out(below, strict)?,
                    words,
                ))
            }
        }
    }

    fn ruled_out(self, below: Raw<'a>, is_strict: bool) -> Result<RuledOut, ProofError> {
        let below = if below.0 == EVERY { None } else { Some(self.ratio(below)?) };
        Ok(RuledOut { below, is_strict })
    }

    /// The algorithm of the proof, which the claim at `place` is about.
    fn algorithm(self, place: Raw<'a>) -> Result<Arc<Automaton>, ProofError> {
        let missing = || self.error(place, "this claim needs the field \"algorithm\" in the proof");
        self.algorithm.cloned().ok_or_else(missing)
    }

    fn letters(self, word: &[Raw<'a>]) -> Result<Vec<LetterId>, ProofError> {
        word.iter().map(|&raw| self.letter(raw)).collect()
    }

    fn strategy(
        self,
        contest: Contest,
        starts: Vec<usize>,
        steps: Vec<StepText<'a>>,
    ) -> Result<StrategyGraph, ProofError> {
        let mut meter = self.budget.meter("reading the proof");
        let mut nodes = Vec::with_capacity(steps.len());
        for (at, step) in steps.into_iter().enumerate() {
            meter.work(step.runs.len() + step.window.len())?;
            let node = self.node(contest, at, &step);
            nodes.push(node.map_err(|error| placed(error, |why| why.at_step(at)))?);
        }
        Ok(StrategyGraph { starts, nodes })
    }

    fn node(
        self,
        contest: Contest,
        at: usize,
        step: &StepText<'a>,
    ) -> Result<ProofNode, ProofError> {
        if step.step.0.parse() != Ok(at) {
            let message = format!("steps are numbered in order from 0, so this is step {at}");
            return Err(self.error(step.step, message));
        }
        let (eve, runs) = self.position(contest, step)?;
        let action = match step.play {
            MoveText::Letter(raw) => AdamsMove::Letter(self.letter(raw)?),
            MoveText::Stop => AdamsMove::Stop,
            MoveText::Drained => AdamsMove::Drained,
            MoveText::Edge => AdamsMove::Edge,
        };
        let continuing = step.then.iter().map(|&to| ProofArrow { to, restarts: false });
        let restarting = step.restart.iter().map(|&to| ProofArrow { to, restarts: true });
        let arrows = continuing.chain(restarting).collect();
        Ok(ProofNode { eve, window: self.runs(&step.window)?, runs, action, arrows })
    }

    /// Eve's state and Adam's runs, which each game gives by other fields.
    fn position(
        self,
        contest: Contest,
        step: &StepText<'a>,
    ) -> Result<(StateId, Vec<Run>), ProofError> {
        let expected = |fields: &str| {
            self.error(step.step, format!("in this game a step gives its position by {fields}"))
        };
        match (contest, step.eve, step.spent) {
            (Contest::Delay, None, None) if step.restart.is_empty() => {
                Ok((StateId::default(), self.runs(&step.runs)?))
            }
            (Contest::Delay, ..) => Err(expected("\"window\" and \"runs\", and never restarts")),
            (Contest::Energy(_), Some(vertex), Some(spent))
                if step.window.is_empty() && step.runs.is_empty() =>
            {
                let vertex = self.state(vertex)?;
                Ok((vertex, vec![Run::new(vertex, self.number(spent)?)]))
            }
            (Contest::Energy(_), ..) => Err(expected("\"vertex\" and \"spent\"")),
            (_, Some(eve), None) if step.window.is_empty() => {
                Ok((self.state(eve)?, self.runs(&step.runs)?))
            }
            _ => Err(expected("\"eve\" and \"runs\"")),
        }
    }

    fn table(
        self,
        contest: Contest,
        start: Option<Raw<'a>>,
        rows: Vec<EntryText<'a>>,
    ) -> Result<NeedTable, ProofError> {
        let mut meter = self.budget.meter("reading the proof");
        let start = start.map(|raw| self.state(raw)).transpose()?;
        let mut entries = Vec::with_capacity(rows.len());
        for row in rows {
            meter.work(row.moves.len())?;
            entries.push(self.entry(contest, &row)?);
        }
        Ok(NeedTable { start, entries })
    }

    fn entry(self, contest: Contest, entry: &EntryText<'a>) -> Result<NeedEntry, ProofError> {
        let mut moves = Vec::new();
        let adam = match (contest, entry.adam, entry.to) {
            (Contest::Energy(_), None, to) if entry.moves.is_empty() => {
                if let Some(to) = to {
                    moves.push((LetterId::default(), self.state(to)?));
                }
                entry.eve
            }
            (Contest::Joker, Some(adam), None) => {
                for &(letter, to) in &entry.moves {
                    moves.push((self.letter(letter)?, self.state(to)?));
                }
                adam
            }
            _ => {
                let fields = "an entry has \"eve\", \"adam\" and \"moves\" in the Joker game, and \"vertex\" and \"to\" in the energy game";
                return Err(self.error(entry.eve, fields));
            }
        };
        let at = (self.state(entry.eve)?, self.state(adam)?);
        Ok(NeedEntry { at, need: self.number(entry.need)?, moves })
    }

    fn word_parts(self, word: Vec<Raw<'a>>) -> Result<Vec<WordPart>, ProofError> {
        word.into_iter().map(|raw| self.word_part(raw)).collect()
    }

    fn word_part(self, raw: Raw<'a>) -> Result<WordPart, ProofError> {
        let is_repeated = raw.0.starts_with('L') && raw.0.ends_with(')');
        if !is_repeated {
            return Ok(WordPart::Letter(self.letter(raw)?));
        }
        self.budget.check()?;
        match self.source.parse(raw)? {
            Repeated::Loop(word) => Ok(WordPart::Loop(self.word_parts(word)?)),
            Repeated::Limit(word) => Ok(WordPart::Limit(self.word_parts(word)?)),
        }
    }
}
