//! Cuts a submatrix into tiles of targets that lie close together, for answers that keep no matrix.
//!
//! Most rows of such a tile are an earlier row plus a constant, so they share that row's cells. See [`Sharing`].

use std::ops::{ControlFlow, Range};

use super::question::Query;
use super::submatrix::Submatrix;
use crate::knots::Knots;
use crate::sweep::{Reducer, Shape, Sharing, Sweep, Workspace};
use crate::{Disassembly, Weight};

/// The columns of a tile. With wide tiles, each row is visited less often. With narrow ones, more rows are shared, and
/// fewer rows lie partly within and partly beyond a radius.
const WIDTH: usize = 1024;
const WIDTH_WITH_RADIUS: usize = 256;

/// A sweep with shared rows, and its tiles.
///
/// The sweep takes the sources in the order of their positions in the hierarchy, and the targets in an order that keeps
/// nearby vertices together. A *sweep row* is an index into the sorted sources, and a *sweep column* is an index into
/// the sorted targets.
pub(super) struct SharedTiles<'a, W> {
    sharing: Sharing<'a, W>,
    /// For each sweep row, its row in the submatrix.
    pub rows: Vec<u32>,
    /// For each sweep column, its column in the submatrix.
    pub columns: Vec<u32>,
    /// For each sweep column, its target.
    targets: Vec<u32>,
    pub width: usize,
}

impl<'a, W: Weight> SharedTiles<'a, W> {
    /// Sizes the tiles. Returns them with the bytes that one thread needs, or `None` if no tile fits into the memory
    /// budget. `more_bytes` is what the caller needs for each thread itself, and is included in the result.
    pub fn fit(
        query: &Query<'a, W>,
        disassembly: &'a Disassembly<W>,
        submatrix: &Submatrix<'_, W>,
        more_bytes: usize,
    ) -> Option<(Self, u64)> {
        let (hierarchy, locality) = (disassembly.hierarchy(), disassembly.locality());
        let (rows, sources) = sorted_by_place(submatrix.sources, |source| hierarchy.position_of[source]);
        let (columns, targets) =
            sorted_by_place(submatrix.targets, |target| locality[hierarchy.position_of[target] as usize]);
        let sweep = Sweep::new(
            hierarchy,
            Knots::NONE,
            &sources,
            submatrix.radius,
            query.means(Shape::ROW_BY_ROW, size_of::<W>()),
        );
        let fastest = if submatrix.radius < W::LARGEST { WIDTH_WITH_RADIUS } else { WIDTH };
        let budget = query.memory.map(|memory| memory.saturating_sub(more_bytes as u64));
        let tiling = sweep.tiling(&targets, fastest, 0, budget)?;
        let tiles = Self { sharing: Sharing::of(sweep), rows, columns, targets, width: tiling.width };
        Some((tiles, tiling.bytes_per_thread + more_bytes as u64))
    }

    pub fn count(&self) -> usize {
        self.targets.len().div_ceil(self.width)
    }

    /// Returns the sweep columns that belong to a tile.
    pub fn sweep_columns(&self, tile: usize) -> Range<usize> {
        tile * self.width..self.targets.len().min((tile + 1) * self.width)
    }

    pub fn pair_count(&self, tile: usize) -> u64 {
        self.rows.len() as u64 * self.sweep_columns(tile).len() as u64
    }

    pub fn workspace(&self) -> Workspace<W, ()> {
        self.sharing.workspace(())
    }

    /// Sweeps one tile, and passes each row that reaches any of its targets to the reducer, in ascending order of sweep
    /// rows.
    pub fn run(&self, workspace: &mut Workspace<W, ()>, tile: usize, reducer: &mut impl Reducer<W>) -> ControlFlow<()> {
        self.sharing.run(workspace, &self.targets[self.sweep_columns(tile)], reducer)
    }
}

/// Sorts `vertices` by ascending `place`. Returns the original index of each sorted vertex, and the sorted vertices.
pub(super) fn sorted_by_place(vertices: &[u32], place: impl Fn(usize) -> u32) -> (Vec<u32>, Vec<u32>) {
    let key = |(&vertex, index): (&u32, u64)| u64::from(place(vertex as usize)) << 32 | index;
    let mut keys: Vec<u64> = vertices.iter().zip(0..).map(key).collect();
    keys.sort_unstable();
    keys.iter().map(|&key| (key as u32, vertices[key as u32 as usize])).unzip()
}
