//! The witness search: a bounded Dijkstra search for a path that makes a shortcut unnecessary. Giving up early may add
//! a shortcut, but never loses a path.

use reknit::Weight;

use super::overlay::{HalfArc, Overlay};
use crate::heap::{FourAry, Queue};

pub(super) struct WitnessSearch<W> {
    distances: Vec<W>,
    touched: Vec<u32>,
    queue: FourAry<W>,
    settle_limit: usize,
}

impl<W: Weight> WitnessSearch<W> {
    pub fn new(vertex_count: usize) -> Self {
        Self {
            distances: vec![W::INFINITY; vertex_count],
            touched: Vec::new(),
            queue: FourAry::new(vertex_count),
            // A shortcut is read once for each source, so a larger graph repays a longer search.
            settle_limit: (vertex_count.isqrt() / 32).max(2),
        }
    }

    /// Searches from the far end of `from`, no farther than the longest path that goes on by one of `onward`.
    pub fn run(&mut self, graph: &Overlay<W>, from: &HalfArc<W>, onward: &[HalfArc<W>]) {
        for vertex in self.touched.drain(..) {
            self.distances[vertex as usize] = W::INFINITY;
        }
        self.queue.clear();
        let longest = onward.iter().fold(W::ZERO, |most, to| if to.weight > most { to.weight } else { most });
        let radius = from.weight.plus(longest);
        self.distances[from.other as usize] = W::ZERO;
        self.touched.push(from.other);
        self.queue.push(from.other, W::ZERO);
        for _ in 0..self.settle_limit {
            let Some((tail, distance)) = self.queue.pop() else { break };
            for arc in graph.leaving(tail) {
                let (through, known) = (distance.plus(arc.weight), self.distances[arc.other as usize]);
                if through < known && through <= radius {
                    self.distances[arc.other as usize] = through;
                    if known == W::INFINITY {
                        self.touched.push(arc.other);
                        self.queue.push(arc.other, through);
                    } else {
                        self.queue.decrease(arc.other, through);
                    }
                }
            }
        }
    }

    /// The shortest path found, with one step back from the target, which reaches a hop farther at little cost.
    pub fn distance_to(&self, graph: &Overlay<W>, target: u32) -> W {
        let by_last_arc = graph.entering(target).iter().map(|arc| self.distances[arc.other as usize].plus(arc.weight));
        by_last_arc.fold(self.distances[target as usize], |least, other| if other < least { other } else { least })
    }
}
