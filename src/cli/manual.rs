//! `maxplay list`, `maxplay completions` and `maxplay man`.

use clap::CommandFactory;
use clap_mangen::Man;

use super::Cli;
use super::output::{Failure, Status, print};
use crate::course::puzzle::named;
use crate::course::syllabus;
use crate::gallery;

pub fn list() -> Result<Status, Failure> {
    let mut text = String::from("Automata and arenas:\n");
    for name in gallery::names() {
        let title = gallery::subject(name).map(|subject| subject.blurb().0).unwrap_or_default();
        text += &format!("  {name:<17}{title}\n");
    }
    text += "Lessons:\n";
    for (name, source) in syllabus::LESSONS {
        let title = syllabus::read_lesson(source).map(|lesson| lesson.title).unwrap_or_default();
        text += &format!("  {name:<17}{title}\n");
    }
    text += "Puzzles:\n";
    for ((name, _), puzzle) in named::files().zip(named::all().iter()) {
        let theme = puzzle.theme.as_deref().unwrap_or_default();
        text += &format!("  {name:<17}{}: {}\n", puzzle.title, theme.to_lowercase());
    }
    print(text)?;
    Ok(Status::Yes)
}

/// The program without the command that only `serve` runs, which clap would complete all the same.
fn for_people() -> clap::Command {
    let whole = Cli::command();
    let shown = whole.get_subcommands().filter(|command| !command.is_hide_set());
    clap::Command::new("maxplay")
        .version(env!("CARGO_PKG_VERSION"))
        .args(whole.get_arguments().cloned())
        .subcommands(shown.cloned())
}

pub fn completions(shell: clap_complete::Shell) -> Result<Status, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut for_people(), "maxplay", &mut script);
    print(script)?;
    Ok(Status::Yes)
}

/// One page for the whole program, with a section for each command.
pub fn man_page() -> Result<Status, Failure> {
    let mut page = Vec::new();
    render_program(&mut page).map_err(Failure::usage)?;
    print(page)?;
    Ok(Status::Yes)
}

fn render_program(page: &mut Vec<u8>) -> std::io::Result<()> {
    let man = Man::new(Cli::command());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_options_section(page)?;
    man.render_extra_section(page)?;
    for command in for_people().get_subcommands() {
        render_command("maxplay", command, page)?;
    }
    Ok(())
}

fn render_command(
    parent: &str,
    command: &clap::Command,
    page: &mut Vec<u8>,
) -> std::io::Result<()> {
    let name = format!("{parent} {}", command.get_name());
    let man = Man::new(
        command.clone().bin_name(&name).disable_help_flag(true).disable_help_subcommand(true),
    );
    let mut section = Vec::new();
    man.render_description_section(&mut section)?;
    man.render_synopsis_section(&mut section)?;
    man.render_options_section(&mut section)?;
    page.extend(format!(".SH \"{}\"\n", name.to_uppercase()).bytes());
    for line in String::from_utf8_lossy(&section).lines() {
        // The command's own headings become paragraphs of its section.
        let line = if line.starts_with(".SH") { ".PP" } else { line };
        page.extend(line.bytes());
        page.push(b'\n');
    }
    for inner in command.get_subcommands() {
        render_command(&name, inner, page)?;
    }
    Ok(())
}
