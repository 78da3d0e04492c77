//! Exact all-pairs shortest paths of road networks.
//!
//! A [`Disassembly`] removes the vertices of a [`Graph`] one by one, adding shortcuts that keep all distances.
//! Putting them back yields each vertex's row of the distance matrix from two or three earlier rows.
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
//! A [`Query`] asks for a block of the matrix, a stream of rows, a summary, the nearest targets or some routes instead,
//! and can sum other quantities [`Along`] the same paths, or load [`Trips`] on to them. A [`Verifier`] proves a row right.
//! Loops, parallel arcs, zero weights, one-way arcs, islands and empty graphs all work.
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

/// What reknit's other crates share with this one. It is no part of the API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    // The rivals of the benchmark refuse the same input as the library does.
    pub use crate::{error::check_output, graph::check_vertices, predecessor::check_width};
    // Points between vertices, and bands of rows.
    pub use crate::{excerpt::Excerpt, query::least_memory, search::GatedTrip, search::Gates};
    // Answers that are asked for again and again.
    pub use crate::{memory::matrix_to_overwrite, query::Reloader};
    // Tests and benchmarks choose and observe how a query runs.
    pub use crate::{instruction_set::InstructionSet, query::Method, query::Work, sweep::Shape};
}
