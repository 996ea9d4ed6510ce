//! Axes for a chart over the rounds.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::scale::ChartScale;
use super::text::{paragraph, put, styled};
use crate::automaton::Weight;
use crate::energy::INFINITE;
use crate::games::Voice;
use crate::tui::theme;

/// A round has a column for a step, one for a mark, and one that always shows its value.
const NARROWEST: u16 = 3;

/// Shows the latest rounds that fit.
pub struct Plot<'a> {
    pub buf: &'a mut Buffer,
    pub area: Rect,
    scale: ChartScale,
    /// Those above the line of round numbers.
    rows: u16,
    margin: u16,
    /// Columns for each round.
    pub stride: u16,
    pub shown: Range<usize>,
}

pub fn infinity() -> &'static str {
    if crate::text::ascii_only() { "inf" } else { "∞" }
}

impl<'a> Plot<'a> {
    /// `values` has a list for each round, and so has `extras`, which get a row only if one is to
    /// spare. `INFINITE` gets the top row. If there is no room for a true chart, it says so instead.
    pub fn new(
        buf: &'a mut Buffer,
        area: Rect,
        limits: &[Weight],
        (values, extras): (&[Vec<Weight>], &[Vec<Weight>]),
        voice: &Voice<'_>,
    ) -> Option<Self> {
        let label = |value| if value == INFINITE { infinity().into() } else { voice.amount(value) };
        let rounds = values.len();
        let rows = area.height.saturating_sub(1);
        let fit = |room: u16| {
            let recent = |all: &[Vec<Weight>]| {
                all[all.len().saturating_sub(usize::from(room / NARROWEST))..].concat()
            };
            let (endless, extras): (Vec<_>, Vec<_>) =
                recent(extras).into_iter().partition(|&value| value == INFINITE);
            let finite_rows = rows.saturating_sub((!endless.is_empty()).into());
            let scale = ChartScale::new(limits, &recent(values), &extras, finite_rows);
            let ticks: Vec<_> =
                scale.iter().flat_map(ChartScale::ticks).chain(endless.first().copied()).collect();
            let margin = ticks.iter().map(|&tick| label(tick).width()).fold(1, usize::max) + 1;
            (scale, ticks, margin as u16)
        };
        // The labels decide how many rounds fit, and only those rounds should take up rows.
        let (.., first_margin) = fit(area.width);
        let (scale, ticks, margin) = fit(area.width.saturating_sub(first_margin + 1));
        let margin = margin.max(first_margin);
        let room = area.width.saturating_sub(margin + 1);
        let scale = match scale {
            Some(scale) if room >= NARROWEST => scale,
            _ => {
                let excuse = styled("No room for the chart: Tab here, then enlarge.", theme::FAINT);
                paragraph(buf, area, &[excuse], 0);
                return None;
            }
        };
        let stride = (room / rounds.clamp(1, 100) as u16).clamp(NARROWEST, 6.max(room / 8));
        let shown = rounds.saturating_sub(usize::from(room / stride))..rounds;
        let mut plot = Self { buf, area, scale, rows, margin, stride, shown };
        for row in 0..rows {
            plot.write((margin, row), "│", theme::FAINT);
        }
        for tick in ticks {
            let padding = " ".repeat(usize::from(margin) - 1 - label(tick).width());
            plot.write((0, plot.row(tick)), &format!("{padding}{} ┤", label(tick)), theme::FAINT);
        }
        let every = (rounds.to_string().len() + 1).div_ceil(stride.into());
        for round in plot.shown.clone().filter(|round| round.is_multiple_of(every)) {
            plot.label(round, &round.to_string(), theme::FAINT);
        }
        Some(plot)
    }

    pub fn row(&self, value: Weight) -> u16 {
        if value == INFINITE { 0 } else { self.rows - 1 - self.scale.level(value) }
    }

    pub fn has_row_for(&self, value: Weight) -> bool {
        value == INFINITE || self.scale.has_row_for(value)
    }

    pub fn column(&self, round: usize) -> u16 {
        self.margin + 1 + (round - self.shown.start) as u16 * self.stride
    }

    pub fn write(&mut self, at: (u16, u16), text: &str, style: Style) {
        if usize::from(at.0) + text.width() <= self.area.width.into() {
            put(self.buf, self.area, at, Span::styled(text, Style::reset().patch(style)));
        }
    }

    /// Writes under a round.
    pub fn label(&mut self, round: usize, text: &str, style: Style) {
        self.write((self.column(round), self.rows), text, style);
    }

    pub fn fill(&mut self, round: usize, row: u16, glyph: &str, style: Style) {
        self.write((self.column(round), row), &glyph.repeat(self.stride.into()), style);
    }

    /// A line across the whole chart.
    pub fn rule(&mut self, value: Weight) {
        let line = "┈".repeat(usize::from(self.area.width - self.margin - 1));
        self.write((self.margin + 1, self.row(value)), &line, Style::new());
    }
}
