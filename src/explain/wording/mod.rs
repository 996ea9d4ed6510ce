//! A proof in sentences.

mod claims;

use super::notation::Notation;
use super::outline::{Arrival, End, Outline, TreeLine};
use crate::automaton::{Ratio, Semiring, StateId, Transition};
use crate::games::{Arrows, Voice};
use crate::verify::proof::{AdamsMove, Contest, SubjectRef};

/// Such as "p, q and r".
pub fn listing(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// The lines of the tree that lead to a row, and those that go on beneath it.
#[derive(Clone, Debug, Default)]
pub struct Indent {
    pub lead: String,
    pub under: String,
}

/// An outline with a way of writing arrows.
#[derive(Clone, Copy)]
pub struct ProofWording<'a> {
    pub outline: &'a Outline,
    pub voice: Voice<'a>,
    /// Only the preamble, the premises, the endings and the closing can be set in LaTeX.
    is_latex: bool,
}

impl Outline {
    pub fn reading(&self, arrows: Arrows) -> ProofWording<'_> {
        let voice = self.argument.root.game().voice(arrows);
        ProofWording { outline: self, voice, is_latex: false }
    }

    pub fn in_latex(&self) -> ProofWording<'_> {
        ProofWording { is_latex: true, ..self.reading(Arrows::Drawn) }
    }
}

impl<'a> ProofWording<'a> {
    pub(super) fn notation(self) -> Notation<'a> {
        Notation { voice: self.voice, is_latex: self.is_latex }
    }
    fn contest(self) -> Contest {
        self.outline.argument.contest
    }

    fn has_costs(self) -> bool {
        let automaton = self.voice.subject.automaton();
        automaton.is_some_and(|automaton| automaton.semiring == Semiring::MinPlus)
    }

    fn runs_to(self, states: impl Iterator<Item = StateId>) -> String {
        let names: Vec<_> = states.map(|state| self.notation().state(state)).collect();
        let runs = if names.len() == 1 { "run" } else { "runs" };
        format!("the {runs} to {}", listing(names))
    }

    /// What a reader must know before the tree.
    pub fn preamble(self) -> Vec<String> {
        let argument = &self.outline.argument;
        let mut lines = Vec::new();
        if argument.wins_every_bound {
            lines.push("Adam wins with every bound, since no step below depends on it.".into());
        }

        if self.contest() == Contest::Delay {
            lines.push(format!(
                "An output keeps the runs that are within {} of Eve's total. Keeping fewer cannot help her, so only the largest sets are shown.",
                self.notation().formula(self.voice.limit())
            ));
            if self.voice.subject.automaton().is_some_and(|automaton| !automaton.markers().end) {
                lines.push("On an accepted word her total must be the word's value, or Adam stops and wins.".into());
            }
        }

        if self.voice.ratio != Ratio::ONE {
            let ratio = self.notation().formula(self.voice.ratio.to_string());
            lines.push(if self.has_costs() {
                format!("A run is ahead by what Eve pays, less {ratio} times what the run pays.")
            } else {
                format!("A run is ahead by what it earns, less {ratio} times what Eve earns.")
            });
            let mut arrows = argument.strategy.nodes.iter().flat_map(|node| &node.arrows);
            if arrows.any(|arrow| arrow.restarts) {
                let line =
                    "For a run that branches off from hers, that is counted from where they part.";
                lines.push(line.into());
            }
        }
        lines
    }

    /// Why going round for ever does not save Eve, if she can.
    pub fn closing(self) -> Option<String> {
        self.outline.argument.strategy.node_on_a_circle()?;
        let reason = match self.contest() {
            Contest::Regret(_) => {
                "The runs that Adam counts on gain on her with every circle, and once one is far enough ahead, he finishes the word on it and wins."
            }
            _ => "Every circle costs her energy, so in the end it falls below 0.",
        };
        Some(format!("Eve cannot go round for ever. {reason}"))
    }

    fn transition(self, Transition { from, weight, to, .. }: Transition) -> String {
        let path = self.voice.path([self.voice.state(from), self.voice.state(to)]);
        format!("{path} ({})", self.voice.weight(weight))
    }

    fn start(self, row: &TreeLine, hers: Option<StateId>, his: Option<StateId>) -> String {
        let voice = self.voice;
        let Some(automaton) = voice.subject.automaton() else {
            let vertex = self.outline.argument.node(row.node).eve;
            return format!("The token is at {}.", voice.state(vertex));
        };
        if automaton.plain_part().initial.len() <= 1 {
            return String::new();
        }
        let mut picks = Vec::new();
        if let Some(state) = hers {
            picks.push(format!("Eve starts in {}.", voice.state(state)));
        }
        if let Some(state) = his {
            picks.push(format!("Adam starts in {}.", voice.state(state)));
        }
        picks.join(" ")
    }

    /// How the play comes to a row; empty if nothing happens.
    pub fn arrival(self, row: &TreeLine) -> String {
        let voice = self.voice;
        match &row.tally.arrival {
            Arrival::Start(hers, his) => self.start(row, *hers, *his),
            Arrival::Transitions { hers, his: None, .. } => {
                format!("Eve takes {}.", self.transition(*hers))
            }
            Arrival::Transitions { hers, his: Some(his), restarts } => {
                let how = match (self.contest(), restarts) {
                    (Contest::Joker, false) => "Adam",
                    (Contest::Joker, true) => "Adam with a joker",
                    _ => "a run branches off by",
                };
                format!(
                    "Eve takes {}, and {how} {}.",
                    self.transition(*hers),
                    self.transition(*his)
                )
            }
            Arrival::Edge(from, edge) => {
                let SubjectRef::Arena(arena) = voice.subject.borrowed() else {
                    return String::new();
                };
                let path = voice.path([voice.state(*from), voice.state(edge.to)]);
                let label = edge.label(voice.subject.unit());
                format!("{} takes {path} ({label}).", arena.owner(*from))
            }
            Arrival::Output { output: None, .. } => "Eve outputs any number.".into(),
            Arrival::Output { output: Some(output), dropped } if dropped.is_empty() => {
                format!("Eve outputs {}.", voice.weight(*output))
            }
            Arrival::Output { output: Some(output), dropped } => {
                let lost = self.runs_to(dropped.iter().copied());
                format!("Eve outputs {} and loses {lost}.", voice.weight(*output))
            }
        }
    }

    /// Adam's move in a row; empty if he makes none of his own.
    pub fn action(self, row: &TreeLine) -> String {
        match self.outline.action(row) {
            Some(AdamsMove::Letter(letter)) => format!("Adam plays {}.", self.voice.letter(letter)),
            Some(AdamsMove::Stop) => "Adam stops.".into(),
            _ => String::new(),
        }
    }

    pub fn moves(self, row: &TreeLine) -> String {
        let mark = row.mark.map_or(String::new(), |mark| format!("[{mark}]"));
        let mut parts = vec![self.arrival(row), mark, self.action(row)];
        parts.retain(|part| !part.is_empty());
        parts.join(" ")
    }

    /// The same for a narrow place.
    pub fn brief(self, row: &TreeLine) -> String {
        let voice = self.voice;
        let first = match &row.tally.arrival {
            Arrival::Start(..) | Arrival::Edge(..) => {
                self.arrival(row).strip_suffix('.').unwrap_or_default().to_owned()
            }
            Arrival::Transitions { hers, .. } => format!("Eve: {}", self.transition(*hers)),
            Arrival::Output { output: None, .. } => "Eve: any output".into(),
            Arrival::Output { output: Some(output), .. } => {
                format!("Eve: output {}", voice.weight(*output))
            }
        };

        let mut adams = Vec::new();
        if let Arrival::Transitions { his: Some(his), restarts, .. } = row.tally.arrival {
            let how = match (self.contest(), restarts) {
                (_, false) => "",
                (Contest::Joker, true) => "joker ",
                (_, true) => "new run ",
            };
            adams.push(format!("{how}{}", self.transition(his)));
        }
        match self.outline.action(row) {
            Some(AdamsMove::Letter(letter)) => adams.push(voice.letter(letter).into()),
            Some(AdamsMove::Stop) => adams.push("stop".into()),
            _ => {}
        }

        let mut parts = Vec::new();
        if !first.is_empty() {
            parts.push(first);
        }
        if !adams.is_empty() {
            parts.push(format!("Adam: {}", adams.join(", then ")));
        }
        parts.join(", ") + &row.mark.map_or(String::new(), |mark| format!(" [{mark}]"))
    }

    fn mark_of(self, row: usize) -> String {
        format!("[{}]", self.outline.rows[row].mark.unwrap_or(0))
    }

    /// How a row ends, in a word or two.
    pub fn tag(self, row: &TreeLine) -> String {
        match row.end {
            Some(End::Won) => "Adam wins".into(),
            Some(End::Loops(at)) => format!("back to {}", self.mark_of(at)),
            Some(End::Joins(at)) => format!("as at {}", self.mark_of(at)),
            Some(End::Cut) => "cut here".into(),
            None => String::new(),
        }
    }

    /// Only a real choice forks the tree; a forced line stays in its column.
    pub fn indents(self) -> Vec<Indent> {
        let (fork, last_fork, stem) = match self.voice.arrows {
            Arrows::Drawn => ("├─ ", "╰─ ", "│  "),
            _ => ("+- ", "`- ", "|  "),
        };
        let children = self.outline.children_by_parent();

        let mut indents: Vec<Indent> = Vec::new();
        for (at, row) in self.outline.rows.iter().enumerate() {
            let (lead, under) = match children[&row.parent][..] {
                [_] => ("", ""),
                [.., youngest] if youngest == at => (last_fork, "   "),
                _ => (fork, stem),
            };
            let above = row.parent.map_or("", |parent| &indents[parent].under);
            indents
                .push(Indent { lead: format!("{above}{lead}"), under: format!("{above}{under}") });
        }
        indents
    }
}
