//! Writes what is on the screen to a file, in the format that the name's ending asks for.

use std::path::Path;

use super::Next;
use super::dialogs::{ChoiceDialog, Prompt, Recipient};
use crate::explain::figure::{Figure, Medium};
use crate::format::Highlights;
use crate::games::Subject;
use crate::platform::files;
use crate::platform::folders::expand;
use crate::text::prose;
use crate::tui::Context;

pub struct Export {
    /// Such as "automaton".
    noun: &'static str,
    content: Content,
}

enum Content {
    Drawing(Subject, Highlights),
    Figure(Figure),
}

impl Export {
    pub fn ask(
        noun: &'static str,
        subject: Subject,
        highlights: Highlights,
        context: &mut Context,
    ) -> Next {
        let endings = ".ron, .dot for Graphviz, or .tex for TikZ";
        Self { noun, content: Content::Drawing(subject, highlights) }
            .prompt(endings, "dot", context)
    }

    pub fn reason(figure: Figure, context: &mut Context) -> Next {
        let endings = ".tex for a LaTeX document, or .dot for Graphviz";
        Self { noun: "proof", content: Content::Figure(figure) }.prompt(endings, "tex", context)
    }

    fn prompt(self, endings: &str, usual: &str, context: &mut Context) -> Next {
        if context.access.kiosk {
            context.notify("A kiosk saves no files.");
            return Next::Stay;
        }
        let noun = self.noun;
        let message = format!("The file for the {noun}: end it in {endings} (^U clears the line).");
        Prompt::ask_for(self, "Export", &message, &format!("{noun}.{usual}"))
    }

    /// For what a game is played on.
    pub fn subject(subject: &Subject, highlights: Highlights, context: &mut Context) -> Next {
        let noun = if subject.automaton().is_some() { "automaton" } else { "arena" };
        Self::ask(noun, subject.clone(), highlights, context)
    }

    /// RON has no styles, so there a comment tells the play.
    fn comment(subject: &Subject, highlights: &Highlights) -> String {
        let name = |state| prose(subject.name(state));
        let tokens = highlights
            .states
            .iter()
            .map(|&(state, player)| format!("// {player} is at {}.\n", name(state)));
        let arrows = highlights
            .arrows
            .iter()
            .map(|&(from, to)| format!("// Played: {} -> {}\n", name(from), name(to)));
        tokens.chain(arrows).collect()
    }

    fn text(&self, path: &Path) -> Result<String, String> {
        let (subject, highlights) = match &self.content {
            Content::Drawing(subject, highlights) => (subject, highlights),
            Content::Figure(figure) => return Ok(figure.write(Medium::of(path)?)),
        };
        match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
            Some("dot" | "gv") => Ok(subject.to_dot_marked(highlights)),
            Some("tex" | "tikz") => Ok(subject.to_tikz_marked(highlights)),
            Some("ron") => subject
                .to_ron()
                .map(|text| Self::comment(subject, highlights) + &text)
                .map_err(|limit| limit.to_string()),
            _ => Err("the name must end in .ron, .dot or .tex".into()),
        }
    }

    fn write(&self, name: &str, may_overwrite: bool, context: &mut Context) -> Next {
        let path = expand(name);
        let written = match self.text(&path) {
            Ok(_) if path.exists() && !may_overwrite => {
                return ChoiceDialog::ask(
                    "The file exists",
                    &format!("Overwrite {}?", path.display()),
                    &[('y', "overwrite")],
                );
            }
            Ok(text) => files::write_atomically(&path, text.as_bytes())
                .map_err(|error| files::cause(&error)),
            Err(cause) => Err(cause),
        };
        if let Err(cause) = written {
            context.notify(format!("Not exported: {}: {cause}.", path.display()));
            return Next::Stay;
        }
        context.notify(format!("The {} is in {}.", self.noun, path.display()));
        Next::Pop
    }
}

impl Recipient for Export {
    const ACCEPT: &'static str = "export";

    fn accept(&self, name: &str, context: &mut Context) -> Next {
        self.write(name, false, context)
    }

    fn confirm(&self, name: &str, context: &mut Context) -> Next {
        self.write(name, true, context)
    }
}
