//! The result of disassembly: the order of removal, and the arcs that each vertex had when it was removed.

use crate::Weight;
use crate::lists::Lists;

/// A *bond* is the pair of arcs between a vertex and one of its neighbours. One of the two may be missing, and then has
/// an infinite weight. Either may be a shortcut that stands for a longer path.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bond<W> {
    pub other: u32,
    /// The weight of the arc to `other`.
    pub out: W,
    /// The weight of the arc from `other`.
    pub into: W,
    /// The vertex of the original graph that comes just before `other` on the outgoing arc's path.
    pub out_last: u32,
    /// The vertex of the original graph that comes just before the bond's holder on the incoming arc's path.
    pub into_last: u32,
}

/// One of the two arcs of a bond. It is either a true shortcut or an arc of the original graph.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shortcut<W> {
    /// The far end of the arc, in the numbering of the structure that holds it.
    pub other: u32,
    pub weight: W,
    /// The vertex of the original graph that comes just before the arc's head.
    pub last: u32,
}

impl<W: Weight> Bond<W> {
    /// Returns the same two arcs, as they are seen from `other`.
    pub fn mirrored(self, holder: u32) -> Self {
        Self { other: holder, out: self.into, into: self.out, out_last: self.into_last, into_last: self.out_last }
    }

    pub fn outgoing(&self, numbering: &[u32]) -> Option<Shortcut<W>> {
        (self.out < W::INFINITY).then(|| Shortcut {
            other: numbering[self.other as usize],
            weight: self.out,
            last: self.out_last,
        })
    }

    pub fn incoming(&self, numbering: &[u32]) -> Option<Shortcut<W>> {
        (self.into < W::INFINITY).then(|| Shortcut {
            other: numbering[self.other as usize],
            weight: self.into,
            last: self.into_last,
        })
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Removals<W> {
    /// The vertices in the order of removal, and then the core. A vertex's index here is its *rank*.
    pub order: Vec<u32>,
    /// The number of vertices that were removed.
    pub removed: usize,
    /// The bonds of each rank. A removed vertex has its bonds to higher ranks, and a core vertex those within the core.
    pub bonds: Lists<Bond<W>>,
}

impl<W: Weight> Removals<W> {
    pub fn core(&self) -> &[u32] {
        &self.order[self.removed..]
    }

    pub fn ranks(&self) -> Vec<u32> {
        let mut ranks = vec![0; self.order.len()];
        self.order.iter().zip(0..).for_each(|(&vertex, rank)| ranks[vertex as usize] = rank);
        ranks
    }

    /// The core's arcs, with vertices numbered as in [`core`](Self::core).
    pub fn core_arcs(&self) -> Lists<Shortcut<W>> {
        let numbering: Vec<u32> = self.ranks().iter().map(|rank| rank.wrapping_sub(self.removed as u32)).collect();
        let mut arcs = Lists::with_capacity(self.core().len(), 0);
        for bonds in self.bonds.iter().skip(self.removed) {
            arcs.push(bonds.iter().filter_map(|bond| bond.outgoing(&numbering)));
        }
        arcs
    }
}
