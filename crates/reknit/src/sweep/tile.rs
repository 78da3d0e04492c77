//! The cache-blocked kernel for answers that have every cell. It computes all scheduled rows for one tile of columns.
//!
//! The rows are cut into short *runs*, and the tile into narrow *strips* of columns. A *pass* computes one strip of all
//! rows of a run, so most of what it reads is in the L1 cache. Each row's strip is written out while the next one is
//! computed, which keeps the memory bus and the vector units busy at the same time.

use std::ops::{ControlFlow, Range};

use fearless_simd::Simd;

use super::follower::{Follower, Wins};
use super::plan::Sweep;
use super::run::{Run, RunRow};
use super::shape::Shape;
use super::workspace::{Tile, Workspace};
use crate::Weight;
use crate::instruction_set::with_simd;
use crate::knots::Untangler;
use crate::lanes::{GROUP_BLOCKS, LANES};
use crate::outlet::{Outlet, Pending, Values};
use crate::predecessor::Label;

impl<W: Weight, P: Label, F: Follower> Workspace<W, P, F> {
    /// Computes the paths from every source to `targets`, and passes them to the outlet.
    pub fn run(&mut self, sweep: &Sweep<'_, W>, targets: &[u32], outlet: &mut impl Outlet<W, P>) -> ControlFlow<()> {
        let mut columns = targets.to_vec();
        let untangler = Untangler::new(sweep.knots, &mut columns);
        let tile = self.start_tile(sweep, &columns)?;
        with_simd!(sweep.instruction_set, simd => descend(simd, sweep, tile, untangler, outlet))
    }
}

/// Computes the rows below the core, and passes the row of every source to the outlet.
#[inline(always)]
fn descend<S: Simd, W: Weight, P: Label, F: Follower, O: Outlet<W, P>>(
    simd: S,
    sweep: &Sweep<'_, W>,
    mut tile: Tile<'_, W, P, F>,
    mut untangler: Untangler<'_, W>,
    outlet: &mut O,
) -> ControlFlow<()> {
    let Shape { run_length, strip_groups } = sweep.schedule.shape;
    let (blocks, strip_blocks) = ((tile.groups * GROUP_BLOCKS) as u32, (strip_groups * GROUP_BLOCKS) as u32);
    let (mut run, mut wins, mut open_rows) = (Run::default(), Wins::default(), Vec::new());
    let mut pending = O::Pending::default();
    for tasks in sweep.schedule.tasks.chunks(run_length) {
        run.load(sweep, &tile, tasks);
        open_rows.clear();
        for &output in &run.outputs {
            open_rows.push(outlet.open(output as usize)?);
        }
        for first in (0..blocks).step_by(strip_blocks as usize) {
            let strip = first..blocks.min(first + strip_blocks);
            for row in &mut run.rows {
                let mut written = 0;
                if !row.is_core {
                    let inputs = &run.inputs[row.inputs.clone()];
                    // Only a follower needs the numbers of the arcs, so a plain sweep skips the lookup.
                    let first_arc = if F::IS_PRESENT { sweep.hierarchy.upward.start(row.position as usize) } else { 0 };
                    let arc_of = move |input| first_arc + input;
                    let (cells, follower) = (&mut tile.cells, &mut *tile.follower);
                    wins.combine(simd, (cells, &mut pending), (row.start, inputs, strip.clone()), (follower, arc_of));
                    written = strip.len();
                }
                complete(simd, sweep, &mut tile, (row, &run.last_arcs), strip.clone());
                let first = row.start as usize * LANES;
                let (distances, labels) = (tile.cells.distances.as_flattened(), tile.cells.labels.as_flattened_mut());
                // With knots, the strip is the whole row of the tile.
                if P::IS_KEPT && !sweep.knots.is_empty() {
                    let (source, cells) =
                        (sweep.hierarchy.vertex_at[row.position as usize], first..first + strip.len() * LANES);
                    untangler.untangle(source, &distances[cells.clone()], &mut labels[cells]);
                }
                // Cells that are still pending must be written first. If several result rows receive this row's cells,
                // only the last of them is left pending.
                let mut outputs = open_rows[row.outputs.clone()].iter_mut();
                loop {
                    std::mem::take(&mut pending).finish(simd, std::mem::take(&mut written), distances, labels);
                    let Some(output) = outputs.next() else { break };
                    let values = Values { first, distances, labels, sums: tile.follower.sums() };
                    pending = outlet.advance(simd, output, strip.end as usize * LANES, values);
                    if outputs.len() == 0 {
                        break;
                    }
                }
            }
        }
    }
    pending.finish(simd, 0, tile.cells.distances.as_flattened(), tile.cells.labels.as_flattened());
    ControlFlow::Continue(())
}

/// Finishes a strip after the formula has run: applies its seeds, cuts it off at the radius, and completes its sums.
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
        // An input row has no predecessor in the column of its own vertex. Where that cell has won, the path is just
        // the arc to that vertex, so the arc supplies the predecessor.
        while let Some(&(column, last)) = row.take_last_arc(last_arcs, end * LANES) {
            let label = &mut cells.labels.as_flattened_mut()[start * LANES + column as usize];
            *label = if *label == P::BLANK { last } else { *label };
        }
        row.next_seed = seeds.apply(simd, row.next_seed, end, (cells, start), *follower);
        row.find_special_column(seeds, last_arcs);
    }
    if sweep.radius < W::LARGEST {
        cells.clip(blocks.clone(), sweep.radius);
    }
    if F::IS_PRESENT && !row.outputs.is_empty() {
        for block in blocks {
            follower.finish(simd, block, row.position, &cells.distances[block]);
        }
    }
}
