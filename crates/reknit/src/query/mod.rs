//! Questions about some or all pairs, and the forms that their answers can take.

mod consumer;
mod engine;
mod matrices;
mod stream;
mod summary;

use std::borrow::Cow;
use std::fmt;
use std::sync::atomic::AtomicBool;

pub use consumer::RowPiece;
use consumer::Visitor;
pub(crate) use consumer::{Outlet, Pending};
use matrices::Matrices;
use summary::Summariser;
pub use summary::Summary;

use crate::graph::check_vertices;
use crate::instruction_set::InstructionSet;
use crate::predecessor::{Label, check_width, no_labels};
use crate::{Disassembly, Distance, Error, Graph, Paths, Predecessor, Weight};

/// A block of a graph's distance matrix: all pairs, unless [`sources`](Self::sources) or [`targets`](Self::targets)
/// narrow it. Only the rows and columns that the block needs are computed.
///
/// The answer is the same bytes for any number of threads and any instruction set. Between different blocks or
/// memory budgets, real distances may differ in their last bits and ties may be broken differently.
///
/// ```
/// use reknit::{Graph, Query};
///
/// let graph = Graph::directed(3, [(0, 1, 2u32), (1, 2, 5)])?;
/// let mut block = [0.0; 2];
/// Query::new(&graph).sources(&[1]).targets(&[2, 0]).write_distances(&mut block)?;
/// assert_eq!(block, [5.0, f64::INFINITY]);
/// # Ok::<(), reknit::Error>(())
/// ```
///
/// # Errors
/// Every way of asking fails before any work for an unknown vertex, an output of the wrong size or a budget that is
/// too small, and later only with [`Error::Cancelled`], which leaves the output partly written.
#[derive(Clone)]
#[must_use = "a query does nothing until it is asked"]
pub struct Query<'a, W> {
    graph: &'a Graph<W>,
    disassembly: Option<&'a Disassembly<W>>,
    sources: Option<&'a [u32]>,
    targets: Option<&'a [u32]>,
    threads: Option<usize>,
    memory: Option<u64>,
    instruction_set: InstructionSet,
    cancel: Option<&'a AtomicBool>,
    progress: Option<&'a (dyn Fn(u64) + Sync)>,
}

impl<'a, W: Weight> Query<'a, W> {
    /// A single question about `graph`, which is taken apart only if that pays. For several questions, make a
    /// [`Disassembly`] once.
    pub fn new(graph: &'a Graph<W>) -> Self {
        Self {
            graph,
            disassembly: None,
            sources: None,
            targets: None,
            threads: None,
            memory: None,
            instruction_set: InstructionSet::best(),
            cancel: None,
            progress: None,
        }
    }

    pub(crate) fn on(disassembly: &'a Disassembly<W>) -> Self {
        Self { disassembly: Some(disassembly), ..Self::new(disassembly.graph()) }
    }

    /// The vertices that the rows start from, in order. They may repeat.
    pub fn sources(self, sources: &'a [u32]) -> Self {
        Self { sources: Some(sources), ..self }
    }

    /// The vertices that the columns lead to, in order. They may repeat.
    pub fn targets(self, targets: &'a [u32]) -> Self {
        Self { targets: Some(targets), ..self }
    }

    /// The most threads to use. The default, and 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads).filter(|&threads| threads > 0), ..self }
    }

    /// The bytes of working memory that all threads together may use, beside the disassembly and the answer.
    /// A tight budget means fewer threads, narrower tiles, and in the end a Dijkstra for each row. Without one, a
    /// thread takes megabytes on a road network, and up to about 1 GiB on a graph with a large core.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Lets tests run the narrower instruction sets too.
    #[doc(hidden)]
    pub fn instruction_set(self, instruction_set: InstructionSet) -> Self {
        Self { instruction_set, ..self }
    }

    /// A flag that ends the work soon after it is set.
    pub fn cancel(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Is told, from any thread, how many more pairs are done.
    pub fn progress(self, report: &'a (dyn Fn(u64) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// Writes the distances, row by row, and does no work on predecessors. No path is [`Weight::INFINITY`].
    pub fn write_distances<D: Distance<W>>(&self, distances: &mut [D]) -> Result<(), Error> {
        let labels = no_labels(distances.len());
        self.write(distances, labels)
    }

    /// Writes the distances, and for each pair the vertex before the target on a shortest path.
    pub fn write_paths<D: Distance<W>, P: Predecessor>(
        &self,
        distances: &mut [D],
        predecessors: &mut [P],
    ) -> Result<(), Error> {
        check_width::<P>(self.graph.vertex_count())?;
        self.write(distances, predecessors)
    }

    /// Both matrices, in memory of their own.
    ///
    /// # Errors
    /// Also if they do not fit, or if [`targets`](Self::targets) are set.
    pub fn paths(&self) -> Result<Paths<W>, Error> {
        if self.targets.is_some() {
            return Err(Error::RoutesNeedAllTargets);
        }
        Paths::compute(self, &self.chosen(self.sources)?, self.graph.vertex_count())
    }

    /// Streams the distances without ever holding them all. Each cell comes once, in pieces of rows, in no
    /// particular order and from several threads.
    pub fn for_each_row_piece(&self, visit: impl Fn(RowPiece<'_, W>) + Sync) -> Result<(), Error> {
        self.run(&self.chosen(self.sources)?, &self.chosen(self.targets)?, &Visitor(&visit))
    }

    /// For each source, its reach, total distance and eccentricity over the targets other than itself.
    pub fn summary(&self) -> Result<Vec<Summary<W>>, Error> {
        let (sources, targets) = (self.chosen(self.sources)?, self.chosen(self.targets)?);
        let summariser = Summariser::new(sources.len());
        self.run(&sources, &targets, &summariser)?;
        Ok(summariser.finish(&sources, &targets, self.graph.vertex_count()))
    }

    fn write<D: Distance<W>, P: Label>(&self, distances: &mut [D], labels: &mut [P]) -> Result<(), Error> {
        let (sources, targets) = (self.chosen(self.sources)?, self.chosen(self.targets)?);
        let matrices = Matrices::new(distances, labels, sources.len(), targets.len())?;
        self.run(&sources, &targets, &matrices)
    }

    fn chosen(&self, vertices: Option<&'a [u32]>) -> Result<Cow<'a, [u32]>, Error> {
        let Some(vertices) = vertices else { return Ok((0..self.graph.vertex_count() as u32).collect()) };
        let limit = i32::MAX as usize;
        if vertices.len() > limit {
            return Err(Error::TooMany { what: "sources or targets", count: vertices.len(), limit });
        }
        check_vertices(vertices, self.graph.vertex_count())?;
        Ok(vertices.into())
    }
}

impl<W> fmt::Debug for Query<'_, W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Query")
            .field("sources", &self.sources)
            .field("targets", &self.targets)
            .finish_non_exhaustive()
    }
}
