//! *Skims*: a block's distances, and the sums of other quantities along the very same paths.
//!
//! A sweep carries the sums beside the distances. On a graph with a core, and in the rows where the sweep met a knot,
//! they are summed along each source's tree of predecessors instead.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use reknit_system::streaming::{LINE, prefetch};

use super::block::Block;
use super::costs::{Demand, Sweeping, core_arcs};
use super::planner::Plan;
use super::question::{Method, Query};
use super::threads::Threads;
use crate::cancel::proceed;
use crate::error::check_output;
use crate::instruction_set::with_simd;
use crate::lanes::LANES;
use crate::search::{Search, TreeSums};
use crate::sweep::{ArcSums, SummedBlock, Summing};
use crate::{Along, Disassembly, Distance, Error, Weight};

/// The bytes of a band of whole rows with predecessors, unless the memory budget is lower.
const BAND_BYTES: u64 = 256 << 20;

/// A sweep that carries the sums, or else one that finds trees of predecessors.
type SummedSweep<'a, W> = (&'a Disassembly<W>, Option<Summing<'a, W>>);

/// The cells that one unit of work writes: some columns of the distances' rows, and of the sums' rows.
struct Part<'a, D> {
    distances: Vec<&'a mut [D]>,
    /// Quantity after quantity.
    sums: Vec<&'a mut [f64]>,
}

/// The caller's matrices.
struct Skims<'a, D> {
    distances: &'a mut [D],
    sums: &'a mut [f64],
    columns: usize,
}

impl<D> Skims<'_, D> {
    /// Cuts the matrices into `count` parts. Rows are cut into stretches of `width`, and `part_of` takes a stretch's row and
    /// its index in the row.
    fn parts(
        &mut self,
        count: usize,
        width: usize,
        part_of: impl Fn(usize, usize) -> usize,
    ) -> Vec<Mutex<Part<'_, D>>> {
        let mut parts: Vec<_> = (0..count).map(|_| Part { distances: Vec::new(), sums: Vec::new() }).collect();
        let rows = self.distances.len() / self.columns;
        for (row, cells) in self.distances.chunks_mut(self.columns).enumerate() {
            cells.chunks_mut(width).zip(0..).for_each(|(stretch, at)| parts[part_of(row, at)].distances.push(stretch));
        }
        for (row, cells) in (0..rows).cycle().zip(self.sums.chunks_mut(self.columns)) {
            cells.chunks_mut(width).zip(0..).for_each(|(stretch, at)| parts[part_of(row, at)].sums.push(stretch));
        }
        parts.into_iter().map(Mutex::new).collect()
    }

    fn rows(&mut self) -> Vec<Mutex<Part<'_, D>>> {
        self.parts(self.distances.len() / self.columns, self.columns, |row, _| row)
    }
}

fn taken<T>(part: &Mutex<T>) -> MutexGuard<'_, T> {
    part.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<D> Part<'_, D> {
    /// Starts to fetch the cells of one block, since a tile's rows lie far apart and each store would wait for its line.
    #[inline(always)]
    fn expect(&self, row: usize, index: usize) {
        fn fetch<T>(cells: &[T], index: usize) {
            let start = cells.as_ptr().wrapping_add(index * LANES).cast::<u8>();
            (0..=LANES * size_of::<T>()).step_by(LINE).for_each(|offset| prefetch(start.wrapping_add(offset)));
        }
        fetch(self.distances[row], index);
        self.sums.iter().skip(row).step_by(self.distances.len()).for_each(|cells| fetch(cells, index));
    }

    /// Writes one block of a tile's row, and tells whether a sum is spoilt.
    #[inline(always)]
    fn write_block<W: Weight>(&mut self, row: usize, index: usize, block: &SummedBlock<'_, W>, radius: W) -> bool
    where
        D: Distance<W>,
    {
        let columns = index * LANES..self.distances[row].len().min((index + 1) * LANES);
        let mut distances = *block.distances;
        distances.iter_mut().for_each(|distance| *distance = if *distance <= radius { *distance } else { W::INFINITY });
        D::convert(&mut self.distances[row][columns.clone()], &distances[..columns.len()]);
        let (rows, mut is_spoilt) = (self.distances.len(), false);
        for (quantity, sums) in block.sums().enumerate() {
            let cells = &mut self.sums[quantity * rows + row][columns.clone()];
            for ((cell, &sum), &distance) in cells.iter_mut().zip(sums).zip(&distances) {
                *cell = if distance < W::INFINITY { sum } else { f64::INFINITY };
                is_spoilt |= cell.is_nan();
            }
        }
        is_spoilt
    }

    /// Writes a part that is one row, from its source's distances and predecessors by vertex.
    fn write_row<W: Weight>(&mut self, targets: &[u32], (distances, tree): (&[W], &[i32]), sums: &mut TreeSums<'_, W>)
    where
        D: Distance<W>,
    {
        sums.forget();
        for (column, &target) in targets.iter().enumerate() {
            let distance = distances[target as usize];
            D::convert(&mut self.distances[0][column..=column], &[distance]);
            if distance < W::INFINITY {
                self.sums.iter_mut().zip(sums.to(target, tree)).for_each(|(row, &sum)| row[column] = sum);
            } else {
                self.sums.iter_mut().for_each(|row| row[column] = f64::INFINITY);
            }
        }
    }
}

impl<W: Weight> Query<'_, W> {
    /// Writes the distances, and into `sums` one more matrix for each quantity, one after another. All values of a pair
    /// are those of one shortest path, which visits no vertex twice. Without a path, all are infinite.
    ///
    /// [`Along`] has an example.
    pub fn write_skims<D: Distance<W>>(
        &self,
        along: &Along,
        distances: &mut [D],
        sums: &mut [f64],
    ) -> Result<(), Error> {
        let [sources, targets] = self.checked()?;
        along.check_fits(self.graph)?;
        check_output(distances.len(), sources.len(), targets.len())?;
        check_output(sums.len(), sources.len().saturating_mul(along.count()), targets.len())?;
        let block = Block::new(&sources, &targets, self.radius, self.graph.vertex_count());
        if block.is_empty() {
            return Ok(());
        }
        let tree_bytes = TreeSums::<W>::bytes(self.graph.vertex_count(), along.count());
        let demand = Demand {
            sources: block.sources,
            targets: block.targets,
            sweeping: Sweeping::EveryCell,
            can_descend: false,
            climbs: None,
            needs_routes: false,
            search: &|search, row| block.search(search, row),
            row_bytes: &|_| self.finder_bytes::<i32>(Method::Search) + tree_bytes,
        };
        let disassembly = self.prepare(&demand)?;
        let mut skims = Skims { distances, sums, columns: targets.len() };
        match self.plan(disassembly.as_deref(), &demand, &|disassembly| self.fit_skims(along, disassembly, &block))? {
            Plan::Rows(rows) => self.skim_searches(along, rows.threads, &block, &mut skims),
            Plan::Sweep((disassembly, Some(summing)), threads) => {
                let spoilt = self.skim_tiles(&summing, threads, &block, &mut skims)?;
                self.skim_trees(along, disassembly, &spoilt, &block, &mut skims)
            }
            Plan::Sweep((disassembly, None), _) => {
                self.skim_trees(along, disassembly, &Vec::from_iter(0..sources.len()), &block, &mut skims)?;
                self.report(block.pair_count());
                Ok(())
            }
        }
    }

    fn fit_skims<'d>(
        &self,
        along: &Along,
        disassembly: &'d Disassembly<W>,
        block: &Block<'_, W>,
    ) -> Option<(SummedSweep<'d, W>, u64)> {
        let Some(halves) = (core_arcs(disassembly) == 0).then(|| disassembly.halves()).flatten() else {
            // Trees come in bands of whole rows, for which a memory budget may have no room.
            return self.memory.is_none().then_some(((disassembly, None), 0));
        };
        let hierarchy = disassembly.hierarchy();
        let sums = ArcSums::of(self.graph, along, hierarchy, halves, disassembly.knots());
        let summing = Summing::new(hierarchy, sums, block.sources);
        let bytes = summing.bytes(block.targets, self.memory.is_some()) as u64;
        Some(((disassembly, Some(summing)), bytes))
    }

    /// Returns the rows that are spoilt.
    fn skim_tiles<D: Distance<W>>(
        &self,
        summing: &Summing<'_, W>,
        threads: Threads<'_>,
        block: &Block<'_, W>,
        skims: &mut Skims<'_, D>,
    ) -> Result<Vec<usize>, Error> {
        let tiles: Vec<_> = block.targets.chunks(summing.width()).collect();
        let parts = skims.parts(tiles.len(), summing.width(), |_, tile| tile);
        let is_spoilt: Vec<_> = block.sources.iter().map(|_| AtomicBool::new(false)).collect();
        threads.spread(tiles.len(), &|| summing.workspace(), &|workspace, tile| {
            let mut part = taken(&parts[tile]);
            with_simd!(self.instruction_set, simd => summing.run(simd, workspace, tiles[tile], #[inline(always)] |[row, upcoming], index, summed| {
                part.expect(upcoming, index);
                if part.write_block(row, index, &summed, block.radius) {
                    is_spoilt[row].store(true, Ordering::Relaxed);
                }
                proceed(self.cancel)
            }))?;
            self.report(block.sources.len() as u64 * tiles[tile].len() as u64);
            ControlFlow::Continue(())
        })?;
        Ok((0..is_spoilt.len()).filter(|&row| is_spoilt[row].load(Ordering::Relaxed)).collect())
    }

    fn skim_searches<D: Distance<W>>(
        &self,
        along: &Along,
        threads: Threads<'_>,
        block: &Block<'_, W>,
        skims: &mut Skims<'_, D>,
    ) -> Result<(), Error> {
        let state = || (Search::<W, i32>::new(self.graph, self.cancel), TreeSums::new(self.graph, along));
        let rows = skims.rows();
        threads.spread(rows.len(), &state, &|(search, sums), row| {
            block.search(search, row)?;
            taken(&rows[row]).write_row(block.targets, (&search.distances, &search.labels), sums);
            self.report(block.targets.len() as u64);
            ControlFlow::Continue(())
        })?;
        Ok(())
    }

    /// Writes the `chosen` rows from their paths to every vertex, which are found band by band.
    fn skim_trees<D: Distance<W>>(
        &self,
        along: &Along,
        disassembly: &Disassembly<W>,
        chosen: &[usize],
        block: &Block<'_, W>,
        skims: &mut Skims<'_, D>,
    ) -> Result<(), Error> {
        if chosen.is_empty() {
            return Ok(());
        }
        let (size, rows) = (self.graph.vertex_count(), skims.rows());
        let band_bytes = self.memory.map_or(BAND_BYTES, |memory| BAND_BYTES.min(memory / 4)) as usize;
        let height = (band_bytes / (size * (size_of::<W>() + size_of::<i32>()))).clamp(1, chosen.len());
        let (mut distances, mut trees) = (vec![W::ZERO; height * size], vec![0i32; height * size]);
        let mut step = self.step(Some(disassembly));
        step.memory = self.memory.map(|memory| memory - band_bytes as u64);
        for band in chosen.chunks(height) {
            let sources: Vec<_> = band.iter().map(|&row| block.sources[row]).collect();
            let cells = band.len() * size;
            step.clone().sources(&sources).write_paths::<W, i32>(&mut distances[..cells], &mut trees[..cells])?;
            let threads = Threads::of(&step, cells as f64, TreeSums::<W>::bytes(size, along.count()) as u64)?;
            threads.spread(band.len(), &|| TreeSums::new(self.graph, along), &|sums, index| {
                let paths = (&distances[index * size..][..size], &trees[index * size..][..size]);
                taken(&rows[band[index]]).write_row(block.targets, paths, sums);
                ControlFlow::Continue(())
            })?;
        }
        Ok(())
    }
}
