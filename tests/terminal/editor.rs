//! The editor never loses text.

use rustix::process::Signal;

use crate::support::Folder;
use crate::support::pty::*;
use crate::{start, start_after};

const TEXT: &str = "// my note\r\nAutomaton(initial: [0], accepting: [1], transitions: [\r\n(0, a, 0, 1),\r\n])\r\n";
const SAVE: &str = "\x13";

fn editing(home: &Folder, before: &str) -> Pty {
    let mut pty = start_after(before, home.write("n.ron", TEXT), "n.ron");
    pty.see("Gallery").send("e").see("No errors");
    pty
}

#[test]
fn the_diagram_follows_the_text_and_saving_keeps_comments() {
    let home = Folder::new();
    let mut pty = editing(&home, "");
    pty.send(DOWN).send(DOWN).send("(1, ").see("Error: line").see("Last good version").see("a:0");
    pty.send("\x1b[200~b, 7, 1),\r\x1b[201~")
        .see("b:7")
        .see("(unsaved)")
        .send("\x15")
        .see("Error: line")
        .send("\x12")
        .see("No errors");
    pty.send(SAVE).see("Saved");
    assert_eq!(home.read("n.ron"), TEXT.replace("(0, a", "(1, b, 7, 1),\r\n(0, a"));
    pty.send(ESC).see("Gallery").see("b:7");
}

#[test]
fn a_new_automaton_starts_from_a_template_and_never_overwrites_unasked() {
    let home = Folder::new();
    let mut pty = start(home.write("new.ron", "precious"), "");
    pty.see("Gallery")
        .send("n")
        .see("My automaton")
        .send(SAVE)
        .see("Save as")
        .send(ENTER)
        .see("Overwrite new.ron?");
    pty.send("a").see("Save as").send("\x15mine.ron\r").see("Saved mine.ron");
    assert_eq!(home.read("new.ron"), "precious");
    home.run("maxplay solve mine.ron").exits(0);
}

#[test]
fn it_asks_before_it_drops_text() {
    let home = Folder::new();
    let mut pty = editing(&home, "");
    pty.send(" ")
        .send(ESC)
        .see("not saved")
        .send(ESC)
        .see_no("not saved")
        .send("\x03")
        .see("not saved")
        .send("d");
    assert_eq!(pty.exit_code(), 0);
    assert_eq!(
        (home.read("n.ron"), home.run("ls .local/state/maxplay").ok()),
        (TEXT.into(), "visited\n".into())
    );
}

#[test]
fn a_change_on_disk_reloads_or_is_asked_about() {
    let home = Folder::new();
    let mut pty = editing(&home, "");
    home.run("sed -i.old 's/a, 0/a, 5/' n.ron").exits(0);
    pty.see("a:5").send(" ").see("(unsaved)");
    home.write("n.ron", TEXT.replace("a, 0", "a, 6"));
    pty.see("Your text is kept").send(SAVE).see("Changed on disk");
    assert!(home.read("n.ron").contains("a, 6"));
    pty.send("y").see("Saved").send(ESC).see("Gallery");
    home.write("n.ron", TEXT.replace("a, 0", "a, 8"));
    pty.see("a:8").send("\r\r").see("r = 0");
    home.write("n.ron", TEXT.replace("a, 0", "a, 9"));
    pty.see("a:9").see("began again");
}

/// Only Linux tells when a file is read.
#[cfg(target_os = "linux")]
mod during_a_load {
    use std::time::Duration;

    use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

    use super::*;

    /// Replaces the file once the explorer has begun to read a version that is slow to load.
    /// Says whether that was before the slow version reached the screen.
    fn replace_while_loading(home: &Folder, pty: &mut Pty) -> bool {
        let path = |name: &str| home.path().join(name);
        home.write("slow", TEXT.replace("(0, a, 0, 1),", &"(0, a, 3, 1),".repeat(250_000)));
        home.write("last", TEXT.replace("a, 0", "a, 7"));
        let reads = inotify::init(CreateFlags::NONBLOCK | CreateFlags::CLOEXEC).unwrap();
        inotify::add_watch(&reads, path("slow"), WatchFlags::ACCESS).unwrap();

        std::fs::rename(path("slow"), path("n.ron")).unwrap();
        pty.until("the load to begin", |_| rustix::io::read(&reads, &mut [0; 1024]).is_ok());
        std::fs::rename(path("last"), path("n.ron")).unwrap();

        while pty.pump(Duration::ZERO) {}
        pty.screen().contains("a:0")
    }

    #[test]
    fn a_change_is_not_dropped() {
        for (keys, screen) in [("", "Gallery"), ("e", "No errors"), ("\r\r", "r = 0")] {
            for attempt in 1.. {
                let home = Folder::new();
                let mut pty = start(home.write("n.ron", TEXT), "n.ron");
                pty.see("Gallery").send(keys).see(screen).see("a:0");
                let was_in_time = replace_while_loading(&home, &mut pty);
                pty.see("a:7");
                if was_in_time {
                    break;
                }
                assert!(attempt < 10, "on {screen}, the load always ended before the change");
            }
        }
    }
}

#[test]
fn watching_outlives_the_folder_and_follows_a_replaced_link() {
    let home = Folder::new();
    let weighing = |weight: u8| TEXT.replace("a, 0", &format!("a, {weight}"));
    home.write("one/n.ron", weighing(1))
        .write("two/n.ron", weighing(2))
        .write("other.ron", weighing(3));
    home.run("ln -s one current && ln -s current/n.ron link.ron").exits(0);
    let mut pty = start(&home, "link.ron");
    pty.see("Gallery").send("e").see("No errors").see("a:1");
    home.run("rm -r one").exits(0);
    pty.settle();
    home.write("one/n.ron", weighing(4));
    pty.see("a:4");
    home.run("ln -sfn two current").exits(0);
    pty.see("a:2");
    home.run("ln -sf other.ron link.ron").exits(0);
    pty.see("a:3");
    home.write("other.ron", weighing(5));
    pty.see("a:5");
}

#[test]
fn watching_outlives_the_working_folder() {
    let home = Folder::new();
    let mut pty = start_after("cd work;", home.write("work/n.ron", TEXT), "n.ron");
    pty.see("Gallery").send("e").see("No errors");
    home.run("rm -r work").exits(0);
    pty.settle();
    home.write("work/n.ron", TEXT.replace("a, 0", "a, 4"));
    pty.see("a:4");
}

#[test]
fn unsaved_text_survives_a_hang_up_and_a_signal() {
    for hang_up in [true, false] {
        let home = Folder::new();
        let mut pty = editing(&home, "trap '' HUP;");
        pty.send("// rescue me ").see("rescue me");
        if hang_up { pty.hang_up() } else { pty.signal(Signal::TERM) }.exit_code();
        assert_eq!(home.read("n.ron"), TEXT);
        let mut pty = start(&home, "");
        pty.see("Unsaved: n.ron")
            .send("e")
            .see("rescue me")
            .send(SAVE)
            .see("Overwrite")
            .send("y")
            .see("Saved");
        assert!(home.read("n.ron").starts_with("// rescue me // my note"));
        pty.send(ESC).see("Gallery").see_no("Unsaved");
    }
}

#[test]
fn a_broken_file_opens_on_its_error() {
    let home = Folder::new();
    let mut pty = start(home.write("sub/bad.ron", TEXT.replace("initial", "initail")), "");
    pty.see("Gallery")
        .send("o")
        .see("sub/")
        .send("su\tb\r")
        .see("line 2, column 11")
        .send("e")
        .see("go to error")
        .send("\x07")
        .see(" 2:11 ");
    assert!(pty.parser.screen().cell(2, 15).unwrap().underline());
}

#[test]
fn one_key_shrinks() {
    let home = Folder::new();
    start(&home, "figure-1")
        .see("Delay        3")
        .send("s")
        .see("Shrunk from 5 states and 12 transitions")
        .see("shrunk.ron (unsaved)");
}
