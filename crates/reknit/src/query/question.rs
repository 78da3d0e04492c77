//! What is asked, and with which means.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::atomic::AtomicBool;

use crate::graph::check_vertices;
use crate::instruction_set::InstructionSet;
use crate::sweep::Shape;
use crate::{Disassembly, Error, Graph, Weight};

/// The ways to an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Dijkstra from each source.
    Search,
    /// Two upward searches for each pair.
    Climb,
    /// The same searches, which stop at a table of the distances in the top of the hierarchy.
    Table,
    /// An upward search and a pass over all vertices for each source.
    Descend,
    /// Each row from earlier rows.
    Sweep,
}

/// What a query is about to do, as an observer is told.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Work {
    /// It takes the graph apart for itself.
    Disassembly,
    /// It answers all or a part of the question by this method.
    Answer(Method),
}

/// A block of a graph's distance matrix: all pairs, unless [`sources`](Self::sources) or [`targets`](Self::targets)
/// narrow it. Only the rows and columns that the block needs are computed.
///
/// The answer is the same bytes for any number of threads and any instruction set. Another block, radius or memory
/// budget may be answered by another method. Real distances can then differ in their last bits, and of equally short
/// paths another may be chosen.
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
    pub(crate) graph: &'a Graph<W>,
    pub(super) disassembly: Option<&'a Disassembly<W>>,
    sources: Option<&'a [u32]>,
    pub(crate) targets: Option<&'a [u32]>,
    pub(super) radius: W,
    pub(super) method: Option<Method>,
    pub(super) threads: Option<usize>,
    pub(super) memory: Option<u64>,
    pub(super) instruction_set: InstructionSet,
    pub(super) shape: Option<Shape>,
    pub(super) cancel: Option<&'a AtomicBool>,
    pub(super) progress: Option<&'a (dyn Fn(u64) + Sync)>,
    pub(super) observer: Option<&'a (dyn Fn(Work) + Sync)>,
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
            radius: W::LARGEST,
            method: None,
            threads: None,
            memory: None,
            instruction_set: InstructionSet::best(),
            shape: None,
            cancel: None,
            progress: None,
            observer: None,
        }
    }

    /// The vertices that the rows start from, in order. They may repeat.
    pub fn sources(self, sources: &'a [u32]) -> Self {
        Self { sources: Some(sources), ..self }
    }

    /// The vertices that the columns lead to, in order. They may repeat.
    pub fn targets(self, targets: &'a [u32]) -> Self {
        Self { targets: Some(targets), ..self }
    }

    /// Counts a path that is longer than `radius` as none, in every kind of answer. The work shrinks with the radius.
    pub fn within(self, radius: W) -> Self {
        Self { radius: if radius > W::LARGEST { W::LARGEST } else { radius }, ..self }
    }

    /// The most threads to use. The default, and 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads).filter(|&threads| threads > 0), ..self }
    }

    /// The bytes of working memory that all threads together may use, beside the disassembly and the answer.
    /// A tight budget means fewer threads, narrower tiles, and in the end a search for each row. Without one, a
    /// thread takes megabytes on a road network, and up to about 1 GiB on a graph with a large core.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Lets tests run the narrower instruction sets too.
    #[doc(hidden)]
    pub fn instruction_set(self, instruction_set: InstructionSet) -> Self {
        Self { instruction_set, ..self }
    }

    /// Lets tests run the passes that other processors would get.
    #[doc(hidden)]
    pub fn shape(self, shape: Shape) -> Self {
        Self { shape: Some(shape), ..self }
    }

    /// Lets tests and benchmarks overrule the cost model, wherever that method can give the answer.
    #[doc(hidden)]
    pub fn method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Lets tests see what the planner has settled on.
    #[doc(hidden)]
    pub fn observe(self, observer: &'a (dyn Fn(Work) + Sync)) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// A flag that ends the work soon after it is set.
    pub fn cancel(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Is told, from any thread, how many more pairs are done.
    pub fn progress(self, report: &'a (dyn Fn(u64) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    pub(super) fn report(&self, pairs: u64) {
        self.progress.inspect(|report| report(pairs));
    }

    pub(super) fn announce(&self, work: Work) {
        self.observer.inspect(|observer| observer(work));
    }

    /// A step of this query's work: its means and radius, for all pairs, without reports of progress.
    pub(super) fn subquery<'s>(&self, disassembly: Option<&'s Disassembly<W>>) -> Query<'s, W>
    where
        'a: 's,
    {
        Query { disassembly, sources: None, targets: None, progress: None, ..self.clone() }
    }

    /// The sources and the targets, once all that was set has been checked.
    pub(crate) fn checked(&self) -> Result<[Cow<'a, [u32]>; 2], Error> {
        if self.radius.partial_cmp(&W::ZERO).is_none_or(Ordering::is_lt) {
            return Err(Error::InvalidRadius { radius: self.radius.to_f64() });
        }
        Ok([self.chosen(self.sources)?, self.chosen(self.targets)?])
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

impl<W: Weight> Disassembly<W> {
    /// A question about all pairs, to be narrowed and then asked.
    pub fn query(&self) -> Query<'_, W> {
        Query { disassembly: Some(self), ..Query::new(self.graph()) }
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
