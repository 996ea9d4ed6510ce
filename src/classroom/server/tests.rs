//! The limits, each made small, against russh's own client. Shell scripts stand in for the kiosk.

use std::future::Future;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use russh::client::{self, Handle, Msg};
use russh::{Channel, ChannelMsg};
use tokio::io::AsyncReadExt;
use tokio::net::TcpStream;

use self::pty::Pty;
use super::*;

#[path = "../../../tests/support/pty.rs"]
#[allow(dead_code, unsafe_code, clippy::duplicate_mod)]
mod pty;

const CODE: &str = "walnut47";
const IDLE: &str = "echo ready; cat > /dev/null";

struct Trusting;

impl client::Handler for Trusting {
    type Error = russh::Error;

    async fn check_server_key(
        &mut self,
        _: &russh::keys::PublicKeyOrCertificate,
    ) -> Result<bool, russh::Error> {
        Ok(true)
    }
}

struct Class {
    server: Server,
    home: tempfile::TempDir,
}

fn with_class<F: Future>(script: &str, limits: Limits, test: impl FnOnce(Class) -> F) {
    let home = tempfile::tempdir().unwrap();
    let settings = ServerSettings {
        listen: "127.0.0.1:0".parse().unwrap(),
        code: CODE.parse().ok(),
        state_folder: home.path().into(),
        kiosk: ("/bin/sh".into(), vec!["-c".into(), script.into()]),
        limits,
        log: Box::new(drop),
    };
    let class = Class { server: Server::start(settings, None).unwrap(), home };
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    // Only a failing test waits this long.
    runtime.block_on(async {
        tokio::time::timeout(Duration::from_secs(90), test(class)).await.unwrap()
    });
}

impl Class {
    fn address(&self) -> (&'static str, u16) {
        ("127.0.0.1", self.server.room().invitation.port)
    }

    fn present(&self) -> usize {
        self.server.room().attendance().visitors.len()
    }

    async fn until_present(&self, wanted: usize) {
        while self.present() != wanted {
            tokio::time::sleep(Duration::from_millis(10)).await;
        }
    }

    async fn connect(&self) -> Handle<Trusting> {
        client::connect(Arc::default(), self.address(), Trusting).await.unwrap()
    }

    async fn visit(&self) -> (Handle<Trusting>, Channel<Msg>) {
        visit(self.connect().await).await
    }
}

/// Each time under another name.
async fn log_in(client: &mut Handle<Trusting>, code: &str) -> bool {
    static LOGINS: AtomicUsize = AtomicUsize::new(0);
    let name = format!("student{}", LOGINS.fetch_add(1, Ordering::Relaxed));
    client.authenticate_password(name, code).await.is_ok_and(|result| result.success())
}

async fn visit(mut client: Handle<Trusting>) -> (Handle<Trusting>, Channel<Msg>) {
    assert!(log_in(&mut client, CODE).await);
    let channel = client.channel_open_session().await.unwrap();
    channel.request_pty(false, "xterm", 80, 24, 0, 0, &[]).await.unwrap();
    channel.request_shell(false).await.unwrap();
    (client, channel)
}

async fn see(channel: &mut Channel<Msg>, wanted: &str) -> String {
    let mut seen = String::new();
    while !seen.contains(wanted) {
        match channel.wait().await {
            Some(ChannelMsg::Data { data } | ChannelMsg::ExtendedData { data, .. }) => {
                seen += &String::from_utf8_lossy(&data);
            }
            message => assert!(message.is_some(), "no {wanted:?} in {seen:?}"),
        }
    }
    seen
}

#[test]
fn a_visitor_gets_one_session_and_a_prompt_refusal_of_all_else() {
    with_class("env; echo ready; cat > /dev/null", Limits::default(), async |class| {
        let mut client = class.connect().await;
        assert!(!client.authenticate_none("ann").await.unwrap().success());
        assert!(log_in(&mut client, CODE).await);
        let mut channel = client.channel_open_session().await.unwrap();
        channel.exec(true, "id").await.unwrap();
        channel.request_subsystem(true, "sftp").await.unwrap();
        channel.agent_forward(true).await.unwrap();
        channel.request_x11(true, false, "p", "c", 0).await.unwrap();
        channel.set_env(true, "LD_PRELOAD", "evil").await.unwrap();
        for _ in 0..5 {
            assert!(matches!(channel.wait().await, Some(ChannelMsg::Failure)));
        }
        let (host, port) = class.address();
        assert!(client.channel_open_session().await.is_err());
        assert!(client.channel_open_direct_tcpip(host, port.into(), host, 0).await.is_err());
        assert!(client.tcpip_forward(host, 0).await.is_err());
        channel.set_env(false, "LANG", "evil").await.unwrap();
        channel.request_pty(false, "evil", 80, 24, 0, 0, &[]).await.unwrap();
        channel.request_shell(false).await.unwrap();
        let environment = see(&mut channel, "ready").await;
        assert!(
            environment.contains("LANG=C\n")
                && !environment.contains("evil")
                && !environment.contains("HOME")
        );
        channel.request_shell(true).await.unwrap();
        assert!(matches!(channel.wait().await, Some(ChannelMsg::Failure)));
        assert_eq!(class.present(), 1);
    });
}

#[test]
fn a_full_class_turns_visitors_away_until_one_leaves() {
    with_class(IDLE, Limits { visitors: 2, ..Limits::default() }, async |class| {
        let (mut first, mut second) = (class.visit().await, class.visit().await);
        see(&mut first.1, "ready").await;
        see(&mut second.1, "ready").await;
        see(&mut class.visit().await.1, "The class is full").await;
        first.1.close().await.unwrap();
        class.until_present(1).await;
        see(&mut class.visit().await.1, "ready").await;
    });
}

#[test]
fn connections_that_never_log_in_give_way_and_time_out() {
    let is_cut = async |mut stream: TcpStream| stream.read_to_end(&mut Vec::new()).await;
    with_class(IDLE, Limits { waiting: 2, ..Limits::default() }, async |class| {
        let oldest = TcpStream::connect(class.address()).await.unwrap();
        let _next = TcpStream::connect(class.address()).await.unwrap();
        see(&mut class.visit().await.1, "ready").await;
        is_cut(oldest).await.unwrap();
    });
    with_class(
        IDLE,
        Limits { login_time: Duration::from_millis(100), ..Limits::default() },
        async |class| {
            is_cut(TcpStream::connect(class.address()).await.unwrap()).await.unwrap();
        },
    );
}

#[test]
fn wrong_codes_end_a_connection_and_lock_nobody_out() {
    with_class(IDLE, Limits { free_wrong_codes: 1, ..Limits::default() }, async |class| {
        let mut clumsy = class.connect().await;
        clumsy.authenticate_none("ann").await.unwrap();
        for code in ["walnut48", "walnut 47", "", CODE] {
            assert!(!log_in(&mut clumsy, code).await, "{code}");
        }
        see(&mut class.visit().await.1, "ready").await;
    });
}

/// The real clients wait at their prompts for many keepalive intervals.
#[test]
fn clients_may_take_their_time_at_each_prompt() {
    for client in ["ssh", "plink", "dbclient"] {
        if std::process::Command::new(client).arg("-V").output().is_err() {
            assert!(std::env::var_os("MAXPLAY_NO_SKIPS").is_none(), "{client} is not installed");
            return eprintln!("SKIPPED: {client} is not installed");
        }
    }
    let keepalive = Duration::from_millis(300);
    with_class(IDLE, Limits { keepalive, ..Limits::default() }, async |class| {
        let port = class.address().1;
        let ssh = "ssh -F /dev/null -o UserKnownHostsFile=/dev/null";
        let clients = [
            (format!("{ssh} -o PreferredAuthentications=password -p"), "(yes/no", "yes\r"),
            (format!("{ssh} -p"), "(yes/no", "yes\r"),
            ("plink -t -no-antispoof -P".into(), "(y/n", "n\r"),
            ("dbclient -p".into(), "(y/n", "y\r"),
        ];
        let mut students = Vec::new();
        for (client, question, _) in &clients {
            let line = format!("exec {client} {port} ann@127.0.0.1");
            let mut student = Pty::shell(&line, class.home.path(), (120, 30));
            student.see(question);
            students.push(student);
        }
        std::thread::sleep(keepalive * 5);
        for (student, (_, _, answer)) in students.iter_mut().zip(&clients) {
            student.send(answer).see("assword:");
        }
        std::thread::sleep(keepalive * 5);
        for student in &mut students {
            student.send(CODE).send("\r").see("ready");
        }
    });
}

#[test]
fn the_post_quantum_key_exchange_is_offered() {
    with_class(IDLE, Limits::default(), async |class| {
        let kex = vec![russh::kex::MLKEM768X25519_SHA256].into();
        let preferred = russh::Preferred { kex, ..russh::Preferred::DEFAULT };
        let config = Arc::new(client::Config { preferred, ..Default::default() });
        let client = client::connect(config, class.address(), Trusting).await.unwrap();
        see(&mut visit(client).await.1, "ready").await;
    });
}

#[test]
fn both_ways_to_log_in_share_one_count_of_wrong_codes() {
    async fn answer(client: &mut Handle<Trusting>, code: &str) -> bool {
        let _ = client.authenticate_keyboard_interactive_start("ann", None).await;
        let reply = client.authenticate_keyboard_interactive_respond(vec![code.into()]).await;
        matches!(reply, Ok(client::KeyboardInteractiveAuthResponse::Success))
    }
    with_class(IDLE, Limits { tries_per_connection: 2, ..Limits::default() }, async |class| {
        assert!(answer(&mut class.connect().await, CODE).await);
        let mut clumsy = class.connect().await;
        assert!(!answer(&mut clumsy, "walnut48").await);
        assert!(!log_in(&mut clumsy, "walnut49").await);
        assert!(!log_in(&mut clumsy, CODE).await);
        let failures = class.server.room().attendance().failures.clone();
        assert!(failures.iter().any(|why| why.contains("after 2 wrong codes")), "{failures:?}");
    });
}

#[test]
fn codes_are_judged_no_faster_than_is_stated() {
    let between_wrong_codes = Duration::from_millis(40);
    let limits = Limits { free_wrong_codes: 3, between_wrong_codes, ..Limits::default() };
    with_class(IDLE, limits, async |_| {
        let start = Instant::now();
        let door = Arc::new(Door::new(limits));
        let mut guessers = JoinSet::new();
        for door in std::iter::repeat_n(door.clone(), 12) {
            guessers.spawn(async move { door.judge(|| false).await });
        }
        guessers.join_all().await;
        assert!(door.judge(|| true).await);
        assert!(start.elapsed() >= between_wrong_codes * (13 - 3));
    });
}

#[test]
fn keepalives_drop_the_dead_and_keep_those_who_only_watch() {
    let keepalive = Duration::from_millis(500);
    with_class(IDLE, Limits { keepalive, ..Limits::default() }, async |class| {
        let mut watcher = class.visit().await;
        see(&mut watcher.1, "ready").await;
        let (near, mut far) = tokio::io::duplex(4096);
        let mut wire = TcpStream::connect(class.address()).await.unwrap();
        let _dead = tokio::select! {
            _ = tokio::io::copy_bidirectional(&mut far, &mut wire) => unreachable!(),
            dead = async {
                let mut dead = visit(client::connect_stream(Arc::default(), near, Trusting).await.unwrap()).await;
                see(&mut dead.1, "ready").await;
                dead
            } => dead,
        };
        class.until_present(1).await;
        tokio::time::sleep(keepalive * 7).await;
        assert!(class.present() == 1 && !watcher.0.is_closed());
    });
}

#[test]
fn a_client_that_stops_reading_stalls_only_its_own_process() {
    let counter = tempfile::NamedTempFile::new().unwrap();
    let script =
        format!("while head -c 100000 /dev/zero; do echo >> '{}'; done", counter.path().display());
    with_class(&script, Limits::default(), async |class| {
        let _stalled = class.visit().await;
        let written = || counter.path().metadata().unwrap().len();
        let mut before = 0;
        while before == 0 || before != written() {
            before = written();
            assert!(before < 300, "the server has taken 30 MB that it cannot send");
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
        see(&mut class.visit().await.1, "\0").await;
    });
}

#[test]
fn the_largest_visit_ends_when_memory_runs_out_and_a_crash_is_told() {
    let script = "grep -aq grow; x=$(head -c 30000000 /dev/zero | tr '\\0' x); cat > /dev/null";
    with_class(script, Limits { megabytes: 20, ..Limits::default() }, async |class| {
        let (_small, mut large) = (class.visit().await, class.visit().await);
        large.1.data(&b"grow\n"[..]).await.unwrap();
        see(&mut large.1, "ran out of memory").await;
        class.until_present(1).await;
    });
    with_class(script, Limits { megabytes_each: 20, ..Limits::default() }, async |class| {
        let mut large = class.visit().await;
        large.1.data(&b"grow\n"[..]).await.unwrap();
        see(&mut large.1, "Your visit ran out of memory").await;
    });
    with_class("kill -KILL $$", Limits::default(), async |class| {
        see(&mut class.visit().await.1, "Your visit has crashed").await;
    });
}
