//! The library against known answers, and against slow games written straight from the rules.

mod algorithms;
mod brute;
mod cases;
mod comparing;
mod constructions;
mod hard;
mod library;
mod model;
mod proofs;
mod ratio_proofs;
mod ratios;
mod solvers;
mod strategies;
mod textbook;
mod verifier;
