//! Turns a table of links into a network. Every reader goes through this module, and so do Python's data frames.
//!
//! A reader knows only the syntax of its format. It describes its columns in a [`Header`], and passes each [`Row`] to a
//! [`LinkTable`]. From the header and the user's options, the table makes a *plan*. The plan says which columns give
//! the link's ends, its weight, its direction and the quantities to add up along paths, and which filters apply.
//!
//! A link's *forward* direction leads from its first end to its second, and its *reverse* direction leads back.

mod arcs;
mod attributes;
mod codes;
pub(crate) mod decimal;
mod dialects;
mod direction;
mod end_places;
pub mod ends;
mod filter;
mod formula;
pub mod frame;
mod header;
mod id_table;
mod kept_cells;
pub mod kinds;
mod measures;
mod oneway;
mod plan;
mod quantity;
mod reading;
mod sketch;
mod table;
mod term;
mod unused;
mod weight;

pub use attributes::Attributes;
pub use codes::Passage;
pub use dialects::STATEMENTS;
pub use end_places::places_of_ids;
pub use header::{Header, Row};
pub use id_table::IdTable;
pub use reading::{Account, Reading};
pub use sketch::Sketch;
pub use table::LinkTable;
