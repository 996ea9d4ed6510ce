//! Keeps a replay of the lecturer's game up to date, for a class to follow.

use std::path::PathBuf;

use crate::format::files;
use crate::format::ron_replay::Showing;
use crate::play::Play;

#[derive(Debug)]
pub struct Share {
    path: PathBuf,
    /// What was last written, or tried.
    last: Option<(Play, Showing)>,
}

impl Share {
    pub fn new(path: PathBuf) -> Self {
        Self { path, last: None }
    }

    /// Writes the file if anything has changed, or says why it could not.
    pub fn publish(&mut self, play: &Play, hides_verdicts: bool) -> Result<(), String> {
        let showing = Showing { is_live: true, hides_verdicts };
        let is_known = |(known, shown): &(Play, Showing)| {
            known.game().is_same(play.game()) && known.moves() == play.moves() && *shown == showing
        };
        if self.last.as_ref().is_some_and(is_known) {
            return Ok(());
        }
        self.last = Some((play.clone(), showing));
        self.write(play, showing)
    }

    fn write(&self, play: &Play, showing: Showing) -> Result<(), String> {
        let text = play.to_ron_showing(showing).map_err(|limit| limit.to_string());
        let written = text.and_then(|text| {
            files::write_atomically(&self.path, text.as_bytes())
                .map_err(|error| files::cause(&error))
        });
        written.map_err(|cause| {
            format!(
                "cannot share the game in {}: {cause}",
                crate::text::printable(&self.path.to_string_lossy())
            )
        })
    }
}

impl Drop for Share {
    /// What stays is an ordinary replay. A verdict that was hidden is not given away by leaving.
    fn drop(&mut self) {
        if let Some((play, showing)) = &self.last {
            let _ = self.write(play, Showing { is_live: false, ..*showing });
        }
    }
}
