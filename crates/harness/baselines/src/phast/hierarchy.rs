//! The contraction hierarchy, laid out for the sweep.

use std::cmp::Reverse;
use std::ops::Range;

use reknit::{Graph, Weight};

use super::contraction::Contraction;
use super::flat_arcs::FlatArcs;
use super::lanes::Shortcut;
use super::overlay::HalfArc;

/// A list of arcs for each place in the sweep.
#[derive(Debug, Clone)]
pub(super) struct Shortcuts<W> {
    first: Vec<usize>,
    arcs: Vec<Shortcut<W>>,
}

impl<W: Weight> Shortcuts<W> {
    fn new<'a>(
        lists: impl Iterator<Item = &'a [HalfArc<W>]>,
        places: &[u32],
        before_head: fn(&HalfArc<W>) -> u32,
    ) -> Self {
        let (mut first, mut arcs) = (vec![0], Vec::new());
        for list in lists {
            arcs.extend(list.iter().map(|arc| Shortcut {
                higher: places[arc.other as usize],
                before_head: before_head(arc),
                weight: arc.weight,
            }));
            first.push(arcs.len());
        }
        Self { first, arcs }
    }

    #[inline(always)]
    pub fn at(&self, place: usize) -> &[Shortcut<W>] {
        self.within(place..place + 1)
    }

    #[inline(always)]
    pub fn within(&self, places: Range<usize>) -> &[Shortcut<W>] {
        &self.arcs[self.first[places.start]..self.first[places.end]]
    }
}

/// A graph's contraction hierarchy, laid out for PHAST.
#[derive(Debug, Clone)]
pub struct ContractionHierarchy<W> {
    /// Each vertex's place in the sweep. Higher vertices come first.
    pub(super) places: Vec<u32>,
    pub(super) upward: Shortcuts<W>,
    pub(super) downward: Shortcuts<W>,
    /// The places, cut where the number of downward arcs changes.
    pub(super) runs: Vec<Range<usize>>,
    pub(super) flat_arcs: FlatArcs<W>,
}

impl<W: Weight> ContractionHierarchy<W> {
    /// The preprocessing, on one thread.
    pub fn of(graph: &Graph<W>) -> Self {
        let done = Contraction::of(graph);
        // A level's vertices are independent. Sorting them by degree makes the sweep's inner loop predictable.
        let mut order: Vec<u32> = (0..graph.vertex_count() as u32).collect();
        order.sort_by_cached_key(|&vertex| (Reverse(done.level(vertex)), done.overlay.entering(vertex).len() as u32));
        let mut places = vec![0; order.len()];
        for (&vertex, place) in order.iter().zip(0..) {
            places[vertex as usize] = place;
        }
        let runs =
            order.chunk_by(|&a, &b| done.overlay.entering(a).len() == done.overlay.entering(b).len()).map(|run| {
                let first = places[run[0] as usize] as usize;
                first..first + run.len()
            });
        Self {
            runs: runs.collect(),
            upward: Shortcuts::new(order.iter().map(|&v| done.overlay.leaving(v)), &places, |arc| arc.next_to_other),
            downward: Shortcuts::new(order.iter().map(|&v| done.overlay.entering(v)), &places, |arc| arc.next_to_own),
            places,
            flat_arcs: FlatArcs::of(graph),
        }
    }
}
