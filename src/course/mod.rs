//! Lessons and puzzles, and what a student has made of them.

pub(crate) mod attempt;
pub(crate) mod lesson;
mod lesson_file;
pub(crate) mod puzzle;
pub(crate) mod syllabus;
