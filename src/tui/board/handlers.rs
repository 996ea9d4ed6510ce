//! What a board's commands do, and what becomes of the keys that are no commands.

use super::{Board, strategy};
use crate::automaton::Weight;
use crate::energy::Player;
use crate::games::{GameError, LARGEST_BOUND, Move, Stage};
use crate::play::Play;
use crate::session::Session;
use crate::session::framing::{Extent, Pane};
use crate::session::opening::{Opening, next_ratio};
use crate::session::side::Side;
use crate::session::view::StrategyView;
use crate::tui::Context;
use crate::tui::diagram::Marks;
use crate::tui::keys::Key;
use crate::tui::screens::dialogs::Prompt;
use crate::tui::screens::export::Export;
use crate::tui::screens::{self, Explain, Next, Reply, Review};

impl Board {
    /// Also while the computer is still to move, since a quick typist is ahead of it.
    pub(super) fn expects_output(&self) -> bool {
        let view = self.play().view();
        let is_next = view.window.is_some() && self.side() == Side::Eve;
        let is_now = matches!(view.stage, Stage::Output(_)) && self.session().persons_turn();
        (is_now || is_next) && self.driver.takes_moves() && view.turn().is_some()
    }

    /// Whether a key is a move or a part of one here, and so no command.
    pub fn claims(&self, key: Key) -> bool {
        // Whoever sees Adam play an r may type one, and must not lose the play by that.
        let has_r =
            || self.game().automaton().is_some_and(|automaton| automaton.letter("r").is_some());
        self.letter_of(key).is_some()
            || (self.expects_output() && key.begins_number().is_some())
            || (key == Key::Char('r') && self.driver.takes_moves() && has_r())
    }

    pub fn type_key(&mut self, key: Key) -> Next {
        if self.expects_output()
            && let Some(typed) = key.begins_number()
        {
            return self.ask_output(&typed);
        }
        if let Some(letter) = self.letter_of(key) {
            self.want(Move::Letter(letter));
        }
        Next::Stay
    }

    pub(super) fn ask_output(&self, typed: &str) -> Next {
        let allowed = match self.game().unit() {
            unit if unit.places == 0 => "whole number".into(),
            unit => format!("multiple of {}", unit.show(1)),
        };
        Prompt::ask(Reply::Output, "Output", &format!("Eve's output, any {allowed}:"), typed)
    }

    pub(super) fn ask_bound(&self) -> Next {
        let symbol = self.game().about().symbol;
        let message = format!("A new value for {symbol}, which is {}:", self.voice().limit());
        Prompt::ask(Reply::Bound, "Bound", &message, "")
    }

    /// Asks for the least bound, in a dialog with this title.
    pub fn ask_least(&self, title: &'static str, typed: &str) -> Next {
        let message = format!("The least {} with which Eve wins:", self.game().about().symbol);
        Prompt::ask(Reply::Bound, title, &message, typed)
    }

    pub fn reply(&mut self, reply: Reply, context: &mut Context) {
        match reply {
            Reply::Output(text) => match self.game().unit().read(&text) {
                Ok(output) => self.want(Move::Output(output)),
                Err(why) => context.notify(format!("That is no output: {why}.")),
            },
            Reply::Bound(text) => {
                if let Some(bound) = self.read_bound(&text, context) {
                    self.set_bound(bound);
                }
            }
            Reply::Retry(moves) => {
                self.driver.halt();
                self.driver.session_mut().rewind(moves);
                self.show_the_moves();
            }
            _ => {}
        }
    }

    /// If the text is no bound, the person is told why.
    pub fn read_bound(&self, text: &str, context: &mut Context) -> Option<Weight> {
        match self.game().unit().read(text) {
            Ok(bound @ 0..=LARGEST_BOUND) => return Some(bound),
            Ok(_) => context.notify(GameError::Bound),
            Err(why) => context.notify(format!("That is no bound: {why}.")),
        }
        None
    }

    pub(super) fn undo(&mut self) {
        self.driver.halt();
        self.driver.session_mut().undo();
    }

    pub(super) fn step_forward(&mut self) {
        if self.driver.concession().is_some() {
            self.driver.play_on();
        } else if self.driver.is_watched() && self.play().turn().is_some() {
            self.driver.step();
        } else {
            self.redo();
        }
    }

    pub(super) fn step_bound(&mut self, by: isize) {
        if self.panes.is_on_extra_windows() {
            self.panes.widen(by);
        } else {
            self.set_bound(self.game().bound() + by as Weight);
        }
    }

    pub(super) fn step_ratio(&mut self, by: isize, context: &mut Context) {
        let game = self.game();
        let known = context.answers.exact_ratios(game.subject(), game.algorithm());
        match game.moved_to(next_ratio(game.ratio(), by > 0, &known)) {
            Ok(game) => self.set_ratio(game),
            Err(error) => context.notify(error),
        }
    }

    pub(super) fn scroll_or_select(&mut self, by: isize, context: &Context) {
        if self.panes.can_scroll() {
            self.scroll(self.panes.arrangement.focus, by, context);
        } else {
            self.driver.shift_selection(by);
        }
    }

    pub(super) fn scroll(&mut self, pane: Pane, by: isize, context: &Context) {
        if pane != Pane::Strategy {
            return self.panes.scroll(pane, by);
        }
        let (present, count) = match self.view(context).strategy {
            Some(StrategyView::Found(found)) => strategy::present(found, self.play()),
            _ => (None, 0),
        };
        self.panes.select_in_strategy(by, present, count);
    }

    /// Opens the person's last mistake, or says why there is none to see.
    pub(super) fn review(&mut self, context: &mut Context) -> Next {
        if context.refuses_to_reveal() {
            return Next::Stay;
        }
        match self.session().last_mistake() {
            Some(blunder) => {
                let is_one_player = self.side() != Side::Both;
                let review = Review::new(self.play(), blunder, self.origin.clone());
                Next::push(if is_one_player { review.of_the_person() } else { review })
            }
            None => {
                context.notify(self.why_no_mistake());
                Next::Stay
            }
        }
    }

    fn why_no_mistake(&self) -> String {
        let (undoable, _) = self.history();
        let start = self.play().moves().len() - undoable;
        let is_all_known =
            (start..=start + undoable).all(|at| self.session().winner_at(at).is_some());
        match self.session().winner_at(start) {
            Some(winner) if !self.side().plays(winner) => format!(
                "You had no win to throw away: with {} = {}, {winner} could force a win from the start.",
                self.game().about().symbol,
                self.voice().limit()
            ),
            _ if is_all_known => "No move so far has thrown a win away.".into(),
            _ => "It is unknown whether a move has thrown a win away.".into(),
        }
    }

    pub(super) fn move_focus(&mut self, by: isize, has_aside: bool, context: &Context) {
        let order = self.panes.order(&self.view(context), has_aside);
        self.panes.move_focus(&order, by);
    }

    pub(super) fn toggle_zoom(&mut self) {
        self.panes.toggle_zoom(self.has_result());
    }

    pub(super) fn toggle_windows(&mut self) {
        let (_, denominator) = self.game().ratio().fraction();
        self.panes.toggle_windows((self.game().bound() / denominator).max(2));
    }

    pub(super) fn toggle_hints(&mut self, context: &mut Context) {
        if !context.refuses_to_reveal() {
            self.panes.arrangement.has_hints = !self.panes.arrangement.has_hints;
        }
    }

    /// In the delay game the determinizer first grows with the play, and is then shown whole.
    pub(super) fn next_strategy(&mut self) {
        self.panes.show_strategy(match self.panes.arrangement.strategy {
            None if self.play().view().window.is_some() => Some(Extent::Met),
            None | Some(Extent::Met) => Some(Extent::Whole),
            Some(Extent::Whole) => None,
        });
    }

    pub(super) fn next_side(&mut self) -> Next {
        let side = match (self.game().algorithm(), self.side()) {
            (None, side) => side.next(),
            (Some(_), Side::Adam) => Side::Watch,
            (Some(_), _) => Side::Adam,
        };
        Next::Replace(screens::game(self.hand_over(side)))
    }

    pub(super) fn next_game(&mut self) {
        let session = Session::new(Play::new(self.game().next_kind().with_bound(0)), self.side());
        *self = Self::new(session, Opening::Winnable).with_origin(self.origin.clone());
    }

    /// Exports the strategy if it is on show, unless the automaton has the focus.
    pub(super) fn export(&mut self, context: &mut Context) -> Next {
        let exported = match self.view(context).strategy {
            Some(StrategyView::Found(found)) if self.panes.arrangement.focus != Pane::Diagram => {
                strategy::exported(found, self.play())
            }
            _ => None,
        };
        let Some((strategy, highlights)) = exported else {
            return Export::subject(self.game().subject(), Marks::highlights(self.play()), context);
        };
        let noun = if self.play().view().window.is_some() { "determinizer" } else { "strategy" };
        Export::ask(noun, strategy, highlights, context)
    }

    /// Explains the present position if Adam wins it, and otherwise the nearest game that he does.
    pub(super) fn explain(&mut self, context: &mut Context) -> Next {
        if context.refuses_to_reveal() {
            return Next::Stay;
        }
        let adam_wins = |at: usize| self.session().winner_at(at) == Some(Player::Adam);
        let play = self.play();
        let origin = self.origin.clone();
        let won_since = (0..=play.moves().len()).rev().take_while(|&at| adam_wins(at)).last();
        Next::push(match won_since {
            Some(earliest) if play.turn().is_none() => Explain::new(play.prefix(earliest), origin),
            Some(_) => Explain::new(play.clone(), origin),
            None if adam_wins(0) => Explain::new(play.prefix(0), origin),
            None => Explain::just_below_the_least(self.game().clone(), origin),
        })
    }
}
