//! A proof that Adam wins, as a tree to walk and to play from.

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};

use crate::energy::Player;
use crate::explain::outline::{End, Outline, TreeLine};
use crate::explain::wording::Indent;
use crate::games::Arrows;
use crate::play::Play;
use crate::tui::answers::reason::FIRST_ROWS;
use crate::tui::diagram::{Diagram, Marks};
use crate::tui::frame::Frame;
use crate::tui::keys::moved;
use crate::tui::theme;
use crate::tui::widgets::border::{footer, pane};
use crate::tui::widgets::text::{exhibit, list, paragraph, styled};

/// Opening a cut shows about this many more.
const MORE_ROWS: usize = 30;
const NARROWEST_DIAGRAM: u16 = 34;
const LOWEST_DIAGRAM: u16 = 9;

pub struct Tree {
    pub outline: Outline,
    cursor: usize,
    /// The rows at which cuts were opened, in that order.
    opened: Vec<usize>,
}

impl Tree {
    pub fn new(outline: Outline) -> Self {
        Self { outline, cursor: 0, opened: Vec::new() }
    }

    fn row(&self) -> &TreeLine {
        &self.outline.rows[self.cursor]
    }

    pub fn line(&self) -> Play {
        self.outline.play(self.cursor)
    }

    pub fn is_at_a_cut(&self) -> bool {
        self.row().end == Some(End::Cut)
    }

    pub fn step(&mut self, by: isize) {
        self.cursor = moved(self.cursor, by, self.outline.rows.len());
    }

    pub fn go_up(&mut self) {
        self.cursor = self.row().parent.unwrap_or(self.cursor);
    }

    pub fn go_in(&mut self) {
        match self.row().end {
            None => self.step(1),
            Some(End::Loops(at) | End::Joins(at)) => self.cursor = at,
            Some(End::Cut) => self.open(self.cursor),
            Some(End::Won) => {}
        }
    }

    fn open(&mut self, row: usize) {
        let node = self.outline.rows[row].node;
        self.outline.open(row, MORE_ROWS);
        self.opened.push(row);
        let shows_it = |row: &TreeLine| row.node == node && row.end.is_none();
        self.cursor = self.outline.rows.iter().position(shows_it).unwrap_or(row);
    }

    pub fn place(&self) -> Vec<usize> {
        [&[self.cursor], &self.opened[..]].concat()
    }

    pub fn go_to(&mut self, place: &[usize]) {
        let Some((&cursor, opened)) = place.split_first() else { return };
        if !opened.starts_with(&self.opened) {
            *self = Self::new(Outline::new(self.outline.argument.clone(), FIRST_ROWS));
        }
        for &row in &opened[self.opened.len()..] {
            if row >= self.outline.rows.len() {
                break;
            }
            self.open(row);
        }
        self.cursor = cursor.min(self.outline.rows.len() - 1);
    }

    fn details(&self, line: &Play, width: u16) -> Vec<Line<'static>> {
        let reading = self.outline.reading(Arrows::on_screen());
        let row = self.row();
        let title = reading.ending(self.cursor).unwrap_or_else(|| reading.moves(row));
        let mut lines = vec![styled(title, theme::STRONG)];
        let notes =
            match row.end {
                Some(End::Loops(at)) => {
                    vec![reading.premise(&self.outline.rows[at]), reading.closing()]
                }
                Some(End::Joins(at)) => vec![reading.premise(&self.outline.rows[at])],
                Some(End::Cut) => vec![Some("The right arrow key opens it further.".into())],
                Some(End::Won) => Vec::new(),
                None => vec![reading.premise(row).or_else(|| {
                    Some(format!("Adam relies only on this: {}.", reading.position(row)))
                })],
            };
        lines.extend(notes.into_iter().flatten().map(Line::from));
        if matches!(row.end, None | Some(End::Won)) {
            lines.extend(
                line.evidence().iter().flat_map(|fact| exhibit(fact, &reading.voice, width)),
            );
        }
        lines
    }

    pub fn draw(&self, diagram: &Diagram, area: Rect, frame: &mut Frame<'_>) {
        let reading = self.outline.reading(Arrows::on_screen());
        let line = self.line();
        let details = self.details(&line, area.width.saturating_sub(4));
        let height = Constraint::Length((area.height / 4 + 3).min(9));
        let [middle, bottom] = Layout::vertical([Constraint::Fill(1), height]).areas(area);
        let row = |(row, indent): (&TreeLine, Indent)| {
            Line::from_iter([
                Span::styled(indent.lead, theme::FAINT),
                Span::raw(reading.brief(row)),
                Span::styled(format!("  {}", reading.tag(row)), theme::player(Player::Adam)),
            ])
        };
        let mut indents = reading.indents();
        // A deep line would be pushed out of the pane, so the tree slides left with the cursor.
        let hidden =
            indents[self.cursor].lead.chars().count().saturating_sub(usize::from(area.width) / 4);
        if hidden > 0 {
            for indent in &mut indents {
                let kept: String = indent.lead.chars().skip(hidden).collect();
                indent.lead = format!("{}{kept}", if kept.is_empty() { "← " } else { "… " });
            }
        }
        let tree: Vec<_> = self.outline.rows.iter().zip(indents).map(row).collect();
        let [left, right] = share(middle, &tree);
        let inner = pane(frame, left, "Adam's strategy", true);
        let wider = Rect { x: inner.x.saturating_sub(1), width: inner.width + 2, ..inner };
        list(frame, wider, &tree, Some(self.cursor));
        if !right.is_empty() {
            let subject = line.game().subject();
            let marks = Marks::of(&line);
            pane(frame, right, "After this line", false);
            diagram.draw(subject, &marks, right.inner(Margin::new(1, 1)), frame);
            footer(frame, right, diagram.caption(subject, &marks));
        }
        let inner = pane(frame, bottom, "This line", false);
        paragraph(frame, inner, &details, 0);
    }
}

/// The tree comes first. The diagram goes beside it or beneath it, if there is room.
fn share(area: Rect, tree: &[Line<'_>]) -> [Rect; 2] {
    let left_over =
        |whole: u16, wanted: usize| whole.saturating_sub(wanted.min(whole.into()) as u16);
    let beside = left_over(area.width, tree.iter().map(Line::width).fold(0, usize::max) + 5);
    let beneath = left_over(area.height, tree.len() + 2);
    let with = |room: u16| [Constraint::Fill(1), Constraint::Length(room)];
    if beside >= NARROWEST_DIAGRAM || area.width >= 100 {
        Layout::horizontal(with(beside.min(area.width / 2).max(NARROWEST_DIAGRAM))).areas(area)
    } else if beneath >= LOWEST_DIAGRAM {
        Layout::vertical(with(beneath)).areas(area)
    } else {
        [area, Rect::ZERO]
    }
}
