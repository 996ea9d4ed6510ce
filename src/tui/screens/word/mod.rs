//! A typed word, letter by letter: its best run, Eve's run and the delays.

mod table;
mod view;

use std::sync::{Arc, Mutex};

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::{Next, Screen, Stance};
use crate::automaton::powers::{self, Part};
use crate::automaton::{Automaton, LetterId, UnknownLetter};
use crate::budget::Exhausted;
use crate::classroom::mirror::{Mirror, WordMirror};
use crate::games::Subject;
use crate::play::{Advisor, Play};
use crate::text::prose;
use crate::tui::Context;
use crate::tui::answers::Told;
use crate::tui::diagram::Diagram;
use crate::tui::frame::Frame;
use crate::tui::job::Job;
use crate::tui::keys::{Action, Key, moved};
use crate::tui::table::{FAR, Table};
use crate::tui::widgets::input::Input;

/// A word with powers is followed letter by letter up to this length.
const LONGEST_FOLLOWED: usize = 2000;

#[derive(Debug, PartialEq)]
enum Typed {
    Word(Vec<LetterId>),
    /// Too long to follow, so that only its value is shown.
    Long(Vec<Part>),
    Unreadable(UnknownLetter),
}

impl Typed {
    fn read(automaton: &Automaton, text: &str) -> Self {
        let parts = match automaton.parse_powers(text) {
            Ok(parts) => parts,
            Err(unknown) => return Self::Unreadable(unknown),
        };
        match powers::written_out(&parts, LONGEST_FOLLOWED.max(parts.len())) {
            Some(word) => Self::Word(word),
            None => Self::Long(parts),
        }
    }
}

pub struct WordScreen {
    title: String,
    automaton: Arc<Automaton>,
    input: Input,
    typed: Typed,
    long_value: Job<Vec<Part>, Result<Option<i128>, Exhausted>>,
    advisor: Arc<Mutex<Advisor>>,
    /// The word on which Eve's run is being sought. It may lag behind the typing.
    sought: Vec<LetterId>,
    /// The row that the diagram shows; the last one if there is none.
    cursor: Option<usize>,
    diagram: Diagram,
}

impl WordScreen {
    pub fn open(subject: &Subject, text: &str, title: String) -> Next {
        Self::new(subject, text, title).map_or(Next::Stay, Next::push)
    }

    /// `None` for an arena.
    pub fn new(subject: &Subject, text: &str, title: String) -> Option<Self> {
        let automaton = subject.automaton().cloned()?;
        let mut screen = Self {
            title,
            typed: Typed::read(&automaton, text),
            automaton,
            input: Input::new(text),
            long_value: Job::default(),
            advisor: Arc::default(),
            sought: Vec::new(),
            cursor: None,
            diagram: Diagram::default(),
        };
        screen.sought = screen.letters().to_vec();
        Some(screen)
    }

    /// Takes on the state of a lecturer's screen.
    pub fn reflect(&mut self, mirror: &WordMirror) {
        self.title = prose(&mirror.title);
        self.input = Input::new(&mirror.text);
        self.read_input();
        self.cursor = mirror.cursor.map(|row| row.min(self.letters().len()));
    }

    pub fn subject(&self) -> Subject {
        Subject::Automaton(self.automaton.clone())
    }

    fn letters(&self) -> &[LetterId] {
        let Typed::Word(word) = &self.typed else { return &[] };
        word.strip_suffix(&[self.automaton.end_marker()]).unwrap_or(word)
    }

    fn read_input(&mut self) {
        let typed = Typed::read(&self.automaton, self.input.text());
        if typed != self.typed {
            self.typed = typed;
            self.cursor = None;
        }
    }

    fn step(&mut self, by: isize, _: &mut Context) {
        let last = self.letters().len();
        self.cursor = Some(moved(self.cursor.unwrap_or(last), by, last + 1));
    }
}

impl Screen for WordScreen {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table.on(Action::Up, "step through the word", "Move up", |screen, context| {
            screen.step(-1, context);
        });
        table.on(Action::Back, "back", "Cancel the solve, or go back", |_, context| {
            Next::cancel_or_pop(context)
        });
        // Home and End take the cursor of the text along.
        for (action, key, by) in
            [(Action::First, KeyCode::Home, -FAR), (Action::Last, KeyCode::End, FAR)]
        {
            table.on(action, "", "", move |screen, context| {
                screen.input.type_key(key.into());
                screen.step(by, context);
            });
        }
        table.browse(Self::step);
    }

    fn claims(&self, key: Key) -> bool {
        matches!(key, Key::Char(_))
    }

    fn type_key(&mut self, event: KeyEvent, _: &mut Context) -> Next {
        self.input.type_key(event);
        self.read_input();
        Next::Stay
    }

    fn paste(&mut self, text: &str, _: &mut Context) -> Next {
        self.input.insert(text);
        self.read_input();
        Next::Stay
    }

    fn update(&mut self, context: &mut Context) -> Next {
        if let Typed::Long(parts) = &self.typed {
            let automaton = self.automaton.clone();
            let powers = parts.clone();
            self.long_value.ask(parts.clone(), &context.workers, move |budget| {
                automaton.value_of_powers(&powers, budget)
            });
            self.long_value.collect();
        } else {
            self.long_value.forget();
        }

        // The first solve serves every later word, so a key must not cancel it.
        let subject = self.subject();
        match context.answers.eves_run(&subject, &self.sought) {
            Told::Hidden => return Next::Stay,
            Told::Known(_) => self.sought = self.letters().to_vec(),
            Told::Pending(_) => {}
        }
        context.answers.want_eves_run(&subject, &self.sought, self.advisor.clone());
        Next::Stay
    }

    fn mirror(&self) -> Option<(Mirror, Option<Play>)> {
        let text = self.input.text().into();
        let mirror = WordMirror { title: self.title.clone(), text, cursor: self.cursor };
        Some((Mirror::Word(mirror), Some(Play::new(self.subject().game(None)))))
    }

    fn stance(&self) -> Stance {
        Stance::Browsing
    }

    fn is_busy(&self) -> bool {
        self.long_value.is_busy()
    }

    fn about(&self) -> Vec<String> {
        let paragraphs = [
            "Type a word. Letters with longer names are set apart by spaces or commas. A power repeats a letter or a bracket, so a (ba^2)^3 is abaabaabaa.",
            "The best run is found with the whole word in view. Eve's run is the one that she builds letter by letter, keeping her regret as low as she can. The delay is the best run's sum less hers. The last column gives each state that some run has reached, with the best sum that a run has there.",
        ];
        paragraphs.map(String::from).into()
    }

    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        self.render(&context.answers, area, frame);
    }
}
