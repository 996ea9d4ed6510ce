//! Every call that needs Unix.

pub mod files;
pub mod folders;
#[cfg(feature = "serve")]
pub mod limits;
#[cfg(feature = "serve")]
pub mod process;
pub mod signals;
pub mod terminal;
pub mod usage;
pub mod watch;
