//! Queries: questions about some or all pairs of vertices, and the forms that their answers can take.
//!
//! `question` defines the [`Query`] itself. Each kind of answer adds its methods to that type in a module of its own:
//! `cells`, `summary`, `nearest`, `nearest_source`, `pairs`, `gated_pairs`, `skims`, `listed_skims` and `loading`.
//!
//! An answer first gets a plan from `planner`, which consults the cost model in `costs`. Depending on the plan, it then
//! works one source at a time through `rows` or `skimmer`, or it sweeps one tile of columns at a time through `tiles`
//! or `shared_tiles`. `threads` spreads that work over threads.

mod cells;
mod consumer;
mod costs;
mod delivery;
mod gated_pairs;
mod listed_skims;
mod loading;
mod matrices;
mod nearest;
mod nearest_source;
mod pairs;
mod planner;
mod question;
mod rows;
mod shared_tiles;
mod skimmer;
mod skims;
mod stream;
mod submatrix;
mod summary;
mod summed_picks;
mod threads;
mod tiles;

pub use consumer::RowPiece;
pub use loading::{Loads, Reloader};
pub use nearest::Reached;
pub use pairs::Route;
pub use question::{Method, Query, Work};
pub use skims::least_memory;
pub use summary::Summary;
