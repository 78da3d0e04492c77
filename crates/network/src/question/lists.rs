//! The answers that are lists of pairs instead of a matrix: the nearest targets of each source, and the distances of
//! *listed pairs*, in which each source is paired with the target at the same index.

use std::collections::HashMap;

use reknit::Reached;

use super::asking::Question;
use super::posed::Posed;
use crate::error::Error;
use crate::length::{Distances, Length};
use crate::side::Side;
use crate::solver::{Number, with_solver};

/// The number of listed pairs in a batch, unless the memory budget allows fewer. One sweep of the engine serves a whole
/// batch.
const PAIRS_AT_ONCE: usize = 1 << 20;
/// The approximate memory that a pair of points takes while it is being answered, as four pairs of vertices.
const BYTES_PER_PAIR: u64 = 320;
/// The smallest batch, however small the budget is. This many pairs take less memory than the search that they need
/// anyway.
const FEWEST_AT_ONCE: usize = 1 << 10;

/// A batch of pairs with their distances, as [`Question::for_each_pair`] and [`Question::for_each_nearest`] deliver
/// them. Use [`iter`](Self::iter) to read the pairs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Listed<'a> {
    /// The row and the column of each pair.
    #[doc(hidden)]
    pub pairs: &'a [(u32, u32)],
    #[doc(hidden)]
    pub distances: Distances<'a>,
    /// For each pair in turn, the sum of each of the network's quantities.
    #[doc(hidden)]
    pub sums: &'a [f64],
}

/// A source and a target, with the distance between them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair<'a> {
    /// The source's index in its side.
    pub row: usize,
    /// The target's index in its side.
    pub column: usize,
    /// The length of a shortest path, or `None` if there is no path.
    pub distance: Option<Length>,
    /// The sum of each of the network's quantities along that path. If there is no path, all sums are infinite.
    pub sums: &'a [f64],
}

impl<'a> Listed<'a> {
    #[doc(hidden)]
    pub fn new(pairs: &'a [(u32, u32)], distances: Distances<'a>, sums: &'a [f64]) -> Self {
        Self { pairs, distances, sums }
    }

    /// Iterates over the pairs of the batch.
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

/// A callback that receives a batch of pairs and returns whether to go on. It is not generic, so that the engine's code
/// is compiled in this crate and not in each caller's.
type Take<'a> = &'a mut dyn FnMut(Listed<'_>) -> bool;

/// Runs `answer` until `take` fails, and returns the first error of either.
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
    /// Finds the `count` nearest targets of each source, and passes them to `take`, one source after another.
    ///
    /// The nearest target comes first, and ties are in the order of the targets. A source that is also a target is
    /// listed, at distance 0. A target that has no path is not listed. With a `count` of `usize::MAX`, the list has all
    /// targets [`within`](Self::within) the radius.
    ///
    /// # Errors
    /// As for every [`Question`]. If `take` returns an error, the work stops and that error is returned.
    pub fn for_each_nearest<E: From<Error>>(
        &self,
        count: usize,
        take: impl FnMut(Listed<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        until_failure(take, |take| self.list_nearest(count, take))
    }

    /// Pairs each source with the target at the same index, computes the distances of these pairs, and passes them to
    /// `take` in batches and in order.
    ///
    /// If one side has a single entry, that entry is paired with every entry of the other side. If the question has a
    /// radius, the pairs that have no path within it are left out.
    ///
    /// # Errors
    /// As for every [`Question`], and also if the sides differ in length and neither has a single entry. If `take`
    /// returns an error, the work stops and that error is returned.
    pub fn for_each_pair<E: From<Error>>(&self, take: impl FnMut(Listed<'_>) -> Result<(), E>) -> Result<(), E> {
        until_failure(take, |take| self.list_pairs(take))
    }

    /// Works like [`for_each_pair`](Self::for_each_pair), for more pairs than fit in memory. `next` is called with a
    /// number of pairs, and returns the sources and the targets of that many further pairs, or of fewer at the end.
    /// These sides replace the question's own.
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
        let mut posed = Posed::matrix(self)?;
        let (rows, columns) = self.shape();
        // If many targets lie in one place, only the first `count` of them can ever be listed. The others are dropped
        // here, so that they need not be sorted for each source.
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
                    self.correct_sums(&pairs, &mut sums)?;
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
        self.correct_sums(&pairs, &mut sums)?;
        go_on(take(Listed::new(&pairs, W::as_distances(&distances), &sums)))
    }
}
