//! The command line, run as a user runs it.

mod as_graphviz;
mod att;
mod budgets;
mod climbing;
mod comparing;
mod contract;
mod damage;
mod exchange;
mod files;
mod foreign;
mod fuzz;
mod graphviz;
mod guesses;
mod lessons;
mod manual;
mod paper;
mod plain;
mod proofs;
mod ratios;
#[path = "../support/mod.rs"]
mod support;
mod textbook;
mod workbench;
mod writing;
