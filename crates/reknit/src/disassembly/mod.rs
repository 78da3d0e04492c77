//! Taking a graph apart.

mod limits;
mod order;
mod remainder;
mod removals;

pub use limits::Limits;
pub(crate) use order::{Recursion, Remover};
pub(crate) use removals::{Bond, Removals, Shortcut};
