//! What a client may ask for: to log in with the code, and then one session.
//!
//! russh itself refuses forwarding, the agent and other kinds of channel. It leaves the requests
//! on a session unanswered, so each of those has a handler here.

use std::sync::Arc;

use russh::server::{Auth, ChannelOpenHandle, Handler, Msg, Response, Session};
use russh::{Channel, ChannelId, Error, MethodKind, MethodSet, Pty};

use super::connection::{Connection, ConnectionStage};
use super::looks::Looks;
use super::visit::{Console, Visit};
use crate::classroom::seat::tidy_name;
use crate::text::count;
const NO_TERMINAL: &str = "maxplay needs a terminal that can move its cursor. Connect with ssh -t.";

/// Both ask for the code. Some clients know only one of them.
pub fn login_methods() -> MethodSet {
    MethodSet::from(&[MethodKind::Password, MethodKind::KeyboardInteractive][..])
}

fn ask_again() -> Auth {
    Auth::Reject { proceed_with_methods: Some(login_methods()), partial_success: false }
}

pub struct Requests {
    connection: Arc<Connection>,
    name: String,
    has_session: bool,
    /// Set by a request for a terminal.
    size: Option<(u32, u32)>,
    looks: Looks,
    console: Option<Console>,
}

impl Requests {
    pub fn new(connection: Arc<Connection>) -> Self {
        Self {
            connection,
            name: String::new(),
            has_session: false,
            size: None,
            looks: Looks::default(),
            console: None,
        }
    }

    /// How many wrong codes the client has given, if it may still give one.
    fn wrong_codes(&self) -> Option<usize> {
        match *self.connection.stage.borrow() {
            ConnectionStage::LoggingIn { wrong_codes } => Some(wrong_codes),
            _ => None,
        }
    }

    async fn log_in(&mut self, user: &str, code: &str) -> Auth {
        let Some(earlier) = self.wrong_codes() else { return ask_again() };
        let Connection { venue, stage, cork, .. } = &*self.connection;
        if venue.door.judge(|| venue.room.attendance().code.admits(code)).await {
            self.name = tidy_name(user);
            stage.send_replace(ConnectionStage::LoggedIn);
            return Auth::Accept;
        }

        let wrong_codes = earlier + 1;
        if wrong_codes < venue.settings.limits.tries_per_connection {
            stage.send_replace(ConnectionStage::LoggingIn { wrong_codes });
            return ask_again();
        }

        let tries = count(wrong_codes, "wrong code");
        let why = format!("Permission denied after {tries}. Please connect again.");
        cork.hold();
        stage.send_replace(ConnectionStage::Refused(why));
        // If a password were still on offer, OpenSSH would ask for it before it saw the disconnect.
        let no_password = MethodSet::from(&[MethodKind::KeyboardInteractive][..]);
        Auth::Reject { proceed_with_methods: Some(no_password), partial_success: false }
    }

    fn begin_visit(&self, channel: ChannelId, session: &Session) -> Result<Console, String> {
        let size = self.size.ok_or(NO_TERMINAL)?;
        let visit = Visit {
            connection: self.connection.clone(),
            name: self.name.clone(),
            client: session.handle(),
            channel,
            is_putty: String::from_utf8_lossy(session.remote_sshid()).contains("PuTTY"),
        };
        visit.begin(size, self.looks)
    }
}

impl Handler for Requests {
    type Error = Error;

    async fn auth_password(&mut self, user: &str, password: &str) -> Result<Auth, Error> {
        Ok(self.log_in(user, password).await)
    }

    async fn auth_keyboard_interactive<'a>(
        &'a mut self,
        user: &str,
        _: &str,
        answers: Option<Response<'a>>,
    ) -> Result<Auth, Error> {
        if let Some(mut answers) = answers {
            let code = answers.next().unwrap_or_default();
            return Ok(self.log_in(user, &String::from_utf8_lossy(&code)).await);
        }
        // With this method, OpenSSH asks again without saying that the code was wrong.
        let prompt = match self.wrong_codes() {
            None => return Ok(ask_again()),
            Some(0) => "Password: ",
            Some(_) => "Permission denied, please try again. Password: ",
        };
        let prompts = vec![(prompt.into(), false)].into();
        Ok(Auth::Partial { name: "".into(), instructions: "".into(), prompts })
    }

    async fn auth_publickey_offered(
        &mut self,
        _: &str,
        _: russh::server::PublicKeyOffer<'_>,
    ) -> Result<Auth, Error> {
        Ok(Auth::reject())
    }

    async fn channel_open_session(
        &mut self,
        _: Channel<Msg>,
        reply: ChannelOpenHandle,
        _: &mut Session,
    ) -> Result<(), Error> {
        if !self.has_session {
            self.has_session = true;
            reply.accept().await;
        }
        Ok(())
    }

    async fn pty_request(
        &mut self,
        channel: ChannelId,
        term: &str,
        columns: u32,
        rows: u32,
        _: u32,
        _: u32,
        _: &[(Pty, u32)],
        session: &mut Session,
    ) -> Result<(), Error> {
        self.size = (term != "dumb").then_some((columns, rows));
        self.looks.set("TERM", term);
        session.channel_success(channel)
    }

    async fn env_request(
        &mut self,
        channel: ChannelId,
        name: &str,
        value: &str,
        session: &mut Session,
    ) -> Result<(), Error> {
        if self.looks.set(name, value) {
            session.channel_success(channel)
        } else {
            session.channel_failure(channel)
        }
    }

    async fn shell_request(
        &mut self,
        channel: ChannelId,
        session: &mut Session,
    ) -> Result<(), Error> {
        if *self.connection.stage.borrow() != ConnectionStage::LoggedIn {
            return session.channel_failure(channel);
        }
        session.channel_success(channel)?;
        self.connection.venue.door.leave(self.connection.id);
        match self.begin_visit(channel, session) {
            Ok(console) => {
                self.console = Some(console);
                self.connection.stage.send_replace(ConnectionStage::Visiting);
            }
            Err(why) => {
                // Some libraries show only what comes on the channel, and not the disconnect.
                session.extended_data(channel, 1, format!("{why}\r\n"))?;
                self.connection.stage.send_replace(ConnectionStage::Refused(why));
            }
        }
        Ok(())
    }

    async fn window_change_request(
        &mut self,
        channel: ChannelId,
        columns: u32,
        rows: u32,
        _: u32,
        _: u32,
        session: &mut Session,
    ) -> Result<(), Error> {
        if let Some(size) = &mut self.size {
            *size = (columns, rows);
        }
        if let Some(console) = &self.console {
            console.resize((columns, rows));
        }
        session.channel_success(channel)
    }

    async fn data(&mut self, _: ChannelId, keys: &[u8], _: &mut Session) -> Result<(), Error> {
        if let Some(console) = &self.console {
            console.press(keys);
        }
        Ok(())
    }

    async fn channel_close(&mut self, _: ChannelId, _: &mut Session) -> Result<(), Error> {
        self.console = None;
        self.connection.end();
        Ok(())
    }

    async fn exec_request(
        &mut self,
        channel: ChannelId,
        _: &[u8],
        session: &mut Session,
    ) -> Result<(), Error> {
        session.channel_failure(channel)
    }

    async fn subsystem_request(
        &mut self,
        channel: ChannelId,
        _: &str,
        session: &mut Session,
    ) -> Result<(), Error> {
        session.channel_failure(channel)
    }

    async fn x11_request(
        &mut self,
        channel: ChannelId,
        _: bool,
        _: &str,
        _: &str,
        _: u32,
        session: &mut Session,
    ) -> Result<(), Error> {
        session.channel_failure(channel)
    }

    async fn signal(
        &mut self,
        channel: ChannelId,
        _: russh::Sig,
        session: &mut Session,
    ) -> Result<(), Error> {
        session.channel_failure(channel)
    }
}
