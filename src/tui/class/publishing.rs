//! The lecturer's app in a class: passing its screen on.

use super::Hosting;
use super::hosting::LiftedHiding;
use super::invitation::InvitationScreen;
use crate::classroom::broadcast::{Broadcast, ClassStaging, Staging};
use crate::classroom::mirror::Mirror;
use crate::gallery;
use crate::play::Play;
use crate::tui::app::App;
use crate::tui::screens::Next;

const BETWEEN_SCREENS: &str = "The lecturer is choosing what to show next.";

impl App {
    /// Seals the answers if a question or a task is open, and keeps the record up to date.
    pub(in crate::tui) fn tend_class(&mut self) {
        let Some(hosting) = &mut self.context.hosting else { return };
        self.context.answers.set_sealed(hosting.seals_answers());
        match hosting.lifted_hiding {
            Some(LiftedHiding::JustNow) => {
                hosting.lifted_hiding = Some(LiftedHiding::AtDepth(self.screens.len()));
            }
            Some(LiftedHiding::AtDepth(depth)) if self.screens.len() < depth => {
                hosting.lifted_hiding = None;
                self.context.answers.set_hidden(true);
            }
            _ => {}
        }
        hosting.record_votes();
        if let Some(warning) = hosting.take_warning() {
            self.context.notify(warning);
        }
    }

    /// Sends the class the topmost screen that has something for it.
    pub(in crate::tui) fn publish(&mut self) {
        let Some(broadcast) = self.broadcast() else { return };
        let Some(share) = &mut self.context.share else { return };
        if let Err(failure) = share.publish(broadcast) {
            self.context.notify(failure);
        }
    }

    /// `None` if nothing is to be sent just now.
    fn broadcast(&mut self) -> Option<Broadcast> {
        let last = self.context.share.as_ref()?.last();
        let are_hidden = self.context.answers.are_hidden();
        if self.context.hosting.is_some()
            && let Some((mirror, play)) = self.screens[self.base()].mirror()
        {
            let play = play.or(last.map(|last| last.play.clone())).or_else(stand_in)?;
            let class = ClassStaging { mirror: Some(mirror), ..ClassStaging::default() };
            let staging = Staging { class: Some(class), ..Staging::default() };
            return Some(Broadcast::live(play, are_hidden, staging));
        }

        let shown = self.screens.iter().rev().find_map(|screen| screen.on_show(&self.context));
        let Some(shown) = shown else {
            // The class keeps the last game.
            let mut last = last?.clone();
            last.showing.hides_verdicts |= are_hidden;
            if let Some(ClassStaging { mirror: Some(mirror), .. }) = &mut last.staging.class {
                *mirror = Mirror::pause(BETWEEN_SCREENS);
            }
            return Some(last);
        };
        if shown.awaits_answer && self.context.share.as_mut()?.can_wait(shown.play) {
            return None;
        }
        let mut broadcast = Broadcast::live(shown.play.clone(), are_hidden, shown.staging);
        match &self.context.hosting {
            Some(hosting) => add_class(&mut broadcast, hosting),
            None => broadcast.staging.class = None,
        }
        Some(broadcast)
    }

    /// Says why a key that asks the room or hands out does nothing here.
    pub(in crate::tui) fn explain_idle_key(&mut self) {
        let is_engaged = self.context.hosting.as_ref().is_some_and(Hosting::is_engaged);
        self.context.notify(if is_engaged {
            "A question or a task is still open."
        } else {
            "That key has nothing to ask or hand out here. It works in a game, a lesson's step or a puzzle."
        });
    }

    pub(in crate::tui) fn can_invite(&self) -> bool {
        self.context.hosting.is_some() && self.is_at_leisure()
    }

    pub(in crate::tui) fn invite(&mut self) {
        if let Some(hosting) = &self.context.hosting {
            self.follow(Next::push(InvitationScreen::new(hosting.room.clone())));
        }
    }
}

/// A broadcast is a replay, so it needs some play even if none is on show.
pub(super) fn stand_in() -> Option<Play> {
    Some(Play::new(gallery::subject(gallery::ENTRIES.first()?.name)?.game(None)))
}

fn add_class(broadcast: &mut Broadcast, hosting: &Hosting) {
    let class = broadcast.staging.class.get_or_insert_default();
    class.handout = hosting.task.as_ref().map(|task| (task.number, task.text.clone()));
    let Some(question) = &hosting.question else { return };
    class.poll = Some(question.poll.clone());
    if !question.poll.query.is_about_position() {
        class.outlooks.clear();
        broadcast.play = question.play.clone();
    }
    // A lesson's text may hold the answer.
    broadcast.staging.aside = None;
}
