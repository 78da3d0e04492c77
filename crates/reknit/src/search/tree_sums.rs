//! Sums quantities along one source's shortest-path tree. The sums of a vertex are computed only when they are needed,
//! and at most once.

use crate::predecessor::Label;
use crate::{Along, Graph, Weight};

pub(crate) struct TreeSums<'a, W> {
    graph: &'a Graph<W>,
    along: &'a Along,
    /// For each vertex in turn, the sums of all quantities. They are valid only where `is_known` is set.
    sums: Vec<f64>,
    is_known: Vec<bool>,
    known: Vec<u32>,
}

impl<'a, W: Weight> TreeSums<'a, W> {
    pub fn new(graph: &'a Graph<W>, along: &'a Along) -> Self {
        let size = graph.vertex_count();
        Self { graph, along, sums: vec![0.0; size * along.count()], is_known: vec![false; size], known: Vec::new() }
    }

    pub fn bytes(vertex_count: usize, quantities: usize) -> usize {
        vertex_count * (quantities * size_of::<f64>() + size_of::<bool>() + size_of::<u32>())
    }

    /// Discards the known sums, to get ready for another tree.
    pub fn forget(&mut self) {
        self.known.drain(..).for_each(|vertex| self.is_known[vertex as usize] = false);
    }

    /// Returns the sums from the tree's root to `target`, which must be in the tree.
    pub fn to(&mut self, target: u32, predecessors: &[i32]) -> &[f64] {
        let (count, first_new) = (self.along.count(), self.known.len());
        let mut next = Some(target);
        while let Some(vertex) = next.filter(|&vertex| !self.is_known[vertex as usize]) {
            self.is_known[vertex as usize] = true;
            self.known.push(vertex);
            next = predecessors[vertex as usize].named();
        }
        for &head in self.known[first_new..].iter().rev() {
            let own = head as usize * count;
            let Some(tail) = predecessors[head as usize].named() else {
                self.sums[own..][..count].fill(0.0);
                continue;
            };
            for (index, quantity) in self.along.of_arc(self.graph, tail, head).iter().enumerate() {
                self.sums[own + index] = self.sums[tail as usize * count + index] + quantity;
            }
        }
        &self.sums[target as usize * count..][..count]
    }
}
