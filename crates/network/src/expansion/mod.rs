//! The graph that is solved, which is made of the table of links and nothing else.
//!
//! An *expansion* gives some vertices copies, so that a plain shortest path obeys a rule that the links alone cannot
//! state. There are two such rules: no path passes through a closed zone (see `copies`), and no path goes round a
//! cycle of weight zero (see `cycles`). Each arc knows the row of the table that it comes from.

mod copies;
mod cycles;
mod graph;

pub(crate) use copies::Copies;
pub(crate) use graph::{Expansion, plain_graph};
