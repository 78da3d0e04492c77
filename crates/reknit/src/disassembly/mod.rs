//! Taking a graph apart.

mod elimination;
mod hubs;
mod limits;
mod order;
mod remainder;
mod removals;

pub(crate) use elimination::eliminate;
pub use limits::Limits;
pub(crate) use order::{Recursion, remove_in_paper_order, remove_in_rounds};
pub(crate) use removals::{Bond, Removals, Shortcut};
