//! The graph that is left, and the removal of one vertex from it.

use super::removals::Link;
use crate::{Graph, Weight};

/// Room for a vertex to gain neighbours before its list has to move.
const SLACK: usize = 2;

#[derive(Clone, Copy)]
struct Span {
    start: usize,
    len: u32,
    capacity: u32,
}

/// Shortcuts that one removal needs between `holder` and `link.other`.
struct Patch<W> {
    holder: u32,
    link: Link<W>,
    is_new: bool,
}

/// Every link is stored at both its ends.
pub(super) struct Remainder<W> {
    links: Vec<Link<W>>,
    spans: Vec<Span>,
    is_symmetric: bool,
    link_count: usize,
    /// The weights out of and into the one vertex whose witnesses are being sought; infinite otherwise.
    near: Vec<(W, W)>,
    /// A copy of one vertex's links, while they are being changed.
    star: Vec<Link<W>>,
    patches: Vec<Patch<W>>,
}

impl<W: Weight> Remainder<W> {
    pub fn of(graph: &Graph<W>) -> Self {
        let vertex_count = graph.vertex_count();
        let mut links =
            Vec::with_capacity(2 * graph.arc_count().min(1 << 20) + graph.arc_count() + SLACK * vertex_count);
        let mut spans = Vec::with_capacity(vertex_count);
        let reversed = (!graph.is_symmetric()).then(|| graph.reversed());
        for vertex in 0..vertex_count as u32 {
            let link = |other, out, into| Link { other, out, into, out_last: vertex, into_last: other };
            let start = links.len();
            links.extend(graph.arcs_from(vertex).iter().map(|arc| {
                let into = reversed.as_ref().map_or(Some(arc.weight), |reversed| reversed.weight(vertex, arc.head));
                link(arc.head, arc.weight, into.unwrap_or(W::INFINITY))
            }));
            if let Some(reversed) = &reversed {
                let one_way = reversed.arcs_from(vertex).iter().filter(|arc| graph.weight(vertex, arc.head).is_none());
                links.extend(one_way.map(|arc| link(arc.head, W::INFINITY, arc.weight)));
            }
            let len = (links.len() - start) as u32;
            links.extend([link(vertex, W::INFINITY, W::INFINITY); SLACK]);
            spans.push(Span { start, len, capacity: len + SLACK as u32 });
        }
        Self {
            link_count: links.len() - SLACK * vertex_count,
            links,
            spans,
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
    pub fn links(&self, vertex: u32) -> &[Link<W>] {
        list(&self.links, self.spans[vertex as usize])
    }

    /// Twice the number of edges.
    pub fn link_count(&self) -> usize {
        self.link_count
    }

    /// An upper bound on the links that removing `vertex` looks at.
    pub fn removal_work(&self, vertex: u32) -> u64 {
        let around: usize = self.links(vertex).iter().map(|link| self.degree(link.other)).sum();
        (around as u64).saturating_mul(self.degree(vertex) as u64)
    }

    /// Drops the arcs of `vertex` that a way round by another neighbour beats. They lie on no shortest path, and
    /// each would cost a pass over a row and breed more of its kind.
    pub fn drop_detours(&mut self, vertex: u32) {
        self.star.clear();
        self.star.extend_from_slice(list(&self.links, self.spans[vertex as usize]));
        self.star.iter().for_each(|link| self.near[link.other as usize] = (link.out, link.into));
        for index in 0..self.star.len() {
            let link = self.star[index];
            let (mut out_is_beaten, mut into_is_beaten) = (false, false);
            for round in self.links(link.other) {
                let (out, into) = self.near[round.other as usize];
                out_is_beaten |= out.plus(round.into) < link.out;
                into_is_beaten |= round.out.plus(into) < link.into;
            }
            if out_is_beaten || into_is_beaten {
                let out = if out_is_beaten { W::INFINITY } else { link.out };
                let into = if into_is_beaten { W::INFINITY } else { link.into };
                self.replace(vertex, Link { out, into, ..link });
            }
        }
        self.star.iter().for_each(|link| self.near[link.other as usize] = (W::INFINITY, W::INFINITY));
    }

    fn replace(&mut self, holder: u32, link: Link<W>) {
        for (holder, link) in [(holder, link), (link.other, link.mirrored(holder))] {
            if link.out == W::INFINITY && link.into == W::INFINITY {
                self.unlink(holder, link.other);
            } else {
                let place = self.find(holder, link.other);
                self.links[place] = link;
            }
        }
    }

    #[inline(always)]
    fn unlink(&mut self, holder: u32, other: u32) {
        let place = self.find(holder, other);
        let span = &mut self.spans[holder as usize];
        span.len -= 1;
        self.links[place] = self.links[span.start + span.len as usize];
        self.link_count -= 1;
    }

    /// Finds the shortcuts that removing `vertex` needs, and returns by how many edges the graph would grow.
    pub fn examine(&mut self, vertex: u32) -> i64 {
        self.patches.clear();
        for first in 0..self.degree(vertex).saturating_sub(1) {
            if self.is_symmetric {
                self.examine_pairs::<true>(vertex, first)
            } else {
                self.examine_pairs::<false>(vertex, first)
            }
        }
        self.patches.iter().filter(|patch| patch.is_new).count() as i64 - self.degree(vertex) as i64
    }

    /// The two-edge witness test, between one neighbour and each later one.
    fn examine_pairs<const SYMMETRIC: bool>(&mut self, vertex: u32, first: usize) {
        let star = list(&self.links, self.spans[vertex as usize]);
        let a = star[first];
        let around = list(&self.links, self.spans[a.other as usize]);
        around.iter().for_each(|link| self.near[link.other as usize] = (link.out, link.into));
        // The vertex that goes is no witness.
        self.near[vertex as usize] = (W::INFINITY, W::INFINITY);
        for b in &star[first + 1..] {
            let (present_out, present_into) = self.near[b.other as usize];
            let witnesses = list(&self.links, self.spans[b.other as usize]).iter();
            let (out, into) = (a.into.plus(b.out), b.into.plus(a.out));
            let needs_out = out < present_out
                && witnesses.clone().all(|link| out < self.near[link.other as usize].0.plus(link.into));
            let needs_into = if SYMMETRIC {
                needs_out
            } else {
                into < present_into
                    && witnesses.clone().all(|link| into < link.out.plus(self.near[link.other as usize].1))
            };
            if needs_out || needs_into {
                let link = Link {
                    other: b.other,
                    out: if needs_out { out } else { W::INFINITY },
                    into: if needs_into { into } else { W::INFINITY },
                    out_last: b.out_last,
                    into_last: a.out_last,
                };
                let is_new = present_out == W::INFINITY && present_into == W::INFINITY;
                self.patches.push(Patch { holder: a.other, link, is_new });
            }
        }
        around.iter().for_each(|link| self.near[link.other as usize] = (W::INFINITY, W::INFINITY));
    }

    /// Removes the vertex last examined, and shows each of its links to `visit`.
    pub fn remove_examined(&mut self, vertex: u32, mut visit: impl FnMut(Link<W>)) {
        let span = self.spans[vertex as usize];
        for place in span.start..span.start + span.len as usize {
            let link = self.links[place];
            self.unlink(link.other, vertex);
            visit(link);
        }
        self.link_count -= span.len as usize;
        self.spans[vertex as usize].len = 0;
        while let Some(Patch { holder, link, is_new }) = self.patches.pop() {
            for (holder, link) in [(holder, link), (link.other, link.mirrored(holder))] {
                if is_new { self.append(holder, link) } else { self.shorten(holder, link) }
            }
        }
    }

    #[inline]
    fn find(&self, holder: u32, other: u32) -> usize {
        let links = self.links(holder);
        let index = match self.links[self.spans[holder as usize].start..].first_chunk::<4>() {
            // Most lists are short, and where a search of one ends is hard to predict. A stale link past the list's
            // end comes after the real one.
            Some(four) if links.len() <= 4 => {
                let matches = (0..4).fold(0u32, |bits, index| bits | u32::from(four[index].other == other) << index);
                Some(matches.trailing_zeros() as usize).filter(|&index| index < links.len())
            }
            _ => links.iter().position(|link| link.other == other),
        };
        self.spans[holder as usize].start + index.expect("a link is stored at both its ends")
    }

    #[inline]
    fn append(&mut self, holder: u32, link: Link<W>) {
        let span = &mut self.spans[holder as usize];
        if span.len == span.capacity {
            let start = self.links.len();
            self.links.extend_from_within(span.start..span.start + span.len as usize);
            (span.start, span.capacity) = (start, 2 * span.capacity);
            self.links.resize(start + span.capacity as usize, link);
        }
        self.links[span.start + span.len as usize] = link;
        span.len += 1;
        self.link_count += 1;
    }

    fn shorten(&mut self, holder: u32, shorter: Link<W>) {
        let place = self.find(holder, shorter.other);
        let link = &mut self.links[place];
        if shorter.out < link.out {
            (link.out, link.out_last) = (shorter.out, shorter.out_last);
        }
        if shorter.into < link.into {
            (link.into, link.into_last) = (shorter.into, shorter.into_last);
        }
    }
}

#[inline(always)]
fn list<W>(links: &[Link<W>], span: Span) -> &[Link<W>] {
    &links[span.start..span.start + span.len as usize]
}
