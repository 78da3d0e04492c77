//! A Dijkstra that stops early, and resets only what it touched.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use crate::cancel::is_set;
use crate::dijkstra::{Dijkstra, search_cost};
use crate::predecessor::Label;
use crate::{Graph, Weight};

/// Refilling a whole row is faster than resetting more than one in this many of its cells.
const SCATTERED_SHARE: usize = 8;

pub(crate) struct Search<'a, W, P> {
    graph: &'a Graph<W>,
    cancel: Option<&'a AtomicBool>,
    queue: Dijkstra<W>,
    /// By vertex. All but the settled ones are infinite and blank.
    pub distances: Vec<W>,
    pub labels: Vec<P>,
    /// Nearest first.
    pub settled: Vec<u32>,
    /// What the last run has cost, as by [`search_cost`], and the cost at which a run gives up.
    pub cost: u64,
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

    /// The memory of a search: its row, its queue, and the list of settled vertices.
    pub fn bytes(vertex_count: usize) -> usize {
        vertex_count * (size_of::<W>() + size_of::<P>() + size_of::<u32>() + size_of::<(W, u32)>())
    }

    /// Settles the vertices within `radius` of the nearest of `sources`. Once `wanted` targets are among them, of which
    /// `times_a_target` tells, only those at the same distance follow. It breaks if it is cancelled or gives up.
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

    /// The vertices on the way to a settled one, both ends included.
    pub fn route_to(&self, target: u32) -> Vec<u32> {
        let mut route: Vec<_> = std::iter::successors(Some(target), |&at| self.labels[at as usize].named()).collect();
        route.reverse();
        route
    }
}
