//! The strip beneath a board, with the question to the room or its headway with a hand-out.
//!
//! The strip is laid out first and the board gets the rest, so it stays on show at every size and
//! whichever pane is enlarged.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::bars::Bars;
use crate::classroom::attendance::Headway;
use crate::classroom::handout::Handout;
use crate::classroom::poll::{Poll, Query, Vote};
use crate::games::Stage;
use crate::play::Play;
use crate::text::{count, prose};
use crate::tui::board::{Board, Trimmings};
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::keys::Action;
use crate::tui::widgets::border::pane;
use crate::tui::widgets::text::{put, styled, title_bar, wrap_line};
use crate::tui::{Context, theme};

/// With fewer rows than this, the board is left out.
const LOWEST_BOARD: u16 = 11;
const WIDTH_FOR_ADVICE: usize = 56;
/// A pane's border and padding.
const CHROME: (u16, u16) = (4, 2);

/// Whose screen a question is on.
#[derive(Clone, Copy, Debug)]
enum Viewer {
    Lecturer {
        answered: usize,
        asked: usize,
    },
    /// With their vote so far, and the option under their cursor.
    Student {
        vote: Option<Vote>,
        cursor: usize,
    },
}

enum PanelContent {
    Question { poll: Box<Poll>, play: Box<Play>, viewer: Viewer },
    Task { lines: Vec<Line<'static>>, progress: String },
}

pub struct Panel(PanelContent);

/// A line, and what tapping it does.
type PanelRow = (Line<'static>, Option<ClickTarget>);

impl Panel {
    fn of_question(poll: &Poll, play: &Play, viewer: Viewer) -> Self {
        Self(PanelContent::Question {
            poll: poll.clone().into(),
            play: play.clone().into(),
            viewer,
        })
    }

    pub(super) fn counting(poll: &Poll, play: &Play, answered: usize, asked: usize) -> Self {
        Self::of_question(poll, play, Viewer::Lecturer { answered, asked })
    }

    pub(super) fn voting(poll: &Poll, play: &Play, vote: Option<Vote>, cursor: usize) -> Self {
        Self::of_question(poll, play, Viewer::Student { vote, cursor })
    }

    pub(super) fn of_task(handout: &Handout, headway: &Headway) -> Self {
        let Headway { solved, trying, stuck, commonest } = headway;
        // The server sees no typing in the editor, so there it cannot tell who is stuck.
        let counts = if handout.step.exercise_claim().is_some() {
            format!("{solved} solved, {} trying.", trying + stuck)
        } else {
            format!("{solved} solved, {trying} trying, {stuck} stuck.")
        };
        let mut lines =
            vec![styled(handout.step.task.clone(), theme::STRONG), styled(counts, theme::ACCENT)];
        if let Some((mistake, students)) = commonest {
            lines.push(Line::from(format!(
                "The commonest mistake, by {}: {}.",
                count(*students, "student"),
                handout.describe(mistake)
            )));
        }
        let progress = format!("{solved} of {} solved it", headway.students());
        Self(PanelContent::Task { lines, progress })
    }

    fn query(&self) -> Option<&Query> {
        match &self.0 {
            PanelContent::Question { poll, .. } => Some(&poll.query),
            PanelContent::Task { .. } => None,
        }
    }

    /// The wrapped rows. A student picks a move on the board, or else from a list here.
    fn rows(&self, width: u16, has_board: bool) -> Vec<PanelRow> {
        let width = usize::from(width);
        let rows = match &self.0 {
            PanelContent::Task { lines, .. } => {
                lines.iter().map(|line| (line.clone(), None)).collect()
            }
            PanelContent::Question { poll, play, viewer } => {
                question_rows(poll, play, *viewer, width, has_board)
            }
        };
        let mut wrapped = Vec::new();
        for (line, target) in rows {
            let parts = if line.width() <= width { vec![line] } else { wrap_line(&line, width) };
            wrapped.extend(parts.into_iter().map(|part| (part, target.clone())));
        }
        wrapped
    }

    pub fn draw(
        &self,
        board: &Board,
        trimmings: Trimmings,
        context: &Context,
        area: Rect,
        frame: &mut Frame<'_>,
    ) {
        let (title, role) = match &self.0 {
            PanelContent::Question { .. } => ("The room is asked", trimmings.role),
            PanelContent::Task { progress, .. } => {
                ("The room is at work", Some(Span::styled(progress.clone(), theme::ACCENT)))
            }
        };
        let width = area.width.saturating_sub(CHROME.0);
        let mut rows = self.rows(width, true);
        let mut height = rows.len() as u16 + CHROME.1;
        let has_picture = !matches!(self.query(), Some(Query::Choice { has_figure: false, .. }));
        let has_board = has_picture && area.height >= height + LOWEST_BOARD;
        if !has_board {
            rows = self.rows(width, false);
            height = area.height - 1;
        }
        let [above, strip] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(area);

        let topic = match self.query() {
            Some(Query::Choice { lesson, .. }) => prose(lesson),
            _ => board.origin().title.clone(),
        };
        match &self.0 {
            _ if !has_board => title_bar(frame, above, &topic, Line::from_iter(role)),
            PanelContent::Question { poll, play, .. } if !poll.query.is_about_position() => {
                let mut heading = Line::default();
                if poll.query.is_about_terms() {
                    heading.push_span(format!("{}   ", play.game().name()));
                }
                heading.extend(role);
                title_bar(frame, above, &topic, heading);
                if poll.query.is_about_terms() && poll.marking.is_none() {
                    put(frame, above, (1, 1), styled("The verdict is hidden.", theme::FAINT));
                }
                board.draw_subject(
                    Rect { y: above.y + 2, height: above.height - 2, ..above },
                    frame,
                );
            }
            _ => board.draw(&Trimmings { role, ..Trimmings::default() }, context, above, frame),
        }

        let inner = pane(frame, strip, title, false);
        // The rows that do not fit go from the top, but never the one under the cursor.
        let cursor = rows.iter().position(|(line, _)| line.style == theme::SELECTED);
        let excess = rows.len().saturating_sub(inner.height.into());
        let first = cursor.map_or(excess, |cursor| excess.min(cursor.saturating_sub(1)));
        for ((line, target), y) in rows.into_iter().skip(first).zip(0..inner.height) {
            put(frame, inner, (0, y), line);
            if let Some(target) = target {
                frame.mark_text(inner, (0, y), inner.width.into(), target);
            }
        }
    }
}

fn question_rows(
    poll: &Poll,
    play: &Play,
    viewer: Viewer,
    width: usize,
    has_board: bool,
) -> Vec<PanelRow> {
    let again = if poll.earlier.is_some() && poll.tally.is_none() { "Again: " } else { "" };
    let question = format!("{again}{}", prose(&poll.query.sentence(play)));
    let mut rows = Vec::new();
    if let (Query::Choice { text, .. }, None) = (&poll.query, &poll.tally) {
        rows.push((Line::from(prose(text)), None));
    }
    rows.push((styled(question, theme::STRONG), None));
    if let Some(tally) = &poll.tally {
        let vote = match viewer {
            Viewer::Student { vote, .. } => vote,
            Viewer::Lecturer { .. } => None,
        };
        let bars = Bars { poll, play, tally, vote };
        rows.extend(bars.lines(width).into_iter().map(|line| (line, None)));
        if let Some(marking) = &poll.marking {
            rows.push((bars.verdict(marking), None));
        }
        return rows;
    }

    match viewer {
        Viewer::Lecturer { answered, asked } => {
            if matches!(poll.query, Query::Choice { .. }) {
                rows.extend(
                    option_rows(poll, play, None).into_iter().map(|(line, _)| (line, None)),
                );
            }
            let mut line = styled(format!("{answered} of {asked} have answered. "), theme::ACCENT);
            line.push_span(Span::styled("Enter reveals the votes.", theme::FAINT));
            rows.push((line, None));
        }
        Viewer::Student { vote, cursor } => {
            if poll.query != Query::WhichMove || !has_board {
                rows.extend(option_rows(poll, play, Some(cursor)));
            }
            rows.extend(advice(poll, play, vote, width).map(|line| (line, None)));
        }
    }
    rows
}

fn option_rows(poll: &Poll, play: &Play, cursor: Option<usize>) -> Vec<PanelRow> {
    let key = |key: &str, text: &str| {
        Line::from_iter([Span::styled(format!("{key} "), theme::ACCENT), Span::raw(prose(text))])
    };
    if poll.query.is_about_terms() {
        return vec![
            (
                key("0-9", "Type a number, and Enter to vote"),
                Some(ClickTarget::Command(Action::Accept)),
            ),
            (key("n  ", "None is enough"), Some(ClickTarget::Command(Action::NoneIsEnough))),
        ];
    }
    let mut rows = Vec::new();
    for (at, vote) in poll.query.options(play).into_iter().enumerate() {
        let words = poll.query.words(vote, play).unwrap_or_default();
        let (mut line, target) = if poll.query == Query::WhichMove {
            (Line::from(words), vote.as_move(play).map(ClickTarget::Move))
        } else {
            (key(&(at + 1).to_string(), &words), Some(ClickTarget::Command(Action::Choose(at))))
        };
        if cursor == Some(at) {
            line.style = theme::SELECTED;
        }
        rows.push((line, target));
    }
    rows
}

/// The student's vote so far, or how to give one.
/// On a phone it keeps to one line, so that the moves above stay where they are.
fn advice(poll: &Poll, play: &Play, vote: Option<Vote>, width: usize) -> Option<Line<'static>> {
    let is_narrow = width < WIDTH_FOR_ADVICE;
    if let Some(words) = vote.and_then(|vote| poll.query.words(vote, play)) {
        let mut line = styled(format!("Your vote: {}", prose(&words)), theme::ACCENT);
        if !is_narrow {
            line.push_span(Span::styled("  You can still change it.", theme::FAINT));
        }
        return Some(line);
    }
    Some(Line::from(match poll.query {
        Query::LeastBound | Query::Ratio { .. } => return None,
        _ if is_narrow => "Tap one, or press Enter to vote.",
        Query::WhichMove if matches!(play.view().stage, Stage::Output(_)) => {
            "Select an output or type one, and press Enter to vote."
        }
        Query::WhichMove => "Select a move, and press Enter to vote.",
        Query::WhoWins | Query::Choice { .. } => "Select an answer, and press Enter to vote.",
    }))
}
