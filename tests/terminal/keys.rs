//! Keys as slow links and other terminals send them, and that none loses a play.

use std::time::{Duration, Instant};

use crate::start;
use crate::support::Folder;
use crate::support::pty::*;

/// The explorer waits a second for the rest of a sequence. A loaded machine may hold the test up
/// for longer, and it then begins again. The tests of `tui/keyboard.rs` try every other cut.
#[test]
fn an_arrow_in_two_pieces_is_an_arrow() {
    for _ in 0..20 {
        let home = Folder::new();
        let mut pty = start(&home, "play figure-3");
        pty.see("r = 1").see("▶ a").send("a").see("She avoids");
        let began = Instant::now();
        // The whole arrow before the piece shows when the piece has been read.
        pty.send(&format!("{DOWN}\x1b[")).see("▶ b").send("A");
        if began.elapsed() < Duration::from_millis(500) {
            pty.see("▶ a");
            return;
        }
    }
    panic!("the second piece was never sent in time");
}

#[test]
fn option_keys_do_nothing() {
    let home = Folder::new();
    let mut pty = start(&home, "play figure-3");
    pty.see("r = 1").see("▶ a").send("a").see("She avoids").send(DOWN).see("▶ b");
    pty.send("\x1b\x1b[A\x1bb\x1bq\x1b[1;3D").send("b.").see("Eve wins").see("Runs on \"ab\"");
}

#[test]
fn a_game_that_was_left_is_taken_up_where_it_stood() {
    let home = Folder::new();
    let mut pty = start(&home, "play ski-rental");
    pty.see("r = 3").send("ssr").see("Runs on \"ssr\"").send(ESC).see("r resumes Ski");
    // Another game in between does not take its place.
    pty.send(DOWN).send("\r\r").see("You are").send(ESC).see("r resumes Paging");
    pty.send(UP).see("r resumes Ski").send("r").see("Runs on \"ssr\"");
    pty.send("s").see("Runs on \"ssrs\"");
}

#[test]
fn a_minus_begins_a_negative_output() {
    let home = Folder::new();
    let mut pty = start(&home, "play figure-2 --game delay --as eve");
    pty.see("k = 4").see("You: ").send("-2\r").see("total is -2").see("k = 4");
    // Typed ahead of the computer's letters.
    let line = "play max-count --game delay --as eve --bound 9";
    start(&home, line).see("k = 9").send("1\r-2\r").see("Eve's total -1").see("k = 9");
}
