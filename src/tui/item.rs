//! One item of the gallery: something built in, a file, or rescued text.

use super::Context;
use super::answers::{Answers, has_ratios};
use super::diagram::Diagram;
use super::memory::UnsavedText;
use super::widgets::verdicts;
use crate::access::{Document, FileError};
use crate::automaton::{Automaton, Ratio};
use crate::energy::Arena;
use crate::format::Loaded;
use crate::gallery::{self, Entry};
use crate::games::{Game, GameKind, Subject};
use crate::lab::Problem;
use crate::lab::families::Family;
use crate::platform::watch::FileWatch;
use crate::text::printable;

/// Beyond this a family's members take too long to build on every key.
const LARGEST_PARAMETER: u32 = 99;

#[derive(Debug)]
pub struct Item {
    pub document: Document,
    pub loaded: Result<Loaded<Subject>, FileError>,
    pub family: Option<(Family, u32)>,
    pub problem: Option<Problem>,
    /// The game to offer first.
    pub topic: Option<GameKind>,
    pub rescued: Option<UnsavedText>,
    /// Whether it is known to be so small that it can be solved before anyone asks.
    pub is_small: bool,

    pub diagram: Diagram,
    _watch: Option<FileWatch>,
}

impl Item {
    pub fn new(
        document: Document,
        loaded: Result<Loaded<Subject>, FileError>,
        context: &Context,
    ) -> Self {
        let watch = document.path.as_ref().and_then(|path| context.watch(path));
        Self {
            document,
            loaded,
            family: None,
            problem: None,
            topic: None,
            rescued: None,
            is_small: false,

            diagram: Diagram::default(),
            _watch: watch,
        }
    }

    pub fn from_text(label: &str, text: &str, context: &Context) -> Self {
        let document = Document::in_memory(label, text);
        let loaded = document.subject(&context.access);
        Self::new(document, loaded, context)
    }

    pub fn built_in(entry: &Entry, context: &Context) -> Self {
        let mut item = Self {
            family: entry.family,
            topic: Some(entry.topic),
            is_small: true,
            ..Self::from_text(entry.name, entry.text, context)
        };
        item.drop_warnings();
        item
    }

    /// The useless states of the paper's figures are no mistake.
    fn drop_warnings(&mut self) {
        if let Ok(loaded) = &mut self.loaded {
            loaded.warnings.clear();
        }
    }

    pub fn online(problem: Problem, context: &Context) -> Option<Self> {
        let automaton = problem.build().ok()?;
        let item = Self::from_text(automaton.name(), &automaton.to_ron().ok()?, context);
        Some(Self { problem: Some(problem), topic: Some(GameKind::Regret), ..item })
    }

    /// The problem whose textbook algorithms fit it.
    pub fn textbook(&self) -> Option<Problem> {
        if self.problem.is_none() && self.is_built_in() {
            return gallery::problem_of(&self.document.label);
        }
        self.problem
    }

    pub fn is_built_in(&self) -> bool {
        self.topic.is_some()
    }

    /// Whether it has costs and ratios, as an online problem does.
    fn is_online(&self) -> bool {
        self.subject().is_some_and(|subject| subject.signed(1) < 0 && has_ratios(subject))
    }

    /// The game to offer first. An online problem is played at its competitive ratio. If that is 1,
    /// one from the list of problems is played at its strict ratio.
    pub fn game(&self, answers: &mut Answers) -> Option<Game> {
        let subject = self.subject()?;
        let game = subject.game(self.topic);
        if !self.is_online() {
            return Some(game);
        }
        answers.await_ratios(subject);
        let Some([competitive, strict]) = answers.ratios(subject, None).known() else {
            return Some(game);
        };
        let mut ratio = competitive.exact().unwrap_or(Ratio::ONE);
        if ratio == Ratio::ONE && self.problem.is_some() {
            ratio = strict.exact().unwrap_or(Ratio::ONE);
        }
        Some(game.moved_to(ratio).unwrap_or(game))
    }

    /// Its verdicts for the list, each with a heading.
    pub fn columns(&self, answers: &Answers) -> Vec<(String, String)> {
        match self.subject() {
            Some(subject) if self.problem.is_some() => verdicts::ratio_columns(answers, subject),
            Some(subject) => verdicts::bound_columns(answers, subject),
            None => Vec::new(),
        }
    }

    pub fn rescued(draft: UnsavedText, context: &Context) -> Self {
        let name = draft
            .origin
            .as_ref()
            .and_then(|origin| origin.file_name())
            .map_or("new text".into(), |name| name.to_string_lossy());
        let item = Self::from_text(&format!("Unsaved: {name}"), &draft.text, context);
        Self { rescued: Some(draft), ..item }
    }

    pub fn subject(&self) -> Option<&Subject> {
        self.loaded.as_ref().ok().map(|loaded| &loaded.value)
    }

    /// The group under which it is listed.
    pub fn heading(&self) -> String {
        match (self.problem, self.topic) {
            (Some(_), _) => "Online problems".into(),
            (_, Some(_)) if gallery::is_record(&self.document.label) => "Records".into(),
            (_, Some(topic)) => format!("{} game", topic.about().title),
            _ => "Yours".into(),
        }
    }

    /// A built-in item without its description, while the store withholds that.
    pub fn undescribed(&self, context: &Context) -> Option<Self> {
        if !self.is_built_in() || !context.answers.are_hidden() {
            return None;
        }
        let text = match self.subject()? {
            Subject::Automaton(automaton) => {
                let mut bare = Automaton::clone(automaton);
                bare.description.clear();
                bare.to_ron()
            }
            Subject::Arena(arena) => {
                Arena { description: String::new(), ..Arena::clone(arena) }.to_ron()
            }
        };
        Some(Self::from_text(&self.document.label, &text.ok()?, context))
    }

    /// A file goes by its name, and the rest by their titles.
    pub fn title(&self) -> String {
        if let Some(file) = self.document.path.as_ref().and_then(|path| path.file_name()) {
            return printable(&file.to_string_lossy()).into_owned();
        }
        let title = self.subject().map(|subject| subject.blurb().0).unwrap_or_default();
        if title.is_empty() || self.rescued.is_some() {
            return printable(&self.document.label).into_owned();
        }
        title
    }

    /// Turns a parameter up or down. Only an online problem can have a second.
    pub fn turn(&mut self, which: usize, by: i32, context: &Context) {
        if let Some(turned) =
            self.problem.and_then(|problem| Self::online(problem.turned(which, by), context))
        {
            *self = turned;
        }
        let Some((family, parameter)) = self.family else { return };
        let parameter = parameter
            .saturating_add_signed(by)
            .clamp(*family.parameters().start(), LARGEST_PARAMETER);
        if let Ok(automaton) = family.build(parameter)
            && let Ok(text) = automaton.to_ron()
        {
            *self = Self {
                family: Some((family, parameter)),
                topic: self.topic,
                ..Self::from_text(&self.document.label, &text, context)
            };
            self.drop_warnings();
        }
    }
}
