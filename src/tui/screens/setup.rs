//! Picking a game and a side.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::game::GameScreen;
use super::origin::Origin;
use super::{Next, Screen};
use crate::energy::Player;
use crate::games::{GameKind, Subject};
use crate::play::session::Session;
use crate::play::{Play, Side};
use crate::tui::keys::{Action, Command};
use crate::tui::widgets::frame::dialog;
use crate::tui::widgets::text::{paragraph, styled};
use crate::tui::{Context, theme};

pub struct Setup {
    subject: Subject,
    origin: Origin,
    game: usize,
    side: usize,
    on_side: bool,
}

impl Setup {
    pub fn new(subject: Subject, topic: Option<GameKind>, origin: Origin) -> Self {
        let on_side = subject.games().len() == 1;
        let game = subject.games().iter().position(|&kind| Some(kind) == topic).unwrap_or(0);
        Self { subject, origin, game, side: 0, on_side }
    }

    fn kind(&self) -> GameKind {
        self.subject.games()[self.game]
    }
}

impl Screen for Setup {
    fn commands(&self, _: &Context) -> Vec<Command> {
        vec![
            Action::Accept.offer("start", ""),
            Action::Right.offer("change", ""),
            Action::Down.offer("game or side", ""),
            Action::Left.offer("", ""),
            Action::Up.offer("", ""),
            Action::NextPane.offer("", ""),
            Action::Back.offer("cancel", ""),
        ]
    }

    fn act(&mut self, action: Action, _: &mut Context) -> Next {
        let (choice, count) = if self.on_side {
            (&mut self.side, Side::ALL.len())
        } else {
            (&mut self.game, self.subject.games().len())
        };
        match action {
            Action::Right => *choice = (*choice + 1) % count,
            Action::Left => *choice = (*choice + count - 1) % count,
            Action::Back => return Next::Pop,
            Action::Accept => {
                let game = self.subject.game(Some(self.kind()));
                let screen =
                    GameScreen::new(Session::new(Play::new(game), Side::ALL[self.side]), true);
                return Next::Replace(Box::new(screen.with_origin(self.origin.clone())));
            }
            _ => self.on_side = !self.on_side,
        }
        Next::Stay
    }

    fn draw(&self, _: &Context, area: Rect, buf: &mut Buffer) {
        let row = |label: &str, options: Vec<&str>, chosen: usize, active: bool| {
            let mut line =
                styled(format!("{} {label}  ", if active { '▶' } else { ' ' }), theme::STRONG);
            for (at, option) in options.into_iter().enumerate() {
                let style = if active { theme::SELECTED } else { theme::STRONG };
                line.push_span(if at == chosen {
                    Span::styled(format!("[{option}]"), style)
                } else {
                    Span::raw(format!(" {option} "))
                });
                line.push_span(" ");
            }
            line
        };
        let kind = self.kind();
        let aim = |player| Line::from(kind.aim(player, kind.about().symbol));
        let lines = [
            row(
                "Game",
                self.subject.games().iter().map(|kind| kind.about().title).collect(),
                self.game,
                !self.on_side,
            ),
            row("Side", Side::ALL.map(Side::name).into(), self.side, self.on_side),
            Line::default(),
            aim(Player::Adam),
            aim(Player::Eve),
            Line::default(),
            styled(
                format!(
                    "{} starts at the least with which Eve wins; + and - change it.",
                    kind.about().symbol
                ),
                theme::FAINT,
            ),
        ];
        let inner = dialog(buf, area, "Play", (area.width.saturating_sub(8).min(68), 9));
        paragraph(buf, inner, &lines, 0);
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
