//! Some pairs rather than a block: each source's nearest targets, and listed pairs.

use std::collections::HashMap;

use reknit::Reached;

use super::asking::Question;
use super::posed::Posed;
use crate::error::Error;
use crate::length::{Distances, Length};
use crate::side::Side;
use crate::solver::{Number, with_solver};

/// So many listed pairs are answered together, unless the memory budget is lower. A sweep serves them all at once.
const PAIRS_AT_ONCE: usize = 1 << 20;
/// About what a pair of points takes while it is answered, as four pairs of vertices.
const BYTES_PER_PAIR: u64 = 320;
/// However small the budget, so many pairs take less than the search that they need.
const FEWEST_AT_ONCE: usize = 1 << 10;

/// Some pairs of an answer, each with its distance.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Listed<'a> {
    /// The row and the column of each.
    #[doc(hidden)]
    pub pairs: &'a [(u32, u32)],
    #[doc(hidden)]
    pub distances: Distances<'a>,
    /// For each pair in turn, the sum of each of the network's quantities.
    #[doc(hidden)]
    pub sums: &'a [f64],
}

/// A source and a target.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair<'a> {
    /// The source's index in its side.
    pub row: usize,
    /// The target's index in its side.
    pub column: usize,
    /// The length of a shortest path, if there is one.
    pub distance: Option<Length>,
    /// The sum of each of the network's quantities along that path. Without a path, all are infinite.
    pub sums: &'a [f64],
}

impl<'a> Listed<'a> {
    #[doc(hidden)]
    pub fn new(pairs: &'a [(u32, u32)], distances: Distances<'a>, sums: &'a [f64]) -> Self {
        Self { pairs, distances, sums }
    }

    /// Each pair in turn.
    pub fn iter(self) -> impl ExactSizeIterator<Item = Pair<'a>> {
        let count = self.sums.len().checked_div(self.pairs.len()).unwrap_or(0);
        self.pairs.iter().enumerate().map(move |(index, &(row, column))| Pair {
            row: row as usize,
            column: column as usize,
            distance: self.distances.get(index),
            sums: &self.sums[index * count..][..count],
        })
    }
}

/// Takes some pairs, and tells whether to go on. It is not generic, so that the engine is compiled in this crate.
type Take<'a> = &'a mut dyn FnMut(Listed<'_>) -> bool;

/// Runs `answer` until `take` fails, and gives the first error of either.
fn until_failure<E: From<Error>>(
    mut take: impl FnMut(Listed<'_>) -> Result<(), E>,
    answer: impl FnOnce(Take<'_>) -> Result<(), Error>,
) -> Result<(), E> {
    let mut failure = None;
    let outcome = answer(&mut |listed| take(listed).map_err(|error| failure = Some(error)).is_ok());
    failure.map_or(outcome.map_err(E::from), Err)
}

fn go_on(is_wanted: bool) -> Result<(), Error> {
    if is_wanted { Ok(()) } else { Err(reknit::Error::Cancelled.into()) }
}

impl Question<'_> {
    /// Gives `take` each source's `count` nearest targets in turn: nearest first, and ties in the targets' order. A source
    /// that is a target counts, at 0, and a target without a path does not. With `usize::MAX` it lists all that are
    /// [`within`](Self::within) the radius.
    ///
    /// # Errors
    /// Also the first error of `take`, which ends the work.
    pub fn for_each_nearest<E: From<Error>>(
        &self,
        count: usize,
        take: impl FnMut(Listed<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        until_failure(take, |take| self.list_nearest(count, take))
    }

    /// Gives `take` the pairs of each source with the target at the same index, in their order and many at a time. A side
    /// with one entry serves every pair. If there is a radius, the pairs beyond it are left out.
    ///
    /// # Errors
    /// Also if the sides differ in length, and the first error of `take`, which ends the work.
    pub fn for_each_pair<E: From<Error>>(&self, take: impl FnMut(Listed<'_>) -> Result<(), E>) -> Result<(), E> {
        until_failure(take, |take| self.list_pairs(take))
    }

    /// As [`for_each_pair`](Self::for_each_pair), for pairs that are too many to hold. `next` gives the sides of as many
    /// more pairs as it is asked for, or of fewer at the end. They take the place of the question's own.
    #[doc(hidden)]
    pub fn for_each_batch_of_pairs<E: From<Error>>(
        &self,
        mut next: impl FnMut(usize) -> Result<[Side; 2], E>,
        mut take: impl FnMut(&[Side; 2], Listed<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        // The labels of the pairs take memory too, so a batch is half as long as usual.
        let wanted = self.pairs_at_once() / 2;
        loop {
            let sides = next(wanted)?;
            let is_last = sides[0].len() < wanted;
            if !is_last {
                self.network.prepare_unless(self.cancel)?;
            }
            self.sources(&sides[0]).targets(&sides[1]).for_each_pair(|listed| take(&sides, listed))?;
            if is_last {
                return Ok(());
            }
        }
    }

    fn pairs_at_once(&self) -> usize {
        let fitting = self.memory.map_or(usize::MAX, |bytes| (bytes / BYTES_PER_PAIR) as usize);
        fitting.clamp(FEWEST_AT_ONCE, PAIRS_AT_ONCE)
    }

    fn list_nearest(&self, count: usize, take: Take<'_>) -> Result<(), Error> {
        let mut posed = Posed::block(self)?;
        let (rows, columns) = self.shape();
        // Of many targets in one place only the first few can be listed, and the others would be sorted for each source.
        let mut kept = Vec::from_iter(0..columns as u32);
        if self.sides()[1].points().is_some() && count < columns {
            let mut seen = HashMap::<u32, usize>::new();
            kept.retain(|&column| {
                let times = seen.entry(posed.targets[column as usize]).or_default();
                *times += 1;
                *times <= count
            });
            posed.targets = kept.iter().map(|&column| posed.targets[column as usize]).collect();
            self.progress.inspect(|report| report(rows as u64 * (columns - kept.len()) as u64));
        }
        with_solver!(posed.solver(), solver => {
            let (mut pairs, mut distances, mut sums) = (Vec::new(), Vec::new(), Vec::new());
            let mut visit = |row: usize, list: &[Reached<_>], found: &[f64]| {
                pairs.clear();
                pairs.extend(list.iter().map(|target| (row as u32, kept[target.column()])));
                distances.clear();
                distances.extend(list.iter().map(Reached::distance));
                if !found.is_empty() || !sums.is_empty() {
                    found.clone_into(&mut sums);
                    self.mend_sums(&pairs, &mut sums)?;
                }
                go_on(take(Listed::new(&pairs, Number::as_distances(&distances), &sums)))
            };
            match posed.along().count() {
                0 => posed.query(solver).for_each_nearest(count, |row, list| visit(row, list, &[])),
                _ => posed.query(solver).for_each_nearest_along(posed.along(), count, visit),
            }
        })
    }

    fn list_pairs(&self, take: Take<'_>) -> Result<(), Error> {
        let (count, at_once) = (self.pair_count()?, self.pairs_at_once());
        if count > at_once {
            self.network.prepare_unless(self.cancel)?;
        }
        for start in (0..count).step_by(at_once) {
            let pairs = self.pairs_at(start..count.min(start + at_once));
            if self.has_points() {
                let (distances, sums) = self.measure_trips(&pairs)?;
                self.progress.inspect(|report| report(pairs.len() as u64));
                self.hand_over(pairs, distances, sums, take)?;
                continue;
            }
            let posed = self.pairs_of_vertices(&pairs);
            with_solver!(posed.solver(), solver => {
                let (distances, sums) = match posed.along().count() {
                    0 => (posed.query(solver).pair_distances()?, Vec::new()),
                    _ => posed.query(solver).pair_skims(posed.along())?,
                };
                self.hand_over(pairs, distances, sums, take)?;
            });
        }
        Ok(())
    }

    fn hand_over<W: reknit::Weight + Number>(
        &self,
        mut pairs: Vec<(u32, u32)>,
        mut distances: Vec<W>,
        mut sums: Vec<f64>,
        take: Take<'_>,
    ) -> Result<(), Error> {
        if self.radius.to_f64().is_finite() {
            let count = sums.len() / pairs.len();
            let kept = (0..pairs.len()).filter(|&pair| distances[pair] < W::INFINITY);
            sums = kept.clone().flat_map(|pair| &sums[pair * count..][..count]).copied().collect();
            (pairs, distances) = kept.map(|pair| (pairs[pair], distances[pair])).unzip();
        }
        self.mend_sums(&pairs, &mut sums)?;
        go_on(take(Listed::new(&pairs, W::as_distances(&distances), &sums)))
    }
}
