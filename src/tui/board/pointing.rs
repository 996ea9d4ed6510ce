//! Clicks and the wheel on a board.

use super::Board;
use crate::automaton::StateId;
use crate::games::Move;
use crate::session::framing::Pane;
use crate::tui::Context;
use crate::tui::frame::{ClickTarget, Hotspot};
use crate::tui::keys::moved;

impl Board {
    pub fn click(&mut self, target: &ClickTarget, context: &mut Context) {
        match target {
            ClickTarget::Move(wanted) => self.choose(*wanted),
            ClickTarget::Pane(pane) => self.panes.focus_on(*pane),
            ClickTarget::State(subject, state) if subject.is_same(self.game().subject()) => {
                self.go_to_state(*state, context);
            }
            ClickTarget::State(_, state) => {
                context.notice = None;
                self.panes.focus_on(Pane::Strategy);
                self.panes.arrangement.strategy_cursor = Some(state.index());
            }
            _ => {}
        }
    }

    /// Plays a listed move, if it is the person's to play.
    fn choose(&mut self, wanted: Move) {
        let place = self.play().legal_moves().iter().position(|&legal| legal == wanted);
        if let Some(at) = place
            && self.selected().is_some()
        {
            self.driver.select(at);
            self.want(wanted);
        }
    }

    /// Plays the move that leads to `state`. If several do, each click selects the next of them.
    fn go_to_state(&mut self, state: StateId, context: &mut Context) {
        let Some((selected, _)) = self.driver.selected() else { return };
        let play = self.play();
        let moves = play.legal_moves();
        let leads_there = |at: &usize| match moves[*at] {
            Move::Start(start) => start == state,
            other => play.step(other).arrow.is_some_and(|(_, to)| to == state),
        };
        let places: Vec<_> = (0..moves.len()).filter(leads_there).collect();
        match places[..] {
            [] => {}
            [only] => {
                context.notice = None;
                self.choose(moves[only]);
            }
            [first, ..] => {
                let next = places.iter().copied().find(|&at| at > selected).unwrap_or(first);
                self.driver.select(next);
                context
                    .notify("Several moves lead there. Click again for another, or press Enter.");
            }
        }
    }

    /// Scrolls the pane under the pointer, and leaves the focus where it is.
    pub fn turn_wheel(&mut self, under: &[Hotspot], by: isize, context: &Context) {
        let pane = under.iter().find_map(|spot| match spot.target {
            ClickTarget::Pane(pane) => Some(pane),
            _ => None,
        });
        match (pane, self.driver.selected()) {
            (Some(Pane::Moves), Some((at, _))) => {
                self.driver.select(moved(at, by, self.play().legal_moves().len()));
            }
            (Some(pane), _) => self.scroll(pane, by, context),
            (None, _) => {}
        }
    }
}
