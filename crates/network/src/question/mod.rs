//! The `Question`, through which Rust programs, the command and Python all query a network.
//!
//! `asking` defines the question and its options. `posed` translates a question about all sources and all targets into
//! a query of the engine, with help from `stops` or `cut_roads` if there are points. `trips` does the same for listed
//! pairs. Each kind of answer has a file of its own: `matrices`, `bands`, `lists`, `routes`, `summaries` and `loads`.

mod asking;
mod bands;
mod cut_roads;
mod lists;
mod loads;
mod matrices;
mod posed;
mod result_buffer;
mod routes;
mod stops;
mod summaries;
mod trips;

pub use asking::Question;
pub use bands::{Bands, Window};
pub use lists::{Listed, Pair};
pub use loads::Loads;
pub use matrices::Skims;
pub use result_buffer::ResultBuffer;
pub use routes::{Route, Step};
pub use summaries::Summary;
