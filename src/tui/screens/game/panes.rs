//! Draws the game screen's panes.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};

use super::GameScreen;
use super::layout::Pane;
use crate::automaton::Weight;
use crate::games::delay::trace::Trace;
use crate::games::{Move, Stage};
use crate::tui::diagram::Marks;
use crate::tui::widgets::frame::{footer, pane};
use crate::tui::widgets::text::{put, rows, styled, title_bar, wrap_all};
use crate::tui::widgets::{chart, ruler, runs};
use crate::tui::{Context, theme};

impl GameScreen {
    pub(super) fn render(&self, context: &Context, area: Rect, buf: &mut Buffer) {
        title_bar(buf, area, &self.origin.title, self.heading(context));
        let mut body = Rect { y: area.y + 2, height: area.height - 2, ..area };
        if self.zoomed && self.focus != Pane::Moves {
            body.height -= 1;
            put(buf, area, (1, area.height - 1), self.moves_in_a_line());
        }
        self.scroll_limit.set(0);
        let panes = self.arrange(body);
        panes.iter().for_each(|&(which, area)| self.draw_pane(which, context, area, buf));
        let shown = |wanted: Pane| panes.iter().find(|(which, _)| *which == wanted);
        let untold = shown(Pane::Log).is_none() && !self.zoomed;
        put(buf, area, (1, 1), self.status(context, untold));
        if let (Some(&(_, area)), None, false) =
            (shown(Pane::Ruler), shown(Pane::Delays), self.zoomed)
        {
            footer(buf, area, styled(" Tab: chart, determinizer ", theme::FAINT));
        }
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
            Pane::Moves if self.play().turn().is_none() => ("Result".into(), self.result(width), 0),
            Pane::Moves => return self.draw_moves(area, buf),
            Pane::Diagram => {
                pane(
                    buf,
                    area,
                    if game.automaton().is_none() { "Arena" } else { "Automaton" },
                    focused,
                );
                let considered =
                    self.selected().and_then(|(_, selected)| self.play().step(selected).arrow);
                let marks = if self.is_spelling() {
                    Marks::of_runs(self.play())
                } else {
                    Marks { considered, ..Marks::of(self.play()) }
                };
                self.diagram.draw(game.subject(), &marks, area.inner(Margin::new(1, 1)), buf);
                return footer(buf, area, self.diagram.caption(game.subject(), &marks));
            }
            Pane::Energy => {
                let levels =
                    chart::levels(&self.session, context.hide_verdicts || self.is_practice());
                let title = game.about().energy.unwrap_or_default();
                chart::energy(&levels, pane(buf, area, title, focused), buf);
                return footer(buf, area, chart::energy_legend(&levels));
            }
            Pane::Delays => {
                let (k, trace, _) = self.trace();
                return chart::delays(
                    game,
                    &trace,
                    k,
                    pane(buf, area, "Delays by round", focused),
                    buf,
                );
            }
            Pane::Runs => {
                let answered: Vec<_> =
                    self.play().trace(0).rounds.iter().map(|round| round.letter).collect();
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
                let total = self.play().total();
                let title = preview.map_or_else(
                    || format!("Window, k = {k}; Eve's total {total}"),
                    |output| format!("Window if Eve outputs {output}"),
                );
                (title, ruler::window(game, &trace, k, (width, height), context.hide_verdicts), 0)
            }
            Pane::Determinizer => {
                let trace = self.play().trace(self.trace().0);
                let (lines, current) = game
                    .automaton()
                    .map(|automaton| ruler::determinizer(automaton, &trace))
                    .unwrap_or_default();
                (
                    "Determinizer so far".into(),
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
                .map(|lessons| (lessons.title(), wrap_all(&lessons.lines(), width), 0))
                .unwrap_or_default(),
        };
        let scroll = if focused { self.scroll } else { 0 };
        if focused {
            self.scroll_limit.set(lines.len().saturating_sub(height.into()));
        }
        let inner = pane(buf, area, &title, focused);
        if which == Pane::Runs && !self.is_spelling() {
            let sum = self.play().total();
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
