//! Why Eve loses: the proof that `decide --proof` would write, as a tree or as a witness.

mod tree;
mod witness;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::Line;

use self::tree::Tree;
use self::witness::Witness;
use super::export::Export;
use super::word::WordScreen;
use super::{Next, OnShow, Screen, game};
use crate::automaton::Weight;
use crate::budget::Budget;
use crate::classroom::broadcast::Scene;
use crate::energy::Player;
use crate::explain::figure::Figure;
use crate::games::{Arrows, Game, GameKind, Move, Stage};
use crate::play::{Advisor, Play};
use crate::prove::ProofError;
use crate::prove::argument::Defeat;
use crate::session::Session;
use crate::session::opening::{Opening, opening_bound};
use crate::session::side::Side;
use crate::solve::Least;
use crate::tui::board::Board;
use crate::tui::diagram::Diagram;
use crate::tui::keys::Action;
use crate::tui::origin::Origin;
use crate::tui::table::Table;
use crate::tui::task::Task;
use crate::tui::widgets::text::{exhibit, paragraph, styled, title_bar, wrap_all};
use crate::tui::{Context, theme};

enum Found {
    Tree(Box<Tree>),
    Witness(Witness),
    /// The play ends with Adam's next move, or has ended.
    Over(Play),
    EveWins,
    /// Eve is bound to an algorithm, so she has no choices for a proof to answer.
    NoChoices,
    Unknown(ProofError),
}

pub struct Explain {
    origin: Origin,
    root: Play,
    /// Whether the bound is yet to be set to the largest with which Eve loses.
    find_bound: bool,
    /// The least bound, if the bound was set just below it.
    least: Option<Weight>,
    task: Option<Task<(Play, Option<Weight>, Found)>>,
    found: Option<Found>,
    diagram: Diagram,
}

fn find(root: &Play, budget: &Budget) -> Result<Found, ProofError> {
    let (mut play, game) = (root.clone(), root.game());
    if game.algorithm().is_some() {
        return Ok(Found::NoChoices);
    } else if play.moves().is_empty() && game.eve_wins(&budget.share(2))? {
        return Ok(Found::EveWins);
    } else if matches!(play.view().stage, Stage::Reply(_)) {
        // Eve may have gone wrong in this very round, so the proof begins with the next.
        Advisor::default().advise(&play, budget)?.best.inspect(|&best| _ = play.push(best));
    }
    // A proof in the delay game leaves out the wrong totals, on which Adam simply stops.
    if game.kind() == GameKind::Delay
        && play.push(Move::Stop).is_ok()
        && play.winner() != Some(Player::Adam)
    {
        play.pop();
    }
    if play.winner().is_some() {
        return Ok(Found::Over(play));
    }
    Ok(match (Defeat::find(&play, budget)?, game.subject().automaton()) {
        (Defeat::Strategy(argument), _) => Found::Tree(Box::new(Tree::new(*argument))),
        (Defeat::Witness(refutation), automaton) => Found::Witness(Witness::new(
            automaton.ok_or(ProofError::NotFound)?.clone(),
            &refutation,
        )),
    })
}

impl Explain {
    pub fn new(root: Play, find_bound: bool, origin: Origin) -> Self {
        let (least, task, found, diagram) = Default::default();
        Self { origin, root, find_bound, least, task, found, diagram }
    }

    fn restart(&mut self, game: Game, find_bound: bool) {
        *self = Self::new(Play::new(game), find_bound, self.origin.clone());
    }

    fn in_tree(&mut self, change: impl FnOnce(&mut Tree)) {
        if let Some(Found::Tree(tree)) = &mut self.found {
            change(tree);
        }
    }

    fn in_witness(&mut self, change: impl FnOnce(&mut Witness)) {
        if let Some(Found::Witness(witness)) = &mut self.found {
            change(witness);
        }
    }

    fn export(&mut self, context: &mut Context) -> Next {
        let figure = match &self.found {
            Some(Found::Tree(tree)) => Figure::Strategy(Box::new(tree.outline.clone())),
            Some(Found::Witness(witness)) => {
                Figure::Witness(self.root.game().subject().clone(), witness.lemma.clone())
            }
            _ => return Next::Stay,
        };
        Export::reason(figure, context)
    }

    fn headline(&self, width: u16) -> Vec<Line<'static>> {
        let game = self.root.game();
        let voice = game.voice(Arrows::on_screen());
        let sentence = match &self.found {
            None => self.task.as_ref().and_then(Task::progress).unwrap_or_default(),
            Some(Found::Unknown(why)) => return vec![styled(format!("The reason is unknown: {why}."), theme::WARNING)],
            Some(Found::EveWins) if game.bound() == 0 => {
                "Adam cannot force a win here, even with bound 0. Press g for another game.".into()
            }
            Some(Found::EveWins) => "Adam cannot force a win with this bound. Press - to lower it.".into(),
            Some(Found::NoChoices) => {
                "Eve follows a fixed algorithm, so one word is enough to beat her. The hints in the game lead to it, and `maxplay solve --ratio --against` prints the worst one.".into()
            }
            Some(Found::Witness(_)) => "No deterministic automaton has these values, so no delay is enough for Eve.".into(),
            Some(Found::Over(play)) => {
                let outcome = play.outcome().map(|outcome| styled(outcome.words(&voice), theme::STRONG));
                return outcome.into_iter().chain(play.evidence().iter().flat_map(|fact| exhibit(fact, &voice, width))).collect();
            }
            Some(Found::Tree(tree)) => {
                let lowered = self.least.map(|least| {
                    let (symbol, least) = (game.about().symbol, voice.amount(least));
                    format!("Eve wins with {symbol} = {least}. This is why she loses with {}.", voice.limit())
                });
                let preamble = tree.outline.reading(voice.arrows).preamble();
                lowered.into_iter().chain(preamble).collect::<Vec<_>>().join(" ")
            }
        };
        Vec::from_iter((!sentence.is_empty()).then(|| Line::from(sentence)))
    }

    fn tree_commands(tree: &Tree, table: &mut Table<Self>) {
        let line = tree.line();
        table.on(
            Action::Accept,
            "play from here",
            "Play on from this line, as Eve",
            move |own, _| {
                let board = Board::new(Session::resuming(&line, Side::Eve), Opening::Given);
                Next::Push(game(board.with_origin(own.origin.clone())))
            },
        );
        let (label, help) = match tree.is_at_a_cut() {
            true => ("open", "Show more of the proof here"),
            false => ("", "Go into this branch, or to the line that it refers to"),
        };
        table.on(Action::Right, label, help, |own, _| own.in_tree(Tree::go_in));
        table.on(Action::Left, "parent", "Go to the line above this branch", |own, _| {
            own.in_tree(Tree::go_up)
        });
        table.browse(|own, by, _| own.in_tree(|tree| tree.step(by)));
    }

    fn witness_commands(witness: &Witness, table: &mut Table<Self>) {
        let help = ["Repeat the loops once more", "Repeat the loops once less"];
        let step_n: fn(&mut Self, isize, &mut Context) =
            |own, by, _| own.in_witness(|witness| witness.step_n(by));
        table.on_pair([Action::Right, Action::Left], "more n", help, step_n);
        table.on_pair([Action::Raise, Action::Lower], "", help, step_n);
        let help = ["Choose the next word, or read on", "Choose the word before"];
        table.on_pair([Action::Down, Action::Up], "next word", help, |own, by, _| {
            own.in_witness(|w| w.step(by))
        });
        let word = witness.word();
        table.on(
            Action::Accept,
            "follow it",
            "Follow the chosen word letter by letter",
            move |own, _| {
                WordScreen::open(own.root.game().subject(), &word, own.origin.title.clone())
            },
        );
    }
}

impl Screen for Explain {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        match &self.found {
            Some(Found::Tree(tree)) => Self::tree_commands(tree, table),
            Some(Found::Witness(witness)) => Self::witness_commands(witness, table),
            _ => {}
        }
        let help = ["Raise the bound", "Lower the bound"];
        table.on_pair([Action::Raise, Action::Lower], "bound", help, |own, by, _| {
            let game = own.root.game();
            own.restart(game.with_bound(game.bound() + by as Weight), false)
        });
        table.on(Action::NextGame, "game", "Explain the next game", |own, _| {
            own.restart(own.root.game().next_kind(), true)
        });
        if matches!(self.found, Some(Found::Tree(_) | Found::Witness(_))) {
            table.on(
                Action::Export,
                "export",
                "Export this proof for LaTeX or Graphviz",
                Self::export,
            );
        }
        table.on(Action::Back, "back", "Cancel the solve, or go back", |own, _| {
            Next::cancel_or_pop(own.task.as_ref())
        });
        table.on(Action::HideVerdict, "hide", "Go back, and hide the verdicts", |_, context| {
            context.hide_verdicts = true;
            Next::Pop
        });
    }

    fn on_show(&self) -> Option<OnShow<'_>> {
        let place = match &self.found {
            Some(Found::Tree(tree)) => tree.place(),
            Some(Found::Witness(witness)) => witness.place(),
            _ => vec![0],
        };
        let scene = Scene { reason: Some(place), ..Scene::default() };
        (!self.find_bound).then_some(OnShow { play: &self.root, scene, awaits_answer: false })
    }

    fn go_to(&mut self, place: &[usize]) {
        self.in_tree(|tree| tree.go_to(place));
        self.in_witness(|witness| witness.go_to(place));
    }

    fn update(&mut self, context: &mut Context) -> Next {
        if let Some((root, least, found)) = Task::take(&mut self.task) {
            self.least = least;
            (self.root, self.found, self.find_bound) = (root, Some(found), false);
        } else if self.found.is_none() && self.task.is_none() {
            let (mut root, find_bound) = (self.root.clone(), self.find_bound);
            self.task = Some(Task::spawn(context, move |budget| {
                let least = find_bound.then(|| root.game().least_bound(&budget.share(2)).least);
                if let Some(least) = least {
                    root = root.with_bound(match least {
                        Least::Exact(at_least) | Least::Unknown { at_least, .. } => at_least - 1,
                        Least::Unbounded => opening_bound(Least::Unbounded, root.game().unit()),
                    });
                }
                let found = find(&root, budget).unwrap_or_else(Found::Unknown);
                (root, least.and_then(Least::exact), found)
            }));
        }
        Next::Stay
    }

    fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    fn about(&self) -> Vec<String> {
        if matches!(self.found, Some(Found::Witness(_))) {
            let paragraphs = [
                "A deterministic automaton has only one run on a word. When a loop of letters is repeated, that run soon goes round a cycle, and gains the same amount each time, whatever comes later.",
                "The words on this screen have loops that are repeated n times: (ab)^n stands for ab, n times over. Their values grow in a way that no single run can match, because their best runs go round different cycles. The two marks in the chart would stay a bounded distance apart in a deterministic automaton.",
            ];
            return paragraphs.map(String::from).into();
        }
        let tree = "This is a proof, and it has passed the checker. Each line is one move of Eve's with Adam's answer, and the tree forks where she has a choice. A branch ends in a win for Adam, or at a position that is at least as good for him as a numbered line. Where a long proof is cut, the right arrow key opens it further.";
        std::iter::once(tree.into()).chain(self.root.game().rules()).collect()
    }

    fn draw(&self, _: &Context, area: Rect, buf: &mut Buffer) {
        let (game, width) = (self.root.game(), area.width.saturating_sub(2));
        let headline = wrap_all(&self.headline(width), width);
        let summary = Constraint::Length((headline.len() as u16).min(area.height / 2));
        let [top, summary, rest] =
            Layout::vertical([Constraint::Length(1), summary, Constraint::Fill(1)]).areas(area);
        let (topic, terms) = match self.found {
            Some(Found::Witness(_)) => ("Not determinizable", game.name()),
            _ => ("Why Eve loses", if self.find_bound { game.name() } else { game.title() }),
        };
        title_bar(buf, top, &format!("{topic}: {}", self.origin.title), Line::from(terms));
        paragraph(buf, summary.inner(Margin::new(1, 0)), &headline, 0);
        match &self.found {
            Some(Found::Tree(tree)) => tree.draw(&self.diagram, rest, buf),
            Some(Found::Witness(witness)) => witness.draw(&self.diagram, rest, buf),
            _ => {}
        }
    }
}
