//! The vertices, renumbered in the order in which their rows are computed.

mod arc_sums;
mod customizable;
mod frontier;
mod halves;
mod locality;
mod positions;

pub(crate) use arc_sums::{ArcSums, Ends, is_spoilt, spoil};
pub(crate) use customizable::Customizable;
pub(crate) use frontier::Frontier;
pub(crate) use halves::Halves;
pub(crate) use positions::Hierarchy;
