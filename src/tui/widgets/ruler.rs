//! The delay construction: each run on a ruler from -k to k, and how it got there.

use ratatui::layout::Size;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::text::{styled, wrap_all};
use crate::automaton::runs;
use crate::automaton::{Automaton, StateId, Weight};
use crate::energy::Player;
use crate::games::Arrows;
use crate::games::common::Fact;
use crate::games::delay::narration::DelayRemark;
use crate::games::delay::notes::WindowNote;
use crate::games::delay::trace::{Met, Shift, Trace, WindowStep};
use crate::games::{Game, Voice};
use crate::session::view::WindowsView;
use crate::text::{elide, pad, printable};
use crate::tui::theme;

const MOST_ROWS: usize = 200;

/// Every useful state has a row if `height` allows; otherwise those with a run.
pub fn window(
    game: &Game,
    windows: &WindowsView,
    Size { width, height }: Size,
) -> Vec<Line<'static>> {
    let Some(automaton) = game.automaton() else { return Vec::new() };
    let voice = game.voice(Arrows::on_screen());
    let shifts = windows.trace.shifts(windows.trace.rounds.len());
    let notes = wrap_all(&notes(automaton, windows, &voice), width);
    let rows = rows(automaton, &shifts, usize::from(height).saturating_sub(1 + notes.len()));

    let names = rows.iter().map(|&(state, _)| automaton.state_label(state).width());
    let name = names.fold(1, usize::max).min(usize::from(width) / 3);
    let figure = shifts.iter().map(|shift| voice.gap(shift.delay).len()).fold(2, usize::max);
    let scale = RulerScale::new(windows.k, usize::from(width).saturating_sub(name + figure + 12));
    let mut lines =
        vec![styled(format!("{}{}", " ".repeat(name + 3), scale.heading(&voice)), theme::FAINT)];
    for (state, shift) in rows {
        let accepts = if automaton.is_accepting(state) { theme::accepting() } else { " " };
        let label = pad(&elide(&automaton.state_label(state), name), name);
        let style = if shift.is_some() { theme::STRONG } else { theme::FAINT };
        let mut line = styled(format!("{label} {accepts} "), style);
        line.extend(scale.ruler(shift, game));
        if let Some(shift) = shift {
            let (fate, style) =
                if shift.kept { ("", Style::new()) } else { (" lost", theme::WARNING) };
            line.push_span(Span::styled(
                format!(" {:>figure$}{fate}", voice.gap(shift.delay)),
                style,
            ));
        }
        lines.push(line);
    }

    if shifts.len() > MOST_ROWS {
        lines.push(styled(format!("and {} more runs", shifts.len() - MOST_ROWS), theme::FAINT));
    }
    if lines.len() + notes.len() < height.into() {
        lines.push(Line::default());
    }
    [lines, notes].concat()
}

/// A row for each run. If they fit in `room`, the useful states without a run get one too.
fn rows(automaton: &Automaton, shifts: &[Shift], room: usize) -> Vec<(StateId, Option<Shift>)> {
    let mut rows: Vec<_> =
        shifts.iter().take(MOST_ROWS).map(|&shift| (shift.to, Some(shift))).collect();
    let has_no_run =
        |&state: &StateId| shifts.binary_search_by_key(&state, |shift| shift.to).is_err();
    let useful = automaton.states().filter(|&state| automaton.is_useful(state));
    let idle: Vec<_> = useful.filter(has_no_run).take(MOST_ROWS).collect();
    let is_at_a_marker = shifts.iter().any(|shift| shift.to.index() >= automaton.machine.len());
    if rows.len() + idle.len() <= room && !is_at_a_marker {
        rows.extend(idle.into_iter().map(|state| (state, None)));
        rows.sort_by_key(|&(state, _)| state);
    }
    rows
}

/// The lines beneath the rulers.
fn notes(automaton: &Automaton, windows: &WindowsView, voice: &Voice<'_>) -> Vec<Line<'static>> {
    let trace = &windows.trace;
    let mut notes = match trace.rounds.last() {
        Some(round) => explain(round, &trace.shifts(trace.rounds.len()), &windows.notes, voice),
        None => vec![styled("Delay = a run's sum - Eve's total.", theme::FAINT)],
    };
    if windows.names_determinizer && !trace.window().is_empty() {
        let met = trace.met();
        let mut line = styled("Determinizer at ", theme::FAINT);
        line.push_span(name_window(automaton, &met, met.current));
        notes.push(line);
    }
    notes
}

/// `half` cells stand for `k`. One more cell at either end holds the runs that fell out.
struct RulerScale {
    k: Weight,
    half: Weight,
}

impl RulerScale {
    /// Where `width` allows, each unit gets the same number of cells.
    fn new(k: Weight, width: usize) -> Self {
        let room = (width / 2).clamp(2, 60) as Weight;
        if k > room {
            return Self { k, half: room };
        }
        let cells_per_unit = (room / k.max(1)).min(4.max(room / 3));
        Self { k, half: k * cells_per_unit }
    }
    /// Only 0 and ±k land on their marks.
    fn cell(&self, delay: Weight) -> usize {
        let cells = match delay.abs() {
            0 => 0,
            away if away > self.k => self.half + 1,
            away => {
                ((i128::from(away) * i128::from(self.half) / i128::from(self.k)) as Weight).max(1)
            }
        };
        (self.half + 1 + delay.signum() * cells) as usize
    }

    fn heading(&self, voice: &Voice<'_>) -> String {
        let low = voice.number(-self.k);
        let high = format!("+{}", voice.number(self.k));
        let half = self.half as usize;
        match half {
            0 => " 0".into(),
            _ if low.len() > half => format!("{:^1$}", format!("{low}..{high}"), 2 * half + 3),
            _ => format!("{low:<0$}0{high:>0$}", half + 1),
        }
    }

    /// The ring is where the run came from.
    fn ruler(&self, shift: Option<Shift>, game: &Game) -> Vec<Span<'static>> {
        let mut cells = vec![("─", theme::FAINT); 2 * self.half as usize + 3];
        let last = cells.len() - 1;
        for (at, glyph) in [(0, " "), (1, "├"), (last - 1, "┤"), (last, " "), (last / 2, "┼")]
        {
            cells[at].0 = glyph;
        }
        if let Some(Shift { was, delay, kept, .. }) = shift {
            cells[self.cell(game.signed(was))] = ("○", theme::FAINT);
            cells[self.cell(game.signed(delay))] =
                if kept { ("●", theme::player(Player::Eve)) } else { ("×", theme::WARNING) };
        }
        cells.into_iter().map(|(glyph, style)| Span::styled(glyph, style)).collect()
    }
}

/// The last step's sums, and what follows from them. What matters most comes first.
fn explain(
    round: &WindowStep,
    shifts: &[Shift],
    notes: &[WindowNote],
    voice: &Voice<'_>,
) -> Vec<Line<'static>> {
    let line = |note: &WindowNote| {
        styled(note.words(voice), if note.is_trouble() { theme::WARNING } else { Style::new() })
    };
    let (ended, others): (Vec<_>, Vec<_>) =
        notes.iter().take(MOST_ROWS).partition(|note| matches!(note, WindowNote::Ended(..)));
    let heading =
        styled(format!("On {}: delay + weight - output", voice.letter(round.letter)), theme::FAINT);
    let sum = |&shift: &Shift| {
        Line::from(DelayRemark::Shift { shift, output: round.output }.words(voice))
    };
    let sums = shifts.iter().take(MOST_ROWS).map(sum);
    others
        .into_iter()
        .map(line)
        .chain([heading])
        .chain(sums)
        .chain(ended.into_iter().map(line))
        .collect()
}

fn name_window(automaton: &Automaton, met: &Met<'_>, at: usize) -> String {
    let shown = &met.windows[at][..met.windows[at].len().min(MOST_ROWS)];
    format!("w{at} {}", printable(&automaton.spell_runs(shown)))
}

/// The part of the determinizer met so far, and the line of its current state.
pub fn determinizer(automaton: &Automaton, trace: &Trace) -> (Vec<Line<'static>>, usize) {
    let met = trace.met();
    let mut lines = Vec::new();
    let mut current = 0;
    for (at, window) in met.windows.iter().enumerate() {
        let here = at == met.current && !trace.window().is_empty();
        let accepts = automaton
            .useful_part()
            .best_accepting(window)
            .is_some_and(|best| best == 0 && runs::range(window).1 >= 0);
        let name = format!(
            "{} {} {}",
            if here { '▶' } else { ' ' },
            name_window(automaton, &met, at),
            if accepts { theme::accepting() } else { "" }
        );
        if here {
            current = lines.len();
        }
        let mut line = styled(name, if here { theme::player(Player::Eve) } else { Style::new() });
        for &(_, letter, output, to) in met.steps.iter().filter(|step| step.0 == at) {
            let letter = if !automaton.is_marker(letter) {
                automaton.letter_label(letter)
            } else if letter == automaton.begin_marker() {
                "start".into()
            } else {
                "end".into()
            };
            let arrow = Arrows::on_screen().sign();
            let step = format!(
                "  {letter}:{} {arrow} w{to}",
                automaton.unit().show(automaton.signed(output))
            );
            line.push_span(Span::styled(step, theme::FAINT));
        }
        lines.push(line);
    }
    (lines, current)
}
