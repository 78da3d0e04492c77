//! Builds the graph that the engine solves from the table of links.
//!
//! That graph is called an *expansion*, because it adds copies of some vertices. The copies make an ordinary shortest
//! path obey a rule that the links alone cannot express. There is one such rule: no path passes through a closed zone
//! (see `copies`). The expansion also knows which row of the table each arc comes from.

mod copies;
mod graph;

pub(crate) use copies::Copies;
pub(crate) use graph::{Expansion, plain_graph};
