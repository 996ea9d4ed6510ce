//! maxplay's own files.

pub(crate) mod arena;
pub(crate) mod automaton;
pub(crate) mod kind;
mod plain;
pub(crate) mod proof;
pub(crate) mod raw;
pub(crate) mod reductions;
pub(crate) mod replay;
pub(crate) mod syntax;
pub(crate) mod tuple;
pub(crate) mod writer;
