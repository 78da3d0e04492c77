//! The errors of building a network and of answering a question.

use reknit_system::{Shortage, size};

use crate::limits::{MAX_LINKS, MAX_VERTICES};

/// The reason why a network cannot be built, or why a question cannot be answered.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A weight is below zero.
    #[error("the weight {0} is negative; shortest paths need weights of 0 or more")]
    NegativeWeight(f64),
    /// A weight is NaN.
    #[error("the weight is not a number (NaN); shortest paths need weights of 0 or more")]
    WeightNotANumber,
    /// The network has more than 500 million vertices.
    #[error("{0} vertices are more than the limit of {MAX_VERTICES}")]
    TooManyVertices(u64),
    /// The network has more than 1.5 billion links.
    #[error("there are more links than the limit of {MAX_LINKS}")]
    TooManyLinks,
    /// A network of the links that have been read so far would not fit in the free memory.
    #[error("the network needs more than {} of memory, and {} are free", size((*needed).into()), size((*available).into()))]
    #[non_exhaustive]
    TooLargeForMemory {
        /// The bytes that a network of those links needs.
        needed: u64,
        /// The bytes that are free.
        available: u64,
    },
    /// A link's end is not a valid index into the list of names.
    #[error("a link ends at position {position}, and there are {names} names")]
    #[doc(hidden)]
    UnnamedVertex {
        /// The link's end.
        position: i64,
        /// The length of the list.
        names: usize,
    },
    /// A source or target is not a valid index into the list of ids.
    #[error("there is no vertex at position {vertex}; the network has {vertex_count}")]
    #[non_exhaustive]
    NoSuchVertex {
        /// The index that was asked for.
        vertex: u32,
        /// The number of vertices in the network.
        vertex_count: usize,
    },
    /// A quantity's name is empty, or is the same as another quantity's.
    #[error("each quantity along the paths needs a name of its own, and {0:?} is empty or given twice")]
    UnclearName(String),
    /// A quantity is infinite or NaN.
    #[error("{name:?} is {value}; a quantity along the paths must be a finite number")]
    #[non_exhaustive]
    QuantityNotFinite {
        /// The quantity's name.
        name: String,
        /// The quantity's value on the link.
        value: f64,
    },
    /// The network has no coordinates.
    #[error(
        "the network has no coordinates; they come from OSM, a layer of lines, a geometry column, GraphML with x and y, or {}",
        crate::settings::NODES
    )]
    NoMap,
    /// There is no road to snap a point to: none of the roads that the [rule](crate::Snap) allows is open and has
    /// coordinates.
    #[error("there is no road to snap to: no road that the snapping rule allows is open and has coordinates")]
    NoRoadToSnapTo,
    /// Coordinates cannot be used: they are missing, out of range, swapped, or in another coordinate system than the
    /// map. The error also reports a `max_gap` that is negative or NaN.
    #[error("{0}")]
    Misplaced(String),
    /// A radius is negative or NaN.
    #[error("the radius {0} is not a valid distance; give a radius of 0 or more")]
    InvalidRadius(f64),
    /// The network has no vertex with this id.
    #[error("the network has no vertex {0:?}")]
    UnknownId(String),
    /// A side of a question was made by a network with other ids or other roads.
    #[error("{0} another network")]
    OtherNetwork(&'static str),
    /// A question about listed pairs has different numbers of sources and targets.
    #[error("pairs need as many targets as sources, and there are {sources} and {targets}")]
    #[non_exhaustive]
    Unpaired {
        /// The number of sources.
        sources: usize,
        /// The number of targets.
        targets: usize,
    },
    /// Points were given as zones.
    #[error("zones must be vertices, and cannot be points")]
    PointsAsZones,
    /// The number of new weights differs from the number of items in [`Network::links`](crate::Network::links).
    #[error("there are {found} weights, and the network's links have {wanted} rows, one for each direction")]
    #[non_exhaustive]
    WrongWeightCount {
        /// The number of weights that were given.
        found: usize,
        /// The number of links, in which a two-way link counts twice.
        wanted: usize,
    },
    /// The network was stored by version 0.1, which did not keep the links.
    #[error("a network stored by version 0.1 does not contain its links; build it again from its source")]
    NoLinks,
    /// Not even one row of a matrix can be computed in the memory that was allowed.
    #[error("{} of memory are too little", size((*budget).into()))]
    #[non_exhaustive]
    TooLittleMemory {
        /// The bytes that were allowed.
        budget: u64,
        /// A number of bytes that is enough.
        enough: u64,
    },
    /// A list of pairs that is collected in memory has outgrown the free memory.
    #[error("the list cannot hold more than {0} pairs; ask for a smaller radius, or for fewer sources at a time")]
    #[doc(hidden)]
    TooManyPairs(u64),
    /// A result buffer cannot hold the kind of result that was asked for.
    #[error("the result buffer was made for a different kind of result")]
    #[doc(hidden)]
    WrongBuffer,
    /// The bytes are not a stored network that this version can read.
    #[error("the stored network cannot be read: {0}")]
    Stored(String),
    /// The engine, which is the crate `reknit`, has failed. For example, memory is short, the work was cancelled, or
    /// the weights are too large.
    #[error(transparent)]
    Library(#[from] reknit::Error),
}

impl From<Shortage> for Error {
    fn from(shortage: Shortage) -> Self {
        Self::Library(shortage.into())
    }
}
