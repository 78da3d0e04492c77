//! The geometry of a network's roads, and points on those roads.
//!
//! A *road* is a line between two vertices. Its *road links* are the directed links that run along it, each of which is
//! a row of the table of links. So two one-way links with the same shape and opposite directions are one road.

mod index;
mod kind;
mod roads;
mod snapped;
mod space;
mod spot;

pub use index::DEFAULT_MAX_GAP;
pub(crate) use index::{Found, Index};
pub use kind::RoadKind;
pub(crate) use roads::{Details, RoadLink};
pub use roads::{Geography, Map, Reference, Shapes};
pub use snapped::Snapped;
pub(crate) use snapped::{Fate, Part, Stop};
pub use space::{Point, Space};
pub(crate) use spot::Spot;
