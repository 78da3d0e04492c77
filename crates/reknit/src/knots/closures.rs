//! Handles roads that are closed by giving them a huge floating-point weight.
//!
//! Next to such a weight, the weights of ordinary roads are lost in rounding, so the whole network would be one knot.
//! But only the cells whose path uses a closed road are that large, and these are called *far*. So the sweep repairs
//! only the knots of the ordinary roads. The far cells, of which there are few or none, are checked once a row is
//! finished.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::Knots;
use crate::dijkstra::Dijkstra;
use crate::predecessor::Label;
use crate::{Graph, Weight};

#[derive(Debug, Clone)]
pub(crate) struct Closures<W> {
    /// The knots that matter for the cells that are not far.
    pub knots: Knots<W>,
    /// The threshold for a far cell. A path of ordinary roads is at most half of it, and a closed road more than twice
    /// it.
    far: W,
    closed: Vec<(u32, u32, W)>,
    /// The vertices outside the largest strong component of the ordinary roads, in ascending order. From a source
    /// inside that component, only these can be far.
    outside: Vec<u32>,
}

impl<W: Weight> Closures<W> {
    pub fn of(graph: &Graph<W>) -> Option<Self> {
        let far = W::from_stored(far_bound(graph)?.to_bits())?;
        let mut ordinary = DiGraph::<(), ()>::with_capacity(graph.vertex_count(), graph.arc_count());
        (0..graph.vertex_count()).for_each(|_| _ = ordinary.add_node(()));
        ordinary.extend_with_edges(graph.arcs().filter(|arc| arc.2 < far).map(|(tail, head, _)| (tail, head)));
        let mut components = kosaraju_scc(&ordinary);
        components.sort_by_key(Vec::len);
        components.pop();
        let mut outside: Vec<_> = components.iter().flatten().map(|vertex| vertex.index() as u32).collect();
        outside.sort_unstable();
        let closed = graph.arcs().filter(|arc| arc.2 > far).collect();
        Some(Self { knots: Knots::up_to(graph, far.plus(far)), far, closed, outside })
    }

    /// Repairs the predecessors of the far cells in the whole row of `source`, so that they form a tree. `queue` must
    /// have room for every vertex of the graph.
    pub fn repair<P: Label>(
        &self,
        graph: &Graph<W>,
        queue: &mut Dijkstra<W>,
        source: u32,
        distances: &mut [W],
        labels: &mut [P],
    ) {
        let is_outside = self.outside.binary_search(&source).is_ok();
        let (some, all) = if is_outside { (&[][..], distances.len()) } else { (&self.outside[..], 0) };
        let candidates = some.iter().map(|&vertex| vertex as usize).chain(0..all);
        let is_far = |distance: W| self.far < distance && distance < W::INFINITY;
        // Predecessors can form a cycle only if one of them is no nearer to the source than its successor.
        let falls =
            |vertex: usize| labels[vertex].named().is_some_and(|before| distances[before as usize] < distances[vertex]);
        if candidates.clone().all(|vertex| !is_far(distances[vertex]) || falls(vertex)) {
            return;
        }
        for vertex in candidates {
            if is_far(distances[vertex]) {
                (distances[vertex], labels[vertex]) = (W::INFINITY, P::BLANK);
            }
        }
        let entries: Vec<_> = self.closed.iter().filter(|&&(tail, ..)| distances[tail as usize] < self.far).collect();
        for &(tail, head, weight) in entries {
            let through = distances[tail as usize].plus(weight);
            if through < distances[head as usize] {
                (distances[head as usize], labels[head as usize]) = (through, P::naming(tail));
                queue.offer(head, through);
            }
        }
        queue.settle_all(distances, labels, |tail, _| {
            graph.arcs_from(tail).iter().map(move |arc| (arc.head, arc.weight, P::naming(tail)))
        });
    }
}

/// Returns twice the total weight of the ordinary roads, or `None` if the weights have no gap that is wide enough to
/// tell ordinary roads from closed ones.
fn far_bound<W: Weight>(graph: &Graph<W>) -> Option<f64> {
    if !W::IS_REAL {
        return None;
    }
    // For each binary exponent, the count and the sum of the weights that have it.
    let mut classes = vec![(0, 0.0); 1 << 11];
    for weight in graph.arcs().map(|arc| arc.2.to_f64()) {
        let (count, sum) = &mut classes[(weight.to_bits() >> 52) as usize];
        (*count, *sum) = (*count + 1, *sum + weight);
    }
    let (mut lighter, mut total) = (0, 0.0);
    for (exponent, &(count, sum)) in classes.iter().enumerate().filter(|(_, class)| class.0 > 0) {
        let least = f64::from_bits((exponent as u64) << 52);
        if 2 * lighter >= graph.arc_count() && total > 0.0 && least > 4.0 * total {
            return Some(2.0 * total);
        }
        (lighter, total) = (lighter + count, total + sum);
    }
    None
}
