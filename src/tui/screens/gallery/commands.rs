//! What the keys of the gallery do.

use super::Gallery;
use crate::course::attempt::Attempt;
use crate::format::Highlights;
use crate::games::Game;
use crate::lab::Problem;
use crate::play::Play;
use crate::session::Session;
use crate::session::framing::{Arrangement, Extent};
use crate::session::opening::{Opening, next_ratio};
use crate::session::side::Side;
use crate::solve::{Least, RatioAnswer};
use crate::tui::Context;
use crate::tui::board::Board;
use crate::tui::item::Item;
use crate::tui::keys::{Action, moved};
use crate::tui::origin::Origin;
use crate::tui::screens::browser::Browser;
use crate::tui::screens::course::Course;
use crate::tui::screens::dialogs::Prompt;
use crate::tui::screens::editor::Editor;
use crate::tui::screens::export::Export;
use crate::tui::screens::game::LessonScreen;
use crate::tui::screens::setup::Setup;
use crate::tui::screens::word::WordScreen;
use crate::tui::screens::{self, Next, Reply, Screen};
use crate::tui::table::{Table, label_if};
use crate::tui::task::Task;

/// A handler for the selected item's game.
fn on_game(
    open: fn(&Gallery, Game, &mut Context) -> Next,
) -> impl FnOnce(&mut Gallery, &mut Context) -> Next {
    move |own, context| {
        own.item_mut().await_ratios(context);
        own.item().game(context).map_or(Next::Stay, |game| open(own, game, context))
    }
}

/// The same, for what would give a hidden verdict away.
fn revealing(
    handler: impl FnOnce(&mut Gallery, &mut Context) -> Next,
) -> impl FnOnce(&mut Gallery, &mut Context) -> Next {
    |own, context| if context.withholds() { Next::Stay } else { handler(own, context) }
}

impl Gallery {
    pub(super) fn offer(&self, table: &mut Table<Self>, context: &Context) {
        let (item, subject) = (self.item(), self.item().subject());
        if self.zoomed {
            table.on(Action::Back, "back", "", |own, _| own.zoomed = false);
        } else if self.task.is_some() || item.verdicts.is_busy() {
            table.on(Action::Back, "cancel", "Cancel the solve", |own, _| {
                own.task.as_ref().map_or_else(|| own.item().verdicts.cancel(), Task::cancel)
            });
        }
        if let Some(at) = self.resumable(context) {
            table.on(
                Action::Resume,
                "resume",
                "Take up the game that you left",
                move |_, context| {
                    let (_, mut screen) = context.left.remove(at);
                    screen.reload(context);
                    Next::Push(screen)
                },
            );
        }
        if subject.is_some() {
            table.on(Action::Accept, "play", "Pick a game and a side", on_game(Self::set_up));
        } else if !self.starts().is_empty() {
            let help = "Pick the state in which this drawing starts";
            table.on(Action::Accept, "pick a start", help, |own, _| Next::push(own.start_picker()));
        }
        if item.family.is_some() || item.problem.is_some() {
            let help = ["Raise the family's parameter", "Lower it"];
            table.on_pair([Action::Raise, Action::Lower], "parameter", help, |own, by, context| {
                own.item_mut().turn(0, by as i32, context)
            });
        }
        if matches!(item.problem, Some(Problem::Paging { .. } | Problem::Servers { .. })) {
            let help = ["Raise its second parameter", "Lower that"];
            table.on_pair([Action::Widen, Action::Narrow], "second", help, |own, by, context| {
                own.item_mut().turn(1, by as i32, context)
            });
        }
        let help = ["Attack the first algorithm", "Attack the second", "Attack the third"];
        let algorithms = item.textbook().map_or(0, |problem| problem.algorithms().len());
        for (at, help) in help.into_iter().enumerate().take(algorithms) {
            let label = label_if(at == 0, "attack");
            table.on(Action::Attack(at), label, help, move |own, context| own.attack(at, context));
        }
        table.on(Action::Lessons, "lessons", "Take the guided course", |_, context| {
            Next::push(Course::new(&context.memory))
        });
        table.on(Action::Puzzle, "puzzle", "Open the next puzzle", |_, context| {
            Next::push(LessonScreen::new(Attempt::puzzle(context.memory.next_puzzle())))
        });
        if subject.is_some() {
            let help = "List all states in place of the diagram";
            table.on(Action::Overview, item.diagram.overview_label(), help, |own, _| {
                own.item_mut().diagram.toggle_overview()
            });
        }
        table.on(Action::Open, "open", "Open a file", |_, context| {
            Next::push(Browser::new(context))
        });
        table.on(Action::Edit, "edit", "Edit this automaton", |own, context| {
            let bare = context.hide_verdicts.then(|| own.item().undescribed(context)).flatten();
            Editor::open(bare.as_ref().unwrap_or(own.item()), context)
        });
        if subject.is_some() {
            let [strategy, why] = [Self::show_strategy, Self::explain].map(on_game).map(revealing);
            table.on(Action::Strategy, "strategy", "See how Eve wins", strategy);
            table.on(Action::Explain, "why", "See why Eve loses with less", why);
            table.on(Action::Zoom, "zoom", "Enlarge the diagram", |own, _| own.zoomed ^= true);
        }
        if item.diagram.is_partial() {
            let help = ["Pan to the next state", "Pan back"];
            table.on_pair([Action::Right, Action::Left], "pan", help, |own, by, _| {
                own.item_mut().diagram.pan(by)
            });
        }
        table.on(Action::New, "new", "Write a new automaton", |_, context| {
            Next::push(Editor::template(context))
        });
        if subject.is_some_and(|subject| subject.automaton().is_some()) {
            let word =
                on_game(|own, game, _| WordScreen::open(game.subject(), "", own.origin().title));
            table.on(Action::Word, "word", "Try a word", word);
            let shrink = revealing(|own, context| own.shrink(&own.same_verdicts(), context));
            table.on(Action::Shrink, "shrink", "Shrink, keeping the verdicts", shrink);
            let ask = revealing(|own, _| {
                let message = "Remove whatever can go while this holds:";
                Prompt::ask(Reply::Text, "Shrink", message, &own.same_verdicts())
            });
            table.on(Action::ShrinkWhere, "", "Shrink under a condition", ask);
        }
        if subject.is_some() {
            let export = on_game(|_, game, context| {
                Export::subject(game.subject(), Highlights::default(), context)
            });
            table.on(Action::Export, "export", "Export as RON, DOT or TikZ", export);
        }
        table.on(Action::HideVerdict, "hide", "Hide or show verdicts", |_, context| {
            context.toggle_verdicts()
        });
        table.browse(|own, by, context| {
            own.task = None;
            own.select(moved(own.cursor, by, own.items.len()));
            own.reload(context);
        });
    }

    /// Among the games that were left, the last on the selected item, or else the last of all.
    pub(super) fn resumable(&self, context: &Context) -> Option<usize> {
        let last = context.left.len().checked_sub(1)?;
        let title = Origin::title_of(self.item());
        Some(context.left.iter().rposition(|(own, _)| *own == title).unwrap_or(last))
    }

    /// Opens a game against the selected problem's algorithm at this place in its list.
    fn attack(&mut self, at: usize, context: &mut Context) -> Next {
        self.item_mut().await_ratios(context);
        let Some(board) = self.algorithms.attack(at, &self.items[self.cursor], context) else {
            context.notify("The ratios are still being worked out. Try again in a moment.");
            return Next::Stay;
        };
        Next::Push(screens::game(board.with_origin(self.origin())))
    }

    fn item_mut(&mut self) -> &mut Item {
        &mut self.items[self.cursor]
    }

    fn origin(&self) -> Origin {
        Origin::of(self.item())
    }

    fn set_up(&self, game: Game, _: &mut Context) -> Next {
        let verdicts = &self.item().verdicts;
        let setup =
            Setup::new(game.subject().clone(), Some(game.kind()), verdicts.known(), self.origin());
        Next::push(setup.at_ratio(game.ratio(), verdicts.ratios.exact()))
    }

    fn show_strategy(&self, game: Game, _: &mut Context) -> Next {
        let mut board = Board::new(Session::new(Play::new(game), Side::Adam), Opening::Least);
        board.arrange(Arrangement { strategy: Some(Extent::Whole), ..Arrangement::default() });
        Next::Push(screens::game(board.with_origin(self.origin())))
    }

    /// Where Eve needs nothing added at her best ratio, only a smaller ratio is less.
    fn explain(&self, game: Game, _: &mut Context) -> Next {
        let is_tight = |answer: &RatioAnswer| {
            answer.least.exact() == Some(game.ratio()) && answer.regret == Some(Least::Exact(0))
        };
        let is_tight = self.item().verdicts.ratios.answers.iter().flatten().any(is_tight);
        let below = game.moved_to(next_ratio(game.ratio(), false, &[])).ok().filter(|_| is_tight);
        let game = below.unwrap_or(game);
        Next::Push(screens::reason(Play::new(game), true, self.origin()))
    }
}
