//! A student's copy of a lecturer's screen that has no board.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use crate::classroom::mirror::{CompareMirror, CounterpartMirror, Mirror};
use crate::games::Subject;
use crate::play::Play;
use crate::text::prose;
use crate::tui::diagram::{Diagram, Marks};
use crate::tui::frame::Frame;
use crate::tui::screens::compare::CompareScreen;
use crate::tui::screens::word::WordScreen;
use crate::tui::screens::{Editor, Screen};
use crate::tui::table::Table;
use crate::tui::widgets::border::{footer, pane};
use crate::tui::widgets::text::{rows, styled, title_bar, wrap_all};
use crate::tui::{Context, theme};

pub enum Reflection {
    Editor(Box<Editor>, Option<CounterpartMirror>),
    Compare(Box<CompareScreen>, CompareMirror),
    Word(Box<WordScreen>),
    Text(Box<TextScreen>),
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
                    Some(Self::Editor(editor, counterpart))
                        if counterpart == mirror.counterpart =>
                    {
                        editor
                    }
                    _ => Box::new(Editor::beside_mirrored(mirror.counterpart.as_ref(), context)),
                };
                editor.reflect(mirror);
                Some(Self::Editor(editor, mirror.counterpart.clone()))
            }
            Mirror::Compare(mirror) => {
                let mut screen = match earlier {
                    Some(Self::Compare(screen, known)) if known.pair == mirror.pair => screen,
                    _ => Box::new(CompareScreen::of_pair(&mirror.pair, context)?),
                };
                screen.reflect(mirror);
                Some(Self::Compare(screen, mirror.clone()))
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
            Mirror::Text(mirror) => Some(Self::Text(Box::new(TextScreen {
                title: prose(&mirror.title),
                lines: mirror.paragraphs.iter().map(|text| Line::from(prose(text))).collect(),
                figure: mirror.has_figure.then(|| play.game().subject().clone()),
                diagram: Diagram::default(),
            }))),
        }
    }

    pub fn screen(&self) -> &dyn Screen {
        match self {
            Self::Editor(editor, _) => editor.as_ref(),
            Self::Compare(screen, _) => screen.as_ref(),
            Self::Word(word) => word.as_ref(),
            Self::Text(text) => text.as_ref(),
        }
    }

    pub fn update(&mut self, context: &mut Context) {
        match self {
            Self::Editor(editor, _) => _ = editor.update(context),
            Self::Compare(screen, mirror) => {
                // The failing word may only now have been found here.
                screen.update(context);
                screen.reflect(mirror);
            }
            Self::Word(word) => _ = word.update(context),
            Self::Text(_) => {}
        }
    }
}

/// With fewer rows left for it, a figure is left out.
const LOWEST_FIGURE: u16 = 5;

pub struct TextScreen {
    title: String,
    lines: Vec<Line<'static>>,
    figure: Option<Subject>,
    diagram: Diagram,
}

impl Screen for TextScreen {
    fn commands(&self, _: &mut Table<Self>, _: &Context) {}

    fn draw(&self, _: &Context, area: Rect, frame: &mut Frame<'_>) {
        title_bar(frame, area, &self.title, styled("● Live", theme::ACCENT));
        let mut body = Rect { y: area.y + 1, height: area.height - 1, ..area };
        let lines = wrap_all(&self.lines, area.width - 4);
        let spare = body.height.saturating_sub(lines.len() as u16 + 2);
        if let Some(figure) = &self.figure
            && spare >= LOWEST_FIGURE
        {
            let marks = Marks::default();
            let picture = Rect { height: spare, ..body };
            pane(
                frame,
                picture,
                if figure.automaton().is_some() { "Automaton" } else { "Arena" },
                false,
            );
            self.diagram.draw(figure, &marks, picture.inner(Margin::new(1, 1)), frame);
            footer(frame, picture, self.diagram.caption(figure, &marks));
            body = Rect { y: picture.bottom(), height: body.height - spare, ..body };
        }
        rows(frame, body.inner(Margin::new(2, 1)), &lines, 0);
    }
}
