//! The best run to each state, beside Eve's.

use std::cmp::Reverse;

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::text::styled;
use crate::automaton::runs::{self, Run};
use crate::energy::Player;
use crate::games::common::Played;
use crate::games::{Arrows, Stage};
use crate::play::Play;
use crate::text::{elide, pad};
use crate::tui::theme;

/// No pane is taller, and a frame should not format a million rows.
const MOST_ROWS: usize = 500;

struct RunRow {
    name: String,
    sum: String,
    /// How far it is ahead of Eve; empty where she is left out.
    lead: String,
    is_ahead: bool,
    accepts: bool,
    tokens: Vec<Player>,
}

/// The run that each player has built on the letters that Eve has answered.
fn players_runs(play: &Play) -> Vec<(Player, Run)> {
    let position = play.view();
    let mut built = Vec::new();
    if let Some(eve) = position.eve {
        built.push((Player::Eve, Run::new(eve, position.total)));
    }
    // Between her answer and his, Adam's run is a letter behind.
    let has_kept_up = match position.stage {
        Stage::Letter | Stage::Answer(_) => true,
        _ => matches!(
            play.steps().next_back(),
            Some(Played { player: Some(Player::Adam), arrow: Some(_), .. })
        ),
    };
    if has_kept_up && let (Some(adam), Some(energy)) = (position.adam, position.energy) {
        // What she has lost of her credit is how far his run is ahead of hers.
        built.push((Player::Adam, Run::new(adam, position.total + play.game().bound() - energy)));
    }
    built
}

/// The best runs, and the players' where better ones reach their states. The best come first.
fn listed_runs(play: &Play, players: &[(Player, Run)]) -> Vec<Run> {
    let mut listed = play.best_runs().to_vec();
    for &(_, run) in players {
        if runs::find(play.best_runs(), run.state) > Some(run.weight()) && !listed.contains(&run) {
            listed.push(run);
        }
    }
    listed.sort_by_key(|run| Reverse(run.weight()));
    listed
}

fn row(run: Run, play: &Play, players: &[(Player, Run)], with_eve: bool) -> RunRow {
    let game = play.game();
    let position = play.view();
    let voice = game.voice(Arrows::on_screen());
    let ahead = run.weight() - position.total;
    let sign = if ahead > 0 { "+" } else { "" };
    RunRow {
        name: game.subject().label(run.state).into_owned(),
        sum: voice.weight(run.weight()),
        lead: if with_eve { format!("{sign}{}", voice.number(ahead)) } else { String::new() },
        is_ahead: ahead > 0,
        accepts: game.automaton().is_some_and(|automaton| automaton.is_accepting(run.state)),
        tokens: players
            .iter()
            .filter(|(_, built)| *built == run)
            .map(|&(player, _)| player)
            .collect(),
    }
}

/// Without `with_eve`, only the runs' own sums.
pub fn table(play: &Play, with_eve: bool, width: u16) -> Vec<Line<'static>> {
    let players = if with_eve { players_runs(play) } else { Vec::new() };
    let listed = listed_runs(play, &players);
    let rows: Vec<_> =
        listed.iter().take(MOST_ROWS).map(|&run| row(run, play, &players, with_eve)).collect();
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
    for RunRow { name, sum, lead, is_ahead, accepts, tokens } in rows {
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
