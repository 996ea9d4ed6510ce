//! A construction beside its original: whether a claim holds, and a word on both at once.

pub mod counterpart;
mod mirroring;
mod operand;
pub mod terms;
mod view;

use std::sync::Arc;

use crossterm::event::KeyEvent;
use ratatui::layout::Rect;

use self::counterpart::{Counterpart, match_up, mismatch};
use self::operand::{Operand, Role};
use self::terms::{HOW_TO_STATE, StatedClaim};
use super::browser::Browser;
use super::dialogs::Prompt;
use super::{Editor, Next, Reply, Screen, Stance};
use crate::access::Document;
use crate::automaton::{Automaton, powers};
use crate::classroom::mirror::Mirror;
use crate::lab::compare::trace::PairTrace;
use crate::play::Play;
use crate::tui::Context;
use crate::tui::answers::Matchup;
use crate::tui::frame::Frame;
use crate::tui::item::Item;
use crate::tui::keys::{Action, Key, moved};
use crate::tui::table::{Table, label_if};
use crate::tui::widgets::input::Input;
use crate::verify::Claim;

/// A typed word with powers is followed up to this length.
const LONGEST_FOLLOWED: usize = 10_000;

pub struct CompareScreen {
    original: Operand,
    construction: Operand,
    claim: StatedClaim,
    /// Or a sentence on why the claim has no meaning for the original.
    matchup: Result<Matchup, String>,
    /// The side that is edited, opened or panned.
    focus: Role,
    /// Over the editor, it only shows the editor's text.
    is_preview: bool,
    /// Whether the file of the construction is yet to be asked for.
    must_ask_for_file: bool,

    input: Input,
    /// The word that is on show, or why what is typed is none.
    word: Result<Vec<String>, String>,
    /// A word that the person has typed stays when the verdict changes.
    is_typed: bool,
    trace: PairTrace,
    /// How many letters of the word the diagrams have read.
    cursor: usize,
    reason_scroll: usize,
    is_zoomed: bool,
}

impl CompareScreen {
    pub fn new(
        (original_document, original): (Document, Arc<Automaton>),
        (other_document, other): (Document, Arc<Automaton>),
        claim: Claim,
        context: &Context,
    ) -> Self {
        let mut screen = Self {
            claim: StatedClaim::of(claim, &original),
            trace: PairTrace::new(&original, &other, &[]),
            original: Operand::new(original_document, original, context),
            construction: Operand::new(other_document, other, context),
            matchup: Err(String::new()),
            focus: Role::Construction,
            is_preview: false,
            must_ask_for_file: false,
            input: Input::new(""),
            word: Ok(Vec::new()),
            is_typed: false,
            cursor: 0,
            reason_scroll: 0,
            is_zoomed: false,
        };
        screen.match_up();
        screen
    }

    /// Asks for the construction's file. Until there is one, a copy of the item stands in.
    pub fn beside(item: &Item, context: &mut Context) -> Next {
        let bare = item.undescribed(context);
        let item = bare.as_ref().unwrap_or(item);
        let Some(automaton) = item.subject().and_then(|subject| subject.automaton()) else {
            return Next::Stay;
        };
        let mut copy = Document::in_memory("copy", &item.document.text);
        copy.syntax = item.document.syntax;
        let original = (item.document.clone(), automaton.clone());
        let screen = Self::new(original, (copy, automaton.clone()), Claim::Exact, context);
        context.notify(
            "Pick your construction's file, or press Esc to start from a copy of this automaton.",
        );
        Next::push(Self { must_ask_for_file: true, ..screen })
    }

    /// What the editor's text comes to, to be looked at and not changed.
    pub fn preview(matchup: &Matchup, context: &Context) -> Self {
        let unnamed = |automaton: &Arc<Automaton>| (Document::in_memory("", ""), automaton.clone());
        let screen =
            Self::new(unnamed(&matchup.original), unnamed(&matchup.other), matchup.claim, context);
        Self { matchup: Ok(matchup.clone()), is_preview: true, ..screen }
    }

    fn focused(&mut self) -> &mut Operand {
        match self.focus {
            Role::Original => &mut self.original,
            Role::Construction => &mut self.construction,
        }
    }

    /// The construction as it is compared, which may have its signs turned.
    fn other(&self) -> &Arc<Automaton> {
        self.matchup.as_ref().map_or(&self.construction.automaton, |matchup| &matchup.other)
    }

    fn match_up(&mut self) {
        let other = (&self.construction.automaton, self.construction.document.syntax);
        self.matchup = match_up(&self.original.automaton, other, &self.claim, false);
        self.reason_scroll = 0;
        if self.is_typed {
            self.word = self.read_input();
        }
        self.retrace();
    }

    fn retrace(&mut self) {
        let word = self.word.as_deref().unwrap_or_default();
        self.trace = PairTrace::new(&self.original.automaton, self.other(), word);
        self.cursor = self.cursor.min(self.trace.word.len());
    }

    /// A word may use the letters of either automaton.
    fn read_input(&self) -> Result<Vec<String>, String> {
        let mut alphabet = self.original.automaton.filtered(|_| false, |_| true, |_, _| None);
        for name in self.construction.automaton.letter_names.iter() {
            alphabet.letter_names.intern(name);
        }
        let parts =
            alphabet.parse_powers(self.input.text()).map_err(|unknown| unknown.to_string())?;
        let Some(word) = powers::written_out(&parts, LONGEST_FOLLOWED) else {
            return Err(format!("The word has more than {LONGEST_FOLLOWED} letters."));
        };
        Ok(word.into_iter().map(|letter| alphabet.letter_name(letter).to_owned()).collect())
    }

    fn take_typing(&mut self) {
        self.is_typed = true;
        self.word = self.read_input();
        self.cursor = usize::MAX;
        self.retrace();
    }

    /// Puts the failing word on show, ready to be stepped through from its start.
    fn show_word(&mut self, word: &[String]) {
        let is_short = |automaton: &Automaton| {
            automaton.letter_names.iter().all(|name| name.chars().count() == 1)
        };
        let gap =
            if is_short(&self.original.automaton) && is_short(self.other()) { "" } else { " " };
        self.input = Input::new(&word.join(gap));
        self.word = Ok(word.to_vec());
        self.cursor = 0;
        self.retrace();
    }

    fn failing_word<'a>(&self, context: &'a Context) -> Option<&'a Vec<String>> {
        mismatch(self.matchup.as_ref().ok()?, &context.answers)?.word.as_ref()
    }

    fn step(&mut self, by: isize, _: &mut Context) {
        self.cursor = moved(self.cursor, by, self.trace.word.len() + 1);
        self.original.diagram.recentre();
        self.construction.diagram.recentre();
    }

    fn edit(&mut self, context: &mut Context) -> Next {
        let (edited, fixed) = match self.focus {
            Role::Original => (&self.original, &self.construction),
            Role::Construction => (&self.construction, &self.original),
        };
        let fixed = (fixed.automaton.clone(), fixed.document.syntax);
        let counterpart = Counterpart::new(self.focus, fixed, self.claim.clone());
        Editor::open_beside(edited.document.clone(), counterpart, context)
    }

    fn set_claim(&mut self, text: &str) -> Next {
        let stated = text.parse::<StatedClaim>();
        match stated.and_then(|claim| claim.about(&self.original.automaton)) {
            Ok(claim) => {
                self.claim = StatedClaim::of(claim, &self.original.automaton);
                self.is_typed = false;
                self.match_up();
                Next::Stay
            }
            Err(why) => Prompt::ask(Reply::Bound, "The claim", &why, text),
        }
    }

    fn offer_changes(&self, table: &mut Table<Self>) {
        let (label, help) = match self.focus {
            Role::Original => ("edit original", "Edit the original"),
            Role::Construction => ("edit", "Edit the construction"),
        };
        table.on(Action::Edit, label, help, Self::edit);
        table.on(
            Action::SetBound,
            "claim",
            "Change what is claimed of the construction",
            |screen, _| {
                Prompt::ask(Reply::Bound, "The claim", HOW_TO_STATE, &screen.claim.to_string())
            },
        );
        table.on(
            Action::Open,
            "open",
            "Open another file on the side that has the focus",
            |_, context| Next::push(Browser::new(context)),
        );
    }
}

impl Screen for CompareScreen {
    fn stance(&self) -> Stance {
        if self.is_exercise() { Stance::Building } else { Stance::Away }
    }
    fn commands(&self, table: &mut Table<Self>, context: &Context) {
        let help = ["Read the next letter of the word", "Go back one letter"];
        table.on_pair([Action::Right, Action::Left], "step", help, Self::step);
        if self.is_typed && self.failing_word(context).is_some() {
            table.on(
                Action::Resume,
                "failing word",
                "Go back to the word that fails",
                |screen, _| {
                    screen.is_typed = false;
                },
            );
        }
        if !self.is_preview {
            self.offer_changes(table);
        }
        table.on(Action::NextPane, "side", "Move the focus to the other automaton", |screen, _| {
            screen.focus = match screen.focus {
                Role::Original => Role::Construction,
                Role::Construction => Role::Original,
            };
        });
        table.on(
            Action::Zoom,
            "zoom",
            "Give the automaton with the focus the whole screen",
            |screen, _| {
                screen.is_zoomed = !screen.is_zoomed;
            },
        );
        let help = ["Pan the diagram with the focus to the next state", "Pan it back"];
        table.on_pair([Action::Down, Action::Up], "", help, |screen, by, _| {
            screen.focused().diagram.pan(by);
        });
        let help = ["Scroll the reason down", "Scroll the reason up"];
        table.on_pair([Action::PageDown, Action::PageUp], "", help, |screen, by, _| {
            screen.reason_scroll = moved(screen.reason_scroll, 2 * by, view::MOST_REASON_LINES);
        });
        let label = label_if(context.answers.are_hidden(), "verdict");
        table.on(Action::HideVerdict, label, "Hide or show the verdict", |_, context| {
            context.toggle_verdicts();
        });
        table.on(Action::Back, "back", "Cancel the comparison, or go back", |screen, context| {
            if screen.is_zoomed {
                screen.is_zoomed = false;
                return Next::Stay;
            }
            Next::cancel_or_pop(context)
        });
    }

    fn claims(&self, key: Key) -> bool {
        matches!(key, Key::Char(_))
    }

    fn type_key(&mut self, event: KeyEvent, _: &mut Context) -> Next {
        let before = self.input.text().to_owned();
        self.input.type_key(event);
        if self.input.text() != before {
            self.take_typing();
        }
        Next::Stay
    }

    fn paste(&mut self, text: &str, _: &mut Context) -> Next {
        self.input.insert(text);
        self.take_typing();
        Next::Stay
    }

    fn reply(&mut self, reply: Reply, context: &mut Context) -> Next {
        match reply {
            Reply::File(path) => self.focused().open(path, context),
            Reply::Kept(text) => self.focused().keep(&text, context),
            Reply::Bound(text) => return self.set_claim(&text),
            _ => {}
        }
        Next::Stay
    }

    fn update(&mut self, context: &mut Context) -> Next {
        if self.must_ask_for_file {
            self.must_ask_for_file = false;
            return Next::push(Browser::new(context));
        }
        let original_changed = self.original.update(context);
        let construction_changed = self.construction.update(context);
        if original_changed || construction_changed {
            self.match_up();
        }

        if let Ok(matchup) = &self.matchup {
            context.answers.want_comparison(matchup);
        }
        if self.is_typed {
            return Next::Stay;
        }
        match self.failing_word(context) {
            Some(word) if self.word.as_ref() != Ok(word) => self.show_word(word),
            // The failing word is part of the verdict.
            None if context.answers.are_hidden() && !self.trace.word.is_empty() => {
                self.show_word(&[]);
            }
            _ => {}
        }
        Next::Stay
    }

    fn reload(&mut self, context: &mut Context) {
        self.original.reload(context);
        self.construction.reload(context);
    }

    fn mirror(&self) -> Option<(Mirror, Option<Play>)> {
        let mirror = match self.as_mirror() {
            Some(mirror) => Mirror::Compare(mirror),
            None => {
                Mirror::pause("The lecturer compares automata that are too large to show here.")
            }
        };
        Some((mirror, None))
    }

    fn is_busy(&self) -> bool {
        self.original.is_busy() || self.construction.is_busy()
    }

    fn about(&self) -> Vec<String> {
        let paragraphs = [
            "The claim is tested on all words. If it fails, a shortest word on which it does is ready, and the arrow keys read it on both automata at once. You can also type any word, with powers such as (ab)^3. ^U clears it.",
            "The table gives a best run in each automaton, with its state and its sum after each letter. The gap is the construction's sum less the original's. In the diagrams a dot marks the run, and the state or the arrow that is at fault is shown in reverse.",
            "Either automaton can be edited here or in another program, and the verdict follows.",
        ];
        paragraphs.map(String::from).into()
    }

    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        self.render(&context.answers, area, frame);
    }
}
