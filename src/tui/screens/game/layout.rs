//! Which panes the game screen has, and where they go at each size.

use ratatui::layout::{Constraint, Layout, Rect};

use super::GameScreen;
use super::lessons::Lessons;
use crate::games::Stage;
use crate::tui::Context;

use crate::tui::keys::Action;
use crate::tui::widgets::text::wrap_all;

/// Hints may crowd the log or the lesson down to this width.
const NARROWEST_STORY: u16 = 26;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    /// The moves to choose from, or the result once the play is over.
    Moves,
    Diagram,
    Strategy,
    Runs,
    Energy,
    Ruler,
    Delays,
    Determinizer,
    Log,
    Lesson,
}

fn beside(area: Rect, right_width: u16) -> [Rect; 2] {
    Layout::horizontal([Constraint::Fill(1), Constraint::Length(right_width)]).areas(area)
}

fn above(area: Rect, lower_height: u16) -> [Rect; 2] {
    Layout::vertical([Constraint::Fill(1), Constraint::Length(lower_height)]).areas(area)
}

impl GameScreen {
    /// The panes of figures, the most important first.
    fn side_panes(&self) -> Vec<Pane> {
        let delay = [Pane::Ruler, Pane::Delays, Pane::Determinizer];
        if self.is_spelling() {
            return vec![Pane::Runs];
        }
        let view = self.play().view();
        let windows = view.window.is_some() || self.delay_panes.is_some();
        let runs = view.window.is_none() && self.game().automaton().is_some();
        let has_chart = view.energy.is_some()
            && self.mode.lessons().is_none_or(|lessons| lessons.current().has_chart);
        let others = [
            (runs || !has_chart && !windows).then_some(Pane::Runs),
            has_chart.then_some(Pane::Energy),
        ];
        delay.into_iter().filter(|_| windows).chain(others.into_iter().flatten()).collect()
    }

    pub(super) fn rearrange(&mut self, action: Action) {
        let lesson = self.mode.lessons().map(|_| Pane::Lesson);
        let order: Vec<Pane> = [Pane::Moves, Pane::Diagram]
            .into_iter()
            .chain(self.strategy.as_ref().map(|_| Pane::Strategy))
            .chain(self.side_panes())
            .chain([Pane::Log])
            .chain(lesson)
            .collect();
        let at = order.iter().position(|&pane| pane == self.focus).unwrap_or(0);
        self.scroll = 0;
        self.focus = match action {
            Action::NextPane => order[(at + 1) % order.len()],
            Action::PreviousPane => order[(at + order.len() - 1) % order.len()],
            Action::DelayPane => {
                self.delay_panes = self
                    .delay_panes
                    .xor(Some((self.game().bound() / self.game().ratio().fraction().1).max(2)));
                if self.delay_panes.is_some() { Pane::Ruler } else { Pane::Moves }
            }
            _ => {
                self.zoomed ^= true;
                // Nobody who asks for a larger view first means the list of moves.
                let from_the_moves = self.focus == Pane::Moves && !self.has_result();
                match self.zoomed {
                    true if from_the_moves && self.strategy.is_some() => Pane::Strategy,
                    true if from_the_moves => Pane::Diagram,
                    true => self.focus,
                    false => Pane::Moves,
                }
            }
        };
    }

    /// The panes beneath a status of this many lines, whose room comes from the lowest panes.
    /// A pane that finds no room still shows while it has the focus.
    pub(super) fn arrange(&self, area: Rect, status: u16, context: &Context) -> Vec<(Pane, Rect)> {
        let [_, mut body] = above(area, area.height - status);
        if self.zoomed {
            return vec![(self.focus, body)];
        }
        let mut panes = Vec::new();
        let lesson_height = |width: u16| {
            self.mode
                .lessons()
                .map(|_| wrap_all(&self.lesson_lines(), width.saturating_sub(4)).len() as u16 + 2)
        };
        let mut low_lesson = self.mode.lessons().is_some();
        if let Some(height) = lesson_height(body.width).filter(|_| body.height >= 26) {
            let [strip, rest] = above(body, body.height - height.clamp(6, 10));
            panes.push((Pane::Lesson, strip));
            (body, low_lesson) = (rest, false);
        }
        let side_panes = self.side_panes();
        let has_ruler = side_panes[0] == Pane::Ruler;
        let has_strategy = self.strategy.is_some();
        let side_width = match body.width {
            ..72 => 0,
            ..170 if has_strategy => 0,
            width if has_ruler => (width * 2 / 5).clamp(38, 58),
            width => (width * 3 / 10 + 3).min(48),
        };
        // The delay panes are many, so with enough width they get a column of their own.
        let [main, tall_side] =
            beside(body, if has_ruler && body.width >= 100 { side_width } else { 0 });

        let over = self.has_result();
        let usual =
            (((body.height + status - 1) / 4 + 2).min(12) + 1).saturating_sub(status).max(5);
        let moves_width = (main.width * 2 / 5).clamp(24, 52);
        let (left_width, bottom_height) = match () {
            () if low_lesson => {
                let decided = over && self.mode.lessons().is_some_and(Lessons::is_decided);
                let width = match () {
                    () if decided => main.width * 11 / 20,
                    // Moves of his own token may be jokers, which take longer to write.
                    () if self.play().view().adam.is_some() => 31,
                    () if matches!(self.play().view().stage, Stage::Output(_)) => 30,
                    () => 26,
                };
                (width, lesson_height(main.width - width).unwrap_or(0).max(9).min(body.height / 2))
            }
            () if over => {
                let width = if main.width >= 110 { main.width * 3 / 5 } else { main.width };
                (
                    width,
                    (self.result(context, width - 4).len() as u16 + 2)
                        .clamp(usual, usual.max(body.height / 2)),
                )
            }
            () => (moves_width, usual),
        };
        let shows_hints = self.hints && !over && !self.hides_verdicts(context);
        let for_hints = shows_hints.then(|| {
            self.width_with_hints()
                .max(left_width + 10)
                .min(main.width.saturating_sub(NARROWEST_STORY))
        });
        let left_width = for_hints.unwrap_or(0).max(left_width);
        let [top, bottom] = above(main, bottom_height);
        let [left, right] = beside(bottom, bottom.width.saturating_sub(left_width));
        let story = if low_lesson && self.focus != Pane::Log { Pane::Lesson } else { Pane::Log };
        panes.extend(if right.is_empty() && self.focus == story {
            [(story, left), (Pane::Moves, right)]
        } else {
            [(Pane::Moves, left), (story, right)]
        });

        let [picture, side] =
            if tall_side.is_empty() { beside(top, side_width) } else { [top, tall_side] };
        let stand_in =
            Some(self.focus).filter(|focus| side.is_empty() && side_panes.contains(focus));
        let [left, right] = beside(
            picture,
            if has_strategy && picture.width >= 72 { picture.width / 2 } else { 0 },
        );
        let is_alone = right.is_empty() && self.focus == Pane::Strategy;
        panes.push((
            stand_in.unwrap_or(if is_alone { Pane::Strategy } else { Pane::Diagram }),
            left,
        ));
        panes.push((Pane::Strategy, right));
        panes.extend(self.stack(side_panes, side));
        panes.retain(|(_, area)| !area.is_empty());
        panes
    }

    fn stack(&self, mut panes: Vec<Pane>, area: Rect) -> Vec<(Pane, Rect)> {
        let states = self.game().subject().len().min(100) as u16;
        let least = |pane: &Pane| match pane {
            Pane::Ruler => 13,
            Pane::Energy => 8,
            Pane::Delays => 10,
            _ => 5,
        };
        if panes.iter().map(least).sum::<u16>() > area.height {
            panes.sort_by_key(|&pane| pane == Pane::Runs);
        }
        let fitting = (1..=panes.len())
            .rev()
            .find(|&count| panes[..count].iter().map(least).sum::<u16>() <= area.height)
            .unwrap_or(1);
        if let Some(hidden) =
            panes.iter().position(|&pane| pane == self.focus).filter(|&at| at >= fitting)
        {
            panes.swap(fitting - 1, hidden);
        }
        panes.truncate(fitting);
        let spare = area.height.saturating_sub(panes.iter().map(least).sum());
        let height = |pane: &Pane| match pane {
            _ if fitting == 1 => Constraint::Fill(1),
            Pane::Runs => Constraint::Length((states + 3).clamp(5, 5 + spare / 2)),
            Pane::Ruler => Constraint::Length((states + 13).min(13 + spare / 2)),
            Pane::Determinizer => Constraint::Length(5 + spare / 4),
            _ => Constraint::Fill(1),
        };
        let areas = Layout::vertical(panes.iter().map(height)).split(area);
        panes.into_iter().zip(areas.iter().copied()).collect()
    }
}
