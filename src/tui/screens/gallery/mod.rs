//! The first screen: the list of automata, with a preview and verdicts.

mod algorithms;
mod commands;
mod shrink;
mod start;
mod view;

use std::path::PathBuf;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use self::algorithms::Algorithms;
use self::start::StartPicker;
use super::editor::Editor;
use super::game::{LessonScreen, open_replay};
use super::{Next, Reply, Screen};
use crate::access::{Access, Document, FileError};
use crate::course::attempt::Attempt;
use crate::gallery::{ENTRIES, PROBLEMS};
use crate::tui::item::Item;
use crate::tui::table::Table;
use crate::tui::task::Task;
use crate::tui::{Context, Launch};

/// What a worker brings back.
enum Finished {
    /// A file that was read; `asked` is false for a reload.
    Opened {
        launch: Box<Launch>,
        asked: bool,
    },
    Broken(Option<Box<Document>>, FileError),
    Unchanged,
    /// A summary and the smaller automaton, or why there is none.
    Shrunk(Result<(String, String), String>),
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
    task: Option<Task<Finished>>,
    /// Unknown until the gallery is first on show.
    first_visit: Option<bool>,
    /// Whether the selected file may have changed while the task was busy.
    is_stale: bool,
    /// Whether the diagram has the whole screen.
    zoomed: bool,
    algorithms: Algorithms,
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
        items.extend(ENTRIES.iter().map(|entry| Item::built_in(entry, context)));
        let problems = PROBLEMS.into_iter().filter_map(|problem| Item::online(problem, context));
        items.extend(problems.map(|mut item| {
            item.is_small = true;
            item
        }));
        Self {
            items,
            cursor: 0,
            task: None,
            first_visit: None,
            is_stale: false,
            zoomed: false,
            algorithms: Algorithms::default(),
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
        let known = self.items.iter().position(same);
        self.select(known.unwrap_or(0));
        match known {
            Some(at)
                if self.items[at].document.text == item.document.text
                    && self.items[at].loaded.is_ok() => {}
            Some(at) => self.items[at] = item,
            None => self.items.insert(0, item),
        }
    }

    fn select(&mut self, cursor: usize) {
        self.rest();
        self.cursor = cursor;
        self.items[self.cursor].diagram.recentre();
    }

    fn item(&self) -> &Item {
        &self.items[self.cursor]
    }

    fn open(&mut self, path: PathBuf, known: Option<String>, context: &Context) {
        let (access, asked) = (context.access.clone(), known.is_none());
        self.task = Some(Task::spawn(context, move |_| match access.open(&path) {
            Ok(document) if Some(&document.text) == known.as_ref() => Finished::Unchanged,
            Ok(document) => Finished::reading(document, &access, asked),
            Err(error) => Finished::Broken(None, error),
        }));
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
        context.access.pick_starts(&document, states);
        let access = context.access.clone();
        self.task = Some(Task::spawn(context, move |_| Finished::reading(document, &access, true)));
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
                    return Next::push(LessonScreen::new(Attempt::new(vec![lesson], 0)));
                }
                _ => {}
            },
            Finished::Broken(Some(document), error) => {
                self.show(Item::new(*document, Err(error), context))
            }
            Finished::Broken(None, error) => context.notify(error),
            Finished::Shrunk(Ok((summary, text))) => {
                context.notify(summary);
                return Next::push(Editor::fresh(&text, context));
            }
            Finished::Shrunk(Err(why)) => context.notify(format!("Nothing was shrunk: {why}.")),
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
            Reply::Starts(states) => self.start_in(states, context),
            Reply::Choice(_) | Reply::Bound(_) | Reply::Output(_) => {}
        }
        self.reload(context);
        Next::Stay
    }

    fn update(&mut self, context: &mut Context) -> Next {
        self.first_visit.get_or_insert_with(|| context.memory.first_visit());
        let next = Task::take(&mut self.task)
            .map_or(Next::Stay, |finished| self.finish(finished, context));
        if self.is_stale {
            self.reload(context);
        }
        // The list shows the verdicts of the others too, which are solved one after another.
        let others =
            (0..self.items.len()).filter(|&at| self.items[at].is_small).collect::<Vec<_>>();
        for at in std::iter::once(self.cursor).chain(others) {
            let Item { loaded, verdicts, .. } = &mut self.items[at];
            loaded.iter().for_each(|loaded| verdicts.update(&loaded.value, context));
            if verdicts.is_busy() && (at != self.cursor || !verdicts.is_slow()) {
                break;
            }
        }
        self.algorithms.update(&self.items[self.cursor], context);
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
        self.is_stale = self.task.is_some();
        let document = &self.item().document;
        if let Some(path) =
            document.path.clone().filter(|path| path.is_file() && self.task.is_none())
        {
            self.open(path, Some(document.text.clone()), context);
        }
    }

    fn rest(&mut self) {
        self.items[self.cursor].verdicts.rest();
    }

    fn is_busy(&self) -> bool {
        self.task.is_some()
            || self.algorithms.is_busy()
            || self.items.iter().any(|item| item.verdicts.is_busy())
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

    fn draw(&self, context: &Context, area: Rect, buf: &mut Buffer) {
        self.render(context, area, buf);
    }
}
