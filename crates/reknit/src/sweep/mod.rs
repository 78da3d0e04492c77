//! The *sweep*, which is the fast form of assembly. It goes down the hierarchy, and computes each vertex's row from the
//! rows of its upward neighbours, of which there are usually two or three.
//!
//! The columns are cut into *tiles* that fit the cache, and each tile is swept on its own. `formula` computes a row,
//! `seeds` adds the paths that only lead downward, and `schedule` decides where each row is stored. `tile` is the
//! kernel for answers that have every cell, and `sharing` is the one for answers that keep no matrix.

mod follower;
mod formula;
mod plan;
mod run;
mod schedule;
mod seeds;
mod shape;
mod shared_row;
mod sharing;
mod sums;
mod tape;
mod tile;
mod workspace;

pub(crate) use follower::Follower;
pub(crate) use plan::{Means, Sweep};
pub use shape::Shape;
pub(crate) use shape::fastest_width;
pub(crate) use shared_row::SharedRow;
pub(crate) use sharing::{Reducer, Sharing};
pub(crate) use sums::Sums;
pub(crate) use tape::{Rewinder, Tape, Vectors};
pub(crate) use workspace::Workspace;
