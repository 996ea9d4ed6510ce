//! The commands that screens with a board have in common, in groups for their tables.

use super::Board;
use crate::automaton::Ratio;
use crate::energy::Player;
use crate::games::Move;
use crate::session::framing::{Extent, Topic};
use crate::tui::Context;
use crate::tui::keys::Action;
use crate::tui::screens::Next;
use crate::tui::screens::save::SaveReplay;
use crate::tui::screens::word::WordScreen;
use crate::tui::table::{FAR, Table, label_if};

impl AsMut<Self> for Board {
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

impl Board {
    /// Enter, and for a watched game the pause.
    pub fn moving(&self) -> Table<Self> {
        let mut table = Table::<Self>::default();
        let help = "Play the selected move";
        let pause = if self.is_paused() { "run" } else { "pause" };
        let pause_help = "Pause or run";
        if self.driver.concession().is_some() {
            table.on(Action::Accept, "play on", help, |board, _| board.driver.play_on());
            if self.driver.is_watched() {
                table.on(Action::Pause, pause, pause_help, |board, _| board.driver.play_on());
            }
        } else if self.play().turn().is_none() {
            table.on(Action::Accept, "", help, |_, _| {});
        } else if self.driver.is_watched() {
            table.on(Action::Accept, "step", help, |board, _| board.driver.step());
            table.on(Action::Pause, pause, pause_help, |board, _| board.driver.toggle_pause());
        } else {
            table.on(Action::Accept, "play", help, |board, _| board.pick());
        }
        table
    }

    /// The arrows, and the way back to the start.
    pub fn stepping(&self, shows_restart: bool) -> Table<Self> {
        let mut table = Table::<Self>::default();
        let (_, redoable) = self.history();
        let [back, forward] = if self.panes.pans() {
            ["", ""]
        } else if self.driver.takes_moves() && !self.solving.is_told() {
            ["undo", label_if(redoable > 0, "redo")]
        } else {
            ["back", "forward"]
        };
        if self.panes.pans() {
            let help = ["Pan to the next state", "Pan back"];
            table.on_pair([Action::Right, Action::Left], "pan", help, |board, by, _| {
                board.panes.diagram.pan(by);
            });
            table.on(Action::Down, "more arrows", "", |board, context| {
                board.scroll_or_select(1, context);
            });
        }
        table.on(Action::Undo, back, "Undo", |board, _| board.undo());
        table.on(Action::Redo, forward, "Redo, or step forward", |board, _| board.step_forward());
        table.include(self.scrolling());
        let label = label_if(shows_restart && self.has_result(), "restart");
        table.on(Action::Restart, label, "Restart", |board, _| board.restart());
        table.on(Action::ToEnd, "", "Redo everything", |board, _| {
            board.driver.session_mut().redo_all();
        });
        table
    }

    /// Up and down in the pane that has the focus. Where that scrolls, it also takes Home and End.
    pub fn scrolling(&self) -> Table<Self> {
        let mut table = Table::<Self>::default();
        let help = ["Select, or scroll the pane", ""];
        table.on_pair([Action::Up, Action::Down], "", help, |board, up, context| {
            board.scroll_or_select(-up, context);
        });
        if self.panes.can_scroll() {
            table.on_pair([Action::Last, Action::First], "", ["", ""], |board, down, context| {
                board.scroll_or_select(down * FAR, context);
            });
        }
        table
    }

    /// The bound and the ratio.
    pub fn terms(&self) -> Table<Self> {
        let mut table = Table::<Self>::default();
        let game = self.game();
        let help = ["Raise the bound", "Lower the bound"];
        table.on_pair([Action::Raise, Action::Lower], "bound", help, |board, by, _| {
            board.step_bound(by);
        });
        table.on(Action::SetBound, "", "Type a bound", |board, _| board.ask_bound());
        if game.has_ratios() {
            let label = label_if(game.ratio() != Ratio::ONE || game.algorithm().is_some(), "ratio");
            let help = ["Raise the ratio", "Lower the ratio"];
            table.on_pair([Action::RaiseRatio, Action::LowerRatio], label, help, Self::step_ratio);
        }
        table
    }

    /// Only a person who makes the moves can try again.
    fn can_review(&self) -> bool {
        !self.framing.topic.is_practice() && self.driver.takes_moves() && !self.solving.is_told()
    }

    /// Whether the person has made a mistake, and may see why it loses.
    pub fn offers_review(&self, context: &Context) -> bool {
        self.can_review()
            && !self.hides(&context.answers)
            && self.session().last_mistake().is_some()
    }

    /// Hints, the review of a mistake, and the strategies of both players.
    pub fn insight(&self, context: &Context) -> Table<Self> {
        let mut table = Table::<Self>::default();
        let topic = self.framing.topic;
        if self.framing.is_secret || topic == Topic::Words {
            return table;
        }
        let is_over = self.play().turn().is_none();
        let is_open = !self.hides(&context.answers);
        let has_mistake = self.offers_review(context);
        if self.can_review() {
            let help = "Review my mistake: why it loses";
            table.on(Action::Review, label_if(has_mistake, "see why"), help, Self::review);
        }
        if !topic.is_practice() {
            let label = label_if(is_open && !is_over, "hints");
            table.on(Action::Hints, label, "Rate each move", Self::toggle_hints);
        }
        let label = label_if(is_open, "strategy");
        let help = match (self.panes.arrangement.strategy, self.play().view().window) {
            (None, None) => "Show Eve's strategy",
            (None, Some(_)) => "Show Eve's strategy: the determinizer so far",
            (Some(Extent::Met), _) => "Show Eve's strategy: the whole determinizer",
            (Some(Extent::Whole), _) => "Close Eve's strategy",
        };
        table.on(Action::Strategy, label, help, |board, _| board.next_strategy());
        if !topic.is_practice() {
            let label = label_if(is_open && is_over, if has_mistake { "proof" } else { "why" });
            table.on(Action::Explain, label, "Show the proof that Adam wins", Self::explain);
        }
        table
    }

    /// The moves that have keys of their own.
    pub fn typed_moves(&self) -> Table<Self> {
        let mut table = Table::<Self>::default();
        if self.expects_output() {
            table.on(Action::TypeOutput, "", "Type any output", |board, _| board.ask_output(""));
        }
        if self.game().has_stop() && self.side().plays(Player::Adam) {
            table.on(Action::Stop, "", "Stop on this word", |board, _| board.want(Move::Stop));
        }
        table
    }

    /// The panes. `has_aside` says whether the screen adds one of its own.
    pub fn looking(&self, has_aside: bool) -> Table<Self> {
        let mut table = Table::<Self>::default();
        let arrangement = self.panes.arrangement;
        let help = "List all states in place of the diagram";
        table.on(Action::Overview, self.panes.overview_label(), help, |board, _| {
            board.panes.toggle_overview();
        });
        table.on(Action::NextPane, "pane", "Go to the next pane", move |board, context| {
            board.move_focus(1, has_aside, context);
        });
        table.on(Action::PreviousPane, "", "", move |board, context| {
            board.move_focus(-1, has_aside, context);
        });
        let label = if arrangement.is_zoomed { "shrink" } else { "zoom" };
        table.on(Action::Zoom, label, "Enlarge the pane", |board, _| board.toggle_zoom());
        let has_a_word = self.game().automaton().is_some() && self.framing.topic != Topic::Building;
        if has_a_word && self.play().view().window.is_none() {
            table.on(Action::DelayPane, "delays", "Show the delay construction", |board, _| {
                board.toggle_windows();
            });
        }
        if arrangement.delay.is_some() {
            let help = ["Widen the window: raise k", "Narrow the window: lower k"];
            table.on_pair([Action::Widen, Action::Narrow], "", help, |board, by, _| {
                board.panes.widen(by);
            });
        }
        table
    }

    /// The side and the game, where they are the person's to choose.
    pub fn switching(&self) -> Table<Self> {
        let mut table = Table::<Self>::default();
        table.on(Action::NextSide, "side", "Change sides", |board, _| board.next_side());
        if self.game().automaton().is_some() && self.game().algorithm().is_none() {
            table.on(Action::NextGame, "game", "Play the next game", |board, _| board.next_game());
        }
        table
    }

    /// Hiding, words, files and the way out.
    pub fn closing(&self, context: &Context) -> Table<Self> {
        let mut table = Table::<Self>::default();
        if !self.framing.is_secret {
            let label = if self.hides(&context.answers) { "show verdict" } else { "hide verdict" };
            table.on(Action::HideVerdict, label, "Hide or show the verdict", |_, context| {
                context.toggle_verdicts();
            });
        }
        // That screen shows how the best Eve answers, which an algorithm need not do.
        if !self.framing.is_secret
            && self.game().algorithm().is_none()
            && let Some(automaton) = self.game().automaton()
        {
            let typed = automaton.spell(&self.play().word());
            table.on(Action::Word, "word", "Try a word", move |board, _| {
                WordScreen::open(board.game().subject(), &typed, board.origin.title.clone())
            });
        }
        let label = label_if(!context.access.kiosk, "save");
        table.on(Action::Save, label, "Save a replay", |board, context| {
            SaveReplay::ask(board.play(), context)
        });
        table.on(Action::Export, "", "Export the diagram as RON, DOT or TikZ", Self::export);

        table.include(self.leaving(context));
        table
    }

    /// Esc.
    pub fn leaving(&self, context: &Context) -> Table<Self> {
        let mut table = Table::<Self>::default();
        let help = "Cancel the solve, or leave";
        if self.progress(&context.answers).is_some() {
            table.on(Action::Back, "cancel", help, Self::cancel);
        } else if self.panes.arrangement.is_zoomed {
            table.on(Action::Back, "exit", help, |board, _| board.toggle_zoom());
        } else {
            table.on(Action::Back, "exit", help, |_, _| Next::Pop);
        }
        table
    }
}
