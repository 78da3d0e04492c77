//! The layout of a table of text: its delimiter, title, header, comments, and rows of units and totals.
//!
//! Every kind of table is read in the same three steps. A [`Sample`] holds the first lines, a [`Layout`] is detected in
//! them, and [`Rows`] then streams the rows that hold data. A [`Subject`] supplies what only one kind of table knows,
//! such as the usual names of its columns.

pub mod asides;
pub mod delimiter;
mod layout;
pub mod line;
mod rows;
mod sample;
mod subject;

pub use layout::Layout;
pub use rows::Rows;
pub use sample::Sample;
pub use subject::{Heading, Subject};
