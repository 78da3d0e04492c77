//! Lists each source's targets, nearest first.
//!
//! The lists are computed for one *band* of consecutive sources at a time, so the lists of all sources never have to be
//! in memory together.

use std::cmp::Ordering;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{self, AtomicUsize};

use fearless_simd::Simd;

use super::costs::{Demand, Sweeping};
use super::planner::{Plan, Rows};
use super::question::{Query, Work};
use super::rows::Finder;
use super::shared_tiles::SharedTiles;
use super::submatrix::Submatrix;
use super::threads::Threads;
use crate::sweep::{Reducer, SharedRow};
use crate::{Disassembly, Error, Weight};

/// The bytes that the lists of one band may take, unless the memory budget is tighter.
const BAND_BYTES: usize = 32 << 20;
/// If no list can be longer than this, an extra sweep to count the lists' lengths is not worth its cost.
const SHORT_LIST: usize = 64;

/// One entry in a source's list of nearest targets, as [`Query::for_each_nearest`] reports it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Reached<W> {
    column: u32,
    distance: W,
}

impl<W: Weight> Reached<W> {
    /// Returns the target's column, as an index into the query's targets.
    pub fn column(&self) -> usize {
        self.column as usize
    }

    /// Returns the distance from the source, which is always finite.
    pub fn distance(&self) -> W {
        self.distance
    }

    fn order(&self, other: &Self) -> Ordering {
        // Weights are never negative, so their bit patterns sort in the same order as their values.
        (self.distance.to_stored(), self.column).cmp(&(other.distance.to_stored(), other.column))
    }
}

type List<W> = Vec<Reached<W>>;
/// A callback that takes the next source's list.
type Visit<'a, W> = &'a mut dyn FnMut(&[Reached<W>]) -> ControlFlow<()>;

fn bytes_of_list<W>(length: usize) -> usize {
    size_of::<Shortlist<W>>() + length * size_of::<Reached<W>>()
}

impl<W: Weight> Query<'_, W> {
    /// Finds the `count` nearest targets of each source. It calls `visit` for each source in turn, with the source's
    /// row and its list.
    ///
    /// A list has the nearest target first, and ties are in the order of the query's targets. If a source is also a
    /// target, it appears in its own list at distance 0. Targets without a path are left out. Pass `usize::MAX` as the
    /// `count` to list all targets [`within`](Self::within) the radius.
    ///
    /// ```
    /// use reknit::{Error, Graph, Query};
    ///
    /// let graph = Graph::undirected(4, [(0, 1, 2u32), (1, 2, 5), (2, 3, 1)])?;
    /// let mut nearest = Vec::new();
    /// Query::new(&graph).sources(&[1, 2]).targets(&[0, 3]).for_each_nearest(1, |_row, list| {
    ///     nearest.push((list[0].column(), list[0].distance()));
    ///     Ok::<(), Error>(())
    /// })?;
    /// assert_eq!(nearest, [(0, 2), (1, 1)]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Besides the errors of every [`Query`], this returns the first error of `visit`, which ends the work.
    pub fn for_each_nearest<E: From<Error>>(
        &self,
        count: usize,
        mut visit: impl FnMut(usize, &[Reached<W>]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut rows, mut failure) = (0.., None);
        let outcome = self.list(count, &mut |list| {
            failure = visit(rows.next().unwrap_or_default(), list).err();
            if failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        failure.map_or(outcome.map_err(E::from), Err)
    }

    fn list(&self, count: usize, visit: Visit<'_, W>) -> Result<(), Error> {
        let [sources, targets] = self.checked()?;
        let submatrix_of = |rows: Range<usize>| {
            let mut submatrix = Submatrix::new(&sources[rows], &targets, self.radius, self.graph.vertex_count());
            submatrix.wanted = count.min(targets.len());
            submatrix
        };
        let submatrix = submatrix_of(0..sources.len());
        if submatrix.is_empty() || count == 0 {
            self.report(submatrix.pair_count());
            return emit(sources.iter().map(|_| List::new()), visit);
        }
        let disassembly = self.with_demand_of_lists(&submatrix, |demand| self.prepare(demand))?;
        let disassembly = disassembly.as_deref();
        let mut run = |plan: Plan<'_, W, SharedTiles<'_, W>>, band: &Submatrix<'_, W>| {
            self.announce(Work::Answer(plan.method()));
            match plan {
                Plan::Sweep(tiles, threads) => emit(self.list_tiles(&tiles, threads, band)?, visit),
                Plan::Rows(rows) => self.list_rows(rows, band, visit),
            }
        };
        let plan = self.draft_lists(disassembly, &submatrix)?;
        let bands = if let Plan::Sweep(..) = plan { self.bands(disassembly, &submatrix)? } else { Vec::new() };
        if bands.len() <= 1 {
            return run(plan, &submatrix);
        }
        drop(plan);
        // A sweep must find all seeds again for each band, so searches may be cheaper for a band with few rows. Each
        // band therefore gets its own plan.
        bands.into_iter().map(submatrix_of).try_for_each(|band| run(self.draft_lists(disassembly, &band)?, &band))
    }

    pub(super) fn with_demand_of_lists<T>(
        &self,
        submatrix: &Submatrix<'_, W>,
        decide: impl FnOnce(&Demand<'_, W>) -> T,
    ) -> T {
        decide(&Demand {
            sources: submatrix.sources,
            targets: submatrix.targets,
            sweeping: Sweeping::SortedLists,
            can_descend: true,
            climbs: Some(submatrix.pair_count()),
            can_use_table: false,
            needs_routes: false,
            search: &|search, row| submatrix.search(search, row),
            row_bytes: &|method| self.finder_bytes::<()>(method),
        })
    }

    fn draft_lists<'d>(
        &'d self,
        disassembly: Option<&'d Disassembly<W>>,
        submatrix: &Submatrix<'_, W>,
    ) -> Result<Plan<'d, W, SharedTiles<'d, W>>, Error> {
        // A growing list may have allocated twice as much as its length needs.
        let fit = |disassembly| SharedTiles::fit(self, disassembly, submatrix, 2 * self.band_bytes());
        self.with_demand_of_lists(submatrix, |demand| self.draft(disassembly, *demand, &fit))
    }

    fn band_bytes(&self) -> usize {
        self.memory.map_or(BAND_BYTES, |memory| (memory / 4).clamp(1, BAND_BYTES as u64) as usize)
    }

    /// Cuts the rows into bands, so that the lists of each band fit into memory while the band is swept.
    fn bands(
        &self,
        disassembly: Option<&Disassembly<W>>,
        submatrix: &Submatrix<'_, W>,
    ) -> Result<Vec<Range<usize>>, Error> {
        let (rows, longest) = (submatrix.sources.len(), submatrix.targets.len().min(2 * submatrix.wanted));
        let mut lengths = vec![longest; rows];
        if submatrix.radius < W::LARGEST
            && longest > SHORT_LIST
            && rows.saturating_mul(bytes_of_list::<W>(longest)) > self.band_bytes()
        {
            let whole_rows =
                Submatrix::new(submatrix.sources, submatrix.targets, submatrix.radius, self.graph.vertex_count());
            let counts = self.subquery(disassembly).tally(&whole_rows, &[], 0.0)?;
            lengths
                .iter_mut()
                .zip(counts)
                .for_each(|(length, count)| *length = longest.min(count.reachable() as usize));
        }
        let (mut bands, mut start, mut bytes) = (Vec::new(), 0, 0);
        for (length, end) in lengths.into_iter().zip(1..) {
            bytes += bytes_of_list::<W>(length);
            if bytes >= self.band_bytes() || end == rows {
                bands.push(start..end);
                (start, bytes) = (end, 0);
            }
        }
        Ok(bands)
    }

    fn list_rows(&self, rows: Rows<'_, W>, submatrix: &Submatrix<'_, W>, visit: Visit<'_, W>) -> Result<(), Error> {
        let Rows { strategy, threads, .. } = rows;
        let mut done = 0;
        while done < submatrix.sources.len() {
            let bytes = AtomicUsize::new(0);
            let is_full = || bytes.load(atomic::Ordering::Relaxed) >= self.band_bytes();
            let state = || (self.finder(strategy, None), List::new());
            let lists =
                threads.gather(submatrix.sources.len() - done, &is_full, &state, &|(finder, found), index| {
                    found.clear();
                    self.for_each_reached(finder, submatrix, done + index, |column, distance| {
                        found.push(Reached { column, distance })
                    })?;
                    if !matches!(finder, Finder::Search(_)) {
                        found.sort_unstable_by(Reached::order);
                    }
                    found
                        .chunk_by_mut(|a, b| a.distance == b.distance)
                        .for_each(|tie| tie.sort_unstable_by(Reached::order));
                    found.truncate(submatrix.wanted);
                    bytes.fetch_add(bytes_of_list::<W>(found.len()), atomic::Ordering::Relaxed);
                    ControlFlow::Continue(found.clone())
                })?;
            done += lists.len();
            emit(lists, visit)?;
        }
        Ok(())
    }

    fn list_tiles(
        &self,
        tiles: &SharedTiles<'_, W>,
        threads: Threads<'_>,
        band: &Submatrix<'_, W>,
    ) -> Result<Vec<List<W>>, Error> {
        let state =
            || (tiles.workspace(), vec![Shortlist { bound: band.radius, found: List::new() }; tiles.rows.len()]);
        let states = threads.spread(tiles.count(), &state, &|(workspace, shortlists), tile| {
            let columns = &tiles.columns[tiles.sweep_columns(tile)];
            tiles.run(workspace, tile, &mut Lister { columns, wanted: band.wanted, shortlists })?;
            self.report(tiles.pair_count(tile));
            ControlFlow::Continue(())
        })?;
        let mut lists = vec![List::new(); tiles.rows.len()];
        for (_, shortlists) in states {
            for (&row, Shortlist { mut found, .. }) in tiles.rows.iter().zip(shortlists) {
                found.append(&mut lists[row as usize]);
                lists[row as usize] = found;
            }
        }
        for list in &mut lists {
            list.sort_unstable_by(Reached::order);
            list.truncate(band.wanted);
        }
        Ok(lists)
    }
}

fn emit<W>(lists: impl IntoIterator<Item = List<W>>, visit: Visit<'_, W>) -> Result<(), Error> {
    if lists.into_iter().any(|list| visit(&list).is_break()) { Err(Error::Cancelled) } else { Ok(()) }
}

/// The targets found so far that may be among a source's nearest. A target that is further away than `bound` cannot be
/// among them.
#[derive(Clone)]
struct Shortlist<W> {
    bound: W,
    found: List<W>,
}

/// Adds the cells of one tile to the sources' shortlists.
struct Lister<'a, W> {
    columns: &'a [u32],
    wanted: usize,
    shortlists: &'a mut [Shortlist<W>],
}

impl<W: Weight> Reducer<W> for Lister<'_, W> {
    #[inline(always)]
    fn accept<S: Simd>(&mut self, simd: S, outputs: &[u32], row: SharedRow<'_, W>, (): &mut ()) {
        for &sweep_row in outputs {
            let Shortlist { bound, found } = &mut self.shortlists[sweep_row as usize];
            if row.least() > *bound {
                continue;
            }
            row.for_each_within(simd, *bound, |index, distance| {
                found.push(Reached { column: self.columns[index], distance });
                if found.len() == 2 * self.wanted {
                    *bound = keep_nearest(found, self.wanted);
                }
                *bound
            });
        }
    }
}

/// Keeps only the `wanted` nearest entries, and returns the distance of the furthest of them.
fn keep_nearest<W: Weight>(found: &mut List<W>, wanted: usize) -> W {
    let last = found.select_nth_unstable_by(wanted - 1, Reached::order).1.distance;
    found.truncate(wanted);
    last
}
