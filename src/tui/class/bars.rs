//! The votes on a question as bars, with an earlier round beside them, and which were right.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::classroom::poll::{Marking, Poll, Query, Tally, Vote};
use crate::play::Play;
use crate::text::{count, pad, prose};
use crate::tui::theme;
use crate::tui::widgets::text::styled;

const LONGEST_BAR: usize = 16;
const SHORTEST_BAR: usize = 4;
const MOST_BARS: usize = 5;
/// The sign before an answer, and " you" after its bar.
const MARGINS: usize = 2 + 4;
/// The space before a bar, and its count.
const BESIDE_A_BAR: usize = 5;

pub struct Bars<'a> {
    pub poll: &'a Poll,
    pub play: &'a Play,
    pub tally: &'a Tally,
    /// The student's, on a student's screen.
    pub vote: Option<Vote>,
}

impl Bars<'_> {
    fn words(&self, vote: Vote) -> String {
        prose(&self.poll.query.words(vote, self.play).unwrap_or_default())
    }

    /// An option keeps its number, since a narrow screen cuts its words.
    fn label(&self, vote: Vote) -> String {
        match (&self.poll.query, vote) {
            (Query::Choice { .. }, Vote::Listed(at)) => format!("{} {}", at + 1, self.words(vote)),
            _ => self.words(vote),
        }
    }

    /// The earlier round comes first.
    fn rounds(&self) -> Vec<&Tally> {
        self.poll.earlier.iter().chain([self.tally]).collect()
    }

    /// The answers that get a bar: the most popular now, and then those of the earlier round.
    fn answers(&self) -> Vec<Vote> {
        let mut answers = Vec::new();
        for vote in self.rounds().into_iter().rev().flat_map(Tally::votes) {
            if answers.len() < MOST_BARS && !answers.contains(&vote) {
                answers.push(vote);
            }
        }
        answers
    }

    fn sign(&self, vote: Vote) -> (char, Style) {
        match self.poll.marking.as_ref().map(|marking| marking.is_right(vote)) {
            Some(Some(true)) => ('✓', theme::ACCENT),
            Some(Some(false)) => ('✗', theme::FAINT),
            Some(None) => ('?', theme::FAINT),
            None if self.tally.votes().next() == Some(vote) => ('▶', theme::STRONG),
            None => (' ', theme::FAINT),
        }
    }

    pub fn lines(&self, width: usize) -> Vec<Line<'static>> {
        let rounds = self.rounds();
        let answers = self.answers();
        let room = width.saturating_sub(MARGINS + rounds.len() * BESIDE_A_BAR);
        let widest = answers.iter().map(|&vote| self.label(vote).width()).max().unwrap_or(0);
        let label_width = widest.min(room.saturating_sub(rounds.len() * SHORTEST_BAR));
        let longest = ((room - label_width) / rounds.len()).clamp(1, LONGEST_BAR);
        let counts = rounds.iter().flat_map(|round| &round.0).map(|&(_, votes)| votes);
        let most = counts.fold(1, usize::max);

        let mut lines = Vec::new();
        if rounds.len() > 1 {
            let first = pad("before", longest + BESIDE_A_BAR);
            lines.push(styled(format!("{}{first}now", " ".repeat(label_width + 3)), theme::FAINT));
        }
        for &vote in &answers {
            let (sign, style) = self.sign(vote);
            let mut line = Line::from(format!("{sign} {}", pad(&self.label(vote), label_width)));
            for (at, round) in rounds.iter().enumerate() {
                let votes = round.count(|other| other == vote);
                // Only the most votes get the whole length, and any vote gets some.
                let length = (votes * longest / most).max(votes.min(1));
                line.push_span(Span::styled(format!(" {}", "█".repeat(length)), style));
                let number = format!(" {votes}");
                let is_last = at + 1 == rounds.len();
                let rest = longest + BESIDE_A_BAR - 1 - length;
                line.push_span(if is_last { number } else { pad(&number, rest) });
            }
            if self.vote == Some(vote) {
                line.push_span(" you");
            }
            lines.push(line);
        }

        let others = |round: &Tally| round.count(|vote| !answers.contains(&vote));
        if rounds.iter().any(|round| others(round) > 0) {
            let counts: Vec<_> = rounds.iter().map(|round| count(others(round), "vote")).collect();
            lines
                .push(styled(format!("  and {} for others", counts.join(", then ")), theme::FAINT));
        }
        lines
    }

    /// What was right, how many had it, and whether the student did.
    pub fn verdict(&self, marking: &Marking) -> Line<'static> {
        let right: Vec<_> = marking.right.iter().map(|&vote| self.words(vote)).collect();
        if right.is_empty() {
            let whole = if marking.unsettled.is_empty() { "wins" } else { "is known to win" };
            return styled(format!("No move {whole} here against best play."), theme::STRONG);
        }
        let mut answer = right[..right.len().min(MOST_BARS)].join(", or ");
        if right.len() > MOST_BARS {
            answer += &format!(", and {} more", right.len() - MOST_BARS);
        }
        let score = |round: &Tally| format!("{} of {}", marking.count_right(round), round.total());
        let mut text =
            format!("Right: {}. {} had it", answer.trim_end_matches('.'), score(self.tally));
        if let Some(earlier) = &self.poll.earlier {
            text += &format!(", and {} before", score(earlier));
        }
        let mut line = styled(text + ". ", theme::STRONG);
        match self.vote.map(|vote| marking.is_right(vote)) {
            Some(Some(true)) => line.push_span(Span::styled("You were right.", theme::ACCENT)),
            Some(Some(false)) => line.push_span(Span::styled("You were wrong.", theme::WARNING)),
            Some(None) => line.push_span("The solver has not settled your move."),
            None => {}
        }
        line
    }
}
