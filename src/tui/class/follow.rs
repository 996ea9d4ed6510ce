//! A lecturer's game, live, and the student's vote when the room is asked.

use ratatui::text::{Line, Span};

use super::poll::{self, Ballot};
use crate::classroom::broadcast::{Broadcast, Staging};
use crate::classroom::link::Report;
use crate::classroom::poll::{Poll, Query, Vote};
use crate::games::{LARGEST_BOUND, Move};
use crate::play::Play;
use crate::session::Session;
use crate::session::framing::Arrangement;
use crate::session::opening::Opening;
use crate::session::side::Side;
use crate::tui::board::{Aside, Board, Trimmings};
use crate::tui::keys::{Action, Key};
use crate::tui::screens::{
    Explain, GameScreen, Next, ReplayScreen, Reply, Screen, Stance, game, looking,
};
use crate::tui::table::{Table, label_if};
use crate::tui::{Context, theme};

pub struct Follow {
    board: Board,
    /// The moves and the staging as the lecturer last set them. A student may look around in between.
    shown: Option<(Vec<Move>, Staging)>,
    /// The reason why Eve loses, while the lecturer shows it.
    reason: Option<Explain>,
}

impl Follow {
    pub fn new(play: &Play) -> Self {
        let board = Board::new(Session::resuming(play, Side::Both), Opening::Given);
        Self { board, shown: None, reason: None }
    }

    /// Whether the board moves with the lecturer's. Stepping back ends that.
    fn is_along(&self) -> bool {
        self.shown.as_ref().is_none_or(|(moves, _)| moves == self.board.play().moves())
    }

    fn staging(&self) -> Option<&Staging> {
        self.shown.as_ref().map(|(_, staging)| staging)
    }

    fn poll(&self) -> Option<&Poll> {
        if self.is_along() { self.staging()?.class.as_ref()?.poll.as_ref() } else { None }
    }

    /// What can be voted on now.
    fn question(&self) -> Option<Query> {
        self.poll().filter(|poll| poll.tally.is_none()).map(|poll| poll.question)
    }

    fn vote(&self, answer: Vote, context: &mut Context) {
        if let (Some(poll), Some(feed)) = (self.poll(), &mut context.feed) {
            feed.vote = Some((poll.number, answer));
            Report::Vote(poll.number, answer).send();
        }
    }

    fn vote_for_the_moves_asked_for(&mut self, context: &mut Context) {
        while let Some(wanted) = self.board.take_intent() {
            match Vote::of_move(wanted, self.board.play()) {
                Some(answer) => self.vote(answer, context),
                None => context.notify(self.board.play().refusal(wanted, &self.board.voice())),
            }
        }
    }

    fn show(&mut self, Broadcast { play, staging, .. }: &Broadcast) {
        let asked_before = self.poll().map(|poll| poll.number);
        let asked = staging.class.as_ref().and_then(|class| Some(class.poll.as_ref()?.number));
        let is_new_question = asked.is_some() && asked != asked_before;
        let is_rearranged =
            self.staging().map(|known| known.arrangement) != Some(staging.arrangement);

        let is_new_game = self.board.show(play);
        if is_new_game || is_rearranged || is_new_question {
            let delay = staging.arrangement.delay.map(|k| k.clamp(0, LARGEST_BOUND));
            self.board.arrange(Arrangement { delay, ..staging.arrangement });
        }
        self.board.set_framing(staging.framing);
        self.shown = Some((self.board.play().moves().to_vec(), staging.clone()));
        self.show_reason(play, staging.reason.as_deref());
    }

    fn show_reason(&mut self, play: &Play, place: Option<&[usize]>) {
        let Some(place) = place else {
            self.reason = None;
            return;
        };
        if self.reason.as_ref().is_none_or(|reason| !reason.root().is_same(play)) {
            self.reason = Some(Explain::new(play.clone(), self.board.origin().clone()));
        }
        if let Some(reason) = &mut self.reason {
            reason.go_to(place);
        }
    }

    /// The question to the room, or else the lecturer's lesson.
    fn aside(&self, context: &Context) -> Option<Aside> {
        if let Some(asked) = self.poll() {
            let vote = context.feed.as_ref().and_then(|feed| feed.vote_on(asked.number));
            return Some(poll::aside(asked, self.board.play(), Ballot::Voting(vote)));
        }
        let (title, paragraphs) = self.staging()?.aside.clone()?;
        let lines = paragraphs.into_iter().map(Line::from).collect();
        Some(Aside { title, lines, ..Aside::default() })
    }

    fn offer_sides(table: &mut Table<Self>) {
        for (action, side, label, help) in [
            (Action::AsAdam, Side::Adam, "play Adam", "Play on as Adam, against the computer"),
            (Action::AsEve, Side::Eve, "play Eve", "Play on as Eve, against the computer"),
            (Action::NextSide, Side::Both, "both", "Play on from here, on both sides"),
        ] {
            table.on(action, label, help, move |follow, _| {
                Next::Replace(game(follow.board.hand_over(side)))
            });
        }
    }
}

impl AsMut<Board> for Follow {
    fn as_mut(&mut self) -> &mut Board {
        &mut self.board
    }
}

impl GameScreen for Follow {
    fn board(&self) -> &Board {
        &self.board
    }

    fn commands(&self, table: &mut Table<Self>, context: &Context) {
        if let Some(reason) = &self.reason {
            let copy = Explain::new(reason.root().clone(), self.board.origin().clone());
            let label = "explore the lecturer's proof";
            table.on(Action::Explain, label, "Open a copy", |_, _| Next::push(copy));
            Self::offer_sides(table);
            table.on(Action::Back, "exit", "Leave", |_, _| Next::Pop);
            return;
        }
        let label = label_if(!self.is_along(), "live");
        table.on(Action::ToEnd, label, "Return to the live game", |follow, _| follow.shown = None);
        match self.question() {
            Some(Query::WhichMove) => {
                let help = "Vote for the selected move";
                table.on(Action::Accept, "vote", help, |follow, _| follow.board.pick());
                table.include(self.board.typed_moves());
            }
            Some(Query::LeastBound) => {
                table.on(Action::Accept, "vote", "Type your vote", |follow, _| {
                    follow.board.ask_least("Your vote", "")
                });
            }
            None => table.on(Action::Accept, "", "Step forward", |follow, _| follow.board.redo()),
        }
        table.include(self.board.stepping(false));
        Self::offer_sides(table);
        table.include(self.board.insight(context));
        table.include(looking(self, context));
        table.include(self.board.closing(context));
    }

    fn trimmings(&self, context: &Context) -> Trimmings {
        let role = if self.is_along() {
            Span::styled("● Live", theme::ACCENT)
        } else {
            Span::styled("End: back to live", theme::WARNING)
        };
        Trimmings { role: Some(role), aside: self.aside(context), ..Trimmings::default() }
    }

    fn type_key(&mut self, key: Key, _: &mut Context) -> Next {
        match (self.question(), key.begins_number()) {
            (Some(Query::LeastBound), Some(typed)) => self.board.ask_least("Your vote", &typed),
            _ => self.board.type_key(key),
        }
    }

    fn reply(&mut self, reply: Reply, context: &mut Context) {
        match (self.question(), reply) {
            (Some(Query::LeastBound), Reply::Bound(text)) => {
                if let Some(bound) = self.board.read_bound(&text, context) {
                    self.vote(Vote::Bound(bound), context);
                }
            }
            (Some(Query::WhichMove), reply @ Reply::Output(_)) => {
                self.board.reply(reply, context);
            }
            _ => context.notify("That question is closed."),
        }
    }

    fn update(&mut self, context: &mut Context) -> Next {
        // A vote is for the position that the student saw, so it goes before any news.
        self.vote_for_the_moves_asked_for(context);
        let Some(latest) = context.feed.as_ref().and_then(|feed| feed.latest.as_ref()) else {
            return Next::Pop;
        };
        if self.is_along() {
            self.show(latest);
        }
        if !latest.showing.is_live {
            return Next::Replace(Box::new(ReplayScreen::new(self.board.hand_over(Side::Both))));
        }

        self.board.set_recorded(self.question() != Some(Query::WhichMove));
        let class = self.shown.as_ref().and_then(|(_, staging)| staging.class.as_ref());
        self.board.rely_on(class.map(|class| &class.outlooks[..]));
        match &mut self.reason {
            Some(reason) => reason.follow_store(context),
            None => self.board.update(context),
        }
        Next::Stay
    }

    /// End leads back here.
    fn can_resume(&self) -> bool {
        false
    }

    fn stance(&self) -> Stance {
        if self.is_along() { Stance::Along } else { Stance::Behind }
    }

    fn cover(&self) -> Option<&dyn Screen> {
        Some(self.reason.as_ref()?)
    }
}
