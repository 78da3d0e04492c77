//! What reknit is measured against: [`dijkstra`] with six heaps, PHAST on a [`ContractionHierarchy`], and [`fill`],
//! which only writes the matrices.
//!
//! All write row-major matrices that the caller owns, with row `i` for `sources[i]` and columns in the graph's
//! order. This crate is internal to reknit: its interface may change in any release.

mod dijkstra;
mod fill;
mod heap;
mod output;
mod phast;
mod streaming;

pub use dijkstra::dijkstra;
pub use fill::{Stores, fill};
pub use heap::Heap;
pub use phast::ContractionHierarchy;
