//! Contracts every vertex, the least important first (Geisberger, Sanders, Schultes, Delling).

use reknit::{Graph, Weight};

use super::witness::WitnessSearch;
use crate::heap::{FourAry, Queue};

/// An arc or a shortcut, as one of its ends sees it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Link<W> {
    pub other: u32,
    pub weight: W,
    /// The vertex next to each end, on the path that the link stands for.
    pub next_to_own: u32,
    pub next_to_other: u32,
}

impl<W> Link<W> {
    fn seen_from_other(self, own: u32) -> Self {
        Self { other: own, weight: self.weight, next_to_own: self.next_to_other, next_to_other: self.next_to_own }
    }
}

/// A contracted vertex keeps its links, which all lead to higher vertices, and leaves its neighbours' lists.
pub(super) struct Contraction<W> {
    /// The links that leave each vertex, and then those that enter it. A symmetric graph needs only the first half.
    lists: Vec<Vec<Link<W>>>,
    entering_offset: usize,
    levels: Vec<u32>,
}

impl<W: Weight> Contraction<W> {
    pub fn of(graph: &Graph<W>) -> Self {
        let vertex_count = graph.vertex_count();
        let mut contraction = Self::start(graph);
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
            for (tail, link) in shortcuts.drain(..) {
                contraction.insert(tail as usize, link);
                contraction.insert(contraction.entering_offset + link.other as usize, link.seen_from_other(tail));
            }
        }
        contraction
    }

    fn start(graph: &Graph<W>) -> Self {
        let vertex_count = graph.vertex_count();
        let entering_offset = if graph.is_symmetric() { 0 } else { vertex_count };
        let mut lists: Vec<_> = (0..vertex_count + entering_offset).map(|_| Vec::with_capacity(4)).collect();
        for (tail, head, weight) in graph.arcs() {
            let link = Link { other: head, weight, next_to_own: head, next_to_other: tail };
            lists[tail as usize].push(link);
            if entering_offset > 0 {
                lists[entering_offset + head as usize].push(link.seen_from_other(tail));
            }
        }
        Self { lists, entering_offset, levels: vec![0; vertex_count] }
    }

    #[inline(always)]
    pub fn leaving(&self, vertex: u32) -> &[Link<W>] {
        &self.lists[vertex as usize]
    }

    #[inline(always)]
    pub fn entering(&self, vertex: u32) -> &[Link<W>] {
        &self.lists[self.entering_offset + vertex as usize]
    }

    /// More than the level of each lower neighbour.
    pub fn level(&self, vertex: u32) -> u32 {
        self.levels[vertex as usize]
    }

    fn is_symmetric(&self) -> bool {
        self.entering_offset == 0
    }

    /// A low degree keeps the shortcuts few, and a low level spreads the contraction evenly. Counting the shortcuts
    /// beforehand, as point-to-point queries warrant, would repeat the searches that are most of the preprocessing.
    fn importance(&self, vertex: u32) -> u32 {
        2 * (self.entering(vertex).len() + self.leaving(vertex).len()) as u32 + self.level(vertex)
    }

    fn detach(&mut self, vertex: u32) {
        let (own, offset) = (vertex as usize, self.entering_offset);
        let sides = [(own, offset), (offset + own, 0)];
        for &(list, their_offset) in &sides[..if self.is_symmetric() { 1 } else { 2 }] {
            for index in 0..self.lists[list].len() {
                let neighbour = self.lists[list][index].other as usize;
                let theirs = &mut self.lists[their_offset + neighbour];
                if let Some(place) = theirs.iter().position(|link| link.other == vertex) {
                    theirs.swap_remove(place);
                }
                self.levels[neighbour] = self.levels[neighbour].max(self.levels[own] + 1);
            }
        }
    }

    /// The paths through a detached vertex for which no other path is found that is as short.
    fn find_shortcuts(&self, vertex: u32, search: &mut WitnessSearch<W>, shortcuts: &mut Vec<(u32, Link<W>)>) {
        for (index, from) in self.entering(vertex).iter().enumerate() {
            // In a symmetric graph one search settles both directions of a pair.
            let onward = &self.leaving(vertex)[if self.is_symmetric() { index + 1 } else { 0 }..];
            if onward.is_empty() {
                continue;
            }
            search.run(self, from, onward);
            for to in onward {
                let weight = from.weight.plus(to.weight);
                if weight < search.distance_to(self, to.other) {
                    let (next_to_own, next_to_other) = (from.next_to_other, to.next_to_other);
                    shortcuts.push((from.other, Link { other: to.other, weight, next_to_own, next_to_other }));
                }
            }
        }
    }

    /// A link to the same vertex is longer, or the search would have found it as a witness.
    fn insert(&mut self, list: usize, link: Link<W>) {
        match self.lists[list].iter_mut().find(|old| old.other == link.other) {
            Some(old) => *old = link,
            None => self.lists[list].push(link),
        }
    }
}
