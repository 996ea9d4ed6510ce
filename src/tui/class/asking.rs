//! What a lecturer can do with any board while a class is connected: ask the room, and hand out.

use std::cmp::Reverse;

use ratatui::text::Span;

use super::Hosting;
use super::poll::{Ballot, aside};
use crate::classroom::poll::{self, Poll, Query, Vote};
use crate::tui::board::{Board, Trimmings};
use crate::tui::keys::Action;
use crate::tui::screens::{GameScreen, Reply};
use crate::tui::table::Table;
use crate::tui::{Context, theme};

/// While a question is open, its commands take Enter and Esc.
pub fn add_commands<S: GameScreen>(screen: &S, table: &mut Table<S>, hosting: &Hosting) {
    match &hosting.poll {
        Some((poll, _)) => table.insert(0, while_asking(poll)),
        None => {
            let has_bound = table.commands().any(|command| command.action == Action::SetBound);
            table.insert(1, between_questions(screen.board(), has_bound, hosting));
        }
    }
}

fn while_asking<S: GameScreen>(poll: &Poll) -> Table<S> {
    let mut table = Table::<S>::default();
    match (&poll.tally, poll.question) {
        (None, _) => table.on(Action::Accept, "reveal", "Show the votes", |screen, context| {
            reveal(screen.board(), context);
        }),
        (Some(_), Query::WhichMove) => {
            table.on(Action::Accept, "play it", "Play the winning move", follow_the_room);
        }
        (Some(_), Query::LeastBound) => {
            table.on(Action::Accept, "try it", "Try the winning bound", follow_the_room);
        }
    }
    table.on(Action::Back, "stop asking", "Close the question", |_, context| {
        if let Some(hosting) = &mut context.hosting {
            hosting.stop_asking();
        }
    });
    table
}

fn between_questions<S: GameScreen>(board: &Board, has_bound: bool, hosting: &Hosting) -> Table<S> {
    let mut table = Table::<S>::default();
    if board.selected().is_some() {
        table.on(Action::AskMove, "ask move", "Ask the room for each move", |screen, context| {
            ask(screen.as_mut(), Query::WhichMove, context);
        });
    }
    if has_bound {
        let help = "Ask the room for the least bound";
        table.on(Action::AskBound, "ask bound", help, |screen, context| {
            ask(screen.as_mut(), Query::LeastBound, context);
        });
    }
    if hosting.handout.is_some() {
        let help = "Call the class back to your screen";
        table.on(Action::HandOut, "call back", help, |_, context| {
            if let Some(hosting) = &mut context.hosting {
                hosting.handout = None;
            }
        });
    } else {
        table.on(Action::HandOut, "hand out", "Let everyone try this", hand_out);
    }
    table
}

fn ask(board: &mut Board, question: Query, context: &mut Context) {
    let Some(hosting) = &mut context.hosting else { return };
    hosting.asking = Some(question);
    hosting.handout = None;
    if question == Query::LeastBound && !board.framing().is_secret {
        context.answers.set_hidden(true);
    }
    board.show_the_moves();
}

fn hand_out<S: GameScreen>(screen: &mut S, context: &mut Context) {
    let Some(handout) = screen.handout(context) else {
        return context.notify("The play is over, so there is no position to hand out.");
    };
    let Some(hosting) = &mut context.hosting else { return };
    if let Err(error) = hosting.hand_out(&handout) {
        context.notify(format!("This cannot be handed out: {error}."));
    }
}

/// Of answers with equal votes, the one under the lecturer's cursor wins.
fn reveal(board: &Board, context: &mut Context) {
    let Some(Hosting { room, poll: Some((poll, play)), .. }) = &mut context.hosting else { return };
    let mut tally = poll::tally(room.attendance().votes(poll.number));
    tally.retain(|(answer, _)| answer.words(play, &board.voice()).is_some());
    let selected = board.selected().and_then(|selected| Vote::of_move(selected, play));
    tally.sort_by_key(|&(answer, count)| (Reverse(count), Some(answer) != selected));
    if tally.is_empty() {
        return context.notify("Nobody has answered yet.");
    }
    poll.tally = Some(tally);
}

fn follow_the_room<S: GameScreen>(screen: &mut S, context: &mut Context) {
    let Some(hosting) = &mut context.hosting else { return };
    let Some((poll, play)) = hosting.poll.take() else { return };
    let Some(&(winning, _)) = poll.tally.iter().flatten().next() else { return };
    if let Vote::Bound(bound) = winning {
        hosting.asking = None;
        context.answers.set_hidden(false);
        screen.reply(Reply::Bound(play.game().unit().show(bound)), context);
        screen.as_mut().want_least();
    } else if let Some(voted) = winning.as_move(&play) {
        screen.as_mut().want(voted);
    }
}

/// Keeps the question to the present position.
pub fn update(board: &Board, hosting: &mut Hosting) {
    if hosting.poll.as_ref().is_some_and(|(_, asked)| asked.is_same(board.play())) {
        return;
    }
    hosting.poll = None;
    match hosting.asking {
        Some(Query::WhichMove) if board.has_result() => hosting.stop_asking(),
        Some(Query::WhichMove) if board.selected().is_none() => {}
        Some(question) => hosting.open_poll(question, board.play()),
        None => {}
    }
}

/// The open question, and how far the room is with it or with a hand-out.
pub fn trimmings(hosting: &Hosting) -> Trimmings {
    let attendance = hosting.room.attendance();
    let present = attendance.visitors.len();
    let mut trimmings = Trimmings::default();
    if let Some((poll, play)) = &hosting.poll {
        let answered = attendance.votes(poll.number).count();
        trimmings.aside = Some(aside(poll, play, Ballot::Counting { answered, present }));
    }
    if let Some((number, _)) = hosting.handout {
        let progress = format!("{} of {present} solved it", attendance.solved(number));
        trimmings.role = Some(Span::styled(progress, theme::ACCENT));
    }
    trimmings
}
