//! Draws the game screen's panes.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::GameScreen;
use super::layout::Pane;
use crate::automaton::{Ratio, Weight};
use crate::energy::Player;
use crate::games::delay::trace::Trace;
use crate::games::{Move, Stage, Voice};
use crate::tui::diagram::Marks;
use crate::tui::widgets::energy::EnergyChart;
use crate::tui::widgets::frame::{footer, pane};
use crate::tui::widgets::ruler::Reveal;
use crate::tui::widgets::text::{put, rows, styled, title_bar, wrap_all, wrap_line};
use crate::tui::widgets::{delays, ruler, runs};
use crate::tui::{Context, theme};

const MOST_STATUS_LINES: usize = 4;

impl GameScreen {
    pub(super) fn render(&self, context: &Context, area: Rect, buf: &mut Buffer) {
        title_bar(buf, area, &self.origin.title, self.heading(context));
        let mut body = Rect { y: area.y + 1, height: area.height - 1, ..area };
        if self.zoomed && self.focus != Pane::Moves {
            body.height -= 1;
            put(buf, area, (1, area.height - 1), self.moves_in_a_line());
        }
        self.scroll_limit.set(0);
        let status = self.status_beside(&self.arrange(body, 1, context), context, area.width - 2);
        let panes = self.arrange(body, status.len() as u16, context);
        rows(
            buf,
            Rect { x: area.x + 1, width: area.width - 2, height: status.len() as u16, ..body },
            &status,
            0,
        );
        panes.iter().for_each(|&(which, area)| self.draw_pane(which, context, area, buf));
        let shown = |wanted: Pane| panes.iter().find(|(which, _)| *which == wanted);
        if let (Some(&(_, area)), None, false) =
            (shown(Pane::Ruler), shown(Pane::Delays), self.zoomed)
        {
            footer(buf, area, styled(" Tab: more panes ", theme::FAINT));
        }
    }

    /// The status, with whatever these panes have no room to say.
    fn status_beside(
        &self,
        panes: &[(Pane, Rect)],
        context: &Context,
        width: u16,
    ) -> Vec<Line<'static>> {
        let shown = |wanted: Pane| panes.iter().find(|(which, _)| *which == wanted);
        let mut status = self.status(context, shown(Pane::Log).is_none() && !self.zoomed);
        if let Some(&(_, area)) = shown(Pane::Energy) {
            let chart = self.energy_chart(context);
            let note = chart.infinity_note().filter(|_| !chart.notes(area).1);
            status.extend(note.map(|note| Span::raw(format!(" {note}"))));
        }
        let mut lines = wrap_line(&status, width.into());
        lines.retain(|line| line.width() > 0);
        lines.resize(lines.len().clamp(1, MOST_STATUS_LINES), Line::default());
        lines
    }

    /// A lesson takes the place of the log, so there the word is told here.
    fn diagram_title(&self) -> String {
        match (self.game().automaton(), &self.play().word()[..]) {
            (None, _) => "Arena".into(),
            (Some(automaton), word @ [_, ..]) if self.mode.lessons().is_some() => {
                format!("Automaton, on {}", automaton.quote(word))
            }
            (Some(_), _) => "Automaton".into(),
        }
    }

    fn energy_chart(&self, context: &Context) -> EnergyChart<'_> {
        let levels = self.session.levels(!self.hides_verdicts(context) && !self.is_practice());
        let was_winnable =
            self.session.advice_at(0).is_some_and(|advice| advice.winner == Some(Player::Eve));
        EnergyChart { levels, was_winnable, play: self.play(), voice: self.voice() }
    }

    /// The k and the trace of the delay panes. A person playing Eve sees one round further.
    fn trace(&self) -> (Weight, Trace, Option<Weight>) {
        let (game, k) = (self.game(), self.delay_panes.unwrap_or(self.game().bound()));
        let mut trace = self.play().trace(k);
        let (Stage::Output(letter), Some((_, Move::Output(output))), Some(automaton)) =
            (self.play().view().stage, self.selected(), game.automaton())
        else {
            return (k, trace, None);
        };
        trace.push(automaton.useful_part(), letter, game.signed(output), k);
        (k, trace, Some(output))
    }

    fn draw_pane(&self, which: Pane, context: &Context, area: Rect, buf: &mut Buffer) {
        let (game, focused) = (self.game(), self.focus == which);
        let (width, height) = (area.width.saturating_sub(4), area.height.saturating_sub(2));
        let (title, lines, anchor) = match which {
            Pane::Moves if self.has_result() => ("Result".into(), self.result(context, width), 0),
            Pane::Moves => {
                return self.draw_moves(self.hints && !self.hides_verdicts(context), area, buf);
            }
            Pane::Strategy => match self
                .strategy
                .as_ref()
                .filter(|strategy| strategy.grows || !self.hides_verdicts(context))
            {
                Some(strategy) => {
                    return strategy.draw(
                        (self.play(), self.engine.least),
                        &self.voice(),
                        (area, focused, self.zoomed),
                        buf,
                    );
                }
                None => (
                    "Eve's strategy".into(),
                    vec![styled("It is hidden with the verdict.", theme::FAINT)],
                    0,
                ),
            },
            Pane::Diagram => {
                pane(buf, area, &self.diagram_title(), focused);
                let considered =
                    self.selected().and_then(|(_, selected)| self.play().step(selected).arrow);
                let marks = if self.is_spelling() {
                    Marks::of_runs(self.play())
                } else {
                    Marks { considered, ..Marks::of(self.play()) }
                };
                let marks = Marks { is_enlarged: self.zoomed, ..marks };
                self.diagram.draw(game.subject(), &marks, area.inner(Margin::new(1, 1)), buf);
                return footer(buf, area, self.diagram.caption(game.subject(), &marks));
            }
            Pane::Energy => {
                let title = match game.ratio() {
                    ratio if ratio == Ratio::ONE => game.about().energy.unwrap_or_default().into(),
                    ratio => format!("Energy at ratio {ratio}"),
                };
                let inner = pane(buf, area, &title, focused);
                return self.energy_chart(context).draw(area, inner, buf);
            }
            Pane::Delays => {
                let ((k, trace, _), inner) =
                    (self.trace(), pane(buf, area, "Delays by round", focused));
                return delays::draw(
                    &trace,
                    k,
                    &Voice { ratio: Ratio::ONE, ..self.voice() },
                    inner,
                    buf,
                );
            }
            Pane::Runs => {
                let answered = self.play().answered_word();
                let word = game
                    .automaton()
                    .filter(|_| !answered.is_empty())
                    .map(|automaton| format!(" on {}", automaton.quote(&answered)));
                (
                    format!("Runs{}", word.unwrap_or_default()),
                    runs::table(self.play(), !self.is_spelling(), width),
                    0,
                )
            }
            Pane::Ruler => {
                let (k, trace, preview) = self.trace();
                let reveal = Reveal {
                    verdicts: !self.hides_verdicts(context),
                    determinizer: self.names_determinizer(),
                };
                let [total, shown] =
                    [self.play().total(), k].map(|number| self.voice().number(number));
                let title = preview.map_or_else(
                    || format!("Window, k = {shown}; Eve's total {total}"),
                    |output| format!("Window if Eve outputs {}", self.voice().number(output)),
                );
                (title, ruler::window(game, &trace, k, (width, height), reveal), 0)
            }
            Pane::Determinizer => {
                let trace = self.play().trace(self.trace().0);
                let (lines, current) = game
                    .automaton()
                    .map(|automaton| ruler::determinizer(automaton, &trace))
                    .unwrap_or_default();
                (
                    "Windows met".into(),
                    lines,
                    if focused { 0 } else { current.saturating_sub(usize::from(height) / 2) },
                )
            }
            Pane::Log => {
                let records = self.session.records();
                let lines = self.log(&records, context, width);
                let (title, end) = if records.is_empty() {
                    ("The game", 0)
                } else {
                    ("Play so far", lines.len().saturating_sub(height.into()))
                };
                (title.into(), lines, end)
            }
            Pane::Lesson => self
                .mode
                .lessons()
                .map(|lessons| {
                    (
                        lessons.title(&context.memory, width),
                        wrap_all(&self.lesson_lines(), width),
                        0,
                    )
                })
                .unwrap_or_default(),
        };
        let scroll = if focused { self.scroll } else { 0 };
        if focused {
            self.scroll_limit.set(lines.len().saturating_sub(height.into()));
        }
        let inner = pane(buf, area, &title, focused);
        if which == Pane::Runs && !self.is_spelling() {
            let sum = self.voice().number(self.play().total());
            footer(buf, area, format!(" Eve's sum {sum} ").into());
        }
        rows(
            buf,
            inner,
            &lines,
            if which == Pane::Log { anchor.saturating_sub(scroll) } else { anchor + scroll },
        );
    }
}
