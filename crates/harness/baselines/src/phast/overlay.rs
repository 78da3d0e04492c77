//! The graph while it is being contracted: its arcs, and the shortcuts so far.

use reknit::{Graph, Weight};

/// An arc or a shortcut, as one of its ends sees it.
#[derive(Debug, Clone, Copy)]
pub(super) struct HalfArc<W> {
    pub other: u32,
    pub weight: W,
    /// The vertex next to each end, on the path that the arc stands for.
    pub next_to_own: u32,
    pub next_to_other: u32,
}

impl<W> HalfArc<W> {
    fn seen_from_other(self, own: u32) -> Self {
        Self { other: own, weight: self.weight, next_to_own: self.next_to_other, next_to_other: self.next_to_own }
    }
}

/// A contracted vertex keeps its arcs, which all lead to higher vertices, and leaves its neighbours' lists.
pub(super) struct Overlay<W> {
    /// The arcs that leave each vertex, and then those that enter it. A symmetric graph needs only the first half.
    lists: Vec<Vec<HalfArc<W>>>,
    entering_offset: usize,
}

impl<W: Weight> Overlay<W> {
    pub fn of(graph: &Graph<W>) -> Self {
        let vertex_count = graph.vertex_count();
        let entering_offset = if graph.is_symmetric() { 0 } else { vertex_count };
        let mut lists: Vec<_> = (0..vertex_count + entering_offset).map(|_| Vec::with_capacity(4)).collect();
        for (tail, head, weight) in graph.arcs() {
            let arc = HalfArc { other: head, weight, next_to_own: head, next_to_other: tail };
            lists[tail as usize].push(arc);
            if entering_offset > 0 {
                lists[entering_offset + head as usize].push(arc.seen_from_other(tail));
            }
        }
        Self { lists, entering_offset }
    }

    #[inline(always)]
    pub fn leaving(&self, vertex: u32) -> &[HalfArc<W>] {
        &self.lists[vertex as usize]
    }

    #[inline(always)]
    pub fn entering(&self, vertex: u32) -> &[HalfArc<W>] {
        &self.lists[self.entering_offset + vertex as usize]
    }

    pub fn is_symmetric(&self) -> bool {
        self.entering_offset == 0
    }

    /// Takes a vertex out of its neighbours' lists, and shows each neighbour to `visit`.
    pub fn detach(&mut self, vertex: u32, mut visit: impl FnMut(usize)) {
        let (own, offset) = (vertex as usize, self.entering_offset);
        let sides = [(own, offset), (offset + own, 0)];
        for &(list, their_offset) in &sides[..if self.is_symmetric() { 1 } else { 2 }] {
            for index in 0..self.lists[list].len() {
                let neighbour = self.lists[list][index].other as usize;
                let theirs = &mut self.lists[their_offset + neighbour];
                if let Some(place) = theirs.iter().position(|arc| arc.other == vertex) {
                    theirs.swap_remove(place);
                }
                visit(neighbour);
            }
        }
    }

    pub fn add_shortcut(&mut self, tail: u32, arc: HalfArc<W>) {
        self.insert(tail as usize, arc);
        self.insert(self.entering_offset + arc.other as usize, arc.seen_from_other(tail));
    }

    /// Adds an arc to a list, replacing any arc to the same vertex. That arc is longer, or the search would have found
    /// it as a witness.
    fn insert(&mut self, list: usize, arc: HalfArc<W>) {
        match self.lists[list].iter_mut().find(|old| old.other == arc.other) {
            Some(old) => *old = arc,
            None => self.lists[list].push(arc),
        }
    }
}
