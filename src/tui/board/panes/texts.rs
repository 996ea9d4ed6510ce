//! The panes that are lines of text under a title.

use ratatui::layout::Size;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::{Aside, story};
use crate::session::framing::{Pane, Topic};
use crate::session::view::BoardView;
use crate::tui::widgets::text::wrap_all;
use crate::tui::widgets::{ruler, runs};

/// What a pane shows of a text that it has no room for, until the person scrolls.
#[derive(Clone, Copy, Debug)]
pub enum Anchor {
    Top,
    Bottom,
    Line(usize),
}

pub struct Text {
    pub title: String,
    pub lines: Vec<Line<'static>>,
    pub anchor: Anchor,
}

impl Text {
    fn new(title: impl Into<String>, lines: Vec<Line<'static>>) -> Self {
        Self { title: title.into(), lines, anchor: Anchor::Top }
    }

    /// `size` is the room inside the pane. `None` for a pane that has no text.
    pub fn of(
        which: Pane,
        view: &BoardView<'_>,
        aside: Option<&Aside>,
        size: Size,
    ) -> Option<Self> {
        match which {
            Pane::Moves => Some(Self::new("Result", story::result(view, size.width))),
            Pane::Runs => Some(Self::runs(view, size.width)),
            Pane::Ruler => Self::ruler(view, size),
            Pane::Determinizer => Self::windows_met(view),
            Pane::Log => Some(Self::log(view, size.width)),
            Pane::Aside => Some(Self::aside(aside?, size)),
            Pane::Diagram | Pane::Strategy | Pane::Energy | Pane::Delays => None,
        }
    }

    fn runs(view: &BoardView<'_>, width: u16) -> Self {
        let title = match (view.game().automaton(), &view.play.answered_word()[..]) {
            (Some(automaton), word @ [_, ..]) => format!("Runs on {}", automaton.quote(word)),
            _ => "Runs".into(),
        };
        Self::new(title, runs::table(view.play, view.topic != Topic::Words, width))
    }

    fn ruler(view: &BoardView<'_>, size: Size) -> Option<Self> {
        let windows = view.windows.as_ref()?;
        let voice = view.voice();
        let title = match windows.preview {
            Some(output) => format!("Window if Eve outputs {}", voice.number(output)),
            None => {
                let total = voice.number(view.play.total());
                format!("Window, k = {}; Eve's total {total}", voice.number(windows.k))
            }
        };
        Some(Self::new(title, ruler::window(view.game(), windows, size)))
    }

    fn windows_met(view: &BoardView<'_>) -> Option<Self> {
        let trace = view.play.trace(view.windows.as_ref()?.k);
        let (lines, current) = ruler::determinizer(view.game().automaton()?, &trace);
        Some(Self { anchor: Anchor::Line(current), ..Self::new("Windows met", lines) })
    }

    fn log(view: &BoardView<'_>, width: u16) -> Self {
        let lines = story::log(view, width);
        if view.records.is_empty() {
            return Self::new("The game", lines);
        }
        Self { anchor: Anchor::Bottom, ..Self::new("Play so far", lines) }
    }

    fn aside(aside: &Aside, Size { width, height }: Size) -> Self {
        let title = match &aside.short_title {
            Some(short) if aside.title.width() > width.into() => short,
            _ => &aside.title,
        };
        let mut paragraphs = aside.lines.clone();
        if aside.ends_with_a_task && wrap_all(&paragraphs, width).len() > height.into() {
            paragraphs.rotate_right(1);
        }
        Self::new(title, wrap_all(&paragraphs, width))
    }
}
