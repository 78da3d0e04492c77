//! Skims of listed pairs and of each source's nearest targets: their distances, with the sums of other quantities along
//! the same paths.

use std::borrow::Cow;
use std::ops::ControlFlow;

use super::nearest::Reached;
use super::pairs::{Asked, Pairs};
use super::planner::{Plan, Rows};
use super::question::Query;
use super::skimmer::Skimmer;
use super::submatrix::Submatrix;
use super::summed_picks::{Skimmed, SummedPicker};
use super::threads::Threads;
use super::tiles::{SummedTiles, Tiles};
use crate::cancel::proceed;
use crate::hierarchy::is_spoilt;
use crate::lists::Lists;
use crate::sweep::{Sums, Workspace};
use crate::{Along, Error, Weight};

/// The bytes that the skims in memory may take at any one time, unless the memory budget is tighter.
const BAND_BYTES: u64 = 64 << 20;
/// The bytes that a listed pair takes while it waits for its sums, not counting the sums themselves.
const PAIR_BYTES: usize = 64;
/// The number of routes that are held at once while spoilt sums are recomputed.
const ROUTES_AT_ONCE: usize = 1 << 12;

impl<W: Weight> Query<'_, W> {
    /// Like [`pair_distances`](Self::pair_distances), but also returns the sums of the quantities of `along` along each
    /// pair's path. The second vector has all sums of the first pair, then all sums of the second pair, and so on. If a
    /// pair has no path, all its values are infinite.
    ///
    /// # Errors
    /// Besides the errors of every [`Query`], this fails if the numbers of sources and targets differ.
    pub fn pair_skims(&self, along: &Along) -> Result<(Vec<W>, Vec<f64>), Error> {
        along.check_fits(self.graph)?;
        let pairs = Pairs::of(self)?;
        self.with_demand_of_pairs(&pairs, Asked::Sums(along.count()), |disassembly, demand| {
            let submatrix = Submatrix::new(demand.sources, demand.targets, self.radius, self.graph.vertex_count());
            let parts = match self.plan(disassembly, demand, &|it| self.fit_summed_tiles(along, it, &submatrix, 0))? {
                Plan::Sweep(tiles, threads) => {
                    let mut parts = self.pick_from_summed_tiles(&tiles, threads, &pairs, demand.targets)?;
                    self.subquery(disassembly).sum_spoilt_routes(along, &self.checked()?, &mut parts)?;
                    parts
                }
                Plan::Rows(rows) => self.skim_each_pair(along, rows, &pairs)?,
            };
            let count = along.count();
            let (mut distances, mut sums) = (vec![W::ZERO; pairs.len()], vec![0.0; pairs.len() * count]);
            for part in parts {
                for (index, (pair, distance)) in part.pairs.into_iter().enumerate() {
                    distances[pair as usize] = distance;
                    sums[pair as usize * count..][..count].copy_from_slice(&part.sums[index * count..][..count]);
                }
            }
            Ok((distances, sums))
        })
    }

    /// Like [`for_each_nearest`](Self::for_each_nearest), but `visit` also gets the sums of the quantities of `along`.
    /// Its third argument has all sums along the path to the first listed target, then all sums for the second, and so
    /// on.
    ///
    /// # Errors
    /// Besides the errors of every [`Query`], this returns the first error of `visit`, which ends the work.
    pub fn for_each_nearest_along<E: From<Error>>(
        &self,
        along: &Along,
        count: usize,
        mut visit: impl FnMut(usize, &[Reached<W>], &[f64]) -> Result<(), E>,
    ) -> Result<(), E> {
        along.check_fits(self.graph)?;
        let [sources, targets] = self.checked()?;
        let mut submatrix = Submatrix::new(&sources, &targets, self.radius, self.graph.vertex_count());
        submatrix.wanted = count.min(targets.len());
        let is_trivial = submatrix.is_empty() || count == 0;
        let disassembly =
            if is_trivial { None } else { self.with_demand_of_lists(&submatrix, |demand| self.prepare(demand))? };
        let mut listing = self.clone();
        listing.disassembly = disassembly.as_deref();
        // The lists have already applied the radius. The sums may be found by another method, whose rounding must not
        // push a listed target beyond the radius.
        let summing = self.subquery(disassembly.as_deref()).within(W::LARGEST);

        let most_pairs = self.skimmed_bytes() / (PAIR_BYTES + 2 * along.count() * size_of::<f64>());
        let mut waiting = Lists::with_capacity(0, 0);
        listing.for_each_nearest(count, |row, list| {
            waiting.push(list.iter().copied());
            if waiting.items().len() + waiting.len() < most_pairs && row + 1 < sources.len() {
                return Ok(());
            }
            let lists = std::mem::replace(&mut waiting, Lists::with_capacity(0, 0));
            let rows = (row + 1 - lists.len()..).zip(lists.iter());
            let ends = rows.clone().flat_map(|(row, list)| list.iter().map(move |target| (row, target.column())));
            let (from, to): (Vec<_>, Vec<_>) = ends.map(|(row, column)| (sources[row], targets[column])).unzip();
            let (_, sums) = summing.clone().sources(&from).targets(&to).pair_skims(along)?;
            rows.enumerate().try_for_each(|(index, (row, list))| {
                visit(row, list, &sums[lists.start(index) * along.count()..][..list.len() * along.count()])
            })
        })
    }

    fn skimmed_bytes(&self) -> usize {
        self.memory.map_or(BAND_BYTES, |memory| BAND_BYTES.min(memory / 4)) as usize
    }

    fn pick_from_summed_tiles(
        &self,
        (Tiles { sweep, width }, arc_sums): &SummedTiles<'_, W>,
        threads: Threads<'_>,
        pairs: &Pairs<W>,
        targets: &[u32],
    ) -> Result<Vec<Skimmed<W>>, Error> {
        let tiles: Vec<_> = targets.chunks(*width).collect();
        threads.gather(tiles.len(), &|| false, &|| Workspace::new(sweep, Sums::new(arc_sums)), &|workspace, tile| {
            let mut picker = SummedPicker::new(pairs, tiles[tile], self.cancel);
            workspace.run(sweep, tiles[tile], &mut picker)?;
            self.report(picker.found.pairs.len() as u64);
            ControlFlow::Continue(picker.found)
        })
    }

    /// Recomputes the spoilt sums by adding up the quantities along each pair's route. A sweep marks sums as *spoilt*
    /// where their path may have gone round a cycle of tiny weights.
    fn sum_spoilt_routes(
        &self,
        along: &Along,
        ends: &[Cow<'_, [u32]>; 2],
        parts: &mut [Skimmed<W>],
    ) -> Result<(), Error> {
        let all = parts.iter_mut().flat_map(|part| part.pairs.iter().zip(part.sums.chunks_mut(along.count().max(1))));
        let mut spoilt: Vec<_> = all.filter(|(_, sums)| is_spoilt(sums)).collect();
        for batch in spoilt.chunks_mut(ROUTES_AT_ONCE) {
            let [sources, targets] =
                ends.each_ref().map(|ends| Vec::from_iter(batch.iter().map(|&(&(pair, _), _)| ends[pair as usize])));
            // The sweep has already applied the radius. The routes are found by another method, whose rounding must not
            // push a pair beyond the radius.
            let routes = self.clone().within(W::LARGEST).sources(&sources).targets(&targets).routes()?;
            for ((_, sums), route) in batch.iter_mut().zip(routes) {
                route.inspect(|route| along.sum_route(self.graph, route.vertices(), sums));
            }
        }
        Ok(())
    }

    fn skim_each_pair(&self, along: &Along, rows: Rows<'_, W>, pairs: &Pairs<W>) -> Result<Vec<Skimmed<W>>, Error> {
        let (count, table) = (along.count(), self.table_for(&rows)?);
        let state = || (Skimmer::new(self, along, rows.strategy, table.as_ref()), Skimmed::default());
        let states = rows.threads.spread(pairs.sources.len(), &state, &|(skimmer, found), row| {
            skimmer.start_at(pairs.sources[row], |search| pairs.search(search, row))?;
            for &(target, pair) in &pairs.ends[row] {
                proceed(self.cancel)?;
                let first = found.sums.len();
                found.sums.resize(first + count, 0.0);
                found.pairs.push((pair, skimmer.skim(target, &mut found.sums[first..])));
            }
            self.report(pairs.ends[row].len() as u64);
            ControlFlow::Continue(())
        })?;
        Ok(states.into_iter().map(|(_, found)| found).collect())
    }
}
