//! The energy chart. A round is shaded exactly if Eve is short in it: up to what she needs, or
//! with a sliver above her line if that has no row of its own.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::border::footer;
use super::plot::{Plot, infinity};
use super::text::{rows, styled, wrap_all};
use crate::energy::{INFINITE, Player};
use crate::games::{Move, Voice};
use crate::play::Play;
use crate::session::levels::{Level, lost_in};
use crate::tui::theme;

/// Notes give way before the chart gets fewer rows than this.
const LOWEST_CHART: usize = 5;

/// The lines beneath the chart.
pub struct ChartNotes {
    lines: Vec<Line<'static>>,
    /// Whether there was room for what an infinite need means.
    pub explain_infinity: bool,
}

pub struct EnergyChart<'a> {
    /// Never empty.
    pub levels: Vec<Level>,
    /// Whether Eve could win before she picked an initial state.
    pub was_winnable: bool,
    pub play: &'a Play,
    pub voice: Voice<'a>,
}

impl EnergyChart<'_> {
    fn now(&self) -> Level {
        self.levels[self.levels.len() - 1]
    }

    /// The key to the chart, with the latest figures.
    fn legend(&self) -> Line<'static> {
        let now = self.now();
        let needs = match now.needs {
            None => "?".into(),
            Some(INFINITE) => infinity().into(),
            Some(needs) => self.voice.amount(needs),
        };
        Line::from_iter([
            Span::styled(" ━", theme::player(Player::Eve)),
            Span::raw(format!(" has {} ", self.voice.amount(now.has))),
            if now.is_short() {
                Span::styled(" ░", theme::SHORTFALL)
            } else {
                Span::styled(" ┈", theme::FAINT)
            },
            Span::raw(format!(" needs {needs} ")),
        ])
    }

    /// What an infinite need means, while the play goes on.
    pub fn infinity_note(&self) -> Option<String> {
        let is_due = self.now().needs == Some(INFINITE) && self.play.turn().is_some();
        is_due.then(|| {
            format!("Needs {}: {}.", infinity(), self.play.why_hopeless().words(&self.voice))
        })
    }

    fn has_footer(&self, pane: Rect) -> bool {
        self.legend().width() + 2 <= pane.width.into()
    }

    fn loss_note(&self) -> Option<Line<'static>> {
        let note = match lost_in(&self.levels)? {
            0 if self.was_winnable => "× Eve's start lost it".into(),
            0 => "× Eve lost at the start".into(),
            round => format!("× Eve lost in round {round}"),
        };
        Some(styled(note, theme::WARNING))
    }

    /// As many notes as a pane of this size has room for.
    pub fn notes(&self, pane: Rect) -> ChartNotes {
        let width = pane.width.saturating_sub(4);
        let room = usize::from(pane.height.saturating_sub(2)).saturating_sub(LOWEST_CHART);
        let mut lines = Vec::new();
        if !self.has_footer(pane) {
            lines = wrap_all(&[self.legend()], width);
        }
        let on_infinity = wrap_all(self.infinity_note().map(Line::from).as_slice(), width);
        let explain_infinity = lines.len() + on_infinity.len() <= room;
        if explain_infinity {
            lines.extend(on_infinity);
        }
        let on_the_loss = wrap_all(self.loss_note().as_slice(), width);
        if lines.len() + on_the_loss.len() <= room {
            lines.extend(on_the_loss);
        }
        ChartNotes { lines, explain_infinity }
    }

    /// `inner` is the room inside `pane`.
    pub fn draw(&self, pane: Rect, inner: Rect, buf: &mut Buffer) {
        let notes = self.notes(pane).lines;
        let height = inner.height.saturating_sub(notes.len() as u16);
        rows(buf, Rect { y: inner.y + height, height: inner.height - height, ..inner }, &notes, 0);
        footer(buf, pane, self.legend());
        let has: Vec<_> = self.levels.iter().map(|level| vec![level.has]).collect();
        let needs: Vec<_> = self.levels.iter().map(|level| Vec::from_iter(level.needs)).collect();
        if let Some(mut plot) =
            Plot::new(buf, Rect { height, ..inner }, &[0], (&has, &needs), &self.voice)
        {
            for round in plot.shown.clone() {
                self.draw_round(&mut plot, round);
            }
            if let Some(round) = lost_in(&self.levels).filter(|round| plot.shown.contains(round)) {
                let number = if round < 10 { round.to_string() } else { " ".into() };
                plot.label(round, &format!("×{number}"), theme::WARNING);
            }
        }
    }

    fn draw_round(&self, plot: &mut Plot<'_>, round: usize) {
        let level = self.levels[round];
        let style = theme::player(Player::Eve);
        let column = plot.column(round);
        let row = plot.row(level.has);
        let needs =
            level.needs.filter(|&needs| plot.has_row_for(needs)).map(|needs| plot.row(needs));
        match needs {
            Some(top) if level.is_short() && top < row => {
                for shaded in top..row {
                    plot.fill(round, shaded, "░", theme::SHORTFALL);
                }
            }
            _ if level.is_short() && row > 0 => plot.fill(round, row - 1, "▂", theme::SHORTFALL),
            _ if level.is_short() => {}
            Some(needs) => plot.fill(round, needs, "┈", theme::FAINT),
            None => {}
        }
        plot.fill(round, row, "━", style);
        // Above the top row there is no room even for a sliver.
        if level.is_short() && row == 0 {
            plot.write((column + 1, row), "░", theme::SHORTFALL);
        }
        let had = if round > plot.shown.start { self.levels[round - 1].has } else { level.has };
        let before = plot.row(had);
        if before != row {
            for between in before.min(row)..before.max(row) {
                plot.write((column, between), "┃", style);
            }
            plot.write((column, before), if before < row { "┓" } else { "┛" }, style);
            plot.write((column, row), if before < row { "┗" } else { "┏" }, style);
        } else if had != level.has {
            // There are more values than rows, and a flat line would say that nothing has changed.
            plot.write((column, row), if had < level.has { "↑" } else { "↓" }, style);
        }
        if let Some(reset) = level.reset {
            let mark = if matches!(reset, Move::Joker(_)) { "J" } else { "R" };
            plot.write((column + 1, row), mark, theme::token(Player::Adam));
        }
    }
}
