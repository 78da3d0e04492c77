//! The blocked kernel: every scheduled row over one tile of columns, for answers that have every cell.
//!
//! The rows are cut into short *runs*, and the tile into narrow *strips*. A *pass* computes one strip of all rows of a
//! run, so most of what it reads is in the first-level cache. Meanwhile it hands out the cells of the pass before, so
//! that the memory bus and the vector units work together.

use std::ops::{ControlFlow, Range};

use fearless_simd::Simd;

use super::follower::{Follower, Wins};
use super::formula::{Cells, Input};
use super::plan::Sweep;
use super::run::{Run, RunRow};
use super::shape::Shape;
use super::workspace::{Tile, Workspace};
use crate::Weight;
use crate::instruction_set::with_simd;
use crate::knots::Untangler;
use crate::lanes::{GROUP_BLOCKS, LANES, bits_of};
use crate::outlet::{Outlet, Pending, Values};
use crate::predecessor::Label;

impl<W: Weight, P: Label, F: Follower> Workspace<W, P, F> {
    /// Hands the outlet every source's paths to `targets`.
    pub fn run(&mut self, sweep: &Sweep<'_, W>, targets: &[u32], outlet: &mut impl Outlet<W, P>) -> ControlFlow<()> {
        let mut columns = targets.to_vec();
        let untangler = Untangler::new(sweep.knots, &mut columns);
        let tile = self.start_tile(sweep, &columns)?;
        with_simd!(sweep.instruction_set, simd => descend(simd, sweep, tile, untangler, outlet))
    }
}

/// A row of the result that is being handed out.
struct Output<R> {
    /// The index in its run of the row that has its cells, and that row's first cell.
    index: usize,
    first: usize,
    row: R,
}

#[inline(always)]
fn descend<S: Simd, W: Weight, P: Label, F: Follower>(
    simd: S,
    sweep: &Sweep<'_, W>,
    mut tile: Tile<'_, W, P, F>,
    mut untangler: Untangler<'_, W>,
    outlet: &mut impl Outlet<W, P>,
) -> ControlFlow<()> {
    let Shape { run_length, strip_groups } = sweep.schedule.shape;
    let strips = tile.groups.div_ceil(strip_groups);
    let (mut run, mut wins, mut outputs, mut earlier_outputs) =
        (Run::default(), Wins::default(), Vec::new(), Vec::new());
    // One further run has no rows, and only hands out the last cells.
    for first_step in (0..sweep.schedule.steps.len() + run_length).step_by(run_length) {
        run.load(sweep, &tile, first_step);
        std::mem::swap(&mut outputs, &mut earlier_outputs);
        outputs.clear();
        for (index, row) in run.rows.iter().enumerate() {
            for &output in &sweep.schedule.outputs[row.position as usize] {
                outputs.push(Output { index, first: row.start as usize * LANES, row: outlet.open(output as usize)? });
            }
        }
        for strip in 0..strips {
            let [first, end] =
                [strip, strip + 1].map(|strip| (tile.groups.min(strip * strip_groups) * GROUP_BLOCKS) as u32);
            let (mut leaving, ready) = match strip {
                0 => (&mut earlier_outputs[..], usize::MAX),
                _ => (&mut outputs[..], first as usize * LANES),
            };
            let mut index = 0;
            while index < run_length {
                // The next row's strip will overwrite the cells of this index, so they must leave now. If several rows
                // of the result have them, the row of this index is computed beside the last.
                let mut pending = Default::default();
                if leaving.first().is_some_and(|output| output.index == index)
                    && let Some(Output { first, row, .. }) = leaving.split_off_first_mut()
                {
                    let (distances, labels) = (tile.cells.distances.as_flattened(), tile.cells.labels.as_flattened());
                    pending = outlet.advance(
                        simd,
                        row,
                        ready,
                        Values { first: *first, distances, labels, sums: tile.follower.sums() },
                    );
                }
                let is_last = leaving.first().is_none_or(|output| output.index != index);
                let row = run.rows.get_mut(index).filter(|_| is_last);
                let mut written = 0;
                if let Some(row) = row.as_deref().filter(|row| !row.is_core) {
                    let inputs = &run.inputs[row.inputs.clone()];
                    combine(simd, sweep, &mut tile, (row, inputs), first..end, (&mut pending, &mut wins));
                    written = (end - first) as usize;
                }
                pending.finish(simd, written, tile.cells.distances.as_flattened(), tile.cells.labels.as_flattened());
                if let Some(row) = row {
                    complete(simd, sweep, &mut tile, (row, &run.last_arcs), first..end);
                }
                index += usize::from(is_last);
            }
        }
        if P::IS_KEPT && !sweep.knots.is_empty() {
            for row in &run.rows {
                let blocks = row.start as usize..row.start as usize + tile.groups * GROUP_BLOCKS;
                let Cells { distances, labels } = &mut tile.cells;
                let source = sweep.hierarchy.vertex_at[row.position as usize];
                untangler.untangle(source, distances[blocks.clone()].as_flattened(), labels[blocks].as_flattened_mut());
            }
        }
    }
    ControlFlow::Continue(())
}

/// Applies the formula to one strip of one row, and tells the follower of the winners.
#[inline(always)]
fn combine<S: Simd, W: Weight, P: Label, F: Follower>(
    simd: S,
    sweep: &Sweep<'_, W>,
    Tile { cells, follower, .. }: &mut Tile<'_, W, P, F>,
    (row, inputs): (&RunRow, &[Input<W>]),
    strip: Range<u32>,
    (pending, wins): (&mut impl Pending<W, P>, &mut Wins),
) {
    if F::IS_PRESENT {
        wins.reset(inputs.len(), &strip);
    }
    cells.combine(
        simd,
        (row.start, inputs),
        strip,
        pending,
        #[inline(always)]
        |input, block, stays| {
            if F::IS_PRESENT {
                wins.set(input, block, !bits_of(stays));
            }
        },
    );
    if F::IS_PRESENT {
        wins.tell(simd, *follower, (row.start as usize, inputs, sweep.hierarchy.upward.start(row.position as usize)));
    }
}

/// Does what is left for the strip after that: its seeds, its radius, and its sums.
#[inline(always)]
fn complete<S: Simd, W: Weight, P: Label, F: Follower>(
    simd: S,
    sweep: &Sweep<'_, W>,
    Tile { cells, seeds, follower, .. }: &mut Tile<'_, W, P, F>,
    (row, last_arcs): (&mut RunRow, &[(u32, P)]),
    strip: Range<u32>,
) {
    let (start, end) = (row.start as usize, strip.end as usize);
    let blocks = start + strip.start as usize..start + end;
    if (row.next_special_column as usize) < end * LANES {
        // An input row has no predecessor in the column of its own vertex. Where that cell has won, the path is
        // the arc to that vertex alone, so the arc names the predecessor.
        while let Some(&(column, last)) = row.take_last_arc(last_arcs, end * LANES) {
            let label = &mut cells.labels.as_flattened_mut()[start * LANES + column as usize];
            *label = if *label == P::BLANK { last } else { *label };
        }
        row.next_seed = seeds.mend(simd, row.next_seed, end, (cells, start), *follower);
        row.find_special_column(seeds, last_arcs);
    }
    if sweep.radius < W::LARGEST {
        cells.clip(blocks.clone(), sweep.radius);
    }
    if F::IS_PRESENT && row.is_source {
        for block in blocks {
            follower.finish(simd, block, row.position, &cells.distances[block]);
        }
    }
}
