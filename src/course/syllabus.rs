//! The lessons that are compiled into maxplay.

use std::sync::Arc;

use super::lesson::Lesson;
use super::lesson_file;
use crate::format::FormatError;
use crate::gallery::{names, subject};
use crate::games::Subject;
use crate::text::{quoted, suggestion};

macro_rules! lesson {
    ($number:literal, $name:literal) => {
        ($name, include_str!(concat!("../../assets/lessons/", $number, "-", $name, ".ron")))
    };
}

/// The course in order, by name.
pub const LESSONS: [(&str, &str); 7] = [
    lesson!("1", "words"),
    lesson!("2", "energy"),
    lesson!("3", "regret"),
    lesson!("4", "joker"),
    lesson!("5", "delay"),
    lesson!("6", "determinization"),
    lesson!("7", "ratio"),
];

pub fn course() -> Arc<[Lesson]> {
    LESSONS
        .iter()
        .map(|(_, text)| read_lesson(text).expect("the tests read every lesson"))
        .collect()
}

/// Reads a lesson whose steps may name built-in automata.
pub fn read_lesson(text: &str) -> Result<Lesson, FormatError> {
    read_lesson_with(text, |name| Err(not_built_in(name)))
}

/// The same, where `read_file` is asked for each name that is not built in.
pub fn read_lesson_with(
    text: &str,
    mut read_file: impl FnMut(&str) -> Result<Subject, String>,
) -> Result<Lesson, FormatError> {
    lesson_file::read(text, |name| match subject(name) {
        Some(built_in) => Ok(built_in),
        None => read_file(name),
    })
}

pub fn not_built_in(name: &str) -> String {
    format!("{} is not a built-in automaton{}", quoted(name), suggestion(name, names()))
}
