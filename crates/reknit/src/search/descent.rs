//! Computes one source's whole row from the hierarchy, by an upward search and then one pass down through all vertices.
//!
//! This is PHAST (Delling, Goldberg, Nowatzyk and Werneck, 2011), which is called a *descent* here. It needs no
//! preparation for each target, so it beats a sweep when there are few sources and many targets.

use std::hint::select_unpredictable;

use crate::Weight;
use crate::hierarchy::{Frontier, Hierarchy};
use crate::predecessor::Label;

pub(crate) struct Descent<'a, W, P> {
    hierarchy: &'a Hierarchy<W>,
    frontier: Frontier,
    /// For each position, the distance from the source and the predecessor.
    paths: Vec<(W, P)>,
}

impl<'a, W: Weight, P: Label> Descent<'a, W, P> {
    /// Allocates the workspace. The hierarchy's core must have no arcs. The predecessors are sure to form a tree only
    /// if the graph has no knots.
    pub fn new(hierarchy: &'a Hierarchy<W>) -> Self {
        let size = hierarchy.vertex_at.len();
        Self { hierarchy, frontier: Frontier::new(size), paths: vec![(W::INFINITY, P::BLANK); size] }
    }

    pub fn bytes(vertex_count: usize) -> usize {
        vertex_count * (size_of::<(W, P)>() + 1)
    }

    pub fn run(&mut self, source: u32) {
        let Self { hierarchy, frontier, paths } = self;
        let shorter = |a: (W, P), b: (W, P)| select_unpredictable(b.0 < a.0, b, a);
        let start = hierarchy.position_of[source as usize];
        paths.fill((W::INFINITY, P::BLANK));
        paths[start as usize].0 = W::ZERO;
        frontier.insert(start);
        while let Some(tail) = frontier.pop() {
            let (distance, _) = paths[tail as usize];
            for arc in &hierarchy.upward[tail as usize] {
                let head = &mut paths[arc.other as usize];
                *head = shorter(*head, (distance.plus(arc.weight), P::naming(arc.last)));
                frontier.insert(arc.other);
            }
        }
        for (head, arcs) in hierarchy.incoming.iter().enumerate() {
            let over = arcs.iter().map(|arc| (paths[arc.other as usize].0.plus(arc.weight), P::naming(arc.last)));
            paths[head] = over.fold(paths[head], shorter);
        }
    }

    /// Returns the distance and the predecessor of `target`. Beyond `radius`, it returns infinity and no predecessor.
    #[inline(always)]
    pub fn path_to(&self, target: u32, radius: W) -> (W, P) {
        let path = self.paths[self.hierarchy.position_of[target as usize] as usize];
        select_unpredictable(path.0 <= radius, path, (W::INFINITY, P::BLANK))
    }
}
