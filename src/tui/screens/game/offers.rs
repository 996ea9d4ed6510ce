//! Which commands the game screen offers at the moment, and under which names.

use super::GameScreen;
use super::layout::Pane;
use super::lessons::Lessons;
use super::mode::Mode;
use super::pace::Pace;
use crate::automaton::Ratio;
use crate::energy::Player;
use crate::tui::Context;
use crate::tui::keys::{Action, Command};

impl GameScreen {
    pub(super) fn offered(&self, context: &Context) -> Vec<Command> {
        let (side, over) = (self.session.side, self.play().turn().is_none());
        let (pace, words) = (self.mode.pace(), self.game().automaton().is_some());
        let (in_lesson, is_replay) =
            (self.mode.lessons().is_some(), matches!(self.mode, Mode::Replay));
        let hidden = context.hide_verdicts;
        let passed = self.mode.lessons().is_some_and(|lessons| lessons.passed);
        let [failed, guessing, secret] =
            [Lessons::has_failed, Lessons::awaits_guess, Lessons::hides_verdicts]
                .map(|is| self.mode.lessons().is_some_and(is));
        let overview = self
            .strategy
            .as_ref()
            .filter(|_| self.focus == Pane::Strategy)
            .map_or(&self.diagram, |own| &own.diagram)
            .overview_label();
        let accept = match self.mode {
            Mode::Lesson(_) if passed => "continue",
            Mode::Lesson(_) if over || failed => "again",
            Mode::Replay => "",
            _ if self.concession().is_some() => "play on",
            _ if over => "",
            _ if pace.is_some() => "step",
            _ => "play",
        };
        let (back, forward) = if !self.mode.takes_moves() {
            ("back", "forward")
        } else {
            ("undo", if self.session.history().1 > 0 { "redo" } else { "" })
        };
        let has_ratios = self.bound_is_free() && self.game().has_ratios();
        let offers = [
            (guessing, Action::SetBound.offer("answer", "Type your answer")),
            (
                self.live().is_some_and(|live| !live.is_along),
                Action::ToEnd.offer("live", "Return to the live game"),
            ),
            (true, Action::Accept.offer(accept, "Play the selected move")),
            (
                pace.is_some() && !over,
                Action::Pause.offer(
                    if pace == Some(Pace::Paused) { "run" } else { "pause" },
                    "Pause or run",
                ),
            ),
            (self.pans(), Action::Right.offer("pan", "Pan to the next state")),
            (self.pans(), Action::Left.offer("", "Pan back")),
            (self.pans(), Action::Down.offer("more arrows", "")),
            (true, Action::Undo.offer(if self.pans() { "" } else { back }, "Undo")),
            (
                true,
                Action::Redo.offer(if self.pans() { "" } else { forward }, "Redo, or step forward"),
            ),
            (true, Action::Up.offer("", "Select, or scroll the pane")),
            (true, Action::Down.offer("", "")),
            (
                true,
                Action::Restart
                    .offer(if self.has_result() && !passed { "restart" } else { "" }, "Restart"),
            ),
            (is_replay, Action::NextSide.offer("take over", "Play on from here, on both sides")),
            (
                in_lesson,
                Action::NextStep
                    .offer(if passed { "" } else { "skip" }, "Skip to the next challenge"),
            ),
            (self.live().is_none(), Action::ToEnd.offer("", "Redo everything")),
            (self.bound_is_free(), Action::Raise.offer("bound", "Raise the bound")),
            (self.bound_is_free(), Action::Lower.offer("", "Lower the bound")),
            (self.bound_is_free(), Action::SetBound.offer("", "Type a bound")),
            (
                has_ratios,
                Action::RaiseRatio.offer(
                    if self.game().ratio() == Ratio::ONE { "" } else { "ratio" },
                    "Raise the ratio",
                ),
            ),
            (has_ratios, Action::LowerRatio.offer("", "Lower the ratio")),
            (
                !self.is_practice() && !secret,
                Action::Hints.offer(if over || hidden { "" } else { "hints" }, "Rate each move"),
            ),
            (
                !self.is_spelling() && !secret,
                Action::Strategy.offer(if hidden { "" } else { "strategy" }, "Show how Eve plays"),
            ),
            (
                !self.is_practice() && !secret,
                Action::Explain
                    .offer(if over && !hidden { "why" } else { "" }, "See Adam's winning strategy"),
            ),
            (self.wants_output(), Action::TypeOutput.offer("", "Type any output")),
            (
                self.game().has_stop() && side.plays(Player::Adam),
                Action::Stop.offer("", "Stop on this word"),
            ),
            (true, Action::Overview.offer(overview, "List all states in place of the diagram")),
            (true, Action::NextPane.offer("pane", "Go to the next pane")),
            (true, Action::PreviousPane.offer("", "")),
            (
                true,
                Action::Zoom.offer(if self.zoomed { "shrink" } else { "zoom" }, "Enlarge the pane"),
            ),
            (
                words && self.play().view().window.is_none(),
                Action::DelayPane.offer("delays", "Show the delay construction"),
            ),
            (self.delay_panes.is_some(), Action::Widen.offer("", "Raise its k")),
            (self.delay_panes.is_some(), Action::Narrow.offer("", "Lower its k")),
            (!in_lesson && !is_replay, Action::NextSide.offer("side", "Change sides")),
            (self.mode.is_free() && words, Action::NextGame.offer("game", "Play the next game")),
            (
                !secret,
                Action::HideVerdict.offer(
                    if hidden { "show verdict" } else { "hide verdict" },
                    "Hide or show the verdict",
                ),
            ),
            (words && !secret, Action::Word.offer("word", "Try a word")),
            (
                true,
                Action::Save.offer(if context.access.kiosk { "" } else { "save" }, "Save a replay"),
            ),
            (true, Action::Export.offer("", "Export the diagram as RON, DOT or TikZ")),
            (in_lesson, Action::PreviousStep.offer("", "Go to the previous one")),
            (
                true,
                Action::Back.offer(
                    if self.engine.progress().is_some() { "cancel" } else { "exit" },
                    "Cancel the solve, or leave",
                ),
            ),
        ];
        offers.into_iter().filter_map(|(offered, command)| offered.then_some(command)).collect()
    }
}
