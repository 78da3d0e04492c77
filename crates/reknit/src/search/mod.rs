//! Answers from one source at a time: by Dijkstra in the graph, or by upward searches in the hierarchy.

mod climb;
mod columns;
mod descent;
mod gates;
mod outward;
mod top;
mod tree_sums;
mod upward;

pub(crate) use climb::{Climber, Climbers};
pub(crate) use columns::Columns;
pub(crate) use descent::Descent;
pub(crate) use gates::GateClimber;
pub use gates::{GatedTrip, Gates};
pub(crate) use outward::Search;
pub(crate) use top::{Top, TopTable};
pub(crate) use tree_sums::TreeSums;
