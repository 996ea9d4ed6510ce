//! Picking a game, a side and a bound.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::{Next, Screen, game};
use crate::automaton::{Ratio, Weight};
use crate::energy::Player;
use crate::games::{Arrows, Game};
use crate::play::Play;
use crate::session::Session;
use crate::session::opening::{Opening, hardest_win, next_ratio};
use crate::session::side::Side;
use crate::solve::Least;
use crate::tui::answers::{Answers, Told};
use crate::tui::board::Board;
use crate::tui::frame::{ClickTarget, Frame, Hotspot};
use crate::tui::keys::{Action, Key, cycled};
use crate::tui::origin::Origin;
use crate::tui::table::Table;
use crate::tui::widgets::border::{dialog, room_in_dialog};
use crate::tui::widgets::text::{rows, styled, wrap_all};
use crate::tui::{Context, theme};

const MOST_DIGITS: usize = 15;
/// The parts of the dialog are numbered with this many to a row.
const MOST_OPTIONS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Field {
    Game,
    Side,
    Ratio,
    Bound,
}

pub struct Setup {
    /// Its bound is the one that the person has set, if `is_set`.
    game: Game,
    is_set: bool,
    /// The digits typed so far for the bound.
    typed: String,
    side: Side,
    field: Field,
    /// The least ratio of an online problem, until the person picks one.
    least_ratio: Option<Ratio>,
    origin: Origin,
}

fn next_option<T: Copy + PartialEq>(options: &[T], now: T, by: isize) -> T {
    let at = options.iter().position(|&option| option == now).unwrap_or(0);
    options[cycled(at, by, options.len())]
}

impl Setup {
    /// A ratio above 1 is the least with which Eve wins, so hers is then the side to offer.
    pub fn new(game: Game, origin: Origin) -> Self {
        let is_at_a_ratio = game.ratio() != Ratio::ONE;
        Self {
            is_set: false,
            typed: String::new(),
            side: if is_at_a_ratio { Side::Eve } else { Side::Adam },
            field: if game.subject().games().len() == 1 { Field::Side } else { Field::Game },
            least_ratio: is_at_a_ratio.then_some(game.ratio()),
            game,
            origin,
        }
    }

    /// Ratios are at home with costs. With gains they are left to the keys of the game.
    fn fields(&self) -> Vec<Field> {
        if self.game.has_ratios() && self.game.signed(1) < 0 {
            vec![Field::Game, Field::Side, Field::Ratio, Field::Bound]
        } else {
            vec![Field::Game, Field::Side, Field::Bound]
        }
    }

    /// `None` while the proposal is being worked out.
    fn bound(&self, answers: &Answers) -> Option<Weight> {
        let opening = if self.is_set { Opening::Given } else { Opening::Winnable };
        answers.opening_bound(&self.game, opening, self.side)
    }

    fn set_bound(&mut self, bound: Weight) {
        self.game = self.game.with_bound(bound);
        self.is_set = true;
    }

    fn set_ratio(&mut self, ratio: Ratio) {
        if let Ok(game) = self.game.moved_to(ratio) {
            self.game = game;
        }
    }

    fn next_field(&mut self, by: isize) {
        self.typed.clear();
        self.field = next_option(&self.fields(), self.field, by);
    }

    fn change(&mut self, field: Field, by: isize, answers: &Answers) {
        self.typed.clear();
        let subject = self.game.subject().clone();
        let known_ratios = answers.exact_ratios(&subject, None);
        match field {
            Field::Game => {
                self.game = subject.game(Some(next_option(&subject.games(), self.game.kind(), by)));
                self.is_set = false;
            }
            Field::Side => {
                self.side = next_option(&Side::ALL, self.side, by);
                match self.least_ratio {
                    // Adam can win only below it.
                    Some(least) if self.side == Side::Adam => {
                        self.set_ratio(next_ratio(least, false, &known_ratios));
                    }
                    Some(least) => self.set_ratio(least),
                    None => {}
                }
            }
            Field::Ratio => {
                self.set_ratio(next_ratio(self.game.ratio(), by > 0, &known_ratios));
                self.least_ratio = None;
            }
            Field::Bound => self.set_bound(self.bound(answers).unwrap_or(0) + by as Weight),
        }
    }

    fn start(&mut self, context: &mut Context) -> Next {
        let bound = self.bound(&context.answers);
        let opening = if bound.is_some() { Opening::Given } else { Opening::Winnable };
        let session = Session::new(Play::new(self.game.with_bound(bound.unwrap_or(0))), self.side);
        let mut board = Board::new(session, opening).with_origin(self.origin.clone());
        if context.answers.least(&self.game).known().is_some() {
            board.want_least();
        }
        Next::Replace(game(board))
    }

    /// What the bound means for the person.
    fn outlook(&self, answers: &Answers) -> String {
        let (least, bound) = match (answers.least(&self.game), self.bound(answers)) {
            (Told::Known(least), Some(bound)) => (least, bound),
            (told, _) => return told.progress().unwrap_or_default(),
        };
        let Some(winner) = least.winner(bound) else {
            return "Who can force a win is unknown.".into();
        };
        let opponent = match self.side {
            Side::Adam => Side::Eve,
            Side::Eve => Side::Adam,
            Side::Both | Side::Watch => return format!("{winner} can force a win."),
        };
        let symbol = self.game.about().symbol;
        let hardest = hardest_win(least, self.side, self.game.unit());
        if hardest.is_none() && !matches!(least, Least::Unknown { .. }) {
            let name = self.side.name();
            format!("{name} cannot force a win with any {symbol}. Try {}.", opponent.name())
        } else if !self.side.plays(winner) {
            format!("With this {symbol}, {winner} will win.")
        } else if least == Least::Unbounded {
            format!("You can win with any {symbol}.")
        } else if hardest == Some(bound) && least.exact().is_some() {
            format!("The hardest {symbol} with which you can win.")
        } else {
            "You can win.".into()
        }
    }

    /// The bound as it is shown, once there is one.
    fn shown_bound(&self, answers: &Answers) -> Option<String> {
        Some(self.game.voice(Arrows::on_screen()).amount(self.bound(answers)?))
    }

    /// A field's label and its options, each with whether it is the chosen one.
    fn options(&self, field: Field, answers: &Answers) -> (&'static str, Vec<(String, bool)>) {
        match field {
            Field::Game => {
                let kinds = self.game.subject().games().into_iter();
                let options =
                    kinds.map(|kind| (kind.about().title.into(), kind == self.game.kind()));
                ("Game", options.collect())
            }
            Field::Side => {
                ("Side", Side::ALL.map(|side| (side.name().into(), side == self.side)).into())
            }
            Field::Ratio => ("Ratio", vec![(self.game.ratio().to_string(), true)]),
            Field::Bound => {
                let bound = self.shown_bound(answers).unwrap_or_else(|| "…".into());
                ("Bound", vec![(format!("{} = {bound}", self.game.about().symbol), true)])
            }
        }
    }

    /// A field's row, and the column and width of each of its options.
    fn row(
        &self,
        field: Field,
        answers: &Answers,
        is_narrow: bool,
    ) -> (Line<'static>, Vec<(u16, usize)>) {
        let (label, options) = self.options(field, answers);
        let (sign, style) =
            if self.field == field { ('▶', theme::SELECTED) } else { (' ', theme::STRONG) };
        let mut line = styled(format!("{sign} {label:<7}"), theme::STRONG);
        let mut places = Vec::new();
        for (option, is_chosen) in options {
            let option = if is_chosen {
                Span::styled(format!("[{option}]"), style)
            } else {
                Span::raw(format!(" {option} "))
            };
            places.push((line.width() as u16, option.width()));
            line.push_span(option);
            if !is_narrow {
                line.push_span(" ");
            }
        }
        if field == Field::Bound {
            line.push_span(Span::styled(format!(" {}", self.outlook(answers)), theme::ACCENT));
        }
        (line, places)
    }

    /// Chooses an option of a field by its place.
    fn choose(&mut self, field: Field, wanted: usize, answers: &Answers) {
        self.field = field;
        let (_, options) = self.options(field, answers);
        let chosen = options.iter().position(|&(_, is_chosen)| is_chosen).unwrap_or(0);
        if wanted != chosen {
            self.change(field, wanted as isize - chosen as isize, answers);
        }
    }
}

impl Screen for Setup {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table.on(Action::Accept, "start", "", Self::start);
        table.on_pair([Action::Right, Action::Left], "change", ["", ""], |setup, by, context| {
            setup.change(setup.field, by, &context.answers);
        });
        table.on_pair([Action::Down, Action::Up], "next row", ["", ""], |setup, by, _| {
            setup.next_field(by);
        });
        table.on_pair([Action::Raise, Action::Lower], "bound", ["", ""], |setup, by, context| {
            setup.change(Field::Bound, by, &context.answers);
        });
        table.on(Action::NextPane, "", "", |setup, _| setup.next_field(1));
        table.on(Action::Back, "cancel", "", |_, _| Next::Pop);
    }

    fn type_key(&mut self, event: KeyEvent, _: &mut Context) -> Next {
        match Key::of(event) {
            Some(Key::Char(digit @ ('0'..='9' | '.' | '/'))) if self.typed.len() < MOST_DIGITS => {
                self.typed.push(digit);
            }
            Some(Key::Code(KeyCode::Backspace)) => {
                self.typed.pop();
            }
            _ => return Next::Stay,
        }
        self.field = Field::Bound;
        self.set_bound(self.game.unit().read(&self.typed).unwrap_or(0));
        Next::Stay
    }

    fn update(&mut self, context: &mut Context) -> Next {
        context.answers.want_least(&self.game);
        Next::Stay
    }

    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        let answers = &context.answers;
        let width = room_in_dialog(area).min(70);
        let field_rows =
            self.fields().into_iter().map(|field| self.row(field, answers, width < 42));
        let (mut lines, places): (Vec<_>, Vec<_>) = field_rows.unzip();
        lines.push(Line::default());
        let bound = self.shown_bound(answers).unwrap_or(self.game.about().symbol.into());
        for player in [Player::Adam, Player::Eve] {
            lines.push(Line::from(self.game.aim(player, &bound)));
        }

        let lines = wrap_all(&lines, width);
        let inner = dialog(frame, area, "Play", (width, lines.len().max(8) as u16));
        rows(frame, inner, &lines, 0);
        for (row, options) in places.into_iter().enumerate() {
            for (at, (x, width)) in options.into_iter().enumerate() {
                let part = ClickTarget::Part(row * MOST_OPTIONS + at);
                frame.mark_text(inner, (x, row as u16), width, part);
            }
        }
    }

    fn click(&mut self, spot: &Hotspot, _: Position, context: &mut Context) -> Next {
        if let ClickTarget::Part(part) = spot.target {
            self.choose(self.fields()[part / MOST_OPTIONS], part % MOST_OPTIONS, &context.answers);
        }
        Next::Stay
    }

    fn turn_wheel(&mut self, _: &[Hotspot], by: isize, context: &mut Context) {
        self.change(self.field, -by, &context.answers);
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
