//! Reduces each row to three numbers as it passes.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::consumer::{Consumer, Piece};
use crate::Weight;

/// One source's distances to the targets other than itself.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Summary<W: Weight> {
    reachable: u64,
    total: W::Total,
    eccentricity: W,
}

impl<W: Weight> Summary<W> {
    /// The number of targets that it has a path to.
    pub fn reachable(&self) -> u64 {
        self.reachable
    }

    /// The sum of the distances to those.
    pub fn total(&self) -> W::Total {
        self.total
    }

    /// The largest of those distances, or 0 if there is none.
    pub fn eccentricity(&self) -> W {
        self.eccentricity
    }

    fn include(&mut self, part: Self) {
        self.reachable += part.reachable;
        self.total = self.total + part.total;
        if part.eccentricity > self.eccentricity {
            self.eccentricity = part.eccentricity;
        }
    }
}

type Parts<W> = Vec<(u32, Summary<W>)>;

/// Units are added in their order, whichever thread ends first, so that real totals always round alike.
struct Totals<W: Weight> {
    rows: Vec<Summary<W>>,
    next_unit: usize,
    early: BTreeMap<usize, Parts<W>>,
}

pub(super) struct Summariser<W: Weight> {
    totals: Mutex<Totals<W>>,
}

impl<W: Weight> Summariser<W> {
    pub fn new(rows: usize) -> Self {
        let rows = vec![Summary { reachable: 0, total: W::Total::default(), eccentricity: W::ZERO }; rows];
        Self { totals: Mutex::new(Totals { rows, next_unit: 0, early: BTreeMap::new() }) }
    }

    pub fn finish(self, sources: &[u32], targets: &[u32], vertex_count: usize) -> Vec<Summary<W>> {
        let mut times_a_target = vec![0u32; vertex_count];
        targets.iter().for_each(|&target| times_a_target[target as usize] += 1);
        let mut rows = self.totals.into_inner().unwrap_or_else(PoisonError::into_inner).rows;
        for (row, &source) in rows.iter_mut().zip(sources) {
            row.reachable -= u64::from(times_a_target[source as usize]);
        }
        rows
    }
}

impl<W: Weight> Consumer<W, ()> for Summariser<W> {
    const MERGES_COLUMNS: bool = true;
    // The unit in hand, and one that waits for its turn.
    const NOTE_BYTES: usize = 2 * size_of::<(u32, Summary<W>)>();
    type Notes = Parts<W>;
    type Pending<'a> = ();

    #[inline(always)]
    fn accept<'a>(&'a self, parts: &mut Parts<W>, piece: Piece<'a, W, ()>) {
        let (reachable, total, eccentricity) = W::tally(piece.distances);
        parts.push((piece.row as u32, Summary { reachable, total, eccentricity }));
    }

    fn close(&self, unit: usize, parts: Parts<W>) {
        let totals = &mut *self.totals.lock().unwrap_or_else(PoisonError::into_inner);
        totals.early.insert(unit, parts);
        while let Some(parts) = totals.early.remove(&totals.next_unit) {
            parts.into_iter().for_each(|(row, part)| totals.rows[row as usize].include(part));
            totals.next_unit += 1;
        }
    }
}
