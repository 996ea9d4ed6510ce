//! The mouse in a real terminal.

use crate::support::Folder;

#[test]
fn a_click_plays_the_move_under_it_and_no_other() {
    let folder = Folder::new();
    let mut pty = crate::start(&folder, "play ski-rental");
    assert!(pty.see("You: pick a letter").reports_the_mouse());
    // The first click is on the border of the diagram, and the second on the letter r.
    pty.send("\x1b[<0;1;5M\x1b[<0;1;5m").see("┏ Automaton");
    pty.send("\x1b[<0;4;19M\x1b[<0;4;19m").see("Runs on \"r\"");
    assert_eq!(pty.send("q").exit_code(), 0);
    assert!(pty.is_restored());
}

#[test]
fn no_mouse_leaves_it_to_the_terminal() {
    let folder = Folder::new();
    let mut pty = crate::start(&folder, "play ski-rental --no-mouse");
    assert!(!pty.see("You: pick a letter").reports_the_mouse());
}
