//! The code of the last server on a port, so that a class can come back after a restart.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::classroom::code::Code;
use crate::platform::folders;

const KEPT_FOR: Duration = Duration::from_secs(60 * 60);
/// The file's time says when its server last ran, even if that server was killed.
const WRITE_EVERY: Duration = Duration::from_secs(30);

pub struct KeptCode {
    path: PathBuf,
    written: Option<(Code, Instant)>,
}

impl KeptCode {
    pub fn new(folder: &Path, port: u16) -> Self {
        Self { path: folder.join(format!("code-{port}")), written: None }
    }

    pub fn recent(&self) -> Option<Code> {
        let age = self.path.metadata().ok()?.modified().ok()?.elapsed().unwrap_or_default();
        if age > KEPT_FOR {
            return None;
        }
        let text = folders::read_private(&self.path).ok()?;
        Code::generated_earlier(str::from_utf8(&text).ok()?)
    }

    /// Writes the code if it is new, or was last written a while ago.
    pub fn keep(&mut self, code: &Code) {
        let is_fresh =
            |(written, at): &(Code, Instant)| written == code && at.elapsed() < WRITE_EVERY;
        if !self.written.as_ref().is_some_and(is_fresh) {
            // If this fails, the class goes on, and a restart makes a new code.
            let _ = folders::replace_private(&self.path, code.as_str().as_bytes());
            self.written = Some((code.clone(), Instant::now()));
        }
    }
}
