//! Loading by a sweep of each tile of targets, which is then run backwards.

use std::ops::ControlFlow;

use super::amounts::Amounts;
use super::every_pair::EveryPair;
use super::tiled_trips::{self, Departures, TileTrips};
use super::totals::Loads;
use crate::hierarchy::Hierarchy;
use crate::instruction_set::with_simd;
use crate::knots::Knots;
use crate::lanes::LANES;
use crate::query::question::Query;
use crate::query::shared_tiles::sorted_by_place;
use crate::query::threads::Threads;
use crate::sweep::{Shape, Sharing, Sweep, Tape};
use crate::{Error, Weight};

/// The columns of a tile without a table of trips. Wide tiles visit each row less often, and narrow ones share more rows.
const WIDTH: usize = 512;

/// The targets in an order in which those of a tile lie close together, and the trips to them.
pub(super) struct Destinations {
    targets: Vec<u32>,
    trips: Arriving,
}

enum Arriving {
    /// By tile.
    Table(Vec<TileTrips>),
    /// One trip from each source. For each target that is a zone's copy, it has the position of the zone, which sends none.
    EveryPair(Vec<Option<u32>>),
}

impl Destinations {
    /// `locality` is that of the hierarchy.
    pub fn of<W>(hierarchy: &Hierarchy<W>, locality: &[u32], targets: &[u32], amounts: Amounts<'_>) -> Self {
        let (order, mut targets) = sorted_by_place(targets, |target| locality[hierarchy.position_of[target] as usize]);
        if amounts.table.is_none() {
            let homes = order.iter().map(|&column| amounts.homes[column as usize]).zip(&targets);
            let homes = homes.map(|(home, &target)| (home != target).then(|| hierarchy.position_of[home as usize]));
            return Self { trips: Arriving::EveryPair(homes.collect()), targets };
        }
        // With its last block filled up, the last tile's rows too can be seen to be complete. No trips go to those columns.
        if let Some(&last) = targets.last() {
            targets.resize(targets.len().next_multiple_of(LANES), last);
        }
        Self { targets, trips: Arriving::Table(TileTrips::cut(amounts, &order)) }
    }
}

/// A sweep of a hierarchy without knots, and the width of its tiles.
pub(super) struct LoadingSweep<'a, W> {
    hierarchy: &'a Hierarchy<W>,
    sharing: Sharing<'a, W>,
    width: usize,
    /// The numbers of the hierarchy's arcs and of the sources.
    sizes: [usize; 2],
}

impl<'a, W: Weight> LoadingSweep<'a, W> {
    /// The sweep and the memory of one thread, unless no tile fits into the budget.
    pub fn fit(
        query: &Query<'a, W>,
        hierarchy: &'a Hierarchy<W>,
        sources: &[u32],
        Destinations { targets, trips }: &Destinations,
    ) -> Option<(Self, u64)> {
        let means = query.means(Shape::ROW_BY_ROW, size_of::<W>() + Tape::CELL_BYTES);
        let sweep = Sweep::new(hierarchy, Knots::NONE, sources, query.radius, means);
        let sizes = [hierarchy.arc_count(), sources.len()];
        let more_bytes = (Tape::bytes(hierarchy.vertex_at.len()) + Loads::bytes(sizes)) as u64;
        let has_table = matches!(trips, Arriving::Table(_));
        let fastest = if has_table { tiled_trips::WIDTH } else { WIDTH };
        let tiling = sweep.tiling(targets, fastest, 0, query.memory.map(|it| it.saturating_sub(more_bytes)))?;
        // A table is cut into tiles already, so narrower ones are of no use.
        (!has_table || tiling.width >= fastest.min(targets.len())).then_some(())?;
        let sweep = Self { hierarchy, sharing: Sharing::of(sweep), width: tiling.width, sizes };
        Some((sweep, tiling.bytes_per_thread + more_bytes))
    }

    /// About the work of [`run`](Self::run), in the units of the cost model.
    pub fn cost(&self, to: &Destinations) -> f64 {
        (self.hierarchy.arc_count() * to.targets.len().div_ceil(self.width)) as f64
    }

    /// The loads of the hierarchy's arcs.
    pub fn run(&self, query: &Query<'_, W>, threads: Threads<'_>, to: &Destinations) -> Result<Loads, Error> {
        let Self { hierarchy, sharing, width, sizes } = self;
        let (tiles, rows) = (Vec::from_iter(to.targets.chunks(*width)), sizes[1]);
        let state = || (sharing.workspace(Tape::new(hierarchy.vertex_at.len())), vec![None; rows]);
        let mut loads = Loads::add_up(threads, tiles.len(), *sizes, &state, &|(workspace, waiting), tile, loads| {
            let (targets, Loads { arcs, without_path, .. }) = (tiles[tile], loads);
            macro_rules! sweep_and_rewind {
                ($reducer:expr) => {{
                    let mut reducer = $reducer;
                    sharing.run(workspace, targets, &mut reducer)?;
                    let mut rewinder = workspace.follower.rewinder(hierarchy, arcs);
                    with_simd!(query.instruction_set, simd => {
                        reducer.rewind(simd, &mut rewinder);
                        rewinder.finish(simd);
                    });
                }};
            }
            match &to.trips {
                Arriving::Table(trips) if trips[tile].is_empty() => {}
                Arriving::Table(trips) => {
                    sweep_and_rewind!(Departures::new(&trips[tile], targets.len(), waiting, without_path))
                }
                Arriving::EveryPair(homes) => {
                    sweep_and_rewind!(EveryPair::new(&homes[tile * width..][..targets.len()], without_path))
                }
            }
            query.report((rows * targets.len()) as u64);
            ControlFlow::Continue(())
        })?;
        // Without a table, it is the trips with a path that have been counted.
        if matches!(to.trips, Arriving::EveryPair(_)) {
            loads.without_path.iter_mut().for_each(|count| *count = to.targets.len() as f64 - *count);
        }
        Ok(loads)
    }
}
