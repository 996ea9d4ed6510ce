//! The editor: text on one side, and a diagram and verdicts that follow it on the other.

mod comparing;
mod saving;
mod view;

use std::borrow::Cow;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use tui_textarea::{CursorMove, TextArea};
use unicode_width::UnicodeWidthStr;

use self::saving::{Asking, Leaving};
use super::compare::counterpart::Counterpart;
use super::setup::Setup;
use super::{Next, Reply, Screen, Stance};
use crate::access::{Document, KIOSK_FILE_BYTES};
use crate::classroom::mirror::{CounterpartMirror, EditorMirror, Mirror};
use crate::format::{FormatError, Loaded, Syntax};
use crate::games::Subject;
use crate::platform::watch::FileWatch;
use crate::play::Play;
use crate::tui::diagram::Diagram;
use crate::tui::frame::{ClickTarget, Frame, Hotspot};
use crate::tui::item::Item;
use crate::tui::job::Job;
use crate::tui::keys::{Action, Key};
use crate::tui::memory::UnsavedText;
use crate::tui::origin::Origin;
use crate::tui::table::{Table, label_if};
use crate::tui::{Context, theme};

const TEMPLATE: &str = include_str!("../../../../assets/template.ron");
/// The text is parsed on every key, and the text area counts its lines in 16 bits.
const LARGEST_BYTES: usize = 4 << 20;
const MOST_LINES: usize = 60_000;
const LINES_PER_NOTCH: i16 = 3;
/// A class is sent the whole text on every key.
const LARGEST_MIRRORED_BYTES: usize = 128 << 10;

const TOO_LARGE: &str = "This file is too large to edit here. Change it in another editor, and it will be loaded again.";

pub struct Editor {
    area: Box<TextArea<'static>>,
    /// The file as it was last read or written. Text that differs from it is unsaved.
    document: Document,
    rescue: Option<std::path::PathBuf>,
    watch: Option<FileWatch>,
    has_saved: bool,
    asking: Option<Asking>,
    /// What the user was about to do when a question came between.
    leaving: Option<Leaving>,
    /// Keyed by the text.
    parsing: Job<String, Result<Loaded<Subject>, FormatError>>,
    /// The last text that could be read.
    good: Option<Loaded<Subject>>,
    error: Option<FormatError>,
    /// What the text is compared with, in place of being solved.
    counterpart: Option<Counterpart>,

    diagram: Diagram,
    preview_only: bool,
}

impl Editor {
    fn new(document: Document, text: &str, context: &Context) -> Self {
        let mut area = Box::new(TextArea::from(text.split('\n')));
        area.set_cursor_line_style(Style::new());
        area.set_selection_style(theme::SELECTED);
        area.set_max_histories(if context.access.kiosk { 50 } else { 5000 });
        Self {
            area,
            watch: document.path.as_ref().and_then(|path| context.watch(path)),
            document,
            rescue: None,
            has_saved: false,
            asking: None,
            leaving: None,
            parsing: Job::default(),
            good: None,
            error: None,
            counterpart: None,

            diagram: Diagram::default(),
            preview_only: false,
        }
    }

    pub fn template(context: &Context) -> Self {
        Self::new(Document::in_memory("new.ron", TEMPLATE), TEMPLATE, context)
    }

    /// Text that is saved nowhere yet.
    pub fn fresh(name: &str, text: &str, context: &Context) -> Self {
        Self::new(Document::in_memory(name, ""), text, context)
    }

    pub fn open(item: &Item, context: &mut Context) -> Next {
        let text = &item.document.text;
        if !fits(text.len(), text.lines().count(), context) {
            context.notify(TOO_LARGE);
            return Next::Stay;
        }
        let mut document = item.document.clone();
        if let Some(draft) = &item.rescued {
            // What the file held when the draft was made is unknown, so saving asks first.
            document = Document::in_memory("recovered.ron", "");
            document.path.clone_from(&draft.origin);
        }
        let rescue = item.rescued.as_ref().and_then(|draft| draft.rescue.clone());
        let mut editor = Self { rescue, ..Self::new(document, text, context) };
        if item.rescued.is_none() {
            // The file may have changed since the gallery read it.
            editor.follow_disk(context);
        }
        Next::push(editor)
    }

    /// An empty editor that is compared as a lecturer's is.
    pub fn beside_mirrored(counterpart: Option<&CounterpartMirror>, context: &Context) -> Self {
        Self {
            counterpart: counterpart.and_then(Counterpart::of_mirror),
            ..Self::fresh("", "", context)
        }
    }

    /// Takes on the state of a lecturer's editor.
    pub fn reflect(&mut self, mirror: &EditorMirror) {
        if self.document.text != mirror.text {
            self.area.select_all();
            self.area.insert_str(&mirror.text);
            self.area.set_max_histories(0);
        }
        self.document = Document::in_memory(&mirror.name, &mirror.text);
        self.preview_only = mirror.preview_only;
        let (line, column) = mirror.cursor;
        self.go_to((line + 1, column + 1));
    }

    fn play(&mut self, context: &mut Context) -> Next {
        let Some(good) = &self.good else {
            context.notify("There is nothing to play until the text can be read.");
            return Next::Stay;
        };
        let origin = Origin::titled(&good.value, &self.document.label);
        Next::push(Setup::new(good.value.game(None), origin))
    }

    fn go_to_fault(&mut self, _: &mut Context) {
        let place = self.faults().find_map(FormatError::line_and_column);
        if let Some(place) = place {
            self.go_to(place);
        }
    }

    fn cancel_or_close(&mut self, context: &mut Context) -> Next {
        match &self.good {
            _ if self.is_exercise() => self.hand_in(context),
            _ if self.counterpart.is_some() => self.leave(Leaving::Close, context),
            Some(good) if context.answers.is_slow() => {
                context.answers.cancel_verdicts(&good.value);
                Next::Stay
            }
            _ => self.leave(Leaving::Close, context),
        }
    }

    fn name(&self) -> Cow<'_, str> {
        match self.document.path.as_ref().and_then(|path| path.file_name()) {
            Some(name) => name.to_string_lossy(),
            None => self.document.label.as_str().into(),
        }
    }

    fn text(&self) -> String {
        self.area.lines().join("\n")
    }

    /// Text that is pasted may be in another format than the text that it replaces.
    fn syntax(&self, text: &str, context: &Context) -> Syntax {
        let found = context.access.syntax_of(self.document.path.as_deref(), text);
        if found == Syntax::Unknown { self.document.syntax } else { found }
    }

    fn is_dirty(&self) -> bool {
        !self.area.lines().iter().map(String::as_str).eq(self.document.text.split('\n'))
    }

    fn go_to(&mut self, (line, column): (usize, usize)) {
        let clamp = |number: usize| u16::try_from(number - 1).unwrap_or(u16::MAX);
        self.area.move_cursor(CursorMove::Jump(clamp(line), clamp(column)));
    }

    /// Puts the cursor on a cell of the text as it is scrolled.
    fn put_cursor(&mut self, x: u16, y: u16) {
        let (top, left) = self.area.scroll_offset();
        let line = (usize::from(top) + usize::from(y)).min(self.area.lines().len() - 1);
        let cell = usize::from(left) + usize::from(x);
        let is_past_the_end = cell >= self.area.lines()[line].width();
        let column = if is_past_the_end { cell } else { self.area.screen_to_data(line, cell).1 };
        self.area.cancel_selection();
        self.go_to((line + 1, column + 1));
    }

    fn has_room(&self, more: &str, context: &mut Context) -> bool {
        let lines = self.area.lines();
        let room = fits(
            lines.iter().map(String::len).sum::<usize>() + more.len(),
            lines.len() + more.lines().count(),
            context,
        );
        if !room {
            context
                .notify("That would be more text than the editor holds, so nothing was inserted.");
        }
        room
    }

    fn new_line(&mut self) {
        let row = self.area.cursor().0;
        let column = self.area.cursor().1;
        let indent: String = self.area.lines()[row]
            .chars()
            .take(column)
            .take_while(|c| matches!(c, ' ' | '\t'))
            .collect();
        self.area.insert_str(format!("\n{indent}"));
    }
}

fn fits(bytes: usize, lines: usize, context: &Context) -> bool {
    let most_bytes = if context.access.kiosk { KIOSK_FILE_BYTES } else { LARGEST_BYTES };
    bytes <= most_bytes && lines <= MOST_LINES
}

impl Screen for Editor {
    fn commands(&self, table: &mut Table<Self>, context: &Context) {
        let kiosk = context.access.kiosk;
        let (label, help) =
            if kiosk { ("keep", "Keep in the gallery until you leave") } else { ("save", "Save") };
        // Saving by key forgets a wish to leave, whose question was cancelled.
        table.on(Action::Save, label, help, |editor, context| {
            editor.leaving = None;
            editor.save(context)
        });
        if self.counterpart.is_some() {
            let help = "See both automata, and step through a word on them";
            table.on(Action::Compare, "side by side", help, Self::step_through);
        } else {
            table.on(Action::Play, "play", "Play the last good version", Self::play);
        }
        let label = label_if(self.error.is_some(), "go to error");
        table.on(Action::GoToError, label, "Go to the error or warning", Self::go_to_fault);
        table.on(Action::UndoText, "undo", "Undo", |editor, _| _ = editor.area.undo());
        table.on(Action::RedoText, "redo", "Redo", |editor, _| _ = editor.area.redo());

        let (label, help) = if kiosk { ("", "") } else { ("save as", "Save under another name") };
        table.on(Action::SaveAs, label, help, |editor, context| {
            editor.leaving = None;
            editor.save_as(context)
        });
        table.on(Action::Zoom, "diagram", "Enlarge the diagram", |editor, _| {
            editor.preview_only = !editor.preview_only;
        });
        table.on(Action::Back, "close", "Close the editor", Self::cancel_or_close);
    }

    fn quit(&mut self, context: &mut Context) -> Next {
        self.leave(Leaving::Quit, context)
    }

    fn claims(&self, key: Key) -> bool {
        matches!(key, Key::Char(_))
    }

    fn type_key(&mut self, event: KeyEvent, context: &mut Context) -> Next {
        self.preview_only = false;
        let key = Key::of(event);
        let added = match key {
            Some(Key::Char(_) | Key::Code(KeyCode::Enter | KeyCode::Tab)) => Some(" ".into()),
            Some(Key::Ctrl('y')) => Some(self.area.yank_text()),
            _ => None,
        };
        if let Some(added) = added
            && !self.has_room(&added, context)
        {
            return Next::Stay;
        }
        if key == Some(Key::Code(KeyCode::Enter)) {
            self.new_line();
        } else {
            self.area.input(event);
        }
        Next::Stay
    }

    fn click(&mut self, spot: &Hotspot, at: Position, _: &mut Context) -> Next {
        if matches!(spot.target, ClickTarget::Part(_)) {
            self.put_cursor(at.x - spot.area.x, at.y - spot.area.y);
        }
        Next::Stay
    }

    fn turn_wheel(&mut self, under: &[Hotspot], by: isize, _: &mut Context) {
        if under.iter().any(|spot| matches!(spot.target, ClickTarget::Part(_))) {
            self.area.scroll((LINES_PER_NOTCH * by as i16, 0));
        } else {
            self.diagram.pan(by);
        }
    }

    fn paste(&mut self, text: &str, context: &mut Context) -> Next {
        // Terminals send a carriage return for each line break.
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        if self.has_room(&text, context) {
            self.area.insert_str(text);
        }
        Next::Stay
    }

    fn reply(&mut self, reply: Reply, context: &mut Context) -> Next {
        self.answer(reply, context)
    }

    fn update(&mut self, context: &mut Context) -> Next {
        match self.parsing.take() {
            Some(Ok(loaded)) => {
                let syntax =
                    self.syntax(self.parsing.question().map_or("", String::as_str), context);
                if let Some(counterpart) = &mut self.counterpart {
                    counterpart.follow(&loaded.value, syntax);
                }
                self.good = Some(loaded);
                self.error = None;
            }
            Some(Err(error)) => self.error = Some(error),
            None => {}
        }
        // A parse cannot be cancelled, so the next one waits for it.
        let text = self.text();
        if !self.parsing.is_busy() && !self.parsing.is_about(&text) {
            let syntax = self.syntax(&text, context);
            let hints = context.access.hints.clone();
            self.parsing.ask(text.clone(), &context.workers, move |_| {
                crate::format::read_subject(&text, syntax, Some(&hints))
            });
        }
        match (&self.counterpart, &self.good) {
            (Some(Counterpart { matchup: Ok(matchup), .. }), _) => {
                context.answers.want_comparison(matchup);
            }
            (None, Some(good)) => context.answers.want_verdicts(&good.value),
            _ => {}
        }
        Next::Stay
    }

    fn reload(&mut self, context: &mut Context) {
        self.follow_disk(context);
    }

    fn is_busy(&self) -> bool {
        self.parsing.is_busy()
    }

    fn mirror(&self) -> Option<(Mirror, Option<Play>)> {
        let text = self.text();
        if text.len() > LARGEST_MIRRORED_BYTES {
            let why = "The lecturer is editing a file that is too large to show here.";
            return Some((Mirror::pause(why), None));
        }
        let cursor = self.area.cursor();
        let mirror = EditorMirror {
            name: self.name().into_owned(),
            text,
            cursor: (cursor.0, cursor.1),
            preview_only: self.preview_only,
            counterpart: self.counterpart.as_ref().and_then(Counterpart::as_mirror),
        };
        Some((Mirror::Editor(mirror), None))
    }

    fn stance(&self) -> Stance {
        if self.is_exercise() { Stance::Building } else { Stance::Away }
    }

    fn unsaved(&self) -> Option<UnsavedText> {
        self.is_dirty().then(|| UnsavedText {
            text: self.text(),
            origin: self.document.path.clone(),
            rescue: self.rescue.clone(),
        })
    }

    fn about(&self) -> Vec<String> {
        let paragraphs = [
            "The diagram and the verdicts follow the text. While it has an error, they show the last version that had none.",
            "A transition is (from, letter, weight, to), and a list of letters stands for one transition on each. The optional lists states and alphabet catch typos. With semiring: MinPlus, weights are costs.",
            "A weight may have decimals. A map, as in accepting: {\"f\": 2}, gives initial or final weights. The letter \"\" is epsilon.",
            "Shift with the arrows selects, ^X cuts and ^Y puts back what was cut. Pasting from the terminal works too.",
        ];
        paragraphs.map(String::from).into()
    }

    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        self.render(context, area, frame);
    }
}
