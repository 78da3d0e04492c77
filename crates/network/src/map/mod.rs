//! Where a network's roads lie, and points on them.
//!
//! A *road* is a line between two vertices. Its *lanes* are the rows of the table of links that run along it. Two links
//! with the same shape, one for each direction, are one road.

mod index;
mod kind;
mod roads;
mod snapped;
mod space;
mod spot;

pub use index::DEFAULT_MAX_GAP;
pub(crate) use index::{Found, Index};
pub use kind::RoadKind;
pub(crate) use roads::{Details, Lane};
pub use roads::{Geography, Map, Reference, Shapes};
pub use snapped::Snapped;
pub(crate) use snapped::{Fate, Part, Stop};
pub use space::{Point, Space};
pub(crate) use spot::Spot;
