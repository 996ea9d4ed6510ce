//! What the keys of the gallery do.

use super::climb::ClimbScreen;
use super::{Gallery, algorithms};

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
use crate::tui::screens::compare::CompareScreen;
use crate::tui::screens::course::Course;
use crate::tui::screens::dialogs::Prompt;
use crate::tui::screens::editor::Editor;
use crate::tui::screens::export::Export;
use crate::tui::screens::puzzles::PuzzleList;
use crate::tui::screens::setup::Setup;
use crate::tui::screens::word::WordScreen;
use crate::tui::screens::{self, Explain, Next, Reply, Screen};
use crate::tui::table::{Table, label_if};

/// A handler for the selected item's game.
fn on_game(
    open: fn(&Gallery, Game, &mut Context) -> Next,
) -> impl FnOnce(&mut Gallery, &mut Context) -> Next {
    move |gallery, context| match gallery.item().game(&mut context.answers) {
        Some(game) => open(gallery, game, context),
        None => Next::Stay,
    }
}

/// A handler that is of no use while the verdicts are hidden.
fn revealing(
    handler: impl FnOnce(&mut Gallery, &mut Context) -> Next,
) -> impl FnOnce(&mut Gallery, &mut Context) -> Next {
    |gallery, context| {
        if context.refuses_to_reveal() { Next::Stay } else { handler(gallery, context) }
    }
}

impl Gallery {
    pub(super) fn offer(&self, table: &mut Table<Self>, context: &Context) {
        self.offer_playing(table, context);
        self.offer_parameters(table);
        self.offer_overview(table);
        table.on(Action::Lessons, "lessons", "Take the guided course", |_, context| {
            Next::push(Course::new(&context.memory))
        });
        table.on(Action::Puzzle, "puzzle", "Open the list of puzzles", |_, context| {
            Next::push(PuzzleList::new(&context.memory))
        });
        self.offer_looking(table);
        self.offer_working(table);
        table.on(Action::HideVerdict, "hide", "Hide or show verdicts", |_, context| {
            context.toggle_verdicts();
        });
        table.browse(|gallery, by, context| {
            gallery.errand.forget();
            gallery.select(moved(gallery.cursor, by, gallery.items.len()));
            gallery.reload(context);
        });
    }

    fn offer_playing(&self, table: &mut Table<Self>, context: &Context) {
        let subject = self.item().subject();
        let is_solving =
            subject.is_some_and(|subject| context.answers.is_finding_verdicts(subject));
        if self.is_zoomed {
            table.on(Action::Back, "back", "", |gallery, _| gallery.is_zoomed = false);
        } else if self.errand.is_busy() || is_solving {
            table.on(Action::Back, "cancel", "Cancel the solve", Self::cancel);
        }
        if let Some(at) = self.resumable(context) {
            let help = "Take up the game that you left";
            table.on(Action::Resume, "resume", help, move |_, context| {
                let (_, mut screen) = context.left.remove(at);
                screen.reload(context);
                Next::Push(screen)
            });
        }
        if subject.is_some() {
            table.on(Action::Accept, "play", "Pick a game and a side", on_game(Self::set_up));
        } else if !self.starts().is_empty() {
            let help = "Pick the state in which this drawing starts";
            table.on(Action::Accept, "pick a start", help, |gallery, _| {
                Next::push(gallery.start_picker())
            });
        }
    }

    /// A family's parameters, and a problem's algorithms.
    fn offer_parameters(&self, table: &mut Table<Self>) {
        let item = self.item();
        if item.family.is_some() || item.problem.is_some() {
            let help = ["Raise the family's parameter", "Lower the family's parameter"];
            table.on_pair(
                [Action::Raise, Action::Lower],
                "parameter",
                help,
                |gallery, by, context| {
                    gallery.item_mut().turn(0, by as i32, context);
                },
            );
        }
        if matches!(item.problem, Some(Problem::Paging { .. } | Problem::Servers { .. })) {
            let help = ["Raise the second parameter", "Lower the second parameter"];
            table.on_pair(
                [Action::Widen, Action::Narrow],
                "second",
                help,
                |gallery, by, context| {
                    gallery.item_mut().turn(1, by as i32, context);
                },
            );
        }
        let help = [
            "Attack the first algorithm",
            "Attack the second algorithm",
            "Attack the third algorithm",
        ];
        let algorithms = item.textbook().map_or(0, |problem| problem.algorithms().len());
        for (at, help) in help.into_iter().enumerate().take(algorithms) {
            let label = label_if(at == 0, "attack");
            table.on(Action::Attack(at), label, help, move |gallery, context| {
                gallery.attack(at, context)
            });
        }
    }

    fn offer_overview(&self, table: &mut Table<Self>) {
        let item = self.item();
        if item.subject().is_some() {
            let help = "List all states in place of the diagram";
            table.on(Action::Overview, item.diagram.overview_label(), help, |gallery, _| {
                gallery.item_mut().diagram.toggle_overview();
            });
        }
    }

    fn offer_looking(&self, table: &mut Table<Self>) {
        let item = self.item();
        table.on(Action::Open, "open", "Open a file", |_, context| {
            Next::push(Browser::new(context))
        });
        table.on(Action::Edit, "edit", "Edit this automaton", |gallery, context| {
            let bare = gallery.item().undescribed(context);
            Editor::open(bare.as_ref().unwrap_or(gallery.item()), context)
        });
        if item.subject().is_some() {
            let show_strategy = revealing(on_game(Self::show_strategy));
            table.on(Action::Strategy, "strategy", "See how Eve wins", show_strategy);
            let explain = revealing(on_game(Self::explain));
            table.on(Action::Explain, "why", "See why Eve loses with less", explain);
            table.on(Action::Zoom, "zoom", "Enlarge the diagram", |gallery, _| {
                gallery.is_zoomed = !gallery.is_zoomed;
            });
        }
        if item.diagram.is_partial() {
            let help = ["Pan to the next state", "Pan back"];
            table.on_pair([Action::Right, Action::Left], "pan", help, |gallery, by, _| {
                gallery.item_mut().diagram.pan(by);
            });
        }
    }

    /// What makes a new automaton, or works on the selected one.
    fn offer_working(&self, table: &mut Table<Self>) {
        table.on(Action::New, "new", "Write a new automaton", |_, context| {
            Next::push(Editor::template(context))
        });
        let Some(subject) = self.item().subject() else { return };
        if subject.automaton().is_some() {
            let word = on_game(|gallery, game, _| {
                WordScreen::open(game.subject(), "", gallery.origin().title)
            });
            table.on(Action::Word, "word", "Try a word", word);
            let help = "Compare it with a determinizer or an algorithm of yours";
            table.on(Action::Compare, "compare", help, |gallery, context| {
                CompareScreen::beside(gallery.item(), context)
            });
            let shrink = revealing(|gallery, context| {
                gallery.shrink(&gallery.same_verdicts(&context.answers), context)
            });
            table.on(Action::Shrink, "shrink", "Shrink, keeping the verdicts", shrink);
            let ask = revealing(|gallery, context| {
                let message = "Remove whatever can go while this holds:";
                Prompt::ask(
                    Reply::Text,
                    "Shrink",
                    message,
                    &gallery.same_verdicts(&context.answers),
                )
            });
            table.on(Action::ShrinkWhere, "", "Shrink under a condition", ask);
            let climb = revealing(|gallery, context| ClimbScreen::open(gallery.item(), context));
            table.on(Action::Climb, "climb", "Climb from this automaton toward a record", climb);
        }
        let export = on_game(|_, game, context| {
            Export::subject(game.subject(), Highlights::default(), context)
        });
        table.on(Action::Export, "export", "Export as RON, DOT or TikZ", export);
    }

    /// Among the games that were left, the last on the selected item, or else the last of all.
    pub(super) fn resumable(&self, context: &Context) -> Option<usize> {
        let last = context.left.len().checked_sub(1)?;
        let selected = Origin::title_of(self.item());
        Some(context.left.iter().rposition(|(title, _)| *title == selected).unwrap_or(last))
    }

    fn cancel(&mut self, context: &mut Context) {
        if self.errand.is_busy() {
            self.errand.cancel();
        } else if let Some(subject) = self.item().subject() {
            context.answers.cancel_verdicts(subject);
        }
    }

    /// Opens a game against the selected problem's algorithm at this place in its list.
    fn attack(&self, at: usize, context: &mut Context) -> Next {
        let (Some(problem), Some(subject)) = (self.item().textbook(), self.item().subject()) else {
            return Next::Stay;
        };
        let Some(game) = algorithms::attack(problem, subject, at, &mut context.answers) else {
            context.notify("The ratios are still being worked out. Try again in a moment.");
            return Next::Stay;
        };
        let board = Board::new(Session::new(Play::new(game), Side::Adam), Opening::Given);
        Next::Push(screens::game(board.with_origin(self.origin())))
    }

    fn item_mut(&mut self) -> &mut Item {
        &mut self.items[self.cursor]
    }

    fn origin(&self) -> Origin {
        Origin::of(self.item())
    }

    fn set_up(&self, game: Game, _: &mut Context) -> Next {
        Next::push(Setup::new(game, self.origin()))
    }

    fn show_strategy(&self, game: Game, _: &mut Context) -> Next {
        let mut board = Board::new(Session::new(Play::new(game), Side::Adam), Opening::Least);
        board.arrange(Arrangement { strategy: Some(Extent::Whole), ..Arrangement::default() });
        Next::Push(screens::game(board.with_origin(self.origin())))
    }

    /// Where Eve needs nothing added at her best ratio, only a smaller ratio is less.
    fn explain(&self, mut game: Game, context: &mut Context) -> Next {
        let is_tight = |answer: &RatioAnswer| {
            answer.least.exact() == Some(game.ratio()) && answer.regret == Some(Least::Exact(0))
        };
        let ratios = context.answers.ratio_verdicts(game.subject(), None).known();
        if ratios.is_some_and(|ratios| ratios.iter().any(is_tight))
            && let Ok(below) = game.moved_to(next_ratio(game.ratio(), false, &[]))
        {
            game = below;
        }
        Next::push(Explain::just_below_the_least(game, self.origin()))
    }
}
