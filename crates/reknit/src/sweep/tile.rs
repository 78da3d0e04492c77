//! One thread's work: every scheduled row, over one tile of columns.

use std::ops::ControlFlow;

use super::kernel::{Row, combine};
use super::seeds::Seeds;
use super::{Hierarchy, Sweep};
use crate::Weight;
use crate::dijkstra::Dijkstra;
use crate::knots::Untangler;
use crate::predecessor::Label;
use crate::query::Outlet;

/// Rows are padded to whole cache lines of the narrowest type, so no loop has a slow remainder.
pub(super) const LANES: usize = 64;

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
    pub fn run(&mut self, sweep: &Sweep<'_, W>, targets: &[u32], outlet: &mut dyn Outlet<W, P>) -> ControlFlow<()> {
        let Sweep { hierarchy, schedule, knots, instruction_set, .. } = sweep;
        let mut columns = targets.to_vec();
        let mut untangler = Untangler::new(knots, &mut columns);
        let width = columns.len().next_multiple_of(LANES);
        let distances = aligned_rows(&mut self.distances, schedule.slot_count, width);
        let labels = aligned_rows(&mut self.labels, schedule.slot_count, width);
        let mut rows: Vec<_> = distances.zip(labels).map(|(distances, labels)| Row { distances, labels }).collect();
        let mut position_in = vec![0; rows.len()];

        let seeds = &mut self.seeds;
        instruction_set.run(
            #[inline(always)]
            || seeds.sow(hierarchy, &columns),
        );
        solve_core(hierarchy, seeds, &mut rows[..hierarchy.core_size], columns.len(), outlet)?;

        instruction_set.run(
            #[inline(always)]
            || {
                for (step, inputs) in schedule.steps.iter().zip(schedule.inputs.iter()) {
                    let mut row = std::mem::take(&mut rows[step.slot as usize]);
                    if step.position as usize >= hierarchy.core_size {
                        combine(&mut row, inputs, &rows);
                        // A row has no predecessor in its own column, so the arc that leads to it supplies one.
                        for arc in inputs.iter().filter(|_| P::IS_KEPT) {
                            for &column in seeds.own_columns(position_in[arc.other as usize]) {
                                if row.labels[column as usize] == P::BLANK {
                                    row.labels[column as usize] = P::naming(arc.last);
                                }
                            }
                        }
                        seeds.mend(step.position, &mut row);
                    }
                    if P::IS_KEPT && !knots.is_empty() {
                        untangler.untangle(hierarchy.vertex_at[step.position as usize], row.distances, row.labels);
                    }
                    for &output in &schedule.outputs[step.position as usize] {
                        outlet.accept(
                            output as usize,
                            &row.distances[..targets.len()],
                            &row.labels[..targets.len()],
                        )?;
                    }
                    position_in[step.slot as usize] = step.position;
                    rows[step.slot as usize] = row;
                }
                ControlFlow::Continue(())
            },
        )
    }
}

/// The micro-solution: one backward search of the core for each column, from wherever its seeds reach the core.
fn solve_core<W: Weight, P: Label>(
    hierarchy: &Hierarchy<W>,
    seeds: &Seeds<W, P>,
    rows: &mut [Row<'_, W, P>],
    width: usize,
    outlet: &dyn Outlet<W, P>,
) -> ControlFlow<()> {
    if rows.is_empty() {
        return ControlFlow::Continue(());
    }
    for (row, position) in rows.iter_mut().zip(0..) {
        combine(row, &[], &[]);
        seeds.mend(position, row);
    }
    let mut dijkstra = Dijkstra::new(rows.len());
    let (mut distances, mut labels) = (vec![W::ZERO; rows.len()], vec![P::BLANK; rows.len()]);
    for column in 0..width {
        outlet.proceed()?;
        for (index, row) in rows.iter().enumerate() {
            (distances[index], labels[index]) = (row.distances[column], row.labels[column]);
        }
        dijkstra.spread(&mut distances, &mut labels, |head, label| {
            let arcs = hierarchy.incoming[head as usize].iter();
            arcs.map(move |arc| (arc.other, arc.weight, if label == P::BLANK { P::naming(arc.last) } else { label }))
        });
        for (index, row) in rows.iter_mut().enumerate() {
            (row.distances[column], row.labels[column]) = (distances[index], labels[index]);
        }
    }
    ControlFlow::Continue(())
}

/// Cuts `store` into rows that start on cache lines.
fn aligned_rows<T: bytemuck::Pod>(store: &mut Vec<T>, count: usize, width: usize) -> impl Iterator<Item = &mut [T]> {
    // A stride that is a multiple of the page size would put the same column of all rows into one cache set.
    let stride = width | LANES;
    if store.len() < count * stride + LANES {
        *store = Vec::new();
        *store = bytemuck::zeroed_vec(count * stride + LANES);
    }
    let skipped = (store.as_ptr().addr().wrapping_neg() % 64).checked_div(size_of::<T>()).unwrap_or(0);
    store[skipped..].chunks_exact_mut(stride).take(count).map(move |row| &mut row[..width])
}
