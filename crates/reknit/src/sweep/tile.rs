//! One thread's work: every scheduled row, over one tile of columns.

use std::ops::ControlFlow;

use fearless_simd::Simd;

use super::kernel::{GROUP, Row, combine};
use super::seeds::Seeds;
use super::{Hierarchy, Sweep};
use crate::Weight;
use crate::dijkstra::Dijkstra;
use crate::instruction_set::with_simd;
use crate::knots::Untangler;
use crate::lanes::LANES;
use crate::predecessor::Label;
use crate::query::{Outlet, Pending};

/// Rows are announced to the outlet in batches, so that it can wait for all their pages at once.
const ANNOUNCED_TOGETHER: usize = 32;

/// The memory that a thread reuses from tile to tile.
pub(crate) struct Workspace<W, P> {
    seeds: Seeds<W, P>,
    distances: Vec<W>,
    labels: Vec<P>,
}

impl<W: Weight, P: Label> Workspace<W, P> {
    pub fn new(sweep: &Sweep<'_, W>) -> Self {
        Self { seeds: Seeds::new(sweep.hierarchy.vertex_at.len()), distances: Vec::new(), labels: Vec::new() }
    }

    /// Hands every source's distances to `targets` to the outlet.
    pub fn run(&mut self, sweep: &Sweep<'_, W>, targets: &[u32], outlet: &mut impl Outlet<W, P>) -> ControlFlow<()> {
        let Sweep { hierarchy, schedule, knots, instruction_set } = sweep;
        let mut columns = targets.to_vec();
        let untangler = Untangler::new(knots, &mut columns);
        let width = columns.len().next_multiple_of(GROUP);
        let distances = aligned_rows(&mut self.distances, schedule.slot_count, width);
        let labels = aligned_rows(&mut self.labels, schedule.slot_count, width);
        let mut rows: Vec<_> = distances.zip(labels).map(|(distances, labels)| Row { distances, labels }).collect();

        let core = &mut rows[..hierarchy.core_size];
        plant(&mut self.seeds, sweep, &columns, core);
        solve_core(hierarchy, core, columns.len(), &|| outlet.proceed())?;
        with_simd!(instruction_set, simd => descend(simd, sweep, &self.seeds, untangler, &mut rows, targets.len(), outlet))
    }
}

/// Sows the seeds of `columns`, and starts the core's rows from theirs.
fn plant<W: Weight, P: Label>(
    seeds: &mut Seeds<W, P>,
    sweep: &Sweep<'_, W>,
    columns: &[u32],
    core: &mut [Row<'_, W, P>],
) {
    with_simd!(sweep.instruction_set, simd => {
        seeds.sow(simd, sweep.hierarchy, columns);
        for (row, position) in core.iter_mut().zip(0..) {
            row.clear();
            seeds.mend(simd, position, row);
        }
    });
}

/// Computes the rows below the core, and hands out the first `width` columns of every source's row.
#[inline(always)]
fn descend<S: Simd, W: Weight, P: Label>(
    simd: S,
    Sweep { hierarchy, schedule, knots, .. }: &Sweep<'_, W>,
    seeds: &Seeds<W, P>,
    mut untangler: Untangler<'_, W>,
    rows: &mut [Row<'_, W, P>],
    width: usize,
    outlet: &mut impl Outlet<W, P>,
) -> ControlFlow<()> {
    let mut position_in = vec![0; rows.len()];
    let (mut last_slot, mut last_outputs) = (0, &[][..]);
    let mut upcoming = schedule.outputs.items().chunks(ANNOUNCED_TOGETHER);
    let mut announced = 0;
    for (step, inputs) in schedule.steps.iter().zip(schedule.inputs.iter()) {
        while announced < last_outputs.len() + 2 {
            upcoming.next().unwrap_or_default().iter().for_each(|&row| outlet.expect(row as usize));
            announced += ANNOUNCED_TOGETHER;
        }
        announced -= last_outputs.len();
        let mut row = std::mem::take(&mut rows[step.slot as usize]);
        // The last row goes out while this one is computed, so the memory bus and the vector units work together.
        let mut pending = hand_out(simd, outlet, last_outputs, &rows[last_slot], width)?;
        if step.position as usize >= hierarchy.core_size {
            combine(simd, &mut row, inputs, rows, &mut pending);
            // A row has no predecessor in its own column, so the arc that leads to it supplies one.
            for arc in inputs.iter().filter(|_| P::IS_KEPT) {
                for column in seeds.own_columns(position_in[arc.other as usize]) {
                    let label = &mut row.labels.as_flattened_mut()[column];
                    *label = if *label == P::BLANK { P::naming(arc.last) } else { *label };
                }
            }
            seeds.mend(simd, step.position, &mut row);
        }
        pending.finish(simd);
        if P::IS_KEPT && !knots.is_empty() {
            let source = hierarchy.vertex_at[step.position as usize];
            untangler.untangle(source, row.distances.as_flattened(), row.labels.as_flattened_mut());
        }
        position_in[step.slot as usize] = step.position;
        rows[step.slot as usize] = row;
        (last_slot, last_outputs) = (step.slot as usize, &schedule.outputs[step.position as usize]);
    }
    hand_out(simd, outlet, last_outputs, &rows[last_slot], width)?.finish(simd);
    ControlFlow::Continue(())
}

/// Hands `row` out as each of `outputs`. The last of them is left pending.
#[inline(always)]
fn hand_out<'a, S: Simd, W, P, O: Outlet<W, P>>(
    simd: S,
    outlet: &'a mut O,
    outputs: &[u32],
    row: &'a Row<'_, W, P>,
    width: usize,
) -> ControlFlow<(), O::Pending<'a>> {
    let Some((&last, repeats)) = outputs.split_last() else { return ControlFlow::Continue(Default::default()) };
    let (distances, labels) = (&row.distances.as_flattened()[..width], &row.labels.as_flattened()[..width]);
    for &output in repeats {
        outlet.accept(output as usize, distances, labels)?.finish(simd);
    }
    outlet.accept(last as usize, distances, labels)
}

/// The micro-solution: one backward search of the core for each column, from wherever its seeds reach the core.
fn solve_core<W: Weight, P: Label>(
    hierarchy: &Hierarchy<W>,
    rows: &mut [Row<'_, W, P>],
    width: usize,
    proceed: &dyn Fn() -> ControlFlow<()>,
) -> ControlFlow<()> {
    if rows.is_empty() {
        return ControlFlow::Continue(());
    }
    let mut dijkstra = Dijkstra::new(rows.len());
    let (mut distances, mut labels) = (vec![W::ZERO; rows.len()], vec![P::BLANK; rows.len()]);
    for (block, lane) in (0..width).map(|column| (column / LANES, column % LANES)) {
        proceed()?;
        for (index, row) in rows.iter().enumerate() {
            (distances[index], labels[index]) = (row.distances[block][lane], row.labels[block][lane]);
        }
        dijkstra.spread(&mut distances, &mut labels, |head, label| {
            let arcs = hierarchy.incoming[head as usize].iter();
            arcs.map(move |arc| (arc.other, arc.weight, if label == P::BLANK { P::naming(arc.last) } else { label }))
        });
        for (index, row) in rows.iter_mut().enumerate() {
            (row.distances[block][lane], row.labels[block][lane]) = (distances[index], labels[index]);
        }
    }
    ControlFlow::Continue(())
}

/// Cuts `store` into rows that start on cache lines.
fn aligned_rows<T: bytemuck::Pod>(
    store: &mut Vec<T>,
    count: usize,
    width: usize,
) -> impl Iterator<Item = &mut [[T; LANES]]> {
    // A stride that is a multiple of the page size would put the same column of all rows into one cache set.
    let stride = width + LANES;
    if store.len() < count * stride + LANES {
        *store = Vec::new();
        *store = bytemuck::zeroed_vec(count * stride + LANES);
    }
    let skipped = (store.as_ptr().addr().wrapping_neg() % 64).checked_div(size_of::<T>()).unwrap_or(0);
    store[skipped..].chunks_exact_mut(stride).take(count).map(move |row| row[..width].as_chunks_mut().0)
}
