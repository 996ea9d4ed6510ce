//! Moving between the panes, and within one.

use super::{Panes, layout};
use crate::automaton::Weight;
use crate::session::framing::{Extent, Pane};
use crate::session::view::BoardView;
use crate::tui::diagram::Diagram;
use crate::tui::keys::{cycled, moved};

impl Panes {
    /// The panes in the order of Tab.
    pub fn order(&self, view: &BoardView<'_>, has_aside: bool) -> Vec<Pane> {
        let mut order = vec![Pane::Moves, Pane::Diagram];
        if self.arrangement.strategy.is_some() {
            order.push(Pane::Strategy);
        }
        order.extend(layout::figures(view));
        order.push(Pane::Log);
        if has_aside {
            order.push(Pane::Aside);
        }
        order
    }

    fn focus_on(&mut self, pane: Pane) {
        self.arrangement.focus = pane;
        self.scroll = 0;
    }

    pub fn show_the_moves(&mut self) {
        self.arrangement.is_zoomed = false;
        self.focus_on(Pane::Moves);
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
        if extent.is_none() && self.arrangement.focus == Pane::Strategy {
            self.focus_on(Pane::Moves);
        }
    }

    pub fn select_in_strategy(&mut self, by: isize, present: Option<usize>, count: usize) {
        let cursor = &mut self.arrangement.strategy_cursor;
        *cursor = Some(moved(cursor.or(present).unwrap_or(0), by, count));
    }

    pub fn pans(&self) -> bool {
        self.arrangement.focus == Pane::Diagram && self.diagram.is_partial()
    }

    /// Whether the focused pane has anything to scroll.
    pub fn can_scroll(&self) -> bool {
        self.pans() || self.scroll_limit.get() > 0
    }

    pub fn scroll(&mut self, by: isize) {
        if self.pans() {
            self.diagram.scroll(by);
        }
        // The log is anchored at its end, so there a scroll counts upward.
        let by = if self.arrangement.focus == Pane::Log { -by } else { by };
        self.scroll = moved(self.scroll, by, self.scroll_limit.get() + 1);
    }

    /// After a move.
    pub fn recentre(&mut self) {
        self.scroll = 0;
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
