//! The app's part in a class: passing the lecturer's screen on, and following it.

use super::Follow;
use super::invitation::InvitationScreen;
use crate::classroom::broadcast::{Broadcast, ClassStaging};
use crate::course::attempt::Attempt;
use crate::tui::app::App;
use crate::tui::keys::Key;
use crate::tui::screens::{LessonScreen, Next, Stance};

impl App {
    /// Sends the class the topmost screen that has something for it.
    pub(in crate::tui) fn publish(&mut self) {
        if self.context.share.is_none() {
            return;
        }
        let shown = self.screens.iter().rev().find_map(|screen| screen.on_show(&self.context));
        let context = &mut self.context;
        let are_hidden = context.answers.are_hidden();
        let Some(share) = &mut context.share else { return };
        let Some(mut shown) = shown else {
            // The class keeps the last game, but no question about it.
            if let Some(hosting) = &mut context.hosting {
                hosting.stop_asking();
            }
            return share.amend(|last| {
                last.showing.hides_verdicts |= are_hidden;
                if let Some(class) = &mut last.staging.class {
                    class.poll = None;
                }
            });
        };
        if shown.awaits_answer && share.can_wait(shown.play) {
            return;
        }

        let outlooks = shown.staging.class.take().unwrap_or_default().outlooks;
        if let Some(hosting) = &context.hosting {
            let poll = hosting.poll_on(shown.play).cloned();
            shown.staging.class =
                Some(ClassStaging { outlooks, poll, handout: hosting.handout.clone() });
        }
        if let Err(failure) =
            share.publish(Broadcast::live(shown.play.clone(), are_hidden, shown.staging))
        {
            context.notify(failure);
        }
    }

    /// Whether the top screen leaves some keys to the class.
    fn is_at_leisure(&self) -> bool {
        !self.top().is_dialog() && !self.top().claims(Key::Char(' '))
    }

    pub(in crate::tui) fn can_invite(&self) -> bool {
        self.context.hosting.is_some() && self.is_at_leisure()
    }

    pub(in crate::tui) fn invite(&mut self) {
        if let Some(hosting) = &self.context.hosting {
            self.follow(Next::push(InvitationScreen::new(hosting.room.clone())));
        }
    }

    fn stance(&self) -> Stance {
        match self.screens[self.base()].stance() {
            // A student in the gallery has nothing to lose, and has come for the lecturer.
            Stance::Away if self.context.is_visitor() && self.screens.len() == 1 => Stance::Waiting,
            stance => stance,
        }
    }

    pub(in crate::tui) fn take_news(&mut self) {
        let stance = self.stance();
        let Some(feed) = &mut self.context.feed else { return };
        if stance == Stance::Along {
            feed.has_told = false;
        }
        let Some(news) = feed.take_news() else { return };
        let latest = news.clone();
        let before = feed.latest.replace(news);

        let was_hidden = before.as_ref().is_some_and(|before| before.showing.hides_verdicts);
        if was_hidden != latest.showing.hides_verdicts {
            self.context.answers.set_hidden(latest.showing.hides_verdicts);
        }
        self.react(before.as_ref(), &latest, stance);

        let earlier = before.and_then(|before| before.class().handout);
        let handout = latest.class().handout;
        if handout != earlier
            && let Some((number, text)) = handout
        {
            self.open_handout(number, &text);
        }
    }

    /// Brings the student to the live game, or tells them what they are missing.
    fn react(&mut self, before: Option<&Broadcast>, latest: &Broadcast, stance: Stance) {
        let was_live = before.is_some_and(|before| before.showing.is_live);
        let is_live = latest.showing.is_live;
        if was_live && !is_live {
            return self.context.notify("The live game has ended. Its replay stays here.");
        }
        let earlier = before.map(Broadcast::class).unwrap_or_default();
        let class = latest.class();
        let has_begun = !was_live && is_live && stance == Stance::Waiting;
        let is_called_back = stance == Stance::AtWork && class.handout != earlier.handout;
        if has_begun || is_called_back {
            return self.rejoin();
        }
        if !is_live || matches!(stance, Stance::Along | Stance::AtWork) {
            return;
        }

        let is_open = class.poll.as_ref().is_some_and(|poll| poll.tally.is_none());
        if is_open && class.poll != earlier.poll {
            return self.context.notify("The lecturer asks the room. End goes to the question.");
        }
        let has_moved = before.is_none_or(|before| !before.play.is_same(&latest.play));
        if let Some(feed) = &mut self.context.feed
            && has_moved
            && !feed.has_told
        {
            feed.has_told = true;
            self.context.notify("The lecturer has moved on. End goes to the live game.");
        }
    }

    fn open_handout(&mut self, number: u32, text: &str) {
        let Ok(handout) = ron::from_str(text) else { return };
        self.screens.truncate(self.base() + 1);
        self.follow(Next::push(LessonScreen::new(Attempt::handed_out(number, handout))));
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
}
