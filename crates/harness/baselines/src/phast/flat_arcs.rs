//! Keeps predecessors a tree where arcs are *flat*: of weight zero, or so light that rounding may lose them.
//!
//! A sweep picks each vertex's predecessor on its own, so the ends of flat arcs can name each other. No other arc can
//! be on such a cycle, and so only the heads of flat arcs need another look.

use reknit::{Graph, Predecessor, Weight};

use super::lanes::is_real;

/// Well above the rounding of a path's length, and below what the verifier allows.
const TOLERANCE: f64 = 2.5e-13;

/// The share of the longest distance up to which a real weight is flat: thousands of tolerances cannot undo more.
const FLAT_SHARE: f64 = 1e-9;

#[derive(Debug, Clone)]
pub(super) struct FlatArcs<W> {
    /// The flat arcs, by ascending tail.
    flat: Vec<(u32, u32, W)>,
    /// Where each vertex's arcs start in `flat`.
    first: Vec<usize>,
    heads: Vec<u32>,
    /// The arcs into `heads` that cannot close a cycle: those that are not flat, or whose tail is no such head.
    entries: Vec<(u32, u32, W)>,
}

impl<W: Weight> FlatArcs<W> {
    pub fn of(graph: &Graph<W>) -> Self {
        let limit = if is_real::<W>() { graph.distance_bound().to_f64() * FLAT_SHARE } else { 0.0 };
        let flat: Vec<_> = graph.arcs().filter(|arc| arc.2.to_f64() <= limit).collect();
        if flat.is_empty() {
            return Self { flat, first: Vec::new(), heads: Vec::new(), entries: Vec::new() };
        }
        let vertices = 0..graph.vertex_count() as u32;
        let mut is_head = vec![false; vertices.len()];
        flat.iter().for_each(|arc| is_head[arc.1 as usize] = true);
        let enters = |&(tail, head, weight): &(u32, u32, W)| {
            is_head[head as usize] && (weight.to_f64() > limit || !is_head[tail as usize])
        };
        Self {
            first: (0..=vertices.end).map(|vertex| flat.partition_point(|arc| arc.0 < vertex)).collect(),
            heads: vertices.filter(|&vertex| is_head[vertex as usize]).collect(),
            entries: graph.arcs().filter(enters).collect(),
            flat,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.flat.is_empty()
    }

    /// Gives the heads of flat arcs new predecessors, by a search along tight arcs from where paths enter.
    pub fn repair<P: Predecessor>(&self, source: u32, distances: &[W], predecessors: &mut [P], reached: &mut Vec<u32>) {
        self.heads.iter().for_each(|&head| predecessors[head as usize] = P::NONE);
        let mut follow = |arcs: &[(u32, u32, W)], reached: &mut Vec<u32>| {
            for &(tail, head, weight) in arcs {
                let (through, distance) = (distances[tail as usize].plus(weight), distances[head as usize]);
                let is_tight = match is_real::<W>() {
                    true => through.to_f64() * (1.0 - TOLERANCE) <= distance.to_f64(),
                    false => through == distance,
                };
                if is_tight & (distance != W::INFINITY) & (head != source) & (predecessors[head as usize] == P::NONE) {
                    predecessors[head as usize] = P::from_vertex(tail);
                    reached.push(head);
                }
            }
        };
        reached.push(source);
        follow(&self.entries, reached);
        while let Some(tail) = reached.pop() {
            follow(&self.flat[self.first[tail as usize]..self.first[tail as usize + 1]], reached);
        }
    }
}
