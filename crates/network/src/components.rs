//! Finds the strong (strongly connected) components of a graph.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::unionfind::UnionFind;
use reknit::{Graph, Weight};

use crate::expansion::Copies;

/// The strong components of a graph. They are numbered so that every arc between two components leads to the one with
/// the lower number.
pub(crate) struct Components {
    pub of_vertex: Vec<u32>,
    pub count: usize,
}

impl Components {
    pub fn of<W: Weight>(graph: &Graph<W>) -> Self {
        let (size, arcs) = (graph.vertex_count(), graph.arcs().map(|(tail, head, _)| (tail, head)));
        if graph.is_symmetric() { Self::of_edges(size, arcs) } else { Self::of_arcs(size, arcs) }
    }

    /// Finds the components that the network's own vertices would form if paths could pass through its zones.
    pub fn through_zones<W: Weight>(graph: &Graph<W>, copies: &Copies) -> Self {
        let joined = graph.arcs().map(|(tail, head, _)| (copies.original(tail), copies.original(head)));
        if copies.is_empty() { Self::of(graph) } else { Self::of_arcs(copies.vertex_count(), joined) }
    }

    /// Returns for each vertex whether it lies in the component with the most vertices.
    pub fn largest(&self) -> Vec<bool> {
        let sizes = self.sizes();
        let largest = (0..self.count as u32).max_by_key(|&component| sizes[component as usize]);
        self.of_vertex.iter().map(|&component| Some(component) == largest).collect()
    }

    /// Returns the number of vertices in each component.
    pub fn sizes(&self) -> Vec<u32> {
        let mut sizes = vec![0; self.count];
        self.of_vertex.iter().for_each(|&component| sizes[component as usize] += 1);
        sizes
    }

    /// Finds the connected components of an undirected graph. Each edge must be given with its lower end first.
    pub fn of_edges(vertex_count: usize, edges: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut sets = UnionFind::new(vertex_count);
        for (a, b) in edges.filter(|(a, b)| a < b) {
            sets.union(a, b);
        }
        let roots = sets.into_labeling();
        let mut number_of_root = vec![0; vertex_count];
        let mut count = 0;
        for root in (0..vertex_count).filter(|&vertex| roots[vertex] as usize == vertex) {
            number_of_root[root] = count as u32;
            count += 1;
        }
        Self { of_vertex: roots.iter().map(|&root| number_of_root[root as usize]).collect(), count }
    }

    fn of_arcs(vertex_count: usize, arcs: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut graph = DiGraph::<(), ()>::with_capacity(vertex_count, 0);
        for _ in 0..vertex_count {
            graph.add_node(());
        }
        graph.extend_with_edges(arcs);
        // Unlike petgraph's version of Tarjan's algorithm, Kosaraju's does not recurse, so it cannot overflow the
        // stack.
        let members = kosaraju_scc(&graph);
        let mut of_vertex = vec![0; vertex_count];
        for (component, vertices) in members.iter().enumerate() {
            vertices.iter().for_each(|vertex| of_vertex[vertex.index()] = component as u32);
        }
        Self { of_vertex, count: members.len() }
    }
}
