//! Finds the knots of a graph, which are the strong components of its arcs of negligible weight.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::lists::Lists;
use crate::{Graph, Weight};

#[derive(Debug, Clone)]
pub(super) struct Knot<W> {
    pub members: Vec<u32>,
    /// For each member, its arcs to other members, as the head's index in `members` and the weight.
    pub inner: Lists<(u32, W)>,
    /// The arcs that enter the knot from outside, as the tail, the head's index in `members`, and the weight.
    pub entries: Vec<(u32, u32, W)>,
    /// The pairs of members that a negligible arc joins, as indices in `members`. Each pair is listed once.
    pub neighbours: Vec<[u32; 2]>,
    /// Whether all the knot's negligible arcs weigh exactly 0.
    pub is_exact: bool,
}

impl<W> Knot<W> {
    /// Whether the knot is a tree. A cycle of predecessors can then only be two neighbours that point at each other.
    pub fn is_tree(&self) -> bool {
        self.neighbours.len() < self.members.len()
    }
}

/// All knots of a graph.
#[derive(Debug, Clone)]
pub(crate) struct Knots<W> {
    pub(super) knots: Vec<Knot<W>>,
    /// For each vertex, its knot and its index among that knot's members. The list is empty if there are no knots.
    pub(super) place: Vec<Option<(u32, u32)>>,
}

impl<W: Weight> Knots<W> {
    pub const NONE: &'static Self = &Self { knots: Vec::new(), place: Vec::new() };

    pub fn of(graph: &Graph<W>) -> Self {
        Self::up_to(graph, graph.distance_bound())
    }

    /// Finds the knots that matter for distances of at most `bound`. The bound decides which weights are negligible.
    pub fn up_to(graph: &Graph<W>, bound: W) -> Self {
        let negligible = bound.negligible_part();
        let light = graph.arcs().filter(|&(_, _, weight)| weight <= negligible).map(|(tail, head, _)| (tail, head));
        let components = kosaraju_scc(&DiGraph::<(), ()>::from_edges(light));
        let members: Vec<Vec<u32>> = components
            .iter()
            .filter(|component| component.len() > 1)
            .map(|component| component.iter().map(|vertex| vertex.index() as u32).collect())
            .collect();
        if members.is_empty() {
            return Self::NONE.clone();
        }

        let mut place = vec![None; graph.vertex_count()];
        for (members, knot) in members.iter().zip(0..) {
            members.iter().zip(0..).for_each(|(&vertex, index)| place[vertex as usize] = Some((knot, index)));
        }
        let mut arcs = vec![(Vec::new(), Vec::new()); members.len()];
        for (tail, head, weight) in graph.arcs() {
            let Some((knot, to)) = place[head as usize] else { continue };
            let (inner, entries) = &mut arcs[knot as usize];
            match place[tail as usize] {
                Some((same, from)) if same == knot => inner.push((from, (to, weight))),
                _ => entries.push((tail, to, weight)),
            }
        }
        let knots = members.into_iter().zip(arcs).map(|(members, (inner, entries))| {
            let light = inner.iter().filter(|&&(_, (_, weight))| weight <= negligible);
            let is_exact = light.clone().all(|&(_, (_, weight))| weight == W::ZERO);
            let mut neighbours: Vec<_> = light.map(|&(from, (to, _))| [from.min(to), from.max(to)]).collect();
            neighbours.sort_unstable();
            neighbours.dedup();
            Knot { inner: Lists::grouped(members.len(), inner.iter().copied()), members, entries, neighbours, is_exact }
        });
        Self { knots: knots.collect(), place }
    }

    pub fn is_empty(&self) -> bool {
        self.knots.is_empty()
    }

    /// The largest number of columns that a tile needs in order to repair one knot.
    pub fn widest(&self) -> usize {
        self.knots.iter().map(|knot| knot.members.len() + knot.entries.len()).max().unwrap_or(0)
    }

    /// Whether both vertices are members of one knot.
    pub fn joins(&self, a: u32, b: u32) -> bool {
        self.place(a).zip(self.place(b)).is_some_and(|(a, b)| a.0 == b.0)
    }

    /// Whether both vertices are members of one knot, and that knot has a negligible arc whose weight is not 0.
    pub fn is_rounded_between(&self, a: u32, b: u32) -> bool {
        self.joins(a, b) && self.place(a).is_some_and(|(knot, _)| !self.knots[knot as usize].is_exact)
    }

    /// Whether any of these vertices is a member of a knot.
    pub fn has_any(&self, vertices: &[u32]) -> bool {
        !self.is_empty() && vertices.iter().any(|&vertex| self.place(vertex).is_some())
    }

    pub(super) fn place(&self, vertex: u32) -> Option<(u32, u32)> {
        *self.place.get(vertex as usize)?
    }
}
