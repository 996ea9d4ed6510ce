//! What the editor holds its text against, when it was opened from a comparison or an exercise.

use std::sync::Arc;

use ratatui::text::{Line, Span};

use super::mirroring::text_for_a_class;
use super::operand::Role;
use super::terms::StatedClaim;
use crate::automaton::Automaton;
use crate::classroom::mirror::CounterpartMirror;
use crate::format::Syntax;
use crate::games::Subject;
use crate::lab::compare::{Comparison, Mismatch};
use crate::tui::answers::{Answers, Matchup, Told};
use crate::tui::diagram::Marks;
use crate::tui::theme;
use crate::tui::widgets::text::styled;

pub struct Counterpart {
    /// The side that is being edited.
    edited: Role,
    /// The other side, and the format of its file.
    fixed: (Arc<Automaton>, Syntax),
    pub claim: StatedClaim,
    pub is_exercise: bool,
    /// For the last text that could be read, or a sentence on why there is none.
    pub matchup: Result<Matchup, String>,
}

/// `other` was read from a file with this syntax.
pub fn match_up(
    original: &Arc<Automaton>,
    (other, syntax): (&Arc<Automaton>, Syntax),
    claim: &StatedClaim,
    is_exercise: bool,
) -> Result<Matchup, String> {
    let mut other = other.clone();
    syntax.undo_negation(&mut other, original);
    Ok(Matchup { original: original.clone(), other, claim: claim.about(original)?, is_exercise })
}

impl Counterpart {
    pub fn new(edited: Role, fixed: (Arc<Automaton>, Syntax), claim: StatedClaim) -> Self {
        Self { edited, fixed, claim, is_exercise: false, matchup: Err(String::new()) }
    }

    pub fn of_exercise(original: Arc<Automaton>, claim: StatedClaim) -> Self {
        Self { is_exercise: true, ..Self::new(Role::Construction, (original, Syntax::Ron), claim) }
    }

    /// `None` if the other side is too large to send to a class.
    pub fn as_mirror(&self) -> Option<CounterpartMirror> {
        let fixed = match (self.edited, &self.matchup) {
            // There its signs may have been turned.
            (Role::Original, Ok(matchup)) => &matchup.other,
            _ => &self.fixed.0,
        };
        Some(CounterpartMirror {
            fixed: text_for_a_class(fixed)?,
            edits_original: self.edited == Role::Original,
            claim: self.claim.to_string(),
            is_exercise: self.is_exercise,
        })
    }

    pub fn of_mirror(mirror: &CounterpartMirror) -> Option<Self> {
        let edited = if mirror.edits_original { Role::Original } else { Role::Construction };
        let fixed = (Arc::new(mirror.fixed.parse().ok()?), Syntax::Ron);
        let counterpart = Self::new(edited, fixed, mirror.claim.parse().ok()?);
        Some(Self { is_exercise: mirror.is_exercise, ..counterpart })
    }

    /// The editor has read a new version of its text.
    pub fn follow(&mut self, subject: &Subject, syntax: Syntax) {
        let (fixed, fixed_syntax) = &self.fixed;
        self.matchup = match (subject.automaton(), self.edited) {
            (None, _) => Err("This is an arena, but an automaton is needed here.".into()),
            (Some(edited), Role::Original) => {
                match_up(edited, (fixed, *fixed_syntax), &self.claim, self.is_exercise)
            }
            (Some(edited), Role::Construction) => {
                match_up(fixed, (edited, syntax), &self.claim, self.is_exercise)
            }
        };
    }

    pub fn holds(&self, answers: &Answers) -> bool {
        let Ok(matchup) = &self.matchup else { return false };
        matches!(answers.comparison(matchup), Told::Known(Comparison::Holds))
    }

    /// For the diagram of the side that is being edited.
    pub fn marks(&self, answers: &Answers) -> Marks {
        match (&self.matchup, self.edited) {
            (Ok(matchup), Role::Construction) => blame(matchup, answers),
            _ => Marks::default(),
        }
    }
}

pub fn mismatch<'a>(matchup: &Matchup, answers: &'a Answers) -> Option<&'a Mismatch> {
    match answers.comparison(matchup) {
        Told::Known(Comparison::Fails(mismatch)) => Some(mismatch),
        _ => None,
    }
}

/// Marks the state and the arrow of the construction that the reason or the repair names.
pub fn blame(matchup: &Matchup, answers: &Answers) -> Marks {
    let Some(mismatch) = mismatch(matchup, answers) else { return Marks::default() };
    let other = &matchup.other;
    let repaired = mismatch.repair.as_ref().map(|repair| (&*repair.from, &*repair.letter));
    let arrow = |(state, letter): (&str, &str)| {
        let from = other.state(state)?;
        let letter = other.letter(letter)?;
        let useful = other.plain_part().on(from, letter).first();
        Some((from, useful.or(other.machine.on(from, letter).first())?.to))
    };
    Marks {
        selected: mismatch.blamed_state().and_then(|name| other.state(name)),
        considered: mismatch.blamed_transition().or(repaired).and_then(arrow),
        ..Marks::default()
    }
}

/// Whether the claim holds, why not, and the repair.
pub fn verdict_lines(matchup: &Result<Matchup, String>, answers: &Answers) -> Vec<Line<'static>> {
    let matchup = match matchup {
        Ok(matchup) => matchup,
        Err(why) => return vec![styled(why, theme::WARNING)],
    };
    let comparison = match answers.comparison(matchup) {
        Told::Known(comparison) => comparison,
        Told::Hidden => return vec![styled("The verdict is hidden.", theme::FAINT)],
        Told::Pending(progress) => {
            return vec![styled(progress.unwrap_or_else(|| "Comparing…".into()), theme::FAINT)];
        }
    };
    let opening = |word: &'static str, style, text: String| {
        Line::from_iter([Span::styled(word, style), Span::raw(text)])
    };
    let reason = || comparison.reason(&matchup.original, &matchup.other, matchup.claim);
    match comparison {
        Comparison::Holds => vec![opening("✓ It holds. ", theme::ACCENT, reason())],
        Comparison::Unknown { .. } => vec![opening("Unknown: ", theme::STRONG, reason())],
        Comparison::Fails(mismatch) => {
            let mut lines = vec![opening("× It fails. ", theme::WARNING, mismatch.reason.clone())];
            if let Some(repair) = &mismatch.repair {
                lines.push(styled(repair.to_string(), theme::ACCENT));
            }
            lines
        }
    }
}
