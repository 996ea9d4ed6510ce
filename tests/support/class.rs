//! `maxplay serve` on loopback, and real clients that log in to it.

use super::pty::Pty;
use super::{Folder, MAXPLAY};

pub const CODE: &str = "walnut47";

/// The options with which OpenSSH's client uses no file of the user's.
pub const SSH: &str = "ssh -F /dev/null -o UserKnownHostsFile=/dev/null -o StrictHostKeyChecking=no -o LogLevel=ERROR";

pub struct Class {
    pub lecturer: Pty,
    pub home: Folder,
    pub port: u16,
    pub fingerprint: String,
}

impl Class {
    /// `rest` ends the shell line. With `> log` in it, the server has no terminal, and the pipe of
    /// that name is shown.
    pub fn start_in(home: Folder, rest: &str) -> Self {
        Self::start_after("", home, rest)
    }

    /// Runs the shell commands `first` before the server.
    pub fn start_after(first: &str, home: Folder, rest: &str) -> Self {
        let reader = if rest.contains("> log") { "trap '' HUP; cat log &" } else { "" };
        let line = format!(
            "{reader} {first} exec '{MAXPLAY}' serve --listen 127.0.0.1:0 --code {CODE} {rest}"
        );
        let mut lecturer = Pty::shell(&line, home.path(), (100, 30));
        let screen = lecturer.see("Only this machine can connect").screen();
        let after =
            |word: &str| screen.rsplit_once(word).unwrap().1.split_whitespace().next().unwrap();
        let (port, fingerprint) =
            (after("ssh -p ").parse().unwrap(), format!("SHA256:{}", after("SHA256:")));
        Self { lecturer, home, port, fingerprint }
    }

    pub fn start(rest: &str) -> Self {
        Self::start_in(Folder::new(), rest)
    }

    pub fn client(&self, line: &str, size: (u16, u16), code: &str) -> Pty {
        let mut pty = Pty::shell(&format!("exec {line}"), self.home.path(), size);
        pty.see("assword:").send(code).send("\r");
        pty
    }

    pub fn ssh(&self, name: &str) -> String {
        format!("{SSH} -p {} {name}@127.0.0.1", self.port)
    }

    pub fn join(&self, name: &str, size: (u16, u16)) -> Pty {
        self.client(&self.ssh(name), size, CODE)
    }

    /// The visitors' processes.
    pub fn visits(&self) -> Vec<String> {
        let found = self.home.run(&format!("pgrep -P {} -f ' visit '", self.lecturer.pid())).out;
        found.lines().map(String::from).collect()
    }
}
