//! Questions about some or all pairs, and the forms that their answers can take.
//!
//! Each kind of answer has a file: `cells`, `summary`, `nearest`, `pairs`, `gated_pairs`, `skims`,
//! `listed_skims` and `loading`. It gets a plan from `planner`, and then works row by row through `rows` or `skimmer`, or
//! tile by tile through `tiles` or `shared_tiles`.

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
