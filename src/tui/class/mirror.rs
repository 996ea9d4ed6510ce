//! A student's copy of a lecturer's screen that has no board.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use crate::classroom::broadcast::Mirror;
use crate::play::Play;
use crate::text::prose;
use crate::tui::frame::Frame;
use crate::tui::screens::word::WordScreen;
use crate::tui::screens::{Editor, Screen};
use crate::tui::table::Table;
use crate::tui::widgets::text::{paragraph, styled, title_bar};
use crate::tui::{Context, theme};

pub enum Reflection {
    Editor(Box<Editor>),
    Word(Box<WordScreen>),
    Pause(Pause),
}

impl Reflection {
    /// Keeps `earlier` where it is the same screen, so that its diagram and its solves are kept.
    pub fn of(
        mirror: &Mirror,
        play: &Play,
        earlier: Option<Self>,
        context: &Context,
    ) -> Option<Self> {
        match mirror {
            Mirror::Editor(mirror) => {
                let mut editor = match earlier {
                    Some(Self::Editor(editor)) => editor,
                    _ => Box::new(Editor::fresh("", context)),
                };
                editor.reflect(mirror);
                Some(Self::Editor(editor))
            }
            Mirror::Word(mirror) => {
                let subject = play.game().subject();
                let mut word = match earlier {
                    Some(Self::Word(word)) if word.subject().is_same(subject) => word,
                    _ => Box::new(WordScreen::new(subject, "", String::new())?),
                };
                word.reflect(mirror);
                Some(Self::Word(word))
            }
            Mirror::Pause(sentence) => Some(Self::Pause(Pause(prose(sentence)))),
        }
    }

    pub fn screen(&self) -> &dyn Screen {
        match self {
            Self::Editor(editor) => editor.as_ref(),
            Self::Word(word) => word.as_ref(),
            Self::Pause(pause) => pause,
        }
    }

    pub fn update(&mut self, context: &mut Context) {
        match self {
            Self::Editor(editor) => _ = editor.update(context),
            Self::Word(word) => _ = word.update(context),
            Self::Pause(_) => {}
        }
    }
}

pub struct Pause(String);

impl Screen for Pause {
    fn commands(&self, _: &mut Table<Self>, _: &Context) {}

    fn draw(&self, _: &Context, area: Rect, frame: &mut Frame<'_>) {
        title_bar(frame, area, "The class", styled("● Live", theme::ACCENT));
        paragraph(frame, area.inner(Margin::new(1, 2)), &[Line::from(self.0.as_str())], 0);
    }
}
