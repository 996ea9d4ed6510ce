//! What `-o` writes, and that it loses nothing.

use std::os::unix::fs::MetadataExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus};

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Folder, MAXPLAY, has_proc, run};

#[test]
fn the_extension_picks_the_format_and_to_overrides_it() {
    let starts = [
        ("o.att", "0\t"),
        ("o.DOT", "digraph"),
        ("o.gv", "digraph"),
        ("o.tex", "% Needs"),
        ("o.txt", "Automaton("),
    ];
    for command in
        ["convert figure-3", "determinize figure-3", "gen j-pair 1", "construct trim figure-3"]
    {
        let folder = Folder::new();
        for (file, start) in starts {
            folder.run(&format!("maxplay {command} -o {file}")).exits(0);
            assert!(folder.read(file).starts_with(start), "{command} -o {file}");
        }
        // RON opens under any name.
        folder.run(&format!("maxplay {command} -o o.att --to ron && maxplay solve o.att")).exits(0);
        assert!(folder.read("o.att").starts_with("Automaton("));
    }
    let solved = run("maxplay solve energy-toll | sort").ok();
    assert_eq!(
        run("maxplay convert energy-toll -o g.mpg && maxplay solve g.mpg | sort").ok(),
        solved
    );
    run("maxplay convert energy-reset -o g.mpg; ls").says("has resets").says("nothing was written");
    run("maxplay convert energy-toll -o g.att").exits(2).says("this is an arena");
    run("maxplay convert figure-3").exits(2).says("--to");
}

#[cfg(target_os = "linux")]
#[test]
fn an_open_descriptor_is_written_to_and_not_replaced() {
    for descriptor in 1..=3 {
        let folder = Folder::new();
        let write = "maxplay gen j-pair 1 -o stream";
        let script = format!(
            "ln -s /proc/self/fd/{descriptor} stream
            {{ echo first >&{descriptor}; {write}; {write}; echo last >&{descriptor}; }} {descriptor}>> log
            test -L stream"
        );
        folder.run(&script).exits(0);
        let one = run("maxplay gen j-pair 1").ok();
        assert_eq!(folder.read("log"), format!("first\n{one}{one}last\n"));
    }
    let script = "ln -s /proc/self/fd/1 out; { echo a; maxplay gen j-pair 1 -o out; echo z; } > log; sed -n '1,2p;$p' log";
    assert_eq!(run(script).ok(), "a\nAutomaton(\nz\n");
}

#[test]
fn links_permissions_and_the_owner_are_kept() {
    let write = "maxplay gen j-pair 1 -o link";
    run(&format!("touch real; chmod 640 real; ln -s real link; {write}; test -L link && ls -l real && cat real")).exits(0).says("-rw-r-----").says("Automaton(");
    run(&format!(
        "mkdir d; ln -s ../new d/on; ln -s d/on link; {write}; test -L link -a -L d/on && cat new"
    ))
    .exits(0)
    .says("Automaton(");
    run(&format!("seq 9999 > real; ln real link; {write}; cmp real link && maxplay solve real"))
        .exits(0);
    run(&format!("umask 027; {write}; ls -l link")).says("-rw-r-----");
    run(&format!("ln -s link link; {write}")).exits(2).says("link: cannot write");
    run("maxplay gen j-pair 1 -o missing/out.ron").exits(2).says("missing/out.ron: cannot write");

    // Only root can give the file away; for others it stays their own.
    let folder = Folder::new();
    let owner =
        || folder.path().join("link").metadata().map(|file| (file.uid(), file.gid())).unwrap();
    folder.run("touch link; chown 12345:54321 link");
    let before = owner();
    folder.run(write).exits(0);
    assert_eq!(owner(), before);
}

/// Signals a conversion while its file is open, and tries again if it was too quick for that.
fn signal_while_writing(folder: &Folder, before: &str, signal: Signal) -> ExitStatus {
    let out = folder.path().join("out").canonicalize().unwrap();
    let attempt = |_| {
        folder.write("out/n.ron", "old");
        let line = format!("{before} exec '{MAXPLAY}' convert big.ron -o out/n.ron");
        let mut child =
            Command::new("sh").args(["-c", &line]).current_dir(folder.path()).spawn().unwrap();
        let (pid, descriptors) = (Pid::from_child(&child), format!("/proc/{}/fd", child.id()));
        let is_writing = || {
            let mut open = std::fs::read_dir(&descriptors).into_iter().flatten().flatten();
            open.any(|entry| entry.path().read_link().is_ok_and(|file| file.starts_with(&out)))
        };
        let mut was_sent = false;
        while !was_sent && child.try_wait().unwrap().is_none() {
            if is_writing() {
                // While it is stopped, it cannot finish between the look and the signal.
                kill_process(pid, Signal::STOP).unwrap();
                was_sent = is_writing() && kill_process(pid, signal).is_ok();
                kill_process(pid, Signal::CONT).unwrap();
            }
        }
        Some(child.wait().unwrap()).filter(|_| was_sent)
    };
    (0..50).find_map(attempt).expect("no signal was sent during a write")
}

#[test]
fn an_interrupt_leaves_the_old_file_or_the_new_and_no_draft() {
    if !has_proc() {
        return;
    }
    let folder = Folder::new();
    folder.run("maxplay gen quadratic 20000 -o big.ron && mkdir out").exits(0);
    let whole = folder.read("big.ron");
    for signal in [Signal::INT, Signal::TERM] {
        let status = signal_while_writing(&folder, "", signal);
        // A shell starts its background jobs with interrupts ignored.
        assert!(status.signal() == Some(signal.as_raw()) || signal == Signal::INT, "{status}");
        assert_eq!(folder.run("ls -A out").ok(), "n.ron\n");
        assert!([whole.as_str(), "old"].contains(&folder.read("out/n.ron").as_str()));
    }
    assert!(signal_while_writing(&folder, "trap '' HUP;", Signal::HUP).success());
    assert_eq!(folder.read("out/n.ron"), whole);
    // A write that the system cuts short kills the process outright.
    folder
        .write("out/n.ron", "old")
        .run("(ulimit -c 0; ulimit -f 8; maxplay convert big.ron -o out/n.ron)");
    assert_eq!(folder.run("ls -A out; cat out/n.ron").ok(), "n.ron\nold");
}

#[test]
fn a_symbol_table_is_written_only_beside_its_automaton() {
    let folder = Folder::new();
    folder
        .write("s.txt", "precious")
        .run("maxplay convert figure-3 -o no/n.att --write-symbols s.txt")
        .exits(2);
    assert_eq!(folder.read("s.txt"), "precious");
    folder
        .run("maxplay convert figure-3 -o n.att --write-symbols n.att")
        .exits(2)
        .says("another file");
}

#[test]
fn sums_of_long_decimals_reach_att_text() {
    let text = "0 1 a 0\n0 2 a 90.123456\n1 3 b 0.0000001\n2 4 c 90\n3\n4\n";
    let folder = Folder::new();
    folder.write("n.att", text).run("maxplay determinize n.att -o d.att").exits(0);
    folder.run("maxplay eval d.att ac").says("Value: 180.123456");
    folder.run("maxplay determinize n.att").exits(3).says("limit");
}

#[test]
fn an_output_is_never_an_input() {
    let folder = Folder::new();
    let script = "maxplay convert figure-3 -o in.dot; ln in.dot hard.dot; ln -s in.dot soft.dot
        maxplay convert figure-3 -o n.att --write-symbols n.txt
        maxplay gen ski-rental 4 --algorithm buy-on-day-4 -o buy.ron";
    folder.run(script).exits(0);
    let contents = || folder.run("cat in.dot n.txt buy.ron").ok();
    let before = contents();
    for command in [
        "decide in.dot --regret 0 --figure in.dot",
        "decide in.dot --regret 0 --figure hard.dot",
        "decide soft.dot --regret 0 --proof ./in.dot",
        "decide - --regret 0 --figure in.dot < in.dot",
        "solve in.dot --proof hard.dot",
        "convert in.dot -o soft.dot",
        "convert in.dot --to ron >> in.dot",
        "convert in.dot --to att --write-symbols in.dot",
        "convert n.att --symbols n.txt -o n.txt",
        "determinize in.dot -o in.dot",
        "construct exact ski-rental buy.ron -o buy.ron",
        "shrink in.dot --where 'regret = 1' -o in.dot",
    ] {
        folder.run(&format!("maxplay {command}")).exits(2).says("the input");
        assert_eq!(contents(), before, "{command}");
    }
}

#[test]
fn two_outputs_are_never_one_file() {
    for options in [
        "--proof same.dot --figure same.dot",
        "--proof same.dot --figure ./d/../same.dot",
        "--proof link.dot --figure same.dot",
        "--proof out.ron > out.ron",
    ] {
        let folder = Folder::new();
        let line = format!(
            "mkdir d; ln -s same.dot link.dot; maxplay decide figure-3 --regret 0 {options}"
        );
        folder.run(&line).exits(2).says("needs another file");
        assert!(!folder.has("same.dot"), "{options}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_command_that_fails_writes_no_output() {
    for command in [
        "convert figure-3 -o new.att --write-symbols /dev/full",
        "convert figure-3 -o old.dot --to att --write-symbols /dev/full",
        "convert figure-3 --to att --write-symbols old.dot > /dev/full",
        "convert figure-3 --to att --write-symbols linked.dot > /dev/full",
        "convert figure-3 --to att --write-symbols new.txt > /dev/full",
        "decide figure-3 --regret 0 --figure old.dot --proof /dev/full",
        "decide figure-3 --regret 0 --figure old.dot --proof .",
        "decide figure-3 --regret 0 --figure new.dot > /dev/full",
        "shrink figure-3 --where 'regret = 1' -o old.dot --json > /dev/full",
    ] {
        let folder = Folder::new();
        folder.write("old.dot", "old").write("linked.dot", "old");
        folder.run(&format!("ln linked.dot twin; maxplay {command}")).exits(2).says("cannot write");
        let left = folder.run("ls -A; cat old.dot linked.dot twin").ok();
        assert_eq!(left, "linked.dot\nold.dot\ntwin\noldoldold", "{command}");
    }
}
