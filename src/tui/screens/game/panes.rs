//! Draws the game screen.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::GameScreen;
use super::layout::Pane;
use crate::automaton::Weight;
use crate::energy::Player;
use crate::play::trace::{Round, Trace};
use crate::play::{Game, GameKind, Move, Phase, Side};
use crate::solve::Least;
use crate::text::pad;
use crate::tui::diagram::Marks;
use crate::tui::widgets::frame::{footer, pane};
use crate::tui::widgets::text::{arrows, hanging, list, put, rows, styled, title_bar, wrap_all};
use crate::tui::widgets::{chart, ruler, runs};
use crate::tui::{Context, theme};

impl GameScreen {
    pub(super) fn render(&self, context: &Context, area: Rect, buf: &mut Buffer) {
        title_bar(buf, area, &self.origin.title, self.heading(context));
        put(buf, area, (1, 1), self.status(context));
        let mut body = Rect { y: area.y + 2, height: area.height - 2, ..area };
        if self.zoomed && self.focus != Pane::Moves {
            body.height -= 1;
            put(buf, area, (1, area.height - 1), self.moves_in_a_line());
        }
        self.scroll_limit.set(0);
        let panes = self.arrange(body);
        panes.iter().for_each(|&(which, area)| self.draw_pane(which, context, area, buf));
        let shown = |wanted: Pane| panes.iter().find(|(which, _)| *which == wanted);
        if let (Some(&(_, area)), None, false) =
            (shown(Pane::Ruler), shown(Pane::Delays), self.zoomed)
        {
            footer(buf, area, styled(" Tab: chart, determinizer ", theme::FAINT));
        }
    }

    fn heading(&self, context: &Context) -> Line<'static> {
        let game = self.game();
        let title = if self.engine.awaits_bound() {
            format!("{} game", game.kind.title())
        } else {
            game.title()
        };
        let least =
            match self.engine.least.filter(|_| !context.hide_verdicts && self.lessons.is_none()) {
                Some(Least::Exact(least)) if least == game.bound => " (least)".into(),
                Some(Least::Exact(least)) => format!(" (least is {least})"),
                Some(Least::Unbounded) => " (none is enough)".into(),
                _ => String::new(),
            };
        let (done, left) = self.session.history();
        let (side, style) = match self.session.side {
            _ if self.is_replay => {
                (format!("Replay, move {done} of {}", done + left), theme::STRONG)
            }
            Side::Adam => (Side::Adam.title().into(), theme::player(Player::Adam)),
            Side::Eve => (Side::Eve.title().into(), theme::player(Player::Eve)),
            Side::Watch if self.next_beat.is_none() && self.play().turn().is_some() => {
                ("Watching, paused".into(), theme::STRONG)
            }
            other => (other.title().into(), theme::STRONG),
        };
        Line::from_iter([
            Span::raw(title),
            Span::styled(least + "   ", theme::FAINT),
            Span::styled(side, style),
        ])
    }

    /// Who can force a win, and the most useful thing to add to that.
    fn status(&self, context: &Context) -> Line<'static> {
        let (game, over) = (self.game(), self.play().turn().is_none());
        if self.is_practice() {
            return styled("This challenge is not about who wins.", theme::FAINT);
        }
        let winner =
            self.play().winner().or(self.session.advice().and_then(|advice| advice.winner));
        let verdict = match (self.engine.progress(), self.engine.gave_up) {
            _ if over => self.session.verdict(),
            (Some(progress), _) => return Line::from(format!("Solving: {progress}")),
            (_, Some(cause)) if winner.is_none() => {
                return styled(
                    format!("Winner unknown: {cause}. The computer guesses; ^R retries."),
                    theme::WARNING,
                );
            }
            _ if context.hide_verdicts => {
                return styled("The verdict is hidden. Who can force a win?", theme::FAINT);
            }
            _ => self.session.verdict(),
        };
        let mut line =
            styled(verdict.unwrap_or_default() + " ", winner.map_or(theme::STRONG, theme::player));
        let blunder = self.blunder().filter(|_| !context.hide_verdicts);
        let at_least = self.engine.least == Some(Least::Exact(game.bound))
            && game.bound > 0
            && self.lessons.is_none();
        line.extend(match (blunder, self.play().cycle_remark()) {
            (Some(blunder), _) if !over => Some(Span::styled(arrows(&blunder), theme::WARNING)),
            (_, Some(_)) if game.kind == GameKind::Joker => {
                Some(Span::raw("Back at an earlier position, with no less energy."))
            }
            (_, Some((favoured, _))) => {
                Some(Span::raw(format!("A cycle closed, in favour of {favoured}.")))
            }
            _ if at_least && !over && winner == Some(Player::Eve) => Some(Span::styled(
                format!("Lower {} to see her lose.", game.kind.symbol()),
                theme::FAINT,
            )),
            _ => None,
        });
        line
    }

    fn blunder(&self) -> Option<String> {
        let record = self
            .session
            .records()
            .into_iter()
            .rfind(|record| record.threw_away && !self.is_practice())?;
        let when = if record.round == 0 {
            "at the start".into()
        } else {
            format!("in round {}", record.round)
        };
        Some(format!("{} threw the win away {when}: {}", record.player, record.text))
    }

    /// The k and the trace of the delay panes. A person playing Eve sees one round further.
    fn trace(&self) -> (Weight, Trace, Option<Weight>) {
        let (game, k) = (self.game(), self.delay_panes.unwrap_or(self.game().bound));
        let mut trace = Trace::of(self.play(), k);
        let (Phase::Answer(letter), Some((_, Move::Output(output))), Some(automaton)) =
            (self.play().position().phase, self.selected(), game.automaton())
        else {
            return (k, trace, None);
        };
        trace.rounds.push(Round::new(
            automaton.useful_part(),
            trace.window(),
            letter,
            game.signed(output),
            k,
        ));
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
                    if game.kind == GameKind::Energy { "Arena" } else { "Automaton" },
                    focused,
                );
                let considered = self
                    .selected()
                    .and_then(|(_, selected)| Game::path(self.play().position(), selected));
                let marks = Marks { considered, ..Marks::of(self.play()) };
                self.diagram.draw(&game.subject, &marks, area.inner(Margin::new(1, 1)), buf);
                return footer(buf, area, self.diagram.caption(&game.subject, &marks));
            }
            Pane::Energy => {
                let levels =
                    chart::levels(&self.session, context.hide_verdicts || self.is_practice());
                let title =
                    if game.kind == GameKind::Regret { "Energy: r - her lag" } else { "Energy" };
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
                    Trace::of(self.play(), 0).rounds.iter().map(|round| round.letter).collect();
                let word = game
                    .automaton()
                    .filter(|_| !answered.is_empty())
                    .map(|automaton| format!(" on {}", automaton.quote(&answered)));
                (format!("Runs{}", word.unwrap_or_default()), runs::table(self.play(), width), 0)
            }
            Pane::Ruler => {
                let (k, trace, preview) = self.trace();
                let total = game.signed(self.play().position().total);
                let title = preview.map_or_else(
                    || format!("Window, k = {k}; Eve's total {total}"),
                    |output| format!("Window if Eve outputs {output}"),
                );
                (title, ruler::window(game, &trace, k, (width, height)), 0)
            }
            Pane::Determinizer => {
                let trace = Trace::of(self.play(), self.trace().0);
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
                let lines = self.log(context, width);
                let end = if self.session.records().is_empty() {
                    0
                } else {
                    lines.len().saturating_sub(height.into())
                };
                (
                    if self.session.records().is_empty() { "The game" } else { "Play so far" }
                        .into(),
                    lines,
                    end,
                )
            }
            Pane::Lesson => self
                .lessons
                .as_ref()
                .map(|lessons| (lessons.title(), wrap_all(&lessons.lines(), width), 0))
                .unwrap_or_default(),
        };
        let scroll = if focused { self.scroll } else { 0 };
        if focused {
            self.scroll_limit.set(lines.len().saturating_sub(height.into()));
        }
        let inner = pane(buf, area, &title, focused);
        rows(
            buf,
            inner,
            &lines,
            if which == Pane::Log { anchor.saturating_sub(scroll) } else { anchor + scroll },
        );
    }

    fn moves_title(&self) -> String {
        let (prompt, player) = (
            self.game().prompt(self.play().position()),
            self.play().turn().unwrap_or(Player::Adam),
        );
        match self.session.side {
            Side::Adam | Side::Eve if self.session.persons_turn() => format!("You: {prompt}"),
            _ => format!("{player}: {prompt}"),
        }
    }

    fn move_text(&self, candidate: Move) -> String {
        arrows(&self.game().describe(self.play().position(), candidate))
    }

    fn draw_moves(&self, area: Rect, buf: &mut Buffer) {
        let moves = self.play().legal_moves();
        let texts: Vec<String> = moves.iter().map(|&candidate| self.move_text(candidate)).collect();
        let column = texts.iter().map(|text| text.width() + 2).fold(0, usize::max);
        let item = |(at, text): (usize, &String)| {
            let rating = self
                .session
                .advice()
                .and_then(|advice| advice.ratings.get(at))
                .filter(|_| self.hints);
            let note = match (rating, moves[at]) {
                (Some(rating), _) => Span::styled(
                    rating.hint(self.game()),
                    rating.winner.map_or(theme::FAINT, theme::player),
                ),
                (None, candidate) => Span::styled(self.play().consequence(candidate), theme::FAINT),
            };
            Line::from_iter([Span::raw(pad(text, column)), note])
        };
        let inner = pane(buf, area, &self.moves_title(), self.focus == Pane::Moves);
        let items: Vec<_> = texts.iter().enumerate().map(item).collect();
        list(
            buf,
            Rect { x: inner.x - 1, width: inner.width + 2, ..inner },
            &items,
            self.selected().map(|(at, _)| at),
        );
    }

    /// Under an enlarged pane, the game can still be played from this line.
    fn moves_in_a_line(&self) -> Line<'static> {
        let (moves, selected) = (self.play().legal_moves(), self.selected().map(|(at, _)| at));
        let last = self
            .session
            .records()
            .pop()
            .map(|record| format!("{}: {}.  ", record.player, arrows(&record.text)));
        let mut line = styled(last.unwrap_or_default(), theme::FAINT);
        line.extend(
            (!moves.is_empty()).then(|| Span::styled(self.moves_title() + " ", theme::STRONG)),
        );
        for (at, &candidate) in
            moves.iter().enumerate().skip(selected.unwrap_or(0).saturating_sub(1)).take(20)
        {
            let (text, chosen) = (self.move_text(candidate), selected == Some(at));
            line.push_span(if chosen {
                Span::styled(format!("[{text}]"), theme::SELECTED)
            } else {
                Span::raw(format!(" {text} "))
            });
        }
        line
    }

    fn log(&self, context: &Context, width: u16) -> Vec<Line<'static>> {
        let (game, records) = (self.game(), self.session.records());
        if records.is_empty() {
            let bound = if self.engine.awaits_bound() {
                game.kind.symbol().to_string()
            } else {
                game.bound.to_string()
            };
            let aim = |player| {
                styled(
                    game.kind.aim(player, &bound),
                    if self.session.side.plays(player) { Style::new() } else { theme::FAINT },
                )
            };
            return wrap_all(&[aim(Player::Adam), aim(Player::Eve)], width);
        }
        let mut lines = Vec::new();
        let margin = records.last().map_or(1, |record| record.round.to_string().len());
        for (at, record) in records.iter().enumerate() {
            let opens_round = record.round > 0
                && at.checked_sub(1).is_none_or(|before| records[before].round != record.round);
            let number = if opens_round { record.round.to_string() } else { String::new() };
            let mut line = Line::from_iter([
                Span::styled(format!("{:<5}", record.player), theme::player(record.player)),
                Span::raw(arrows(&record.text)),
            ]);
            if !context.hide_verdicts && !self.is_practice() {
                line.extend(
                    record
                        .threw_away
                        .then(|| Span::styled("  ?? threw away the win", theme::WARNING)),
                );
                line.extend(
                    record
                        .reason
                        .as_ref()
                        .map(|reason| Span::styled(format!("  {reason}"), theme::FAINT)),
                );
            }
            lines.extend(hanging(
                Span::styled(format!("{number:>margin$} "), theme::FAINT),
                line,
                width,
            ));
        }
        let remark = self
            .play()
            .cycle_remark()
            .map(|(favoured, text)| styled(arrows(&text), theme::player(favoured)));
        lines.extend(wrap_all(remark.as_slice(), width));
        lines
    }

    pub(super) fn result(&self, width: u16) -> Vec<Line<'static>> {
        let mut facts = self.play().evidence();
        facts.extend(self.blunder().map(|blunder| ("Mistake", blunder)));
        let fact = |(label, text): (&str, String)| match width {
            ..40 => wrap_all(
                &[Line::from_iter([
                    Span::styled(format!("{label} "), theme::FAINT),
                    Span::raw(arrows(&text)),
                ])],
                width,
            ),
            _ => hanging(
                Span::styled(format!("{label:<11}"), theme::FAINT),
                Line::from(arrows(&text)),
                width,
            ),
        };
        facts.into_iter().flat_map(fact).collect()
    }
}
