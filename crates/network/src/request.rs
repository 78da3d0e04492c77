//! Questions about a network: blocks of distances and predecessors, one path, and summaries.

use std::borrow::Cow;
use std::sync::atomic::AtomicBool;

use reknit::{Predecessor, Query, Weight};

use crate::block::Cells;
use crate::solver::{AnySolver, IntoLength, Solver, with_solver};
use crate::{Block, Error, Length, Network};

/// What one source reaches among the targets other than itself.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct VertexSummary {
    /// How many of them have a path from it.
    pub reachable: u64,
    /// The sum of their distances.
    pub total: Length,
    /// The largest of their distances, or 0.
    pub eccentricity: Length,
}

/// A question about sources by targets. Results are row-major, and a vertex may be named more than once.
///
/// Every answer fails if a vertex does not exist, memory is short, or the request is cancelled.
#[derive(Clone, Copy)]
#[must_use]
pub struct Request<'a> {
    network: &'a Network,
    sources: Option<&'a [u32]>,
    targets: Option<&'a [u32]>,
    threads: Option<usize>,
    memory: Option<u64>,
    cancel: Option<&'a AtomicBool>,
    progress: Option<&'a (dyn Fn(u64) + Sync)>,
}

/// The sources and targets as vertices of the graph that is solved. `None` stands for all of those.
struct Selection<'a> {
    sources: Option<Cow<'a, [u32]>>,
    targets: Option<Cow<'a, [u32]>>,
}

impl<'a> Request<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        Self { network, sources: None, targets: None, threads: None, memory: None, cancel: None, progress: None }
    }

    /// The rows; all vertices by default.
    pub fn sources(self, sources: &'a [u32]) -> Self {
        Self { sources: Some(sources), ..self }
    }

    /// The columns; all vertices by default.
    pub fn targets(self, targets: &'a [u32]) -> Self {
        Self { targets: Some(targets), ..self }
    }

    /// The number of threads; all cores by default.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// The working memory in bytes, results aside.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Stops the work soon after `flag` is set.
    pub fn cancel(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Calls `report`, from any thread, with the number of pairs done since the last call.
    pub fn progress(self, report: &'a (dyn Fn(u64) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        let count = |chosen: Option<&[u32]>| chosen.map_or(self.network.vertex_count(), <[u32]>::len);
        (count(self.sources), count(self.targets))
    }

    /// Writes the distances, with infinity for no path. Integers above 2⁵³ are rounded; [`Request::fill`] keeps them.
    pub fn write_distances(&self, distances: &mut [f64]) -> Result<(), Error> {
        let selection = self.selection()?;
        with_solver!(&self.network.solver, solver => self.query(solver, &selection).write_distances(distances)?);
        Ok(())
    }

    /// Writes the distances, and the vertex before each target on its path, with -9999 for none.
    pub fn write_paths(&self, distances: &mut [f64], predecessors: &mut [i32]) -> Result<(), Error> {
        let selection = self.selection()?;
        with_solver!(&self.network.solver, solver => {
            self.query(solver, &selection).write_paths(distances, predecessors)?;
        });
        self.mend_zones(predecessors);
        Ok(())
    }

    /// Fills the start of `block` with exact distances, and with predecessors if it has room for them.
    pub fn fill(&self, block: &mut Block) -> Result<(), Error> {
        let selection = self.selection()?;
        let (rows, columns) = self.shape();
        let pairs = rows * columns;
        block.filled = 0;
        macro_rules! fill {
            ($solver:ident, $cells:ident) => {{
                let distances = $cells.get_mut(..pairs).ok_or(Error::WrongBlock)?;
                let query = self.query($solver, &selection);
                match &mut block.predecessors {
                    Some(predecessors) => query.write_paths(distances, &mut predecessors[..pairs])?,
                    None => query.write_distances(distances)?,
                }
            }};
        }
        match (&self.network.solver, &mut block.distances) {
            (AnySolver::U32(solver), Cells::U32(cells)) => fill!(solver, cells),
            (AnySolver::U64(solver), Cells::U64(cells)) => fill!(solver, cells),
            (AnySolver::F64(solver), Cells::F64(cells)) => fill!(solver, cells),
            _ => return Err(Error::WrongBlock),
        }
        if let Some(predecessors) = &mut block.predecessors {
            self.mend_zones(&mut predecessors[..pairs]);
        }
        block.filled = pairs;
        Ok(())
    }

    /// One summary for each source, without keeping the matrix.
    pub fn summary(&self) -> Result<Vec<VertexSummary>, Error> {
        let selection = self.selection()?;
        let mut summaries: Vec<_> = with_solver!(&self.network.solver, solver => {
            let summaries = self.query(solver, &selection).summary()?;
            let converted = summaries.iter().map(|summary| VertexSummary {
                reachable: summary.reachable(),
                total: summary.total().into_length(),
                eccentricity: summary.eccentricity().into_length(),
            });
            converted.collect()
        });
        self.for_each_closed_zone_pair(|row, _| summaries[row].reachable -= 1);
        Ok(summaries)
    }

    /// The vertices of a shortest path, both ends included, each with its distance from `from`.
    /// The request's own sources and targets play no part.
    pub fn path(&self, from: u32, to: u32) -> Result<Option<Vec<(u32, Length)>>, Error> {
        self.check(&[from, to])?;
        let split = self.network.split;
        let selection = Selection { sources: Some(vec![from].into()), targets: None };
        let end = if from == to { to } else { split.arrival(to) };
        with_solver!(&self.network.solver, solver => {
            let mut distances = vec![solver.graph.distance_bound(); split.graph_size()];
            let mut predecessors = vec![i32::NONE; split.graph_size()];
            self.query(solver, &selection).write_paths(&mut distances, &mut predecessors)?;
            let backwards = std::iter::successors(Some(end), |&vertex| predecessors[vertex as usize].vertex());
            let mut steps: Vec<_> =
                backwards.map(|vertex| (split.joined(vertex), distances[vertex as usize].into_length())).collect();
            steps.reverse();
            Ok((steps[0].0 == from).then_some(steps))
        })
    }

    fn check(&self, vertices: &[u32]) -> Result<(), Error> {
        let vertex_count = self.network.vertex_count();
        match vertices.iter().find(|&&vertex| vertex as usize >= vertex_count) {
            Some(&vertex) => Err(Error::NoSuchVertex { vertex, vertex_count }),
            None => Ok(()),
        }
    }

    fn selection(&self) -> Result<Selection<'a>, Error> {
        self.check(self.sources.unwrap_or_default())?;
        self.check(self.targets.unwrap_or_default())?;
        let split = self.network.split;
        if split.closed == 0 {
            return Ok(Selection { sources: self.sources.map(Cow::from), targets: self.targets.map(Cow::from) });
        }
        let sources = self.listed(self.sources).collect();
        let targets = self.listed(self.targets).map(|target| split.arrival(target)).collect();
        Ok(Selection { sources: Some(sources), targets: Some(targets) })
    }

    fn listed(&self, chosen: Option<&[u32]>) -> impl Iterator<Item = u32> {
        let all = if chosen.is_none() { self.network.split.vertex_count } else { 0 };
        chosen.unwrap_or_default().iter().copied().chain(0..all)
    }

    fn query<'q, W: Weight>(&'q self, solver: &'q Solver<W>, selection: &'q Selection<'_>) -> Query<'q, W> {
        let mut query = solver.query();
        if let Some(sources) = &selection.sources {
            query = query.sources(sources);
        }
        if let Some(targets) = &selection.targets {
            query = query.targets(targets);
        }
        if let Some(threads) = self.threads {
            query = query.threads(threads);
        }
        if let Some(memory) = self.memory {
            query = query.memory(memory);
        }
        if let Some(cancel) = self.cancel {
            query = query.cancel(cancel);
        }
        if let Some(progress) = self.progress {
            query = query.progress(progress);
        }
        query
    }

    /// The arc from a closed zone to its own sink is no step of a path.
    fn mend_zones(&self, predecessors: &mut [i32]) {
        let (_, columns) = self.shape();
        self.for_each_closed_zone_pair(|row, column| predecessors[row * columns + column] = i32::NONE);
    }

    /// Visits the row and column of each pair from a closed zone to itself.
    fn for_each_closed_zone_pair(&self, mut visit: impl FnMut(usize, usize)) {
        let closed = self.network.split.closed;
        if closed == 0 {
            return;
        }
        let mut columns: Vec<_> = self.listed(self.targets).zip(0..).filter(|&(target, _)| target < closed).collect();
        columns.sort_unstable();
        for (row, source) in self.listed(self.sources).enumerate() {
            let rest = &columns[columns.partition_point(|&(target, _)| target < source)..];
            rest.iter().take_while(|&&(target, _)| target == source).for_each(|&(_, column)| visit(row, column));
        }
    }
}
