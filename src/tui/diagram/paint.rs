//! Paints a finished drawing, with the tokens and the last moves on it.

use ratatui::buffer::Buffer;
use ratatui::layout::{Offset, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::drawing::{Drawing, LIST_COLUMN, StateBox, list_entry};
use super::grid::{Point, edges};
use crate::automaton::StateId;
use crate::automaton::runs::{self, Run};
use crate::energy::Player;
use crate::format::Highlights;
use crate::games::{Arrow, StateShape, Subject, View};
use crate::play::Play;
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::theme;
use crate::tui::widgets::text::{put, wrap};

/// What is going on in a diagram.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    pub eve: Option<StateId>,
    pub adam: Option<StateId>,
    /// An energy game's one token.
    pub token: Option<StateId>,
    /// States that other runs are in, sorted.
    pub runs: Vec<StateId>,
    /// States whose best run has left Eve's window, sorted.
    pub lost: Vec<StateId>,
    /// Arrows just taken, by source and target.
    pub taken: Vec<(Option<Player>, StateId, StateId)>,
    /// The arrow of the move under the cursor.
    pub considered: Option<(StateId, StateId)>,
    pub selected: Option<StateId>,
    /// Whether more states are to come, so that none can be called useless yet.
    pub is_partial: bool,
    /// Whether it has the screen to itself, and is to be seen from afar.
    pub is_enlarged: bool,
}

impl Marks {
    pub fn of(play: &Play) -> Self {
        let view = play.view();
        let last_round =
            play.steps().rev().find(|step| step.arrow.is_some()).map(|step| step.round);
        let moved = play.steps().rev().filter_map(|step| Some((step, step.arrow?)));
        let latest = moved.take_while(|(step, _)| Some(step.round) == last_round);
        let is_drawn = |state: &StateId| state.index() < play.game().subject().len();
        let runs = view.window.unwrap_or(view.runs).iter().map(|run| run.state);
        Self {
            eve: view.eve,
            adam: view.adam,
            token: view.token,
            runs: runs.filter(is_drawn).collect(),
            lost: lost_states(&view).into_iter().filter(is_drawn).collect(),
            taken: latest.map(|(step, (from, to))| (step.player, from, to)).collect(),
            ..Self::default()
        }
    }

    /// For an export: the tokens, and every arrow of the play.
    pub fn highlights(play: &Play) -> Highlights {
        let view = play.view();
        let mut states = Vec::new();
        if let Some(eve) = view.token.or(view.eve) {
            states.push((eve, Player::Eve));
        }
        if let Some(adam) = view.adam {
            states.push((adam, Player::Adam));
        }
        let mut arrows: Vec<_> = play.steps().filter_map(|step| step.arrow).collect();
        arrows.sort_unstable();
        arrows.dedup();
        Highlights { states, arrows }
    }

    /// Where the runs on the word are, with no players.
    pub fn of_runs(play: &Play) -> Self {
        Self { runs: play.best_runs().iter().map(|run| run.state).collect(), ..Self::default() }
    }

    /// The states that must be on show, the most important first.
    pub(super) fn centres(&self) -> Vec<StateId> {
        let tokens = [self.selected, self.eve, self.token, self.adam].into_iter().flatten();
        let sources = self.taken.iter().map(|&(_, from, _)| from);
        tokens.chain(self.runs.iter().copied().take(2)).chain(sources.take(1)).collect()
    }

    /// A key to the marks that are in use.
    pub fn legend(&self, subject: &Subject) -> Line<'static> {
        let mut legend = Line::default();
        let mut explain = |sign: Span<'static>, meaning: &str| {
            legend.extend([
                Span::raw(" "),
                sign,
                Span::styled(format!(" {meaning} "), theme::FAINT),
            ]);
        };
        if self.eve.is_some() {
            explain(Span::styled("E", theme::token(Player::Eve)), "Eve");
        }
        if self.adam.is_some() {
            explain(Span::styled("A", theme::token(Player::Adam)), "Adam");
        }
        if !self.runs.is_empty() {
            let meaning = if self.eve.is_some() { "other runs" } else { "runs" };
            explain(Span::styled("•", theme::player(Player::Adam)), meaning);
        }
        if !self.lost.is_empty() {
            explain(Span::styled("×", theme::WARNING), "lost");
        }
        if subject.automaton().is_some() {
            explain(Span::raw(theme::accepting()), "accepts");
        } else {
            explain(Span::raw("[ ]"), "Eve moves");
            explain(Span::raw("( )"), "Adam moves");
        }
        if subject.len() < 50 && subject.states().any(|state| !subject.is_useful(state)) {
            explain(Span::raw("╌"), "useless");
        }
        legend
    }

    pub(super) fn style(&self, subject: &Subject, arrow: &Arrow) -> (Style, Thickness) {
        match self.taken.iter().rfind(|&&(_, from, to)| (from, to) == (arrow.from, arrow.to)) {
            Some(&(player, ..)) => (player.map_or(theme::STRONG, theme::player), Thickness::Heavy),
            None if self.is_partial || subject.is_useful_arrow(arrow) => {
                (Style::new(), Thickness::Plain)
            }
            None => (theme::FAINT, Thickness::Dashed),
        }
    }
}

fn lost_states(view: &View<'_>) -> Vec<StateId> {
    let Some(window) = view.window else { return Vec::new() };
    let is_lost = |run: &&Run| runs::find(window, run.state) != Some(run.weight() - view.total);
    view.runs.iter().filter(is_lost).map(|run| run.state).collect()
}

/// Colour is never the only signal, so lines also differ in shape.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Thickness {
    Dashed,
    Plain,
    Heavy,
}

fn swap(glyph: char, from: &str, to: &str) -> char {
    from.chars()
        .zip(to.chars())
        .find(|&(plain, _)| plain == glyph)
        .map_or(glyph, |(_, other)| other)
}

impl Thickness {
    fn apply(self, glyph: char) -> char {
        match self {
            Self::Dashed => swap(glyph, "─│", "╌╎"),
            Self::Plain => glyph,
            Self::Heavy => swap(glyph, "─│╭╮╰╯", "━┃┏┓┗┛"),
        }
    }
}

struct Canvas<'a> {
    area: Rect,
    buf: &'a mut Buffer,
}

impl Canvas<'_> {
    /// A line across the pane, with a heading.
    fn rule(&mut self, place: Point, heading: &str) {
        let rest = usize::from(self.area.width).saturating_sub(heading.width() + 3);
        self.write(place, format!("─ {heading} {}", "─".repeat(rest)), theme::FAINT);
    }

    fn write(&mut self, (x, y): Point, text: impl ToString, style: Style) {
        if let (Ok(x), Ok(y)) = (u16::try_from(x), u16::try_from(y)) {
            put(
                self.buf,
                self.area,
                (x, y),
                Span::styled(text.to_string(), Style::reset().patch(style)),
            );
        }
    }
}

pub fn paint(
    subject: &Subject,
    drawing: &Drawing,
    marks: &Marks,
    scroll: usize,
    area: Rect,
    frame: &mut Frame<'_>,
) {
    if drawing.is_folded && scroll > 0 {
        return paint_list(&mut Canvas { area, buf: frame }, subject, drawing, marks, scroll - 1);
    }
    for state_box in &drawing.boxes {
        let place = state_box.area.offset(Offset { x: area.x.into(), y: area.y.into() });
        frame.mark(place.intersection(area), ClickTarget::State(subject.clone(), state_box.state));
    }

    let mut canvas = Canvas { area, buf: frame };
    for state_box in &drawing.boxes {
        paint_box(&mut canvas, subject, state_box, marks);
    }
    paint_strokes(&mut canvas, subject, drawing, marks);
    if let Some(rows) = &drawing.rows {
        if !drawing.boxes.is_empty() {
            let place = (0, i32::from(rows.area.y) - 1);
            canvas.rule(place, "Each state, with every arrow that leaves it");
        }
        rows.paint(subject, marks, scroll, area, frame);
    } else if !drawing.is_folded {
        paint_list(&mut canvas, subject, drawing, marks, scroll);
    }
}

fn paint_strokes(canvas: &mut Canvas<'_>, subject: &Subject, drawing: &Drawing, marks: &Marks) {
    let cells = drawing.strokes.iter().flat_map(|stroke| &stroke.route.cells);
    let crossings: Vec<Point> =
        cells.filter(|&&(_, glyph)| glyph == '┼').map(|&(point, _)| point).collect();
    for stroke in &drawing.strokes {
        let arrow = &stroke.arrow;
        let (tail, mut tee) = stroke.route.cells[0];
        let at_corner = |state_box: &StateBox| {
            let (left, top, right, bottom) = edges(state_box.area);
            [(right, top), (left, bottom)].contains(&tail)
        };
        if !drawing.boxes.iter().any(at_corner) {
            if subject.shape(arrow.from) == StateShape::Accepting {
                tee = swap(tee, "├┤┬┴", "╟╢╤╧");
            }
            canvas.write(tail, tee, box_style(subject, arrow.from, marks));
        }

        let (style, thickness) = marks.style(subject, arrow);
        for &(point, glyph) in &stroke.route.cells[1..] {
            let glyph = if crossings.contains(&point) { '┼' } else { thickness.apply(glyph) };
            canvas.write(point, glyph, style);
        }
        let is_considered = marks.considered == Some((arrow.from, arrow.to));
        let label_style = if is_considered { theme::SELECTED } else { style };
        canvas.write(stroke.route.label_at, &stroke.label, label_style);
    }
}

pub(super) fn box_style(subject: &Subject, state: StateId, marks: &Marks) -> Style {
    match Some(state) {
        here if here == marks.eve => theme::player(Player::Eve),
        here if here == marks.adam => theme::player(Player::Adam),
        here if here == marks.token => theme::ACCENT,
        _ if marks.is_partial || subject.is_useful(state) => Style::new(),
        _ => theme::FAINT,
    }
}

fn paint_box(
    canvas: &mut Canvas<'_>,
    subject: &Subject,
    &StateBox { state, ref name, area }: &StateBox,
    marks: &Marks,
) {
    let is_useful = marks.is_partial || subject.is_useful(state);
    let [top_left, top_right, bottom_left, bottom_right, level, left_side, right_side] =
        match subject.shape(state) {
            StateShape::Accepting => ['╔', '╗', '╚', '╝', '═', '║', '║'],
            StateShape::Plain if !is_useful => ['╭', '╮', '╰', '╯', '╌', '╎', '╎'],
            StateShape::Plain => ['╭', '╮', '╰', '╯', '─', '│', '│'],
            StateShape::Owned(Player::Eve) => ['┌', '┐', '└', '┘', '─', '│', '│'],
            StateShape::Owned(Player::Adam) => ['╭', '╮', '╰', '╯', '─', '│', '│'],
        };
    let (left, top, right, bottom) = edges(area);
    let style = box_style(subject, state, marks);
    let inner = usize::from(area.width) - 2;
    let bar = level.to_string().repeat(inner);
    canvas.write((left, top), format!("{top_left}{bar}{top_right}"), style);
    let sides = format!("{left_side}{}{right_side}", " ".repeat(inner));
    for row in top + 1..bottom {
        canvas.write((left, row), &sides, style);
    }
    canvas.write((left, bottom), format!("{bottom_left}{bar}{bottom_right}"), style);
    let start = left + 1 + (inner - name.width()) as i32 / 2;
    let middle = (top + bottom) / 2;
    let before = (start - 2, middle);
    let after = (start + name.width() as i32 + 1, middle);
    let name_style = if marks.selected == Some(state) {
        theme::SELECTED
    } else if is_useful {
        style.patch(theme::STRONG)
    } else {
        style
    };
    canvas.write((start, middle), name, name_style);
    if let StateShape::Owned(owner) = subject.shape(state) {
        let [open, close] = if owner == Player::Eve { ['[', ']'] } else { ['(', ')'] };
        canvas.write((start - 1, middle), open, theme::player(owner));
        canvas.write((after.0 - 1, middle), close, theme::player(owner));
    }
    if marks.eve == Some(state) {
        canvas.write(before, 'E', theme::token(Player::Eve));
    } else if marks.token == Some(state) {
        canvas.write(before, '●', theme::ACCENT);
    } else if marks.runs.binary_search(&state).is_ok() {
        canvas.write(before, '•', theme::player(Player::Adam));
    }
    let beside = (if area.height > 3 { after.0 } else { right - 1 }, middle);
    if marks.adam == Some(state) {
        canvas.write(beside, 'A', theme::token(Player::Adam));
    } else if marks.lost.binary_search(&state).is_ok() {
        let has_run = marks.runs.binary_search(&state).is_ok();
        canvas.write(if has_run { beside } else { before }, '×', theme::WARNING);
    }
    if subject.initial().contains(&state) {
        canvas.write((left - 2, middle), "─▶", theme::ACCENT);
    }
}

/// As many whole entries as fit from `scroll` on, and a count of the rest.
fn paint_list(
    canvas: &mut Canvas<'_>,
    subject: &Subject,
    drawing: &Drawing,
    marks: &Marks,
    scroll: usize,
) {
    let area = drawing.list_area;
    let width = usize::from(area.width);
    let bottom = i32::from(area.bottom());
    if drawing.listed.is_empty() || area.height == 0 {
        return;
    }
    let mut x = 0;
    let mut y = i32::from(area.y) + 1;
    let mut shown = 0;
    for listed @ (arrow, _) in drawing.listed.iter().skip(scroll) {
        let lines = wrap(&list_entry(subject, listed), width);
        if x > 0 && (lines.len() > 1 || x + lines[0].width() > width) {
            x = 0;
            y += 1;
        }
        // The first entry is begun even if it does not fit.
        let fits = y + lines.len() as i32 <= bottom;
        if !fits && (shown > 0 || y >= bottom) {
            break;
        }
        let is_considered = marks.considered == Some((arrow.from, arrow.to));
        let style = if is_considered { theme::SELECTED } else { marks.style(subject, arrow).0 };
        for (line, row) in lines.iter().zip(y..) {
            canvas.write((x as i32, row), line, style);
        }
        if fits {
            shown += 1;
        }
        if lines.len() > 1 {
            x = 0;
            y += lines.len() as i32;
        } else {
            x = (x + lines[0].width() + 2).next_multiple_of(LIST_COLUMN);
        }
    }
    let heading = match drawing.listed.len() {
        total if total == shown => "Also".to_owned(),
        total => format!("Also: {shown} of {total} arrows"),
    };
    canvas.rule((0, area.y.into()), &heading);
}
