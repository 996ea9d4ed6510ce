//! Styles, from the terminal's own colours. Yellow, blue, white and black are left out, since
//! each is hard to read on some common background.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};

use crate::energy::Player;

pub const STRONG: Style = Style::new().add_modifier(Modifier::BOLD);
pub const FAINT: Style = Style::new().add_modifier(Modifier::DIM);
pub const SELECTED: Style = Style::new().add_modifier(Modifier::REVERSED);
pub const ACCENT: Style = STRONG.fg(Color::Green);
pub const WARNING: Style = STRONG.fg(Color::Red);
pub const SHORTFALL: Style = Style::new().fg(Color::Red);

pub const fn player(player: Player) -> Style {
    STRONG.fg(match player {
        Player::Adam => Color::Magenta,
        Player::Eve => Color::Cyan,
    })
}

pub const fn token(owner: Player) -> Style {
    player(owner).add_modifier(Modifier::REVERSED)
}

pub fn turn_warnings_to_good_news(buf: &mut Buffer, area: Rect) {
    for position in area.intersection(buf.area).positions() {
        if buf[position].fg == Color::Red {
            buf[position].fg = Color::Green;
        }
    }
}

/// Marks an accepting state, with a piece of its box.
pub fn accepting() -> &'static str {
    if crate::text::ascii_only() { "#" } else { "═" }
}

/// The ASCII character that stands in for one that maxplay draws with.
pub fn ascii(symbol: char) -> char {
    match symbol {
        '─' | '╌' | '—' => '-',
        '━' | '═' => '=',
        '│' | '┃' | '┊' => '|',
        '╎' => ':',
        '╭' | '╮' | '┈' | '·' => '.',
        '╰' | '╯' => '\'',
        '║' | '╔' | '╗' | '╚' | '╝' | '░' | '█' => '#',
        '▶' | '→' | '›' => '>',
        '◀' | '←' => '<',
        '▲' | '↑' => '^',
        '▼' | '↓' => 'v',
        '•' | '●' | '✓' => '*',
        '○' => 'o',
        '×' => 'x',
        '▂' => '_',
        '…' => '~',
        '\u{2500}'..='\u{257f}' => '+',
        _ if symbol.is_ascii() => symbol,
        _ => '?',
    }
}
