//! A hierarchy whose weights can be changed quickly, as in customizable contraction hierarchies (Dibbelt, Strasser and
//! Wagner, 2016).
//!
//! The order of the vertices and all possible shortcuts are found once. Applying new weights then takes one pass from
//! the lowest vertex to the highest. That pass needs no search, since a table gives the shortcut between any two
//! neighbours of a vertex.

use std::hint::select_unpredictable;

use reknit_system::check_memory;

use super::Hierarchy;
use crate::Graph;
use crate::disassembly::{Shortcut, eliminate};
use crate::lists::Lists;

/// Stands in place of a first half, and means that the second entry is the number of an arc of the graph.
const OF_GRAPH: u32 = u32::MAX;
/// The two directions of an edge.
const UP: usize = 0;
const DOWN: usize = 1;

/// Here an *edge* joins a vertex to one above it. The upward arc of edge `e` has the number `2 * e`, and its downward
/// arc has the number `2 * e + 1`.
pub(crate) struct Customizable {
    /// For each position, the upper ends of its edges, from the lowest vertex in the hierarchy to the highest.
    edges: Lists<u32>,
    /// For each position and each pair of its edges, the edge between their two upper ends. The list is empty for a
    /// vertex that no path passes through.
    triangles: Lists<u32>,
    /// For each arc of the graph, the number of the corresponding arc here.
    places: Vec<u32>,
    /// The weight of each arc, indexed by edge and direction.
    weights: Vec<[f64; 2]>,
    /// The two halves of each arc, indexed by edge and direction.
    halves: Vec<[[u32; 2]; 2]>,
    /// The arcs that the current weights need.
    hierarchy: Hierarchy<f64>,
    /// For each arc of `hierarchy`, its number here.
    numbers: Vec<u32>,
}

/// An edge of the vertex that is being removed.
#[derive(Clone, Copy)]
struct Spoke {
    /// The edge's index among the edges of that vertex.
    index: usize,
    weights: [f64; 2],
}

impl Customizable {
    /// Prepares the hierarchy for the arcs of `graph`, whatever their weights, and tunes it for sweeps from `sources`.
    /// Returns `None` if the graph is too dense.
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

    /// The hierarchy for the weights that were set last. Its arcs carry no predecessors.
    pub fn hierarchy(&self) -> &Hierarchy<f64> {
        &self.hierarchy
    }

    /// Applies new weights, one for each arc of the graph. No cycle may have a negligible weight.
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

    /// Fills `spokes` with those edges of `position` that have a finite weight in at least one direction.
    #[inline(always)]
    fn find_spokes(&self, position: usize, spokes: &mut Vec<Spoke>) {
        let own = &self.weights[self.edges.start(position)..self.edges.start(position + 1)];
        spokes.clear();
        for (index, &weights) in own.iter().enumerate() {
            spokes.push(Spoke { index, weights });
            spokes.truncate(spokes.len() - usize::from(weights == [f64::INFINITY; 2]));
        }
    }

    /// Drops each arc of `position` that is longer than a path through another neighbour.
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
            *own = [UP, DOWN].map(|direction| {
                select_unpredictable(spoke.weights[direction] < own[direction], f64::INFINITY, own[direction])
            });
        }
    }

    /// For each pair of neighbours of `position`, relaxes the arcs between them with the paths through `position`.
    #[inline(always)]
    fn add_shortcuts(&mut self, position: usize, spokes: &[Spoke]) {
        let (first_edge, triangles) = (self.edges.start(position), &self.triangles[position]);
        let arc = |spoke: &Spoke, direction: usize| (2 * (first_edge + spoke.index) + direction) as u32;
        for (count, upper) in spokes.iter().enumerate() {
            let between = &triangles[first_triangle(upper.index)..];
            for lower in &spokes[..count] {
                let edge = between[lower.index] as usize;
                let (weights, halves) = (&mut self.weights[edge], &mut self.halves[edge]);
                for (direction, from, to) in [(UP, lower, upper), (DOWN, upper, lower)] {
                    let through = from.weights[DOWN] + to.weights[UP];
                    halves[direction] = select_unpredictable(
                        through < weights[direction],
                        [arc(from, DOWN), arc(to, UP)],
                        halves[direction],
                    );
                    weights[direction] = if through < weights[direction] { through } else { weights[direction] };
                }
            }
        }
    }

    #[inline(always)]
    fn triangles_of(&self, position: usize, upper: &Spoke) -> &[u32] {
        &self.triangles[position][first_triangle(upper.index)..]
    }

    /// Fills the hierarchy with the arcs that have a finite weight.
    fn list_arcs(&mut self) {
        self.numbers.clear();
        for (direction, lists) in [(UP, &mut self.hierarchy.upward), (DOWN, &mut self.hierarchy.incoming)] {
            let arc = |edge: usize| Shortcut {
                other: self.edges.items()[edge],
                weight: self.weights[edge][direction],
                last: 0,
            };
            let kept = lists.refill(&self.edges, arc, |arc| arc.weight < f64::INFINITY);
            self.numbers.extend(kept.into_iter().map(|edge| 2 * edge + direction as u32));
        }
    }

    /// Turns the loads of the hierarchy's arcs into loads of the graph's arcs. Each shortcut passes its load to its
    /// halves.
    pub fn spread(&self, loads: &[f64]) -> Vec<f64> {
        // In `all`, the graph's arcs come after this hierarchy's own. A shortcut comes before its halves.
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

/// The offset at which the triangles of the edge with this index start, within the list of its position.
#[inline(always)]
fn first_triangle(index: usize) -> usize {
    index * index.saturating_sub(1) / 2
}

#[inline(always)]
fn lesser(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [UP, DOWN].map(|direction| if b[direction] < a[direction] { b[direction] } else { a[direction] })
}

/// Builds the table of triangles. Returns `None` if it does not fit into memory.
fn triangles(edges: &Lists<u32>, is_passed: impl Fn(usize) -> bool) -> Option<Lists<u32>> {
    let passed = edges.iter().enumerate().map(|(position, above)| if is_passed(position) { above } else { &[] });
    let count = passed.clone().map(|above| first_triangle(above.len())).sum();
    check_memory(count as u128 * size_of::<u32>() as u128).ok()?;
    let (mut triangles, mut next_edges) = (Lists::with_capacity(edges.len(), count), Vec::new());
    for above in passed {
        // All lists are sorted in the same order, so each neighbour's edges have to be scanned only once.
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
