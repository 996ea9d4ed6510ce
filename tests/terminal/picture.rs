//! Captures the README's animation from the real program.

use std::fmt::Write;

use crate::support::pty::Pty;
use crate::support::{Folder, MAXPLAY, in_project};

const SIZE: (u16, u16) = (100, 26);
const CELL: (u16, u16) = (12, 23);
const PAPER: &str = "#1b1e24";

/// A cell's colour, and whether it is reversed, bold and dim.
fn look(cell: &vt100::Cell) -> (&'static str, bool, bool, bool) {
    let ink = match cell.fgcolor() {
        vt100::Color::Idx(1) => "#ef6b73",
        vt100::Color::Idx(2) => "#98c379",
        vt100::Color::Idx(5) => "#d48ae8",
        vt100::Color::Idx(6) => "#5ccfe0",
        _ => "#d9dde5",
    };
    (ink, cell.inverse(), cell.bold() && cell.contents().is_ascii(), cell.dim())
}

/// Each character has a place of its own, so the columns hold in any font. Some viewers heed only
/// the first place of a text, so each word is one.
fn frame(screen: &vt100::Screen) -> String {
    let mut svg = String::new();
    for row in 0..SIZE.1 {
        let y = row * CELL.1 + CELL.1 / 2;
        let cells: Vec<_> = (0..SIZE.0)
            .map(|column| ((column + 1) * CELL.0, screen.cell(row, column).unwrap()))
            .collect();
        for stretch in cells.chunk_by(|a, b| look(a.1) == look(b.1)) {
            let (mut ink, reversed, bold, dim) = look(stretch[0].1);
            if reversed {
                let (x, width) = (stretch[0].0, stretch.len() as u16 * CELL.0);
                write!(
                    svg,
                    r#"<rect x="{x}" y="{y}" width="{width}" height="{}" fill="{ink}"/>"#,
                    CELL.1
                )
                .unwrap();
                ink = PAPER;
            }
            let style = [(bold, r#" font-weight="bold""#), (dim, r#" opacity=".55""#)];
            let style: String =
                style.into_iter().filter_map(|(is_set, style)| is_set.then_some(style)).collect();
            let words = stretch.split(|(_, cell)| cell.contents().trim().is_empty());
            for word in words.filter(|word| !word.is_empty()) {
                let (places, text): (Vec<_>, String) =
                    word.iter().map(|(x, cell)| (x.to_string(), cell.contents())).unzip();
                let text = text.replace('&', "&amp;").replace('<', "&lt;");
                write!(
                    svg,
                    r#"<text x="{}" y="{}" fill="{ink}"{style}>{text}</text>"#,
                    places.join(" "),
                    y + 18
                )
                .unwrap();
            }
        }
    }
    svg
}

/// Each frame with the seconds for which it stays. A viewer that cannot animate shows the last.
fn animation(frames: &[(String, f64)]) -> String {
    let (width, height) = ((SIZE.0 + 2) * CELL.0, (SIZE.1 + 1) * CELL.1);
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="20"><rect width="100%" height="100%" rx="10" fill="{PAPER}"/>"#
    );
    let (total, mut start) = (frames.iter().map(|frame| frame.1).sum::<f64>(), 0.0);
    for (at, (frame, seconds)) in frames.iter().enumerate() {
        let (from, to) = (start / total, (start + seconds) / total);
        let still = if at + 1 == frames.len() { "visible" } else { "hidden" };
        let timing = format!(
            r#"values="hidden;visible;hidden" keyTimes="0;{from:.4};{to:.4}" dur="{total}s""#
        );
        let change = format!(
            r#"<animate attributeName="visibility" calcMode="discrete" {timing} repeatCount="indefinite"/>"#
        );
        write!(svg, "\n<g visibility=\"{still}\">{change}{frame}</g>").unwrap();
        start += seconds;
    }
    svg + "\n</svg>\n"
}

#[test]
#[ignore = "rewrites assets/game.svg"]
fn picture() {
    let home = Folder::new();
    let mut pty =
        Pty::shell(&format!("exec '{MAXPLAY}' play ski-rental --as eve"), home.path(), SIZE);
    pty.see("Eve can force a win");
    // She rents on every day, which is right for the first three days of snow.
    let keys = [
        ("", 2.5),
        ("\r", 1.2),
        ("\r", 1.2),
        ("\r", 1.2),
        ("\r", 1.2),
        ("!", 3.0),
        ("\r", 3.0),
        ("\r", 1.2),
        ("\r", 1.2),
        ("\r", 1.2),
        ("\r", 4.0),
        ("f", 4.0),
        ("\r", 2.5),
        ("\x1b[F", 4.0),
        ("!", 4.0),
    ];
    let frames =
        keys.map(|(key, seconds)| (frame(pty.send(key).settle().parser.screen()), seconds));
    pty.see("Better is");
    std::fs::write(in_project("assets/game.svg"), animation(&frames)).unwrap();
}
