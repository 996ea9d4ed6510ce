//! The stack of screens: routes keys to the top one, and draws the key bar and notices around it.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::class::Hosting;
use super::events::Event;
use super::frame::{ClickTarget, Frame, Hotspots};
use super::keys::{Action, Key};
use super::screens::{self, Help, Next, Palette, Screen};
use super::table::{Command, label_if};
use super::widgets::key_bar;
use super::widgets::text::{paragraph, put, wrap};
use super::{Context, Launch, theme};
use crate::classroom::share::Share;
use crate::platform::signals::Request;
use crate::text::pad;

/// How many games that were left can be taken up again.
const MOST_LEFT: usize = 10;
/// A terminal must be as large as one of these.
const SMALLEST: [(u16, u16); 2] = [(40, 15), (70, 12)];
const HOW_TO_SELECT: &str = "Moves, states, panes, rows and the keys in the bottom line can be clicked, and the wheel scrolls. To select text, hold Shift while you drag (Option or Fn on a Mac), or start maxplay with --no-mouse.";
const MOST_NOTICE_LINES: usize = 6;
/// An editor may write a file in several steps, so a reload waits for it to go quiet.
const SETTLING: Duration = Duration::from_millis(60);

pub struct App {
    pub context: Context,
    /// Never empty: the gallery is at the bottom.
    pub(super) screens: Vec<Box<dyn Screen>>,
    /// Where the last frame drew the things of the top screen.
    pub(super) spots: RefCell<Hotspots>,
    reload_at: Option<Instant>,
    /// The first change since the last reload, which later ones must not put off for ever.
    changed_at: Option<Instant>,
    /// Whether the last key was one to quit, which with a class connected takes two.
    is_quitting: bool,
    pub has_quit: bool,
}

impl App {
    pub fn new(launch: Launch, mut context: Context) -> Self {
        let screens = screens::opening(launch, &mut context);
        let mut app = Self {
            context,
            screens,
            spots: RefCell::default(),
            reload_at: None,
            changed_at: None,
            is_quitting: false,
            has_quit: false,
        };
        app.invite();
        app
    }

    pub(super) fn top(&self) -> &dyn Screen {
        self.screens[self.screens.len() - 1].as_ref()
    }

    /// The topmost screen that is not a dialog.
    pub(super) fn base(&self) -> usize {
        self.screens.iter().rposition(|screen| !screen.is_dialog()).unwrap_or(0)
    }

    /// The top screen's commands, and those that go with any screen.
    pub(super) fn commands(&self) -> Vec<Command> {
        let command = |action, label, help| Command { action, label, help };
        let mut commands = Vec::new();
        if self.can_go_to_task() {
            commands.push(command(Action::Task, "your task", "Return to the task"));
        }
        if self.can_rejoin() {
            commands.push(command(Action::Rejoin, "live", "Return to the live game"));
        }
        commands.extend(self.top().offered(&self.context));
        if self.can_rejoin() {
            // Both have the key End.
            commands.retain(|known| known.action != Action::ToEnd);
        }
        if self.context.hosting.is_some() {
            commands.push(command(Action::AskInVain, "", ""));
        }
        if self.can_invite() && commands.iter().all(|known| known.action != Action::Class) {
            // Where it is put, the key bar has room for it.
            let at = commands.iter().take_while(|known| known.action != Action::Undo).count();
            let invite = command(Action::Invite, "class", "Show how to join, and who has");
            commands.insert(at.min(3), invite);
        }
        if !self.top().is_dialog() {
            commands.push(command(Action::Palette, "more", "List all commands, and run one"));
            commands.push(command(Action::Help, "help", "Show the rules and the keys"));
        }
        commands.push(command(Action::Quit, label_if(self.screens.len() == 1, "quit"), "Quit"));
        commands
    }

    /// Returns the event if it is for the terminal or the process to deal with.
    pub fn handle(&mut self, event: Event) -> Option<Event> {
        match event {
            Event::Key(key) => match Key::of(key) {
                Some(Key::Ctrl('z')) => return self.handle(Event::Signal(Request::Suspend)),
                Some(Key::Ctrl('l')) => return Some(Event::Signal(Request::Resize)),
                _ => self.press(key),
            },
            Event::Mouse(gesture, at) => self.point(gesture, at),
            Event::Paste(text) => self.with_top(|screen, context| screen.paste(&text, context)),
            Event::FileChanged => {
                let first = *self.changed_at.get_or_insert_with(Instant::now);
                self.reload_at = Some((Instant::now() + SETTLING).min(first + 2 * SETTLING));
            }
            Event::Notice(notice) => self.context.notify(notice),
            Event::Signal(Request::Suspend) if self.context.access.kiosk => {
                self.context.notify("A kiosk cannot be suspended.");
            }
            Event::Signal(Request::Suspend) if self.context.hosting.is_some() => {
                self.context.notify("Suspending would stop the whole class.");
            }
            Event::Wake | Event::News => {}
            other => return Some(other),
        }
        None
    }

    fn press(&mut self, event: KeyEvent) {
        self.context.notice = None;
        match self.action_of(event) {
            Some(action) => self.perform(action),
            None => {
                self.is_quitting = false;
                self.with_top(|screen, context| screen.type_key(event, context));
            }
        }
    }

    fn action_of(&self, event: KeyEvent) -> Option<Action> {
        let key = Key::of(event)?;
        if self.top().claims(key) {
            return None;
        }
        let mut actions = self.commands().into_iter().map(|command| command.action);
        actions.find(|action| action.keys().contains(&key))
    }

    pub(super) fn perform(&mut self, action: Action) {
        let is_sure = self.is_quitting;
        self.is_quitting = false;
        match action {
            Action::Help => self.open_help(),
            Action::Palette => {
                let palette = Palette::new(self.commands(), |key| self.top().claims(key));
                self.follow(Next::push(palette));
            }
            Action::Quit => self.quit(is_sure),
            Action::Invite => self.invite(),
            Action::Rejoin => self.rejoin(),
            Action::AskInVain => self.explain_idle_key(),
            Action::Task => self.go_to_task(),
            action => self.with_top(|screen, context| screen.obey(action, context)),
        }
    }

    fn open_help(&mut self) {
        let mut about = self.top().about();
        if self.context.has_mouse {
            about.push(HOW_TO_SELECT.into());
        }
        let help = Help::new(about, &self.commands(), |key| self.top().claims(key));
        self.follow(Next::push(help));
    }

    /// A class or unsaved text gets a question first. Asking again quits, and the text is rescued.
    fn quit(&mut self, is_sure: bool) {
        let present = self.context.hosting.as_ref().map_or(0, Hosting::present);
        if present > 0 && !is_sure {
            self.is_quitting = true;
            let verb = if present == 1 { "is" } else { "are" };
            let warning =
                format!("{present} {verb} connected. Press that key again to end the class.");
            return self.context.notify(warning);
        }
        let editor = self.screens.iter().rposition(|screen| screen.unsaved().is_some());
        if self.context.is_visitor() && editor.is_none() && !is_sure {
            self.is_quitting = true;
            return self.context.notify("Leave the class? Press that key again to leave.");
        }
        match editor {
            Some(editor) if !self.top().is_question() => {
                self.screens.truncate(editor + 1);
                self.with_top(|screen, context| screen.quit(context));
            }
            _ => self.has_quit = true,
        }
    }

    pub(super) fn with_top(&mut self, change: impl FnOnce(&mut dyn Screen, &mut Context) -> Next) {
        let top = self.screens.len() - 1;
        let next = change(self.screens[top].as_mut(), &mut self.context);
        self.follow(next);
    }

    pub(super) fn follow(&mut self, next: Next) {
        match next {
            Next::Stay => {}
            Next::Push(screen) => self.screens.push(screen),
            Next::Replace(screen) => {
                self.screens.pop();
                self.screens.push(screen);
            }
            Next::Pop => self.leave_top(),
            Next::Reply(reply) => {
                self.screens.pop();
                self.with_top(|screen, context| screen.reply(reply, context));
            }
            Next::Perform(action) => {
                self.screens.pop();
                self.perform(action);
            }
            Next::Quit => self.has_quit = true,
        }
    }

    /// Closes the top screen, and keeps it if it is a game that can be taken up again.
    fn leave_top(&mut self) {
        self.reload_at = Some(Instant::now());
        let Some(mut screen) = self.screens.pop() else { return };
        let Some(title) = screen.resumes_as() else { return };
        screen.set_aside();
        let left = &mut self.context.left;
        left.push((title, screen));
        if left.len() > MOST_LEFT {
            left.remove(0);
        }
    }

    /// Takes in what workers and the clock have brought.
    pub fn update(&mut self) {
        self.take_news();
        self.tend_class();
        self.context.answers.collect();
        let base = self.base();
        if self.reload_at.is_some_and(|at| at <= Instant::now()) {
            self.reload_at = None;
            self.changed_at = None;
            self.screens[base].reload(&mut self.context);
        }
        for dialog in &mut self.screens[base + 1..] {
            dialog.update(&mut self.context);
        }
        let next = self.screens[base].update(&mut self.context);
        if matches!(next, Next::Stay) {
            self.context.answers.sweep();
            self.tend_class();
            self.publish();
        } else {
            self.screens.truncate(base + 1);
            self.follow(next);
            self.update();
        }
    }

    pub fn is_busy(&self) -> bool {
        self.context.answers.is_busy()
            || self.screens[self.base()..].iter().any(|screen| screen.is_busy())
    }

    pub fn deadline(&self) -> Option<Instant> {
        let sharing = self.context.share.as_ref().and_then(Share::deadline);
        let hosting = self.context.hosting.as_ref().and_then(Hosting::deadline);
        [self.screens[self.base()].deadline(), self.reload_at, sharing, hosting]
            .into_iter()
            .flatten()
            .min()
    }

    /// Keeps unsaved text, and says where.
    pub fn rescue(&self) -> Option<String> {
        let mut messages = Vec::new();
        for draft in self.screens.iter().filter_map(|screen| screen.unsaved()) {
            if let Some(message) = self.context.memory.rescue(&draft) {
                messages.push(message);
            }
        }
        (!messages.is_empty()).then(|| messages.join("\n"))
    }

    pub fn draw(&self, buf: &mut Buffer) {
        let mut frame = Frame::new(buf);
        self.draw_on(&mut frame);
        self.spots.replace(frame.take_spots());
    }

    fn draw_on(&self, frame: &mut Frame<'_>) {
        let area = frame.area;
        if SMALLEST.iter().all(|&(width, height)| area.width < width || area.height < height) {
            let sizes = SMALLEST.map(|(width, height)| format!("{width}x{height}")).join(" or ");
            let message = format!(
                "Too small: {}x{}. maxplay needs {sizes}. Your game is kept.",
                area.width, area.height
            );
            return paragraph(frame, area, &[Line::from(message)], 0);
        }
        let body = Rect { height: area.height - 1, ..area };
        for screen in &self.screens[self.base()..] {
            // Nothing beneath a dialog can be pointed at.
            frame.take_spots();
            screen.draw(&self.context, body, frame);
        }
        if let Some(notice) = &self.context.notice {
            draw_notice(notice, body, frame);
        }
        let last_line = Rect { y: body.bottom(), height: 1, ..area };
        key_bar::draw(self.commands(), |key| self.top().claims(key), last_line, frame);
    }
}

/// Writes over the last lines of `area`.
fn draw_notice(notice: &str, area: Rect, frame: &mut Frame<'_>) {
    let mut lines = wrap(notice, usize::from(area.width) - 2);
    lines.retain(|line| !line.is_empty());
    lines.truncate(MOST_NOTICE_LINES);
    let style = Style::reset().patch(theme::SELECTED);
    for (line, y) in lines.iter().zip(area.height - lines.len() as u16..) {
        frame.mark_text(area, (0, y), area.width.into(), ClickTarget::Notice);
        put(frame, area, (0, y), Span::styled(pad(&format!(" {line}"), area.width.into()), style));
    }
}
