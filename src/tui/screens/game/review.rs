//! A mistake, and the computer playing out why it loses, one move at a time.

use ratatui::text::{Line, Span};

use super::{GameScreen, looking};
use crate::energy::Player;
use crate::games::common::Fact;
use crate::play::Play;
use crate::session::Session;
use crate::session::framing::{Framing, Topic};
use crate::session::opening::Opening;
use crate::session::rebuttal::{Rebuttal, when};
use crate::session::records::Blunder;
use crate::session::side::Side;
use crate::tui::answers::Told;
use crate::tui::board::{Aside, Board, Trimmings};
use crate::tui::keys::Action;
use crate::tui::origin::Origin;
use crate::tui::screens::{Next, Reply};
use crate::tui::table::{Table, label_if};
use crate::tui::widgets::text::styled;
use crate::tui::{Context, theme};

pub struct Review {
    board: Board,
    /// The play up to and with the mistake.
    mistaken: Play,
    blunder: Blunder,
    /// Whether the mistake is spoken of as the person's, and not as Adam's or Eve's.
    is_persons: bool,
    /// How many moves of the line the person has asked to see, counted from before the mistake.
    shown: usize,
    shows_better: bool,
}

impl Review {
    /// `play` has the blunder among its moves.
    pub fn new(play: &Play, blunder: Blunder, origin: Origin) -> Self {
        let session = Session::resuming(&play.prefix(blunder.at), Side::Both);
        let mut board = Board::new(session, Opening::Given).with_origin(origin);
        board.set_recorded(true);
        board.set_framing(Framing { topic: Topic::Margin, ..Framing::default() });
        let mistaken = play.prefix(blunder.at + 1);
        Self { board, mistaken, blunder, is_persons: false, shown: 0, shows_better: false }
    }

    pub fn of_the_person(self) -> Self {
        Self { is_persons: true, ..self }
    }

    fn rebuttal<'a>(&self, context: &'a Context) -> Option<&'a Rebuttal> {
        context.answers.rebuttal(&self.mistaken).known()?.as_ref().ok()
    }

    /// How many moves the line has from the mistake on.
    fn length(&self, rebuttal: &Rebuttal) -> usize {
        rebuttal.line.moves().len() - self.blunder.at
    }

    fn is_at_the_end(&self, context: &Context) -> bool {
        self.rebuttal(context).is_some_and(|rebuttal| self.shown >= self.length(rebuttal))
    }

    fn show(&mut self, moves: usize) {
        if moves == 0 {
            self.board.show_the_moves();
        } else if self.shown == 0 {
            self.board.show_the_figure();
        }
        self.shown = moves;
        self.shows_better = false;
    }

    fn show_better(&mut self, _: &mut Context) {
        self.shown = 0;
        self.shows_better = true;
        self.board.show_the_moves();
    }

    fn try_again(&mut self, _: &mut Context) -> Next {
        Next::Reply(Reply::Retry(self.blunder.at))
    }

    fn mover(&self) -> String {
        if self.is_persons { "You".into() } else { self.blunder.player.to_string() }
    }

    fn lines(&self, context: &Context) -> Vec<Line<'static>> {
        let rebuttal = match context.answers.rebuttal(&self.mistaken) {
            Told::Hidden => return vec![styled("It is hidden with the verdict.", theme::FAINT)],
            Told::Pending(progress) => return vec![Line::from(progress.unwrap_or_default())],
            Told::Known(Err(cause)) => {
                return vec![styled(format!("The line is unknown: {cause}."), theme::WARNING)];
            }
            Told::Known(Ok(rebuttal)) => rebuttal,
        };
        let again = "Enter tries again";
        if self.shows_better {
            return vec![self.better(rebuttal), styled(format!("{again}."), theme::FAINT)];
        }
        if self.shown == 0 {
            return self.introduction();
        }
        if self.shown < self.length(rebuttal) {
            return self.latest_moves(rebuttal);
        }
        let conclusion = rebuttal.conclusion.words(&self.board.voice());
        let keys = format!("{again}; {} shows a better move.", self.board.key_of(Action::Hints));
        vec![styled(conclusion, theme::STRONG), styled(keys, theme::FAINT)]
    }

    fn introduction(&self) -> Vec<Line<'static>> {
        let played = self.blunder.played.words(&self.board.voice());
        let opponent = if self.blunder.player == Player::Adam { Player::Eve } else { Player::Adam };
        let mover = self.mover();
        let mistake = Line::from_iter([
            Span::raw(format!("{mover} could still force a win here, but played ")),
            Span::styled(played, theme::WARNING),
            Span::raw(format!(". After that, {opponent} can.")),
        ]);
        let keys = "Enter plays it out, a move at a time, with the best moves for both.";
        vec![mistake, styled(keys, theme::FAINT)]
    }

    fn better(&self, rebuttal: &Rebuttal) -> Line<'static> {
        let voice = self.board.voice();
        let Some((played, hint)) = &rebuttal.better else {
            return Line::from("The solver could not single out a winning move.");
        };
        Line::from_iter([
            Span::raw("Better is "),
            Span::styled(played.words(&voice), theme::ACCENT),
            Span::raw(format!(". With best play from there: {}.", hint.brief(&voice))),
        ])
    }

    /// The move that was just shown with its reason, beneath the one before it.
    fn latest_moves(&self, rebuttal: &Rebuttal) -> Vec<Line<'static>> {
        let mut lines = Vec::new();
        if self.shown > 1 {
            lines.push(styled(self.told(rebuttal, self.shown - 2), theme::FAINT));
        }
        lines.push(styled(self.told(rebuttal, self.shown - 1), theme::STRONG));
        match self.shown.checked_sub(2) {
            None => lines.push(styled("That is the mistake.", theme::WARNING)),
            Some(at) => {
                if let Some(reason) = &rebuttal.reasons[at] {
                    lines.push(Line::from(reason.words(&self.board.voice())));
                }
            }
        }
        // The panes that say the same may have no room beside this one.
        for fact in self.board.play().standing() {
            lines.push(styled(fact.words(&self.board.voice()), theme::FAINT));
        }
        lines
    }

    /// A move of the line by its place, of which the mistake is 0, with what it does to the energy.
    fn told(&self, rebuttal: &Rebuttal, place: usize) -> String {
        let at = self.blunder.at + place;
        let line = &rebuttal.line;
        let voice = self.board.voice();
        let Some(played) = line.steps().nth(at) else { return String::new() };
        let mut told =
            format!("{}: {}.", played.player.unwrap_or(Player::Adam), played.words(&voice));
        if let (Some(had), Some(has)) = (line.view_at(at).energy, line.view_at(at + 1).energy)
            && had != has
        {
            told +=
                &format!(" The energy goes from {} to {}.", voice.amount(had), voice.amount(has));
        }
        told
    }
}

impl AsMut<Board> for Review {
    fn as_mut(&mut self) -> &mut Board {
        &mut self.board
    }
}

impl GameScreen for Review {
    fn board(&self) -> &Board {
        &self.board
    }

    fn commands(&self, table: &mut Table<Self>, context: &Context) {
        let again = "try again";
        let again_help = "Try again from the move that threw the win away";
        let is_done = self.shows_better || self.is_at_the_end(context);
        let next = |review: &mut Self, _: &mut Context| review.show(review.shown.saturating_add(1));
        if is_done {
            table.on(Action::Accept, again, again_help, Self::try_again);
        } else {
            table.on(Action::Accept, "next", "Show the next move", next);
        }
        let label = label_if(!self.shows_better, "better move");
        table.on(Action::Hints, label, "Show a better move", Self::show_better);
        let label = label_if(self.shown > 0, "back");
        table.on(Action::Undo, label, "Step back", |review, _| {
            review.show(review.shown.saturating_sub(1));
        });
        table.on(Action::Redo, "", "Step forward", next);
        table.on(Action::First, "", "Go back to the mistake", |review, _| review.show(0));
        table.on(Action::ToEnd, label_if(!is_done, "skip"), "Skip to the end", |review, _| {
            review.show(usize::MAX);
        });
        table.on(Action::Restart, label_if(!is_done, again), "", Self::try_again);
        table.include(self.board.scrolling());
        table.include(looking(self, context));
        table.include(self.board.leaving(context));
    }

    fn update(&mut self, context: &mut Context) -> Next {
        context.answers.want_rebuttal(&self.mistaken);
        let mut play = self.mistaken.prefix(self.blunder.at);
        if let Some(rebuttal) = self.rebuttal(context) {
            self.shown = self.shown.min(self.length(rebuttal));
            play = rebuttal.line.prefix(self.blunder.at + self.shown);
        }
        let is_new_position = play.moves() != self.board.play().moves();
        self.board.show(&play);
        // On a small screen another pane may be in front of the conclusion.
        if is_new_position && self.is_at_the_end(context) {
            self.board.show_the_moves();
        }
        self.board.set_hints(self.shows_better);
        self.board.update(context);
        Next::Stay
    }

    fn trimmings(&self, context: &Context) -> Trimmings {
        let role = match self.rebuttal(context) {
            Some(rebuttal) if self.shown > 0 => {
                format!("Move {} of {}", self.shown, self.length(rebuttal))
            }
            _ => "Review".into(),
        };
        let whose = if self.is_persons { "Your" } else { "The" };
        let aside = Aside {
            title: format!("{whose} mistake {}", when(self.blunder.round)),
            short_title: None,
            lines: self.lines(context),
            is_brief: self.is_at_the_end(context),
            ends_with_a_task: false,
        };
        let role = Some(Span::styled(role, theme::STRONG));
        // A small screen has the figure in front of the aside, so the move is told above both.
        let status = match self.rebuttal(context) {
            Some(rebuttal) if self.shown > 0 && !self.is_at_the_end(context) => {
                Some(self.told(rebuttal, self.shown - 1))
            }
            _ => None,
        };
        Trimmings { role, status, aside: Some(aside) }
    }

    /// The play that it is about is what can be taken up again.
    fn can_resume(&self) -> bool {
        false
    }
}
