//! A graph with the same paths and sums as another, and without that one's small knots.
//!
//! Each member of a knot becomes two vertices. Its own number takes the arcs that enter the knot, and its *exit* has
//! those that leave. An arc from each member to each exit stands for a shortest path inside. No walk can then go round.

use super::components::{Knot, Knots};
use crate::{Along, Graph, Weight};

/// A knot of k members takes k² arcs.
const LARGEST_KNOT: usize = 16;

pub(crate) struct Unrolled<W> {
    pub graph: Graph<W>,
    pub along: Along,
    /// By vertex of the other graph: where paths to it end.
    pub exits: Vec<u32>,
}

impl<W: Weight> Unrolled<W> {
    /// `None` if no small knot changes a sum.
    pub fn of(graph: &Graph<W>, along: &Along, knots: &Knots<W>) -> Option<Self> {
        let changes_a_sum = |knot: &Knot<W>| {
            let mut arcs = knot.members.iter().zip(knot.inner.iter());
            arcs.any(|(&tail, arcs)| {
                let mut values =
                    arcs.iter().flat_map(|&(head, _)| along.of_arc(graph, tail, knot.members[head as usize]));
                values.any(|&value| value != 0.0)
            })
        };
        let chosen = knots.knots.iter().filter(|knot| knot.members.len() <= LARGEST_KNOT && changes_a_sum(knot));
        let chosen: Vec<_> = chosen.collect();
        chosen.first()?;
        let (mut exits, mut size) = (Vec::from_iter(0..graph.vertex_count() as u32), graph.vertex_count());
        for &member in chosen.iter().flat_map(|knot| &knot.members) {
            exits[member as usize] = u32::try_from(size).ok()?;
            size += 1;
        }
        let inside: Vec<_> = chosen.iter().flat_map(|knot| knot.paths_inside(graph, along)).collect();
        let inside = inside.iter().map(|(from, to, weight, sums)| (*from, exits[*to as usize], *weight, &sums[..]));
        let outside = graph.arcs().filter(|&(tail, head, _)| exits[tail as usize] == tail || !knots.joins(tail, head));
        let outside =
            outside.map(|(tail, head, weight)| (exits[tail as usize], head, weight, along.of_arc(graph, tail, head)));
        let arcs = outside.chain(inside);
        let unrolled = Graph::directed(size, arcs.clone().map(|(tail, head, weight, _)| (tail, head, weight))).ok()?;
        let along = Along::directed(&unrolled, along.count(), arcs).ok()?;
        Some(Self { graph: unrolled, along, exits })
    }
}

impl<W: Weight> Knot<W> {
    /// From each member to each, itself included: the weight and the sums of a shortest path, by Dijkstra's method.
    fn paths_inside(&self, graph: &Graph<W>, along: &Along) -> Vec<(u32, u32, W, Vec<f64>)> {
        let mut paths = Vec::new();
        for (start, &from) in self.members.iter().enumerate() {
            let mut best = vec![(W::INFINITY, vec![0.0; along.count()]); self.members.len()];
            best[start].0 = W::ZERO;
            let mut open = Vec::from_iter(0..self.members.len());
            while let Some(nearest) =
                (0..open.len()).reduce(|a, b| if best[open[b]].0 < best[open[a]].0 { b } else { a })
            {
                let tail = open.swap_remove(nearest);
                let (distance, sums) = best[tail].clone();
                for &(head, weight) in &self.inner[tail] {
                    if distance.plus(weight) < best[head as usize].0 {
                        let own = along.of_arc(graph, self.members[tail], self.members[head as usize]);
                        best[head as usize] =
                            (distance.plus(weight), sums.iter().zip(own).map(|(a, b)| a + b).collect());
                    }
                }
                paths.push((from, self.members[tail], distance, sums));
            }
        }
        paths
    }
}
