//! Orders the vertices so that any consecutive range of them lies close together in the graph.

use super::Hierarchy;
use crate::Weight;

impl<W: Weight> Hierarchy<W> {
    /// Returns, for each position, the vertex's index in that order.
    ///
    /// Each vertex becomes a child of the nearest of its upward neighbours. A subtree then holds the surroundings of
    /// its root, and the order lists the trees depth first.
    pub fn locality(&self) -> Vec<u32> {
        let size = self.vertex_at.len();
        let parent_of = |position: usize| {
            let arcs = self.upward[position].iter().chain(self.arcs_from_above(position as u32));
            // All roots are children of one extra vertex, which has the number `size`.
            arcs.min_by_key(|arc| arc.weight.to_stored()).map_or(size, |arc| arc.other as usize)
        };
        let parents: Vec<_> = (0..size).map(parent_of).collect();
        let mut subtree_sizes = vec![1; size + 1];
        for (position, &parent) in parents.iter().enumerate().rev() {
            subtree_sizes[parent] += subtree_sizes[position];
        }
        let (mut places, mut next_free) = (Vec::with_capacity(size), vec![0; size + 1]);
        for (position, &parent) in parents.iter().enumerate() {
            places.push(next_free[parent]);
            next_free[position] = next_free[parent] + 1;
            next_free[parent] += subtree_sizes[position];
        }
        places
    }
}
