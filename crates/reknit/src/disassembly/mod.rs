//! Taking a graph apart.

mod hubs;
mod limits;
mod order;
mod remainder;
mod removals;

pub use limits::Limits;
pub(crate) use order::{Recursion, remove_in_paper_order, remove_in_rounds};
pub(crate) use removals::{Bond, Removals, Shortcut};
