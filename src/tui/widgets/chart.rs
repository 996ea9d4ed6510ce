//! Charts over the rounds: Eve's energy, and the delays of the runs.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::text::put;
use crate::automaton::Weight;
use crate::energy::{INFINITE, Player};
use crate::games::delay::trace::Trace;
use crate::games::{Game, Move};
use crate::play::session::Session;
use crate::tui::theme;

/// Axes that show the latest rounds that fit.
struct Plot<'a> {
    buf: &'a mut Buffer,
    area: Rect,
    range: (Weight, Weight),
    rows: u16,
    margin: u16,
    /// Columns for each round.
    stride: u16,
    first_round: usize,
}

impl<'a> Plot<'a> {
    /// Labels each of `ticks` whose row is still free, in their order.
    fn new(
        buf: &'a mut Buffer,
        area: Rect,
        rounds: usize,
        range: (Weight, Weight),
        ticks: &[Weight],
    ) -> Option<Self> {
        let margin = range.0.to_string().len().max(range.1.to_string().len()) as u16 + 1;
        let (room, rows) =
            (area.width.checked_sub(margin + 4)? + 3, area.height.checked_sub(3)? + 2);
        let stride = (room / rounds.clamp(1, 100) as u16).clamp(3, 6).min(room);
        let first_round = rounds.saturating_sub(usize::from(room / stride));
        let mut plot = Self { buf, area, range, rows, margin, stride, first_round };
        let every = (range.1 - range.0 < Weight::from(rows))
            .then_some(range.0..=range.1)
            .into_iter()
            .flatten();
        (0..rows).for_each(|row| plot.write((margin, row), "│", theme::FAINT));
        for tick in every.chain(ticks.iter().rev().copied()) {
            plot.write(
                (0, plot.row(tick)),
                &format!("{tick:>width$} ┤", width = usize::from(margin) - 1),
                theme::FAINT,
            );
        }
        let spaced = |round: &usize| stride > 3 || rounds < 100 || round.is_multiple_of(2);
        (first_round..rounds).filter(spaced).for_each(|round| {
            plot.write((plot.column(round), rows), &round.to_string(), theme::FAINT)
        });
        Some(plot)
    }

    /// Whole rows for each unit when there is room, so that equal steps look equal.
    fn row(&self, value: Weight) -> u16 {
        let (span, last) =
            (i128::from(self.range.1 - self.range.0).max(1), i128::from(self.rows - 1));
        let height = if span <= last { span * (last / span).min(3) } else { last };
        let above = i128::from(value.clamp(self.range.0, self.range.1) - self.range.0);
        (last - (2 * above * height + span) / (2 * span)) as u16
    }

    fn column(&self, round: usize) -> u16 {
        self.margin + 1 + (round - self.first_round) as u16 * self.stride
    }

    fn write(&mut self, at: (u16, u16), text: &str, style: Style) {
        put(self.buf, self.area, at, Span::styled(text, Style::reset().patch(style)));
    }

    fn fill(&mut self, round: usize, row: u16, glyph: &str, style: Style) {
        self.write((self.column(round), row), &glyph.repeat(self.stride.into()), style);
    }
}

/// Eve's standing after one round.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    has: Weight,
    needs: Option<Weight>,
    /// The mark of a joker or a reset.
    mark: Option<&'static str>,
}

pub fn levels(session: &Session, hide_needs: bool) -> Vec<Level> {
    let (play, mut levels) = (session.play(), Vec::<Level>::new());
    let views = (0..=play.moves().len()).map(|at| (at, play.view_at(at)));
    for (at, position) in views.filter(|(_, view)| view.begins_round() || view.winner().is_some()) {
        let has = position.energy.unwrap_or(0);
        let shortfall =
            session.advice_at(at).and_then(|advice| advice.shortfall).filter(|_| !hide_needs);
        let mark = match at.checked_sub(1).map(|last| play.moves()[last]) {
            Some(Move::Joker(_)) => Some("J"),
            Some(Move::Follow(edge)) if edge.reset => Some("R"),
            _ => None,
        };
        if position.round == levels.len() {
            levels.push(Level {
                has,
                needs: shortfall.map(|short| if short == INFINITE { short } else { has + short }),
                mark,
            });
        }
    }
    levels
}

/// The key to the energy chart, with the latest figures.
pub fn energy_legend(levels: &[Level]) -> Line<'static> {
    let Some(level) = levels.last() else { return Line::default() };
    let needs = match level.needs {
        None => " needs ? ".into(),
        Some(INFINITE) if crate::text::ascii_only() => " needs inf ".into(),
        Some(INFINITE) => " needs ∞ ".into(),
        Some(needs) => format!(" needs {needs} "),
    };
    let has = Span::raw(format!(" has {} ", level.has));
    Line::from_iter([
        Span::styled(" ━", theme::player(Player::Eve)),
        has,
        Span::styled(" ░", theme::DANGER_ZONE),
        Span::raw(needs),
    ])
}

/// What Eve has, as a line, and a shaded zone that reaches up to what she needs.
pub fn energy(levels: &[Level], area: Rect, buf: &mut Buffer) {
    let recent = &levels[levels.len().saturating_sub(usize::from(area.width) / 3)..];
    let values = || {
        recent
            .iter()
            .flat_map(|level| [Some(level.has), level.needs])
            .flatten()
            .filter(|&value| value != INFINITE)
    };
    let hopeless = recent.iter().filter(|level| level.needs == Some(INFINITE));
    let high = values().chain(hopeless.map(|level| level.has + 1)).fold(1, Weight::max);
    // A row below the lowest value shows the zone under her line, but is not worth an uneven axis.
    let low = values().fold(0, Weight::min);
    let low = low - Weight::from(high - low + 2 != Weight::from(area.height));
    let ticks = [0, high, low];
    let Some(mut plot) = Plot::new(buf, area, levels.len(), (low, high), &ticks) else { return };
    let style = theme::player(Player::Eve);
    let row_of = |plot: &Plot<'_>, level: &Level| {
        plot.row(level.has).max(u16::from(level.needs > Some(level.has)))
    };
    for (round, level) in levels.iter().enumerate().skip(plot.first_round) {
        let row = row_of(&plot, level);
        // The zone shows above her line exactly when she is short, whatever the rounding.
        let shaded_from = match level.needs {
            None => plot.rows,
            Some(INFINITE) => 0,
            Some(needs) if needs > level.has => plot.row(needs).min(row - 1),
            Some(needs) => row.max(plot.row(needs)),
        };
        (shaded_from..plot.rows).for_each(|row| plot.fill(round, row, "░", theme::DANGER_ZONE));
        plot.fill(round, row, "━", style);
        let (column, before) = (
            plot.column(round),
            if round > plot.first_round { row_of(&plot, &levels[round - 1]) } else { row },
        );
        if before != row {
            (before.min(row)..before.max(row))
                .for_each(|between| plot.write((column, between), "┃", style));
            plot.write((column, before), if before < row { "┓" } else { "┛" }, style);
            plot.write((column, row), if before < row { "┗" } else { "┏" }, style);
        }
        level.mark.inspect(|mark| plot.write((column + 1, row), mark, theme::token(Player::Adam)));
    }
}

/// Each run's delay, between the lines at `k` and `-k`.
pub fn delays(game: &Game, trace: &Trace, k: Weight, area: Rect, buf: &mut Buffer) {
    let recent = trace.rounds.iter().rev().take(usize::from(area.width) / 3);
    let reach = recent
        .flat_map(|round| &round.shifts)
        .map(|shift| shift.delay.abs())
        .fold(k.max(1), Weight::max)
        .min(2 * k + 1);
    let Some(mut plot) = Plot::new(buf, area, trace.rounds.len() + 1, (-reach, reach), &[k, -k, 0])
    else {
        return;
    };
    let line = "┈".repeat(usize::from(area.width - plot.margin - 1));
    for limit in [k, -k] {
        plot.write((plot.margin + 1, plot.row(limit)), &line, Style::new());
    }
    for round in plot.first_round..=trace.rounds.len() {
        let mut points: Vec<_> =
            trace.start.iter().filter(|_| round == 0).map(|run| (run.state, 0, true)).collect();
        let joined = round > plot.first_round;
        for shift in round.checked_sub(1).iter().flat_map(|&at| &trace.rounds[at].shifts) {
            let (from, to) = (plot.row(game.signed(shift.was)), plot.row(game.signed(shift.delay)));
            for step in (1..plot.stride).filter(|_| joined) {
                let (x, y) = (
                    plot.column(round - 1) + step,
                    (from * (plot.stride - step) + to * step + plot.stride / 2) / plot.stride,
                );
                if matches!(plot.buf[(area.x + x, area.y + y)].symbol(), " " | "┈") {
                    plot.write((x, y), "·", theme::player(Player::Eve));
                }
            }
            points.push((shift.to, game.signed(shift.delay), shift.kept));
        }
        for &(state, delay, kept) in &points {
            let (name, row) = (game.subject().label(state), plot.row(delay));
            let alone = points.iter().filter(|point| plot.row(point.1) == row).count() == 1;
            let tag = if alone && name.width() + 1 < plot.stride.into() { &name } else { "" };
            let (sign, style) =
                if kept { ('●', theme::player(Player::Eve)) } else { ('×', theme::WARNING) };
            plot.write((plot.column(round), row), &format!("{sign}{tag}"), style);
        }
    }
}
