//! Dijkstra's algorithm on the graph itself. A search stops as early as it can, and the next one resets only the
//! vertices that it touched.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use crate::cancel::is_set;
use crate::dijkstra::{Dijkstra, search_cost};
use crate::predecessor::Label;
use crate::{Graph, Weight};

/// If a search has settled more than one in this many vertices, refilling the whole row is faster than resetting them
/// one by one.
const SCATTERED_SHARE: usize = 8;

pub(crate) struct Search<'a, W, P> {
    graph: &'a Graph<W>,
    cancel: Option<&'a AtomicBool>,
    queue: Dijkstra<W>,
    /// The distance of each vertex. It is infinite unless the vertex is settled.
    pub distances: Vec<W>,
    /// The predecessor of each vertex. It is blank unless the vertex is settled.
    pub labels: Vec<P>,
    /// The settled vertices, nearest first.
    pub settled: Vec<u32>,
    /// The cost of the last run, in the units of [`search_cost`].
    pub cost: u64,
    /// The cost at which a run gives up.
    pub cost_limit: u64,
}

impl<'a, W: Weight, P: Label> Search<'a, W, P> {
    pub fn new(graph: &'a Graph<W>, cancel: Option<&'a AtomicBool>) -> Self {
        let size = graph.vertex_count();
        let (distances, labels) = (vec![W::INFINITY; size], vec![P::BLANK; size]);
        Self {
            graph,
            cancel,
            queue: Dijkstra::new(size),
            distances,
            labels,
            settled: Vec::new(),
            cost: 0,
            cost_limit: u64::MAX,
        }
    }

    /// Returns the bytes that a search needs for its row, its queue and its list of settled vertices.
    pub fn bytes(vertex_count: usize) -> usize {
        vertex_count * (size_of::<W>() + size_of::<P>() + size_of::<u32>() + size_of::<(W, u32)>())
    }

    /// Settles the vertices that lie within `radius` of the nearest of `sources`.
    ///
    /// `times_a_target` says how often a vertex appears among the targets. Once the search has settled `wanted`
    /// targets, it only goes on to settle the vertices at that same distance. It returns `Break` if it is cancelled or
    /// exceeds its cost limit.
    pub fn run(
        &mut self,
        sources: &[u32],
        mut radius: W,
        mut wanted: usize,
        times_a_target: impl Fn(u32) -> usize,
    ) -> ControlFlow<()> {
        self.reset();
        let Self { graph, cancel, queue, distances, labels, settled, .. } = self;
        for &source in sources {
            distances[source as usize] = W::ZERO;
            queue.offer(source, W::ZERO);
        }
        let (mut cost, mut outcome, mut beyond) = (0, ControlFlow::Continue(()), None);
        while let Some((distance, tail)) = queue.pop() {
            let is_stopped = cost > self.cost_limit || is_set(*cancel);
            if distance > radius || is_stopped {
                outcome = if is_stopped { ControlFlow::Break(()) } else { outcome };
                beyond = Some(tail);
                break;
            }
            settled.push(tail);
            wanted = wanted.saturating_sub(times_a_target(tail));
            if wanted == 0 {
                radius = distance;
            }
            let arcs = graph.arcs_from(tail);
            cost += search_cost(1, arcs.len());
            for arc in arcs {
                let through = distance.plus(arc.weight);
                if through < distances[arc.head as usize] && through <= radius {
                    distances[arc.head as usize] = through;
                    labels[arc.head as usize] = P::naming(tail);
                    queue.offer(arc.head, through);
                }
            }
        }
        let mut forget = |vertex: u32| (distances[vertex as usize], labels[vertex as usize]) = (W::INFINITY, P::BLANK);
        beyond.into_iter().for_each(&mut forget);
        queue.abandon(forget);
        self.cost = cost;
        outcome
    }

    fn reset(&mut self) {
        if self.settled.len() * SCATTERED_SHARE > self.distances.len() {
            self.distances.fill(W::INFINITY);
            self.labels.fill(P::BLANK);
        } else {
            for &vertex in &self.settled {
                (self.distances[vertex as usize], self.labels[vertex as usize]) = (W::INFINITY, P::BLANK);
            }
        }
        self.settled.clear();
    }

    /// Returns the vertices of the path to a settled `target`, including both ends.
    pub fn route_to(&self, target: u32) -> Vec<u32> {
        let mut route: Vec<_> = std::iter::successors(Some(target), |&at| self.labels[at as usize].named()).collect();
        route.reverse();
        route
    }
}
