//! PHAST (Delling, Goldberg, Nowatzyk, Werneck): a contraction hierarchy, and then for each source an upward search
//! and one linear sweep down. Each vector lane works for another source.

mod contraction;
mod flat_arcs;
mod kernel;
mod sweep;
#[cfg(test)]
mod tests;
mod transpose;
mod witness;

use std::cmp::Reverse;
use std::ops::Range;

use pulp::Arch;
use reknit::{Error, Graph, Predecessor, Weight};

use self::contraction::{Contraction, Link};
use self::flat_arcs::FlatArcs;
use self::sweep::Sweep;
use self::transpose::write_rows;
use crate::output::{Band, share_out};
use crate::streaming::Stream;

/// The sources of one sweep: a cache line of 32-bit distances.
const LANES: usize = 16;

/// Matrices of up to this size are likely to stay in cache, where plain stores are the faster ones.
const CACHED_BYTES: usize = 12 << 20;

const fn is_real<W: Weight>() -> bool {
    matches!(W::NAME.as_bytes(), [b'f', ..])
}

/// An arc between a vertex and a higher one.
#[derive(Debug, Clone, Copy)]
struct Shortcut<W> {
    /// The higher end's place in the sweep.
    higher: u32,
    /// The vertex before the head, on the path that the arc stands for.
    before_head: u32,
    weight: W,
}

/// A list of arcs for each place in the sweep.
#[derive(Debug, Clone)]
struct Shortcuts<W> {
    first: Vec<usize>,
    arcs: Vec<Shortcut<W>>,
}

impl<W: Weight> Shortcuts<W> {
    fn new<'a>(lists: impl Iterator<Item = &'a [Link<W>]>, places: &[u32], before_head: fn(&Link<W>) -> u32) -> Self {
        let (mut first, mut arcs) = (vec![0], Vec::new());
        for links in lists {
            arcs.extend(links.iter().map(|link| Shortcut {
                higher: places[link.other as usize],
                before_head: before_head(link),
                weight: link.weight,
            }));
            first.push(arcs.len());
        }
        Self { first, arcs }
    }

    #[inline(always)]
    fn at(&self, place: usize) -> &[Shortcut<W>] {
        self.within(place..place + 1)
    }

    #[inline(always)]
    fn within(&self, places: Range<usize>) -> &[Shortcut<W>] {
        &self.arcs[self.first[places.start]..self.first[places.end]]
    }
}

/// A graph's contraction hierarchy, laid out for PHAST.
#[derive(Debug, Clone)]
pub struct ContractionHierarchy<W> {
    /// Each vertex's place in the sweep. Higher vertices come first.
    places: Vec<u32>,
    upward: Shortcuts<W>,
    downward: Shortcuts<W>,
    /// The places, cut where the number of downward arcs changes.
    runs: Vec<Range<usize>>,
    flat_arcs: FlatArcs<W>,
}

impl<W: Weight> ContractionHierarchy<W> {
    /// The preprocessing, on one thread.
    pub fn of(graph: &Graph<W>) -> Self {
        let done = Contraction::of(graph);
        // A level's vertices are independent. Sorting them by degree makes the sweep's inner loop predictable.
        let mut order: Vec<u32> = (0..graph.vertex_count() as u32).collect();
        order.sort_by_cached_key(|&vertex| (Reverse(done.level(vertex)), done.entering(vertex).len() as u32));
        let mut places = vec![0; order.len()];
        for (&vertex, place) in order.iter().zip(0..) {
            places[vertex as usize] = place;
        }
        let runs = order.chunk_by(|&a, &b| done.entering(a).len() == done.entering(b).len()).map(|run| {
            let first = places[run[0] as usize] as usize;
            first..first + run.len()
        });
        Self {
            runs: runs.collect(),
            upward: Shortcuts::new(order.iter().map(|&v| done.leaving(v)), &places, |link| link.next_to_other),
            downward: Shortcuts::new(order.iter().map(|&v| done.entering(v)), &places, |link| link.next_to_own),
            places,
            flat_arcs: FlatArcs::of(graph),
        }
    }

    /// The number of arcs that a sweep reads.
    pub fn downward_arc_count(&self) -> usize {
        self.downward.arcs.len()
    }

    /// Writes the row of each of `sources`. Without `predecessors` no work is spent on them.
    ///
    /// # Errors
    /// If a source is no vertex, a matrix has the wrong size, or `P` is too narrow.
    pub fn phast<P: Predecessor>(
        &self,
        sources: &[u32],
        threads: usize,
        distances: &mut [W],
        predecessors: Option<&mut [P]>,
    ) -> Result<(), Error> {
        let bytes = size_of_val(distances) + predecessors.as_deref().map_or(0, size_of_val);
        let rows = Band { sources, distances, predecessors };
        rows.check(self.places.len())?;
        self.solve(rows, threads, Arch::new(), bytes > CACHED_BYTES);
        Ok(())
    }

    fn solve<P: Predecessor>(&self, rows: Band<'_, W, P>, threads: usize, arch: Arch, is_large: bool) {
        let vertex_count = self.places.len();
        let has_paths = rows.predecessors.is_some();
        // Rows whose trees need mending are read again at once, so they had better stay in cache.
        let needs_mending = has_paths && !self.flat_arcs.is_empty();
        share_out(threads, rows.split(LANES, vertex_count), |bands| {
            let mut sweep = Sweep::<W, P>::new(self, has_paths);
            let mut reached = Vec::new();
            for mut band in bands {
                sweep.run(band.sources, arch);
                let stream = (is_large && !needs_mending).then(|| Stream::new(arch));
                write_rows(sweep.distances(), &self.places, band.distances, arch, stream.as_ref());
                let Some(predecessors) = band.predecessors.take() else { continue };
                write_rows(sweep.predecessors(), &self.places, predecessors, arch, stream.as_ref());
                if needs_mending {
                    let rows = band.distances.chunks(vertex_count).zip(predecessors.chunks_mut(vertex_count));
                    for (&source, (distances, predecessors)) in band.sources.iter().zip(rows) {
                        self.flat_arcs.mend(source, distances, predecessors, &mut reached);
                    }
                }
            }
        });
    }
}
