//! Loads trips by sweeping each tile of targets, and then running that sweep backwards.
//!
//! During the sweep, a [`Tape`] records which arc wins each column of each row. Reading the tape backwards then moves
//! the trips along those arcs.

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

/// The columns of a tile when there is no table of trips. With wide tiles, each row is visited less often. With narrow
/// ones, more rows are shared.
const WIDTH: usize = 512;

/// The targets, sorted so that those of each tile lie close together, and the trips to them.
pub(super) struct Destinations {
    targets: Vec<u32>,
    trips: Arriving,
}

enum Arriving {
    /// A table of trips, cut into one entry for each tile.
    Table(Vec<TileTrips>),
    /// One trip from each source to each target. For a target that is a zone's copy, the vector has the position of the
    /// zone, which sends no trip there.
    EveryPair(Vec<Option<u32>>),
}

impl Destinations {
    /// Sorts the targets, and cuts the trips into tiles. `locality` must be the result of [`Hierarchy::locality`].
    pub fn of<W>(hierarchy: &Hierarchy<W>, locality: &[u32], targets: &[u32], amounts: Amounts<'_>) -> Self {
        let (order, mut targets) = sorted_by_place(targets, |target| locality[hierarchy.position_of[target] as usize]);
        if amounts.table.is_none() {
            let homes = order.iter().map(|&column| amounts.homes[column as usize]).zip(&targets);
            let homes = homes.map(|(home, &target)| (home != target).then(|| hierarchy.position_of[home as usize]));
            return Self { trips: Arriving::EveryPair(homes.collect()), targets };
        }
        // The last block is padded with copies of the last target, so that the rows of the last tile can also be
        // recognised as reaching every column. No trips go to the padding.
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
    /// The number of arcs in the hierarchy, and the number of sources.
    sizes: [usize; 2],
}

impl<'a, W: Weight> LoadingSweep<'a, W> {
    /// Sizes the sweep. Returns it with the bytes that one thread needs, or `None` if no tile fits into the memory
    /// budget.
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
        // A table of trips has already been cut into tiles of a fixed width, so the sweep cannot use narrower ones.
        (!has_table || tiling.width >= fastest.min(targets.len())).then_some(())?;
        let sweep = Self { hierarchy, sharing: Sharing::of(sweep), width: tiling.width, sizes };
        Some((sweep, tiling.bytes_per_thread + more_bytes))
    }

    /// Estimates the work of [`run`](Self::run), in the units of the cost model.
    pub fn cost(&self, to: &Destinations) -> f64 {
        (self.hierarchy.arc_count() * to.targets.len().div_ceil(self.width)) as f64
    }

    /// Loads the trips, and returns the loads of the hierarchy's arcs, which include its shortcuts.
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
        // Without a table, the tiles have counted the trips that do have a path, so each count is turned into its
        // complement.
        if matches!(to.trips, Arriving::EveryPair(_)) {
            loads.without_path.iter_mut().for_each(|count| *count = to.targets.len() as f64 - *count);
        }
        Ok(loads)
    }
}
