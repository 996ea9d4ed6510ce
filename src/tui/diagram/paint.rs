//! Paints a finished drawing, with the tokens and the last moves on it.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::drawing::{Drawing, LIST_COLUMN, StateBox, list_entry};
use super::grid::{Point, edges};
use crate::automaton::StateId;
use crate::energy::Player;
use crate::format::Highlights;
use crate::games::{Arrow, StateShape, Subject};
use crate::play::Play;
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
        let mut moved = play.steps().rev().filter_map(|step| Some((step, step.arrow?))).peekable();
        let round = moved.peek().map(|(step, _)| step.round);
        let runs = view.window.unwrap_or(view.runs).iter().map(|run| run.state);
        let latest = moved.take_while(|(step, _)| Some(step.round) == round);
        Self {
            eve: view.eve,
            adam: view.adam,
            token: view.token,
            runs: runs.filter(|state| state.index() < play.game().subject().len()).collect(),
            taken: latest.map(|(step, (from, to))| (step.player, from, to)).collect(),
            ..Self::default()
        }
    }

    /// For an export: the tokens, and every arrow of the play.
    pub fn highlights(play: &Play) -> Highlights {
        let tokens = [Player::Eve, Player::Adam].map(|player| Some((play.state(player)?, player)));
        let count = if play.view().token.is_some() { 1 } else { 2 };
        let mut arrows: Vec<_> = play.steps().filter_map(|step| step.arrow).collect();
        arrows.sort_unstable();
        arrows.dedup();
        Highlights { states: tokens.into_iter().flatten().take(count).collect(), arrows }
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
        let others = if self.eve.is_some() { " other runs " } else { " runs " };
        let keys = [
            (self.eve.is_some(), Span::styled("E", theme::token(Player::Eve)), " Eve "),
            (self.adam.is_some(), Span::styled("A", theme::token(Player::Adam)), " Adam "),
            (!self.runs.is_empty(), Span::styled("•", theme::player(Player::Adam)), others),
            (subject.automaton().is_some(), Span::raw(theme::accepting()), " accepts "),
            (subject.automaton().is_none(), Span::raw("[ ]"), " Eve moves "),
            (subject.automaton().is_none(), Span::raw("( )"), " Adam moves "),
            (
                subject.len() < 50 && subject.states().any(|state| !subject.is_useful(state)),
                Span::raw("╌"),
                " useless ",
            ),
        ];
        let used = keys.into_iter().filter(|(used, ..)| *used);
        used.flat_map(|(_, sign, meaning)| {
            [Span::raw(" "), sign, Span::styled(meaning, theme::FAINT)]
        })
        .collect()
    }

    pub(super) fn style(&self, subject: &Subject, arrow: &Arrow) -> (Style, Weight) {
        match self.taken.iter().rfind(|&&(_, from, to)| (from, to) == (arrow.from, arrow.to)) {
            Some(&(player, ..)) => (player.map_or(theme::STRONG, theme::player), Weight::Heavy),
            None if self.is_partial || subject.is_useful_arrow(arrow) => {
                (Style::new(), Weight::Plain)
            }
            None => (theme::FAINT, Weight::Dashed),
        }
    }
}

/// Colour is never the only signal, so lines also differ in shape.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Weight {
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

impl Weight {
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
    buf: &mut Buffer,
) {
    let mut canvas = Canvas { area, buf };
    if drawing.is_folded && scroll > 0 {
        return paint_list(&mut canvas, subject, drawing, marks, scroll - 1);
    }
    drawing.boxes.iter().for_each(|state_box| paint_box(&mut canvas, subject, state_box, marks));
    let crossings: Vec<Point> = drawing
        .strokes
        .iter()
        .flat_map(|s| &s.route.cells)
        .filter(|c| c.1 == '┼')
        .map(|c| c.0)
        .collect();
    for stroke in &drawing.strokes {
        let (style, weight) = marks.style(subject, &stroke.arrow);
        let (tail, tee) = stroke.route.cells[0];
        let double = subject.shape(stroke.arrow.from) == StateShape::Accepting;
        let border = box_style(subject, stroke.arrow.from, marks);
        let at_corner = |state_box: &StateBox| {
            let (left, top, right, bottom) = edges(state_box.area);
            [(right, top), (left, bottom)].contains(&tail)
        };
        if !drawing.boxes.iter().any(at_corner) {
            canvas.write(tail, if double { swap(tee, "├┤┬┴", "╟╢╤╧") } else { tee }, border);
        }
        for &(point, glyph) in &stroke.route.cells[1..] {
            canvas.write(
                point,
                if crossings.contains(&point) { '┼' } else { weight.apply(glyph) },
                style,
            );
        }
        let considered = marks.considered == Some((stroke.arrow.from, stroke.arrow.to));
        canvas.write(
            stroke.route.label_at,
            &stroke.label,
            if considered { theme::SELECTED } else { style },
        );
    }
    if let Some(rows) = &drawing.rows {
        if !drawing.boxes.is_empty() {
            let place = (0, i32::from(rows.area.y) - 1);
            canvas.rule(place, "Each state, with every arrow that leaves it");
        }
        rows.paint(subject, marks, scroll, area, canvas.buf);
    } else if !drawing.is_folded {
        paint_list(&mut canvas, subject, drawing, marks, scroll);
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
    let ((left, top, right, bottom), style) = (edges(area), box_style(subject, state, marks));
    let inner = usize::from(area.width) - 2;
    let bar = level.to_string().repeat(inner);
    canvas.write((left, top), format!("{top_left}{bar}{top_right}"), style);
    let (sides, middle) =
        (format!("{left_side}{}{right_side}", " ".repeat(inner)), (top + bottom) / 2);
    (top + 1..bottom).for_each(|row| canvas.write((left, row), &sides, style));
    canvas.write((left, bottom), format!("{bottom_left}{bar}{bottom_right}"), style);
    let start = left + 1 + (inner - name.width()) as i32 / 2;
    let (before, after) = ((start - 2, middle), (start + name.width() as i32 + 1, middle));
    canvas.write(
        (start, middle),
        name,
        match () {
            () if marks.selected == Some(state) => theme::SELECTED,
            () if is_useful => style.patch(theme::STRONG),
            () => style,
        },
    );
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
    if marks.adam == Some(state) {
        canvas.write(
            (if area.height > 3 { after.0 } else { right - 1 }, middle),
            'A',
            theme::token(Player::Adam),
        );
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
    let (area, width) = (drawing.list_area, usize::from(drawing.list_area.width));
    if drawing.listed.is_empty() || area.height == 0 {
        return;
    }
    let (mut x, mut y, mut shown) = (0, i32::from(area.y) + 1, 0);
    for listed @ (arrow, _) in drawing.listed.iter().skip(scroll) {
        let lines = wrap(&list_entry(subject, listed), width);
        if x > 0 && (lines.len() > 1 || x + lines[0].width() > width) {
            (x, y) = (0, y + 1);
        }
        if y + lines.len() as i32 > area.bottom().into() && (shown > 0 || y >= area.bottom().into())
        {
            break;
        }
        let considered = marks.considered == Some((arrow.from, arrow.to));
        for (at, line) in lines.iter().enumerate() {
            canvas.write(
                (x as i32, y + at as i32),
                line,
                if considered { theme::SELECTED } else { marks.style(subject, arrow).0 },
            );
        }
        shown += usize::from(y + lines.len() as i32 <= area.bottom().into());
        (x, y) = if lines.len() > 1 {
            (0, y + lines.len() as i32)
        } else {
            ((x + lines[0].width() + 2).next_multiple_of(LIST_COLUMN), y)
        };
    }
    let heading = match drawing.listed.len() {
        total if total == shown => "Also".to_owned(),
        total => format!("Also: {shown} of {total} arrows"),
    };
    canvas.rule((0, area.y.into()), &heading);
}
