//! Chooses how a query is answered, cuts it into units of work, and spreads those over threads.

use std::num::NonZero;
use std::ops::{ControlFlow, Range};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::Query;
use super::consumer::{Consumer, Outlet, Pending, Piece};
use crate::dijkstra::{Dijkstra, search_cost};
use crate::disassembly::is_set;
use crate::instruction_set::with_simd;
use crate::knots::Knots;
use crate::predecessor::Label;
use crate::sweep::{Sweep, Tiling, Workspace};
use crate::{Disassembly, Error, Limits, Weight};

/// Disassembly is not tried for fewer rows than this, nor for a graph with more arcs a vertex.
const FEWEST_ROWS: usize = 64;
const DENSEST: usize = 64;
/// With fewer vertices either way is instant, and always sweeping keeps all blocks of a matrix consistent.
const SMALL_GRAPH: usize = 1000;
/// Fewer pairs than this are done before a thread has started.
const PAIRS_PER_THREAD: usize = 400_000;
const PAIRS_PER_REPORT: u64 = 1 << 20;

impl<W: Weight> Query<'_, W> {
    pub(super) fn run<P: Label, C: Consumer<W, P>>(
        &self,
        sources: &[u32],
        targets: &[u32],
        consumer: &C,
    ) -> Result<(), Error> {
        if sources.is_empty() || targets.is_empty() {
            return Ok(());
        }
        let own;
        let disassembly = match self.disassembly {
            None if sources.len() >= FEWEST_ROWS && self.graph.arc_count() <= DENSEST * self.graph.vertex_count() => {
                own = Disassembly::for_rows(self.graph, Limits::default(), sources.len(), self.cancel)?;
                Some(&own)
            }
            given => given,
        };
        if let Some(disassembly) = disassembly.filter(|it| sweeping_pays(it, sources.len(), targets.len())) {
            let (hierarchy, no_knots) = (disassembly.hierarchy(), Knots::none());
            let knots = if P::IS_KEPT { disassembly.knots() } else { &no_knots };
            let sweep = Sweep::new(hierarchy, knots, sources, self.instruction_set);
            let mut targets = std::borrow::Cow::Borrowed(targets);
            if C::MERGES_COLUMNS {
                // Neighbours in the hierarchy share their ancestors, so such tiles have the fewest seeds.
                targets.to_mut().sort_unstable_by_key(|&target| hierarchy.position_of[target as usize]);
            }
            let notes = (C::NOTE_BYTES * sources.len()) as u64;
            let budget = self.memory.map(|memory| memory.saturating_sub(notes));
            if let Some(mut tiling) = sweep.tiling::<P>(&targets, consumer.overlap(), budget) {
                tiling.bytes_per_thread += notes;
                return self.sweep(&sweep, tiling, sources.len(), &targets, consumer);
            }
        }
        self.search(sources, targets, consumer)
    }

    /// A unit is a tile of columns.
    fn sweep<P: Label, C: Consumer<W, P>>(
        &self,
        sweep: &Sweep<'_, W>,
        tiling: Tiling,
        rows: usize,
        targets: &[u32],
        consumer: &C,
    ) -> Result<(), Error> {
        let threads = self.thread_count(rows, targets.len(), tiling.bytes_per_thread)?;
        let mut width = tiling.width;
        if !C::MERGES_COLUMNS && threads > 1 {
            // Every thread gets as many tiles as the others.
            let tiles = targets.len().div_ceil(width).next_multiple_of(threads.min(targets.len()));
            width = width.min(targets.len().div_ceil(tiles).next_multiple_of(32));
        }
        let workspace = || Workspace::new(sweep);
        self.spread(threads, targets.len().div_ceil(width), workspace, |workspace, tile| {
            let columns = tile * width..targets.len().min((tile + 1) * width);
            let computed = &targets[columns.start..targets.len().min(columns.end + consumer.overlap())];
            self.deliver(consumer, tile, columns, |outlet| workspace.run(sweep, computed, outlet))
        })
    }

    /// A unit is a row, found by Dijkstra.
    fn search<P: Label, C: Consumer<W, P>>(&self, sources: &[u32], targets: &[u32], consumer: &C) -> Result<(), Error> {
        let (graph, cell) = (self.graph, size_of::<W>() + size_of::<P>());
        let size = graph.vertex_count();
        let is_whole_row = targets.iter().copied().eq(0..size as u32);
        let gathered = if is_whole_row { 0 } else { targets.len() };
        let bytes = (size + gathered) * cell + size * (size_of::<(W, u32)>() + size_of::<u32>());
        // A searched pair takes as long as a hundred swept ones.
        let threads = self.thread_count(sources.len(), 100 * size, bytes as u64)?;
        let workspace = || (Dijkstra::new(size), vec![W::ZERO; size + gathered], vec![P::BLANK; size + gathered]);
        self.spread(threads, sources.len(), workspace, |(dijkstra, distances, labels), row| {
            dijkstra.search(sources[row], &mut distances[..size], &mut labels[..size], |tail, _| {
                graph.arcs_from(tail).iter().map(move |arc| (arc.head, arc.weight, P::naming(tail)))
            });
            for (&target, cell) in targets[..gathered].iter().zip(size..) {
                (distances[cell], labels[cell]) = (distances[target as usize], labels[target as usize]);
            }
            let first = distances.len() - targets.len();
            self.deliver(consumer, row, 0..targets.len(), |outlet| {
                with_simd!(self.instruction_set, simd => { outlet.accept(row, &distances[first..], &labels[first..])?.finish(simd); ControlFlow::Continue(()) })
            })
        })
    }

    fn thread_count(&self, rows: usize, columns: usize, bytes_per_thread: u64) -> Result<usize, Error> {
        static CORES: OnceLock<usize> = OnceLock::new();
        let wanted = self.threads.unwrap_or_else(|| {
            let cores = *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, NonZero::get));
            cores.min(rows.saturating_mul(columns).div_ceil(PAIRS_PER_THREAD))
        });
        match self.memory {
            Some(budget) if budget < bytes_per_thread => {
                Err(Error::BudgetTooSmall { needed: bytes_per_thread, budget })
            }
            Some(budget) => Ok(wanted.min((budget / bytes_per_thread).try_into().unwrap_or(usize::MAX))),
            None => Ok(wanted),
        }
    }

    /// Does the units in ascending order, each thread with a workspace of its own.
    fn spread<S>(
        &self,
        threads: usize,
        units: usize,
        workspace: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, usize) -> ControlFlow<()> + Sync,
    ) -> Result<(), Error> {
        let (next, was_cancelled) = (AtomicUsize::new(0), AtomicBool::new(false));
        let worker = || {
            let mut workspace = workspace();
            let mut mine =
                std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&unit| unit < units);
            if mine.any(|unit| is_set(self.cancel) || work(&mut workspace, unit).is_break()) {
                was_cancelled.store(true, Ordering::Relaxed);
            }
        };
        in_parallel(threads.min(units), &worker)?;
        if was_cancelled.into_inner() { Err(Error::Cancelled) } else { Ok(()) }
    }

    fn deliver<P, C: Consumer<W, P>>(
        &self,
        consumer: &C,
        unit: usize,
        columns: Range<usize>,
        work: impl FnOnce(&mut Delivery<'_, W, C, C::Notes>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut delivery = Delivery { query: self, consumer, notes: C::Notes::default(), columns, unreported: 0 };
        work(&mut delivery)?;
        self.progress.inspect(|report| report(delivery.unreported));
        consumer.close(unit, delivery.notes);
        ControlFlow::Continue(())
    }
}

/// A sweep searches the core once for each column, where Dijkstra searches the graph once for each row.
fn sweeping_pays<W: Weight>(disassembly: &Disassembly<W>, rows: usize, columns: usize) -> bool {
    let (graph, removals) = (disassembly.graph(), disassembly.removals());
    let core_arcs = (removals.removed..removals.order.len()).map(|rank| removals.links[rank].len()).sum();
    // Upward searches in a road network grow with the root of its size.
    let seeding = 3 * graph.vertex_count().isqrt() as u64;
    // Reading and writing a column of the core's rows adds about a third.
    let per_column = search_cost(disassembly.core_vertex_count(), core_arcs) * 4 / 3 + seeding;
    let per_row = search_cost(graph.vertex_count(), graph.arc_count());
    graph.vertex_count() < SMALL_GRAPH || columns as u128 * u128::from(per_column) < rows as u128 * u128::from(per_row)
}

fn in_parallel(threads: usize, worker: &(dyn Fn() + Sync)) -> Result<(), Error> {
    if threads <= 1 {
        worker();
        return Ok(());
    }
    // A pool of its own leaves no threads behind, which a forked process would wait for in vain.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads - 1).build();
    pool.map_err(|error| Error::Threads { reason: error.to_string() })?.in_place_scope(|scope| {
        scope.spawn_broadcast(|_, _| worker());
        worker();
    });
    Ok(())
}

/// Passes one unit's rows to the consumer, and looks after progress and cancelling.
struct Delivery<'a, W, C, N> {
    query: &'a Query<'a, W>,
    consumer: &'a C,
    notes: N,
    columns: Range<usize>,
    unreported: u64,
}

impl<W, P, C: Consumer<W, P>> Outlet<W, P> for Delivery<'_, W, C, C::Notes> {
    type Pending<'a>
        = C::Pending<'a>
    where
        Self: 'a,
        W: 'a,
        P: 'a;

    #[inline(always)]
    fn accept<'a>(&'a mut self, row: usize, distances: &'a [W], labels: &'a [P]) -> ControlFlow<(), C::Pending<'a>> {
        Outlet::<W, P>::proceed(self)?;
        self.unreported += self.columns.len() as u64;
        if self.unreported >= PAIRS_PER_REPORT {
            let pairs = std::mem::take(&mut self.unreported);
            self.query.progress.inspect(|report| report(pairs));
        }
        let piece = Piece { row, columns: self.columns.clone(), distances, labels };
        ControlFlow::Continue(self.consumer.accept(&mut self.notes, piece))
    }

    #[inline(always)]
    fn expect(&self, row: usize) {
        self.consumer.expect(row, &self.columns);
    }

    fn proceed(&self) -> ControlFlow<()> {
        if is_set(self.query.cancel) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
