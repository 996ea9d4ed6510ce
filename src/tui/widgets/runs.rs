//! The best run to each state, beside Eve's.

use std::cmp::Reverse;

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::text::styled;
use crate::automaton::runs::{self, Run};
use crate::energy::Player;
use crate::games::Arrows;
use crate::play::Play;
use crate::text::{elide, pad};
use crate::tui::theme;

/// No pane is taller, and a frame should not format a million rows.
const MOST_ROWS: usize = 500;

struct Row {
    name: String,
    sum: String,
    /// How far it is ahead of Eve; empty where she is left out.
    lead: String,
    is_ahead: bool,
    accepts: bool,
    tokens: Vec<Player>,
}

/// The best runs, and Eve's own where that is not among them. The best come first.
fn listed_runs(play: &Play, with_eve: bool) -> Vec<Run> {
    let position = play.view();
    let mut listed = play.best_runs().to_vec();
    if with_eve
        && let Some(eve) = position.eve
        && runs::find(&listed, eve) > Some(position.total)
    {
        listed.push(Run::new(eve, position.total));
    }
    listed.sort_by_key(|run| Reverse(run.weight()));
    listed
}

fn row(run: Run, play: &Play, with_eve: bool) -> Row {
    let game = play.game();
    let position = play.view();
    let voice = game.voice(Arrows::on_screen());
    let ahead = run.weight() - position.total;
    let mut row = Row {
        name: game.subject().label(run.state).into_owned(),
        sum: voice.weight(run.weight()),
        lead: String::new(),
        is_ahead: ahead > 0,
        accepts: game.automaton().is_some_and(|automaton| automaton.is_accepting(run.state)),
        tokens: Vec::new(),
    };
    if !with_eve {
        return row;
    }
    row.lead = format!("{}{}", if ahead > 0 { "+" } else { "" }, voice.number(ahead));
    if position.eve == Some(run.state) && ahead <= 0 {
        row.tokens.push(Player::Eve);
    }
    let is_best = runs::find(play.best_runs(), run.state) == Some(run.weight());
    if position.adam == Some(run.state) && is_best {
        row.tokens.push(Player::Adam);
    }
    row
}

/// Without `with_eve`, only the runs' own sums.
pub fn table(play: &Play, with_eve: bool, width: u16) -> Vec<Line<'static>> {
    let listed = listed_runs(play, with_eve);
    let rows: Vec<_> = listed.iter().take(MOST_ROWS).map(|&run| row(run, play, with_eve)).collect();
    let lead_heading = match width {
        _ if !with_eve => "",
        34.. => "ahead of Eve",
        _ => "ahead",
    };

    let width = usize::from(width);
    let mut sum_width = rows.iter().map(|row| row.sum.len()).fold(5, usize::max);
    let mut lead_width = rows.iter().map(|row| row.lead.len()).fold(lead_heading.len(), usize::max);
    let room_for_names = width.saturating_sub(sum_width + lead_width + 6).max(6);
    let name_width =
        rows.iter().map(|row| row.name.width()).fold(6, usize::max).min(room_for_names);
    let is_roomy = name_width + sum_width + lead_width + 9 <= width;
    if is_roomy {
        sum_width += 1;
        lead_width += 1;
    }

    let verb = if play.game().signed(1) > 0 { "earns" } else { "costs" };
    let heading =
        format!("{} {verb:>sum_width$} {lead_heading:>lead_width$}", pad("run to", name_width));
    let mut lines = vec![styled(heading, theme::FAINT)];
    for Row { name, sum, lead, is_ahead, accepts, tokens } in rows {
        let name = pad(&elide(&name, name_width), name_width);
        let lead_style = if is_ahead { theme::player(Player::Adam) } else { Style::new() };
        let mut line = Line::from(format!("{name} {sum:>sum_width$} "));
        line.push_span(Span::styled(format!("{lead:>lead_width$} "), lead_style));
        line.push_span(if accepts { theme::accepting() } else { " " });
        if is_roomy {
            line.push_span(" ");
        }
        for owner in tokens {
            let sign = if owner == Player::Eve { "E" } else { "A" };
            line.push_span(Span::styled(sign, theme::token(owner)));
        }
        lines.push(line);
    }
    if listed.len() > MOST_ROWS {
        lines.push(styled(format!("and {} worse runs", listed.len() - MOST_ROWS), theme::FAINT));
    }
    lines
}
