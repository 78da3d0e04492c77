//! Loading, or all-or-nothing assignment: puts trips on the arcs of their shortest paths, and sums the trips on each
//! arc.
//!
//! `asking` has the public methods and plans the work, and `amounts` describes the trips. There are two methods:
//! `swept` runs the sweep backwards, and `searched` builds a shortest-path tree from each source. `tiled_trips` feeds
//! an origin-destination matrix into the sweep, and `every_pair` feeds it one trip for each pair. `totals` adds up the
//! threads' results. `reloader` loads the same trips repeatedly under changing weights.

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
