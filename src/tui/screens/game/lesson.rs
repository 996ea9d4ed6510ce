//! A step of a lesson, or a puzzle.

use ratatui::text::{Line, Span};

use super::{GameScreen, looking, play};
use crate::access::Document;
use crate::classroom::handout::Handout;
use crate::course::attempt::Attempt;
use crate::course::bookmark::AttemptSource;
use crate::course::challenge::StepGoal;
use crate::games::Arrows;
use crate::play::Play;
use crate::session::opening::Opening;
use crate::tui::board::{Aside, Board, Trimmings};
use crate::tui::class::task;
use crate::tui::keys::{Action, Key};
use crate::tui::screens::compare::counterpart::Counterpart;
use crate::tui::screens::compare::terms::StatedClaim;
use crate::tui::screens::course::{move_on, skip_finished, step_titles};
use crate::tui::screens::{Editor, Next, Reply, Stance};
use crate::tui::table::{Table, label_if};
use crate::tui::widgets::text::styled;
use crate::tui::{Context, theme};

pub struct LessonScreen {
    board: Board,
    attempt: Attempt,
    /// What went wrong, while the attempt has a miss.
    why_missed: String,
    advice: String,
    /// Whether a puzzle's hint has been asked for, and stands in place of its story.
    shows_hint: bool,
}

impl LessonScreen {
    pub fn new(attempt: Attempt) -> Self {
        let step = &attempt.challenge;
        let mut board = Board::new(step.session(), Opening::Given);
        if matches!(step.goal, StepGoal::LeastBound | StepGoal::Guess) {
            board.want_least();
        }
        board.set_recorded(step.exercise_claim().is_some());
        board.set_framing(attempt.framing());
        Self { board, attempt, why_missed: String::new(), advice: String::new(), shows_hint: false }
    }

    /// `play` goes on from the step's opening.
    pub fn resuming(attempt: Attempt, play: &Play) -> Self {
        let mut screen = Self::new(attempt);
        screen.board.show(play);
        screen
    }

    fn change_step(&mut self, by: isize, context: &mut Context) -> Next {
        move_on(&self.attempt.bookmark, by, context)
    }

    /// Opens the editor on an exercise, with what the student has written so far.
    fn build(&mut self, context: &mut Context) -> Next {
        let step = &self.attempt.challenge;
        let Some(claim) = step.exercise_claim() else { return Next::Stay };
        let Some(original) = step.opening.game().subject().automaton() else { return Next::Stay };
        let text = match &self.attempt.built {
            Some((text, _)) => text.clone(),
            None => step.first_text(),
        };
        let counterpart =
            Counterpart::of_exercise(original.clone(), StatedClaim::of(claim, original));
        Editor::open_beside(Document::in_memory("exercise.ron", &text), counterpart, context)
    }

    fn exercise_commands(&self, table: &mut Table<Self>) {
        let help = "Build your automaton in the editor";
        if !self.attempt.passed {
            table.on(Action::Accept, "build", help, Self::build);
        }
        table.on(Action::Edit, label_if(self.attempt.passed, "edit"), help, Self::build);
        table.include(self.board.scrolling());
    }

    fn playing_commands(&self, table: &mut Table<Self>) {
        let Self { board, attempt, .. } = self;
        if attempt.awaits_guess() {
            table.on(Action::SetBound, "answer", "Type your answer", |screen, _| {
                screen.ask_guess("")
            });
        }
        if !attempt.passed && (attempt.has_failed() || board.play().turn().is_none()) {
            table.on(Action::Accept, "again", "Try again", |screen, _| screen.board.restart());
        }
        table.include(board.moving());
        if attempt.offers_hint() {
            let label = if self.shows_hint { "story" } else { "hint" };
            table.on(Action::Hints, label, "Switch between the story and a hint", |screen, _| {
                screen.shows_hint = !screen.shows_hint;
            });
        }
        table.include(board.stepping(!attempt.passed));
    }

    fn ask_guess(&self, typed: &str) -> Next {
        self.board.ask_least("Your answer", typed)
    }

    fn lines(&self, context: &Context) -> Vec<Line<'static>> {
        let step = &self.attempt.challenge;
        if self.attempt.passed {
            let done = [Span::styled("✓ Done. ", theme::ACCENT), Span::raw(step.after.clone())];
            return vec![Line::from_iter(done), styled("Press Enter to go on.", theme::FAINT)];
        }
        if self.attempt.miss.is_none() {
            let task = [
                Span::styled("Your task: ", theme::ACCENT),
                Span::styled(step.task.clone(), theme::STRONG),
            ];
            let text = if self.shows_hint {
                Line::from_iter([
                    Span::styled("Hint: ", theme::ACCENT),
                    Span::raw(step.hint.clone()),
                ])
            } else {
                Line::from(step.text.clone())
            };
            return vec![text, Line::from_iter(task)];
        }
        let why = Span::styled(format!("Not yet. {} ", self.why_missed), theme::WARNING);
        let again = if self.board.offers_review(context) {
            let key = self.board.key_of(Action::Review);
            format!("{key} plays out why. Enter tries again; ← takes a move back.")
        } else if self.attempt.has_failed() {
            "Enter tries again; ← takes a move back.".into()
        } else {
            "Type another number.".into()
        };
        vec![Line::from_iter([why, Span::raw(self.advice.clone())]), styled(again, theme::STRONG)]
    }

    fn aside(&self, context: &Context) -> Aside {
        let (title, short_title) = step_titles(&self.attempt.bookmark, &context.memory);
        Aside {
            title,
            short_title,
            lines: self.lines(context),
            is_brief: self.attempt.is_decided(),
            ends_with_a_task: !self.attempt.is_decided(),
        }
    }
}

impl AsMut<Board> for LessonScreen {
    fn as_mut(&mut self) -> &mut Board {
        &mut self.board
    }
}

impl GameScreen for LessonScreen {
    fn board(&self) -> &Board {
        &self.board
    }

    fn commands(&self, table: &mut Table<Self>, context: &Context) {
        let Self { board, attempt, .. } = self;
        let is_exercise = attempt.challenge.exercise_claim().is_some();
        if attempt.passed {
            table.on(
                Action::Accept,
                "continue",
                "Go on to the next step or puzzle",
                |screen, context| screen.change_step(1, context),
            );
        }
        if is_exercise {
            self.exercise_commands(table);
        } else {
            self.playing_commands(table);
        }
        if GameScreen::stance(self) != Stance::AtWork {
            let label = label_if(!attempt.passed, "skip");
            let help = "Skip to the next step or puzzle";
            table.on(Action::NextStep, label, help, |screen, context| {
                screen.change_step(1, context)
            });
            let help = "Go back to the previous step or puzzle";
            table.on(Action::PreviousStep, "", help, |screen, context| {
                screen.change_step(-1, context)
            });
        }
        if !is_exercise {
            if attempt.frees_bound() {
                table.include(board.terms());
            }
            table.include(board.insight(context));
            table.include(board.typed_moves());
        }
        table.include(looking(self, context));
        table.include(board.closing(context));
    }

    fn type_key(&mut self, key: Key, _: &mut Context) -> Next {
        if self.attempt.challenge.exercise_claim().is_some() {
            return Next::Stay;
        }
        let is_letter = self.board.letter_of(key).is_some();
        match key.begins_number() {
            Some(typed) if self.attempt.awaits_guess() && !is_letter => self.ask_guess(&typed),
            _ => self.board.type_key(key),
        }
    }

    fn reply(&mut self, reply: Reply, context: &mut Context) {
        if let Reply::Built { text, is_right } = reply {
            self.attempt.built = Some((text, is_right));
            return;
        }
        let Reply::Bound(text) = reply else { return self.board.reply(reply, context) };
        if let Some(bound) = self.board.read_bound(&text, context) {
            self.attempt.guess = Some(bound);
            self.board.restart();
            self.board.set_bound(bound);
        }
    }

    fn handout(&self, _: &Context) -> Option<Handout> {
        Some(self.attempt.handout())
    }

    fn stance(&self) -> Stance {
        let is_handout = matches!(self.attempt.bookmark.source, AttemptSource::Handout { .. });
        if is_handout { Stance::AtWork } else { Stance::Away }
    }

    fn conceal(&mut self) {
        if GameScreen::stance(self) != Stance::AtWork {
            let Attempt { bookmark, challenge, .. } = self.attempt.clone();
            *self = Self::new(Attempt::new(bookmark, challenge));
        }
    }

    fn skip_finished(&mut self, context: &Context) -> Next {
        skip_finished(&self.attempt.bookmark, &context.memory)
    }

    /// A hand-out has a key of its own that leads back to it.
    fn can_resume(&self) -> bool {
        !self.attempt.passed && GameScreen::stance(self) != Stance::AtWork
    }

    fn update(&mut self, context: &mut Context) -> Next {
        let Self { board, attempt, why_missed, advice, .. } = self;
        let was_decided = attempt.is_decided();
        board.update_marking(context, |session, context| {
            let game = session.game();
            let has_just_passed = attempt.check(session, context.answers.least_for_marking(game));
            if has_just_passed && !matches!(attempt.bookmark.source, AttemptSource::Handout { .. })
            {
                let (lesson, at) = attempt.bookmark.place();
                context.memory.mark_done(lesson, at);
            }
            if let Some(miss) = attempt.miss {
                let voice = game.voice(Arrows::on_screen());
                *why_missed = attempt.challenge.explain(miss, session, &voice);
                *advice = attempt.challenge.advise(miss, session, &voice);
            }
        });
        board.set_framing(attempt.framing());
        // On a small screen another pane may be in front of what the lesson now says.
        if attempt.is_decided() && !was_decided {
            board.show_the_moves();
        }
        if !board.is_busy() {
            task::report(attempt, board.play(), context);
        }
        Next::Stay
    }

    fn trimmings(&self, context: &Context) -> Trimmings {
        Trimmings {
            role: play::role(&self.board),
            status: self.attempt.challenge.standing(self.board.play()),
            aside: Some(self.aside(context)),
        }
    }
}
