//! Distances and routes of listed pairs, where each source is paired with the target at the same index.

use std::convert::Infallible;
use std::ops::ControlFlow;

use fearless_simd::Simd;

use super::costs::{Demand, Sweeping};
use super::planner::{Plan, Rows};
use super::question::Query;
use super::rows::Finder;
use super::shared_tiles::SharedTiles;
use super::submatrix::Submatrix;
use super::threads::Threads;
use crate::cancel::proceed;
use crate::lists::Lists;
use crate::predecessor::Label;
use crate::search::Search;
use crate::sweep::{Reducer, SharedRow};
use crate::{Disassembly, Error, Weight};

/// A shortest path.
#[derive(Debug, Clone, PartialEq)]
pub struct Route<W> {
    distance: W,
    vertices: Vec<u32>,
}

impl<W: Weight> Route<W> {
    /// Returns the length of the path.
    pub fn distance(&self) -> W {
        self.distance
    }

    /// Returns the vertices from the source to the target, including both. No vertex appears twice.
    pub fn vertices(&self) -> &[u32] {
        &self.vertices
    }
}

/// What is wanted of each pair.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Asked {
    Distances,
    Routes,
    /// The distance, and the sums of this many quantities.
    Sums(usize),
}

/// A query's listed pairs, grouped by source.
pub(super) struct Pairs<W> {
    /// The distinct sources, in ascending order.
    pub sources: Vec<u32>,
    /// For each source: its targets in ascending order, each with the index of the pair.
    pub ends: Lists<(u32, u32)>,
    radius: W,
}

impl<W: Weight> Pairs<W> {
    pub fn of(query: &Query<'_, W>) -> Result<Self, Error> {
        let [sources, targets] = query.checked()?;
        if sources.len() != targets.len() {
            return Err(Error::Unpaired { sources: sources.len(), targets: targets.len() });
        }
        let mut sorted: Vec<_> =
            sources.iter().zip(&*targets).zip(0..).map(|((&from, &to), pair)| (from, to, pair)).collect();
        sorted.sort_unstable();
        let mut pairs = Self { sources: Vec::new(), ends: Lists::with_capacity(0, sorted.len()), radius: query.radius };
        for group in sorted.chunk_by(|a, b| a.0 == b.0) {
            pairs.sources.push(group[0].0);
            pairs.ends.push(group.iter().map(|&(_, to, pair)| (to, pair)));
        }
        Ok(pairs)
    }

    pub fn len(&self) -> usize {
        self.ends.items().len()
    }

    /// Returns the distinct targets, in ascending order.
    fn targets(&self) -> Vec<u32> {
        let mut targets: Vec<_> = self.ends.items().iter().map(|&(target, _)| target).collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    /// Runs Dijkstra's algorithm from the source of `row`, until it has found that source's targets or passed the
    /// radius.
    pub fn search<P: Label>(&self, search: &mut Search<'_, W, P>, row: usize) -> ControlFlow<()> {
        let ends = &self.ends[row];
        let times = |vertex| {
            ends[ends.partition_point(|end| end.0 < vertex)..].iter().take_while(|end| end.0 == vertex).count()
        };
        search.run(&self.sources[row..=row], self.radius, ends.len(), times)
    }

    /// Puts the `answers`, which are grouped by source, back into the order in which the pairs were listed.
    pub fn in_order<T: Clone>(&self, answers: Vec<Vec<T>>, blank: T) -> Vec<T> {
        let mut ordered = vec![blank; self.len()];
        let indices = self.ends.items().iter().map(|&(_, pair)| pair as usize);
        indices.zip(answers.into_iter().flatten()).for_each(|(pair, answer)| ordered[pair] = answer);
        ordered
    }
}

impl<W: Weight> Query<'_, W> {
    /// Returns the distance from each source to the target at the same index. A pair without a path gets
    /// [`Weight::INFINITY`].
    ///
    /// # Errors
    /// Besides the errors of every [`Query`], this fails if the numbers of sources and targets differ.
    pub fn pair_distances(&self) -> Result<Vec<W>, Error> {
        let pairs = Pairs::of(self)?;
        self.with_demand_of_pairs(&pairs, Asked::Distances, |disassembly, demand| {
            let submatrix = Submatrix::new(demand.sources, demand.targets, self.radius, self.graph.vertex_count());
            match self.plan(disassembly, demand, &|it| SharedTiles::fit(self, it, &submatrix, 0))? {
                Plan::Sweep(tiles, threads) => self.pick_from_tiles(&tiles, threads, &pairs, demand.targets),
                Plan::Rows(rows) => {
                    let distances = self.answer_pairs::<(), W>(&rows, &pairs, &|_, _, distance| distance)?;
                    Ok(pairs.in_order(distances, W::INFINITY))
                }
            }
        })
    }

    /// Returns a shortest route from each source to the target at the same index, or `None` for a pair without a path.
    ///
    /// ```
    /// use reknit::{Disassembly, Graph, Limits};
    ///
    /// let graph = Graph::directed(3, [(0, 1, 9u32), (0, 2, 3), (2, 1, 4)])?;
    /// let routes = Disassembly::of(&graph, Limits::default()).query().sources(&[0, 1]).targets(&[1, 0]).routes()?;
    /// assert_eq!(routes[0].as_ref().map(|route| route.vertices()), Some(&[0, 2, 1][..]));
    /// assert_eq!(routes[1], None);
    /// # Ok::<(), reknit::Error>(())
    /// ```
    ///
    /// # Errors
    /// The errors are those of [`pair_distances`](Self::pair_distances).
    pub fn routes(&self) -> Result<Vec<Option<Route<W>>>, Error> {
        let pairs = Pairs::of(self)?;
        self.with_demand_of_pairs(&pairs, Asked::Routes, |disassembly, demand| {
            let Plan::Rows(rows) = self.plan::<Infallible>(disassembly, demand, &|_| None)?;
            let routes = self.answer_pairs::<i32, _>(&rows, &pairs, &|finder, target, distance| {
                let vertices = match finder {
                    _ if distance == W::INFINITY => return None,
                    Finder::Search(search) => search.route_to(target),
                    Finder::Climb(climber) => climber.route(rows.halves?),
                    Finder::Descent(_) => unreachable!("routes are found by searches or climbs"),
                };
                Some(Route { distance, vertices })
            })?;
            Ok(pairs.in_order(routes, None))
        })
    }

    /// Describes the pairs to the planner, and calls `answer` with that description and with a disassembly, if there is
    /// one or building one saves time. The description lists each source and each target once. If there are no pairs,
    /// `answer` is not called.
    pub(super) fn with_demand_of_pairs<T: Default>(
        &self,
        pairs: &Pairs<W>,
        asked: Asked,
        answer: impl FnOnce(Option<&Disassembly<W>>, &Demand<'_, W>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if pairs.len() == 0 {
            return Ok(T::default());
        }
        let row_bytes = |method| match asked {
            Asked::Distances => self.finder_bytes::<()>(method),
            Asked::Routes => self.finder_bytes::<i32>(method),
            Asked::Sums(quantities) => self.skimmer_bytes(method, 0, quantities),
        };
        let demand = Demand {
            sources: &pairs.sources,
            targets: &pairs.targets(),
            sweeping: match asked {
                Asked::Distances => Sweeping::SharedRows,
                Asked::Routes => Sweeping::Impossible,
                Asked::Sums(quantities) => Sweeping::EveryCell { quantities },
            },
            can_descend: asked == Asked::Distances,
            climbs: Some(pairs.len() as u64),
            can_use_table: true,
            needs_routes: asked != Asked::Distances,
            search: &|search, row| pairs.search(search, row),
            row_bytes: &row_bytes,
        };
        answer(self.prepare(&demand)?.as_deref(), &demand)
    }

    /// Calls `answer` for each pair right after finding its distance, while the finder still holds its path. Returns
    /// the results grouped by source.
    fn answer_pairs<P: Label, T: Send>(
        &self,
        rows: &Rows<'_, W>,
        pairs: &Pairs<W>,
        answer: &(impl Fn(&mut Finder<'_, W, P>, u32, W) -> T + Sync),
    ) -> Result<Vec<Vec<T>>, Error> {
        let table = self.table_for(rows)?;
        let finder = || self.finder::<P>(rows.strategy, table.as_ref());
        rows.threads.gather(pairs.sources.len(), &|| false, &finder, &|finder, row| {
            let (source, ends) = (pairs.sources[row], &pairs.ends[row]);
            match finder {
                Finder::Search(search) => pairs.search(search, row)?,
                Finder::Climb(climber) => climber.start_at(source, pairs.radius),
                Finder::Descent(descent) => descent.run(source),
            }
            let mut answers = Vec::with_capacity(ends.len());
            for &(target, _) in ends {
                proceed(self.cancel)?;
                let distance = match finder {
                    Finder::Search(search) => search.distances[target as usize],
                    Finder::Climb(climber) => climber.distance_to(target, pairs.radius),
                    Finder::Descent(descent) => descent.path_to(target, pairs.radius).0,
                };
                answers.push(answer(finder, target, distance));
            }
            self.report(ends.len() as u64);
            ControlFlow::Continue(answers)
        })
    }

    /// Sweeps the submatrix of all sources by all `targets`, and keeps only the cells of the listed pairs.
    fn pick_from_tiles(
        &self,
        tiles: &SharedTiles<'_, W>,
        threads: Threads<'_>,
        pairs: &Pairs<W>,
        targets: &[u32],
    ) -> Result<Vec<W>, Error> {
        let mut sweep_column_of = vec![0; self.graph.vertex_count()];
        tiles
            .columns
            .iter()
            .zip(0..)
            .for_each(|(&column, index)| sweep_column_of[targets[column as usize] as usize] = index);
        let (sweep_column_of, width) = (&sweep_column_of, tiles.width as u32);
        let picks = tiles.rows.iter().zip(0..).flat_map(|(&row, sweep_row)| {
            pairs.ends[row as usize].iter().map(move |&(target, pair)| {
                let column: u32 = sweep_column_of[target as usize];
                (column / width, Pick { sweep_row, column: column % width, pair })
            })
        });
        let picks = Lists::grouped(tiles.count(), picks);
        let found = threads.gather(tiles.count(), &|| false, &|| tiles.workspace(), &|workspace, tile| {
            let mut picker = Picker { picks: &picks[tile], found: Vec::new() };
            tiles.run(workspace, tile, &mut picker)?;
            self.report(picks[tile].len() as u64);
            ControlFlow::Continue(picker.found)
        })?;
        let mut distances = vec![W::INFINITY; pairs.len()];
        found.into_iter().flatten().for_each(|(pair, distance)| distances[pair as usize] = distance);
        Ok(distances)
    }
}

/// The location of a listed pair's cell within its tile.
#[derive(Clone, Copy)]
struct Pick {
    sweep_row: u32,
    column: u32,
    pair: u32,
}

/// Copies the cells of the listed pairs out of one tile as its rows pass.
struct Picker<'a, W> {
    /// The picks whose rows have not passed yet, in ascending order of sweep rows.
    picks: &'a [Pick],
    found: Vec<(u32, W)>,
}

impl<W: Weight> Reducer<W> for Picker<'_, W> {
    #[inline(always)]
    fn accept<S: Simd>(&mut self, _: S, outputs: &[u32], row: SharedRow<'_, W>, (): &mut ()) {
        // The sources are distinct, so `outputs` holds a single sweep row. Any picks before it belong to rows that the
        // sweep has skipped, because they reach none of the tile's targets.
        while let Some((pick, rest)) = self.picks.split_first().filter(|(pick, _)| pick.sweep_row <= outputs[0]) {
            if pick.sweep_row == outputs[0] {
                self.found.push((pick.pair, row.distance(pick.column as usize)));
            }
            self.picks = rest;
        }
    }
}
