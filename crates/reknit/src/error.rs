//! The error type of this crate.

use reknit_system::{NoThreads, Shortage, size};

/// The reason why an input was refused, or why a query could not be answered.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say what the fields are")]
pub enum Error {
    /// An arc's weight is negative or NaN.
    #[error("the arc from {tail} to {head} has the weight {weight}; shortest paths need weights of 0 or more")]
    #[non_exhaustive]
    InvalidWeight { tail: u32, head: u32, weight: f64 },

    /// A vertex number is not below the graph's number of vertices.
    #[error("there is no vertex {vertex}: the graph has {vertex_count} vertices, numbered from 0")]
    #[non_exhaustive]
    UnknownVertex { vertex: u32, vertex_count: usize },

    /// The weights are so large that the length of a path could overflow the weight type.
    #[error("the weights are so large that a path's length could overflow its type; use a wider type or a larger unit")]
    WeightsTooLarge,

    /// There are more vertices, or other things that `what` names, than the library can number.
    #[error("{count} {what} are more than the limit of {limit}")]
    #[non_exhaustive]
    TooMany { what: &'static str, count: usize, limit: usize },

    /// The work needs more memory than is free. Both amounts are in bytes.
    #[error("this needs {} of memory and {} are free", size(*needed), size((*available).into()))]
    #[non_exhaustive]
    OutOfMemory { needed: u128, available: u64 },

    /// The work does not fit into the query's memory budget. Both amounts are in bytes.
    #[error("a memory budget of {} is too small; this needs at least {}", size((*budget).into()), size((*needed).into()))]
    #[non_exhaustive]
    BudgetTooSmall { needed: u64, budget: u64 },

    /// A slice that should hold a matrix of `rows` by `columns` has another length.
    #[error("the output has {found} cells, and the result has {rows} rows of {columns}")]
    #[non_exhaustive]
    WrongOutputSize { rows: usize, columns: usize, found: usize },

    /// The graph has more vertices than the chosen [`Predecessor`](crate::Predecessor) type can represent.
    #[error("the predecessor type names {limit} vertices and the graph has {vertex_count}; use a wider type")]
    #[non_exhaustive]
    PredecessorsTooNarrow { vertex_count: usize, limit: usize },

    /// The paper's own method was called on a graph that is not symmetric.
    #[error("the paper's method needs an undirected graph, and this one is directed")]
    Directed,

    /// [`Paths`](crate::Paths) were requested from a query that is restricted to some targets.
    #[error("routes lead through every vertex, so they cannot be had for some targets only")]
    RoutesNeedAllTargets,

    /// The radius is negative or NaN.
    #[error("the radius {radius} is no distance; give one of 0 or more")]
    #[non_exhaustive]
    InvalidRadius { radius: f64 },

    /// A query for pairs has different numbers of sources and targets.
    #[error("pairs need as many targets as sources, and there are {sources} sources and {targets} targets")]
    #[non_exhaustive]
    Unpaired { sources: usize, targets: usize },

    /// The number of masses differs from the number of targets.
    #[error("there are {found} masses for {targets} targets")]
    #[non_exhaustive]
    WrongMassCount { found: usize, targets: usize },

    /// A target's mass is infinite or NaN.
    #[error("the mass {mass} of target {column} is not a finite number")]
    #[non_exhaustive]
    InvalidMass { column: usize, mass: f64 },

    /// The rate of decay is negative, infinite or NaN.
    #[error("the rate of decay {rate} is not a finite number of 0 or more")]
    #[non_exhaustive]
    InvalidDecay { rate: f64 },

    /// An amount of trips is negative, infinite or NaN.
    #[error("there are {amount} trips in row {row} and column {column}; an amount must be finite, and 0 or more")]
    #[non_exhaustive]
    InvalidAmount { row: usize, column: usize, amount: f64 },

    /// The trips do not match the numbers of sources and targets.
    #[error("the trips need {rows} sources and {columns} targets, and there are {sources} and {targets}")]
    #[non_exhaustive]
    WrongTripShape { rows: usize, columns: usize, sources: usize, targets: usize },

    /// An arc has no quantities, the wrong number of them, or one that is not finite.
    #[error("the arc from {tail} to {head} needs {count} finite quantities")]
    #[non_exhaustive]
    InvalidQuantities { tail: u32, head: u32, count: usize },

    /// The quantities do not match the arcs of the graph that they are used with.
    #[error("the quantities belong to the arcs of another graph")]
    QuantitiesOfAnotherGraph,

    /// The arrays of a graph in CSR form are inconsistent.
    #[error("the sparse matrix is damaged: its indptr or indices are out of range")]
    DamagedRows,

    /// The bytes of a stored disassembly are damaged, or do not suit this version or this weight type.
    #[error("the stored disassembly cannot be read: {reason}")]
    #[non_exhaustive]
    Unreadable { reason: String },

    /// The worker threads could not be started.
    #[error("cannot start threads: {reason}")]
    #[non_exhaustive]
    Threads { reason: String },

    /// The caller set the cancellation flag before the work was done.
    #[error("cancelled")]
    Cancelled,
}

impl From<Shortage> for Error {
    fn from(Shortage { needed, available }: Shortage) -> Self {
        Self::OutOfMemory { needed, available }
    }
}

impl From<NoThreads> for Error {
    fn from(NoThreads(reason): NoThreads) -> Self {
        Self::Threads { reason }
    }
}

/// Checks that a slice of `found` cells holds exactly a matrix of `rows` by `columns`.
pub fn check_output(found: usize, rows: usize, columns: usize) -> Result<(), Error> {
    if rows.checked_mul(columns) == Some(found) { Ok(()) } else { Err(Error::WrongOutputSize { rows, columns, found }) }
}
