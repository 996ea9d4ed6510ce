//! Adam's and Eve's strategies as data.

pub(crate) mod adam;
pub(crate) mod eve;
pub(crate) mod lasso;
