//! Draws a comparison: the two diagrams, the reason, and the word with both runs.

use std::collections::VecDeque;

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::CompareScreen;
use super::counterpart::{blame, mismatch, verdict_lines};
use super::operand::{Operand, Role};
use crate::automaton::Automaton;
use crate::energy::Player;
use crate::games::Subject;
use crate::lab::compare::trace::RunTrace;
use crate::text::{elide, pad, printable};
use crate::tui::answers::Answers;
use crate::tui::diagram::Marks;
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::keys::Action;
use crate::tui::theme;
use crate::tui::widgets::border::{footer, pane};
use crate::tui::widgets::text::{put, rows, styled, title_bar, wrap_all};

pub const MOST_REASON_LINES: usize = 40;
/// The table's four rows, and its borders.
const WORD_HEIGHT: u16 = 6;
const LEAST_DIAGRAM_HEIGHT: u16 = 9;
/// On a narrower screen only the automaton with the focus is drawn.
const LEAST_WIDTH_FOR_BOTH: u16 = 60;
const ROW_TITLES: [&str; 4] = ["letter", "original", "yours", "gap"];
const TITLE_WIDTH: usize = 9;
const LONGEST_NAME: usize = 12;

/// The letter, each run's state and sum, and the gap.
type TraceColumn = [String; 4];

impl CompareScreen {
    pub(super) fn render(&self, answers: &Answers, area: Rect, frame: &mut Frame<'_>) {
        let mut reason = Vec::new();
        for operand in [&self.original, &self.construction] {
            if let Some(error) = &operand.error {
                reason.push(styled(
                    format!("The last good version is shown. {error}"),
                    theme::WARNING,
                ));
            }
        }
        reason.extend(verdict_lines(&self.matchup, answers));
        let reason = wrap_all(&reason, area.width.saturating_sub(3));
        let room = area.height.saturating_sub(1 + WORD_HEIGHT + LEAST_DIAGRAM_HEIGHT).max(2);
        let reason_height = if self.is_zoomed { 0 } else { room.min(reason.len().min(100) as u16) };

        let [top, pictures, middle, bottom] = Layout::vertical([
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(reason_height),
            Constraint::Length(WORD_HEIGHT),
        ])
        .areas(area);
        title_bar(frame, top, "Compare", styled(format!("Claim: {}", self.claim), theme::STRONG));
        self.draw_diagrams(answers, pictures, frame);
        let text_area = Rect { x: middle.x + 1, width: middle.width.saturating_sub(3), ..middle };
        rows(frame, text_area, &reason, self.reason_scroll);
        self.draw_word(answers, bottom, frame);
    }

    fn draw_diagrams(&self, answers: &Answers, area: Rect, frame: &mut Frame<'_>) {
        if area.height < 3 {
            return;
        }
        if self.is_zoomed || area.width < LEAST_WIDTH_FOR_BOTH {
            return self.draw_diagram(self.focus, answers, area, frame);
        }
        let [left, right] = Layout::horizontal([Constraint::Fill(1); 2]).areas(area);
        self.draw_diagram(Role::Original, answers, left, frame);
        self.draw_diagram(Role::Construction, answers, right, frame);
    }

    fn draw_diagram(&self, role: Role, answers: &Answers, area: Rect, frame: &mut Frame<'_>) {
        let [original_run, other_run] = &self.trace.runs;
        let (operand, automaton, run, player): (&Operand, _, _, _) = match role {
            Role::Original => {
                (&self.original, &self.original.automaton, original_run, Player::Adam)
            }
            Role::Construction => (&self.construction, self.other(), other_run, Player::Eve),
        };
        let mut marks = match (&self.matchup, role) {
            (Ok(matchup), Role::Construction) => blame(matchup, answers),
            _ => Marks::default(),
        };
        let is_blamed = marks.selected.is_some() || marks.considered.is_some();
        if let Some(point) = run.points.get(self.cursor) {
            marks.runs.push(point.state);
            if self.cursor > 0 {
                marks.taken.push((Some(player), run.points[self.cursor - 1].state, point.state));
            }
        }

        let side = if role == Role::Original { "Original" } else { "Yours" };
        let title = match operand.name() {
            name if name.is_empty() => side.to_owned(),
            name => format!("{side}: {name}"),
        };
        pane(frame, area, &title, role == self.focus);
        let subject = Subject::Automaton(automaton.clone());
        operand.diagram.draw(&subject, &marks, area.inner(Margin::new(1, 1)), frame);
        if role != self.focus {
            frame.mark(area, ClickTarget::Command(Action::NextPane));
        }

        let mut key = vec![Span::raw(" • run ")];
        if is_blamed {
            key.push(Span::raw("│ "));
            key.extend([Span::styled("at fault", theme::SELECTED), Span::raw(" ")]);
        }
        footer(frame, area, operand.diagram.remark(&subject).unwrap_or_else(|| Line::from(key)));
    }

    fn draw_word(&self, answers: &Answers, area: Rect, frame: &mut Frame<'_>) {
        let found = self.matchup.as_ref().ok().and_then(|matchup| mismatch(matchup, answers));
        let title = match found {
            Some(found) if !self.is_typed && found.is_shortest => "A shortest failing word:",
            _ => "Type a word:",
        };
        let inner = pane(frame, area, title, false);
        let taken = title.len() as u16 + 3;
        let width = (self.input.text().width().min(1000) as u16 + 2)
            .min(area.width.saturating_sub(taken + 2));
        let entry = Rect { x: area.x + taken, width, height: 1, ..area }.intersection(area);
        put(frame, entry, (0, 0), Span::styled(" ".repeat(width.into()), Style::reset()));
        self.input.draw(entry, frame);

        if let Err(why) = &self.word {
            return rows(frame, inner, &wrap_all(&[styled(why, theme::WARNING)], inner.width), 0);
        }
        for (title, y) in ROW_TITLES.into_iter().zip(0..) {
            put(frame, inner, (0, y), styled(title, theme::FAINT));
        }
        self.draw_columns(inner, frame);
        let place = format!(" letter {} of {} ", self.cursor, self.trace.word.len());
        footer(frame, area, styled(place, theme::FAINT));
    }

    /// The columns around the cursor, and at the right the word's values.
    fn draw_columns(&self, area: Rect, frame: &mut Frame<'_>) {
        let width =
            |column: &TraceColumn| 2 + column.iter().map(|cell| cell.width()).max().unwrap_or(0);
        let values = self.value_column();
        let room = usize::from(area.width).saturating_sub(TITLE_WIDTH + width(&values) + 2);

        let mut shown = VecDeque::from([(self.cursor, self.column(self.cursor))]);
        let mut used = width(&shown[0].1);
        for distance in 1..=room {
            for length in [self.cursor.checked_sub(distance), Some(self.cursor + distance)] {
                let Some(length) = length.filter(|&length| length <= self.trace.word.len()) else {
                    continue;
                };
                let column = self.column(length);
                used += width(&column);
                if used > room {
                    break;
                }
                if length < self.cursor {
                    shown.push_front((length, column));
                } else {
                    shown.push_back((length, column));
                }
            }
        }

        let is_cut = shown.back().is_some_and(|(length, _)| *length < self.trace.word.len());
        let mut x = TITLE_WIDTH;
        for (length, column) in &shown {
            let style = if *length == self.cursor { theme::SELECTED } else { Style::new() };
            for (cell, y) in column.iter().zip(0..) {
                put(
                    frame,
                    area,
                    (x as u16, y),
                    Span::styled(pad(&format!(" {cell}"), width(column)), style),
                );
            }
            x += width(column);
        }
        for (cell, y) in values.iter().zip(0..) {
            let rule = Span::styled(if is_cut { "…│ " } else { " │ " }, theme::FAINT);
            put(
                frame,
                area,
                (x as u16, y),
                Line::from_iter([rule, Span::styled(cell.clone(), theme::STRONG)]),
            );
        }
    }

    fn column(&self, length: usize) -> TraceColumn {
        let trace = &self.trace;
        let cell = |automaton: &Automaton, run: &RunTrace| match run.points.get(length) {
            Some(point) => {
                let state = automaton.state_label(point.state);
                format!("{} {}", elide(&state, LONGEST_NAME), trace.unit.show(point.sum))
            }
            None => "no run".into(),
        };
        let letter = match length {
            0 => "start".into(),
            _ => elide(&printable(&trace.word[length - 1]), LONGEST_NAME).into_owned(),
        };
        [
            letter,
            cell(&self.original.automaton, &trace.runs[0]),
            cell(self.other(), &trace.runs[1]),
            trace.gap(length).map_or(String::new(), |gap| trace.show_gap(gap)),
        ]
    }

    fn value_column(&self) -> TraceColumn {
        let trace = &self.trace;
        let value = |run: &RunTrace| {
            run.value.map_or("not accepted".into(), |value| trace.unit.show(value))
        };
        let gap = trace.final_gap().map_or(String::new(), |gap| trace.show_gap(gap));
        ["value".into(), value(&trace.runs[0]), value(&trace.runs[1]), gap]
    }
}
