//! The app's part in a class: passing the lecturer's screen on, and following it.

use super::App;
use crate::classroom::broadcast::{Broadcast, ClassScene};
use crate::course::attempt::Attempt;
use crate::tui::keys::Key;
use crate::tui::screens::{Class, Follow, LessonScreen, Next, Stance};

impl App {
    /// Sends the class the topmost screen that has something for it.
    pub(super) fn publish(&mut self) {
        let context = &mut self.context;
        let Some(share) = &mut context.share else { return };
        let Some(mut shown) = self.screens.iter().rev().find_map(|screen| screen.on_show()) else {
            // The class keeps the last game, but no question about it.
            context.hosting.iter_mut().for_each(|hosting| hosting.stop_asking());
            return share.amend(|last| {
                last.showing.hides_verdicts |= context.hide_verdicts;
                last.scene.class.iter_mut().for_each(|class| class.poll = None);
            });
        };
        if shown.awaits_answer && share.can_wait(shown.play) {
            return;
        }
        let is_hidden = context.hide_verdicts || shown.scene.framing.is_secret;
        let told = shown.scene.class.take().filter(|_| !is_hidden).unwrap_or_default();
        shown.scene.class = context.hosting.as_ref().map(|hosting| ClassScene {
            outlooks: told.outlooks,
            poll: hosting
                .poll
                .iter()
                .find(|(_, play)| play.is_same(shown.play))
                .map(|own| own.0.clone()),
            handout: hosting.handout.clone(),
        });
        let broadcast = Broadcast::live(shown.play.clone(), context.hide_verdicts, shown.scene);
        if let Err(failure) = share.publish(broadcast) {
            context.notify(failure);
        }
    }

    /// Whether the top screen leaves some keys to the class.
    fn is_at_leisure(&self) -> bool {
        !self.top().is_dialog() && !self.top().claims(Key::Char(' '))
    }

    pub(super) fn can_invite(&self) -> bool {
        self.context.hosting.is_some() && self.is_at_leisure()
    }

    pub(super) fn invite(&mut self) {
        let class = self.context.hosting.as_ref().map(|hosting| Class::new(hosting.room.clone()));
        class.into_iter().for_each(|class| self.follow(Next::Push(Box::new(class))));
    }

    fn stance(&self) -> Stance {
        match self.screens[self.base()].stance() {
            // A student in the gallery has nothing to lose, and has come for the lecturer.
            Stance::Away if self.context.is_visitor() && self.screens.len() == 1 => Stance::Waiting,
            stance => stance,
        }
    }

    pub(super) fn take_news(&mut self) {
        let stance = self.stance();
        let Some(feed) = &mut self.context.feed else { return };
        feed.has_told &= stance != Stance::Along;
        let (Some(before), Some(latest)) = (feed.update(), &feed.latest) else { return };
        let has_moved = before.as_ref().is_none_or(|before| !before.play.is_same(&latest.play));
        let (earlier, class) = (before.as_ref().map(Broadcast::class), latest.class());
        let earlier = earlier.unwrap_or_default();
        let (before, now) = (before.map(|own| own.showing).unwrap_or_default(), latest.showing);
        if before.hides_verdicts != now.hides_verdicts {
            self.context.hide_verdicts = now.hides_verdicts;
        }
        let is_asked = class.poll.as_ref().is_some_and(|poll| poll.tally.is_none())
            && class.poll != earlier.poll;
        let is_called_back = stance == Stance::AtWork && class.handout != earlier.handout;
        match (before.is_live, now.is_live, stance) {
            (true, false, _) => {
                self.context.notify("The live game has ended. Its replay stays here.")
            }
            (false, true, Stance::Waiting) => self.rejoin(),
            _ if is_called_back => self.rejoin(),
            (_, false, _) | (.., Stance::Along | Stance::AtWork) => {}
            _ if is_asked => {
                self.context.notify("The lecturer asks the room. End goes to the question.")
            }
            _ if has_moved && !std::mem::replace(&mut feed.has_told, true) => {
                self.context.notify("The lecturer has moved on. End goes to the live game.")
            }
            _ => {}
        }
        if let Some((number, text)) =
            class.handout.filter(|own| Some(own) != earlier.handout.as_ref())
            && let Ok(handout) = ron::from_str(&text)
        {
            self.screens.truncate(self.base() + 1);
            self.follow(Next::Push(Box::new(LessonScreen::new(Attempt::handed_out(
                number, handout,
            )))));
        }
    }

    pub(super) fn can_rejoin(&self) -> bool {
        let is_elsewhere = !matches!(self.top().stance(), Stance::Along | Stance::Behind);
        self.context.live().is_some() && is_elsewhere && self.is_at_leisure()
    }

    /// Unsaved text stays beneath the live game, and the student's own games can be taken up again.
    pub(super) fn rejoin(&mut self) {
        let Some(follow) = self.context.live().map(|live| Follow::new(&live.play)) else { return };
        while self.screens.len() > 1 && self.top().unsaved().is_none() {
            self.follow(Next::Pop);
        }
        self.context.notice = None;
        self.follow(Next::Push(Box::new(follow)));
    }
}
