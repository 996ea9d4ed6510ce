//! What a visitor can and cannot do, here and through a real sshd.

use crate::start;
use crate::support::Folder;
use crate::support::pty::*;
use crate::support::sshd::Sshd;

const OPEN: &str = r#"Automaton(name: "For the class", initial: [0], accepting: [0], transitions: [(0, a, 1, 0)])"#;

fn classroom() -> Folder {
    let home = Folder::new();
    let secret = OPEN.replace("For the class", "Secret");
    home.write("class/open.ron", OPEN)
        .write("class/.hidden.ron", &secret)
        .write("secret.ron", &secret);
    home.run("ln -s ../secret.ron class/link.ron && ln -s .. class/up && mkfifo class/pipe.ron")
        .exits(0);
    home
}

#[test]
fn it_reads_only_the_gallery_and_the_folder() {
    let home = classroom();
    let mut pty = start(&home, "--kiosk --folder class");
    pty.see("Gallery").send("o").see("open.ron");
    assert!(!["link", "hidden", "pipe", "up/"].iter().any(|name| pty.screen().contains(name)));
    pty.send(ENTER).see("For the class");
    let outside = home.path().join("secret.ron").display().to_string();
    for path in [
        "../secret.ron",
        "link.ron",
        "up/secret.ron",
        ".hidden.ron",
        "pipe.ron",
        "~/secret.ron",
        "-",
        "../missing.ron",
        &outside,
    ] {
        pty.send("o").see("Open a file").send(path).send(ENTER).see("this kiosk offers");
    }
    assert!(!String::from_utf8_lossy(&pty.bytes).contains("Secret"));
    home.run("maxplay play secret.ron --plain --kiosk").exits(2).says("this kiosk offers");
}

#[test]
fn it_edits_in_memory_and_writes_no_file() {
    let home = classroom();
    let snapshot = || home.run("find . | sort; cat class/open.ron").ok();
    let before = snapshot();
    let mut pty = start(&home, "--kiosk --folder class open.ron");
    pty.see("For the class")
        .send("e")
        .see("No errors")
        .send("/* mine */")
        .send("\x13")
        .see("A kiosk saves no files");
    pty.send(ESC)
        .see("Gallery")
        .send("\r\r")
        .see("r = 0")
        .send("a\x13")
        .see("A kiosk saves no files");
    pty.send("\x1a")
        .see("cannot be suspended")
        .send(ESC)
        .see("Gallery")
        .send("e")
        .see("No errors")
        .send("more")
        .see("(unsaved)")
        .hang_up()
        .exit_code();
    home.feed("maxplay play figure-3 --plain --kiosk", "save r.ron\n")
        .says("A kiosk saves no files");
    home.run("maxplay gen j-pair 1 -o out.ron --kiosk").exits(2).says("a kiosk offers only");
    assert_eq!(snapshot(), before);
}

#[test]
fn its_solves_are_bounded() {
    let home = Folder::new();
    home.run("mkdir class && maxplay gen j-pair 30 -o class/hard.ron").exits(0);
    start(&home, "--kiosk --folder class play hard.ron --game delay --bound 99999999")
        .see("Winner unknown");
}

#[test]
fn a_whole_game_goes_through_sshd_and_nothing_else_does() {
    let Some(sshd) = Sshd::start() else { return };
    let mut pty = Pty::shell(&sshd.client("-t"), sshd.folder.path(), (80, 24));
    pty.see("╭ Figure 3").send("\r\r").see("r = 0 (least is 1)").see("Adam can force a win");
    pty.resize((100, 30)).send("aa.").see("Adam wins: regret 1 is more than r = 0").send("q");
    assert_eq!(pty.exit_code(), 0);
    assert!(pty.is_restored());

    let ran = sshd.folder.path().join("ran").display().to_string();
    sshd.folder.run(&format!("{} touch {ran}", sshd.client("-T"))).exits(2).says("ssh -t");
    assert!(!sshd.folder.has("ran"));
    let tunnel = sshd.folder.run(&sshd.client(&format!("-W 127.0.0.1:{}", sshd.port)));
    tunnel.exits(255).says("forwarding failed");
}
