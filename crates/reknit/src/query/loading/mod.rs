//! Loads trips on to the arcs of their shortest paths.
//!
//! `asking` plans the work. `swept` does it by running the sweep backwards, and `searched` by a tree from each source.
//! `every_pair` and `tiled_trips` put the trips into the sweep, without a table and with one. `totals` adds up the parts.
//! `reloader` loads the same trips under changing weights.

mod amounts;
mod asking;
mod every_pair;
mod reloader;
mod searched;
mod swept;
mod tiled_trips;
mod totals;

pub use reloader::Reloader;
pub use totals::Loads;
