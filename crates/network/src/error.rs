//! What can go wrong in building a network or asking it.

use reknit_system::{Shortage, size};

use crate::limits::{MAX_LINKS, MAX_VERTICES};

/// Why a network cannot be built, or a question not answered.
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
    /// The links so far would not fit in the free memory as a network.
    #[error("the network needs more than {} of memory, and {} are free", size((*needed).into()), size((*available).into()))]
    #[non_exhaustive]
    TooLargeForMemory {
        /// The bytes that the links so far need.
        needed: u64,
        /// The bytes that are free.
        available: u64,
    },
    /// A link's end is no position in the list of names.
    #[error("a link ends at position {position}, and there are {names} names")]
    #[doc(hidden)]
    UnnamedVertex {
        /// The link's end.
        position: i64,
        /// The length of the list.
        names: usize,
    },
    /// A source or target is no position in the list of ids.
    #[error("there is no vertex at position {vertex}; the network has {vertex_count}")]
    #[non_exhaustive]
    NoSuchVertex {
        /// The position asked for.
        vertex: u32,
        /// The network's size.
        vertex_count: usize,
    },
    /// A quantity has no name, or that of another.
    #[error("each quantity along the paths needs a name of its own, and {0:?} is empty or given twice")]
    UnclearName(String),
    /// A quantity is infinite or NaN.
    #[error("{name:?} is {value}; a quantity along the paths must be a finite number")]
    #[non_exhaustive]
    QuantityNotFinite {
        /// The quantity's name.
        name: String,
        /// Its value on the link.
        value: f64,
    },
    /// The network has no coordinates.
    #[error(
        "the network has no coordinates; they come from OSM, a layer of lines, a geometry column, GraphML with x and y, or {}",
        crate::settings::NODES
    )]
    NoMap,
    /// No open road has coordinates, or none of those that the rule of snapping allows.
    #[error("there is no road to snap to: none that the rule of snapping allows is open and has coordinates")]
    NoRoadToSnapTo,
    /// Coordinates are of another kind than they should be.
    #[error("{0}")]
    Misplaced(String),
    /// A radius is negative or NaN.
    #[error("the radius {0} is no distance; give one of 0 or more")]
    InvalidRadius(f64),
    /// The network has no such id.
    #[error("the network has no vertex {0:?}")]
    UnknownId(String),
    /// A side of a question was made by a network with other ids or other roads.
    #[error("{0} another network")]
    OtherNetwork(&'static str),
    /// Listed pairs have two sides of different lengths.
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
    /// New weights are not one for each of [`Network::links`](crate::Network::links).
    #[error("there are {found} weights, and the network's links have {wanted} rows, one for each direction")]
    #[non_exhaustive]
    WrongWeightCount {
        /// The number of weights.
        found: usize,
        /// The number of links.
        wanted: usize,
    },
    /// The network was stored by version 0.1, which did not keep the links.
    #[error("a network that version 0.1 stored does not know its links; make it again")]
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
    /// A list that is kept whole has outgrown the free memory.
    #[error("the list has no room beyond {0} pairs; ask for a smaller radius, or for fewer sources at a time")]
    #[doc(hidden)]
    TooManyPairs(u64),
    /// A block has no room for what was asked.
    #[error("the block was made for another question")]
    #[doc(hidden)]
    WrongBuffer,
    /// The bytes are not a stored network that this version reads.
    #[error("the stored network cannot be read: {0}")]
    Stored(String),
    /// The library refused: memory is short, the work was cancelled, or the weights are too large.
    #[error(transparent)]
    Library(#[from] reknit::Error),
}

impl From<Shortage> for Error {
    fn from(shortage: Shortage) -> Self {
        Self::Library(shortage.into())
    }
}
