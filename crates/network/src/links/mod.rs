//! Links as a reader collects them, and the table that a network keeps of them.

mod collected;
mod table;

pub use collected::{Links, Tally, Zones};
pub(crate) use table::{LinkTable, Weights};
