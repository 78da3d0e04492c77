//! The links of a network. A reader adds them to `Links`, which becomes the `LinkTable` that the network keeps.
//! `Origins` remembers the row of the user's file that each link comes from.

mod collected;
mod origins;
mod table;

pub use collected::{Links, Tally, Zones};
pub use origins::Origins;
pub(crate) use table::{LinkTable, Weights};
