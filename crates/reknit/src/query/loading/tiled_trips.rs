//! Feeds a table of trips (an origin-destination matrix) into the sweep.
//!
//! [`TileTrips`] holds the trips to the targets of one tile. [`Departures`] notes where the sweep meets their sources,
//! and adds the trips there when the tape is read backwards.

use std::ops::Range;

use fearless_simd::Simd;
use reknit_system::streaming::prefetch_all;

use super::amounts::Amounts;
use crate::Weight;
use crate::lanes::{GROUP, LANES};
use crate::sweep::{Reducer, Rewinder, SharedRow, Tape, Vectors};

/// The columns of a tile. Zones lie far apart, so wider tiles would share fewer of their rows. The index of a column
/// within its tile must fit into a byte.
pub(super) const WIDTH: usize = 2 * GROUP;
const BLOCKS: usize = WIDTH / LANES;

/// If a source has trips to at least this many of a tile's targets, its amounts are stored as a dense row, which is
/// faster to add.
const FEWEST_FOR_ALL: usize = WIDTH / 4;

/// The trips of one tile, in the order in which the sweep needs them.
#[derive(Default)]
pub(super) struct TileTrips {
    runs: Vec<Run>,
    /// The dense rows, with an amount for every column, of the runs that have many entries.
    dense: Vec<[f64; WIDTH]>,
    /// The columns and amounts of the other runs.
    sparse: Vec<(u8, f64)>,
}

/// The trips from one source to the tile's targets. This is unrelated to a run of rows in the kernel.
struct Run {
    row: u32,
    entries: Entries,
    total: f64,
}

enum Entries {
    Dense(usize),
    Sparse(Range<usize>),
}

impl TileTrips {
    /// Cuts a table of trips into tiles. `order` lists the table's columns in the order in which they are swept.
    pub fn cut(amounts: Amounts<'_>, order: &[u32]) -> Vec<Self> {
        let mut index_of = vec![0; order.len()];
        order.iter().enumerate().for_each(|(index, &column)| index_of[column as usize] = index);
        let mut tiles = Vec::from_iter(order.chunks(WIDTH).map(|_| Self::default()));
        // For each tile that the current row has trips to, `starts` has the index of the row's first sparse entry
        // there. `met` lists those tiles.
        let (mut starts, mut met) = (vec![None; tiles.len()], Vec::new());
        for row in 0..amounts.sources.len() {
            for (column, amount) in amounts.moving(row) {
                let (tile, column) = (index_of[column as usize] / WIDTH, index_of[column as usize] % WIDTH);
                if starts[tile].is_none() {
                    starts[tile] = Some(tiles[tile].sparse.len());
                    met.push(tile);
                }
                tiles[tile].sparse.push((column as u8, amount));
            }
            for tile in met.drain(..) {
                tiles[tile].end_run(row as u32, starts[tile].take().expect("the tile was met"));
            }
        }
        tiles
    }

    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// Turns the sparse entries from `start` on into a run, and moves them to a dense row if there are many.
    fn end_run(&mut self, row: u32, start: usize) {
        let (total, end) = (self.sparse[start..].iter().map(|entry| entry.1).sum(), self.sparse.len());
        if end - start < FEWEST_FOR_ALL {
            return self.runs.push(Run { row, entries: Entries::Sparse(start..end), total });
        }
        let mut all = [0.0; WIDTH];
        self.sparse.drain(start..).for_each(|(column, amount)| all[column as usize] = amount);
        self.runs.push(Run { row, entries: Entries::Dense(self.dense.len()), total });
        self.dense.push(all);
    }
}

/// A run whose source the sweep has reached.
struct Departure {
    tape_end: usize,
    first_block: usize,
    run: u32,
    /// A bit for each column that the source has a path to.
    reached: [u32; BLOCKS],
}

/// Records a [`Departure`] for each source of one tile's trips as the sweep reaches it.
pub(super) struct Departures<'a> {
    trips: &'a TileTrips,
    /// For each row, the index of its run, until the sweep has reached that row.
    waiting: &'a mut [Option<u32>],
    without_path: &'a mut [f64],
    list: Vec<Departure>,
    /// The number of blocks in a row of the tile.
    blocks: usize,
}

impl<'a> Departures<'a> {
    /// Starts a tile with this many `columns`. `waiting` must hold `None` for each row, and [`rewind`](Self::rewind)
    /// restores that state.
    pub fn new(
        trips: &'a TileTrips,
        columns: usize,
        waiting: &'a mut [Option<u32>],
        without_path: &'a mut [f64],
    ) -> Self {
        trips.runs.iter().zip(0..).for_each(|(run, index)| waiting[run.row as usize] = Some(index));
        Self {
            blocks: columns.div_ceil(LANES),
            trips,
            waiting,
            without_path,
            list: Vec::with_capacity(trips.runs.len()),
        }
    }

    /// Reads the tape backwards, and adds each source's trips at the place where the sweep met that source.
    #[inline(always)]
    pub fn rewind<S: Simd, W>(&mut self, simd: S, rewinder: &mut Rewinder<'_, W>) {
        let TileTrips { runs, dense, sparse } = self.trips;
        for &Departure { tape_end, first_block, run, reached } in self.list.iter().rev() {
            match &runs[run as usize].entries {
                Entries::Dense(index) => {
                    // A large table is not in the cache. The prefetch has time to finish while the tape is read.
                    prefetch_all(dense[*index].as_ptr(), WIDTH);
                    rewinder.rewind_to(simd, tape_end);
                    for (block, amounts) in dense[*index].as_chunks().0.iter().enumerate().take(self.blocks) {
                        let lanes = reached[block];
                        Vectors::load(simd, amounts)
                            .only(simd, lanes)
                            .add_to(simd, rewinder.block(first_block + block));
                    }
                }
                Entries::Sparse(entries) => {
                    rewinder.rewind_to(simd, tape_end);
                    for &(column, amount) in sparse[entries.clone()]
                        .iter()
                        .filter(|entry| reached[entry.0 as usize / LANES] >> (entry.0 as usize % LANES) & 1 == 1)
                    {
                        rewinder.block(first_block + column as usize / LANES)[column as usize % LANES] += amount;
                    }
                }
            }
        }
        // The sweep skips a source that reaches none of the tile's targets, so its run is still waiting.
        for run in runs.iter().filter(|run| self.waiting[run.row as usize].take().is_some()) {
            self.without_path[run.row as usize] += run.total;
        }
    }

    /// Returns the masks of the run's columns that have a path, and the sum of their trips. The other trips are added
    /// to `without_path`.
    #[cold]
    fn split<W: Weight>(&mut self, run: &Run, row: &SharedRow<'_, W>) -> ([u32; BLOCKS], f64) {
        let (mut reached, mut total) = ([0; BLOCKS], 0.0);
        let mut count = |column: usize, amount: f64| {
            if row.distance(column) < W::INFINITY {
                reached[column / LANES] |= 1 << (column % LANES);
                total += amount;
            } else {
                self.without_path[run.row as usize] += amount;
            }
        };
        match &run.entries {
            Entries::Dense(index) => {
                self.trips.dense[*index].iter().enumerate().filter(|it| *it.1 > 0.0).for_each(|it| count(it.0, *it.1));
            }
            Entries::Sparse(entries) => {
                self.trips.sparse[entries.clone()].iter().for_each(|it| count(it.0.into(), it.1))
            }
        }
        (reached, total)
    }
}

impl<W: Weight> Reducer<W, Tape> for Departures<'_> {
    #[inline(always)]
    fn accept<S: Simd>(&mut self, _: S, outputs: &[u32], row: SharedRow<'_, W>, tape: &mut Tape) {
        for &output in outputs {
            let Some(index) = self.waiting[output as usize].take() else { continue };
            let run = &self.trips.runs[index as usize];
            let (reached, total) =
                if row.is_complete() { ([u32::MAX; BLOCKS], run.total) } else { self.split(run, &row) };
            tape.depart(row.position, total);
            self.list.push(Departure { tape_end: tape.end(), first_block: row.first_block, run: index, reached });
        }
    }
}
