//! What a lecturer can do with any board while a class is connected.

use super::hosting::{LiftedHiding, OpenQuestion};
use super::solution::Solution;
use super::{Hosting, Panel, handing_out, menu};
use crate::automaton::Ratio;
use crate::classroom::poll::{Query, Vote};
use crate::play::Play;
use crate::session::Session;
use crate::session::records::{Blunder, Record};
use crate::session::side::Side;
use crate::tui::Context;
use crate::tui::board::Board;
use crate::tui::events::Event;
use crate::tui::keys::Action;
use crate::tui::screens::{GameScreen, Next, Reply, Review};
use crate::tui::table::{Table, label_if};

/// Adds to a screen's own commands.
pub fn between_questions<S: GameScreen>(screen: &S, table: &mut Table<S>) {
    let has = |action| table.commands().any(|command| command.action == action);
    let queries = menu::queries(screen.board(), has(Action::SetBound));
    let mut rows = Table::<S>::default();
    if queries.contains(&Query::WhichMove) {
        rows.on(Action::AskMove, "ask move", "Ask the room for each move", |screen, context| {
            ask(screen, Query::WhichMove, context);
        });
    }
    if queries.contains(&Query::LeastBound) {
        let help = "Ask the room for the least bound";
        rows.on(Action::AskBound, "ask bound", help, |screen, context| {
            ask(screen, Query::LeastBound, context);
        });
    }
    rows.on(Action::HandOut, "hand out", "Let everyone try this", handing_out::hand_out);
    if !queries.is_empty() {
        let help = "Ask who wins, for the ratio, or any other question";
        rows.on(Action::AskOther, "ask", help, |screen, _| {
            Next::push(menu::QuestionMenu::new(queries, screen.board().play().clone()))
        });
    }
    table.insert(1, rows);
}

/// Stands in for a screen's own commands, so that no key makes the computer show the answer.
pub fn while_engaged<S: GameScreen>(screen: &S, table: &mut Table<S>, hosting: &Hosting) {
    let board = screen.board();
    if hosting.task.is_some() {
        handing_out::commands(table, hosting);
        return table.include(board.looking(false));
    }
    if let Some(question) = &hosting.question {
        question_commands(question, table);
    }
    table.on(Action::Back, "stop asking", "Close the question", |_, context| {
        if let Some(hosting) = &mut context.hosting {
            hosting.stop_asking();
        }
    });
    if hosting.asks_each_move {
        table.include(board.scrolling());
        table.include(board.typed_moves());
    }
    if hosting.question.as_ref().is_none_or(|question| question.poll.query.is_about_position()) {
        table.include(board.looking(false));
    }
}

fn question_commands<S: GameScreen>(question: &OpenQuestion, table: &mut Table<S>) {
    let poll = &question.poll;
    if poll.tally.is_none() {
        return table.on(Action::Accept, "reveal", "Show the votes", |screen, context| {
            reveal(screen.board(), context);
        });
    }
    let mark_help = "Mark the right answer, and count who had it";
    match (&poll.query, &poll.marking) {
        (Query::WhichMove, _) => {
            table.on(
                Action::Accept,
                "play it",
                "Play the move with the most votes",
                follow_the_room,
            );
        }
        (Query::LeastBound | Query::Ratio { .. }, _) => {
            table.on(
                Action::Accept,
                "try it",
                "Try the answer with the most votes",
                follow_the_room,
            );
        }
        (_, None) => table.on(Action::Accept, "mark", mark_help, |_, context| mark(context)),
        (_, Some(_)) => table.on(Action::Accept, "go on", "Close the question", follow_the_room),
    }
    if poll.marking.is_none() {
        let enter_marks = matches!(poll.query, Query::WhoWins | Query::Choice { .. });
        table.on(Action::HideVerdict, label_if(!enter_marks, "mark"), mark_help, |_, context| {
            mark(context);
        });
        let help = "Take a second vote, to be shown beside the first";
        table.on(Action::AskMove, "ask again", help, |_, context| ask_again(context));
        table.on(Action::AskBound, "", "", |_, context| ask_again(context));
    } else if let Some((mistaken, blunder)) = popular_blunder(question) {
        let help = "Play out why the most popular wrong move loses";
        table.on(Action::Explain, "refute", help, move |screen, context| {
            begin_refuting(context);
            Next::push(Review::new(&mistaken, blunder, screen.board().origin().clone()))
        });
    }
}

pub fn ask<S: GameScreen>(screen: &mut S, query: Query, context: &mut Context) {
    let Some(hosting) = &mut context.hosting else { return };
    if query.is_about_terms() {
        screen.conceal();
    }
    let board = screen.as_mut();
    board.pause();
    board.show_the_moves();
    if query == Query::WhichMove {
        hosting.asks_each_move = true;
        return;
    }

    let play = as_asked(&query, board.play());
    hosting.ask(query, play, board.origin().title.clone(), Solution::Pending);
}

/// A question about the terms goes out without them, since they are often the answer.
fn as_asked(query: &Query, play: &Play) -> Play {
    let game = play.game().with_bound(0);
    match query {
        Query::LeastBound => Play::new(game),
        Query::Ratio { .. } => Play::new(game.moved_to(Ratio::ONE).unwrap_or(game)),
        _ => play.clone(),
    }
}

fn ask_again(context: &mut Context) {
    if let Some(hosting) = &mut context.hosting {
        hosting.ask_again();
    }
}

/// Of moves with equal votes, the one under the lecturer's cursor wins.
fn reveal(board: &Board, context: &mut Context) {
    let Some(hosting) = &mut context.hosting else { return };
    let selected = if hosting.asks_each_move { board.selected() } else { None };
    let has_votes = hosting.reveal(selected.and_then(|next| Vote::of_move(next, board.play())));
    if !has_votes {
        context.notify("Nobody has answered yet.");
    }
}

fn mark(context: &mut Context) {
    let Some(Hosting { question: Some(question), .. }) = &mut context.hosting else { return };
    let Some(tally) = &question.poll.tally else { return };
    question.poll.marking = question.marking(tally);
    if matches!(question.solution, Solution::Pending) {
        context.notify("The answer is still being worked out. Try again in a moment.");
    } else if question.poll.marking.is_none() {
        context.notify("The solver could not find the answer within its budget.");
    }
}

fn follow_the_room<S: GameScreen>(screen: &mut S, context: &mut Context) {
    let Some(hosting) = &mut context.hosting else { return };
    let Some(OpenQuestion { poll, play, .. }) = hosting.close_question() else { return };
    let Some(winning) = poll.tally.and_then(|tally| tally.votes().next()) else { return };
    match poll.query {
        Query::WhichMove => {
            if let Some(voted) = winning.as_move(&play) {
                screen.as_mut().want(voted);
            }
        }
        Query::WhoWins => context.answers.set_hidden(false),
        Query::LeastBound => {
            context.answers.set_hidden(false);
            if let Vote::Bound(bound) = winning {
                screen.reply(Reply::Bound(play.game().unit().show(bound)), context);
            }
            screen.as_mut().want_least();
        }
        Query::Ratio { .. } => {
            context.answers.set_hidden(false);
            screen.as_mut().try_ratio(winning.as_ratio(), context);
        }
        Query::Choice { .. } => {}
    }
}

/// The most popular move that throws a win away, and the play up to and with it.
fn popular_blunder(question: &OpenQuestion) -> Option<(Play, Blunder)> {
    let OpenQuestion { poll, play, .. } = question;
    let marking = poll.marking.as_ref()?;
    if poll.query != Query::WhichMove || marking.right.is_empty() {
        return None;
    }
    let wrong = poll.tally.as_ref()?.votes().find(|&vote| marking.is_right(vote) == Some(false))?;
    let mut mistaken = play.clone();
    mistaken.push(wrong.as_move(play)?).ok()?;
    let Record { player, round, played, .. } =
        Session::resuming(&mistaken, Side::Both).records().pop()?;
    Some((mistaken, Blunder { at: play.moves().len(), player, round, played }))
}

/// A refutation shows the answer, so it ends the question or the task. If the verdicts were hidden,
/// they are hidden again when its screen closes.
pub(super) fn begin_refuting(context: &mut Context) {
    let Some(hosting) = &mut context.hosting else { return };
    hosting.stop_asking();
    hosting.call_back();
    context.answers.set_sealed(false);
    if context.answers.are_hidden() {
        hosting.lifted_hiding = Some(LiftedHiding::JustNow);
        context.answers.set_hidden(false);
    }
}

/// Keeps a question about the position to the present one, and looks for its answer.
pub fn update(board: &mut Board, context: &mut Context) {
    let Some(hosting) = &mut context.hosting else { return };
    if let Some(question) = &hosting.question
        && question.poll.query.is_about_position()
        && !question.play.is_same(board.play())
    {
        let query = question.poll.query.clone();
        hosting.close_question();
        if query == Query::WhoWins && board.play().turn().is_some() {
            hosting.ask(
                query,
                board.play().clone(),
                board.origin().title.clone(),
                Solution::Pending,
            );
        }
    }

    if hosting.asks_each_move && hosting.question.is_none() {
        if board.has_result() || board.is_full() {
            hosting.stop_asking();
        } else if board.selected().is_some() && board.play().legal_moves().len() == 1 {
            board.pick();
            let _ = context.workers.events.send(Event::Wake);
        } else if board.selected().is_some() {
            let topic = board.origin().title.clone();
            hosting.ask(Query::WhichMove, board.play().clone(), topic, Solution::Pending);
        }
    }

    if let Some(OpenQuestion { poll, play, solution: solution @ Solution::Pending, .. }) =
        &mut hosting.question
    {
        *solution = Solution::find(&poll.query, play, board, &mut context.answers);
    }
}

/// The open question or hand-out, as the projector shows it.
pub fn panel(hosting: &Hosting) -> Option<Panel> {
    let attendance = hosting.room.attendance();
    if let Some(task) = &hosting.task {
        return Some(Panel::of_task(&task.handout, &attendance.headway(task.number)));
    }
    let OpenQuestion { poll, play, .. } = hosting.question.as_ref()?;
    let answered = attendance.votes(poll.number).count();
    Some(Panel::counting(poll, play, answered, answered + attendance.undecided(poll.number)))
}
