//! A real sshd on loopback, with throwaway keys and the configuration that maxplay ships.

use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use super::{Folder, MAXPLAY, in_project, locate, skip};

pub struct Sshd {
    server: Child,
    pub folder: Folder,
    pub port: u16,
}

impl Sshd {
    /// The kiosk's folder is `class` in `folder`.
    pub fn start() -> Option<Self> {
        let (sshd, ..) = (locate("sshd")?, locate("ssh")?, locate("ssh-keygen")?);
        let folder = Folder::new();
        let user = folder.run("for key in host client; do ssh-keygen -q -t ed25519 -N '' -f $key; done; mkdir class; id -un").ok();
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let home = folder.path().display().to_string();
        let shipped = std::fs::read_to_string(in_project("assets/ssh/maxplay.conf"))
            .unwrap()
            .replace("Match User maxplay", &format!("Match User {}", user.trim()))
            .replace("/usr/local/bin/maxplay", MAXPLAY)
            .replace("/srv/maxplay", &format!("{home}/class"));
        let settings = format!(
            "ListenAddress 127.0.0.1:{port}\nHostKey {home}/host\nAuthorizedKeysFile {home}/client.pub\nPidFile none\n\
             StrictModes no\nUsePAM no\nAuthenticationMethods publickey\nMaxStartups 100\nSetEnv HOME={home}\n"
        );
        folder.write("config", settings + &shipped);
        let check = folder.run(&format!("{} -t -f config", sshd.display()));
        if check.err.contains("privilege separation") {
            skip(check.err.trim());
            return None;
        }
        check.exits(0);
        let server = Command::new(sshd)
            .args(["-D", "-e", "-f", &format!("{home}/config")])
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let started = Self { server, folder, port };
        let listening = |_| {
            let is_up = TcpStream::connect(("127.0.0.1", port)).is_ok();
            if !is_up {
                std::thread::sleep(Duration::from_millis(20));
            }
            is_up
        };
        assert!((0..1000).any(listening), "sshd did not start");
        Some(started)
    }

    /// A shell line that connects, when it is run in `folder`.
    pub fn client(&self, options: &str) -> String {
        let settings = "-o UserKnownHostsFile=/dev/null -o StrictHostKeyChecking=no -o IdentitiesOnly=yes -o BatchMode=yes -o LogLevel=ERROR -o SendEnv=LANG";
        format!("exec ssh -F /dev/null -i client {settings} -p {} {options} 127.0.0.1", self.port)
    }
}

impl Drop for Sshd {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
