//! The first screen: the list of automata, with a preview and verdicts.

mod algorithms;
mod climb;
mod commands;
mod shrink;
mod start;
mod view;

use std::path::PathBuf;

use ratatui::layout::Rect;

use self::start::StartPicker;
use super::course::open_step;
use super::editor::Editor;
use super::game::open_replay;
use super::{Next, Obeys, Reply, Screen};
use crate::access::{Access, Document, FileError};
use crate::course::bookmark::Bookmark;
use crate::gallery::{ENTRIES, PROBLEMS, is_record};
use crate::session::framing::Pane;
use crate::tui::answers::Answers;
use crate::tui::frame::{ClickTarget, Frame, Hotspot};
use crate::tui::item::Item;
use crate::tui::job::Job;
use crate::tui::table::Table;
use crate::tui::{Context, Launch};

/// What the gallery has sent a worker to do.
#[derive(PartialEq)]
enum Errand {
    Open(PathBuf),
    StartIn(Vec<String>),
    Shrink,
}

/// What a worker brings back.
enum Finished {
    /// A file that was read; `asked` is false for a reload.
    Opened {
        launch: Box<Launch>,
        asked: bool,
    },
    Broken(Option<Box<Document>>, FileError),
    Unchanged,
    /// With the text of the smaller automaton.
    Shrunk {
        summary: String,
        text: String,
    },
    NotShrunk(String),
}

impl Finished {
    fn reading(document: Document, access: &Access, asked: bool) -> Self {
        match Launch::open(document.clone(), access) {
            Ok(launch) => Self::Opened { launch: Box::new(launch), asked },
            Err(error) => Self::Broken(Some(Box::new(document)), error),
        }
    }
}

pub struct Gallery {
    items: Vec<Item>,
    cursor: usize,
    errand: Job<Errand, Finished>,
    /// Unknown until the gallery is first on show.
    first_visit: Option<bool>,
    /// Whether the selected file may have changed during an errand.
    is_stale: bool,
    /// Whether the diagram has the whole screen.
    is_zoomed: bool,
}

impl Gallery {
    pub fn new(context: &mut Context) -> Self {
        let mut items: Vec<_> = context
            .memory
            .rescued()
            .into_iter()
            .map(|draft| Item::rescued(draft, context))
            .collect();
        if !items.is_empty() {
            context.notify("Unsaved text was recovered. It is at the top of the gallery: press e there to save or discard it.");
        }
        let (records, examples): (Vec<_>, Vec<_>) =
            ENTRIES.iter().partition(|entry| is_record(entry.name));
        items.extend(examples.into_iter().map(|entry| Item::built_in(entry, context)));
        for mut item in PROBLEMS.into_iter().filter_map(|problem| Item::online(problem, context)) {
            item.is_small = true;
            items.push(item);
        }
        items.extend(records.into_iter().map(|entry| Item::built_in(entry, context)));
        Self {
            items,
            cursor: 0,
            errand: Job::default(),
            first_visit: None,
            is_stale: false,
            is_zoomed: false,
        }
    }

    /// Selects an item, which takes the place of an earlier version of itself.
    pub fn show(&mut self, item: Item) {
        let real = |document: &Document| {
            document.path.as_ref().map(|path| path.canonicalize().unwrap_or_else(|_| path.clone()))
        };
        let same = |known: &Item| match real(&item.document) {
            Some(path) => real(&known.document) == Some(path),
            None => known.document.path.is_none() && known.document.label == item.document.label,
        };
        let Some(at) = self.items.iter().position(same) else {
            self.items.insert(0, item);
            return self.select(0);
        };
        let known = &mut self.items[at];
        if known.document.text != item.document.text || known.loaded.is_err() {
            *known = item;
        }
        self.select(at);
    }

    fn select(&mut self, cursor: usize) {
        self.cursor = cursor;
        self.items[self.cursor].diagram.recentre();
    }

    fn item(&self) -> &Item {
        &self.items[self.cursor]
    }

    fn open(&mut self, path: PathBuf, known: Option<String>, context: &Context) {
        let access = context.access.clone();
        let asked = known.is_none();
        self.errand.start(Errand::Open(path.clone()), &context.workers, move |_, deliver| {
            deliver(match access.open(&path) {
                Ok(document) if Some(&document.text) == known.as_ref() => Finished::Unchanged,
                Ok(document) => Finished::reading(document, &access, asked),
                Err(error) => Finished::Broken(None, error),
            });
        });
    }

    /// The states to pick from, if the selected item is a drawing that marks no start.
    fn starts(&self) -> &[String] {
        self.item().loaded.as_ref().err().map_or(&[], |failure| &failure.error.starts)
    }

    pub(super) fn start_picker(&self) -> impl Screen + use<> {
        StartPicker::new(self.starts())
    }

    fn start_in(&mut self, states: Vec<String>, context: &mut Context) {
        let document = self.item().document.clone();
        context.access.pick_starts(&document, states.clone());
        let access = context.access.clone();
        self.errand.start(Errand::StartIn(states), &context.workers, move |_, deliver| {
            deliver(Finished::reading(document, &access, true));
        });
    }

    /// The list shows the verdicts of the small items too, which are solved one after another.
    fn want_verdicts(&self, answers: &mut Answers) {
        if let Some(subject) = self.item().subject() {
            answers.want_verdicts(subject);
            if let Some(problem) = self.item().textbook() {
                answers.want_algorithms(subject, problem);
            }
            // The others wait for the selected item, unless it takes long.
            if answers.is_finding_verdicts(subject) && !answers.is_slow() {
                return;
            }
        }
        for subject in self.items.iter().filter(|item| item.is_small).filter_map(Item::subject) {
            answers.want_verdicts(subject);
            if answers.is_finding_verdicts(subject) {
                return;
            }
        }
    }

    fn finish(&mut self, finished: Finished, context: &mut Context) -> Next {
        match finished {
            Finished::Opened { launch, asked } => match *launch {
                Launch::File(document, loaded) => {
                    if !asked {
                        context.notify("The file changed on disk, and was loaded again.");
                    }
                    self.show(Item::new(document, Ok(loaded), context));
                }
                Launch::Startless(document, error) => {
                    self.show(Item::new(document, Err(error), context));
                    if asked {
                        return Next::push(self.start_picker());
                    }
                }
                Launch::Replay(replay, path) if asked => {
                    return Next::Push(open_replay(replay, path, context));
                }
                Launch::Lesson(lesson) if asked => {
                    return Next::Push(open_step(Bookmark::at_start_of(lesson)));
                }
                _ => {}
            },
            Finished::Broken(Some(document), error) => {
                self.show(Item::new(*document, Err(error), context));
            }
            Finished::Broken(None, error) => context.notify(error),
            Finished::Shrunk { summary, text } => {
                context.notify(summary);
                return Next::push(Editor::fresh("shrunk.ron", &text, context));
            }
            Finished::NotShrunk(why) => context.notify(format!("Nothing was shrunk: {why}.")),
            Finished::Unchanged => {}
        }
        Next::Stay
    }
}

impl Screen for Gallery {
    fn commands(&self, table: &mut Table<Self>, context: &Context) {
        self.offer(table, context);
    }

    fn reply(&mut self, reply: Reply, context: &mut Context) -> Next {
        match reply {
            Reply::File(path) => self.open(path, None, context),
            Reply::Text(condition) => return self.shrink(&condition, context),
            Reply::Kept(text) => self.show(Item::from_text("Your automaton", &text, context)),
            Reply::Record(text) => self.show(Item::from_text("Your record", &text, context)),
            Reply::Starts(states) => self.start_in(states, context),
            _ => {}
        }
        self.reload(context);
        Next::Stay
    }

    fn update(&mut self, context: &mut Context) -> Next {
        if self.first_visit.is_none() {
            self.first_visit = Some(context.memory.first_visit());
        }
        let next = match self.errand.take() {
            Some(finished) => self.finish(finished, context),
            None => Next::Stay,
        };
        if self.is_stale {
            self.reload(context);
        }
        self.want_verdicts(&mut context.answers);
        next
    }

    fn reload(&mut self, context: &mut Context) {
        let dealt_with = |item: &Item| {
            item.rescued
                .as_ref()
                .and_then(|draft| draft.rescue.as_ref())
                .is_some_and(|file| !file.exists())
        };
        self.cursor -= self.items[..self.cursor].iter().filter(|item| dealt_with(item)).count();
        self.items.retain(|item| !dealt_with(item));
        self.is_stale = self.errand.is_busy();
        let document = &self.item().document;
        if let Some(path) = document.path.clone()
            && path.is_file()
            && !self.errand.is_busy()
        {
            self.open(path, Some(document.text.clone()), context);
        }
    }

    fn turn_wheel(&mut self, under: &[Hotspot], by: isize, context: &mut Context) {
        if under.iter().any(|spot| matches!(spot.target, ClickTarget::Pane(Pane::Diagram))) {
            self.items[self.cursor].diagram.pan(by);
        } else {
            self.browse(by, context);
        }
    }

    fn is_busy(&self) -> bool {
        self.errand.is_busy()
    }

    fn about(&self) -> Vec<String> {
        let paragraphs = [
            "The picture is an automaton. A run follows a word's letters along its arrows, and adds up their weights. It accepts if it ends in a double box, and the word's value is the sum on the best run that does.",
            "Two players meet on it. Adam spells a word, and Eve must answer each letter without seeing the next. The numbers beneath the picture say how much slack she needs in each game.",
            "Regret: how far the run that she builds may end from the word's value.",
            "Joker credit: how far a run that Adam builds may ever get ahead of hers.",
            "Delay: how far her running total may stray from a best run, if it must end exactly on the value. Some delay is enough exactly when an automaton with one run for each word can give the same values.",
            "Ratio: how many times worse than the best run she may be, if some constant may be added. For the strict ratio nothing is added.",
        ];
        paragraphs.map(String::from).into()
    }

    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        self.render(context, area, frame);
    }
}
