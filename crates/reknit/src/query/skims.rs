//! *Skims*: the distances of a submatrix, together with the sums of other quantities along the same paths.
//!
//! The term comes from transport modelling. An example is the length and the toll of each fastest route.

use super::consumer::Consumer;
use super::costs::{Demand, Sweeping};
use super::delivery::Parts;
use super::matrices::Matrices;
use super::planner::{Plan, Rows};
use super::question::{Method, Query};
use super::skimmer::Skimmer;
use super::submatrix::Submatrix;
use super::threads::Threads;
use crate::cancel::proceed;
use crate::lanes::LANES;
use crate::outlet::{Plane, Values};
use crate::predecessor::{Label, check_width, no_labels};
use crate::search::{Search, TreeSums};
use crate::sweep::Sums;
use crate::{Along, Distance, Error, Matrix, Predecessor, Weight};

/// The bytes that a band of whole rows with their predecessors may take, unless the memory budget is tighter.
const BAND_BYTES: u64 = 256 << 20;

/// A buffer for one row of a submatrix, before it is written to the matrices.
struct SkimmedRow<W, P> {
    distances: Vec<W>,
    labels: Vec<P>,
    sums: Vec<Plane>,
    /// Scratch space for the sums of one pair.
    pair: Vec<f64>,
}

impl<W: Weight, P: Label> SkimmedRow<W, P> {
    fn new(columns: usize, count: usize) -> Self {
        let mut sums = vec![Plane::default(); count];
        sums.iter_mut().for_each(|plane| plane.make_room(columns.div_ceil(LANES)));
        Self { distances: vec![W::ZERO; columns], labels: vec![P::BLANK; columns], sums, pair: vec![0.0; count] }
    }

    /// Fills one column. `find` must write the column's sums, and return its distance and its predecessor.
    fn set(&mut self, column: usize, find: impl FnOnce(&mut [f64]) -> (W, P)) {
        (self.distances[column], self.labels[column]) = find(&mut self.pair);
        self.sums.iter_mut().zip(&self.pair).for_each(|(plane, &sum)| plane.cells_mut()[column] = sum);
    }

    fn values(&self) -> Values<'_, W, P> {
        Values { first: 0, distances: &self.distances, labels: &self.labels, sums: &self.sums }
    }
}

/// Returns the bytes that a thread needs, besides its search, to sum quantities along a shortest-path tree for rows
/// with this many columns.
fn tree_bytes<W: Weight>(vertex_count: usize, columns: usize, quantities: usize) -> usize {
    let cell = size_of::<W>() + size_of::<i32>() + quantities * size_of::<f64>();
    TreeSums::<W>::bytes(vertex_count, quantities) + columns * cell
}

/// Returns a memory budget that is enough for any matrix with this many columns and quantities, on a graph with this
/// many vertices. The budget suffices with or without predecessors.
pub fn least_memory<W: Weight>(vertex_count: usize, columns: usize, quantities: usize) -> u64 {
    let tree_size = if quantities == 0 { 0 } else { vertex_count };
    let of_thread = (Search::<W, i32>::bytes(vertex_count) + tree_bytes::<W>(tree_size, columns, quantities)) as u64;
    // With sums, a quarter of the budget may be taken by a band of shortest-path trees.
    if quantities == 0 { of_thread } else { (4 * of_thread).div_ceil(3) }
}

impl<W: Weight> Query<'_, W> {
    /// Writes the distance matrix, and a *skim* for each quantity of `along`: the matrix of that quantity's sums along
    /// the shortest paths. `sums` receives the skims one after another.
    ///
    /// All values of a pair belong to the same shortest path, which visits no vertex twice. If a pair has no path, all
    /// its values are infinite.
    ///
    /// [`Along`] has an example.
    pub fn write_skims<D: Distance<W>>(
        &self,
        along: &Along,
        distances: &mut [D],
        sums: &mut [f64],
    ) -> Result<(), Error> {
        let [sources, targets] = self.checked()?;
        along.check_fits(self.graph)?;
        let submatrix = Submatrix::new(&sources, &targets, self.radius, self.graph.vertex_count());
        let (shape, count, cells) = ([sources.len(), targets.len()], along.count(), distances.len());
        let mut matrices = Matrices::new(distances, no_labels(cells), shape)?.with_sums(sums, count)?;
        if submatrix.is_empty() {
            return Ok(());
        }
        let demand = Demand {
            sources: submatrix.sources,
            targets: submatrix.targets,
            sweeping: Sweeping::EveryCell { quantities: count },
            can_descend: false,
            climbs: Some(submatrix.pair_count()),
            can_use_table: false,
            needs_routes: true,
            search: &|search, row| submatrix.search(search, row),
            row_bytes: &|method| self.skimmer_bytes(method, targets.len(), count),
        };
        let disassembly = self.prepare(&demand)?;
        let fit = |disassembly| {
            self.fit_summed_tiles(along, disassembly, &submatrix, <Matrices<'_, D, ()> as Consumer<W, ()>>::OVERLAP)
        };
        let ((tiles, arc_sums), threads) = match self.plan(disassembly.as_deref(), &demand, &fit)? {
            Plan::Sweep(sweep, threads) => (sweep, threads),
            Plan::Rows(rows) => return self.skim_rows(along, rows, &submatrix, &mut matrices),
        };
        self.consume_tiles(&tiles, threads, &submatrix, &|| Sums::new(&arc_sums), &mut matrices)?;
        if !arc_sums.has_spoilt_arcs() {
            return Ok(());
        }
        drop(matrices);
        let is_spoilt = |&row: &usize| sums[row * targets.len()..][..targets.len()].iter().any(|sum| sum.is_nan());
        let spoilt: Vec<_> = (0..sources.len()).filter(is_spoilt).collect();
        let mut matrices = Matrices::new(distances, no_labels(cells), shape)?.with_sums(sums, count)?;
        self.subquery(disassembly.as_deref()).skim_trees(along, &spoilt, &submatrix, &mut matrices)
    }

    /// Combines [`write_skims`](Self::write_skims) and [`write_paths`](Self::write_paths). Even where several paths are
    /// equally short, the sums are those of the path that the predecessors trace.
    ///
    /// This needs each source's paths to every vertex. With few targets, it therefore takes longer than two separate
    /// calls.
    pub fn write_skims_and_paths<D: Distance<W>, P: Predecessor>(
        &self,
        along: &Along,
        distances: &mut [D],
        sums: &mut [f64],
        predecessors: &mut [P],
    ) -> Result<(), Error> {
        check_width::<P>(self.graph.vertex_count())?;
        let [sources, targets] = self.checked()?;
        along.check_fits(self.graph)?;
        let submatrix = Submatrix::new(&sources, &targets, self.radius, self.graph.vertex_count());
        let shape = [sources.len(), targets.len()];
        let mut matrices = Matrices::new(distances, predecessors, shape)?.with_sums(sums, along.count())?;
        if submatrix.is_empty() {
            return Ok(());
        }
        // If a query for the whole rows of all sources would build a disassembly, one is built here for all bands to
        // share.
        let all = Vec::from_iter(0..self.graph.vertex_count() as u32);
        let whole_rows = Submatrix::new(&sources, &all, self.radius, all.len());
        let disassembly = self.with_demand_of_cells::<i32, _>(&whole_rows, |demand| self.prepare(&demand))?;
        let mut query = self.subquery(disassembly.as_deref());
        query.progress = self.progress;
        query.skim_trees(along, &Vec::from_iter(0..sources.len()), &submatrix, &mut matrices)
    }

    /// Returns the bytes that one thread needs to skim rows with this many columns by this method.
    pub(super) fn skimmer_bytes(&self, method: Method, columns: usize, quantities: usize) -> usize {
        let tree_size = if method == Method::Search { self.graph.vertex_count() } else { 0 };
        self.finder_bytes::<i32>(method) + tree_bytes::<W>(tree_size, columns, quantities)
    }

    fn skim_rows<D: Distance<W>>(
        &self,
        along: &Along,
        Rows { strategy, threads, .. }: Rows<'_, W>,
        submatrix: &Submatrix<'_, W>,
        matrices: &mut Matrices<'_, D, ()>,
    ) -> Result<(), Error> {
        let (rows, columns) = (submatrix.sources.len(), submatrix.targets.len());
        let parts = Parts::new(self, matrices, [rows, columns], [1, columns]);
        let state = || (Skimmer::new(self, along, strategy, None), SkimmedRow::new(columns, along.count()));
        threads.spread(rows, &state, &|(skimmer, cells), row| {
            skimmer.start_at(submatrix.sources[row], |search| submatrix.search(search, row))?;
            for (column, &target) in submatrix.targets.iter().enumerate() {
                proceed(self.cancel)?;
                cells.set(column, |sums| (skimmer.skim(target, sums), ()));
            }
            parts.deliver_row(row, cells.values())
        })?;
        Ok(())
    }

    /// Writes the `chosen` rows by summing along each source's shortest-path tree of the whole graph. The trees are
    /// computed for one band of sources at a time.
    fn skim_trees<D: Distance<W>, P: Label>(
        &self,
        along: &Along,
        chosen: &[usize],
        submatrix: &Submatrix<'_, W>,
        matrices: &mut Matrices<'_, D, P>,
    ) -> Result<(), Error> {
        let (size, columns) = (self.graph.vertex_count(), submatrix.targets.len());
        let row_bytes = size * (size_of::<W>() + size_of::<i32>());
        let band_bytes = self.memory.map_or(BAND_BYTES, |memory| BAND_BYTES.min(memory / 4)) as usize;
        let height = (band_bytes / row_bytes).max(1).min(chosen.len());
        let (mut distances, mut trees) = (Matrix::<W>::zeroed(height, size)?, Matrix::<i32>::zeroed(height, size)?);
        let mut subquery = self.subquery(self.disassembly);
        subquery.memory = self.memory.map(|memory| memory - band_bytes as u64);
        let parts = Parts::new(self, matrices, [submatrix.sources.len(), columns], [1, columns]);
        for band in chosen.chunks(height.max(1)) {
            let sources: Vec<_> = band.iter().map(|&row| submatrix.sources[row]).collect();
            let cells = band.len() * size;
            subquery.clone().sources(&sources).write_paths::<W, i32>(&mut distances[..cells], &mut trees[..cells])?;
            let threads = Threads::of(&subquery, cells as f64, tree_bytes::<W>(size, columns, along.count()) as u64)?;
            let state = || (TreeSums::new(self.graph, along), SkimmedRow::new(columns, along.count()));
            threads.spread(band.len(), &state, &|(tree_sums, cells), index| {
                skim_tree(submatrix.targets, (distances.row(index), trees.row(index)), tree_sums, cells);
                parts.deliver_row(band[index], cells.values())
            })?;
        }
        Ok(())
    }
}

/// Fills one row from its source's distances and predecessors, which are both indexed by vertex.
fn skim_tree<W: Weight, P: Label>(
    targets: &[u32],
    (distances, tree): (&[W], &[i32]),
    tree_sums: &mut TreeSums<'_, W>,
    cells: &mut SkimmedRow<W, P>,
) {
    tree_sums.forget();
    for (column, &target) in targets.iter().enumerate() {
        let distance = distances[target as usize];
        cells.set(column, |sums| {
            if distance < W::INFINITY {
                sums.copy_from_slice(tree_sums.to(target, tree))
            } else {
                sums.fill(f64::INFINITY)
            }
            (distance, tree[target as usize].named().map_or(P::BLANK, P::naming))
        });
    }
}
