//! Lessons and puzzles, and what a student has made of them.

mod advice;
pub(crate) mod attempt;
pub(crate) mod bookmark;
pub(crate) mod challenge;
mod exercise;
pub(crate) mod feasibility;
pub(crate) mod lesson;
mod lesson_file;
pub(crate) mod puzzle;
pub(crate) mod syllabus;
#[cfg(test)]
mod tests;
