//! The lessons that are compiled into maxplay.

use super::lesson::Lesson;
use super::lesson_file;
use crate::format::FormatError;
use crate::gallery::{names, subject};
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

/// Reads a lesson whose steps may name built-in automata.
pub fn read_lesson(text: &str) -> Result<Lesson, FormatError> {
    lesson_file::read(text, |name| {
        subject(name).ok_or_else(|| {
            format!("{} is not a built-in automaton{}", quoted(name), suggestion(name, names()))
        })
    })
}
