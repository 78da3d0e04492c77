//! Holds the engine's graph and its disassembly (contraction hierarchy), in whichever weight type the network needs.
//!
//! The engine, which is the crate `reknit`, is generic over the weight type, while a network chooses its type at run
//! time. The enums and macros here bridge the two.

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use reknit::{Disassembly, Graph, Limits, Query, Weight};

use crate::length::{Distances, Length};

/// A graph in the narrowest weight type that holds all its distances exactly.
pub enum AnyGraph {
    /// Integer weights, where no path can be as long as 2³².
    U32(Graph<u32>),
    /// Integer weights, where paths may be too long for `u32`.
    U64(Graph<u64>),
    /// Real weights.
    F64(Graph<f64>),
}

/// Evaluates an expression on the graph in an [`AnyGraph`], whatever its weight type.
#[doc(hidden)]
#[macro_export]
macro_rules! with_graph {
    ($any:expr, $graph:ident => $body:expr) => {
        match $any {
            $crate::internal::AnyGraph::U32($graph) => $body,
            $crate::internal::AnyGraph::U64($graph) => $body,
            $crate::internal::AnyGraph::F64($graph) => $body,
        }
    };
}

/// Converts a weight, or a sum of weights, to a [`Length`].
pub(crate) trait IntoLength {
    fn into_length(self) -> Length;
}

macro_rules! whole_lengths {
    ($($whole:ty),*) => {$(
        impl IntoLength for $whole {
            fn into_length(self) -> Length {
                Length::Whole(self.into())
            }
        }
    )*};
}
whole_lengths!(u32, u64, u128);

impl IntoLength for f64 {
    fn into_length(self) -> Length {
        Length::Real(self)
    }
}

/// The conversions that this crate needs for each weight type.
pub trait Number: Sized {
    /// Returns the largest finite weight that is at most `length`. The length must not be negative.
    fn at_most(length: Length) -> Self;
    /// Wraps the cells in the variant of [`Distances`] for this type.
    fn as_distances(cells: &[Self]) -> Distances<'_>;
}

macro_rules! number {
    ($type:ty, $variant:ident, $largest:expr) => {
        impl Number for $type {
            fn at_most(length: Length) -> Self {
                let value = match length {
                    Length::Whole(whole) => whole.min($largest as u128) as Self,
                    Length::Real(real) => real as Self,
                };
                value.min($largest)
            }

            fn as_distances(cells: &[Self]) -> Distances<'_> {
                Distances::$variant(cells)
            }
        }
    };
}
number!(u32, U32, u32::MAX - 1);
number!(u64, U64, u64::MAX - 1);
number!(f64, F64, f64::MAX);

/// A graph, together with its disassembly once that has been built.
pub(crate) struct Solver<W: Weight> {
    /// The graph, or `None` if the solver was made from a disassembly, which contains the graph.
    graph: Option<Graph<W>>,
    disassembly: OnceLock<Disassembly<W>>,
}

impl<W: Weight> Solver<W> {
    fn new(graph: Graph<W>) -> Self {
        Self { graph: Some(graph), disassembly: OnceLock::new() }
    }

    pub fn from_disassembly(disassembly: Disassembly<W>) -> Self {
        Self { graph: None, disassembly: disassembly.into() }
    }

    pub fn graph(&self) -> &Graph<W> {
        self.graph.as_ref().or(self.disassembly().map(Disassembly::graph)).expect("a solver has one or the other")
    }

    pub fn disassembly(&self) -> Option<&Disassembly<W>> {
        self.disassembly.get()
    }

    pub fn disassemble(&self, cancel: &AtomicBool) -> Result<(), reknit::Error> {
        // If another thread has finished first, its disassembly is the same as this one, so either will do.
        let _ = self.disassembly.set(Disassembly::cancellable(self.graph(), Limits::default(), cancel)?);
        Ok(())
    }

    pub fn query(&self) -> Query<'_, W> {
        self.disassembly().map_or_else(|| Query::new(self.graph()), Disassembly::query)
    }
}

pub(crate) enum AnySolver {
    U32(Solver<u32>),
    U64(Solver<u64>),
    F64(Solver<f64>),
}

/// Evaluates an expression on the solver in an `AnySolver`, whatever its weight type.
macro_rules! with_solver {
    ($any:expr, $solver:ident => $body:expr) => {
        match $any {
            $crate::solver::AnySolver::U32($solver) => $body,
            $crate::solver::AnySolver::U64($solver) => $body,
            $crate::solver::AnySolver::F64($solver) => $body,
        }
    };
}
pub(crate) use with_solver;

impl AnySolver {
    pub fn new(graph: AnyGraph) -> Self {
        match graph {
            AnyGraph::U32(graph) => Self::U32(Solver::new(graph)),
            AnyGraph::U64(graph) => Self::U64(Solver::new(graph)),
            AnyGraph::F64(graph) => Self::F64(Solver::new(graph)),
        }
    }

    pub fn is_prepared(&self) -> bool {
        with_solver!(self, solver => solver.disassembly().is_some())
    }

    /// Returns the type that distances are computed in: `u32`, `u64` or `f64`.
    pub fn weight_type(&self) -> &'static str {
        match self {
            Self::U32(_) => u32::NAME,
            Self::U64(_) => u64::NAME,
            Self::F64(_) => f64::NAME,
        }
    }
}
