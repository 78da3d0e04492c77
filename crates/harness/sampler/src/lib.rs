//! Makes the benchmark's graphs and describes them. A seed gives the same graph on every platform.
//!
//! This crate is internal to reknit: its interface may change in any release.

#![forbid(unsafe_code)]

mod piece;
mod random;
mod roads;
mod statistics;
mod synthetic;
mod variants;

pub use piece::{PieceError, connected_piece};
pub use random::{sample_runs, sample_vertices};
pub use statistics::Statistics;
pub use synthetic::{Shape, road_like};
pub use variants::{with_one_way_streets, with_real_weights, with_zero_weights};
