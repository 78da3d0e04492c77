//! Summaries, which reduce each row of the matrix to a few numbers as it is computed, so that no matrix is stored.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use fearless_simd::Simd;

use super::costs::{Demand, Sweeping};
use super::planner::{Plan, Rows};
use super::question::Query;
use super::shared_tiles::SharedTiles;
use super::submatrix::Submatrix;
use super::threads::Threads;
use crate::compiled_once::compiled_once;
use crate::lanes::LANES;
use crate::sweep::{Reducer, SharedRow};
use crate::{Error, Weight};

type Tally<W> = fn(&Query<'_, W>, &Submatrix<'_, W>, &[f64], f64) -> Result<Vec<Summary<W>>, Error>;

/// Statistics of one source's distances to the targets other than itself, as [`Query::summary`] returns them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Summary<W: Weight> {
    reachable: u64,
    total: W::Total,
    eccentricity: W,
    mass: f64,
}

impl<W: Weight> Summary<W> {
    /// Returns the number of targets that the source has a path to.
    pub fn reachable(&self) -> u64 {
        self.reachable
    }

    /// Returns the sum of the distances to the reachable targets.
    pub fn total(&self) -> W::Total {
        self.total
    }

    /// Returns the largest distance to a reachable target, or 0 if no target is reachable.
    pub fn eccentricity(&self) -> W {
        self.eccentricity
    }

    /// Returns the sum of the [masses](Query::summary_with_masses) of the reachable targets. If the source is itself a
    /// target, its own mass is included.
    pub fn mass(&self) -> f64 {
        self.mass
    }

    fn empty() -> Self {
        Self { reachable: 0, total: W::Total::default(), eccentricity: W::ZERO, mass: 0.0 }
    }

    #[inline(always)]
    fn include(&mut self, part: Self) {
        self.reachable += part.reachable;
        self.total = self.total + part.total;
        self.eccentricity = if part.eccentricity > self.eccentricity { part.eccentricity } else { self.eccentricity };
        self.mass += part.mass;
    }
}

impl<W: Weight> Query<'_, W> {
    /// Returns a [`Summary`] for each source: the number of other targets that it reaches, the sum of the distances to
    /// them, and the largest of those distances.
    pub fn summary(&self) -> Result<Vec<Summary<W>>, Error> {
        self.summarise(None, 0.0)
    }

    /// Like [`summary`](Self::summary), but also sums the `masses` of the targets that each source reaches. `masses`
    /// has one number for each target, such as its number of jobs.
    ///
    /// ```
    /// use reknit::{Graph, Query};
    ///
    /// let graph = Graph::undirected(3, [(0, 1, 2u32), (1, 2, 5)])?;
    /// let summaries = Query::new(&graph).within(5).summary_with_masses(&[10.0, 20.0, 40.0])?;
    /// assert_eq!(summaries.iter().map(|summary| summary.mass()).collect::<Vec<_>>(), [30.0, 70.0, 60.0]);
    /// # Ok::<(), reknit::Error>(())
    /// ```
    ///
    /// # Errors
    /// Besides the errors of every [`Query`], this fails if the number of masses differs from the number of targets, or
    /// if a mass is not finite.
    pub fn summary_with_masses(&self, masses: &[f64]) -> Result<Vec<Summary<W>>, Error> {
        self.summarise(Some(masses), 0.0)
    }

    /// Like [`summary_with_masses`](Self::summary_with_masses), but multiplies each mass by exp(-`rate` × distance).
    /// This is slower, since it computes an exponential for each pair that has a path.
    ///
    /// # Errors
    /// Besides the errors of [`summary_with_masses`](Self::summary_with_masses), this fails if `rate` is negative or
    /// not finite.
    pub fn summary_with_decay(&self, masses: &[f64], rate: f64) -> Result<Vec<Summary<W>>, Error> {
        if rate >= 0.0 && rate.is_finite() {
            self.summarise(Some(masses), rate)
        } else {
            Err(Error::InvalidDecay { rate })
        }
    }

    fn summarise(&self, masses: Option<&[f64]>, decay: f64) -> Result<Vec<Summary<W>>, Error> {
        let [sources, targets] = self.checked()?;
        masses.map(|masses| check_masses(masses, targets.len())).transpose()?;
        let submatrix = Submatrix::new(&sources, &targets, self.radius, self.graph.vertex_count());
        if submatrix.is_empty() {
            return Ok(vec![Summary::empty(); sources.len()]);
        }
        let mut summaries = self.tally(&submatrix, masses.unwrap_or_default(), decay)?;
        for (summary, &source) in summaries.iter_mut().zip(&*sources) {
            summary.reachable -= submatrix.columns().of(source).len() as u64;
        }
        Ok(summaries)
    }

    /// Computes the summaries, but still counts a source as reaching itself if it is a target. `masses` may be empty.
    pub(super) fn tally(
        &self,
        submatrix: &Submatrix<'_, W>,
        masses: &[f64],
        decay: f64,
    ) -> Result<Vec<Summary<W>>, Error> {
        compiled_once!(tally as Tally<W>)(self, submatrix, masses, decay)
    }

    fn tally_rows(
        &self,
        rows: Rows<'_, W>,
        submatrix: &Submatrix<'_, W>,
        masses: &[f64],
        decay: f64,
    ) -> Result<Vec<Summary<W>>, Error> {
        rows.threads.gather(submatrix.sources.len(), &|| false, &|| self.finder(rows.strategy, None), &|finder, row| {
            let mut summary = Summary::empty();
            self.for_each_reached(finder, submatrix, row, |column, distance| {
                let mass = masses.get(column as usize).copied().unwrap_or(0.0);
                let mass = if decay > 0.0 && mass != 0.0 { mass * (-decay * distance.to_f64()).exp() } else { mass };
                summary.include(Summary { reachable: 1, total: distance.times(1), eccentricity: distance, mass });
            })?;
            ControlFlow::Continue(summary)
        })
    }

    fn tally_tiles(
        &self,
        tiles: &SharedTiles<'_, W>,
        threads: Threads<'_>,
        masses: &[f64],
    ) -> Result<Vec<Summary<W>>, Error> {
        let mut masses: Vec<_> =
            tiles.columns.iter().filter_map(|&column| masses.get(column as usize).copied()).collect();
        masses.resize(masses.len().next_multiple_of(LANES), 0.0);
        let totals =
            Totals { by_sweep_row: vec![Summary::empty(); tiles.rows.len()], next_tile: 0, early: BTreeMap::new() };
        let totals = Mutex::new(totals);
        let locked = || totals.lock().unwrap_or_else(PoisonError::into_inner);
        threads.spread(tiles.count(), &|| tiles.workspace(), &|workspace, tile| {
            let masses = masses.get(tiles.sweep_columns(tile).start..).unwrap_or_default().as_chunks().0;
            let mut own = (threads.count == 1).then(locked);
            let totals = own.as_mut().map(|totals| &mut totals.by_sweep_row[..]);
            let mut tallier = Tallier { masses, totals, parts: Vec::new() };
            tiles.run(workspace, tile, &mut tallier)?;
            let parts = tallier.parts;
            own.unwrap_or_else(locked).add(tile, parts);
            self.report(tiles.pair_count(tile));
            ControlFlow::Continue(())
        })?;
        let mut summaries = vec![Summary::empty(); tiles.rows.len()];
        tiles.rows.iter().zip(&locked().by_sweep_row).for_each(|(&row, &summary)| summaries[row as usize] = summary);
        Ok(summaries)
    }
}

fn tally<W: Weight>(
    query: &Query<'_, W>,
    submatrix: &Submatrix<'_, W>,
    masses: &[f64],
    decay: f64,
) -> Result<Vec<Summary<W>>, Error> {
    let demand = Demand {
        sources: submatrix.sources,
        targets: submatrix.targets,
        // Decay needs each distance, but a sweep sums its shared rows without looking at the single distances.
        sweeping: if decay > 0.0 { Sweeping::Impossible } else { Sweeping::SharedRows },
        can_descend: true,
        climbs: Some(submatrix.pair_count()),
        can_use_table: false,
        needs_routes: false,
        search: &|search, row| submatrix.search(search, row),
        row_bytes: &|method| query.finder_bytes::<()>(method),
    };
    let disassembly = query.prepare(&demand)?;
    // A thread holds the parts of its current tile, and those of one finished tile that waits to be added.
    let part_bytes = 2 * submatrix.sources.len() * size_of::<(u32, Summary<W>)>();
    match query.plan(disassembly.as_deref(), &demand, &|it| SharedTiles::fit(query, it, submatrix, part_bytes))? {
        Plan::Sweep(tiles, threads) => query.tally_tiles(&tiles, threads, masses),
        Plan::Rows(rows) => query.tally_rows(rows, submatrix, masses, decay),
    }
}

fn check_masses(masses: &[f64], targets: usize) -> Result<(), Error> {
    match masses.iter().position(|mass| !mass.is_finite()) {
        _ if masses.len() != targets => Err(Error::WrongMassCount { found: masses.len(), targets }),
        Some(column) => Err(Error::InvalidMass { column, mass: masses[column] }),
        None => Ok(()),
    }
}

/// One tile's contributions to the summaries, each with its sweep row.
type Parts<W> = Vec<(u32, Summary<W>)>;

/// The running totals. Tiles are added in their own order, whichever thread finishes first, so that real totals always
/// round in the same way.
struct Totals<W: Weight> {
    by_sweep_row: Vec<Summary<W>>,
    next_tile: usize,
    /// The finished tiles that are waiting for an earlier one.
    early: BTreeMap<usize, Parts<W>>,
}

impl<W: Weight> Totals<W> {
    fn add(&mut self, tile: usize, parts: Parts<W>) {
        self.early.insert(tile, parts);
        while let Some(parts) = self.early.remove(&self.next_tile) {
            parts.into_iter().for_each(|(sweep_row, part)| self.by_sweep_row[sweep_row as usize].include(part));
            self.next_tile += 1;
        }
    }
}

/// Summarises the rows of one tile. If there is only one thread, it adds them to `totals` directly. Otherwise it
/// collects them in `parts`.
struct Tallier<'a, W: Weight> {
    masses: &'a [[f64; LANES]],
    totals: Option<&'a mut [Summary<W>]>,
    parts: Parts<W>,
}

impl<W: Weight> Reducer<W> for Tallier<'_, W> {
    #[inline(always)]
    fn accept<S: Simd>(&mut self, simd: S, outputs: &[u32], mut row: SharedRow<'_, W>, (): &mut ()) {
        let ((reachable, total, eccentricity), mass) = row.tally(simd, self.masses);
        let part = Summary { reachable, total, eccentricity, mass };
        for &sweep_row in outputs {
            match &mut self.totals {
                Some(totals) => totals[sweep_row as usize].include(part),
                None => self.parts.push((sweep_row, part)),
            }
        }
    }
}
