//! The compare screen follows files that another program changes.

use crate::start;
use crate::support::Folder;

fn looping(weight: u32) -> String {
    format!("Automaton(initial: [p], accepting: [p], transitions: [(p, a, {weight}, p)])")
}

#[test]
fn the_verdict_follows_both_files() {
    let home = Folder::new();
    home.write("n.ron", looping(1)).write("d.ron", looping(2));
    let mut pty = start(&home, "compare n.ron d.ron");
    pty.see("It fails.").see("should weigh 1");
    home.write("d.ron", looping(1));
    pty.see("It holds.");
    home.write("n.ron", "Automaton(");
    pty.see("The last good version is shown.");
    home.write("n.ron", looping(3));
    pty.see("should weigh 3");
}
