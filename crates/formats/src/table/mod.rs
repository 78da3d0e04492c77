//! Detects the layout of a text table, and reads the rows that hold data.
//!
//! The layout is the table's delimiter, its header row, and the lines to skip: a title, comments, and rows of units or
//! totals.
//!
//! Every kind of table is read in the same three stages. A [`Sample`] takes the first lines of the file, a [`Layout`]
//! is detected from them, and [`Rows`] then streams the data rows. A [`Subject`] supplies the knowledge that is
//! specific to one kind of table, such as the usual names of its columns.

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
