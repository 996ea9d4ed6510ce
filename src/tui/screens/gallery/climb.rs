//! A climb from the selected automaton, with its record on show as it goes.

use std::time::{Duration, Instant};

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};

use crate::automaton::Automaton;
use crate::budget::{Allowance, Budget};
use crate::games::{GameKind, Subject};
use crate::lab::Shape;
use crate::lab::climb::{CANDIDATE_STATES, Climb, ClimbRecord, ClimbTally, Quest};
use crate::lab::condition::Objective;
use crate::text::count;
use crate::tui::diagram::{Diagram, Marks};
use crate::tui::frame::Frame;
use crate::tui::item::Item;
use crate::tui::job::{Job, Workers};
use crate::tui::keys::Action;
use crate::tui::origin::Origin;
use crate::tui::screens::editor::Editor;
use crate::tui::screens::setup::Setup;
use crate::tui::screens::{Next, Reply, Screen};
use crate::tui::table::Table;
use crate::tui::widgets::border::{footer, pane};
use crate::tui::widgets::text::{rows, styled, title_bar, wrap_all};
use crate::tui::{Context, theme};

/// A larger automaton changes too slowly to watch, and its diagram does not fit.
const MOST_STATES: usize = 20;
/// The candidates between two looks at the record.
const STRIDE: u64 = 320;
/// The count of candidates is brought up to date this often.
const TICK: Duration = Duration::from_millis(250);
/// So many of the latest records are listed.
const LISTED_RECORDS: usize = 6;

/// What is being made large.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Aim {
    Regret,
    Joker,
    Delay,
    Ratio,
}

impl Aim {
    fn title(self) -> &'static str {
        match self {
            Self::Regret => "regret",
            Self::Joker => "Joker credit",
            Self::Delay => "delay",
            Self::Ratio => "ratio",
        }
    }

    fn objective(self) -> Objective {
        let name = if self == Self::Joker { "joker" } else { self.title() };
        name.parse().expect("each aim is a word of conditions")
    }

    fn game(self) -> GameKind {
        match self {
            Self::Regret | Self::Ratio => GameKind::Regret,
            Self::Joker => GameKind::Joker,
            Self::Delay => GameKind::Delay,
        }
    }

    fn next(self, has_ratios: bool) -> Self {
        match self {
            Self::Regret => Self::Joker,
            Self::Joker => Self::Delay,
            Self::Delay if has_ratios => Self::Ratio,
            Self::Delay | Self::Ratio => Self::Regret,
        }
    }
}

pub struct ClimbScreen {
    /// The gallery's automaton, which also fixes the letters and the range of weights.
    original: Automaton,
    origin: String,
    aim: Aim,
    states: usize,
    /// It is keyed by the seed, which is new for each start.
    job: Job<u64, ClimbTally>,
    starts: u64,
    /// The candidates and the unknown ones of the earlier starts, and of the latest.
    earlier: (u64, u64),
    latest: (u64, u64),
    record: Option<ClimbRecord>,
    /// The value of each record so far, as text.
    history: Vec<String>,
    /// The record, or the original until there is one.
    shown: Subject,
    diagram: Diagram,
}

impl ClimbScreen {
    pub fn open(item: &Item, context: &mut Context) -> Next {
        let Some(original) = item.subject().and_then(Subject::automaton) else { return Next::Stay };
        if original.states().len() > MOST_STATES {
            context.notify(format!("A climb here starts from at most {MOST_STATES} states."));
            return Next::Stay;
        }
        let aim = match item.topic {
            Some(GameKind::Joker) => Aim::Joker,
            Some(GameKind::Delay) => Aim::Delay,
            _ if item.problem.is_some() => Aim::Ratio,
            _ => Aim::Regret,
        };
        let mut screen = Self {
            original: Automaton::clone(original),
            origin: Origin::title_of(item),
            aim,
            states: original.states().len().max(1),
            job: Job::default(),
            starts: 0,
            earlier: (0, 0),
            latest: (0, 0),
            record: None,
            history: Vec::new(),
            shown: Automaton::clone(original).into(),
            diagram: Diagram::default(),
        };
        screen.climb(context);
        Next::push(screen)
    }

    /// Goes on from the record, or else from the original.
    fn climb(&mut self, context: &Context) {
        let mut shape = Shape::around(&self.original);
        shape.states = (self.states as u32, self.states as u32);
        if self.aim == Aim::Ratio {
            shape.unsigned = Some(self.original.semiring);
        }
        let start = self.record.as_ref().map_or(&self.original, |record| &record.automaton);
        let quest = Quest {
            objective: self.aim.objective(),
            condition: None,
            shape,
            start: Some(start.clone()),
            seed: self.starts,
        };
        self.starts += 1;
        self.earlier = self.totals();
        self.latest = (0, 0);

        // One core is left to the screen, and a kiosk's other visitors need all but one.
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if context.access.kiosk { 1 } else { (cores - 1).max(1) };
        let states = context.workers.allowance.states.min(CANDIDATE_STATES);
        let allowance = Allowance { states, ..context.workers.allowance };
        let workers = Workers { allowance, ..context.workers.clone() };
        self.job.start(quest.seed, &workers, move |budget, deliver| {
            climb_and_tell(quest, threads, budget, deliver);
        });
    }

    fn totals(&self) -> (u64, u64) {
        (self.earlier.0 + self.latest.0, self.earlier.1 + self.latest.1)
    }

    fn take_in(&mut self, tally: ClimbTally) {
        self.latest = (tally.steps, tally.unknown);
        let Some(found) = tally.record else { return };
        let is_better = self.record.as_ref().is_none_or(|known| found.value > known.value);
        if is_better {
            self.history.push(self.aim.objective().shown(found.value, &found.automaton));
        }
        if is_better || self.shown.len() != tally.states {
            self.show(found.automaton.clone());
            self.record = Some(found);
        }
    }

    fn show(&mut self, automaton: Automaton) {
        self.shown = automaton.into();
        self.diagram = Diagram::default();
    }

    fn change_aim(&mut self, context: &mut Context) {
        self.aim = self.aim.next(self.original.check_for_ratios().is_ok());
        self.start_again(context);
    }

    fn resize(&mut self, by: isize, context: &mut Context) {
        let least = self.original.states().len().max(1);
        let states = self.states.saturating_add_signed(by);
        if !(least..=MOST_STATES).contains(&states) {
            context.notify(format!("This climb can have from {least} to {MOST_STATES} states."));
            return;
        }
        self.states = states;
        if by > 0 {
            self.climb(context);
        } else {
            self.start_again(context);
        }
    }

    fn start_again(&mut self, context: &Context) {
        self.record = None;
        self.history.clear();
        self.earlier = (0, 0);
        self.latest = (0, 0);
        self.show(self.original.clone());
        self.climb(context);
    }

    fn record_text(&self) -> Option<String> {
        self.record.as_ref()?.automaton.to_ron().ok()
    }

    fn play(&mut self, context: &mut Context) -> Next {
        self.job.forget();
        let Some(text) = self.record_text() else { return Next::Stay };
        let mut item = Item::from_text("The record", &text, context);
        item.topic = Some(self.aim.game());
        let Some(mut game) = item.game(&mut context.answers) else { return Next::Stay };
        if self.aim != Aim::Ratio {
            game = game.subject().game(item.topic);
        }
        Next::push(Setup::new(game, Origin::of(&item)))
    }

    fn leave(&mut self, _: &mut Context) -> Next {
        match self.record_text() {
            Some(text) => Next::Reply(Reply::Record(text)),
            None => Next::Pop,
        }
    }

    fn report(&self, context: &Context) -> Vec<Line<'static>> {
        let aim = self.aim.title();
        let headline = match self.history.split_last() {
            None => Line::from(format!("No automaton with a finite {aim} has turned up yet.")),
            Some(_) if context.answers.are_hidden() => Line::from("The verdicts are hidden."),
            Some((best, earlier)) => {
                let mut spans = vec![
                    Span::raw(format!("The largest {aim} so far is ")),
                    Span::styled(best.clone(), theme::ACCENT),
                ];
                if !earlier.is_empty() {
                    let listed = &earlier[earlier.len().saturating_sub(LISTED_RECORDS)..];
                    spans.push(Span::raw(format!(", after {}", listed.join(", "))));
                }
                spans.push(Span::raw("."));
                Line::from(spans)
            }
        };

        let (steps, unknown) = self.totals();
        let mut tried = format!("Tried {}.", count(steps as usize, "candidate"));
        if unknown > 0 {
            tried += &format!(" {unknown} stayed unknown, and may hide a larger {aim}.");
        }
        vec![headline, styled(tried, theme::FAINT)]
    }
}

/// Delivers each new record at once, and the counts now and then.
fn climb_and_tell(quest: Quest, threads: usize, budget: &Budget, deliver: &dyn Fn(ClimbTally)) {
    // The diagrams are laid out in the global pool, and must not wait for the climb.
    let Ok(pool) = rayon::ThreadPoolBuilder::new().num_threads(threads).build() else { return };
    let Ok(mut climb) = Climb::new(quest, budget) else { return };
    let mut told = None;
    let mut last_told = Instant::now();
    let mut steps = 0;
    loop {
        let is_over = pool.install(|| climb.run(steps, budget, |_| ())).is_err();
        let value = climb.tallies().remove(0).record.map(|record| record.value);
        if value > told {
            climb.tidy(budget);
        }
        if value > told || is_over || last_told.elapsed() > TICK {
            let tally = climb.tallies().remove(0);
            told = tally.record.as_ref().map(|record| record.value);
            last_told = Instant::now();
            deliver(tally);
        }
        if is_over {
            return;
        }
        steps += STRIDE;
    }
}

impl Screen for ClimbScreen {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        if self.record.is_some() {
            table.on(Action::Accept, "play", "Stop the climb and play its record", Self::play);
        }
        if self.job.is_busy() {
            table.on(Action::Pause, "stop", "Stop the climb", |screen, _| screen.job.forget());
        } else {
            table.on(Action::Pause, "climb on", "Climb on from the record", |screen, context| {
                screen.climb(context);
            });
        }
        let help = "Start again, and climb toward another measure";
        table.on(Action::NextGame, "measure", help, Self::change_aim);
        let help = ["Climb on with one more state", "Start the climb again with one state less"];
        table.on_pair([Action::Raise, Action::Lower], "states", help, Self::resize);
        if let Some(text) = self.record_text() {
            let help = "Open the record in the editor, where it can be saved";
            table.on(Action::Edit, "edit", help, move |screen, context| {
                screen.job.forget();
                if context.refuses_to_reveal() {
                    return Next::Stay;
                }
                Next::push(Editor::fresh("record.ron", &text, context))
            });
        }
        table.on(Action::Back, "back", "Go back, and put the record in the gallery", Self::leave);
        if self.diagram.is_partial() {
            let help = ["Pan to the next state", "Pan back"];
            table.on_pair([Action::Right, Action::Left], "pan", help, |screen, by, _| {
                screen.diagram.pan(by);
            });
        }
    }

    fn update(&mut self, _: &mut Context) -> Next {
        while let Some(tally) = self.job.take() {
            self.take_in(tally);
        }
        Next::Stay
    }

    fn about(&self) -> Vec<String> {
        let paragraphs = [
            "A climb makes small random changes to the automaton. It keeps those that raise the measure, and now and then one that lowers it a little. A change that makes the measure unbounded does not count.",
            "The letters stay as they were, and no weight gets further from 0 than the furthest was at the start. The picture is the best automaton so far, without the transitions that it does not need.",
            "The command `maxplay search --maximize` climbs for longer, and on all cores.",
        ];
        paragraphs.map(String::from).into()
    }

    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        let report = wrap_all(&self.report(context), area.width.saturating_sub(4));
        let below = Constraint::Length((report.len() as u16 + 2).min(area.height / 2));
        let [top, picture, notes] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1), below]).areas(area);
        let state = if self.job.is_busy() { "climbing" } else { "stopped" };
        title_bar(frame, top, &format!("A climb from {}", self.origin), Line::from(state));

        let marks = Marks::default();
        pane(frame, picture, &self.shown.summary(), false);
        self.diagram.draw(&self.shown, &marks, picture.inner(Margin::new(1, 1)), frame);
        footer(frame, picture, self.diagram.caption(&self.shown, &marks));

        let inner = pane(frame, notes, &format!("Record for the {}", self.aim.title()), false);
        rows(frame, inner, &report, 0);
    }
}
