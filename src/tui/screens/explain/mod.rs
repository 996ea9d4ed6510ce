//! Why Eve loses: the proof that `decide --proof` would write, as a tree or as a witness.

mod tree;
mod witness;

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::Line;

use self::tree::Tree;
use self::witness::Witness;
use super::export::Export;
use super::word::WordScreen;
use super::{Next, OnShow, Screen, game};
use crate::automaton::Weight;
use crate::classroom::broadcast::Staging;
use crate::explain::figure::Figure;
use crate::games::{Arrows, Game};
use crate::play::Play;
use crate::session::Session;
use crate::session::opening::{Opening, opening_bound};
use crate::session::side::Side;
use crate::solve::Least;
use crate::tui::answers::Told;
use crate::tui::answers::reason::Reason;
use crate::tui::board::Board;
use crate::tui::diagram::Diagram;
use crate::tui::frame::Frame;
use crate::tui::keys::Action;
use crate::tui::origin::Origin;
use crate::tui::table::Table;
use crate::tui::widgets::text::{exhibit, paragraph, styled, title_bar, wrap_all};
use crate::tui::{Context, theme};

/// A proof with the person's place in it.
enum Opened {
    Tree(Box<Tree>),
    Witness(Box<Witness>),
}

pub struct Explain {
    origin: Origin,
    root: Play,
    /// Whether the bound is yet to be set to the largest with which Eve loses.
    awaits_bound: bool,
    /// The least bound, if the bound was set just below it.
    least: Option<Weight>,
    /// Kept only while the store gives the proof out.
    opened: Option<Opened>,
    diagram: Diagram,
}

impl Explain {
    pub fn new(root: Play, origin: Origin) -> Self {
        Self {
            origin,
            root,
            awaits_bound: false,
            least: None,
            opened: None,
            diagram: Diagram::default(),
        }
    }

    /// From the start, under the largest bound with which Eve loses.
    pub fn just_below_the_least(game: Game, origin: Origin) -> Self {
        Self { awaits_bound: true, ..Self::new(Play::new(game), origin) }
    }

    pub fn root(&self) -> &Play {
        &self.root
    }

    /// Goes to the place that the lecturer's copy of this screen has put in its staging.
    pub fn go_to(&mut self, place: &[usize]) {
        self.in_tree(|tree| tree.go_to(place));
        self.in_witness(|witness| witness.go_to(place));
    }

    /// Opens the proof when the store has it, and closes it when the store withholds it.
    pub fn follow_store(&mut self, context: &mut Context) {
        if self.awaits_bound {
            context.answers.want_least(self.root.game());
            let Some(least) = context.answers.least(self.root.game()).known() else { return };
            self.set_bound_below(least);
        }
        context.answers.want_reason(&self.root);
        match (context.answers.reason(&self.root), self.root.game().subject().automaton()) {
            (Told::Hidden, _) => self.opened = None,
            _ if self.opened.is_some() => {}
            (Told::Known(Reason::Strategy(outline)), _) => {
                self.opened = Some(Opened::Tree(Box::new(Tree::new(*outline.clone()))));
            }
            (Told::Known(Reason::Witness(lemma, cycles)), Some(automaton)) => {
                let witness = Witness::new(automaton.clone(), *lemma.clone(), cycles.clone());
                self.opened = Some(Opened::Witness(Box::new(witness)));
            }
            _ => {}
        }
    }

    fn set_bound_below(&mut self, least: Least) {
        let bound = match least {
            Least::Exact(at_least) | Least::Unknown { at_least, .. } => at_least - 1,
            Least::Unbounded => opening_bound(least, self.root.game().unit()),
        };
        self.root = self.root.with_bound(bound);
        self.least = least.exact();
        self.awaits_bound = false;
    }

    fn step_bound(&mut self, by: isize, _: &mut Context) {
        let game = self.root.game();
        let start = Play::new(game.with_bound(game.bound() + by as Weight));
        *self = Self::new(start, self.origin.clone());
    }

    fn next_game(&mut self, _: &mut Context) {
        *self = Self::just_below_the_least(self.root.game().next_kind(), self.origin.clone());
    }

    fn in_tree(&mut self, change: impl FnOnce(&mut Tree)) {
        if let Some(Opened::Tree(tree)) = &mut self.opened {
            change(tree);
        }
    }

    fn in_witness(&mut self, change: impl FnOnce(&mut Witness)) {
        if let Some(Opened::Witness(witness)) = &mut self.opened {
            change(witness);
        }
    }

    fn export(&mut self, context: &mut Context) -> Next {
        let figure = match &self.opened {
            Some(Opened::Tree(tree)) => Figure::Strategy(Box::new(tree.outline.clone())),
            Some(Opened::Witness(witness)) => {
                Figure::Witness(self.root.game().subject().clone(), witness.lemma.clone())
            }
            None => return Next::Stay,
        };
        Export::reason(figure, context)
    }

    fn headline(&self, context: &Context, width: u16) -> Vec<Line<'static>> {
        let game = self.root.game();
        let reason = match context.answers.reason(&self.root) {
            Told::Hidden => return vec![styled("It is hidden with the verdict.", theme::FAINT)],
            _ if self.awaits_bound => {
                return Vec::from_iter(context.answers.least(game).progress().map(Line::from));
            }
            Told::Pending(progress) => return Vec::from_iter(progress.map(Line::from)),
            Told::Known(reason) => reason,
        };
        let sentence = match reason {
            Reason::Unknown(why) => {
                return vec![styled(format!("The reason is unknown: {why}."), theme::WARNING)];
            }
            Reason::Over(play) => return ending(play, width),
            Reason::Strategy(outline) => {
                let preamble = outline.reading(Arrows::on_screen()).preamble();
                return self.introduction(preamble.into_iter().collect());
            }
            Reason::EveWins if game.bound() == 0 => {
                "Adam cannot force a win here, even with bound 0. Press g for another game."
            }
            Reason::EveWins => "Adam cannot force a win with this bound. Press - to lower it.",
            Reason::NoChoices => {
                "Eve follows a fixed algorithm, so one word is enough to beat her. The hints in the game lead to it, and `maxplay solve --ratio --against` prints the worst one."
            }
            Reason::Witness(..) => {
                "No deterministic automaton has these values, so no delay is enough for Eve."
            }
        };
        vec![Line::from(sentence)]
    }

    /// The sentences above a tree, after a word on the bound if that was lowered.
    fn introduction(&self, mut sentences: Vec<String>) -> Vec<Line<'static>> {
        if let Some(least) = self.least {
            let game = self.root.game();
            let voice = game.voice(Arrows::on_screen());
            let lowered = format!(
                "Eve wins with {} = {}. This is why she loses with {}.",
                game.about().symbol,
                voice.amount(least),
                voice.limit()
            );
            sentences.insert(0, lowered);
        }
        if sentences.is_empty() { Vec::new() } else { vec![Line::from(sentences.join(" "))] }
    }

    fn tree_commands(tree: &Tree, table: &mut Table<Self>) {
        let line = tree.line();
        let help = "Play on from this line, as Eve";
        table.on(Action::Accept, "play from here", help, move |screen, _| {
            let board = Board::new(Session::resuming(&line, Side::Eve), Opening::Given);
            Next::Push(game(board.with_origin(screen.origin.clone())))
        });
        let (label, help) = if tree.is_at_a_cut() {
            ("open", "Show more of the proof here")
        } else {
            ("", "Go into this branch, or to the line that it refers to")
        };
        table.on(Action::Right, label, help, |screen, _| screen.in_tree(Tree::go_in));
        table.on(Action::Left, "parent", "Go to the line above this branch", |screen, _| {
            screen.in_tree(Tree::go_up);
        });
        table.browse(|screen, by, _| screen.in_tree(|tree| tree.step(by)));
    }

    fn witness_commands(witness: &Witness, table: &mut Table<Self>) {
        let help = ["Repeat the loops once more", "Repeat the loops once less"];
        table.on_pair([Action::Right, Action::Left], "more n", help, Self::step_n);
        table.on_pair([Action::Raise, Action::Lower], "", help, Self::step_n);
        let help = ["Choose the next word, or read on", "Choose the word before"];
        table.on_pair([Action::Down, Action::Up], "next word", help, Self::step_word);
        table.browse(Self::step_word);
        let word = witness.word();
        let help = "Follow the chosen word letter by letter";
        table.on(Action::Accept, "follow it", help, move |screen, _| {
            WordScreen::open(screen.root.game().subject(), &word, screen.origin.title.clone())
        });
    }

    fn step_n(&mut self, by: isize, _: &mut Context) {
        self.in_witness(|witness| witness.step_n(by));
    }

    fn step_word(&mut self, by: isize, _: &mut Context) {
        self.in_witness(|witness| witness.step(by));
    }
}

/// How a play ended, with the facts behind that.
fn ending(play: &Play, width: u16) -> Vec<Line<'static>> {
    let voice = play.game().voice(Arrows::on_screen());
    let mut lines = Vec::new();
    if let Some(outcome) = play.outcome() {
        lines.push(styled(outcome.words(&voice), theme::STRONG));
    }
    lines.extend(play.evidence().iter().flat_map(|fact| exhibit(fact, &voice, width)));
    lines
}

impl Screen for Explain {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        match &self.opened {
            Some(Opened::Tree(tree)) => Self::tree_commands(tree, table),
            Some(Opened::Witness(witness)) => Self::witness_commands(witness, table),
            None => {}
        }
        let help = ["Raise the bound", "Lower the bound"];
        table.on_pair([Action::Raise, Action::Lower], "bound", help, Self::step_bound);
        table.on(Action::NextGame, "game", "Explain the next game", Self::next_game);
        if self.opened.is_some() {
            let help = "Export this proof for LaTeX or Graphviz";
            table.on(Action::Export, "export", help, Self::export);
        }
        table.on(Action::Back, "back", "Cancel the solve, or go back", |_, context| {
            Next::cancel_or_pop(context)
        });
        table.on(Action::HideVerdict, "hide", "Go back, and hide the verdicts", |_, context| {
            context.answers.set_hidden(true);
            Next::Pop
        });
    }

    fn on_show(&self, _: &Context) -> Option<OnShow<'_>> {
        if self.awaits_bound {
            return None;
        }
        let place = match &self.opened {
            Some(Opened::Tree(tree)) => tree.place(),
            Some(Opened::Witness(witness)) => witness.place(),
            None => vec![0],
        };
        let staging = Staging { reason: Some(place), ..Staging::default() };
        Some(OnShow { play: &self.root, staging, awaits_answer: false })
    }

    fn update(&mut self, context: &mut Context) -> Next {
        self.follow_store(context);
        Next::Stay
    }

    fn about(&self) -> Vec<String> {
        if matches!(self.opened, Some(Opened::Witness(_))) {
            let paragraphs = [
                "A deterministic automaton has only one run on a word. When a loop of letters is repeated, that run soon goes round a cycle, and gains the same amount each time, whatever comes later.",
                "The words on this screen have loops that are repeated n times: (ab)^n stands for ab, n times over. Their values grow in a way that no single run can match, because their best runs go round different cycles. The two marks in the chart would stay a bounded distance apart in a deterministic automaton.",
            ];
            return paragraphs.map(String::from).into();
        }
        let tree = "This is a proof, and it has passed the checker. Each line is one move of Eve's with Adam's answer, and the tree forks where she has a choice. A branch ends in a win for Adam, or at a position that is at least as good for him as a numbered line. Where a long proof is cut, the right arrow key opens it further.";
        std::iter::once(tree.into()).chain(self.root.game().rules()).collect()
    }

    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        let game = self.root.game();
        let width = area.width.saturating_sub(2);
        let headline = wrap_all(&self.headline(context, width), width);
        let room = if self.opened.is_some() { area.height / 2 } else { area.height - 1 };
        let summary = Constraint::Length((headline.len() as u16).min(room));
        let [top, summary, rest] =
            Layout::vertical([Constraint::Length(1), summary, Constraint::Fill(1)]).areas(area);

        let (topic, terms) = match self.opened {
            Some(Opened::Witness(_)) => ("Not determinizable", game.name()),
            _ if self.awaits_bound => ("Why Eve loses", game.name()),
            _ => ("Why Eve loses", game.title()),
        };
        title_bar(frame, top, &format!("{topic}: {}", self.origin.title), Line::from(terms));
        paragraph(frame, summary.inner(Margin::new(1, 0)), &headline, 0);
        match &self.opened {
            Some(Opened::Tree(tree)) => tree.draw(&self.diagram, rest, frame),
            Some(Opened::Witness(witness)) => witness.draw(&self.diagram, rest, frame),
            None => {}
        }
    }
}
