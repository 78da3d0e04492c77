//! Roads that are closed by a huge real weight.
//!
//! Beside such a weight ordinary roads are lost in rounding, so the whole network would be one knot. But only the *far*
//! cells, whose path uses a closed road, are that large. So the sweep minds the knots of the ordinary roads alone, and
//! each finished row has its far cells checked, which are few or none.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::Knots;
use crate::dijkstra::Dijkstra;
use crate::predecessor::Label;
use crate::{Graph, Weight};

#[derive(Debug, Clone)]
pub(crate) struct Closures<W> {
    /// The knots of the cells that are not far.
    pub knots: Knots<W>,
    /// Paths of ordinary roads are below half of this, and a closed road is above twice this.
    far: W,
    closed: Vec<(u32, u32, W)>,
    /// The vertices outside the largest strong component of the ordinary roads, ascending. No other vertex is far
    /// from one within it.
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

    /// Makes the predecessors of the far cells in the whole row of `source` a tree. `queue` is for the whole graph.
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

/// Twice the sum of the ordinary roads, if the weights have a gap wide enough to tell those from closed ones.
fn far_bound<W: Weight>(graph: &Graph<W>) -> Option<f64> {
    if !W::IS_REAL {
        return None;
    }
    // By binary exponent: the count and the sum of the weights.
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
