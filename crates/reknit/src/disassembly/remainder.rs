//! The graph that remains during disassembly, and the removal of one vertex from it.
//!
//! Removal has two stages. `examine` finds the shortcuts that are needed, and `remove_examined` changes the graph. A
//! shortcut is not needed if there is a *witness*: a path of one or two arcs that avoids the vertex and is as short.

use super::hubs::Hubs;
use super::removals::Bond;
use crate::{Graph, Weight};

/// The number of neighbours that a vertex can gain before its list of bonds has to move.
const SLACK: usize = 2;

/// The part of `Remainder::bonds` that holds the list of one vertex.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    len: u32,
    capacity: u32,
}

/// The shortcuts that one removal needs between `holder` and `bond.other`.
struct Patch<W> {
    holder: u32,
    bond: Bond<W>,
    /// Whether the two vertices have no bond yet.
    is_new: bool,
}

impl<W: Weight> Patch<W> {
    /// Builds the shortcuts across a vertex that has the bonds `a` and `b`. The one from `a` to `b` and the reverse one
    /// are each included only if they are needed.
    #[inline(always)]
    fn between(a: &Bond<W>, b: &Bond<W>, [needs_out, needs_into]: [bool; 2], is_new: bool) -> Self {
        let bond = Bond {
            other: b.other,
            out: if needs_out { a.into.plus(b.out) } else { W::INFINITY },
            into: if needs_into { b.into.plus(a.out) } else { W::INFINITY },
            out_last: b.out_last,
            into_last: a.out_last,
        };
        Self { holder: a.other, bond, is_new }
    }
}

/// The remaining graph, as a list of bonds for each vertex. Every bond is stored at both of its ends.
pub(super) struct Remainder<W> {
    bonds: Vec<Bond<W>>,
    spans: Vec<Span>,
    hubs: Hubs,
    is_symmetric: bool,
    bond_count: usize,
    /// Scratch space for the search for witnesses or detours around one vertex. For each of its neighbours, it holds
    /// the weights of the arcs to and from that neighbour. All other entries are infinite.
    near: Vec<(W, W)>,
    /// A copy of one vertex's bonds, while they are being changed.
    star: Vec<Bond<W>>,
    patches: Vec<Patch<W>>,
}

impl<W: Weight> Remainder<W> {
    pub fn of(graph: &Graph<W>) -> Self {
        let vertex_count = graph.vertex_count();
        let mut bonds =
            Vec::with_capacity(2 * graph.arc_count().min(1 << 20) + graph.arc_count() + SLACK * vertex_count);
        let mut spans = Vec::with_capacity(vertex_count);
        let reversed = (!graph.is_symmetric()).then(|| graph.reversed());
        for vertex in 0..vertex_count as u32 {
            let bond = |other, out, into| Bond { other, out, into, out_last: vertex, into_last: other };
            let start = bonds.len();
            bonds.extend(graph.arcs_from(vertex).iter().map(|arc| {
                let into = reversed.as_ref().map_or(Some(arc.weight), |reversed| reversed.weight(vertex, arc.head));
                bond(arc.head, arc.weight, into.unwrap_or(W::INFINITY))
            }));
            if let Some(reversed) = &reversed {
                let one_way = reversed.arcs_from(vertex).iter().filter(|arc| graph.weight(vertex, arc.head).is_none());
                bonds.extend(one_way.map(|arc| bond(arc.head, W::INFINITY, arc.weight)));
            }
            let len = (bonds.len() - start) as u32;
            bonds.extend([bond(vertex, W::INFINITY, W::INFINITY); SLACK]);
            spans.push(Span { start, len, capacity: len + SLACK as u32 });
        }
        let bond_count = bonds.len() - SLACK * vertex_count;
        let mut hubs = Hubs::among(spans.iter().map(|span| span.len as usize), bond_count);
        for (&span, vertex) in spans.iter().zip(0..).take(if hubs.is_empty() { 0 } else { vertex_count }) {
            if hubs.contains(vertex) {
                list(&bonds, span).iter().zip(0..).for_each(|(bond, index)| hubs.record(vertex, bond.other, index));
            }
        }
        Self {
            bond_count,
            bonds,
            spans,
            hubs,
            is_symmetric: graph.is_symmetric(),
            near: vec![(W::INFINITY, W::INFINITY); vertex_count],
            star: Vec::new(),
            patches: Vec::new(),
        }
    }

    #[inline]
    pub fn degree(&self, vertex: u32) -> usize {
        self.spans[vertex as usize].len as usize
    }

    #[inline]
    pub fn bonds(&self, vertex: u32) -> &[Bond<W>] {
        list(&self.bonds, self.spans[vertex as usize])
    }

    /// The number of stored bonds, which is twice the number of edges.
    pub fn bond_count(&self) -> usize {
        self.bond_count
    }

    /// An upper bound on the number of bonds that are scanned when `vertex` is removed.
    pub fn removal_work(&self, vertex: u32) -> u64 {
        let neighbours = self.bonds(vertex).iter().map(|bond| bond.other);
        let around: usize = match self.hubs.is_empty() {
            true => neighbours.map(|other| self.degree(other)).sum(),
            false => neighbours.map(|other| if self.hubs.contains(other) { 1 } else { self.degree(other) }).sum(),
        };
        (around as u64).saturating_mul(self.degree(vertex) as u64)
    }

    /// Drops each arc of `vertex` that is longer than a path through another neighbour. Such an arc lies on no shortest
    /// path. It would cost the sweep a pass over a row, and would give rise to more useless shortcuts.
    pub fn drop_detours(&mut self, vertex: u32) {
        self.star.clear();
        self.star.extend_from_slice(list(&self.bonds, self.spans[vertex as usize]));
        self.star.iter().for_each(|bond| self.near[bond.other as usize] = (bond.out, bond.into));
        for index in 0..self.star.len() {
            let bond = self.star[index];
            if self.hubs.contains(bond.other) {
                continue;
            }
            let (mut out_is_beaten, mut into_is_beaten) = (false, false);
            for onward in self.bonds(bond.other) {
                let (out, into) = self.near[onward.other as usize];
                out_is_beaten |= out.plus(onward.into) < bond.out;
                into_is_beaten |= onward.out.plus(into) < bond.into;
            }
            if out_is_beaten || into_is_beaten {
                let out = if out_is_beaten { W::INFINITY } else { bond.out };
                let into = if into_is_beaten { W::INFINITY } else { bond.into };
                self.replace(vertex, Bond { out, into, ..bond });
            }
        }
        self.star.iter().for_each(|bond| self.near[bond.other as usize] = (W::INFINITY, W::INFINITY));
    }

    fn replace(&mut self, holder: u32, bond: Bond<W>) {
        for (holder, bond) in [(holder, bond), (bond.other, bond.mirrored(holder))] {
            if bond.out == W::INFINITY && bond.into == W::INFINITY {
                self.drop_bond(holder, bond.other);
            } else {
                let place = self.find(holder, bond.other);
                self.bonds[place] = bond;
            }
        }
    }

    #[inline(always)]
    fn drop_bond(&mut self, holder: u32, other: u32) {
        let place = self.find(holder, other);
        let span = &mut self.spans[holder as usize];
        span.len -= 1;
        self.bonds[place] = self.bonds[span.start + span.len as usize];
        self.bond_count -= 1;
        if self.hubs.contains(holder) {
            self.hubs.record(holder, self.bonds[place].other, place - span.start);
            self.hubs.forget(holder, other);
        }
    }

    /// Finds the shortcuts that removing `vertex` needs, and returns by how many edges the graph would grow.
    pub fn examine(&mut self, vertex: u32) -> i64 {
        self.patches.clear();
        let is_beside_hub =
            !self.hubs.is_empty() && self.bonds(vertex).iter().any(|bond| self.hubs.contains(bond.other));
        for first in 0..self.degree(vertex).saturating_sub(1) {
            if is_beside_hub {
                self.examine_pairs_beside_hubs(vertex, first)
            } else if self.is_symmetric {
                self.examine_pairs::<true>(vertex, first)
            } else {
                self.examine_pairs::<false>(vertex, first)
            }
        }
        self.patches.iter().filter(|patch| patch.is_new).count() as i64 - self.degree(vertex) as i64
    }

    /// Runs the two-edge witness test between the neighbour at the index `first` and each later neighbour.
    fn examine_pairs<const SYMMETRIC: bool>(&mut self, vertex: u32, first: usize) {
        let star = list(&self.bonds, self.spans[vertex as usize]);
        let a = star[first];
        let around = list(&self.bonds, self.spans[a.other as usize]);
        around.iter().for_each(|bond| self.near[bond.other as usize] = (bond.out, bond.into));
        // A witness must not pass through the vertex that is being removed.
        self.near[vertex as usize] = (W::INFINITY, W::INFINITY);
        for b in &star[first + 1..] {
            let (present_out, present_into) = self.near[b.other as usize];
            let witnesses = list(&self.bonds, self.spans[b.other as usize]).iter();
            let (out, into) = (a.into.plus(b.out), b.into.plus(a.out));
            let needs_out = out < present_out
                && witnesses.clone().all(|bond| out < self.near[bond.other as usize].0.plus(bond.into));
            let needs_into = if SYMMETRIC {
                needs_out
            } else {
                into < present_into
                    && witnesses.clone().all(|bond| into < bond.out.plus(self.near[bond.other as usize].1))
            };
            if needs_out || needs_into {
                let is_new = present_out == W::INFINITY && present_into == W::INFINITY;
                self.patches.push(Patch::between(&a, b, [needs_out, needs_into], is_new));
            }
        }
        around.iter().for_each(|bond| self.near[bond.other as usize] = (W::INFINITY, W::INFINITY));
    }

    /// Runs the same test as `examine_pairs`, but never scans the bonds of a hub. Between two hubs it looks for no
    /// two-edge witness, which at worst adds a shortcut that is not needed.
    #[cold]
    fn examine_pairs_beside_hubs(&mut self, vertex: u32, first: usize) {
        let star = list(&self.bonds, self.spans[vertex as usize]);
        let a = star[first];
        for b in &star[first + 1..] {
            let present = self.weights(a.other, b.other);
            let is_from_a = !self.hubs.contains(a.other);
            let scanned = if is_from_a { a.other } else { b.other };
            let middles = if self.hubs.contains(scanned) { &[] } else { self.bonds(scanned) };
            let mut needs = [a.into.plus(b.out) < present[0], b.into.plus(a.out) < present[1]];
            for middle in middles.iter().map(|bond| bond.other).filter(|&middle| middle != vertex) {
                let ([from_a, to_a], [to_b, from_b]) = (self.weights(a.other, middle), self.weights(middle, b.other));
                needs[0] &= a.into.plus(b.out) < from_a.plus(to_b);
                needs[1] &= b.into.plus(a.out) < from_b.plus(to_a);
            }
            if needs != [false; 2] {
                self.patches.push(Patch::between(&a, b, needs, present == [W::INFINITY; 2]));
            }
        }
    }

    /// Returns the weights of the arcs from `a` to `b` and from `b` to `a`. A missing arc has an infinite weight.
    fn weights(&self, a: u32, b: u32) -> [W; 2] {
        let bond = match [a, b].map(|end| self.hubs.contains(end)) {
            [true, _] => self.hubs.index(a, b).map(|index| self.bonds(a)[index]),
            [_, true] => self.hubs.index(b, a).map(|index| self.bonds(b)[index].mirrored(b)),
            _ => self.bonds(a).iter().find(|bond| bond.other == b).copied(),
        };
        bond.map_or([W::INFINITY; 2], |bond| [bond.out, bond.into])
    }

    /// Removes `vertex`, which must be the one that was examined last, and calls `visit` for each of its bonds.
    pub fn remove_examined(&mut self, vertex: u32, mut visit: impl FnMut(Bond<W>)) {
        let span = self.spans[vertex as usize];
        for place in span.start..span.start + span.len as usize {
            let bond = self.bonds[place];
            self.drop_bond(bond.other, vertex);
            visit(bond);
        }
        self.bond_count -= span.len as usize;
        self.spans[vertex as usize].len = 0;
        while let Some(Patch { holder, bond, is_new }) = self.patches.pop() {
            for (holder, bond) in [(holder, bond), (bond.other, bond.mirrored(holder))] {
                if is_new { self.append(holder, bond) } else { self.shorten(holder, bond) }
            }
        }
    }

    #[inline]
    fn find(&self, holder: u32, other: u32) -> usize {
        let bonds = self.bonds(holder);
        let index = match self.bonds[self.spans[holder as usize].start..].first_chunk::<4>() {
            // Most lists are short, and the branch that ends a search is hard to predict, so four entries are compared
            // at once. A stale bond past the list's end does no harm, since the real one comes before it.
            Some(four) if bonds.len() <= 4 => {
                let matches = (0..4).fold(0u32, |bits, index| bits | u32::from(four[index].other == other) << index);
                Some(matches.trailing_zeros() as usize).filter(|&index| index < bonds.len())
            }
            _ if self.hubs.contains(holder) => self.hubs.index(holder, other),
            _ => bonds.iter().position(|bond| bond.other == other),
        };
        self.spans[holder as usize].start + index.expect("a bond is stored at both its ends")
    }

    #[inline]
    fn append(&mut self, holder: u32, bond: Bond<W>) {
        let span = &mut self.spans[holder as usize];
        if span.len == span.capacity {
            let start = self.bonds.len();
            self.bonds.extend_from_within(span.start..span.start + span.len as usize);
            (span.start, span.capacity) = (start, 2 * span.capacity);
            self.bonds.resize(start + span.capacity as usize, bond);
        }
        self.bonds[span.start + span.len as usize] = bond;
        if self.hubs.contains(holder) {
            self.hubs.record(holder, bond.other, span.len as usize);
        }
        span.len += 1;
        self.bond_count += 1;
    }

    fn shorten(&mut self, holder: u32, shorter: Bond<W>) {
        let place = self.find(holder, shorter.other);
        let bond = &mut self.bonds[place];
        if shorter.out < bond.out {
            (bond.out, bond.out_last) = (shorter.out, shorter.out_last);
        }
        if shorter.into < bond.into {
            (bond.into, bond.into_last) = (shorter.into, shorter.into_last);
        }
    }
}

#[inline(always)]
fn list<W>(bonds: &[Bond<W>], span: Span) -> &[Bond<W>] {
    &bonds[span.start..span.start + span.len as usize]
}
