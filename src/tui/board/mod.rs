//! A board: the driver of a play, the solves that it waits for, and the panes that show it.

mod commands;
mod handlers;
mod panes;
mod pointing;
mod reloading;
mod solving;
mod strategy;

use std::time::{Duration, Instant};

use ratatui::layout::{Margin, Rect};

use self::panes::Panes;
pub use self::panes::{Aside, Trimmings};
use self::solving::Solving;
use super::Context;
use super::diagram::Marks;
use super::frame::Frame;
use super::keys::{Action, Key};
use super::origin::Origin;
use super::widgets::border::{footer, pane};
use crate::automaton::LetterId;
use crate::classroom::broadcast::Staging;
use crate::energy::Player;
use crate::games::{Arrows, Game, Move, Voice};
use crate::play::Play;
use crate::session::Session;
use crate::session::concession::CIRCLING;
use crate::session::driver::{Advance, Driver, Manner};
use crate::session::framing::{Arrangement, Framing, Pane};
use crate::session::opening::Opening;
use crate::session::side::Side;
use crate::session::view::{BoardView, Lens};

const MANNER: Manner = Manner {
    beat: Duration::from_millis(900),
    // Every frame goes over the whole play, which must therefore stay modest.
    most_moves: 5000,
    heeds_concession: true,
};

pub struct Board {
    origin: Origin,
    driver: Driver,
    solving: Solving,
    framing: Framing,
    panes: Panes,
    /// How many moves had been made when the panes were last centred on the play.
    seen_moves: usize,
}

impl Board {
    pub fn new(session: Session, opening: Opening) -> Self {
        Self {
            origin: Origin::titled(session.game().subject(), "Untitled"),
            driver: Driver::new(session, MANNER),
            solving: Solving::new(opening),
            framing: Framing::default(),
            panes: Panes::default(),
            seen_moves: 0,
        }
    }

    pub fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    /// The board as it stands, for another screen, with the person on `side`.
    pub fn hand_over(&mut self, side: Side) -> Self {
        let stand_in = Self::new(self.session().clone(), Opening::Given);
        let mut board = std::mem::replace(self, stand_in);
        board.driver.session_mut().side = side;
        board.driver.halt();
        board.set_recorded(false);
        board.set_framing(Framing::default());
        board.rely_on(None);
        board
    }

    /// Its advice is for the view alone, so no screen gets at the session.
    fn session(&self) -> &Session {
        self.driver.session()
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    pub fn game(&self) -> &Game {
        self.session().game()
    }

    pub fn play(&self) -> &Play {
        self.session().play()
    }

    pub fn side(&self) -> Side {
        self.session().side
    }

    pub fn voice(&self) -> Voice<'_> {
        self.game().voice(Arrows::on_screen())
    }

    /// How many moves can be undone, and how many redone.
    pub fn history(&self) -> (usize, usize) {
        self.session().history()
    }

    pub fn set_framing(&mut self, framing: Framing) {
        self.framing = framing;
        self.driver.heed_concession(framing.topic.heeds_concession());
    }

    /// With `true` the moves are someone else's, so that none can be picked.
    pub fn set_recorded(&mut self, is_recorded: bool) {
        self.driver.set_recorded(is_recorded);
    }

    pub fn arrange(&mut self, arrangement: Arrangement) {
        self.panes.arrangement = arrangement;
    }

    /// On a small screen, brings the energy or the window to the front.
    pub fn show_the_figure(&mut self) {
        let has_window = self.play().view().window.is_some();
        self.panes.bring_to_front(if has_window { Pane::Ruler } else { Pane::Energy });
    }

    pub fn set_hints(&mut self, has_hints: bool) {
        self.panes.arrangement.has_hints = has_hints;
    }

    /// The key to tell the person for an action, which is one that no letter has taken.
    pub fn key_of(&self, action: Action) -> String {
        let free = action.keys().iter().find(|&&key| !self.claims(key));
        free.map(Key::to_string).unwrap_or_default()
    }

    pub fn show_the_moves(&mut self) {
        self.panes.show_the_moves();
    }

    /// Only a watched game can be.
    pub fn is_paused(&self) -> bool {
        self.driver.is_paused()
    }

    /// Drops what was typed ahead, and pauses a watched game.
    pub fn pause(&mut self) {
        self.driver.halt();
    }

    pub fn is_full(&self) -> bool {
        self.play().moves().len() >= MANNER.most_moves
    }

    pub fn has_result(&self) -> bool {
        self.driver.has_result()
    }

    /// The letter that a key stands for, if a person plays the letters.
    pub fn letter_of(&self, key: Key) -> Option<LetterId> {
        let Key::Char(typed) = key else { return None };
        if !self.side().plays(Player::Adam) || !self.driver.takes_moves() {
            return None;
        }
        self.game().automaton()?.letter(&typed.to_string())
    }

    /// The move under the cursor, if the person may pick one.
    pub fn selected(&self) -> Option<Move> {
        self.driver.selected().map(|(_, selected)| selected)
    }

    /// Asks for the selected move.
    pub fn pick(&mut self) {
        self.driver.pick();
    }

    pub fn want(&mut self, wanted: Move) {
        self.driver.want(wanted);
    }

    /// The next move that the person has asked for, for a screen that does not play it.
    pub fn take_intent(&mut self) -> Option<Move> {
        self.driver.take_intent()
    }

    pub fn redo(&mut self) {
        self.driver.session_mut().redo();
    }

    pub fn restart(&mut self) {
        self.driver.halt();
        self.driver.session_mut().restart();
    }

    /// Changes to someone else's play, and says whether that is of another game.
    pub fn show(&mut self, play: &Play) -> bool {
        let is_new_game = !self.game().is_same(play.game());
        if is_new_game {
            self.origin = Origin::titled(play.game().subject(), "Untitled");
            self.change_game(Session::resuming(play, Side::Both), Vec::new());
        }
        self.driver.session_mut().go_to(play.moves());
        is_new_game
    }

    /// The person's first moves are `script`. Another game may lack the panes of the last.
    fn change_game(&mut self, session: Session, script: Vec<Move>) {
        self.driver.begin_again(session, script);
        self.solving = Solving::new(Opening::Given);
        let Arrangement { is_zoomed, has_hints, .. } = self.panes.arrangement;
        self.panes.arrangement = Arrangement { is_zoomed, has_hints, ..Arrangement::default() };
    }

    /// Stops all work until the next update.
    pub fn rest(&mut self) {
        self.driver.halt();
        self.solving.rest();
    }

    /// Takes in results, and makes the moves that are due.
    pub fn update(&mut self, context: &mut Context) {
        self.update_marking(context, |_, _| {});
    }

    /// The same for a challenge. `mark` sees every position on the way, and must show nothing of it.
    pub fn update_marking(
        &mut self,
        context: &mut Context,
        mut mark: impl FnMut(&Session, &mut Context),
    ) {
        if let Some(subject) = self.origin.take_change(context) {
            self.begin_again(&subject, context);
        }
        loop {
            self.solve(context);
            mark(self.session(), context);
            if self.seen_moves != self.play().moves().len() {
                self.seen_moves = self.play().moves().len();
                self.panes.recentre();
            }
            if self.advance(context) != Advance::Moved {
                break;
            }
        }
        self.find_strategy(context);
    }

    /// Lets the driver make a move, and tells the person if it could not.
    fn advance(&mut self, context: &mut Context) -> Advance {
        // A move may end the play under a bound that is about to change.
        if self.solving.awaits_bound() {
            return Advance::Waiting;
        }
        let advance = self.driver.advance();
        match advance {
            Advance::Refused(wanted) => context.notify(self.play().refusal(wanted, &self.voice())),
            Advance::Full => context.notify(format!(
                "A play here has at most {} moves. Undo or restart to go on.",
                MANNER.most_moves
            )),
            Advance::Circling => context.notify(CIRCLING),
            Advance::Moved | Advance::Waiting => {}
        }
        advance
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.driver.deadline()
    }

    /// How a class is to show the play.
    pub fn staging(&self, trimmings: &Trimmings) -> Staging {
        let aside = trimmings.aside.as_ref().map(|aside| {
            (aside.title.clone(), aside.lines.iter().map(ToString::to_string).collect())
        });
        Staging {
            arrangement: self.panes.arrangement,
            framing: self.framing,
            aside,
            ..Staging::default()
        }
    }

    fn view<'a>(&'a self, context: &'a Context) -> BoardView<'a> {
        let lens = Lens {
            hides_verdicts: context.answers.are_hidden(),
            framing: self.framing,
            arrangement: self.panes.arrangement,
            selected: self.driver.selected().map(|(at, _)| at),
            concession: self.driver.concession(),
        };
        self.session().view(lens, self.findings(&context.answers))
    }

    /// The automaton alone, with nothing of the play on it.
    pub fn draw_subject(&self, area: Rect, frame: &mut Frame<'_>) {
        let subject = self.game().subject();
        let marks = Marks::default();
        pane(frame, area, if subject.automaton().is_some() { "Automaton" } else { "Arena" }, false);
        self.panes.diagram.draw(subject, &marks, area.inner(Margin::new(1, 1)), frame);
        footer(frame, area, self.panes.diagram.caption(subject, &marks));
    }

    pub fn draw(
        &self,
        trimmings: &Trimmings,
        context: &Context,
        area: Rect,
        frame: &mut Frame<'_>,
    ) {
        self.panes.draw(&self.view(context), &self.origin.title, trimmings, area, frame);
    }
}
