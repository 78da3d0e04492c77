//! Contracts every vertex, the least important first (Geisberger, Sanders, Schultes, Delling).

use reknit::{Graph, Weight};

use super::overlay::{HalfArc, Overlay};
use super::witness::WitnessSearch;
use crate::heap::{FourAry, Queue};

pub(super) struct Contraction<W> {
    pub overlay: Overlay<W>,
    levels: Vec<u32>,
}

impl<W: Weight> Contraction<W> {
    pub fn of(graph: &Graph<W>) -> Self {
        let vertex_count = graph.vertex_count();
        let mut contraction = Self { overlay: Overlay::of(graph), levels: vec![0; vertex_count] };
        let mut search = WitnessSearch::new(vertex_count);
        let mut queue = FourAry::<u32>::new(vertex_count);
        for vertex in 0..vertex_count as u32 {
            queue.push(vertex, contraction.importance(vertex));
        }
        let mut shortcuts = Vec::new();
        while let Some((vertex, queued)) = queue.pop() {
            // Importance mostly grows, so it is enough to look at it again when the vertex's turn has come.
            let importance = contraction.importance(vertex);
            if importance > queued {
                queue.push(vertex, importance);
                continue;
            }
            contraction.detach(vertex);
            contraction.find_shortcuts(vertex, &mut search, &mut shortcuts);
            shortcuts.drain(..).for_each(|(tail, arc)| contraction.overlay.add_shortcut(tail, arc));
        }
        contraction
    }

    /// Returns the vertex's level, which is above that of each neighbour that was contracted before it.
    pub fn level(&self, vertex: u32) -> u32 {
        self.levels[vertex as usize]
    }

    /// A low degree keeps the shortcuts few, and a low level spreads the contraction evenly. Counting the shortcuts
    /// beforehand, as point-to-point queries warrant, would repeat the searches that are most of the preprocessing.
    fn importance(&self, vertex: u32) -> u32 {
        2 * (self.overlay.entering(vertex).len() + self.overlay.leaving(vertex).len()) as u32 + self.level(vertex)
    }

    fn detach(&mut self, vertex: u32) {
        let above = self.level(vertex) + 1;
        self.overlay.detach(vertex, |neighbour| self.levels[neighbour] = self.levels[neighbour].max(above));
    }

    /// The paths through a detached vertex for which no other path is found that is as short.
    fn find_shortcuts(&self, vertex: u32, search: &mut WitnessSearch<W>, shortcuts: &mut Vec<(u32, HalfArc<W>)>) {
        for (index, from) in self.overlay.entering(vertex).iter().enumerate() {
            // In a symmetric graph one search settles both directions of a pair.
            let onward = &self.overlay.leaving(vertex)[if self.overlay.is_symmetric() { index + 1 } else { 0 }..];
            if onward.is_empty() {
                continue;
            }
            search.run(&self.overlay, from, onward);
            for to in onward {
                let weight = from.weight.plus(to.weight);
                if weight < search.distance_to(&self.overlay, to.other) {
                    let (next_to_own, next_to_other) = (from.next_to_other, to.next_to_other);
                    shortcuts.push((from.other, HalfArc { other: to.other, weight, next_to_own, next_to_other }));
                }
            }
        }
    }
}
