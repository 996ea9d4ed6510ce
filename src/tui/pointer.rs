//! What a click and the wheel do, by what the frame drew under them.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::app::App;
use super::events::Gesture;
use super::frame::ClickTarget;
use super::keys::Action;
use crate::automaton::StateId;
use crate::games::{Arrows, StateShape, Subject};

const MOST_ARROWS_TOLD: usize = 8;

impl App {
    pub(super) fn point(&mut self, gesture: Gesture, at: Position) {
        match gesture {
            Gesture::Click => self.click(at),
            Gesture::Wheel(by) => self.turn_wheel(by, at),
        }
    }

    fn click(&mut self, at: Position) {
        // An earlier key or click may have changed the screen since it was last drawn.
        let area = self.spots.borrow().area;
        self.draw(&mut Buffer::empty(area));
        self.context.notice = None;
        let Some(spot) = self.spots.borrow().under(at).into_iter().next() else { return };
        match &spot.target {
            ClickTarget::Notice => {}
            ClickTarget::Command(action) => self.perform(*action),
            ClickTarget::Row(0) => self.perform(Action::Accept),
            ClickTarget::Row(by) => self.browse(*by),
            target => {
                // The screen's own answer, if it has one, takes the place of this.
                if let ClickTarget::State(subject, state) = target {
                    self.context.notify(describe(subject, *state));
                }
                self.with_top(|screen, context| screen.click(&spot, at, context));
            }
        }
    }

    fn turn_wheel(&mut self, by: isize, at: Position) {
        let under = self.spots.borrow().under(at);
        let top = self.screens.len() - 1;
        self.screens[top].turn_wheel(&under, by, &mut self.context);
    }

    fn browse(&mut self, by: isize) {
        let top = self.screens.len() - 1;
        self.screens[top].browse(by, &mut self.context);
    }
}

/// A state with the arrows that leave it, which a crowded diagram may only list.
fn describe(subject: &Subject, state: StateId) -> String {
    let name = subject.label(state);
    let kind = match subject.shape(state) {
        StateShape::Accepting => format!("{name} accepts."),
        StateShape::Plain => format!("{name} does not accept."),
        StateShape::Owned(owner) => format!("{owner} moves at {name}."),
    };
    let arrows = subject.arrows(state);
    if arrows.is_empty() {
        return format!("{kind} No arrow leaves it.");
    }
    let sign = Arrows::on_screen().sign();
    let shown = arrows.iter().take(MOST_ARROWS_TOLD);
    let mut told: Vec<_> =
        shown.map(|arrow| format!("{} {sign} {}", arrow.label, subject.label(arrow.to))).collect();
    if arrows.len() > MOST_ARROWS_TOLD {
        told.push(format!("and {} more", arrows.len() - MOST_ARROWS_TOLD));
    }
    format!("{kind} Its arrows: {}", told.join("; "))
}
