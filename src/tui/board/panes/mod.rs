//! Draws a board's panes. They are given its view and no session, so none can leak a verdict.

mod compact;
mod focus;
mod heading;
mod layout;
mod moves;
mod story;
mod strategy;
mod texts;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use self::layout::PanePlan;
use self::texts::{Anchor, Text};
use crate::automaton::Ratio;
use crate::games::Voice;
use crate::session::framing::{Arrangement, Pane, Topic};
use crate::session::side::Side;
use crate::session::view::BoardView;
use crate::tui::diagram::{Diagram, Marks};
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::theme;
use crate::tui::widgets::border::{footer, pane};
use crate::tui::widgets::delays;
use crate::tui::widgets::energy::EnergyChart;
use crate::tui::widgets::text::{rows, styled, title_bar, wrap_line};

const MOST_STATUS_LINES: usize = 4;

/// What a screen adds to its board.
#[derive(Clone, Debug, Default)]
pub struct Trimmings {
    /// In place of the person's side.
    pub role: Option<Span<'static>>,
    /// In place of the verdict.
    pub status: Option<String>,
    pub aside: Option<Aside>,
}

/// A pane of the screen's own words.
#[derive(Clone, Debug, Default)]
pub struct Aside {
    pub title: String,
    /// For a pane that the title does not fit.
    pub short_title: Option<String>,
    pub lines: Vec<Line<'static>>,
    /// Whether it can give room to a result.
    pub is_brief: bool,
    /// Whether its last line is a task, which goes first in a pane that cannot show all lines.
    pub ends_with_a_task: bool,
}

#[derive(Debug, Default)]
pub struct Panes {
    pub arrangement: Arrangement,
    pub diagram: Diagram,
    strategy_diagram: Diagram,
    /// The pane that last had the focus, apart from the moves.
    front: Option<Pane>,
    /// The first line of each text that the person has scrolled since the last move.
    scrolled: HashMap<Pane, usize>,
    /// What the last frame showed of each text.
    text_windows: RefCell<HashMap<Pane, TextWindow>>,
    /// Whether the last frame was on a small screen.
    is_compact: Cell<bool>,
}

/// The first line of a text that was on show, and how many lines were not.
#[derive(Clone, Copy, Debug, Default)]
struct TextWindow {
    first: usize,
    hidden: usize,
}

impl Panes {
    pub fn draw(
        &self,
        view: &BoardView<'_>,
        title: &str,
        trimmings: &Trimmings,
        area: Rect,
        frame: &mut Frame<'_>,
    ) {
        let Arrangement { focus, is_zoomed, .. } = self.arrangement;
        let aside = trimmings.aside.as_ref();
        self.is_compact.set(compact::is_compact(area));
        self.text_windows.borrow_mut().clear();
        let heading = heading::heading(view, trimmings.role.clone(), area.width - 2);
        title_bar(frame, area, title, heading);

        let mut body = Rect { y: area.y + 1, height: area.height - 1, ..area };
        let is_exercise = view.topic == Topic::Building;
        if is_zoomed && focus != Pane::Moves && !is_exercise {
            body.height -= 1;
            let line = Rect::new(area.x + 1, body.bottom(), area.width - 1, 1);
            moves::draw_in_a_line(view, line, frame);
        }
        let plan = if is_exercise {
            PanePlan::of_exercise(aside, focus, is_zoomed, body)
        } else if self.is_compact.get() && !is_zoomed {
            self.lay_out_compactly(view, trimmings, body, frame)
        } else {
            self.lay_out(view, trimmings, body, frame)
        };
        for &(which, area) in &plan.places {
            frame.mark(area, ClickTarget::Pane(which));
            self.draw_pane(which, view, aside, area, frame);
            // These panes warn of Eve's troubles, which are good news to a person who plays Adam.
            if view.side == Side::Adam && matches!(which, Pane::Energy | Pane::Ruler | Pane::Delays)
            {
                theme::turn_warnings_to_good_news(frame, area);
            }
        }
        if let Some(area) = plan.place_of(Pane::Ruler)
            && plan.place_of(Pane::Delays).is_none()
            && !is_zoomed
            && !self.is_compact.get()
        {
            footer(frame, area, styled(" Tab: more panes ", theme::FAINT));
        }
    }

    /// Draws the status, and returns the places that it leaves for the panes.
    fn lay_out(
        &self,
        view: &BoardView<'_>,
        trimmings: &Trimmings,
        area: Rect,
        frame: &mut Frame<'_>,
    ) -> PanePlan {
        let body = Rect { y: area.y + 1, height: area.height - 1, ..area };
        let mut plan = PanePlan::new(view, self.arrangement, trimmings.aside.as_ref(), body);
        let height = self.draw_status(view, trimmings, &plan, area, frame);
        plan.make_room(height - 1);
        plan
    }

    /// The same for a small screen, which also gets a line of tabs.
    fn lay_out_compactly(
        &self,
        view: &BoardView<'_>,
        trimmings: &Trimmings,
        area: Rect,
        frame: &mut Frame<'_>,
    ) -> PanePlan {
        let order = self.order(view, trimmings.aside.is_some());
        let front = self.in_front(&order);
        let (rough_plan, _) = compact::plan(view, front, trimmings.aside.as_ref(), area);
        let height = self.draw_status(view, trimmings, &rough_plan, area, frame);

        let body = Rect { y: area.y + height, height: area.height - height, ..area };
        let (plan, tabs) = compact::plan(view, front, trimmings.aside.as_ref(), body);
        compact::draw_tabs(&order, front, tabs, frame);
        plan
    }

    /// Draws the status at the top of `area`, with whatever the panes have no room to say, and
    /// returns its height.
    fn draw_status(
        &self,
        view: &BoardView<'_>,
        trimmings: &Trimmings,
        plan: &PanePlan,
        area: Rect,
        frame: &mut Frame<'_>,
    ) -> u16 {
        let untold = plan.place_of(Pane::Log).is_none() && !self.arrangement.is_zoomed;
        let mut status = match &trimmings.status {
            Some(status) => styled(status, theme::STRONG),
            None => heading::status(view, untold),
        };
        if let Some(area) = plan.place_of(Pane::Energy)
            && let Some(chart) = energy_chart(view)
            && !chart.notes(area).explain_infinity
            && let Some(note) = chart.infinity_note()
        {
            status.push_span(format!(" {note}"));
        }
        let inner = area.inner(Margin::new(1, 0));
        let mut lines = wrap_line(&status, inner.width.into());
        lines.retain(|line| line.width() > 0);
        let height = lines.len().clamp(1, MOST_STATUS_LINES) as u16;
        rows(frame, Rect { height, ..inner }, &lines, 0);
        height
    }

    fn draw_pane(
        &self,
        which: Pane,
        view: &BoardView<'_>,
        aside: Option<&Aside>,
        area: Rect,
        frame: &mut Frame<'_>,
    ) {
        let focused = self.arrangement.focus == which;
        match which {
            Pane::Moves if view.result.is_none() => moves::draw(view, focused, area, frame),
            Pane::Strategy => self.draw_strategy(view, area, frame),
            Pane::Diagram => self.draw_diagram(view, area, frame),
            Pane::Energy => draw_energy(view, focused, area, frame),
            Pane::Delays => draw_delays(view, focused, area, frame),
            _ => self.draw_text(which, view, aside, area, frame),
        }
    }

    fn draw_text(
        &self,
        which: Pane,
        view: &BoardView<'_>,
        aside: Option<&Aside>,
        area: Rect,
        frame: &mut Frame<'_>,
    ) {
        let focused = self.arrangement.focus == which;
        let size = area.inner(Margin::new(2, 1)).as_size();
        let Some(text) = Text::of(which, view, aside, size) else { return };
        let hidden = text.lines.len().saturating_sub(size.height.into());
        let first = match (self.scrolled.get(&which), text.anchor) {
            (Some(&first), _) => first,
            (None, Anchor::Top) => 0,
            (None, Anchor::Bottom) => hidden,
            (None, Anchor::Line(line)) => line.saturating_sub(usize::from(size.height) / 2),
        };
        let first = first.min(hidden);
        self.text_windows.borrow_mut().insert(which, TextWindow { first, hidden });
        let inner = pane(frame, area, &text.title, focused);
        if which == Pane::Runs && view.topic != Topic::Words {
            let sum = view.voice().number(view.play.total());
            footer(frame, area, format!(" Eve's sum {sum} ").into());
        }
        if which == Pane::Aside && self.is_compact.get() && first < hidden {
            let keys = if focused { " ↓ reads on " } else { " Tab, then ↓ reads on " };
            footer(frame, area, styled(keys, theme::ACCENT));
        }
        rows(frame, inner, &text.lines, first);
    }

    fn draw_diagram(&self, view: &BoardView<'_>, area: Rect, frame: &mut Frame<'_>) {
        let play = view.play;
        let subject = view.game().subject();
        let title = match (view.game().automaton(), &play.word()[..]) {
            (None, _) => "Arena".into(),
            // A lesson takes the place of the log, so there the word is told here.
            (Some(automaton), word @ [_, ..]) if view.topic != Topic::Free => {
                format!("Automaton; word so far {}", automaton.quote(word))
            }
            (Some(_), _) => "Automaton".into(),
        };
        pane(frame, area, &title, self.arrangement.focus == Pane::Diagram);
        let considered = view.selected_move().and_then(|selected| play.step(selected).arrow);
        let marks = match view.topic {
            Topic::Words => Marks::of_runs(play),
            Topic::Building => Marks::default(),
            _ => Marks { considered, ..Marks::of(play) },
        };
        let marks = Marks { is_enlarged: self.arrangement.is_zoomed, ..marks };
        self.diagram.draw(subject, &marks, area.inner(Margin::new(1, 1)), frame);
        footer(frame, area, self.diagram.caption(subject, &marks));
    }
}

fn energy_chart<'a>(view: &BoardView<'a>) -> Option<EnergyChart<'a>> {
    view.energy.as_ref().map(|energy| EnergyChart {
        levels: energy.levels.clone(),
        was_winnable: energy.was_winnable,
        play: view.play,
        voice: view.voice(),
    })
}

fn draw_energy(view: &BoardView<'_>, focused: bool, area: Rect, frame: &mut Frame<'_>) {
    let title = match view.game().ratio() {
        ratio if ratio == Ratio::ONE => view.game().about().energy.unwrap_or_default().into(),
        ratio => format!("Energy at ratio {ratio}"),
    };
    let inner = pane(frame, area, &title, focused);
    if let Some(chart) = energy_chart(view) {
        chart.draw(area, inner, frame);
    }
}

fn draw_delays(view: &BoardView<'_>, focused: bool, area: Rect, frame: &mut Frame<'_>) {
    let inner = pane(frame, area, "Delays by round", focused);
    let voice = Voice { ratio: Ratio::ONE, ..view.voice() };
    if let Some(windows) = &view.windows {
        delays::draw(&windows.trace, windows.k, &voice, inner, frame);
    }
}
