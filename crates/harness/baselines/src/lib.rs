//! What reknit is measured against: [`dijkstra`] with six heaps, PHAST on a [`ContractionHierarchy`], and [`fill`],
//! which only writes the matrices. [`reach`] is Dijkstra within a radius.
//!
//! Matrices are row-major and the caller's, with row `i` for `sources[i]` and columns in the graph's
//! order. This crate is internal to reknit: its interface may change in any release.

mod dijkstra;
mod fill;
mod heap;
mod output;
mod phast;
mod reach;
mod streaming;

pub use dijkstra::dijkstra;
pub use fill::{Stores, fill};
pub use heap::Heap;
pub use phast::ContractionHierarchy;
pub use reach::{Reach, reach};
