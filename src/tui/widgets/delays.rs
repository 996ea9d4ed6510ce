//! The chart of each run's delay, between the lines at k and -k. Lost runs stay in it.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::plot::Plot;
use crate::automaton::Weight;
use crate::energy::Player;
use crate::games::Voice;
use crate::games::delay::trace::{Shift, Trace};
use crate::tui::theme;

pub fn draw(trace: &Trace, k: Weight, voice: &Voice<'_>, area: Rect, buf: &mut Buffer) {
    let rounds: Vec<_> = (0..=trace.rounds.len()).map(|round| trace.shifts(round)).collect();
    let ends = |shift: &Shift| [voice.signed(shift.was), voice.signed(shift.delay)];
    let values: Vec<Vec<_>> =
        rounds.iter().map(|shifts| shifts.iter().flat_map(ends).collect()).collect();
    let limits = if k == 0 { &[0][..] } else { &[-k, 0, k] };
    let Some(mut plot) = Plot::new(buf, area, limits, (&values, &[]), voice) else { return };
    plot.rule(k);
    plot.rule(-k);
    for round in plot.shown.clone() {
        if round > plot.shown.start {
            for shift in &rounds[round] {
                join(&mut plot, round, shift, voice);
            }
        }
        mark(&mut plot, round, &rounds[round], voice);
    }
}

fn style_of(shift: &Shift) -> Style {
    if shift.kept { theme::player(Player::Eve) } else { theme::WARNING }
}

/// Dots from where a run was to where it is.
fn join(plot: &mut Plot<'_>, round: usize, shift: &Shift, voice: &Voice<'_>) {
    let from = plot.row(voice.signed(shift.was));
    let to = plot.row(voice.signed(shift.delay));
    let stride = plot.stride;
    for step in 1..stride {
        let x = plot.column(round - 1) + step;
        let y = (from * (stride - step) + to * step + stride / 2) / stride;
        if matches!(plot.buf[(plot.area.x + x, plot.area.y + y)].symbol(), " " | "┈") {
            plot.write((x, y), "·", style_of(shift));
        }
    }
}

/// A sign for each run, with its state's name where that fits. A lost run that shares its place with
/// one in the window goes beside it.
fn mark(plot: &mut Plot<'_>, round: usize, shifts: &[Shift], voice: &Voice<'_>) {
    let rows: Vec<_> = shifts.iter().map(|shift| plot.row(voice.signed(shift.delay))).collect();
    for (shift, &row) in shifts.iter().zip(&rows) {
        let level = || shifts.iter().zip(&rows).filter(|&(_, &other)| other == row);
        let mut text = String::from(if shift.kept { "●" } else { "×" });
        let name = voice.state(shift.to);
        if name.width() + 1 < plot.stride.into() && level().nth(1).is_none() {
            text += &name;
        }
        let is_beside = !shift.kept && level().any(|(other, _)| other.kept);
        plot.write((plot.column(round) + u16::from(is_beside), row), &text, style_of(shift));
    }
}
