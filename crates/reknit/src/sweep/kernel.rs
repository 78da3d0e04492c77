//! The row formula: `row(v) = min over v→z of w(v,z) + row(z)`, with the predecessor of the winner.

use fearless_simd::Simd;

use crate::Weight;
use crate::disassembly::Shortcut;
use crate::lanes::LANES;
use crate::predecessor::Label;
use crate::query::Pending;

/// Rows are a multiple of this many columns wide: the most that are held in registers at once.
pub(super) const GROUP: usize = 4 * LANES;

/// Consecutive columns of one row.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Block<W, P> {
    pub distances: [W; LANES],
    pub labels: [P; LANES],
}

impl<W: Weight, P: Label> Block<W, P> {
    pub const UNREACHED: Self = Self { distances: [W::INFINITY; LANES], labels: [P::BLANK; LANES] };

    /// The paths that lead over an arc of `weight` and then on as in another row.
    #[inline(always)]
    pub fn over<S: Simd>(simd: S, weight: W, distances: &[W; LANES], labels: &[P; LANES]) -> Self {
        Self { distances: W::shifted(simd, distances, weight), labels: *labels }
    }

    /// Takes the other's path in each column where that is shorter.
    #[inline(always)]
    pub fn improve<S: Simd>(&mut self, simd: S, other: Self) {
        let wins = W::lower(simd, &mut self.distances, &other.distances);
        P::blend(simd, wins, &mut self.labels, &other.labels);
    }
}

/// One row of a tile.
pub(super) struct Row<'a, W, P> {
    pub distances: &'a mut [[W; LANES]],
    pub labels: &'a mut [[P; LANES]],
}

impl<W, P> Default for Row<'_, W, P> {
    fn default() -> Self {
        Self { distances: &mut [], labels: &mut [] }
    }
}

impl<W: Weight, P: Label> Row<'_, W, P> {
    pub fn clear(&mut self) {
        self.distances.fill([W::INFINITY; LANES]);
        self.labels.fill([P::BLANK; LANES]);
    }
}

/// Computes `row` from the `rows` that `arcs` name, and advances `pending` in step. The first arc wins ties.
#[inline(always)]
pub(super) fn combine<S: Simd, W: Weight, P: Label>(
    simd: S,
    row: &mut Row<'_, W, P>,
    arcs: &[Shortcut<W>],
    rows: &[Row<'_, W, P>],
    pending: &mut impl Pending,
) {
    // As many blocks as fit into twelve registers, which leaves some for the weight and the candidates.
    match const { 12 * size_of::<S::u32s>() / size_of::<Block<W, P>>() } {
        4.. => combine_in_groups::<S, W, P, 4>(simd, row, arcs, rows, pending),
        2.. => combine_in_groups::<S, W, P, 2>(simd, row, arcs, rows, pending),
        _ => combine_in_groups::<S, W, P, 1>(simd, row, arcs, rows, pending),
    }
}

#[inline(always)]
fn combine_in_groups<S: Simd, W: Weight, P: Label, const BLOCKS: usize>(
    simd: S,
    row: &mut Row<'_, W, P>,
    arcs: &[Shortcut<W>],
    rows: &[Row<'_, W, P>],
    pending: &mut impl Pending,
) {
    let Some((first, others)) = arcs.split_first() else { return row.clear() };
    let groups = row.distances.as_chunks_mut::<BLOCKS>().0.iter_mut().zip(row.labels.as_chunks_mut::<BLOCKS>().0);
    for (group, (distances, labels)) in groups.enumerate() {
        let input = |arc: &Shortcut<W>| {
            let Row { distances, labels } = &rows[arc.other as usize];
            (&distances.as_chunks::<BLOCKS>().0[group], &labels.as_chunks::<BLOCKS>().0[group])
        };
        let mut best = [Block::UNREACHED; BLOCKS];
        let above = input(first);
        for (block, best) in best.iter_mut().enumerate() {
            *best = Block::over(simd, first.weight, &above.0[block], &above.1[block]);
        }
        for arc in others {
            let above = input(arc);
            for (block, best) in best.iter_mut().enumerate() {
                best.improve(simd, Block::over(simd, arc.weight, &above.0[block], &above.1[block]));
            }
        }
        for (block, best) in best.iter().enumerate() {
            (distances[block], labels[block]) = (best.distances, best.labels);
        }
        pending.advance(simd, BLOCKS * LANES);
    }
}
