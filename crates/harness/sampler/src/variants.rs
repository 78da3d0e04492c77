//! Derives harder variants of an undirected road network: with real weights, zero weights or one-way streets.

use rand::Rng;
use rand::seq::SliceRandom;
use reknit::{Error, Graph};
use rustworkx_core::petgraph::unionfind::UnionFind;

use crate::random::generator;
use crate::roads::roads;

/// The same roads with a tenth of each length, so that sums round.
pub fn with_real_weights(graph: &Graph<u32>) -> Result<Graph<f64>, Error> {
    Graph::directed(
        graph.vertex_count(),
        graph.arcs().map(|(tail, head, weight)| (tail, head, f64::from(weight) / 10.0)),
    )
}

/// A seeded tenth of the roads has length zero.
pub fn with_zero_weights(graph: &Graph<u32>, seed: u64) -> Result<Graph<u32>, Error> {
    let mut roads: Vec<_> = roads(graph).collect();
    roads.shuffle(&mut generator(seed));
    let tenth = roads.len() / 10;
    roads[..tenth].iter_mut().for_each(|(_, _, weight)| *weight = 0);
    Graph::undirected(graph.vertex_count(), roads)
}

/// Every road outside a seeded spanning tree is one-way: about a quarter of them, and no pair loses its last path.
pub fn with_one_way_streets(graph: &Graph<u32>, seed: u64) -> Result<Graph<u32>, Error> {
    let mut random = generator(seed);
    let mut roads: Vec<_> = roads(graph).collect();
    roads.shuffle(&mut random);
    let mut parts = UnionFind::new(graph.vertex_count());
    let mut arcs = Vec::new();
    for (a, b, weight) in roads {
        let both = [(a, b, weight), (b, a, weight)];
        if parts.union(a, b) {
            arcs.extend(both);
        } else {
            arcs.push(both[usize::from(random.random::<bool>())]);
        }
    }
    Graph::directed(graph.vertex_count(), arcs)
}
