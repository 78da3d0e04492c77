//! The methods that work from one source at a time, as opposed to the sweep.
//!
//! - `outward` is Dijkstra's algorithm on the graph itself, and `tree_sums` adds up quantities along its tree.
//! - `climb` answers one pair by two upward searches in the hierarchy, and `upward` is one such search.
//! - `top` is a distance table that shortens those searches, and `gates` uses it for points between vertices.
//! - `descent` computes a whole row as PHAST does.
//! - `columns` finds the columns of a vertex among a query's targets.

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
