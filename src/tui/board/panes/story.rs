//! The play so far, and its result.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::energy::Player;
use crate::games::Voice;
use crate::games::common::Fact;
use crate::session::records::Record;
use crate::session::view::BoardView;
use crate::tui::theme;
use crate::tui::widgets::text::{exhibit, hanging, styled, wrap_all};

pub fn log(view: &BoardView<'_>, width: u16) -> Vec<Line<'static>> {
    let Some(last) = view.records.last() else { return wrap_all(&aims(view), width) };
    let voice = view.voice();
    let margin = last.round.to_string().len();
    let indent = Span::raw(" ".repeat(margin + 1));
    let mut lines = Vec::new();
    let mut numbered = 0;
    for record in &view.records {
        let number = if record.round > numbered { record.round.to_string() } else { String::new() };
        numbered = record.round;
        let head = Span::styled(format!("{number:>margin$} "), theme::FAINT);
        lines.extend(hanging(head, entry(record, &voice), width));
        if let Some(cycle) = &record.cycle {
            let remark = styled(cycle.remark.words(&voice), theme::player(cycle.favours));
            lines.extend(hanging(indent.clone(), remark, width));
        }
        if let Some(concession) = &record.concession {
            let remark = styled(concession.brief(&voice), theme::player(Player::Eve));
            lines.extend(hanging(indent.clone(), remark, width));
        }
    }
    lines
}

/// What each player is after, which stands in for the log until there is a move.
fn aims(view: &BoardView<'_>) -> [Line<'static>; 2] {
    let game = view.game();
    let bound =
        if view.awaits_bound { game.about().symbol.to_string() } else { view.voice().limit() };
    let aim = |player| {
        let style = if view.side.plays(player) { Style::new() } else { theme::FAINT };
        styled(game.aim(player, &bound), style)
    };
    [aim(Player::Adam), aim(Player::Eve)]
}

fn entry(record: &Record, voice: &Voice<'_>) -> Line<'static> {
    let mut line = styled(format!("{:<5}", record.player), theme::player(record.player));
    line.push_span(record.played.words(voice));
    if record.blunder.is_some() {
        line.push_span(Span::styled("  ?? threw away the win", theme::WARNING));
    }
    if let Some(reason) = &record.reason {
        line.push_span(Span::styled(format!("  {}", reason.words(voice)), theme::FAINT));
    }
    line
}

pub fn result(view: &BoardView<'_>, width: u16) -> Vec<Line<'static>> {
    view.result.iter().flatten().flat_map(|fact| exhibit(fact, &view.voice(), width)).collect()
}
