//! A proof for a reader: as an outline, as sentences and as a figure.

pub(crate) mod figure;
mod notation;
pub(crate) mod outline;
pub(crate) mod wording;
