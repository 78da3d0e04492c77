//! The contraction hierarchy in the form that queries use, with the vertices renumbered in the order in which their
//! rows are computed.
//!
//! A vertex lies *above* a neighbour if it was removed later. The other files here hold what is derived from the
//! hierarchy, such as the halves and the sums of its shortcuts.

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
