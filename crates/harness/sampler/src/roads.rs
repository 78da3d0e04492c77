//! Lists a graph's edges, ignoring the directions of its arcs.

use reknit::{Graph, Weight};

/// Each pair of adjacent vertices, once, with the weight of an arc between them.
pub(crate) fn roads<W: Weight>(graph: &Graph<W>) -> impl Iterator<Item = (u32, u32, W)> {
    graph.arcs().filter(|&(tail, head, _)| tail < head || graph.weight(head, tail).is_none())
}
