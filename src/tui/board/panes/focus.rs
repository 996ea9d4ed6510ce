//! Moving between the panes, and within one.

use super::{Panes, TextWindow, layout};
use crate::automaton::Weight;
use crate::session::framing::{Extent, Pane, Topic};
use crate::session::view::BoardView;
use crate::tui::diagram::Diagram;
use crate::tui::keys::{cycled, moved};

impl Panes {
    /// The panes in the order of Tab.
    pub fn order(&self, view: &BoardView<'_>, has_aside: bool) -> Vec<Pane> {
        if view.topic == Topic::Building {
            return vec![Pane::Diagram, Pane::Aside];
        }
        let mut order = vec![Pane::Moves, Pane::Diagram];
        if self.arrangement.strategy.is_some() {
            order.push(Pane::Strategy);
        }
        order.extend(layout::figures(view));
        order.push(Pane::Log);
        // On a small screen the aside is the pane in front, until another is asked for.
        if has_aside && self.is_compact.get() {
            order.insert(1, Pane::Aside);
        } else if has_aside {
            order.push(Pane::Aside);
        }
        order
    }

    pub fn focus_on(&mut self, pane: Pane) {
        self.arrangement.focus = pane;
        if pane != Pane::Moves {
            self.front = Some(pane);
        }
    }

    pub fn show_the_moves(&mut self) {
        self.arrangement.is_zoomed = false;
        self.arrangement.focus = Pane::Moves;
        self.front = None;
    }

    pub fn bring_to_front(&mut self, pane: Pane) {
        self.front = Some(pane);
    }

    /// The one pane that a small screen shows beside the moves.
    pub(super) fn in_front(&self, order: &[Pane]) -> Pane {
        match (self.arrangement.focus, self.front) {
            (Pane::Moves, Some(front)) if order.contains(&front) => front,
            (Pane::Moves, _) => order[1],
            (focus, _) => focus,
        }
    }

    pub fn move_focus(&mut self, order: &[Pane], by: isize) {
        let at = order.iter().position(|&pane| pane == self.arrangement.focus).unwrap_or(0);
        self.focus_on(order[cycled(at, by, order.len())]);
    }

    pub fn toggle_zoom(&mut self, has_result: bool) {
        if self.arrangement.is_zoomed {
            return self.show_the_moves();
        }
        self.arrangement.is_zoomed = true;
        // Nobody who asks for a larger view first means the list of moves.
        self.focus_on(match (self.arrangement.focus, self.arrangement.strategy) {
            (Pane::Moves, Some(_)) if !has_result => Pane::Strategy,
            (Pane::Moves, None) if !has_result => Pane::Diagram,
            (focus, _) => focus,
        });
    }

    /// Opens or closes the delay panes in a game that has none of its own.
    pub fn toggle_windows(&mut self, k: Weight) {
        if self.arrangement.delay.is_some() {
            self.arrangement.delay = None;
            self.focus_on(Pane::Moves);
        } else {
            self.arrangement.delay = Some(k);
            self.focus_on(Pane::Ruler);
        }
    }

    pub fn is_on_extra_windows(&self) -> bool {
        self.arrangement.delay.is_some()
            && matches!(self.arrangement.focus, Pane::Ruler | Pane::Delays | Pane::Determinizer)
    }

    pub fn widen(&mut self, by: isize) {
        self.arrangement.delay = self.arrangement.delay.map(|k| (k + by as Weight).max(0));
    }

    pub fn show_strategy(&mut self, extent: Option<Extent>) {
        self.arrangement.strategy = extent;
        self.strategy_diagram = Diagram::default();
        self.front = Some(Pane::Strategy);
        if extent.is_none() && self.arrangement.focus == Pane::Strategy {
            self.focus_on(Pane::Moves);
        }
    }

    pub fn select_in_strategy(&mut self, by: isize, present: Option<usize>, count: usize) {
        let cursor = &mut self.arrangement.strategy_cursor;
        *cursor = Some(moved(cursor.or(present).unwrap_or(0), by, count));
    }

    pub fn pans(&self) -> bool {
        let has_the_arrows = !self.is_compact.get() || self.arrangement.is_zoomed;
        self.arrangement.focus == Pane::Diagram && self.diagram.is_partial() && has_the_arrows
    }

    /// Whether the focused pane has anything to scroll.
    pub fn can_scroll(&self) -> bool {
        let focus = self.arrangement.focus;
        // A small screen shows a figure only while it has the focus, and the arrows must still
        // select the move to go with it.
        let is_read_through =
            matches!(focus, Pane::Moves | Pane::Aside | Pane::Log | Pane::Strategy);
        if self.is_compact.get() && !self.arrangement.is_zoomed && !is_read_through {
            return false;
        }
        self.pans() || focus == Pane::Strategy || self.window_on(focus).hidden > 0
    }

    fn window_on(&self, pane: Pane) -> TextWindow {
        self.text_windows.borrow().get(&pane).copied().unwrap_or_default()
    }

    pub fn scroll(&mut self, pane: Pane, by: isize) {
        if pane == Pane::Diagram {
            return self.diagram.scroll(by);
        }
        let TextWindow { first, hidden } = self.window_on(pane);
        let now = self.scrolled.get(&pane).copied().unwrap_or(first);
        self.scrolled.insert(pane, moved(now, by, hidden + 1));
    }

    /// After a move.
    pub fn recentre(&mut self) {
        self.scrolled.clear();
        self.arrangement.strategy_cursor = None;
        self.diagram.recentre();
    }

    pub fn overview_label(&self) -> &'static str {
        match self.arrangement.focus {
            Pane::Strategy => self.strategy_diagram.overview_label(),
            _ => self.diagram.overview_label(),
        }
    }

    pub fn toggle_overview(&mut self) {
        match self.arrangement.focus {
            Pane::Strategy => self.strategy_diagram.toggle_overview(),
            _ => self.diagram.toggle_overview(),
        }
    }
}
