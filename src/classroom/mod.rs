//! A class that follows a lecturer: what it is sent, what it answers, and the SSH server.

pub(crate) mod attendance;
pub(crate) mod broadcast;
pub(crate) mod code;
pub(crate) mod handout;
pub(crate) mod link;
pub(crate) mod mirror;
pub(crate) mod poll;
pub(crate) mod record;
pub(crate) mod room;
pub(crate) mod seat;
#[cfg(feature = "serve")]
pub(crate) mod server;
pub(crate) mod share;
