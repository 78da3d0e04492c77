//! The memory that each thread keeps for a sweep, and the first stage of every tile, which sows the seeds and computes
//! the rows of the core.

use std::ops::ControlFlow;

use reknit_system::use_huge_pages_once_long;

use super::follower::{Follower, Over, Win};
use super::formula::Cells;
use super::plan::Sweep;
use super::seeds::Seeds;
use crate::Weight;
use crate::cancel::proceed;
use crate::dijkstra::Dijkstra;
use crate::instruction_set::with_simd;
use crate::lanes::{GROUP, GROUP_BLOCKS, LANES};
use crate::predecessor::Label;

/// The memory that a thread reuses from tile to tile.
pub(crate) struct Workspace<W, P, F = ()> {
    seeds: Seeds<W, P>,
    distances: Vec<W>,
    labels: Vec<P>,
    pub follower: F,
}

/// A view of a [`Workspace`] while it works on one tile.
pub(super) struct Tile<'a, W, P, F> {
    pub seeds: &'a Seeds<W, P>,
    pub cells: Cells<'a, W, P>,
    pub follower: &'a mut F,
    /// The first block of each slot.
    pub starts: Vec<u32>,
    pub groups: usize,
}

/// The number of blocks from the start of one row to the start of the next, for rows of `columns` columns.
pub(super) fn stride(columns: usize) -> usize {
    // A stride that is a multiple of the page size would put the same column of all rows into one cache set.
    columns.div_ceil(GROUP) * GROUP_BLOCKS + 1
}

impl<W: Weight, P: Label, F: Follower> Workspace<W, P, F> {
    pub fn new(sweep: &Sweep<'_, W>, follower: F) -> Self {
        let seeds = Seeds::new(sweep.hierarchy.vertex_at.len());
        Self { seeds, distances: Vec::new(), labels: Vec::new(), follower }
    }

    /// Sows the seeds of `columns`, and computes the core's rows, which are in the first slots.
    pub(super) fn start_tile(&mut self, sweep: &Sweep<'_, W>, columns: &[u32]) -> ControlFlow<(), Tile<'_, W, P, F>> {
        let Self { seeds, distances, labels, follower } = self;
        let (stride, groups) = (stride(columns.len()), columns.len().div_ceil(GROUP));
        let (blocks, starts) = (sweep.schedule.block_count(stride), sweep.schedule.starts(stride));
        let mut cells = Cells { distances: aligned(distances, blocks), labels: aligned(labels, blocks) };
        let core = &starts[..sweep.hierarchy.core_size];
        with_simd!(sweep.instruction_set, simd => {
            seeds.sow(simd, sweep, columns, (follower, blocks));
            for (&start, position) in core.iter().zip(0..) {
                cells.combine(simd, (start, &[]), 0..(groups * GROUP_BLOCKS) as u32, &mut (), |_, _, _| ());
                seeds.apply_to_row(simd, position, (&mut cells, start as usize), follower);
            }
        });
        solve_core(sweep, (&mut cells, core), columns.len(), follower)?;
        ControlFlow::Continue(Tile { seeds, cells, follower, starts, groups })
    }
}

/// Computes the core's rows, which the paper calls the micro-solution. For each column it runs one backward search of
/// the core, starting from the core vertices that have a seed.
fn solve_core<W: Weight, P: Label, F: Follower>(
    sweep: &Sweep<'_, W>,
    (cells, starts): (&mut Cells<'_, W, P>, &[u32]),
    width: usize,
    follower: &mut F,
) -> ControlFlow<()> {
    let (hierarchy, size) = (sweep.hierarchy, starts.len());
    if hierarchy.core_arc_count() == 0 {
        return ControlFlow::Continue(());
    }
    let (mut queue, mut distances, mut labels) = (Dijkstra::new(size), vec![W::ZERO; size], vec![P::BLANK; size]);
    // For each position, the number and the head of the arc that has won, or `None` if the seed has won.
    let mut winners = vec![None; if F::IS_PRESENT { size } else { 0 }];
    for (offset, lane) in (0..width).map(|column| (column / LANES, column % LANES)) {
        proceed(sweep.cancel)?;
        let block_of = |position: usize| starts[position] as usize + offset;
        for (position, (distance, label)) in distances.iter_mut().zip(&mut labels).enumerate() {
            (*distance, *label) = (cells.distances[block_of(position)][lane], cells.labels[block_of(position)][lane]);
            if *distance < W::INFINITY {
                queue.offer(position as u32, *distance);
            }
        }
        while let Some((distance, settled)) = queue.pop() {
            let (head, label) = (settled as usize, labels[settled as usize]);
            (cells.distances[block_of(head)][lane], cells.labels[block_of(head)][lane]) = (distance, label);
            if let Some((arc, onward)) = winners.get_mut(head).and_then(Option::take) {
                let (to, from) = (block_of(head), block_of(onward));
                let win = Win { to, from, over: Over::Arc(arc), lanes: 1 << lane, is_first: false };
                with_simd!(sweep.instruction_set, simd => follower.follow(simd, win));
            }
            for (arc, number) in hierarchy.incoming[head].iter().zip(hierarchy.first_incoming_arc(settled)..) {
                let (tail, through) = (arc.other as usize, distance.plus(arc.weight));
                if through < distances[tail] {
                    (distances[tail], labels[tail]) =
                        (through, if label == P::BLANK { P::naming(arc.last) } else { label });
                    if F::IS_PRESENT {
                        winners[tail] = Some((number, head));
                    }
                    queue.offer(arc.other, through);
                }
            }
        }
    }
    ControlFlow::Continue(())
}

/// Returns `blocks` blocks of `store` that start on a cache line. It reallocates `store` if that is too small.
fn aligned<T: bytemuck::Pod>(store: &mut Vec<T>, blocks: usize) -> &mut [[T; LANES]] {
    if store.len() < (blocks + 1) * LANES {
        *store = Vec::new();
        *store = bytemuck::zeroed_vec((blocks + 1) * LANES);
        use_huge_pages_once_long(store, 0..store.len());
    }
    let skipped = (store.as_ptr().addr().wrapping_neg() % 64).checked_div(size_of::<T>()).unwrap_or(0);
    &mut store[skipped..].as_chunks_mut().0[..blocks]
}
