//! Exact all-pairs shortest paths of road networks.
//!
//! A [`Disassembly`] removes the vertices of a [`Graph`] one by one, and adds shortcuts that preserve the distances
//! between the others. This is also known as contraction, and the result is a contraction hierarchy. *Assembly* then
//! puts the vertices back in reverse order. On a road network, it computes each vertex's row of the distance matrix
//! from two or three earlier rows.
//!
//! ```
//! use reknit::{Disassembly, Graph, Limits};
//!
//! let graph = Graph::undirected(3, [(0, 1, 9u32), (0, 2, 3), (2, 1, 4)])?;
//! let disassembly = Disassembly::of(&graph, Limits::default());
//! let paths = disassembly.assemble()?;
//! assert_eq!(paths.distance(0, 1), Some(7));
//! assert_eq!(paths.route(0, 1), Some(vec![0, 2, 1]));
//! # Ok::<(), reknit::Error>(())
//! ```
//!
//! If you do not need all pairs, use a [`Query`]. It can compute the submatrix of some sources and targets, a stream of
//! rows, a summary, the nearest targets, or some routes. It can also sum other quantities [`Along`] the shortest paths,
//! or load [`Trips`] on to them. A [`Verifier`] checks that a row of the result is correct.
//!
//! Loops, parallel arcs, zero weights, one-way arcs, disconnected graphs and empty graphs are all supported.
//!
//! Every item that is documented here keeps working in every later release. The traits are sealed.
#![warn(missing_docs)]

mod along;
mod cancel;
mod compiled_once;
mod dijkstra;
mod disassembly;
mod error;
mod excerpt;
mod graph;
mod hierarchy;
mod instruction_set;
mod knots;
mod lanes;
mod lists;
mod memory;
mod outlet;
mod paper;
mod paths;
mod predecessor;
mod prepared;
mod query;
mod search;
mod shared_blocks;
mod stored;
mod sweep;
mod tally;
mod trips;
mod verifier;
mod weight;

pub use along::Along;
pub use disassembly::Limits;
pub use error::Error;
pub use graph::{Arc, Graph};
pub use memory::Matrix;
pub use paper::MicroSolution;
pub use paths::Paths;
pub use predecessor::Predecessor;
pub use prepared::Disassembly;
pub use query::{Loads, Query, Reached, Route, RowPiece, Summary};
pub use trips::Trips;
pub use verifier::{Verifier, Violation};
pub use weight::{Distance, Weight, tolerance};

/// Items that reknit's other crates need. They are not part of the public API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    // Input checks, so that the benchmark's baselines refuse the same input as the library does.
    pub use crate::{error::check_output, graph::check_vertices, predecessor::check_width};
    // For queries about points between vertices, and for cutting a matrix into bands of rows.
    pub use crate::{excerpt::Excerpt, query::least_memory, search::GatedTrip, search::Gates};
    // For queries that are repeated many times.
    pub use crate::{memory::matrix_to_overwrite, query::Reloader};
    // For tests and benchmarks, which choose and observe how a query runs.
    pub use crate::{instruction_set::InstructionSet, query::Method, query::Work, sweep::Shape};
}
