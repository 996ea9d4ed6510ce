//! The text on states and arrows, with an estimate of its size.

use std::collections::BTreeMap;

use super::escape::escape;
use super::geometry::PagePoint;
use super::math;
use crate::automaton::{Automaton, StateId, Step, Unit};
use crate::energy::Edge;
use crate::games::Subject;
use crate::text::printable;

/// In millimetres, at 10 points.
const CHARACTER_WIDTH: f64 = 1.8;
const LINE_HEIGHT: f64 = 4.2;
const PADDING: f64 = 0.8;
/// TikZ draws no smaller state.
const LEAST_RADIUS: f64 = 4.5;

/// How names and numbers are set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lettering {
    Text,
    Math,
    /// In footnote size.
    SmallMath,
}

pub struct Label {
    pub tex: String,
    /// Half its width and half its height.
    pub(super) reach: PagePoint,
}

/// One line of a label, and how many characters wide it is.
pub struct LabelLine {
    pub tex: String,
    pub width: usize,
}

impl Label {
    fn new(lines: Vec<LabelLine>, lettering: Lettering) -> Self {
        let scale = if lettering == Lettering::SmallMath { 0.85 } else { 1.0 };
        let width = lines.iter().map(|line| line.width).max().unwrap_or(0) as f64 * CHARACTER_WIDTH;
        let height = lines.len() as f64 * LINE_HEIGHT - 1.2;
        let reach =
            PagePoint { x: scale * width / 2.0 + PADDING, y: scale * height / 2.0 + PADDING };
        let tex = match &lines[..] {
            [line] => line.tex.clone(),
            _ => lines
                .iter()
                .map(|line| format!("{{{}}}", line.tex))
                .collect::<Vec<_>>()
                .join("\\\\"),
        };
        Self { tex, reach }
    }

    pub fn name(name: &str, lettering: Lettering) -> Self {
        let shown = printable(name);
        let tex = match lettering {
            Lettering::Text => escape(&shown),
            Lettering::Math | Lettering::SmallMath => format!("${}$", math::name(name)),
        };
        Self::new(vec![LabelLine { tex, width: shown.chars().count() }], lettering)
    }

    /// An initial or a final weight, or nothing.
    pub fn number(number: Option<String>, lettering: Lettering) -> Self {
        let Some(number) = number else {
            return Self { tex: String::new(), reach: PagePoint::default() };
        };
        Self::new(
            vec![LabelLine { tex: format!("${number}$"), width: number.len() + 1 }],
            lettering,
        )
    }

    /// The labels of the arrows that leave a state, by target. Each weight has a line of its own.
    pub fn of_arrows(
        subject: &Subject,
        from: StateId,
        lettering: Lettering,
    ) -> Vec<(StateId, Self)> {
        let by_target = lines_by_target(subject, from, lettering).into_iter();
        by_target.map(|(to, lines)| (to, Self::new(lines, lettering))).collect()
    }

    /// That of a state with this label.
    pub(super) fn radius(&self) -> f64 {
        self.reach.length().max(LEAST_RADIUS)
    }
}

pub fn lines_by_target(
    subject: &Subject,
    from: StateId,
    lettering: Lettering,
) -> BTreeMap<StateId, Vec<LabelLine>> {
    let mut lines: BTreeMap<StateId, Vec<LabelLine>> = BTreeMap::new();
    match subject {
        Subject::Arena(arena) => {
            for &edge in arena.edges(from) {
                lines.entry(edge.to).or_default().push(edge_line(edge, subject.unit(), lettering));
            }
        }
        Subject::Automaton(automaton) => {
            let mut steps = automaton.machine.from(from).to_vec();
            steps.sort_by_key(|step| (step.to, step.weight));
            let mut groups: Vec<_> =
                steps.chunk_by(|a, b| a.to == b.to && a.weight == b.weight).collect();
            groups.sort_by_key(|group| group[0].letter);
            for group in groups {
                lines
                    .entry(group[0].to)
                    .or_default()
                    .push(letters_line(automaton, group, lettering));
            }
        }
    }
    lines
}

pub fn edge_line(edge: Edge, unit: Unit, lettering: Lettering) -> LabelLine {
    let plain = edge.label(unit);
    let number = Edge { reset: false, ..edge }.label(unit);
    let tex = match lettering {
        Lettering::Text => escape(&plain),
        _ if edge.reset => format!("reset ${number}$"),
        _ => format!("${number}$"),
    };
    LabelLine { tex, width: plain.len() + 1 }
}

/// Transitions that differ only in their letters.
fn letters_line(automaton: &Automaton, steps: &[Step], lettering: Lettering) -> LabelLine {
    // Without the quotes, such a letter would be read as two.
    let spelt = |step: &Step| {
        let name = automaton.letter_label(step.letter);
        if name.contains([',', ':']) { format!("\"{name}\"") } else { name.into_owned() }
    };
    let letters: Vec<_> = steps.iter().map(spelt).collect();
    let weight = automaton.unit().show(automaton.signed(steps[0].weight));
    let plain = format!("{}:{weight}", letters.join(","));
    let width = plain.chars().count();
    if lettering == Lettering::Text {
        return LabelLine { tex: escape(&plain), width };
    }
    let letters: Vec<_> = letters.iter().map(|letter| math::name(letter)).collect();
    let minus_sign = if weight.starts_with('-') { 1 } else { 0 };
    LabelLine {
        tex: format!("${}\\,{{:}}\\,{{{weight}}}$", letters.join(",")),
        width: width + minus_sign,
    }
}
