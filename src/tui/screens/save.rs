//! Saves a play as a replay.

use super::Next;
use super::dialogs::{ChoiceDialog, Prompt, Recipient};
use crate::platform::{files, folders};
use crate::play::Play;
use crate::tui::Context;

pub struct SaveReplay(Play);

impl SaveReplay {
    pub fn ask(play: &Play, context: &mut Context) -> Next {
        if context.access.kiosk {
            context.notify("A kiosk saves no files.");
            return Next::Stay;
        }
        let message = "The file to write (^U clears the line):";
        Prompt::ask_for(Self(play.clone()), "Save a replay", message, "replay.ron")
    }
}

impl Recipient for SaveReplay {
    const ACCEPT: &'static str = "OK";

    fn accept(&self, name: &str, context: &mut Context) -> Next {
        if name.is_empty() {
            Next::Pop
        } else if folders::expand(name).exists() {
            let choices = &[('y', "overwrite"), ('a', "save as")];
            ChoiceDialog::ask("The file exists", &format!("Overwrite {name}?"), choices)
        } else {
            self.confirm(name, context)
        }
    }

    fn confirm(&self, name: &str, context: &mut Context) -> Next {
        let path = folders::expand(name);
        let written = match self.0.to_ron() {
            Ok(text) => files::write_atomically(&path, text.as_bytes())
                .map_err(|error| files::cause(&error)),
            Err(limit) => Err(limit.to_string()),
        };
        context.notify(match written {
            Ok(()) => format!("Saved. `maxplay replay {}` steps through it.", path.display()),
            Err(cause) => format!("Not saved: {}: {cause}.", path.display()),
        });
        Next::Pop
    }
}
