//! Shortest paths on a road network whose vertices have your own ids.
//!
//! The crate `reknit-formats` reads a [`Network`] from a file, and its documentation has a complete example. You then
//! ask the network a [`Question`], which can be answered with a distance matrix, routes, the nearest targets, summaries
//! or link loads. A question has two [`Side`]s, its sources and its targets, and each side is a list of vertices or of
//! points on the map. The `reknit` command and the Python package ask the same questions through this crate.
//!
//! The documentation uses these terms:
//!
//! - A *link* is one row of the network's file. It is either one-way or two-way.
//! - A *vertex* is an index into the ascending list of all [`Ids`].
//! - The *weight* of a link is the number that shortest paths minimise, such as a travel time. A *distance* is the
//!   total weight of a shortest path.
//! - A *quantity* is a further number on each link, such as a toll, which is summed along the shortest paths.
//! - A *zone* is a vertex where trips start and end. A *closed* zone, such as a centroid, is never passed through.
//!
//! Every item that is documented here keeps working in every later release.

#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(not(feature = "questions"), allow(unused))]

mod building;
mod components;
mod connectivity;
mod directedness;
mod error;
mod expansion;
mod growth;
mod ids;
mod length;
mod limits;
mod links;
mod map;
mod names;
mod network;
mod opposites;
#[cfg(feature = "questions")]
mod question;
#[doc(hidden)]
pub mod settings;
mod side;
#[cfg(feature = "questions")]
mod snapping;
mod solver;
#[cfg(feature = "questions")]
mod sparse_rows;
mod spelling;
#[cfg(feature = "questions")]
mod stored;

pub use error::Error;
pub use ids::{Id, Ids};
pub use length::Length;
pub use map::Point;
pub use network::{Link, Network};
#[cfg(feature = "questions")]
pub use question::{Listed, Loads, Pair, Question, Route, Skims, Step, Summary};
#[doc(no_inline)]
pub use reknit::Trips;
pub use side::Side;
#[cfg(feature = "questions")]
pub use snapping::Snap;

/// The items that reknit's other crates need from this one. They are not part of the public API, and may change in any
/// release.
#[doc(hidden)]
pub mod internal {
    pub use crate::connectivity::Connectivity;
    pub use crate::directedness::Directedness;
    pub use crate::growth::Growth;
    pub use crate::length::Distances;
    pub use crate::limits::{MAX_LINKS, MAX_VERTICES};
    pub use crate::links::{Links, Origins, Tally, Zones};
    pub use crate::map::{DEFAULT_MAX_GAP, Geography, Map, Reference, RoadKind, Shapes, Snapped, Space};
    pub use crate::names::Names;
    pub use crate::opposites::Opposites;
    #[cfg(feature = "questions")]
    pub use crate::question::{Bands, ResultBuffer, Window};
    #[cfg(feature = "questions")]
    pub use crate::snapping::Findings;
    pub use crate::solver::{AnyGraph, Number};
    pub use crate::spelling::{Setting, use_python_spelling};
}
