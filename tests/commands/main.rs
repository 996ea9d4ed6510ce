//! The command line, run as a user runs it.

mod contract;
mod exchange;
mod files;
mod fuzz;
mod paper;
mod plain;
mod ratios;
#[path = "../support/mod.rs"]
mod support;
mod textbook;
mod workbench;
