//! Why no deterministic automaton has the same values: the rival cycles, and the values as n grows.

use std::sync::Arc;

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::automaton::{Automaton, Transition, Weight};
use crate::energy::Player;
use crate::games::{Arrows, Subject, Voice};
use crate::tui::frame::Frame;

use crate::solve::refute::lemma::{Growth, Lemma};
use crate::tui::diagram::{Diagram, Marks};
use crate::tui::keys::moved;
use crate::tui::theme;
use crate::tui::widgets::border::{footer, pane};
use crate::tui::widgets::plot::Plot;
use crate::tui::widgets::text::{hanging, rows, styled, wrap_all};

/// The chart shows at least this many values of n.
const FEWEST_CHARTED: usize = 8;
/// The chart's arithmetic must not overflow.
const LARGEST_CHARTED: Weight = 1 << 58;
const LOWEST_PICTURES: u16 = 10;
/// A narrower chart gets a shorter legend.
const WIDE_LEGEND: u16 = 34;
/// A longer cycle is only marked in the diagram.
const MOST_STOPS: usize = 6;

pub struct Witness {
    automaton: Arc<Automaton>,
    pub lemma: Lemma,
    /// For each family of words, the cycles of a best run.
    cycles: Vec<Vec<Vec<Transition>>>,
    family: usize,
    n: usize,
    scroll: usize,
}

impl Witness {
    pub fn new(automaton: Arc<Automaton>, lemma: Lemma, cycles: Vec<Vec<Vec<Transition>>>) -> Self {
        Self { automaton, lemma, cycles, family: 0, n: 1, scroll: 0 }
    }

    pub fn step_n(&mut self, by: isize) {
        let most = self.lemma.growths.iter().map(|growth| growth.values.len()).min().unwrap_or(1);
        self.n = 1 + moved(self.n - 1, by, most);
    }

    /// Goes through the words, and after the last one on through the text.
    pub fn step(&mut self, by: isize) {
        let last = self.cycles.len() - 1;
        let place = moved(self.family + self.scroll, by, last + 12);
        self.family = place.min(last);
        self.scroll = place.saturating_sub(last);
    }

    pub fn place(&self) -> Vec<usize> {
        vec![self.family + self.scroll, self.n]
    }

    pub fn go_to(&mut self, place: &[usize]) {
        if let &[row, n] = place {
            self.family = 0;
            self.scroll = 0;
            self.n = 1;
            self.step(row.min(1 << 20) as isize);
            self.step_n(n.clamp(1, 1 << 20) as isize - 1);
        }
    }

    /// The chosen word with its present n.
    pub fn word(&self) -> String {
        self.automaton.spell_powers(&self.lemma.growths[self.family].at(self.n))
    }

    /// The last family is the rival of all the others.
    fn side(&self, family: usize) -> (Player, &'static str, Style) {
        let (player, glyph) = if family + 1 == self.cycles.len() {
            (Player::Eve, "●")
        } else {
            (Player::Adam, "○")
        };
        (player, glyph, theme::player(player))
    }

    /// The values of the other words added up, and that of the last, in the automaton's own signs.
    fn rivals(&self, n: usize) -> [Option<Weight>; 2] {
        let (others, last) = self.lemma.growths.split_at(self.cycles.len() - 1);
        let total = |growths: &[Growth]| {
            let mut sum: i128 = 0;
            for growth in growths {
                sum += (*growth.values.get(n.checked_sub(1)?)?)?;
            }
            let sum = Weight::try_from(sum).ok().filter(|sum| sum.abs() < LARGEST_CHARTED)?;
            Some(self.automaton.signed(sum))
        };
        [total(others), total(last)]
    }

    fn text(&self, voice: &Voice<'_>, width: u16) -> Vec<Line<'static>> {
        let Self { lemma, automaton, .. } = self;
        let mut lines = Vec::new();
        for (at, growth) in lemma.growths.iter().enumerate() {
            let (_, glyph, style) = self.side(at);
            let is_chosen = at == self.family;
            let value = match (lemma.has_values(), growth.values[self.n - 1]) {
                (false, _) => ":".into(),
                (true, None) => " is not accepted.".into(),
                (true, Some(_)) => format!(" is worth {}.", growth.shown(automaton, self.n)),
            };
            let word = Span::styled(
                lemma.spell(automaton, &growth.word),
                if is_chosen { theme::SELECTED } else { theme::STRONG },
            );
            let text =
                Line::from_iter([word, Span::raw(format!("{value} {}", growth.trend(automaton)))]);
            lines.extend(hanging(
                Span::styled(format!("{}{glyph} ", if is_chosen { "▶" } else { " " }), style),
                text,
                width,
            ));
        }
        let notes = lemma
            .remark(&|word| lemma.spell(automaton, word))
            .into_iter()
            .chain([lemma.conclusion(automaton)]);
        let notes: Vec<_> = notes
            .map(Line::from)
            .chain(self.route(voice).map(|text| styled(text, theme::FAINT)))
            .collect();
        lines.extend(wrap_all(&notes, width));
        lines
    }

    fn route(&self, voice: &Voice<'_>) -> Option<String> {
        let cycles = &self.cycles[self.family];
        if cycles.is_empty() {
            return None;
        }
        let each = cycles.iter().map(|cycle| {
            let mut stops: Vec<_> = cycle
                .iter()
                .map(|step| step.from)
                .chain(cycle.last().map(|step| step.to))
                .collect();
            if stops.len() > MOST_STOPS {
                stops.sort_unstable();
                stops.dedup();
                return format!(
                    "a cycle through {}",
                    stops.iter().map(|&q| voice.state(q)).collect::<Vec<_>>().join(", ")
                );
            }
            voice.path(stops.into_iter().map(|state| voice.state(state)))
        });
        Some(format!(
            "On the chosen word a best run goes round {}.",
            each.collect::<Vec<_>>().join(", and then ")
        ))
    }

    fn marks(&self) -> Marks {
        let mut marks = Marks {
            selected: self.cycles[self.family].first().map(|cycle| cycle[0].from),
            ..Marks::default()
        };
        for family in std::iter::once(self.family).chain(0..self.cycles.len()) {
            for step in self.cycles[family].iter().flatten() {
                if marks.taken.iter().all(|&(_, from, to)| (from, to) != (step.from, step.to)) {
                    marks.taken.push((Some(self.side(family).0), step.from, step.to));
                }
            }
        }
        marks
    }

    fn chart(&self, voice: &Voice<'_>, area: Rect, frame: &mut Frame<'_>) {
        let inner = pane(frame, area, "The values as n grows", false);
        let last = self.cycles.len() - 1;
        let (others, rival) = match (last, area.width >= WIDE_LEGEND) {
            (1, true) => (" first word ", " last word "),
            (1, false) => (" first ", " last "),
            (_, true) => (" the others' sum ", " last word "),
            (_, false) => (" sum ", " last "),
        };
        let key = |family, text| {
            [
                Span::styled(format!(" {}", self.side(family).1), self.side(family).2),
                Span::raw(text),
            ]
        };
        footer(frame, area, key(0, others).into_iter().chain(key(last, rival)).collect());
        if !self.lemma.has_values() {
            return;
        }
        let fitting = usize::from(inner.width / 4).saturating_sub(2);
        let pairs: Vec<_> =
            (0..=self.n.max(FEWEST_CHARTED.min(fitting))).map(|n| self.rivals(n)).collect();
        let values: Vec<Vec<_>> =
            pairs.iter().map(|pair| pair.iter().flatten().copied().collect()).collect();
        let Some(mut plot) = Plot::new(frame, inner, &[0], (&values, &[]), voice) else { return };
        for n in plot.shown.clone() {
            for ((value, family), shift) in pairs[n].into_iter().zip([0, last]).zip(0..) {
                let (_, glyph, style) = self.side(family);
                if let Some(value) = value {
                    plot.write((plot.column(n) + shift, plot.row(value)), glyph, style);
                }
            }
        }
        if plot.shown.contains(&self.n) {
            plot.label(self.n, &self.n.to_string(), theme::SELECTED);
        }
    }

    pub fn draw(&self, diagram: &Diagram, area: Rect, frame: &mut Frame<'_>) {
        let subject = Subject::Automaton(self.automaton.clone());
        let game = subject.game(None);
        let voice = game.voice(Arrows::on_screen());
        let text = self.text(&voice, area.width.saturating_sub(4));
        let height =
            (text.len().min(100) as u16 + 2).min(area.height.saturating_sub(LOWEST_PICTURES));
        let [pictures, bottom] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(area);
        let [left, right] =
            Layout::horizontal([Constraint::Fill(5), Constraint::Fill(4)]).areas(pictures);
        let marks = self.marks();
        pane(frame, left, "The rival cycles", false);
        diagram.draw(&subject, &marks, left.inner(Margin::new(1, 1)), frame);
        if let Some(remark) = diagram.remark(&subject) {
            footer(frame, left, remark);
        }
        self.chart(&voice, right, frame);
        let counts = self.lemma.illustration().map_or(String::new(), |text| format!(" and {text}"));
        let inner = pane(frame, bottom, &format!("The words, at n = {}{counts}", self.n), true);
        rows(frame, inner, &text, self.scroll);
    }
}
