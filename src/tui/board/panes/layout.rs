//! Which panes a board has, and where they go at each size.

use ratatui::layout::{Constraint, Layout, Rect};

use super::{Aside, moves, story};
use crate::games::Stage;
use crate::session::framing::{Arrangement, Pane, Topic};
use crate::session::view::BoardView;
use crate::tui::widgets::text::wrap_all;

/// Hints may crowd the log or the lesson down to this width.
const NARROWEST_STORY: u16 = 26;
const LOWEST_BAND: u16 = 5;

fn beside(area: Rect, right_width: u16) -> [Rect; 2] {
    Layout::horizontal([Constraint::Fill(1), Constraint::Length(right_width)]).areas(area)
}

fn above(area: Rect, lower_height: u16) -> [Rect; 2] {
    Layout::vertical([Constraint::Fill(1), Constraint::Length(lower_height)]).areas(area)
}

/// The panes of figures, the most important first.
pub fn figures(view: &BoardView<'_>) -> Vec<Pane> {
    if view.topic == Topic::Words {
        return vec![Pane::Runs];
    }
    let mut panes = Vec::new();
    if view.windows.is_some() {
        panes.extend([Pane::Ruler, Pane::Delays, Pane::Determinizer]);
    }
    let has_runs = view.play.view().window.is_none() && view.game().automaton().is_some();
    if has_runs || (panes.is_empty() && view.energy.is_none()) {
        panes.push(Pane::Runs);
    }
    if view.energy.is_some() {
        panes.push(Pane::Energy);
    }
    panes
}

/// The panes with their places. One that finds no room still shows while it has the focus.
pub struct PanePlan {
    pub places: Vec<(Pane, Rect)>,
    /// The row above the band of the moves, and how many rows that band could do without.
    seam: u16,
    slack: u16,
}

impl PanePlan {
    /// Places that need no room made above them.
    pub fn fixed(places: Vec<(Pane, Rect)>) -> Self {
        Self { places, seam: 0, slack: 0 }
    }
    /// An exercise has only its automaton and its text, and the text gets its room first.
    pub fn of_exercise(aside: Option<&Aside>, focus: Pane, is_zoomed: bool, body: Rect) -> Self {
        if is_zoomed {
            return Self::fixed(vec![(focus, body)]);
        }
        let Some(aside) = aside else { return Self::fixed(vec![(Pane::Diagram, body)]) };
        let height = height_of(aside, body.width).min(body.height * 2 / 3);
        let [top, bottom] = above(body, height);
        Self::fixed(vec![(Pane::Diagram, top), (Pane::Aside, bottom)])
    }

    pub fn new(
        view: &BoardView<'_>,
        Arrangement { focus, is_zoomed, .. }: Arrangement,
        mut aside: Option<&Aside>,
        mut body: Rect,
    ) -> Self {
        if is_zoomed {
            return Self { places: vec![(focus, body)], seam: body.y, slack: 0 };
        }
        let mut places = Vec::new();
        // A tall screen has a strip for the aside, and otherwise it takes the place of the log.
        if body.height >= 26
            && let Some(aside) = aside.take()
        {
            let [strip, rest] =
                above(body, body.height - height_of(aside, body.width).clamp(6, 10));
            places.push((Pane::Aside, strip));
            body = rest;
        }
        let figures = figures(view);
        let has_strategy = view.strategy.is_some();
        let has_ruler = figures[0] == Pane::Ruler;
        let side_width = match body.width {
            ..72 => 0,
            ..170 if has_strategy => 0,
            width if has_ruler => (width * 2 / 5).clamp(38, 58),
            width => (width * 3 / 10 + 3).min(48),
        };
        // The delay panes are many, so with enough width they get a column of their own.
        let [main, tall_side] =
            beside(body, if has_ruler && body.width >= 100 { side_width } else { 0 });

        let (moves_width, band_height, slack) = band(view, aside, main);
        let [top, bottom] = above(main, band_height);
        let [left, right] = beside(bottom, bottom.width.saturating_sub(moves_width));
        let story = if aside.is_some() && focus != Pane::Log { Pane::Aside } else { Pane::Log };
        if right.is_empty() && focus == story {
            places.push((story, left));
        } else {
            places.push((Pane::Moves, left));
            places.push((story, right));
        }

        let [picture, side] =
            if tall_side.is_empty() { beside(top, side_width) } else { [top, tall_side] };
        let [left, right] = beside(
            picture,
            if has_strategy && picture.width >= 72 { picture.width / 2 } else { 0 },
        );
        let stands_in = (side.is_empty() && figures.contains(&focus))
            || (right.is_empty() && focus == Pane::Strategy);
        places.push((if stands_in { focus } else { Pane::Diagram }, left));
        places.push((Pane::Strategy, right));
        places.extend(stack(view, figures, focus, side));
        places.retain(|(_, area)| !area.is_empty());
        Self { places, seam: bottom.y.saturating_sub(1), slack }
    }

    pub fn place_of(&self, wanted: Pane) -> Option<Rect> {
        self.places.iter().find(|(pane, _)| *pane == wanted).map(|&(_, area)| area)
    }

    /// Frees rows at the top. The band of the moves gives what it can spare, so that the diagram
    /// keeps its size, and need not be laid out again.
    pub fn make_room(&mut self, rows: u16) {
        for row in 0..rows {
            let cut = if row < self.slack { self.seam + 1 } else { self.seam };
            for (_, area) in self.places.iter_mut().filter(|(_, area)| area.y <= cut) {
                if cut < area.bottom() {
                    area.height -= 1;
                }
                area.y += 1;
            }
            if row < self.slack || self.places.len() == 1 {
                self.seam += 1;
            }
        }
        self.places.retain(|(_, area)| !area.is_empty());
    }
}

pub fn height_of(aside: &Aside, width: u16) -> u16 {
    wrap_all(&aside.lines, width.saturating_sub(4)).len() as u16 + 2
}

/// The width of the moves, the height of their band, and how much of that it could do without.
fn band(view: &BoardView<'_>, aside: Option<&Aside>, main: Rect) -> (u16, u16, u16) {
    let is_over = view.result.is_some();
    let position = view.play.view();
    let usual = (main.height / 4 + 2).clamp(LOWEST_BAND, 12);
    let (mut width, height, needed) = match aside {
        Some(aside) => {
            let width = if is_over && aside.is_brief {
                main.width * 11 / 20
            } else if position.adam.is_some() {
                // Moves of his own token may be jokers, which take longer to write.
                31
            } else if matches!(position.stage, Stage::Output(_)) {
                30
            } else {
                26
            };
            let height = height_of(aside, main.width - width).max(9).min(main.height / 2);
            (width, height, height)
        }
        None if is_over => {
            let width = if main.width >= 110 { main.width * 3 / 5 } else { main.width };
            let needed = story::result(view, width - 4).len() as u16 + 2;
            (width, needed.clamp(usual, usual.max(main.height / 2)), needed)
        }
        None => ((main.width * 2 / 5).clamp(24, 52), usual, LOWEST_BAND),
    };
    if view.has_hints && !is_over {
        let wanted = moves::width_with_notes(view).max(width + 10);
        width = wanted.min(main.width.saturating_sub(NARROWEST_STORY)).max(width);
    }
    (width, height, height.saturating_sub(needed.max(LOWEST_BAND)))
}

fn stack(view: &BoardView<'_>, mut panes: Vec<Pane>, focus: Pane, area: Rect) -> Vec<(Pane, Rect)> {
    let states = view.game().subject().len().min(100) as u16;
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
    if let Some(hidden) = panes.iter().position(|&pane| pane == focus).filter(|&at| at >= fitting) {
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
