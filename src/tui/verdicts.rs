//! The least bounds of one automaton or arena, solved in the background.

use ratatui::text::{Line, Span};

use super::ratios::{Ratios, have_a_meaning};
use super::task::Task;
use super::widgets::plot::infinity;
use super::{Context, theme};
use crate::text::shorten;

use crate::games::{GameKind, Subject};
use crate::solve::{Answer, Least, LeastRatio};

#[derive(Debug, Default)]
pub struct Verdicts {
    answers: Vec<(GameKind, Answer)>,
    task: Option<Task<(GameKind, Answer)>>,
    pub ratios: Ratios,
}

impl Verdicts {
    pub fn answer(&self, kind: GameKind) -> Option<&Answer> {
        self.answers.iter().find(|(known, _)| *known == kind).map(|(_, answer)| answer)
    }

    /// The least bounds that have come in.
    pub fn known(&self) -> Vec<(GameKind, Least)> {
        self.answers.iter().map(|(kind, answer)| (*kind, answer.least)).collect()
    }

    /// Takes in new answers, and sets about those that are missing.
    pub fn update(&mut self, subject: &Subject, context: &Context) {
        while let Some(answer) = Task::take(&mut self.task) {
            self.answers.push(answer);
        }
        self.ratios.update(subject, context);
        let missing: Vec<_> =
            subject.games().into_iter().filter(|&kind| self.answer(kind).is_none()).collect();
        if self.task.is_none() && !missing.is_empty() {
            let subject = subject.clone();
            self.task = Some(Task::stream(context, move |budget, deliver| {
                for (&kind, left) in missing.iter().zip((1..=missing.len() as u32).rev()) {
                    deliver((kind, subject.game(Some(kind)).least_bound(&budget.share(left))));
                }
            }));
        }
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some() || self.ratios.is_busy()
    }

    pub fn is_slow(&self) -> bool {
        self.task.as_ref().is_some_and(|task| task.progress().is_some())
            || self.ratios.progress().is_some()
    }

    /// Turns whatever is still missing into "unknown".
    pub fn cancel(&self) {
        self.task.iter().for_each(Task::cancel);
        self.ratios.cancel();
    }

    /// Stops without a trace, so that the next update starts again.
    pub fn rest(&mut self) {
        self.task = None;
        self.ratios.rest();
        self.answers
            .retain(|(_, answer)| answer.exhausted != Some(crate::budget::Exhausted::Cancelled));
    }

    /// For a narrow table: each bound's letter, and its value if that is known and short.
    pub fn columns(&self, subject: Option<&Subject>) -> Vec<(String, String)> {
        let Some(subject) = subject else { return Vec::new() };
        let value = |kind| match self.answer(kind).map(|answer| answer.least) {
            Some(Least::Exact(least)) => {
                Some(subject.unit().show(least)).filter(|text| text.len() < 4).unwrap_or("…".into())
            }
            Some(Least::Unbounded) => infinity().into(),
            Some(Least::Unknown { .. }) => "?".into(),
            None => String::new(),
        };
        subject.games().into_iter().map(|kind| (kind.about().symbol.into(), value(kind))).collect()
    }

    /// The same for the two ratios.
    pub fn ratio_columns(&self) -> Vec<(String, String)> {
        let value = |at: usize| match self.ratios.answers.as_ref().map(|answers| answers[at].least)
        {
            Some(LeastRatio::Exact(ratio)) => shorten(&ratio.to_string(), 5).into(),
            Some(LeastRatio::Unbounded) => infinity().into(),
            Some(_) => "?".into(),
            None => String::new(),
        };
        vec![("ratio".into(), value(0)), ("r=0".into(), value(1))]
    }

    /// How many lines the verdicts take.
    pub fn height(subject: &Subject) -> u16 {
        subject.games().len() as u16 + u16::from(have_a_meaning(subject))
    }

    fn ratio_line(&self, context: &Context) -> Line<'static> {
        let (ratio, strict) = match &self.ratios.answers {
            _ if context.hide_verdicts => ("hidden".into(), None),
            Some([ratio, strict]) => (ratio.least.to_string(), Some(strict.least.to_string())),
            None => (self.ratios.progress().unwrap_or_else(|| "…".into()), None),
        };
        let mut line = Line::from_iter([
            Span::raw(format!("{:<13}", "Ratio")),
            Span::styled(format!("{ratio:<10} "), theme::STRONG),
        ]);
        line.extend(
            strict
                .into_iter()
                .flat_map(|strict| [Span::raw("strict "), Span::styled(strict, theme::STRONG)]),
        );
        line
    }

    /// One line for each game, with the reason if `reasons` is set, and one for the ratios.
    pub fn lines(&self, subject: &Subject, reasons: bool, context: &Context) -> Vec<Line<'static>> {
        let mut progress = self.task.as_ref().and_then(Task::progress);
        let line = |&kind: &GameKind| {
            let (value, reason) = match self.answer(kind) {
                _ if context.hide_verdicts => ("hidden".into(), String::new()),
                Some(answer) => (
                    answer.least.shown(subject.unit()),
                    if reasons { answer.reason.clone() } else { String::new() },
                ),
                None => (progress.take().unwrap_or_else(|| "…".into()), String::new()),
            };
            let name = kind.about().least;
            Line::from_iter([
                Span::raw(format!("{name:<13}")),
                Span::styled(format!("{value:<10} "), theme::STRONG),
                Span::styled(reason, theme::FAINT),
            ])
        };
        subject
            .games()
            .iter()
            .map(line)
            .chain(have_a_meaning(subject).then(|| self.ratio_line(context)))
            .collect()
    }
}
