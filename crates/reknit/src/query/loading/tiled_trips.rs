//! Puts a table of trips into the sweep.

use std::ops::Range;

use fearless_simd::Simd;

use super::amounts::Amounts;
use crate::Weight;
use crate::lanes::{GROUP, LANES};
use crate::sweep::{Reducer, Rewinder, SharedRow, Tape};

/// The columns of a tile. Zones lie far apart, so wider tiles would share fewer of their rows.
pub(super) const WIDTH: usize = GROUP;

/// The trips of one tile, in the order in which the sweep needs them.
#[derive(Default)]
pub(super) struct TileTrips {
    runs: Vec<Run>,
    columns: Vec<u8>,
    amounts: Vec<f64>,
}

/// The trips from one source to the tile's targets.
struct Run {
    row: u32,
    entries: Range<usize>,
    total: f64,
}

impl TileTrips {
    /// Cuts a table into tiles. `order` has the table's columns in the order of the tiles.
    pub fn cut(amounts: Amounts<'_>, order: &[u32]) -> Vec<Self> {
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &column)| ranks[column as usize] = rank);
        let mut tiles = Vec::from_iter(order.chunks(WIDTH).map(|_| Self::default()));
        for row in 0..amounts.sources.len() {
            for (column, amount) in amounts.moving(row) {
                let rank = ranks[column as usize];
                tiles[rank / WIDTH].push(row as u32, (rank % WIDTH) as u8, amount);
            }
        }
        tiles
    }

    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    fn push(&mut self, row: u32, column: u8, amount: f64) {
        let next = self.amounts.len();
        if self.runs.last().is_none_or(|run| run.row != row) {
            self.runs.push(Run { row, entries: next..next, total: 0.0 });
        }
        let run = self.runs.last_mut().expect("there is a run for this row");
        (run.entries.end, run.total) = (next + 1, run.total + amount);
        self.columns.push(column);
        self.amounts.push(amount);
    }
}

/// A run whose source the sweep has reached.
struct Departure {
    tape_end: usize,
    first_block: usize,
    run: u32,
    /// A bit for each column that the source has a path to.
    reached: u128,
}

/// Meets the sources of one tile's trips as they are swept.
pub(super) struct Departures<'a> {
    trips: &'a TileTrips,
    /// By row: its run, until the sweep has come to it.
    waiting: &'a mut [Option<u32>],
    without_path: &'a mut [f64],
    list: Vec<Departure>,
}

impl<'a> Departures<'a> {
    /// `waiting` has a `None` for each row, and [`rewind`](Self::rewind) leaves it so.
    pub fn new(trips: &'a TileTrips, waiting: &'a mut [Option<u32>], without_path: &'a mut [f64]) -> Self {
        trips.runs.iter().zip(0..).for_each(|(run, index)| waiting[run.row as usize] = Some(index));
        Self { trips, waiting, without_path, list: Vec::with_capacity(trips.runs.len()) }
    }

    /// Reads the tape backwards, and adds each source's trips on the way.
    #[inline(always)]
    pub fn rewind<S: Simd, W>(&mut self, simd: S, rewinder: &mut Rewinder<'_, W>) {
        let TileTrips { runs, columns, amounts } = self.trips;
        for &Departure { tape_end, first_block, run, reached } in self.list.iter().rev() {
            rewinder.rewind_to(simd, tape_end);
            let entries = runs[run as usize].entries.clone();
            for (&column, &amount) in columns[entries.clone()].iter().zip(&amounts[entries]) {
                if reached == u128::MAX || reached >> column & 1 == 1 {
                    rewinder.block(first_block + column as usize / LANES)[column as usize % LANES] += amount;
                }
            }
        }
        // The sweep passes over a source that reaches none of the tile's targets.
        for run in runs.iter().filter(|run| self.waiting[run.row as usize].take().is_some()) {
            self.without_path[run.row as usize] += run.total;
        }
    }

    /// The columns of a run that have a path, and the sum of their trips. The other trips are counted as having none.
    #[cold]
    fn split<W: Weight>(&mut self, run: &Run, row: &SharedRow<'_, W>) -> (u128, f64) {
        let (mut reached, mut total) = (0, 0.0);
        for entry in run.entries.clone() {
            let (column, amount) = (self.trips.columns[entry], self.trips.amounts[entry]);
            if row.distance(column.into()) < W::INFINITY {
                (reached, total) = (reached | 1 << column, total + amount);
            } else {
                self.without_path[run.row as usize] += amount;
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
            let (reached, total) = if row.is_complete() { (u128::MAX, run.total) } else { self.split(run, &row) };
            tape.depart(row.position, total);
            self.list.push(Departure { tape_end: tape.end(), first_block: row.first_block, run: index, reached });
        }
    }
}
