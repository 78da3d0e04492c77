//! The library's own implementation of Dijkstra's algorithm. It searches cores and knots, and the other searches use
//! its priority queue.

use crate::Weight;
use crate::predecessor::Label;

const ARITY: usize = 4;
const ABSENT: u32 = u32::MAX;

/// Estimates the time of one search of a whole graph. The unit is the time to scan one arc: a few nanoseconds.
pub(crate) fn search_cost(vertices: usize, arcs: usize) -> u64 {
    20 * vertices as u64 + arcs as u64
}

/// The priority queue of a search, which is a 4-ary heap. It can be reused for any number of searches.
#[derive(Debug)]
pub(crate) struct Dijkstra<W> {
    heap: Vec<(W, u32)>,
    /// The index in `heap` of each vertex, or `ABSENT` if the vertex is not queued.
    place: Vec<u32>,
}

impl<W: Weight> Dijkstra<W> {
    pub fn new(vertex_count: usize) -> Self {
        Self { heap: Vec::new(), place: vec![ABSENT; vertex_count] }
    }

    /// Searches from one vertex, overwriting `distances` and `labels`. `arcs` is as for [`spread`](Self::spread).
    pub fn search<L: Label, I: Iterator<Item = (u32, W, L)>>(
        &mut self,
        source: u32,
        distances: &mut [W],
        labels: &mut [L],
        arcs: impl Fn(u32, L) -> I,
    ) {
        distances.fill(W::INFINITY);
        labels.fill(L::BLANK);
        distances[source as usize] = W::ZERO;
        self.offer(source, W::ZERO);
        self.settle_all(distances, labels, arcs);
    }

    /// Searches from all the vertices that already have a finite distance.
    ///
    /// Given a vertex and its label, `arcs` yields three values for each outgoing arc: its head, its weight, and the
    /// label that the head gets if it is reached over that arc.
    pub fn spread<L: Label, I: Iterator<Item = (u32, W, L)>>(
        &mut self,
        distances: &mut [W],
        labels: &mut [L],
        arcs: impl Fn(u32, L) -> I,
    ) {
        for (&distance, vertex) in distances.iter().zip(0..).filter(|&(&distance, _)| distance < W::INFINITY) {
            self.offer(vertex, distance);
        }
        self.settle_all(distances, labels, arcs);
    }

    /// Continues the search from the queued vertices until the queue is empty.
    pub fn settle_all<L: Label, I: Iterator<Item = (u32, W, L)>>(
        &mut self,
        distances: &mut [W],
        labels: &mut [L],
        arcs: impl Fn(u32, L) -> I,
    ) {
        while let Some((distance, vertex)) = self.pop() {
            for (head, weight, label) in arcs(vertex, labels[vertex as usize]) {
                let candidate = distance.plus(weight);
                if candidate < distances[head as usize] {
                    distances[head as usize] = candidate;
                    labels[head as usize] = label;
                    self.offer(head, candidate);
                }
            }
        }
    }

    /// Empties the queue of a search that has stopped early, and calls `visit` for each vertex that was in it.
    pub fn abandon(&mut self, mut visit: impl FnMut(u32)) {
        for (_, vertex) in self.heap.drain(..) {
            self.place[vertex as usize] = ABSENT;
            visit(vertex);
        }
    }

    /// Queues a vertex, or lowers its key.
    #[inline(always)]
    pub fn offer(&mut self, vertex: u32, key: W) {
        let mut hole = self.place[vertex as usize] as usize;
        if hole == ABSENT as usize {
            hole = self.heap.len();
            self.heap.push((key, vertex));
        }
        while hole > 0 && key < self.heap[(hole - 1) / ARITY].0 {
            self.put(hole, self.heap[(hole - 1) / ARITY]);
            hole = (hole - 1) / ARITY;
        }
        self.put(hole, (key, vertex));
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<(W, u32)> {
        let (top, last) = (*self.heap.first()?, self.heap.pop()?);
        if !self.heap.is_empty() {
            let mut hole = 0;
            while let Some(child) = self.least_child(hole).filter(|&child| self.heap[child].0 < last.0) {
                self.put(hole, self.heap[child]);
                hole = child;
            }
            self.put(hole, last);
        }
        self.place[top.1 as usize] = ABSENT;
        Some(top)
    }

    #[inline(always)]
    fn least_child(&self, parent: usize) -> Option<usize> {
        let first = parent * ARITY + 1;
        let lesser = |a: usize, b: usize| std::hint::select_unpredictable(self.heap[b].0 < self.heap[a].0, b, a);
        if first + ARITY <= self.heap.len() {
            Some(lesser(lesser(first, first + 1), lesser(first + 2, first + 3)))
        } else {
            (first..self.heap.len()).reduce(lesser)
        }
    }

    #[inline(always)]
    fn put(&mut self, hole: usize, entry: (W, u32)) {
        self.heap[hole] = entry;
        self.place[entry.1 as usize] = hole as u32;
    }
}
