//! The two lines above the panes: the game, and who can force a win.

use ratatui::text::{Line, Span};

use crate::energy::Player;
use crate::games::common::Fact;
use crate::session::framing::Topic;
use crate::session::side::Side;
use crate::session::view::{Assessment, BoardView, Footnote};
use crate::solve::Least;
use crate::tui::theme;
use crate::tui::widgets::text::styled;

pub fn last_move(view: &BoardView<'_>) -> Option<String> {
    let record = view.records.last()?;
    Some(format!("{}: {}.", record.player, record.played.words(&view.voice())))
}

fn last_move_and_reason(view: &BoardView<'_>) -> Option<String> {
    let told = last_move(view)?;
    match &view.records.last()?.reason {
        Some(reason) => Some(format!("{told} {}", reason.words(&view.voice()))),
        None => Some(told),
    }
}

/// `role` takes the place of the person's side. With too little `room` the least bound gives way,
/// and then the words around the side.
pub fn heading(view: &BoardView<'_>, role: Option<Span<'static>>, room: u16) -> Line<'static> {
    let game = view.game();
    if view.topic == Topic::Words {
        return role.unwrap_or(Span::styled("You spell a word", theme::STRONG)).into();
    }
    if view.topic == Topic::Building {
        return role.unwrap_or(Span::styled("You build an automaton", theme::STRONG)).into();
    }
    let title = if view.awaits_bound { game.name() } else { game.title() };
    let least = match view.least {
        _ if view.topic != Topic::Free => String::new(),
        Some(Least::Exact(least)) if least == game.bound() => " (least)".into(),
        Some(Least::Exact(least)) => format!(" (least is {})", game.unit().show(least)),
        Some(Least::Unbounded) => " (none is enough)".into(),
        Some(Least::Unknown { .. }) | None => String::new(),
    };
    let style = match view.side {
        Side::Adam => theme::player(Player::Adam),
        Side::Eve => theme::player(Player::Eve),
        Side::Both | Side::Watch => theme::STRONG,
    };
    let line = |between: &str, side: &'static str| {
        Line::from_iter([
            Span::raw(title.clone()),
            Span::styled(between.to_owned(), theme::FAINT),
            role.clone().unwrap_or(Span::styled(side, style)),
        ])
    };
    let fuller = [line(&(least + "   "), view.side.title()), line("  ", view.side.title())];
    let fitting = fuller.into_iter().find(|line| line.width() <= room.into());
    fitting.unwrap_or_else(|| line("  ", view.side.name()))
}

/// Who can force a win, and the most useful thing to add to that.
/// With the log `untold`, that may be the computer's last move.
pub fn status(view: &BoardView<'_>, untold: bool) -> Line<'static> {
    let last = if untold && view.play.turn().is_some() { last_move_and_reason(view) } else { None };
    match &view.assessment {
        Assessment::Solving(progress) => Line::from(format!("Solving: {progress}")),
        Assessment::GaveUp(cause) => styled(
            format!("Winner unknown: {cause}. The computer guesses; ^R retries."),
            theme::WARNING,
        ),
        Assessment::Conceded(concession) => {
            let won = if view.side == Side::Eve { "You win. " } else { "" };
            styled(won.to_owned() + &concession.brief(&view.voice()), theme::player(Player::Eve))
        }
        Assessment::Hidden { for_a_guess } => {
            let question = if *for_a_guess { "Who can force a win? " } else { "" };
            let last = last.unwrap_or_default();
            styled(format!("The verdict is hidden. {question}{last}"), theme::FAINT)
        }
        Assessment::Told { verdict, winner, footnote } => {
            let verdict = verdict.as_ref().map(|verdict| verdict.words(&view.voice()));
            let style = winner.map_or(theme::STRONG, theme::player);
            let mut line = styled(verdict.unwrap_or_default() + " ", style);
            if let Some(footnote) = footnote {
                line.push_span(word(footnote, view));
            } else if let Some(last) = last {
                line.push_span(Span::styled(last, theme::FAINT));
            }
            line
        }
    }
}

fn word(footnote: &Footnote, view: &BoardView<'_>) -> Span<'static> {
    match footnote {
        Footnote::Blunder(blunder) => {
            Span::styled(blunder.words(&view.voice()) + ".", theme::WARNING)
        }
        Footnote::HasConceded => Span::raw("Adam has conceded."),
        Footnote::Cycle(cycle) => Span::raw(cycle.brief(&view.voice())),
        Footnote::Ratios([ratio, strict]) => {
            let whose =
                if view.game().algorithm().is_some() { "This algorithm's" } else { "Eve's best" };
            let without = (strict != ratio).then(|| format!(", or {strict} if r must be 0"));
            Span::styled(
                format!("{whose} ratio is {ratio}{}.", without.unwrap_or_default()),
                theme::FAINT,
            )
        }
        Footnote::BoundIsLeast => Span::styled(
            format!("Lower {} to see her lose.", view.game().about().symbol),
            theme::FAINT,
        ),
    }
}
