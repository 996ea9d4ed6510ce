//! Eve's strategy on a board, and where the play is in it.

use super::Board;
use crate::energy::Player;
use crate::format::Highlights;
use crate::games::Subject;
use crate::play::Play;
use crate::play::strategy::eve::automaton::StrategyAutomaton;
use crate::play::strategy::eve::{EvesStrategy, table};
use crate::session::framing::Extent;
use crate::session::view::StrategyView;
use crate::tui::Context;
use crate::tui::answers::{Answers, Inquiry, Told};

impl Board {
    /// Keeps the strategy on show up to the game and, where it grows with the play, to its moves.
    pub(super) fn find_strategy(&mut self, context: &mut Context) {
        let play = self.driver.session().play();
        let game = play.game();
        let extent = self.panes.arrangement.strategy;
        let inquiry = extent.map(|extent| match extent {
            Extent::Met => Inquiry::of_play(play),
            Extent::Whole => Inquiry::of_game(game),
        });
        if self.solving.strategy_of != inquiry {
            if self.solving.strategy_of.is_some() {
                self.panes.arrangement.strategy_cursor = None;
            }
            self.solving.strategy_of = inquiry;
            self.solving.windows_met = None;
        }
        match (extent, game.automaton()) {
            (None, _) => {}
            (Some(Extent::Met), Some(source)) => {
                if self.solving.windows_met.is_none() {
                    let met = StrategyAutomaton::met(source, &play.trace(game.bound()));
                    self.solving.windows_met = Some(EvesStrategy::Drawn(met));
                }
            }
            (Some(_), _) => context.answers.want_strategy(game),
        }
    }

    pub(super) fn strategy_view<'a>(&'a self, answers: &'a Answers) -> Option<StrategyView<'a>> {
        if self.panes.arrangement.strategy? == Extent::Met
            && let Some(met) = &self.solving.windows_met
        {
            return Some(StrategyView::Found(met));
        }
        Some(match answers.strategy(self.game()) {
            Told::Hidden => StrategyView::Hidden,
            Told::Pending(progress) => StrategyView::Pending(progress.unwrap_or_default()),
            Told::Known(Ok(found)) => StrategyView::Found(found),
            Told::Known(Err(cause)) => StrategyView::Failed(*cause),
        })
    }
}

/// Where the play is among the states or rows, and how many there are.
pub fn present(strategy: &EvesStrategy, play: &Play) -> (Option<usize>, usize) {
    match strategy {
        EvesStrategy::Drawn(drawn) => {
            (drawn.path(play).and_then(|path| Some(path.last()?.index())), drawn.memories.len())
        }
        EvesStrategy::Table(rows) => {
            let mut views = (0..=play.moves().len()).map(|at| play.view_at(at));
            let begun = views.rfind(|view| view.begins_round()).map(|view| view.tokens());
            (rows.iter().position(|row| Some(row.tokens) == begun), rows.len())
        }
        EvesStrategy::None(_) => (None, 0),
    }
}

/// The strategy as a graph, with the play marked.
pub fn exported(strategy: &EvesStrategy, play: &Play) -> Option<(Subject, Highlights)> {
    let (subject, path) = match strategy {
        EvesStrategy::Drawn(drawn) => {
            (Subject::Automaton(drawn.automaton.clone()), drawn.path(play).unwrap_or_default())
        }
        EvesStrategy::Table(rows) => {
            let source = play.game().subject();
            let graph = table::graph(source, rows)?;
            let views = (0..=play.moves().len())
                .map(|at| play.view_at(at))
                .filter(|view| view.begins_round());
            let names = views.map(|view| table::name(source, view.tokens()));
            let path: Option<_> =
                names.map(|name| graph.states().find(|&state| graph.name(state) == name)).collect();
            (graph, path.unwrap_or_default())
        }
        EvesStrategy::None(_) => return None,
    };
    let states = path.last().map(|&state| (state, Player::Eve)).into_iter().collect();
    let arrows = path.windows(2).map(|ends| (ends[0], ends[1]));
    let arrows =
        arrows.filter(|&(from, to)| subject.successors(from).any(|next| next == to)).collect();
    Some((subject, Highlights { states, arrows }))
}
