//! The lecturer's side of a hand-out: giving it, and showing its commonest mistake.

use ratatui::text::{Line, Span};

use super::{Hosting, asking};
use crate::classroom::handout::Handout;
use crate::classroom::seat::Mistake;
use crate::session::Session;
use crate::session::opening::Opening;
use crate::session::side::Side;
use crate::text::count;
use crate::tui::board::{Aside, Board, Trimmings};
use crate::tui::keys::Action;
use crate::tui::screens::{GameScreen, Next, Review, game};
use crate::tui::table::Table;
use crate::tui::widgets::text::styled;
use crate::tui::{Context, theme};

pub fn hand_out<S: GameScreen>(screen: &mut S, context: &mut Context) {
    let Some(handout) = screen.handout(context) else {
        return context.notify("The play is over, so there is no position to hand out.");
    };
    let board = screen.board();
    let topic = match screen.trimmings(context).aside {
        Some(step) => step.title,
        None => format!("{}, {}", board.origin().title, board.game().title()),
    };
    let Some(hosting) = &mut context.hosting else { return };
    if let Err(error) = hosting.hand_out(handout, topic) {
        return context.notify(format!("This cannot be handed out: {error}."));
    }
    screen.conceal();
    screen.as_mut().pause();
}

pub fn commands<S: GameScreen>(table: &mut Table<S>, hosting: &Hosting) {
    table.on(Action::HandOut, "call back", "Call the class back to your screen", |_, context| {
        if let Some(hosting) = &mut context.hosting {
            hosting.call_back();
        }
    });
    if let Some(task) = &hosting.task
        && let Some((mistake, students)) = hosting.room.attendance().headway(task.number).commonest
    {
        let handout = task.handout.clone();
        let help = "Show the commonest mistake, with no name";
        table.on(Action::Explain, "show mistake", help, move |_, _| {
            Next::push(MistakeScreen::new(&handout, &mistake, students))
        });
    }
    table.on(Action::Back, "", "", |_, context| {
        context.notify("The class is at work. Call it back first.");
    });
}

struct MistakeScreen {
    board: Board,
    lines: Vec<Line<'static>>,
    is_about_the_bound: bool,
}

impl MistakeScreen {
    fn new(handout: &Handout, mistake: &Mistake, students: usize) -> Self {
        let session = Session::resuming(&handout.play_of(mistake), Side::Both);
        let mut board = Board::new(session, Opening::Given);
        board.set_recorded(true);
        let lines = vec![
            styled(handout.step.task.clone(), theme::STRONG),
            Line::from(format!(
                "{} tried {}.",
                count(students, "student"),
                handout.describe(mistake)
            )),
            styled("What is wrong with that?", theme::ACCENT),
        ];
        Self { board, lines, is_about_the_bound: matches!(mistake, Mistake::Bound(_)) }
    }
}

impl AsMut<Board> for MistakeScreen {
    fn as_mut(&mut self) -> &mut Board {
        &mut self.board
    }
}

impl GameScreen for MistakeScreen {
    const LEADS_THE_CLASS: bool = false;

    fn board(&self) -> &Board {
        &self.board
    }

    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        if let Some(blunder) = self.board.mistake_for_marking() {
            let help = "Call the class back, and play out why the mistake loses";
            table.on(Action::Review, "end the task and refute", help, move |screen, context| {
                asking::begin_refuting(context);
                let board = &screen.board;
                Next::Replace(Box::new(Review::new(board.play(), blunder, board.origin().clone())))
            });
        } else if self.is_about_the_bound {
            let help = "Call the class back, and play the game with this bound";
            table.on(Action::Review, "end the task and try it", help, |screen, context| {
                asking::begin_refuting(context);
                let mut board = screen.board.hand_over(Side::Adam);
                board.want_least();
                Next::Replace(game(board))
            });
        }
        table.on(Action::Back, "back", "Go back to the count", |_, _| Next::Pop);
        table.include(self.board.stepping(false));
        table.include(self.board.looking(true));
    }

    fn trimmings(&self, _: &Context) -> Trimmings {
        let title = "The commonest mistake".into();
        let aside = Aside { title, lines: self.lines.clone(), is_brief: true, ..Aside::default() };
        let role = Some(Span::styled("A student's play", theme::STRONG));
        Trimmings { role, aside: Some(aside), ..Trimmings::default() }
    }

    fn can_resume(&self) -> bool {
        false
    }
}
