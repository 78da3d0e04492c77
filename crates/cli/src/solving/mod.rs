//! What `solve` and `summarize` need beyond the network: budgets, checks before the work, output files and progress.

pub mod exactness;
pub mod interrupt;
pub mod lists;
pub mod matrices;
pub mod outputs;
pub mod progress;
pub mod resources;
pub mod room;
pub mod summaries;
pub mod table;
