//! Everyone with the code gets in, and whoever does not is told why, as is the lecturer.

use crate::support::class::{CODE, Class};
use crate::support::pty::*;
use crate::support::{Folder, locate};

const SIZE: (u16, u16) = (120, 30);

fn plink(class: &Class) -> String {
    format!("plink -t -no-antispoof -hostkey {} -P {} bo@127.0.0.1", class.fingerprint, class.port)
}

#[test]
fn clients_that_allow_few_algorithms_join() {
    let Some(_) = locate("ssh") else { return };
    let mut class = Class::start("");
    for options in [
        "-c aes256-gcm@openssh.com",
        "-c aes128-gcm@openssh.com",
        "-c aes128-ctr -m hmac-sha2-256",
        "-c aes256-ctr",
        "-o KexAlgorithms=ecdh-sha2-nistp256 -o HostKeyAlgorithms=ecdsa-sha2-nistp256",
        "-o KexAlgorithms=ecdh-sha2-nistp384",
        "-o PreferredAuthentications=keyboard-interactive",
        "-o PreferredAuthentications=password",
    ] {
        class.join(&format!("{options} ann"), SIZE).see("Gallery");
        class.lecturer.see("0 joined");
    }

    let scan = format!("ssh-keyscan -t ecdsa -p {} 127.0.0.1 | ssh-keygen -lf -", class.port);
    let listed = class.home.run(&scan).ok();
    class.lecturer.see(&listed.split_once("SHA256:").unwrap().1[..43]);

    let outdated = format!("exec {}", class.ssh("-c aes128-cbc ann"));
    Pty::shell(&outdated, class.home.path(), SIZE).exit_code();
    class.lecturer.see("shares no cipher with this server; it offers aes128-cbc");
}

#[test]
fn a_code_may_be_typed_as_phones_type_it() {
    let Some(_) = locate("ssh") else { return };
    let class = Class::start("");
    for (name, code) in [("ann", "Walnut47"), ("bo", "walnut47 "), ("cy", " WALNUT47")] {
        class.client(&class.ssh(name), SIZE, code).see("Gallery");
    }
}

#[test]
fn openssh_asks_three_times() {
    let Some(_) = locate("ssh") else { return };
    let class = Class::start("");
    let mut clumsy = Pty::shell(&format!("exec {}", class.ssh("ann")), class.home.path(), SIZE);
    let prompts = |pty: &mut Pty| pty.screen().matches("assword:").count();
    for tries in 1..=3 {
        clumsy.until("a prompt", |pty| prompts(pty) == tries).send("walnut48\r");
    }
    assert_eq!(clumsy.exit_code(), 255);
    assert_eq!(prompts(&mut clumsy), 3);
}

#[test]
fn putty_is_told_why_in_a_disconnect() {
    let Some(_) = locate("plink") else { return };
    let mut class = Class::start("");
    let mut clumsy = Pty::shell(&format!("exec {}", plink(&class)), class.home.path(), SIZE);
    let prompts = |pty: &mut Pty| pty.screen().matches("assword:").count();
    for tries in 1..=3 {
        clumsy.until("a prompt", |pty| prompts(pty) == tries).send("walnut48\r");
    }
    clumsy.see("disconnect message").see("after 3 wrong codes").exit_code();
    assert_eq!(prompts(&mut clumsy), 3);
    class.lecturer.see("after 3 wrong codes");

    let mut dropped = class.client(&plink(&class), SIZE, CODE);
    dropped.see("Gallery");
    class.lecturer.send("o").see("The door is closed");
    let stranger = plink(&class).replace("bo@", "cy@");
    class.client(&stranger, SIZE, CODE).see("disconnect message").see("\"The lecturer has");
    class.lecturer.send("n").send(DOWN).send("d");
    dropped.see("disconnect message").see("ended your visit").exit_code();
    assert!(dropped.is_restored());
}

#[test]
fn a_start_file_that_turns_invalid_is_named_to_both() {
    let Some(_) = locate("ssh") else { return };
    let home = Folder::new();
    home.run("mkfifo log; mkdir class; maxplay convert figure-3 -o class/a.ron").exits(0);
    let mut class = Class::start_in(home, "class/a.ron --folder class > log");
    class.home.write("class/a.ron", "Automaton(inital: [])");
    class.join("ann", (300, 30)).see("Your visit cannot start").see("a.ron:1:11").see("inital");
    class.lecturer.see("Your visit cannot start");
}

#[test]
fn a_low_limit_on_open_files_is_announced_and_named() {
    let Some(_) = locate("ssh") else { return };
    let mut class = Class::start_after("ulimit -n 46;", Folder::new(), "");
    let shortage = "limit of 46 open files (ulimit -n) allows only 2 visitors";
    class.lecturer.see(shortage);
    let mut students = [class.join("ann", SIZE), class.join("bo", SIZE)];
    for student in &mut students {
        student.see("Gallery");
    }
    class.join("cy", SIZE).see("The class is full").see(shortage);
    class.lecturer.see("was turned away: The class is full");
}
