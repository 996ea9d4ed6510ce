//! The command line, run as a user runs it.

mod att;
mod contract;
mod exchange;
mod files;
mod fuzz;
mod graphviz;
mod paper;
mod plain;
mod ratios;
#[path = "../support/mod.rs"]
mod support;
mod textbook;
mod workbench;
mod writing;
