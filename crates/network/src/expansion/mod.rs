//! The graph that is solved, which is made of the table of links and nothing else.
//!
//! An *expansion* gives some vertices copies, so that a plain shortest path obeys a rule that the links alone cannot
//! state. So far there is one such rule: no path passes through a closed zone (see `copies`). Each arc knows the row
//! of the table that it comes from.

mod copies;
mod graph;

pub(crate) use copies::Copies;
pub(crate) use graph::{Expansion, plain_graph};
