//! Saving and leaving the editor, so that no text is lost unasked, here or on disk.

use std::path::PathBuf;

use super::Editor;
use crate::access::Document;
use crate::platform::files;
use crate::platform::folders::expand;
use crate::tui::Context;
use crate::tui::memory::Memory;
use crate::tui::screens::dialogs::{ChoiceDialog, Prompt};
use crate::tui::screens::{Next, Reply};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaving {
    Close,
    Quit,
}

#[derive(Clone, Debug)]
pub enum Asking {
    Name,
    Overwrite(PathBuf),
    KeepOrDrop,
}

impl Editor {
    pub(super) fn leave(&mut self, how: Leaving, context: &Context) -> Next {
        self.leaving = Some(how);
        if !self.is_dirty() {
            return self.go(context);
        }
        self.asking = Some(Asking::KeepOrDrop);
        ChoiceDialog::ask(
            "Unsaved text",
            "The text has changes that are not saved.",
            &[('s', "save"), ('d', "discard")],
        )
    }

    /// Carries out the wish to leave, if there is one.
    fn go(&mut self, context: &Context) -> Next {
        match (self.leaving.take(), self.document.path.clone()) {
            (None, _) => Next::Stay,
            (Some(Leaving::Quit), _) => Next::Quit,
            (_, _) if self.has_saved && context.access.kiosk => {
                Next::Reply(Reply::Kept(self.document.text.clone()))
            }
            (_, Some(path)) if self.has_saved => Next::Reply(Reply::File(path)),
            _ => Next::Pop,
        }
    }

    pub(super) fn save(&mut self, context: &mut Context) -> Next {
        match self.document.path.clone() {
            _ if context.access.kiosk => {
                self.document.text = self.text();
                self.document.path = None;
                self.has_saved = true;
                context.notify(
                    "A kiosk saves no files. The text stays in the gallery until you leave.",
                );
                self.go(context)
            }
            None => self.save_as(context),
            Some(path)
                if path.exists()
                    && self.on_disk(context).is_none_or(|disk| disk.text != self.document.text) =>
            {
                self.asking = Some(Asking::Overwrite(path));
                let message =
                    "The file has changed on disk since it was read here. Overwrite those changes?";
                ChoiceDialog::ask(
                    "Changed on disk",
                    message,
                    &[('y', "overwrite"), ('a', "save as")],
                )
            }
            Some(path) => self.write(path, context),
        }
    }

    pub(super) fn save_as(&mut self, context: &mut Context) -> Next {
        if context.access.kiosk {
            return self.save(context);
        }
        self.asking = Some(Asking::Name);
        let suggested = self.document.path.clone().unwrap_or_else(|| {
            let extension = self.syntax(&self.text(), context).extension();
            PathBuf::from(self.document.label.replace(['<', '>'], "")).with_extension(extension)
        });
        Prompt::ask(
            Reply::Text,
            "Save as",
            "The file to write (^U clears the line):",
            &suggested.to_string_lossy(),
        )
    }

    pub(super) fn answer(&mut self, reply: Reply, context: &mut Context) -> Next {
        match (self.asking.take(), reply) {
            (Some(Asking::Name), Reply::Text(name)) if !name.is_empty() => {
                let path = expand(&name);
                if !path.exists() {
                    return self.write(path, context);
                }
                self.asking = Some(Asking::Overwrite(path));
                ChoiceDialog::ask(
                    "The file exists",
                    &format!("Overwrite {name}?"),
                    &[('y', "overwrite"), ('a', "save as")],
                )
            }
            (Some(Asking::Overwrite(path)), Reply::Choice('y')) => self.write(path, context),
            (Some(Asking::Overwrite(_)), _) => self.save_as(context),
            (Some(Asking::KeepOrDrop), Reply::Choice('s')) => self.save(context),
            (Some(Asking::KeepOrDrop), _) => {
                self.forget_rescue();
                self.replace_text(&self.document.text.clone());
                self.go(context)
            }
            _ => Next::Stay,
        }
    }

    fn write(&mut self, path: PathBuf, context: &mut Context) -> Next {
        let text = self.text();
        let bytes = if self.document.crlf { text.replace('\n', "\r\n") } else { text.clone() };
        if let Err(error) = files::write_atomically(&path, bytes.as_bytes()) {
            context.notify(format!(
                "Not saved: {}: {}. ^O saves under another name.",
                path.display(),
                files::cause(&error)
            ));
            return Next::Stay;
        }
        context.notify(format!("Saved {}.", path.display()));
        self.forget_rescue();
        self.watch = context.watch(&path);
        self.document.label = path.display().to_string();
        self.document.path = Some(path);
        self.document.text = text;
        self.has_saved = true;
        self.go(context)
    }

    fn forget_rescue(&mut self) {
        if let Some(rescue) = self.rescue.take() {
            Memory::forget(&rescue);
        }
    }

    fn on_disk(&self, context: &Context) -> Option<Document> {
        let path = context.access.resolve(self.document.path.as_ref()?).ok();
        context.access.open(&path.filter(|path| path.is_file())?).ok()
    }

    /// As an edit, so that it can be undone.
    fn replace_text(&mut self, text: &str) {
        let cursor = self.area.cursor();
        self.area.select_all();
        self.area.insert_str(text);
        self.go_to((cursor.0 + 1, cursor.1 + 1));
    }

    pub(super) fn follow_disk(&mut self, context: &mut Context) {
        let Some(disk) = self.on_disk(context) else { return };
        if disk.text == self.document.text || self.rescue.is_some() {
            return;
        }
        if self.is_dirty() || !super::fits(disk.text.len(), disk.text.lines().count(), context) {
            context
                .notify("The file changed on disk. Your text is kept, and saving will ask first.");
        } else {
            self.replace_text(&disk.text);
            self.document = disk;
            context.notify("The file changed on disk, and was loaded again.");
        }
    }
}
