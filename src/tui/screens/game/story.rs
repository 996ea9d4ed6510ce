//! The play so far, and its result.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::GameScreen;
use crate::energy::Player;
use crate::play::session::Record;
use crate::tui::widgets::text::{arrows, hanging, styled, wrap_all};
use crate::tui::{Context, theme};

impl GameScreen {
    pub(super) fn log(
        &self,
        records: &[Record],
        context: &Context,
        width: u16,
    ) -> Vec<Line<'static>> {
        let game = self.game();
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
            if let Some((favoured, remark)) = &record.cycle {
                let remark = styled(arrows(remark), theme::player(*favoured));
                lines.extend(hanging(Span::raw(" ".repeat(margin + 1)), remark, width));
            }
        }
        lines
    }

    pub(super) fn result(&self, width: u16) -> Vec<Line<'static>> {
        let mut facts = self.play().evidence();
        facts.retain(|(label, _)| !self.is_spelling() || ["Word", "Best run"].contains(label));
        facts.extend(self.blunder(&self.session.records()).map(|blunder| ("Mistake", blunder)));
        let fact = |(label, text): (&str, String)| match width {
            ..34 => wrap_all(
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
