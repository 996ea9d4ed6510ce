//! The list of named puzzles, which ends with the way to the numbered ones.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{Next, Screen, open_step};
use crate::course::bookmark::{AttemptSource, Bookmark};
use crate::course::lesson::Lesson;
use crate::course::puzzle::named::{self, LEVELS};
use crate::text::pad;
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::keys::{Action, moved};
use crate::tui::memory::Memory;
use crate::tui::table::Table;
use crate::tui::widgets::border::{footer, pane};
use crate::tui::widgets::text::{list_of, styled, title_bar};
use crate::tui::{Context, theme};

const TITLE_WIDTH: usize = 22;
const GAME_WIDTH: usize = 18;
/// In a narrower list, only the selected puzzle shows its theme, in the border.
const WIDTH_FOR_THEMES: u16 = 50;
const WIDTH_FOR_GAMES: u16 = 68;

pub struct PuzzleList {
    puzzles: Arc<[Lesson]>,
    /// One past the last puzzle is the row for the numbered ones.
    cursor: usize,
    /// How many were solved at the last update.
    solved: usize,
}

impl PuzzleList {
    pub fn new(memory: &Memory) -> Self {
        let mut list = Self { puzzles: named::all(), cursor: 0, solved: 0 };
        list.move_to_unsolved(memory);
        list
    }

    fn count_solved(&self, memory: &Memory) -> usize {
        self.puzzles.iter().filter(|puzzle| memory.is_done(puzzle, 0)).count()
    }

    /// Moves the cursor down past the puzzles that are solved.
    fn move_to_unsolved(&mut self, memory: &Memory) {
        self.solved = self.count_solved(memory);
        while self.puzzles.get(self.cursor).is_some_and(|puzzle| memory.is_done(puzzle, 0)) {
            self.cursor += 1;
        }
    }

    fn open(&self, memory: &Memory) -> Next {
        let bookmark = if self.cursor < self.puzzles.len() {
            Bookmark::new(self.puzzles.clone(), self.cursor, AttemptSource::NamedPuzzles)
        } else {
            Bookmark::numbered_puzzle(memory.next_puzzle())
        };
        Next::Push(open_step(bookmark))
    }
}

fn row(puzzle: &Lesson, memory: &Memory, width: u16) -> Line<'static> {
    let tick = if memory.is_done(puzzle, 0) { "✓ " } else { "○ " };
    let mut line = Line::from(Span::styled(tick, theme::ACCENT));
    line.push_span(pad(&puzzle.title, TITLE_WIDTH));
    let has_room_for_game = !(WIDTH_FOR_THEMES..WIDTH_FOR_GAMES).contains(&width);
    if has_room_for_game && let Some(challenge) = puzzle.steps[0].challenge() {
        let game = challenge.opening.game().about().title;
        let text = if width < WIDTH_FOR_THEMES {
            game.into()
        } else {
            pad(&format!("{game}, as {}", challenge.side.name()), GAME_WIDTH)
        };
        line.push_span(Span::styled(text, theme::FAINT));
    }
    if width >= WIDTH_FOR_THEMES {
        line.push_span(puzzle.theme.clone().unwrap_or_default());
    }
    line
}

impl Screen for PuzzleList {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table.on(Action::Accept, "open", "Open the selected puzzle", |list, context| {
            list.open(&context.memory)
        });
        table.on(Action::Puzzle, "numbered", "Open the next numbered puzzle", |_, context| {
            Next::Push(open_step(Bookmark::numbered_puzzle(context.memory.next_puzzle())))
        });
        table.on(Action::Back, "back", "Go back to the gallery", |_, _| Next::Pop);
        table.browse(|list, by, _| list.cursor = moved(list.cursor, by, list.puzzles.len() + 1));
    }

    fn update(&mut self, context: &mut Context) -> Next {
        if self.count_solved(&context.memory) != self.solved {
            self.move_to_unsolved(&context.memory);
        }
        Next::Stay
    }

    fn about(&self) -> Vec<String> {
        vec![
            "Each puzzle is a game that you can win, though not by the obvious moves. Its theme names the idea that it turns on. The lessons teach the rules of the games.".into(),
            "The numbered puzzles are made up by maxplay, and never run out.".into(),
        ]
    }

    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        let memory = &context.memory;
        let count = format!("{} of {} solved", self.solved, self.puzzles.len());
        title_bar(frame, area, "Puzzles", count.into());
        let body = Rect { y: area.y + 1, height: area.height.saturating_sub(1), ..area };
        let inner = pane(frame, body, "Pick a puzzle", true);

        // Each line has the place of the cursor that a click on it leads to.
        let mut lines = Vec::new();
        let mut places = Vec::new();
        let mut at = 0;
        for level in &LEVELS {
            lines.push(styled(level.title, theme::STRONG));
            places.push(None);
            for _ in level.puzzles {
                lines.push(row(&self.puzzles[at], memory, inner.width));
                places.push(Some(at));
                at += 1;
            }
        }
        lines.push(styled("Without end", theme::STRONG));
        places.push(None);
        lines.push(format!("  Numbered puzzles, from {}", memory.next_puzzle()).into());
        places.push(Some(at));

        let selected = places.iter().position(|&place| place == Some(self.cursor));
        list_of(frame, inner, &lines, selected, |line| match places[line] {
            Some(place) => ClickTarget::Row(place as isize - self.cursor as isize),
            None => ClickTarget::Part(line),
        });
        if inner.width < WIDTH_FOR_THEMES
            && let Some(Lesson { theme: Some(theme), .. }) = self.puzzles.get(self.cursor)
        {
            footer(frame, body, format!(" {theme} ").into());
        }
    }
}
