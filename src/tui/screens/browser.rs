//! Picking a file: type its path, or walk the folders.

use crossterm::event::KeyEvent;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{Next, Reply, Screen};
use crate::platform::folders::expand;
use crate::text::printable;
use crate::tui::frame::Frame;
use crate::tui::keys::{Action, Key, moved};
use crate::tui::table::Table;
use crate::tui::widgets::border::dialog;
use crate::tui::widgets::input::Input;
use crate::tui::widgets::text::{list, put, styled};
use crate::tui::{Context, theme};

pub struct Browser {
    input: Input,
    /// The names that complete what is typed. A folder's ends in a slash.
    matches: Vec<String>,
    cursor: usize,
}

impl Browser {
    pub fn new(context: &Context) -> Self {
        let mut browser = Self { input: Input::new(""), matches: Vec::new(), cursor: 0 };
        browser.look(context);
        browser
    }

    /// What is typed, as a folder and the start of a name.
    fn typed(&self) -> (&str, &str) {
        self.input.text().split_at(self.input.text().rfind('/').map_or(0, |slash| slash + 1))
    }

    fn look(&mut self, context: &Context) {
        let (folder, start) = self.typed();
        let folder = expand(if folder.is_empty() { "." } else { folder });
        let entries =
            context.access.resolve(&folder).ok().and_then(|folder| folder.read_dir().ok());
        let mut matches = Vec::new();
        for entry in entries.into_iter().flatten().flatten() {
            let Ok(name) = entry.file_name().into_string() else { continue };
            let is_unasked_dotfile = name.starts_with('.') && start.is_empty();
            if !name.starts_with(start) || is_unasked_dotfile {
                continue;
            }
            if let Ok(path) = context.access.resolve(&entry.path()) {
                matches.push(if path.is_dir() { name + "/" } else { name });
            }
        }
        matches.sort_by_key(|name| (name.ends_with('/'), name.clone()));
        if !context.access.kiosk && "../".starts_with(start) {
            matches.push("../".into());
        }
        self.matches = matches;
        self.cursor = 0;
    }

    /// The selected match, or else what is typed.
    fn path(&self) -> String {
        let name = self.matches.get(self.cursor);
        name.map_or_else(|| self.input.text().into(), |name| format!("{}{name}", self.typed().0))
    }

    fn complete(&mut self, context: &mut Context) {
        self.input = Input::new(&self.path());
        self.look(context);
    }
}

impl Screen for Browser {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table.on(Action::Accept, "open", "", |browser, context| match browser.path() {
            path if path.is_empty() || path.ends_with('/') => {
                browser.complete(context);
                Next::Stay
            }
            path => Next::Reply(Reply::File(expand(&path))),
        });
        table.on(Action::NextPane, "complete", "", Self::complete);
        table.on(Action::Back, "cancel", "", |_, _| Next::Pop);
        table.browse(|browser, by, _| {
            browser.cursor = moved(browser.cursor, by, browser.matches.len());
        });
    }

    fn claims(&self, key: Key) -> bool {
        matches!(key, Key::Char(_))
    }

    fn type_key(&mut self, event: KeyEvent, context: &mut Context) -> Next {
        self.input.type_key(event);
        self.look(context);
        Next::Stay
    }

    fn paste(&mut self, text: &str, context: &mut Context) -> Next {
        self.input.insert(text);
        self.look(context);
        Next::Stay
    }

    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        let inner = dialog(frame, area, "Open a file", (area.width.saturating_sub(10).min(70), 14));
        put(frame, inner, (0, 0), styled("Path:", theme::FAINT));
        self.input
            .draw(Rect { x: inner.x + 6, width: inner.width.saturating_sub(6), ..inner }, frame);
        let names: Vec<_> = self.matches.iter().map(|name| Line::from(printable(name))).collect();
        list(
            frame,
            Rect { y: inner.y + 2, height: inner.height.saturating_sub(2), ..inner },
            &names,
            Some(self.cursor),
        );
        if names.is_empty() {
            let none = if context.access.kiosk {
                "This kiosk offers no such file."
            } else {
                "No file matches."
            };
            put(frame, inner, (2, 2), styled(none, theme::FAINT));
        }
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
