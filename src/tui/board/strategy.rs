//! Finds Eve's strategy for a board, and where a play is in it.

use crate::budget::Exhausted;
use crate::energy::Player;
use crate::format::Highlights;
use crate::games::{Game, Move, Subject};
use crate::play::Play;
use crate::play::strategy::eve::automaton::StrategyAutomaton;
use crate::play::strategy::eve::{EvesStrategy, table};
use crate::session::framing::Extent;
use crate::session::view::StrategyView;
use crate::tui::Context;
use crate::tui::task::Task;

#[derive(Debug, Default)]
pub struct StrategyFinder {
    /// What `found` is for: a game and, if it grows with the play, its moves.
    wanted: Option<(Game, Option<Vec<Move>>)>,
    task: Option<Task<Result<EvesStrategy, Exhausted>>>,
    found: Option<Result<EvesStrategy, Exhausted>>,
}

impl StrategyFinder {
    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    /// Says whether an earlier strategy has been dropped.
    pub fn update(&mut self, extent: Option<Extent>, play: &Play, context: &Context) -> bool {
        let (game, moves) = (play.game(), (extent == Some(Extent::Met)).then(|| play.moves()));
        let fits = |(known, played): &mut (Game, Option<Vec<Move>>)| {
            extent.is_some() && known.is_same(game) && played.as_deref() == moves
        };
        let is_stale = self.wanted.take_if(|wanted| !fits(wanted)).is_some();
        if is_stale {
            *self = Self::default();
        }
        if extent.is_some() && self.wanted.is_none() {
            let own = game.clone();
            match game.automaton().filter(|_| moves.is_some()) {
                Some(source) => {
                    let met = StrategyAutomaton::met(source, &play.trace(game.bound()));
                    self.found = Some(Ok(EvesStrategy::Drawn(met)));
                }
                None => {
                    let find = move |budget: &_| EvesStrategy::find(&own, budget);
                    self.task = Some(Task::spawn(context, find));
                }
            }
            self.wanted = Some((game.clone(), moves.map(Vec::from)));
        }
        while let Some(found) = Task::take(&mut self.task) {
            self.found = Some(found);
        }
        is_stale
    }

    pub fn view(&self) -> Option<StrategyView<'_>> {
        self.wanted.as_ref().map(|_| match &self.found {
            Some(Ok(found)) => StrategyView::Found(found),
            Some(Err(cause)) => StrategyView::Failed(*cause),
            None => StrategyView::Pending(
                self.task.as_ref().and_then(Task::progress).unwrap_or_default(),
            ),
        })
    }

    pub fn present(&self, play: &Play) -> (Option<usize>, usize) {
        self.found.iter().flatten().next().map_or((None, 0), |found| present(found, play))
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
