//! A hierarchy whose weights can be changed quickly, as in customizable contraction hierarchies (Dibbelt, Strasser and
//! Wagner, 2016).
//!
//! The order of the vertices and all possible shortcuts are found once. New weights then take one pass from the lowest
//! vertex to the highest, which searches nothing, since a table says where the shortcut between any two neighbours is.

use std::hint::select_unpredictable;

use reknit_system::check_memory;

use super::Hierarchy;
use crate::Graph;
use crate::disassembly::{Shortcut, eliminate};
use crate::lists::Lists;

/// In place of a first half, it says that the second is the number of an arc of the graph.
const OF_GRAPH: u32 = u32::MAX;
/// The two arcs of an edge.
const UP: usize = 0;
const DOWN: usize = 1;

/// An *edge* joins a position to one above it. Its upward arc has twice its number, and its downward arc the next.
pub(crate) struct Customizable {
    /// By position: the other end of each edge, from the lowest vertex to the highest.
    edges: Lists<u32>,
    /// By position: for each edge and each earlier one, the edge between their other ends. It is empty for a vertex that
    /// no path passes through.
    triangles: Lists<u32>,
    /// For each arc of the graph, its arc here.
    places: Vec<u32>,
    /// By edge and direction.
    weights: Vec<[f64; 2]>,
    halves: Vec<[[u32; 2]; 2]>,
    /// The arcs that the present weights need, and the number here of each of them.
    hierarchy: Hierarchy<f64>,
    numbers: Vec<u32>,
}

/// An edge of the vertex that is being removed.
#[derive(Clone, Copy)]
struct Spoke {
    /// Its index among the vertex's edges.
    index: usize,
    weights: [f64; 2],
}

impl Customizable {
    /// For the arcs of `graph`, whatever they weigh, and for sweeps from these sources. `None` if the graph is too dense.
    pub fn of(graph: &Graph<f64>, sources: &[u32]) -> Option<Self> {
        let hierarchy = Hierarchy::of(&eliminate(graph, sources)?);
        let (size, edge_count) = (graph.vertex_count(), hierarchy.upward.items().len());
        u32::try_from(2 * edge_count + 1).ok()?;
        let mut edges = Lists::with_capacity(size, edge_count);
        hierarchy.upward.iter().for_each(|arcs| edges.push(arcs.iter().map(|arc| arc.other)));
        edges.shorten_each(|above| {
            above.sort_unstable_by(|a, b| b.cmp(a));
            above.len()
        });

        let mut is_entered = vec![false; size];
        let place = |(tail, head, _): (u32, u32, f64)| {
            let [tail, head] = [tail, head].map(|end| hierarchy.position_of[end as usize]);
            is_entered[head as usize] = true;
            let (lower, upper) = (tail.max(head) as usize, tail.min(head));
            let edge = edges.start(lower) + edges[lower].partition_point(|&other| other > upper);
            (2 * edge + if tail > head { UP } else { DOWN }) as u32
        };
        let places = graph.arcs().map(place).collect();
        let is_passed = |at: usize| is_entered[at] && !graph.arcs_from(hierarchy.vertex_at[at]).is_empty();
        let triangles = triangles(&edges, is_passed)?;
        let (weights, halves) = (vec![[0.0; 2]; edge_count], vec![[[0; 2]; 2]; edge_count]);
        Some(Self { edges, triangles, places, weights, halves, hierarchy, numbers: Vec::new() })
    }

    /// The hierarchy for the weights that were set last. Its arcs name no predecessors.
    pub fn hierarchy(&self) -> &Hierarchy<f64> {
        &self.hierarchy
    }

    /// Sets a weight for each arc of the graph. No cycle may be negligibly light.
    pub fn customize(&mut self, weights: &[f64]) {
        self.weights.fill([f64::INFINITY; 2]);
        for ((&place, &weight), arc) in self.places.iter().zip(weights).zip(0..) {
            self.weights.as_flattened_mut()[place as usize] = weight;
            self.halves.as_flattened_mut()[place as usize] = [OF_GRAPH, arc];
        }
        let mut spokes = Vec::new();
        for position in (0..self.edges.len()).rev() {
            if !self.triangles[position].is_empty() {
                self.find_spokes(position, &mut spokes);
                if spokes.len() > 2 {
                    self.drop_detours(position, &mut spokes);
                    self.find_spokes(position, &mut spokes);
                }
                self.add_shortcuts(position, &spokes);
            }
        }
        self.list_arcs();
    }

    /// The edges of a position that have an arc.
    #[inline(always)]
    fn find_spokes(&self, position: usize, spokes: &mut Vec<Spoke>) {
        let own = &self.weights[self.edges.start(position)..self.edges.start(position + 1)];
        spokes.clear();
        for (index, &weights) in own.iter().enumerate() {
            spokes.push(Spoke { index, weights });
            spokes.truncate(spokes.len() - usize::from(weights == [f64::INFINITY; 2]));
        }
    }

    /// Drops each arc of a position that a way round by another neighbour beats.
    #[inline(always)]
    fn drop_detours(&mut self, position: usize, spokes: &mut [Spoke]) {
        for count in 1..spokes.len() {
            let (lower, [upper, ..]) = spokes.split_at_mut(count) else { continue };
            let (between, mut best) = (self.triangles_of(position, upper), upper.weights);
            for lower in lower {
                let [up, down] = self.weights[between[lower.index] as usize];
                best = lesser(best, [lower.weights[UP] + up, lower.weights[DOWN] + down]);
                lower.weights = lesser(lower.weights, [upper.weights[UP] + down, upper.weights[DOWN] + up]);
            }
            upper.weights = best;
        }
        for spoke in spokes {
            let own = &mut self.weights[self.edges.start(position) + spoke.index];
            *own = [UP, DOWN].map(|way| select_unpredictable(spoke.weights[way] < own[way], f64::INFINITY, own[way]));
        }
    }

    /// Offers the way through a position to the edge between each two of its neighbours.
    #[inline(always)]
    fn add_shortcuts(&mut self, position: usize, spokes: &[Spoke]) {
        let (first_edge, triangles) = (self.edges.start(position), &self.triangles[position]);
        let arc = |spoke: &Spoke, way: usize| (2 * (first_edge + spoke.index) + way) as u32;
        for (count, upper) in spokes.iter().enumerate() {
            let between = &triangles[first_triangle(upper.index)..];
            for lower in &spokes[..count] {
                let edge = between[lower.index] as usize;
                let (weights, halves) = (&mut self.weights[edge], &mut self.halves[edge]);
                for (way, from, to) in [(UP, lower, upper), (DOWN, upper, lower)] {
                    let through = from.weights[DOWN] + to.weights[UP];
                    halves[way] =
                        select_unpredictable(through < weights[way], [arc(from, DOWN), arc(to, UP)], halves[way]);
                    weights[way] = if through < weights[way] { through } else { weights[way] };
                }
            }
        }
    }

    #[inline(always)]
    fn triangles_of(&self, position: usize, upper: &Spoke) -> &[u32] {
        &self.triangles[position][first_triangle(upper.index)..]
    }

    /// Fills the hierarchy with the arcs that are left.
    fn list_arcs(&mut self) {
        self.numbers.clear();
        for (way, lists) in [(UP, &mut self.hierarchy.upward), (DOWN, &mut self.hierarchy.incoming)] {
            let arc =
                |edge: usize| Shortcut { other: self.edges.items()[edge], weight: self.weights[edge][way], last: 0 };
            let kept = lists.refill(&self.edges, arc, |arc| arc.weight < f64::INFINITY);
            self.numbers.extend(kept.into_iter().map(|edge| 2 * edge + way as u32));
        }
    }

    /// Turns the loads of the hierarchy's arcs into those of the graph's, by passing each shortcut's load to its halves.
    pub fn spread(&self, loads: &[f64]) -> Vec<f64> {
        // The graph's arcs follow this hierarchy's own. A shortcut comes before its halves.
        let own_count = 2 * self.weights.len();
        let mut all = vec![0.0; own_count + self.places.len()];
        self.numbers.iter().zip(loads).for_each(|(&arc, &load)| all[arc as usize] = load);
        for (arc, &[first, second]) in self.halves.as_flattened().iter().enumerate() {
            let load = all[arc];
            if load > 0.0 && first == OF_GRAPH {
                all[own_count + second as usize] = load;
            } else if load > 0.0 {
                all[first as usize] += load;
                all[second as usize] += load;
            }
        }
        all.split_off(own_count)
    }
}

/// Where the triangles of the edge with this index start among those of its position.
#[inline(always)]
fn first_triangle(index: usize) -> usize {
    index * index.saturating_sub(1) / 2
}

#[inline(always)]
fn lesser(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [UP, DOWN].map(|way| if b[way] < a[way] { b[way] } else { a[way] })
}

/// The table of triangles, unless it does not fit into memory.
fn triangles(edges: &Lists<u32>, is_passed: impl Fn(usize) -> bool) -> Option<Lists<u32>> {
    let passed = edges.iter().enumerate().map(|(position, above)| if is_passed(position) { above } else { &[] });
    let count = passed.clone().map(|above| first_triangle(above.len())).sum();
    check_memory(count as u128 * size_of::<u32>() as u128).ok()?;
    let (mut triangles, mut next_edges) = (Lists::with_capacity(edges.len(), count), Vec::new());
    for above in passed {
        // All lists are in the same order, so each neighbour's edges are looked through once.
        next_edges.clear();
        for &upper in above {
            for edge in &mut next_edges {
                while edges.items()[*edge] != upper {
                    *edge += 1;
                }
                triangles.add(*edge as u32);
            }
            next_edges.push(edges.start(upper as usize));
        }
        triangles.end_list();
    }
    Some(triangles)
}
