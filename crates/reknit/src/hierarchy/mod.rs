//! The vertices, renumbered in the order in which their rows are computed.

mod frontier;
mod halves;
mod locality;
mod positions;

pub(crate) use frontier::Frontier;
pub(crate) use halves::Halves;
pub(crate) use positions::Hierarchy;
