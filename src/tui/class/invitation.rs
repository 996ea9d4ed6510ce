//! The lecturer's door to the class: how to join, and who has.

use std::sync::Arc;

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::large;
use super::names::NameList;
use crate::classroom::code::Code;
use crate::classroom::room::Room;
use crate::tui::frame::Frame;
use crate::tui::keys::Action;
use crate::tui::screens::{Next, Screen};
use crate::tui::table::Table;
use crate::tui::widgets::text::{put, styled, title_bar, wrap_all};
use crate::tui::{Context, theme};

pub struct InvitationScreen {
    room: Arc<Room>,
    /// Which of the machine's addresses is shown.
    host: usize,
}

impl InvitationScreen {
    pub fn new(room: Arc<Room>) -> Self {
        Self { room, host: 0 }
    }

    /// Everything in ordinary letters, to be copied.
    fn small_print(&self, code: &str) -> Vec<Line<'static>> {
        let invitation = &self.room.invitation;
        let row = |label: &str, value: String| {
            Line::from_iter([Span::raw(format!("{label:<10}")), Span::styled(value, theme::STRONG)])
        };
        let mut command = row("Type", invitation.command(self.host));
        command.push_span(Span::styled("  with your own name", theme::FAINT));
        let mut lines = vec![
            command,
            row("Password", code.into()),
            row("Host key", invitation.fingerprint.clone()),
            styled(format!("{:10}{}", "", invitation.other_key()), theme::FAINT),
        ];
        let failures = self.room.attendance().failures.clone();
        for warning in invitation.warnings().into_iter().chain(failures) {
            lines.push(styled(warning, theme::WARNING));
        }
        lines
    }

    /// As many of the command, the code, the fingerprint and the count as fit in large letters.
    fn large_print(
        &self,
        code: &str,
        joined: usize,
        (width, height): (u16, u16),
    ) -> Vec<Line<'static>> {
        let command = self.room.invitation.command(self.host);
        let key = self.room.invitation.fingerprint.trim_start_matches("SHA256:");
        let block = |label: &str, text: &str, cut: Option<usize>, style: Style| {
            let Some(rows) = large::rows_cut_at(text, cut, width) else { return Vec::new() };
            let mut lines = vec![styled(label, theme::FAINT)];
            lines.extend(rows.into_iter().map(|row| styled(row, style)));
            lines
        };
        let blocks = [
            block("Type", &command, command.rfind(' '), Style::new()),
            block("The password is", code, None, theme::ACCENT),
            block("The host key is SHA256:", key, Some(key.len().div_ceil(2)), Style::new()),
            block("So far", &format!("{joined} joined"), None, theme::ACCENT),
        ];
        let mut lines = Vec::new();
        for block in blocks {
            let gap = usize::from(!lines.is_empty());
            if !block.is_empty() && lines.len() + gap + block.len() <= height.into() {
                lines.extend(std::iter::repeat_n(Line::default(), gap).chain(block));
            }
        }
        lines
    }
}

impl Screen for InvitationScreen {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table
            .on(Action::Accept, "teach", "Go to the explorer; C comes back here", |_, _| Next::Pop);
        table.on(Action::Names, "names", "List who has joined, and drop a visitor", |screen, _| {
            Next::push(NameList::new(screen.room.clone()))
        });
        let help = "Make a new code; those who have joined stay";
        table.on(Action::NewCode, "new code", help, |screen, context| match Code::generate() {
            Ok(code) => screen.room.attendance().code = code,
            Err(error) => context.notify(format!("No code could be made: {error}.")),
        });
        let label = if self.room.attendance().is_open { "close door" } else { "open door" };
        table.on(Action::Door, label, "Turn new visitors away, or let them in", |screen, _| {
            let mut attendance = screen.room.attendance();
            attendance.is_open = !attendance.is_open;
        });
        let hosts = self.room.invitation.hosts.len();
        if hosts > 1 {
            let help = "Show this machine's next address";
            table.on(Action::NextPane, "address", help, move |screen, _| {
                screen.host = (screen.host + 1) % hosts;
            });
        }
        table.on(Action::Back, "", "Go back", |_, _| Next::Pop);
        table.on(Action::Class, "", "", |_, _| Next::Pop);
    }

    fn about(&self) -> Vec<String> {
        let paragraphs = [
            "Students connect with any SSH client, and follow whatever game you open. They can step back, browse, or play on by themselves.",
            "In a game, A asks the room for each move, B asks for the least bound, Q lists the other questions, and H hands the position, puzzle or lesson step to everyone.",
        ];
        paragraphs.map(String::from).into()
    }

    fn draw(&self, _: &Context, area: Rect, frame: &mut Frame<'_>) {
        let (code, joined, is_open) = {
            let now = self.room.attendance();
            (now.code.clone(), now.present(), now.is_open)
        };
        let mut standing = styled(format!("{joined} joined"), theme::ACCENT);
        if !is_open {
            standing.push_span(Span::styled("  The door is closed", theme::WARNING));
        }
        title_bar(frame, area, "Join the class", standing);
        let body = Rect { y: area.y + 1, height: area.height - 1, ..area };
        let small = wrap_all(&self.small_print(code.as_str()), area.width - 2);
        let room = body.height.saturating_sub(small.len() as u16);
        let large = self.large_print(code.as_str(), joined, (body.width, room.saturating_sub(1)));
        let top = room.saturating_sub(large.len() as u16) / 2;
        for (line, y) in large.into_iter().zip(top..) {
            put(frame, body, (body.width.saturating_sub(line.width() as u16) / 2, y), line);
        }
        for (line, y) in small.into_iter().zip(room..) {
            put(frame, body.inner(Margin::new(1, 0)), (0, y), line);
        }
    }
}
