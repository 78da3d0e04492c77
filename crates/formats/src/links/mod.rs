//! The one step from a table of links to a network, shared by every reader and by Python's frames.
//!
//! A reader knows syntax. It describes its columns in a [`Header`] and hands each [`Row`] to a [`LinkTable`], whose
//! plan has chosen the ends, the weight, the quantities along paths, the direction and the filter.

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
