//! The lecturer's screen, live, and the student's vote when the room is asked.

use ratatui::text::{Line, Span};

use super::Panel;
use super::keypad::Keypad;
use super::mirror::Reflection;
use crate::classroom::broadcast::{Broadcast, Staging};
use crate::classroom::mirror::Mirror;
use crate::classroom::poll::{Poll, Query, Vote};
use crate::games::{LARGEST_BOUND, Move};
use crate::play::Play;
use crate::session::Session;
use crate::session::framing::Arrangement;
use crate::session::opening::Opening;
use crate::session::side::Side;
use crate::tui::board::{Aside, Board, Trimmings};
use crate::tui::keys::{Action, Key, cycled};
use crate::tui::screens::{
    Explain, GameScreen, Next, ReplayScreen, Reply, Screen, Stance, game, looking,
};
use crate::tui::table::{Table, label_if};
use crate::tui::{Context, theme};

/// These are refused while the room is tested, and are not listed.
const REVEALING: [Action; 7] = [
    Action::AsAdam,
    Action::AsEve,
    Action::NextSide,
    Action::Hints,
    Action::Strategy,
    Action::Explain,
    Action::HideVerdict,
];

pub struct Follow {
    board: Board,
    /// The moves and the staging as the lecturer last set them. A student may look around in between.
    shown: Option<(Vec<Move>, Staging)>,
    /// The reason why Eve loses, while the lecturer shows it.
    reason: Option<Explain>,
    reflection: Option<Reflection>,
    /// Among the answers to a question that is not about a move.
    cursor: usize,
}

fn poll_of(staging: &Staging) -> Option<&Poll> {
    staging.class.as_ref()?.poll.as_ref()
}

fn mirror_of(staging: &Staging) -> Option<&Mirror> {
    staging.class.as_ref()?.mirror.as_ref()
}

impl Follow {
    pub fn new(play: &Play) -> Self {
        let board = Board::new(Session::resuming(play, Side::Both), Opening::Given);
        Self { board, shown: None, reason: None, reflection: None, cursor: 0 }
    }

    /// Whether the board moves with the lecturer's. Stepping back ends that.
    fn is_along(&self) -> bool {
        self.shown.as_ref().is_none_or(|(moves, _)| moves == self.board.play().moves())
    }

    fn staging(&self) -> Option<&Staging> {
        self.shown.as_ref().map(|(_, staging)| staging)
    }

    fn poll(&self) -> Option<&Poll> {
        if self.is_along() { poll_of(self.staging()?) } else { None }
    }

    /// What can be voted on now.
    fn query(&self) -> Option<&Query> {
        self.poll().filter(|poll| poll.tally.is_none()).map(|poll| &poll.query)
    }

    fn options(&self) -> Vec<Vote> {
        self.query().map(|query| query.options(self.board.play())).unwrap_or_default()
    }

    fn vote(&self, vote: Vote, context: &mut Context) {
        if let (Some(poll), Some(feed)) = (self.poll(), &mut context.feed) {
            feed.vote(poll.number, vote);
        }
    }

    fn vote_for_option(&mut self, at: usize, context: &mut Context) {
        if let Some(&vote) = self.options().get(at) {
            self.cursor = at;
            self.vote(vote, context);
        }
    }

    fn vote_for_the_moves_asked_for(&mut self, context: &mut Context) {
        while let Some(wanted) = self.board.take_intent() {
            match Vote::of_move(wanted, self.board.play()) {
                Some(vote) => self.vote(vote, context),
                None => context.notify(self.board.play().refusal(wanted, &self.board.voice())),
            }
        }
    }

    fn ask_number(&self, typed: &str) -> Next {
        let message = match self.query() {
            Some(Query::Ratio { .. }) => "The ratio, such as 3/2 or 1.5:".into(),
            _ => format!("The least {} with which Eve wins:", self.board.game().about().symbol),
        };
        Keypad::ask(message, typed)
    }

    /// If the text is no answer, the student is told why.
    fn read_number(&self, text: &str, context: &mut Context) -> Option<Vote> {
        if text.to_lowercase().starts_with("none") {
            return Some(Vote::NoneIsEnough);
        }
        if self.query() == Some(&Query::LeastBound) {
            let unit = self.board.game().unit();
            if let Ok(bound @ 0..=LARGEST_BOUND) = unit.read(text) {
                return Some(Vote::Bound(bound));
            }
            let examples = format!("0, {} or {}", unit.show(1), unit.show(2));
            context.notify(format!("That is no bound. Give a number such as {examples}, or none."));
            return None;
        }
        match text.parse() {
            Ok(ratio) => Some(Vote::of_ratio(ratio)),
            Err(why) => {
                context.notify(format!("That is no ratio: {why}."));
                None
            }
        }
    }

    fn show(&mut self, Broadcast { play, staging, .. }: &Broadcast, context: &Context) {
        let asked = poll_of(staging).map(|poll| poll.number);
        let is_new_question = asked.is_some() && asked != self.poll().map(|poll| poll.number);
        let is_rearranged =
            self.staging().map(|known| known.arrangement) != Some(staging.arrangement);
        if is_new_question {
            self.cursor = 0;
        }

        let is_new_game = self.board.show(play);
        if is_new_game || is_rearranged || is_new_question {
            let delay = staging.arrangement.delay.map(|k| k.clamp(0, LARGEST_BOUND));
            self.board.arrange(Arrangement { delay, ..staging.arrangement });
        }
        self.board.set_framing(staging.framing);
        if is_new_game || mirror_of(staging) != self.staging().and_then(mirror_of) {
            let earlier = self.reflection.take();
            if let Some(mirror) = mirror_of(staging) {
                let unreadable = Mirror::pause("The lecturer's screen cannot be shown here.");
                self.reflection = Reflection::of(mirror, play, earlier, context)
                    .or_else(|| Reflection::of(&unreadable, play, None, context));
            }
        }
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

    /// The lecturer's lesson.
    fn aside(&self) -> Option<Aside> {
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

    fn offer_votes(&self, query: &Query, table: &mut Table<Self>) {
        match query {
            Query::WhichMove => {
                let help = "Vote for the selected move";
                table.on(Action::Accept, "vote", help, |follow, _| follow.board.pick());
                table.include(self.board.typed_moves());
            }
            Query::LeastBound | Query::Ratio { .. } => {
                table.on(Action::Accept, "vote", "Type your vote", |follow, _| {
                    follow.ask_number("")
                });
                let help = "Vote that no number is enough";
                table.on(Action::NoneIsEnough, "none is enough", help, |follow, context| {
                    follow.vote(Vote::NoneIsEnough, context);
                });
            }
            Query::WhoWins | Query::Choice { .. } => {
                table.on(
                    Action::Accept,
                    "vote",
                    "Vote for the selected answer",
                    |follow, context| {
                        follow.vote_for_option(follow.cursor, context);
                    },
                );
                table.on_pair([Action::Down, Action::Up], "select", ["", ""], |follow, by, _| {
                    follow.cursor = cycled(follow.cursor, by, follow.options().len().max(1));
                });
                for at in 0..self.options().len() {
                    table.on(Action::Choose(at), "", "", move |follow, context| {
                        follow.vote_for_option(at, context);
                    });
                }
            }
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
        }
        if self.cover().is_some() {
            let label = "leave the lecturer's live screen";
            return table.on(Action::Back, label, "Leave for the gallery", |_, _| Next::Pop);
        }

        let label = label_if(!self.is_along(), "live");
        table.on(Action::ToEnd, label, "Return to the live game", |follow, _| follow.shown = None);
        if let Some(query) = self.query() {
            self.offer_votes(query, table);
        }
        table.on(Action::Accept, "", "Step forward", |follow, _| follow.board.redo());
        let shows_board = self.poll().is_none_or(|poll| poll.query.is_about_position());
        if shows_board {
            table.include(self.board.stepping(false));
        }
        let class = context.live().and_then(|live| live.staging.class.as_ref());
        if class.is_some_and(|class| class.is_testing()) {
            for action in REVEALING {
                table.on(action, "", "", |_, context| _ = context.refuses_to_reveal());
            }
        }
        Self::offer_sides(table);
        table.include(self.board.insight(context));
        if shows_board {
            table.include(looking(self, context));
        }
        table.include(self.board.closing(context));
    }

    fn trimmings(&self, _: &Context) -> Trimmings {
        let role = if self.is_along() {
            Span::styled("● Live", theme::ACCENT)
        } else {
            Span::styled("End: back to live", theme::WARNING)
        };
        Trimmings { role: Some(role), aside: self.aside(), ..Trimmings::default() }
    }

    fn panel(&self, context: &Context) -> Option<Panel> {
        let poll = self.poll()?;
        let vote = context.feed.as_ref()?.vote_on(poll.number);
        let selected =
            self.board.selected().and_then(|next| Vote::of_move(next, self.board.play()));
        let on_board = self.options().iter().position(|&option| Some(option) == selected);
        Some(Panel::voting(poll, self.board.play(), vote, on_board.unwrap_or(self.cursor)))
    }

    fn type_key(&mut self, key: Key, _: &mut Context) -> Next {
        match key.begins_number() {
            Some(typed) if self.query().is_some_and(Query::is_about_terms) => {
                self.ask_number(&typed)
            }
            _ => self.board.type_key(key),
        }
    }

    fn reply(&mut self, reply: Reply, context: &mut Context) {
        match (self.query(), reply) {
            (Some(Query::LeastBound | Query::Ratio { .. }), Reply::Bound(text)) => {
                if let Some(vote) = self.read_number(&text, context) {
                    self.vote(vote, context);
                }
            }
            (Some(Query::WhichMove), reply @ Reply::Output(_)) => self.board.reply(reply, context),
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
            self.show(latest, context);
        }
        if !latest.showing.is_live {
            return Next::Replace(Box::new(ReplayScreen::new(self.board.hand_over(Side::Both))));
        }

        self.board.set_recorded(self.query() != Some(&Query::WhichMove));
        let class = self.shown.as_ref().and_then(|(_, staging)| staging.class.as_ref());
        self.board.rely_on(class.map(|class| &class.outlooks[..]));
        match (&mut self.reflection, &mut self.reason) {
            (Some(reflection), _) => reflection.update(context),
            (None, Some(reason)) => reason.follow_store(context),
            (None, None) => self.board.update(context),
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
        match &self.reflection {
            Some(reflection) => Some(reflection.screen()),
            None => Some(self.reason.as_ref()?),
        }
    }
}
