//! What can go wrong.

use reknit_system::{NoThreads, Shortage, size};

/// Why a graph was refused, or a question not answered.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say what the fields are")]
pub enum Error {
    #[error("the arc from {tail} to {head} has the weight {weight}; shortest paths need weights of 0 or more")]
    #[non_exhaustive]
    InvalidWeight { tail: u32, head: u32, weight: f64 },

    #[error("there is no vertex {vertex}: the graph has {vertex_count} vertices, numbered from 0")]
    #[non_exhaustive]
    UnknownVertex { vertex: u32, vertex_count: usize },

    #[error("the weights are so large that a path's length could overflow its type; use a wider type or a larger unit")]
    WeightsTooLarge,

    #[error("{count} {what} are more than the limit of {limit}")]
    #[non_exhaustive]
    TooMany { what: &'static str, count: usize, limit: usize },

    #[error("this needs {} of memory and {} are free", size(*needed), size((*available).into()))]
    #[non_exhaustive]
    OutOfMemory { needed: u128, available: u64 },

    #[error("a memory budget of {} is too small; this needs at least {}", size((*budget).into()), size((*needed).into()))]
    #[non_exhaustive]
    BudgetTooSmall { needed: u64, budget: u64 },

    #[error("the output has {found} cells, and the result has {rows} rows of {columns}")]
    #[non_exhaustive]
    WrongOutputSize { rows: usize, columns: usize, found: usize },

    #[error("the predecessor type names {limit} vertices and the graph has {vertex_count}; use a wider type")]
    #[non_exhaustive]
    PredecessorsTooNarrow { vertex_count: usize, limit: usize },

    #[error("the paper's method needs an undirected graph, and this one is directed")]
    Directed,

    #[error("routes lead through every vertex, so they cannot be had for some targets only")]
    RoutesNeedAllTargets,

    #[error("the radius {radius} is no distance; give one of 0 or more")]
    #[non_exhaustive]
    InvalidRadius { radius: f64 },

    #[error("pairs need as many targets as sources, and there are {sources} sources and {targets} targets")]
    #[non_exhaustive]
    Unpaired { sources: usize, targets: usize },

    #[error("there are {found} masses for {targets} targets")]
    #[non_exhaustive]
    WrongMassCount { found: usize, targets: usize },

    #[error("the mass {mass} of target {column} is not a finite number")]
    #[non_exhaustive]
    InvalidMass { column: usize, mass: f64 },

    #[error("the rate of decay {rate} is not a finite number of 0 or more")]
    #[non_exhaustive]
    InvalidDecay { rate: f64 },

    #[error("there are {amount} trips in row {row} and column {column}; an amount must be finite, and 0 or more")]
    #[non_exhaustive]
    InvalidAmount { row: usize, column: usize, amount: f64 },

    #[error("the trips need {rows} sources and {columns} targets, and there are {sources} and {targets}")]
    #[non_exhaustive]
    WrongTripShape { rows: usize, columns: usize, sources: usize, targets: usize },

    #[error("the arc from {tail} to {head} needs {count} finite quantities")]
    #[non_exhaustive]
    InvalidQuantities { tail: u32, head: u32, count: usize },

    #[error("the quantities belong to the arcs of another graph")]
    QuantitiesOfAnotherGraph,

    #[error("the sparse matrix is damaged: its indptr or indices are out of range")]
    DamagedRows,

    #[error("the stored disassembly cannot be read: {reason}")]
    #[non_exhaustive]
    Unreadable { reason: String },

    #[error("cannot start threads: {reason}")]
    #[non_exhaustive]
    Threads { reason: String },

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

/// Checks that `found` cells make a matrix of this shape.
pub fn check_output(found: usize, rows: usize, columns: usize) -> Result<(), Error> {
    if rows.checked_mul(columns) == Some(found) { Ok(()) } else { Err(Error::WrongOutputSize { rows, columns, found }) }
}
