//! The moves to choose from.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::energy::Player;
use crate::games::Move;
use crate::games::common::Fact;
use crate::session::framing::Topic;
use crate::session::side::Side;
use crate::session::view::{BoardView, Offer};
use crate::text::pad;
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::theme;
use crate::tui::widgets::border::pane;
use crate::tui::widgets::text::{list_of, put, styled};

/// Any shorter, and names would no longer tell moves apart.
const NARROWEST_NAME: usize = 6;

fn widest(texts: &[String]) -> usize {
    texts.iter().map(|text| text.width()).fold(0, usize::max)
}

fn title(view: &BoardView<'_>, width: usize) -> String {
    let play = view.play;
    let voice = view.voice();
    let mover = match play.turn().unwrap_or(Player::Adam) {
        player if view.side != Side::Both && view.side.plays(player) => "You".into(),
        player => player.to_string(),
    };
    let full = format!("{mover}: {}", play.prompt(&voice));
    if full.width() <= width { full } else { format!("{mover}: {}", play.brief_prompt(&voice)) }
}

fn full_text(view: &BoardView<'_>, offer: &Offer) -> String {
    view.play.step(offer.candidate).words(&view.voice())
}

fn brief_texts(view: &BoardView<'_>, name_width: usize) -> Vec<String> {
    let text = |offer: &Offer| view.play.step(offer.candidate).narrowly(&view.voice(), name_width);
    view.offers.iter().map(text).collect()
}

/// The fullest texts that fit in `width`, or else the briefest.
fn texts(view: &BoardView<'_>, width: usize) -> Vec<String> {
    let mut texts: Vec<_> = view.offers.iter().map(|offer| full_text(view, offer)).collect();
    for name_width in (NARROWEST_NAME..=width.max(NARROWEST_NAME)).rev() {
        if widest(&texts) <= width {
            break;
        }
        texts = brief_texts(view, name_width);
    }
    texts
}

/// A move's hint if it has one, and otherwise what it does at once.
fn note(view: &BoardView<'_>, offer: &Offer) -> Span<'static> {
    if let Some((hint, winner)) = &offer.hint {
        return Span::styled(hint.brief(&view.voice()), winner.map_or(theme::FAINT, theme::player));
    }
    // In a challenge, the runs that an output keeps are for the student to work out.
    if view.topic != Topic::Free && matches!(offer.candidate, Move::Output(_)) {
        return Span::default();
    }
    match view.play.consequence(offer.candidate) {
        Some(fact) => Span::styled(fact.words(&view.voice()), theme::FAINT),
        None => Span::default(),
    }
}

fn notes(view: &BoardView<'_>) -> Vec<Span<'static>> {
    view.offers.iter().map(|offer| note(view, offer)).collect()
}

/// How wide the pane must be for each move to have its note beside it.
pub fn width_with_notes(view: &BoardView<'_>) -> u16 {
    let notes = notes(view).iter().map(Span::width).fold(0, usize::max);
    (widest(&brief_texts(view, usize::MAX)) + notes + 7).min(u16::MAX.into()) as u16
}

pub fn draw(view: &BoardView<'_>, focused: bool, area: Rect, frame: &mut Frame<'_>) {
    let inner = pane(frame, area, &title(view, area.width.saturating_sub(4).into()), focused);
    let notes = notes(view);
    let width = usize::from(inner.width);
    let note_width = notes.iter().map(Span::width).filter(|&w| w > 0).max().map_or(0, |w| w + 2);
    // Notes go on lines of their own if they would crowd the moves, and there is room.
    let crowded = note_width > 0 && widest(&brief_texts(view, usize::MAX)) + note_width > width;
    let stacked = crowded && 2 * notes.len() <= inner.height.into();
    let items: Vec<Line<'_>> = if stacked {
        let lines = |(text, note)| [Line::from(text), Line::from_iter([Span::raw(" "), note])];
        texts(view, width).into_iter().zip(notes).flat_map(lines).collect()
    } else if crowded && !view.has_hints && view.play.view().window.is_none() {
        texts(view, width).into_iter().map(Line::from).collect()
    } else {
        let texts = texts(view, width.saturating_sub(note_width));
        let column = widest(&texts) + 2;
        let line =
            |(text, note): (String, _)| Line::from_iter([Span::raw(pad(&text, column)), note]);
        texts.into_iter().zip(notes).map(line).collect()
    };
    let lines_per_move = if stacked { 2 } else { 1 };
    let cursor = view.selected.map(|at| at * lines_per_move);
    let wider = Rect { x: inner.x.saturating_sub(1), width: inner.width + 2, ..inner };
    list_of(frame, wider, &items, cursor, |line| {
        ClickTarget::Move(view.offers[line / lines_per_move].candidate)
    });
}

/// Under an enlarged pane, the game can still be played from this line.
pub fn draw_in_a_line(view: &BoardView<'_>, area: Rect, frame: &mut Frame<'_>) {
    let last = super::heading::last_move(view).map(|told| told + "  ");
    let mut line = styled(last.unwrap_or_default(), theme::FAINT);
    if !view.offers.is_empty() {
        line.push_span(Span::styled(title(view, usize::MAX) + " ", theme::STRONG));
    }
    let first = view.selected.unwrap_or(0).saturating_sub(1);
    for (at, offer) in view.offers.iter().enumerate().skip(first).take(20) {
        let text = full_text(view, offer);
        frame.mark_text(
            area,
            (line.width() as u16, 0),
            text.width() + 2,
            ClickTarget::Move(offer.candidate),
        );
        if view.selected == Some(at) {
            line.push_span(Span::styled(format!("[{text}]"), theme::SELECTED));
        } else {
            line.push_span(format!(" {text} "));
        }
    }
    put(frame, area, (0, 0), line);
}
