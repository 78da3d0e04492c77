//! The one way to ask a network anything, for Rust, the command and Python alike.
//!
//! `asking` holds what is asked, and `posed` turns a block of it into a query of the library. `trips` does the same for
//! listed pairs of points. Each kind of answer has a file: `matrices`, `bands`, `lists`, `routes`, `summaries` and `loads`.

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
