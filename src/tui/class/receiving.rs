//! A student's app in a class: taking a seat, and following the lecturer.

use super::Follow;
use super::seating::NameInUse;
use crate::classroom::broadcast::{Broadcast, ClassStaging};
use crate::classroom::poll::Query;
use crate::classroom::seat::{Belongings, SeatNews};
use crate::course::attempt::Attempt;
use crate::text::quoted;
use crate::tui::app::App;
use crate::tui::keys::Key;
use crate::tui::screens::{LessonScreen, Next, Stance};

impl App {
    /// Whether the top screen leaves some keys to the class.
    pub(super) fn is_at_leisure(&self) -> bool {
        !self.top().is_dialog() && !self.top().claims(Key::Char(' '))
    }

    fn stance(&self) -> Stance {
        match self.screens[self.base()].stance() {
            // A student in the gallery has nothing to lose, and has come for the lecturer.
            Stance::Away if self.context.is_visitor() && self.screens.len() == 1 => Stance::Waiting,
            Stance::Building if self.has_a_task_open() => Stance::AtWork,
            stance => stance,
        }
    }

    fn has_a_task_open(&self) -> bool {
        self.screens.iter().any(|screen| screen.stance() == Stance::AtWork)
    }

    fn class_staging(&self) -> Option<&ClassStaging> {
        self.context.live()?.staging.class.as_ref()
    }

    pub(in crate::tui) fn take_news(&mut self) {
        let mut greeting = None;
        while let Some(news) = self.context.feed.as_mut().and_then(|feed| feed.take_seat_news()) {
            greeting = self.heed(news);
        }
        let Some(feed) = &self.context.feed else { return };
        // Until the visitor has a seat, it is unknown whether a question is open.
        if feed.is_class() && !feed.is_seated() {
            return self.context.answers.set_sealed(true);
        }
        self.take_broadcast();
        let is_testing = self.class_staging().is_some_and(ClassStaging::is_testing);
        self.context.answers.set_sealed(is_testing);
        self.keep_fair();
        if let Some(greeting) = greeting {
            self.context.notify(greeting);
        }
    }

    /// Returns what to tell the student.
    fn heed(&mut self, news: SeatNews) -> Option<String> {
        match news {
            SeatNews::Taken(name) => {
                self.screens.truncate(self.base() + 1);
                self.context.notice = None;
                self.follow(Next::push(NameInUse(name)));
                None
            }
            SeatNews::Seated { name, belongings, is_recorded } => {
                self.screens.truncate(self.base() + 1);
                let is_back = belongings != Belongings::default();
                self.take_seat(belongings);
                let welcome = if is_back { "Welcome back. Nothing of yours is lost. " } else { "" };
                if is_recorded {
                    let name = quoted(&name);
                    Some(format!(
                        "{welcome}Your answers and finished tasks are recorded, under the name {name}."
                    ))
                } else {
                    is_back.then(|| welcome.into())
                }
            }
            SeatNews::TooLate(vote) => {
                self.context.feed.as_mut()?.seat.as_mut()?.vote = vote;
                Some("That vote came after the voting had ended.".into())
            }
        }
    }

    fn take_seat(&mut self, belongings: Belongings) {
        for step in &belongings.finished {
            self.context.memory.restore_done(&step.lesson, &step.id);
        }
        if let Some(feed) = &mut self.context.feed {
            feed.seat = Some(belongings);
        }
        self.with_top(|screen, context| screen.skip_finished(context));
    }

    fn take_broadcast(&mut self) {
        let stance = self.stance();
        let Some(feed) = &mut self.context.feed else { return };
        if stance == Stance::Along {
            feed.has_told = false;
        }
        let Some(latest) = feed.take_news() else { return };
        let before = feed.latest.replace(latest.clone());

        let was_hidden = before.as_ref().is_some_and(|before| before.showing.hides_verdicts);
        if was_hidden != latest.showing.hides_verdicts {
            self.context.answers.set_hidden(latest.showing.hides_verdicts);
        }

        self.react(before.as_ref(), &latest, stance);
    }

    /// Brings the student to the live game or to a new task, or tells them what they are missing.
    fn react(&mut self, before: Option<&Broadcast>, latest: &Broadcast, stance: Stance) {
        let was_live = before.is_some_and(|before| before.showing.is_live);
        let is_live = latest.showing.is_live;
        if !is_live {
            if was_live {
                self.context.notify("The live game has ended. Its replay stays here.");
            }
            return;
        }
        let earlier = before.map(Broadcast::class).unwrap_or_default();
        let class = latest.class();
        if class.handout.is_some() && class.handout != earlier.handout {
            return self.go_to_task();
        }
        let number = |class: &ClassStaging| class.poll.as_ref().map(|poll| poll.number);
        let is_new_question = class.poll.is_some() && number(&class) != number(&earlier);
        let is_called_back = stance == Stance::AtWork && class.handout != earlier.handout;
        let has_begun = !was_live && stance == Stance::Waiting;
        if has_begun || is_called_back || (is_new_question && stance != Stance::Along) {
            return self.rejoin();
        }
        let has_moved = before.is_none_or(|before| !before.play.is_same(&latest.play));
        if stance == Stance::Along && class.poll != earlier.poll {
            // A half-typed vote is for the question as it was.
            self.screens.truncate(self.base() + 1);
        }
        if stance == Stance::Along && (has_moved || class.poll != earlier.poll) {
            // A notice would cover what is new.
            self.context.notice = None;
        }
        if let Some(feed) = &mut self.context.feed
            && !matches!(stance, Stance::Along | Stance::AtWork)
            && has_moved
            && !feed.has_told
        {
            feed.has_told = true;
            self.context.notify("The lecturer has moved on. End goes to the live game.");
        }
    }

    /// Closes every screen on which the computer would play or judge while the room is tested.
    fn keep_fair(&mut self) {
        let Some(class) = self.class_staging().filter(|class| class.is_testing()) else { return };
        let what = if class.handout.is_some() { "task" } else { "question" };
        // A multiple-choice question may ask for the value of a word.
        let may_browse =
            !class.poll.as_ref().is_some_and(|poll| matches!(poll.query, Query::Choice { .. }));
        let is_unfair = |app: &Self| match app.stance() {
            Stance::Along | Stance::Behind | Stance::AtWork => false,
            Stance::Browsing => !may_browse,
            Stance::Away | Stance::Building | Stance::Waiting => app.base() > 0,
        };
        if !is_unfair(self) {
            return;
        }
        while is_unfair(self) {
            if self.top().unsaved().is_some() {
                self.rejoin();
            } else {
                self.follow(Next::Pop);
            }
        }
        self.context.notify(format!(
            "That could give the answer away, so it waits until the {what} is over."
        ));
    }

    pub(in crate::tui) fn can_rejoin(&self) -> bool {
        let is_elsewhere = !matches!(self.top().stance(), Stance::Along | Stance::Behind);
        self.context.live().is_some() && is_elsewhere && self.is_at_leisure()
    }

    /// Unsaved text stays beneath the live game, and the student's own games can be taken up again.
    pub(in crate::tui) fn rejoin(&mut self) {
        let Some(follow) = self.context.live().map(|live| Follow::new(&live.play)) else { return };
        while self.screens.len() > 1 && self.top().unsaved().is_none() {
            self.follow(Next::Pop);
        }
        self.context.notice = None;
        self.follow(Next::push(follow));
    }

    pub(in crate::tui) fn can_go_to_task(&self) -> bool {
        let has_task = self.class_staging().is_some_and(|class| class.handout.is_some());
        has_task && self.stance() != Stance::AtWork && self.is_at_leisure()
    }

    /// Opens the hand-out where the student has left it, over the live game.
    pub(in crate::tui) fn go_to_task(&mut self) {
        let Some((number, text)) = self.class_staging().and_then(|class| class.handout.clone())
        else {
            return;
        };
        let Ok(handout) = ron::from_str(&text) else { return };
        let mut attempt = Attempt::handed_out(number, handout);
        let seat = self.context.feed.as_ref().and_then(|feed| feed.seat.as_ref());
        let work = seat.and_then(|seat| seat.work_on(number)).cloned().unwrap_or_default();
        attempt.passed = work.is_solved;
        let play = work.moves.after(&attempt.challenge.opening);
        self.rejoin();
        self.follow(Next::push(LessonScreen::resuming(attempt, &play)));
    }
}
