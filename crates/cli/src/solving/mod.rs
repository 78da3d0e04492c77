//! What the questions need beyond the network: budgets, checks before the work, output files and progress.

pub mod exactness;
pub mod interrupt;
pub mod lists;
pub mod maps;
pub mod matrices;
pub mod nearest_map;
pub mod outputs;
pub mod pairs;
pub mod progress;
pub mod resources;
pub mod room;
pub mod summaries;
pub mod table;
