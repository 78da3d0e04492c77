//! Links as a reader collects them, and the table that a network keeps of them.

mod collected;
mod origins;
mod table;

pub use collected::{Links, Tally, Zones};
pub use origins::Origins;
pub(crate) use table::{LinkTable, Weights};
