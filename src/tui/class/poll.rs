//! A question to the room, and the bars of its votes.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::classroom::poll::{Poll, Query, Vote};
use crate::games::{Arrows, Stage};
use crate::play::Play;
use crate::text::{count, pad};
use crate::tui::board::Aside;
use crate::tui::theme;
use crate::tui::widgets::text::styled;

/// Together these fit the pane at 80 columns.
const LONGEST_BAR: usize = 16;
const WIDEST_ANSWER: usize = 18;
const MOST_BARS: usize = 5;

/// Whose screen it is on.
#[derive(Clone, Copy, Debug)]
pub enum Ballot {
    Counting {
        answered: usize,
        present: usize,
    },
    /// With the student's vote so far.
    Voting(Option<Vote>),
}

pub fn aside(poll: &Poll, play: &Play, ballot: Ballot) -> Aside {
    let voice = play.game().voice(Arrows::on_screen());
    let symbol = play.game().about().symbol;
    let words = |answer: Vote| answer.words(play, &voice).unwrap_or_default();
    let question = match (poll.question, play.turn()) {
        (Query::WhichMove, Some(player)) => format!("Which move should {player} make?"),
        _ => format!("What is the least {symbol} with which Eve wins?"),
    };
    let mut lines = vec![styled(question, theme::STRONG)];
    match (&poll.tally, ballot) {
        (Some(tally), Ballot::Voting(vote)) => lines.extend(bars(tally, vote, words)),
        (Some(tally), Ballot::Counting { .. }) => lines.extend(bars(tally, None, words)),
        (None, Ballot::Counting { answered, present }) => lines.extend([
            styled(format!("{answered} of {present} have answered."), theme::ACCENT),
            styled("Enter reveals the votes.", theme::FAINT),
        ]),
        (None, Ballot::Voting(Some(vote))) => lines.extend([
            styled(format!("Your vote: {}", words(vote)), theme::ACCENT),
            styled("You can change it until the votes are revealed.", theme::FAINT),
        ]),
        (None, Ballot::Voting(None)) => lines.push(Line::from(match poll.question {
            Query::LeastBound => "Type a number, and press Enter to vote.",
            Query::WhichMove if matches!(play.view().stage, Stage::Output(_)) => {
                "Select an output or type one, and press Enter to vote."
            }
            Query::WhichMove => "Select a move, and press Enter to vote.",
        })),
    }
    Aside { title: "The room is asked".into(), lines, ..Aside::default() }
}

fn bars(
    tally: &[(Vote, usize)],
    vote: Option<Vote>,
    words: impl Fn(Vote) -> String,
) -> Vec<Line<'static>> {
    let (shown, rest) = tally.split_at(tally.len().min(MOST_BARS));
    let most = shown.iter().map(|&(_, votes)| votes).fold(1, usize::max);
    let width = shown.iter().map(|&(answer, _)| words(answer).width()).fold(0, usize::max);
    let bar = |(at, &(answer, votes)): (usize, &(Vote, usize))| {
        let (sign, style) = if at == 0 { ('▶', theme::ACCENT) } else { (' ', theme::FAINT) };
        // Only a tie for the most votes gets the whole length.
        let length = (votes * LONGEST_BAR / most).max(1);
        Line::from_iter([
            Span::raw(format!("{sign} {} ", pad(&words(answer), width.min(WIDEST_ANSWER)))),
            Span::styled("█".repeat(length), style),
            Span::raw(format!(" {votes}{}", if Some(answer) == vote { " you" } else { "" })),
        ])
    };
    let mut lines: Vec<_> = shown.iter().enumerate().map(bar).collect();
    if !rest.is_empty() {
        let others = count(rest.iter().map(|(_, votes)| votes).sum(), "vote");
        lines.push(styled(format!("  and {others} for others"), theme::FAINT));
    }
    lines
}
