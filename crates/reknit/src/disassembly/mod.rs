//! Disassembly, which is the paper's word for contraction: removes the vertices of a graph one by one, and adds
//! shortcuts that preserve the distances between the others.
//!
//! `order` chooses the next vertex, `remainder` removes it, and `removals` is the record of the result. The vertices
//! that are never removed form the *core*.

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
