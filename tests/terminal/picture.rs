//! Captures the README's picture from the real program.

use std::fmt::Write;

use crate::support::pty::Pty;
use crate::support::{Folder, MAXPLAY, in_project};

const SIZE: (u16, u16) = (100, 26);
const CELL: (u16, u16) = (12, 23);

fn svg(screen: &vt100::Screen) -> String {
    let (width, height) = ((SIZE.0 + 2) * CELL.0, (SIZE.1 + 1) * CELL.1);
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="DejaVu Sans Mono" font-size="20"><rect width="100%" height="100%" rx="10" fill="#1b1e24"/>"##
    );
    for (row, column) in (0..SIZE.1).flat_map(|row| (0..SIZE.0).map(move |column| (row, column))) {
        let cell = screen.cell(row, column).unwrap();
        let (x, y) = ((column + 1) * CELL.0, row * CELL.1 + CELL.1 / 2);
        let mut ink = match cell.fgcolor() {
            vt100::Color::Idx(1) => "#ef6b73",
            vt100::Color::Idx(2) => "#98c379",
            vt100::Color::Idx(5) => "#d48ae8",
            vt100::Color::Idx(6) => "#5ccfe0",
            _ => "#d9dde5",
        };
        if cell.inverse() {
            write!(
                svg,
                r#"<rect x="{x}" y="{y}" width="{}" height="{}" fill="{ink}"/>"#,
                CELL.0, CELL.1
            )
            .unwrap();
            ink = "#1b1e24";
        }
        let text = cell.contents().replace('&', "&amp;").replace('<', "&lt;");
        let weight = if cell.bold() && text.is_ascii() { "bold" } else { "normal" };
        let opacity = if cell.dim() { 0.55 } else { 1.0 };
        write!(svg, r#"<text x="{x}" y="{}" fill="{ink}" font-weight="{weight}" opacity="{opacity}">{text}</text>"#, y + 18).unwrap();
    }
    svg + "</svg>"
}

#[test]
#[ignore = "rewrites assets/picture.png, and needs rsvg-convert"]
fn picture() {
    let home = Folder::new();
    let mut pty =
        Pty::shell(&format!("exec '{MAXPLAY}' play quadratic --bound 3"), home.path(), SIZE);
    pty.see("Adam can force a win").send("aaba!").see("4 Adam").see("regret 4").settle();
    home.write("picture.svg", svg(pty.parser.screen()))
        .run(&format!("rsvg-convert picture.svg -o '{}'", in_project("assets/picture.png")))
        .exits(0);
}
