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
use crate::session::view::Windows;
use crate::text::{elide, pad, printable};
use crate::tui::theme;

const MOST_ROWS: usize = 200;

/// Every useful state has a row if `height` allows; otherwise those with a run.
pub fn window(game: &Game, windows: &Windows, Size { width, height }: Size) -> Vec<Line<'static>> {
    let Some(automaton) = game.automaton() else { return Vec::new() };
    let (trace, k) = (&windows.trace, windows.k);
    let (last, voice) = (trace.rounds.last(), game.voice(Arrows::on_screen()));
    let shifts = trace.shifts(trace.rounds.len());
    let mut notes = last.map_or_else(
        || vec![styled("Delay = a run's sum - Eve's total.", theme::FAINT)],
        |round| explain(round, &windows.notes, &voice),
    );
    let met = trace.met();
    if windows.names_determinizer && !trace.window().is_empty() {
        notes.push(Line::from_iter([
            Span::styled("Determinizer at ", theme::FAINT),
            Span::raw(name_window(automaton, &met, met.current)),
        ]));
    }
    let notes = wrap_all(&notes, width);

    let useful: Vec<StateId> =
        automaton.states().filter(|&state| automaton.is_useful(state)).take(MOST_ROWS).collect();
    let is_at_a_marker = shifts.iter().any(|shift| shift.to.index() >= automaton.machine.len());
    let roomy = 1 + useful.len() + notes.len() <= height.into() && !is_at_a_marker;
    let states =
        if roomy { useful } else { shifts.iter().map(|shift| shift.to).take(MOST_ROWS).collect() };
    let name = states
        .iter()
        .map(|&state| automaton.state_label(state).width())
        .fold(1, usize::max)
        .min(usize::from(width) / 3);
    let figure = shifts.iter().map(|shift| voice.gap(shift.delay).len()).fold(2, usize::max);
    let room = (usize::from(width).saturating_sub(name + figure + 12) / 2).clamp(2, 60) as Weight;
    let scale = Scale {
        k,
        half: if k <= room { k * (room / k.max(1)).min(4.max(room / 3)) } else { room },
    };
    let mut lines =
        vec![styled(format!("{}{}", " ".repeat(name + 3), scale.heading(&voice)), theme::FAINT)];
    for state in states {
        let shift = shifts.iter().find(|shift| shift.to == state);
        let accepts = if automaton.is_accepting(state) { theme::accepting() } else { " " };
        let style = if shift.is_some() { theme::STRONG } else { theme::FAINT };
        let mut line = styled(
            format!("{} {accepts} ", pad(&elide(&automaton.state_label(state), name), name)),
            style,
        );
        line.extend(
            scale.ruler(shift.map(|shift| (game.signed(shift.was), game.signed(shift.delay)))),
        );
        line.extend(shift.map(|shift| {
            let (fate, style) =
                if shift.kept { ("", Style::new()) } else { (" out", theme::WARNING) };
            Span::styled(format!(" {:>figure$}{fate}", voice.gap(shift.delay)), style)
        }));
        lines.push(line);
    }
    lines.extend(
        (shifts.len() > MOST_ROWS)
            .then(|| styled(format!("and {} more runs", shifts.len() - MOST_ROWS), theme::FAINT)),
    );
    lines.extend((lines.len() + notes.len() < height.into()).then(Line::default));
    [lines, notes].concat()
}

/// `half` cells stand for `k`. One more cell at either end holds the runs that fell out.
struct Scale {
    k: Weight,
    half: Weight,
}

impl Scale {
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
        let (low, high, half) =
            (voice.number(-self.k), format!("+{}", voice.number(self.k)), self.half as usize);
        match half {
            0 => " 0".into(),
            _ if low.len() > half => format!("{:^1$}", format!("{low}..{high}"), 2 * half + 3),
            _ => format!("{low:<0$}0{high:>0$}", half + 1),
        }
    }

    /// The ring is where the run came from.
    fn ruler(&self, moved: Option<(Weight, Weight)>) -> Vec<Span<'static>> {
        let mut cells = vec![("─", theme::FAINT); 2 * self.half as usize + 3];
        let last = cells.len() - 1;
        (cells[0].0, cells[1].0, cells[last - 1].0, cells[last].0, cells[last / 2].0) =
            (" ", "├", "┤", " ", "┼");
        if let Some((was, delay)) = moved {
            cells[self.cell(was)] = ("○", theme::FAINT);
            cells[self.cell(delay)] = if delay.abs() > self.k {
                ("×", theme::WARNING)
            } else {
                ("●", theme::player(Player::Eve))
            };
        }
        cells.into_iter().map(|(glyph, style)| Span::styled(glyph, style)).collect()
    }
}

/// The last step's sums, and what follows from them. What matters most comes first.
fn explain(round: &WindowStep, notes: &[WindowNote], voice: &Voice<'_>) -> Vec<Line<'static>> {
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
    let sums = round.shifts.iter().take(MOST_ROWS).map(sum);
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
    let (met, mut lines, mut current) = (trace.met(), Vec::new(), 0);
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
        current = if here { lines.len() } else { current };
        let mut line = styled(name, if here { theme::player(Player::Eve) } else { Style::new() });
        for &(_, letter, output, to) in met.steps.iter().filter(|step| step.0 == at) {
            let marker = if letter == automaton.begin_marker() { "start" } else { "end" };
            let (letter, arrow) = (
                if automaton.is_marker(letter) {
                    marker.into()
                } else {
                    automaton.letter_label(letter)
                },
                Arrows::on_screen().sign(),
            );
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
