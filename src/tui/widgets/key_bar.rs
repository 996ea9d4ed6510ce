//! The line of keys at the foot of the screen.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::text::put;
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::keys::{Action, Key};
use crate::tui::table::Command;
use crate::tui::theme;

/// One command, or two opposite ones that share a label.
struct KeyBarEntry {
    /// The pieces of its text, each with the action that a click on it runs.
    pieces: Vec<(Span<'static>, Action)>,
    action: Action,
}

impl KeyBarEntry {
    fn new(command: Command, is_claimed: &impl Fn(Key) -> bool) -> Option<Self> {
        let Command { action, label, .. } = command;
        if label.is_empty() {
            return None;
        }
        let free_key = |action: Action| action.keys().iter().find(|&&key| !is_claimed(key));
        let mut pieces =
            vec![(Span::styled(format!(" {}", free_key(action)?), theme::STRONG), action)];
        if let Some(opposite) = opposite(action)
            && let Some(key) = free_key(opposite)
        {
            pieces.push((Span::styled(format!("/{key}"), theme::STRONG), opposite));
        }
        pieces.push((Span::raw(format!(" {label} ")), action));
        Some(Self { pieces, action })
    }

    fn width(&self) -> usize {
        self.pieces.iter().map(|(text, _)| text.width()).sum()
    }
}

fn opposite(action: Action) -> Option<Action> {
    match action {
        Action::Raise => Some(Action::Lower),
        Action::RaiseRatio => Some(Action::LowerRatio),
        Action::Widen => Some(Action::Narrow),
        _ => None,
    }
}

/// On a narrower bar, help and quitting are left to the list of commands if there is no room.
const ROOMY: u16 = 60;

fn is_always_shown(action: Action, width: u16) -> bool {
    match action {
        Action::Back | Action::Palette => true,
        Action::Help | Action::Quit => width >= ROOMY,
        _ => false,
    }
}

/// Smaller numbers come first. After a mistake, nothing matters more than seeing why, and a narrow
/// screen shows one pane at a time.
fn urgency(action: Action, width: u16) -> u8 {
    match action {
        Action::Review => 0,
        Action::Rejoin | Action::Accept if width < ROOMY => 1,
        Action::NextPane if width < ROOMY => 2,
        _ => 3,
    }
}

/// The list of commands and the way out always show; the rest as there is room, in their order.
pub fn draw(
    commands: Vec<Command>,
    is_claimed: impl Fn(Key) -> bool,
    area: Rect,
    frame: &mut Frame<'_>,
) {
    let entries = commands.into_iter().filter_map(|command| KeyBarEntry::new(command, &is_claimed));
    let (always, mut others): (Vec<_>, Vec<_>) =
        entries.partition(|entry| is_always_shown(entry.action, area.width));
    others.sort_by_key(|entry| urgency(entry.action, area.width));
    let mut used: usize = always.iter().map(KeyBarEntry::width).sum();
    let mut shown = Vec::new();
    for entry in others {
        used += entry.width();
        if used > area.width.into() {
            break;
        }
        shown.push(entry);
    }
    shown.extend(always);

    let mut line = Line::default();
    for (text, action) in shown.into_iter().flat_map(|entry| entry.pieces) {
        frame.mark_text(area, (line.width() as u16, 0), text.width(), ClickTarget::Command(action));
        line.push_span(text);
    }
    put(frame, area, (0, 0), line);
}
