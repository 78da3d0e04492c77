//! Where a network's roads lie, and points on them.
//!
//! A *road* is a line between two vertices. Its *lanes* are the rows of the table of links that run along it. Two links
//! with the same shape, one for each direction, are one road.

mod index;
mod roads;
mod snapped;
mod space;
mod spot;

pub use index::DEFAULT_MAX_GAP;
pub(crate) use index::Index;
pub(crate) use roads::Lane;
pub use roads::{Layout, Map, Shapes};
pub use snapped::Snapped;
pub(crate) use snapped::Stop;
pub use space::{Point, Space};
pub(crate) use spot::Spot;
