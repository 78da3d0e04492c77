//! The paths that only lead downward, from each vertex to a tile's columns.

use std::ops::Range;

use super::Hierarchy;
use super::kernel::{Input, Row, improve};
use crate::Weight;
use crate::predecessor::Label;

/// The seeds of one position. Columns are sorted by position here, so that those below a vertex lie together.
#[derive(Clone, Copy, Default)]
struct Span {
    /// The sorted columns from `first` to `end` include all that it has a downward path to.
    first: u32,
    end: u32,
    /// How many of them, from `first`, are the vertex itself.
    own: u32,
    offset: u32,
}

impl Span {
    fn cells(self) -> Range<usize> {
        self.offset as usize..(self.offset + self.end - self.first) as usize
    }
}

/// A shortest path climbs the hierarchy and then descends. The row formula supplies the climbs, and these the descents.
pub(super) struct Seeds<W, P> {
    spans: Vec<Span>,
    /// The positions that have seeds, descending.
    seeded: Vec<u32>,
    /// The tile's column for each sorted column.
    columns: Vec<u32>,
    distances: Vec<W>,
    labels: Vec<P>,
}

impl<W: Weight, P: Label> Seeds<W, P> {
    pub const BYTES_PER_VERTEX: usize = size_of::<Span>() + size_of::<u32>();

    pub fn new(vertex_count: usize) -> Self {
        let spans = vec![Span::default(); vertex_count];
        Self { spans, seeded: Vec::new(), columns: Vec::new(), distances: Vec::new(), labels: Vec::new() }
    }

    /// Runs the backward upward searches of all `targets` at once.
    #[inline(always)]
    pub fn sow(&mut self, hierarchy: &Hierarchy<W>, targets: &[u32]) {
        self.lay_out(hierarchy, targets);
        for &position in &self.seeded {
            let span = self.spans[position as usize];
            let own = span.offset as usize..(span.offset + span.own) as usize;
            self.distances[own.clone()].fill(W::ZERO);
            if (position as usize) < hierarchy.core_size {
                continue;
            }
            // Seeds are laid out in this loop's order, so those of higher vertices come later.
            let cells = span.cells();
            let (distances, later_distances) = self.distances.split_at_mut(cells.end);
            let (labels, later_labels) = self.labels.split_at_mut(cells.end);
            for arc in &hierarchy.incoming[position as usize] {
                let above = self.spans[arc.other as usize];
                let start = (above.offset + span.first - above.first) as usize - cells.end;
                labels[own.clone()].fill(P::naming(arc.last));
                let below =
                    Input { weight: arc.weight, distances: &distances[cells.clone()], labels: &labels[cells.clone()] };
                improve(
                    &mut later_distances[start..][..cells.len()],
                    &mut later_labels[start..][..cells.len()],
                    [below],
                );
            }
            labels[own].fill(P::BLANK);
        }
    }

    fn lay_out(&mut self, hierarchy: &Hierarchy<W>, targets: &[u32]) {
        self.seeded.drain(..).for_each(|position| self.spans[position as usize] = Span::default());
        let position = |target: u32| hierarchy.position_of[target as usize] as usize;
        targets.iter().for_each(|&target| self.spans[position(target)].own += 1);

        let (mut unplaced, mut cells) = (targets.len() as u32, 0);
        for position in (0..self.spans.len()).rev() {
            let mut span = self.spans[position];
            if span.own > 0 {
                span.end = span.end.max(unplaced);
                unplaced -= span.own;
                span.first = unplaced;
            }
            if span.end == 0 {
                continue;
            }
            span.offset = cells;
            cells += span.end - span.first;
            self.spans[position] = span;
            self.seeded.push(position as u32);
            if position >= hierarchy.core_size {
                for arc in &hierarchy.incoming[position] {
                    let above = &mut self.spans[arc.other as usize];
                    above.first = if above.end == 0 { span.first } else { above.first.min(span.first) };
                    above.end = above.end.max(span.end);
                }
            }
        }

        self.columns.clear();
        self.columns.resize(targets.len(), u32::MAX);
        let mut taken = vec![0; targets.len()];
        for (&target, column) in targets.iter().zip(0..) {
            let first = self.spans[position(target)].first as usize;
            self.columns[first + taken[first]] = column;
            taken[first] += 1;
        }
        self.distances.clear();
        self.distances.resize(cells as usize, W::INFINITY);
        self.labels.clear();
        self.labels.resize(cells as usize, P::BLANK);
    }

    /// Mends the row of `position` in the columns below it.
    #[inline(always)]
    pub fn mend(&self, position: u32, row: &mut Row<'_, W, P>) {
        let span = self.spans[position as usize];
        let seeds = self.distances[span.cells()].iter().zip(&self.labels[span.cells()]);
        for (&column, (&distance, &label)) in self.columns[span.first as usize..].iter().zip(seeds) {
            let (present, present_label) = (&mut row.distances[column as usize], &mut row.labels[column as usize]);
            // A seed wins ties, so that a vertex's own column has no predecessor even on a cycle of weight zero.
            let wins = distance <= *present;
            *present = std::hint::select_unpredictable(wins, distance, *present);
            *present_label = std::hint::select_unpredictable(wins, label, *present_label);
        }
    }

    /// The columns whose target is the vertex at `position`.
    #[inline(always)]
    pub fn own_columns(&self, position: u32) -> &[u32] {
        let span = self.spans[position as usize];
        &self.columns[span.first as usize..][..span.own as usize]
    }
}
