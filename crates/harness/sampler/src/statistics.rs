//! Computes the statistics of a graph that the paper's Table 1 lists: size, degrees and planarity.

use reknit::{Graph, Weight};
use rustworkx_core::petgraph::graph::UnGraph;
use rustworkx_core::planar::is_planar;

use crate::roads::roads;

/// One graph's figures for Table 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Statistics {
    pub vertices: usize,
    /// The number of arcs. A two-way road counts as two, as in the paper.
    pub arcs: usize,
    /// The most neighbours of any vertex, in either direction.
    pub max_degree: usize,
    /// Whether the graph passes the left-right planarity test, with directions ignored.
    pub planar: bool,
}

impl Statistics {
    pub fn of<W: Weight>(graph: &Graph<W>) -> Self {
        let edges: Vec<_> = roads(graph).map(|(a, b, _)| (a, b)).collect();
        let mut degrees = vec![0; graph.vertex_count()];
        for &(a, b) in &edges {
            degrees[a as usize] += 1;
            degrees[b as usize] += 1;
        }
        Self {
            vertices: graph.vertex_count(),
            arcs: graph.arc_count(),
            max_degree: degrees.into_iter().max().unwrap_or(0),
            planar: can_be_drawn_flat(graph.vertex_count(), &edges),
        }
    }

    /// Arcs for each vertex, and 0 for an empty graph.
    pub fn mean_degree(&self) -> f64 {
        self.arcs as f64 / self.vertices.max(1) as f64
    }
}

fn can_be_drawn_flat(vertex_count: usize, edges: &[(u32, u32)]) -> bool {
    // Euler's bound spares dense graphs the test.
    edges.len() <= 3 * vertex_count && is_planar(&UnGraph::<(), ()>::from_edges(edges))
}
