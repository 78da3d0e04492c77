//! Sums the quantities for each arc of the hierarchy. An arc of the graph has its own quantities, and a shortcut has
//! the sums of its two halves.
//!
//! The hierarchy finds shortest *walks*, which may repeat a vertex. In a knot, a walk can go round a cycle of weight
//! zero, and its sums would then belong to no path. But a shortest walk enters each knot only once. So the arcs inside
//! a knot count as zero, and the sums of the [crossing](Crossings) from the walk's entry to its exit are added once
//! both are known.
//!
//! This works only if the knot's arcs weigh exactly 0. In a knot that is caused by rounding, an arc that changes a sum
//! is marked as *spoilt*: its first quantity is NaN, and so is that of every walk that takes it.

use std::sync::Arc;

use super::{Halves, Hierarchy};
use crate::knots::{Crossings, Knots};
use crate::{Along, Graph, Weight};

/// Sentinel values, which no member of a knot has as its number.
const NONE: u32 = u32::MAX;
const STAYS: u32 = u32::MAX - 1;

#[derive(Debug)]
pub(crate) struct ArcSums {
    count: usize,
    /// The `count` sums of each arc in turn, with the arcs numbered as in [`Halves`].
    values: Vec<f64>,
    crossings: Option<Arc<Crossings>>,
    /// The ends of each arc. The list is empty if there are no crossings.
    ends: Vec<Ends>,
    /// For each position, the vertex's member number in the crossings. The list is empty if there are no crossings.
    members: Vec<Option<u32>>,
    has_spoilt_arcs: bool,
}

/// The member at which a walk leaves the knot that it starts in, and the member at which it enters the knot that it
/// ends in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Ends {
    exit: u32,
    entry: u32,
}

impl Ends {
    pub const NEITHER: Self = Self { exit: NONE, entry: NONE };
    /// The walk stays inside one knot.
    pub const INSIDE: Self = Self { exit: STAYS, entry: STAYS };

    pub fn new(exit: Option<u32>, entry: Option<u32>) -> Self {
        Self { exit: exit.unwrap_or(NONE), entry: entry.unwrap_or(NONE) }
    }

    pub fn exit(self) -> Option<u32> {
        Some(self.exit).filter(|&member| member < STAYS)
    }

    pub fn entry(self) -> Option<u32> {
        Some(self.entry).filter(|&member| member < STAYS)
    }
}

impl ArcSums {
    pub fn of<W: Weight>(
        (graph, along): (&Graph<W>, &Along),
        (hierarchy, halves): (&Hierarchy<W>, &Halves),
        knots: &Knots<W>,
    ) -> Self {
        let crossings = Crossings::of(graph, along, knots).map(Arc::new);
        let member = |vertex| crossings.as_ref().and_then(|crossings| crossings.member(vertex));
        let mut this = Self::blank(hierarchy, along.count(), crossings.clone(), member);
        let mut sums = vec![0.0; along.count()];
        hierarchy.for_each_arc_from_below(|arc, [tail, head], weight| {
            let ends = if let Some([first, second]) = halves.of_arc(arc) {
                sums.copy_from_slice(this.of_arc(first));
                this.append(this.ends(first), second, &mut sums)
            } else {
                let [tail, head] = [tail, head].map(|end| hierarchy.vertex_at[end as usize]);
                sums.copy_from_slice(along.of_arc(graph, tail, head));
                match (member(tail), knots.joins(tail, head)) {
                    (Some(_), true) if weight == W::ZERO => {
                        sums.fill(0.0);
                        Ends::INSIDE
                    }
                    (exit, _) => {
                        if knots.is_rounded_between(tail, head) {
                            spoil(&mut sums);
                        }
                        Ends::new(exit, member(head))
                    }
                }
            };
            this.set(arc, &sums, ends);
        });
        this
    }

    /// Creates blank sums for the hierarchy of an excerpt, which the caller then fills with [`set`](Self::set). They
    /// use the same crossings, and `member` maps each vertex of the excerpt to its member number in those.
    pub fn for_excerpt<W: Weight>(&self, hierarchy: &Hierarchy<W>, member: impl Fn(u32) -> Option<u32>) -> Self {
        Self::blank(hierarchy, self.count, self.crossings.clone(), member)
    }

    fn blank<W: Weight>(
        hierarchy: &Hierarchy<W>,
        count: usize,
        crossings: Option<Arc<Crossings>>,
        member: impl Fn(u32) -> Option<u32>,
    ) -> Self {
        let (arcs, mut ends, mut members) = (hierarchy.arc_count(), Vec::new(), Vec::new());
        if crossings.is_some() {
            ends = vec![Ends::NEITHER; arcs];
            members = hierarchy.vertex_at.iter().map(|&vertex| member(vertex)).collect();
        }
        Self { count, values: vec![0.0; arcs * count], crossings, ends, members, has_spoilt_arcs: false }
    }

    #[inline]
    pub fn set(&mut self, arc: usize, sums: &[f64], ends: Ends) {
        self.values[arc * self.count..][..self.count].copy_from_slice(sums);
        self.has_spoilt_arcs |= is_spoilt(sums);
        if let Some(own) = self.ends.get_mut(arc) {
            *own = ends;
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn has_crossings(&self) -> bool {
        self.crossings.is_some()
    }

    pub fn has_spoilt_arcs(&self) -> bool {
        self.has_spoilt_arcs
    }

    /// The sums of an arc, without the crossings of the knots at its two ends.
    #[inline(always)]
    pub fn of_arc(&self, arc: usize) -> &[f64] {
        &self.values[arc * self.count..][..self.count]
    }

    #[inline(always)]
    pub fn ends(&self, arc: usize) -> Ends {
        self.ends.get(arc).copied().unwrap_or(Ends::NEITHER)
    }

    #[inline(always)]
    pub fn member_at(&self, position: u32) -> Option<u32> {
        *self.members.get(position as usize)?
    }

    pub fn add_crossing(&self, members: [u32; 2], sums: &mut [f64]) {
        self.crossings.iter().for_each(|crossings| crossings.add(members, sums));
    }

    /// Writes to `sums` the sums of the path that a walk stands for. The walk leads over `arcs`, from the position
    /// `source` to the position `target`.
    pub fn of_walk(&self, [source, target]: [u32; 2], arcs: impl Iterator<Item = u32>, sums: &mut [f64]) {
        sums.fill(0.0);
        let ends =
            arcs.fold(Ends::new(None, self.member_at(source)), |ends, arc| self.append(ends, arc as usize, sums));
        if let Some(crossing) = ends.entry().zip(self.member_at(target)) {
            self.add_crossing(crossing.into(), sums);
        }
    }

    /// Extends a walk that has these `ends` and `sums` by an arc, and returns its new ends.
    #[inline(always)]
    fn append(&self, ends: Ends, arc: usize, sums: &mut [f64]) -> Ends {
        sums.iter_mut().zip(self.of_arc(arc)).for_each(|(sum, own)| *sum += own);
        let next = self.ends(arc);
        if let Some(crossing) = ends.entry().zip(next.exit()) {
            self.add_crossing(crossing.into(), sums);
        }
        match (ends, next) {
            (Ends::INSIDE, _) => next,
            (_, Ends::INSIDE) => ends,
            _ => Ends { exit: ends.exit, entry: next.entry },
        }
    }
}

/// Marks the sums as spoilt, because a walk round a cycle would add them again. Sums that are all 0 are left alone.
pub(crate) fn spoil(sums: &mut [f64]) {
    if sums.iter().any(|&sum| sum != 0.0) {
        sums[0] = f64::NAN;
    }
}

pub(crate) fn is_spoilt(sums: &[f64]) -> bool {
    sums.first().is_some_and(|sum| sum.is_nan())
}
