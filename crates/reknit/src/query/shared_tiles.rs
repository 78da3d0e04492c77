//! Cuts a block into tiles of targets that lie close together, for answers that keep no matrix.

use std::ops::{ControlFlow, Range};

use super::question::Query;
use super::submatrix::Submatrix;
use crate::knots::Knots;
use crate::sweep::{Reducer, Shape, Sharing, Sweep, Workspace};
use crate::{Disassembly, Weight};

/// Wide tiles visit each row less often. Narrow ones share more rows, and fewer of their rows straddle a radius.
const WIDTH: usize = 1024;
const WIDTH_WITH_RADIUS: usize = 256;

/// The sweep sees the sources in the order of the hierarchy, and the targets in that of their locality. A *rank* is an
/// index in either.
pub(super) struct SharedTiles<'a, W> {
    sharing: Sharing<'a, W>,
    /// By rank: the block's row, the block's column, and that column's target.
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    targets: Vec<u32>,
    pub width: usize,
}

impl<'a, W: Weight> SharedTiles<'a, W> {
    /// The tiles and the memory of one thread, which includes `more_bytes`, unless no tile fits into the budget.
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

    /// The ranks of a tile's columns.
    pub fn sweep_columns(&self, tile: usize) -> Range<usize> {
        tile * self.width..self.targets.len().min((tile + 1) * self.width)
    }

    pub fn pair_count(&self, tile: usize) -> u64 {
        self.rows.len() as u64 * self.sweep_columns(tile).len() as u64
    }

    pub fn workspace(&self) -> Workspace<W, ()> {
        self.sharing.workspace(())
    }

    /// Hands the tile's live rows to the reducer, by ascending rank.
    pub fn run(&self, workspace: &mut Workspace<W, ()>, tile: usize, reducer: &mut impl Reducer<W>) -> ControlFlow<()> {
        self.sharing.run(workspace, &self.targets[self.sweep_columns(tile)], reducer)
    }
}

/// The indices of `vertices` by ascending `place`, and the vertices in that order.
pub(super) fn sorted_by_place(vertices: &[u32], place: impl Fn(usize) -> u32) -> (Vec<u32>, Vec<u32>) {
    let key = |(&vertex, index): (&u32, u64)| u64::from(place(vertex as usize)) << 32 | index;
    let mut keys: Vec<u64> = vertices.iter().zip(0..).map(key).collect();
    keys.sort_unstable();
    keys.iter().map(|&key| (key as u32, vertices[key as u32 as usize])).unzip()
}
