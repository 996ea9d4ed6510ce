//! The editor beside a counterpart: its verdict is that of the comparison, and follows the text.

use ratatui::layout::{Constraint, Layout, Margin, Rect};

use super::{Editor, TOO_LARGE, fits};
use crate::access::Document;
use crate::tui::frame::Frame;
use crate::tui::screens::compare::CompareScreen;
use crate::tui::screens::compare::counterpart::{Counterpart, verdict_lines};
use crate::tui::screens::{Next, Reply};
use crate::tui::widgets::border::{footer, pane};
use crate::tui::widgets::text::{rows, styled, wrap_all};
use crate::tui::{Context, theme};

impl Editor {
    pub fn open_beside(
        document: Document,
        counterpart: Counterpart,
        context: &mut Context,
    ) -> Next {
        let text = document.text.clone();
        if !fits(text.len(), text.lines().count(), context) {
            context.notify(TOO_LARGE);
            return Next::Stay;
        }
        let mut editor =
            Self { counterpart: Some(counterpart), ..Self::new(document, &text, context) };
        editor.follow_disk(context);
        Next::push(editor)
    }

    pub(super) fn is_exercise(&self) -> bool {
        self.counterpart.as_ref().is_some_and(|counterpart| counterpart.is_exercise)
    }

    /// Whether the claim is known to hold of the text as it is now.
    pub(super) fn claim_holds(&self, context: &Context) -> bool {
        let is_current =
            self.error.is_none() && !self.parsing.is_busy() && self.parsing.is_about(&self.text());
        is_current
            && self
                .counterpart
                .as_ref()
                .is_some_and(|counterpart| counterpart.holds(&context.answers))
    }

    /// The lesson keeps the text, so nothing is lost and nothing is asked.
    pub(super) fn hand_in(&mut self, context: &mut Context) -> Next {
        Next::Reply(Reply::Built { text: self.text(), is_right: self.claim_holds(context) })
    }

    pub(super) fn step_through(&mut self, context: &mut Context) -> Next {
        match self.counterpart.as_ref().map(|counterpart| &counterpart.matchup) {
            Some(Ok(matchup)) => Next::push(CompareScreen::preview(matchup, context)),
            _ => {
                context.notify("There is nothing to compare until the text can be read.");
                Next::Stay
            }
        }
    }

    /// Draws the verdict at the foot of `area`, and returns the room that is left above it.
    pub(super) fn render_comparison(
        &self,
        context: &Context,
        area: Rect,
        frame: &mut Frame<'_>,
    ) -> Rect {
        let Some(counterpart) = &self.counterpart else { return area };
        let paragraphs = verdict_lines(&counterpart.matchup, &context.answers);
        let width = area.width.saturating_sub(4);
        // The height is steady while one types, so that the text does not jump.
        let height = (area.height / 3 + 1).clamp(3, 9);
        // The repair comes last, and is worth more than the end of a long reason.
        let mut lines = wrap_all(&paragraphs[..1], width);
        let repair = wrap_all(&paragraphs[1..], width);
        let room = usize::from(height - 2).saturating_sub(repair.len());
        if !repair.is_empty() && room >= 2 && lines.len() > room {
            lines.truncate(room - 1);
            lines.push(styled("… Ctrl-T shows the rest.", theme::FAINT));
        }
        lines.extend(repair);
        let [above, below] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(area);

        let stale = if self.error.is_some() { ", for the last good version" } else { "" };
        pane(frame, below, &format!("Claim: {}{stale}", counterpart.claim), false);
        rows(frame, below.inner(Margin::new(2, 1)), &lines, 0);
        if counterpart.is_exercise && self.claim_holds(context) {
            footer(frame, below, styled(" Well done. Esc goes on. ", theme::ACCENT));
        }
        above
    }
}
