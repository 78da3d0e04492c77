//! The fast assembly: whole rows from two or three earlier rows, one cache-sized tile of columns at a time.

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
