//! The explorer in a real pseudo-terminal.

mod classroom;
mod comparing;
mod drawings;
mod editor;
mod games;
mod keys;
mod kiosk;
mod login;
mod manners;
mod mouse;
mod picture;
#[cfg(feature = "serve")]
mod serve;
#[path = "../support/mod.rs"]
mod support;

use support::pty::Pty;
use support::{Folder, MAXPLAY};

/// `before` is shell code to run first, such as `export NO_COLOR=1;`.
fn start_after(before: &str, folder: &Folder, arguments: &str) -> Pty {
    Pty::shell(&format!("{before} exec '{MAXPLAY}' {arguments}"), folder.path(), (80, 24))
}

fn start(folder: &Folder, arguments: &str) -> Pty {
    start_after("", folder, arguments)
}
