//! The [`Query`] builder, which holds what is asked and which resources the answer may use.
//!
//! The methods that compute an answer are in the other files of this folder.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::atomic::AtomicBool;

use crate::graph::check_vertices;
use crate::instruction_set::InstructionSet;
use crate::sweep::Shape;
use crate::{Disassembly, Error, Graph, Weight};

/// The algorithms that can answer a query. The planner chooses one of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Runs Dijkstra's algorithm from each source.
    Search,
    /// Runs two upward searches for each pair, as the usual query of a contraction hierarchy does.
    Climb,
    /// Runs the same two searches, but stops them at a table of the distances in the top of the hierarchy.
    Table,
    /// Runs an upward search and then a pass over all vertices for each source, as in PHAST.
    Descend,
    /// Computes each row of the matrix from earlier rows.
    Sweep,
}

/// The work that a query is about to start, as it is announced to an [observer](Query::observe).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Work {
    /// The query builds a disassembly for its own use.
    Disassembly,
    /// The query answers all or a part of the question by this method.
    Answer(Method),
}

/// A question about the shortest paths of a graph.
///
/// A query covers all pairs of vertices, unless [`sources`](Self::sources) or [`targets`](Self::targets) narrow it to a
/// submatrix. The sources are the rows of the answer, and the targets are its columns. Only the rows and columns that
/// the submatrix needs are computed. Set the options first, and then call a method that answers the query, such as
/// [`write_distances`](Self::write_distances), [`summary`](Self::summary) or [`routes`](Self::routes).
///
/// ```
/// use reknit::{Graph, Query};
///
/// let graph = Graph::directed(3, [(0, 1, 2u32), (1, 2, 5)])?;
/// let mut distances = [0.0; 2];
/// Query::new(&graph).sources(&[1]).targets(&[2, 0]).write_distances(&mut distances)?;
/// assert_eq!(distances, [5.0, f64::INFINITY]);
/// # Ok::<(), reknit::Error>(())
/// ```
///
/// The answer has the same bytes for any number of threads and any instruction set. With other sources or targets,
/// another radius or another memory budget, the query may choose another algorithm. Real distances can then differ in
/// their last bits, and where several paths are equally short, another one may be chosen.
///
/// # Errors
/// Every method that answers the query checks its input before it computes any of the answer. It fails if a vertex is
/// unknown, if the radius is negative or NaN, if an output has the wrong size, or if the memory budget is too small.
///
/// After those checks, a query fails only if it cannot get the memory or the threads that it needs, or with
/// [`Error::Cancelled`]. The output is then left partly written.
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
    /// Starts a one-off query of `graph`. The query builds a disassembly only if that is likely to save time. If you
    /// have several questions, build a [`Disassembly`] once and use [`Disassembly::query`].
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

    /// Sets the sources, one for each row of the answer. A vertex may appear more than once.
    pub fn sources(self, sources: &'a [u32]) -> Self {
        Self { sources: Some(sources), ..self }
    }

    /// Sets the targets, one for each column of the answer. A vertex may appear more than once.
    pub fn targets(self, targets: &'a [u32]) -> Self {
        Self { targets: Some(targets), ..self }
    }

    /// Treats a path that is longer than `radius` as no path, in every kind of answer. A smaller radius means less
    /// work.
    pub fn within(self, radius: W) -> Self {
        Self { radius: if radius > W::LARGEST { W::LARGEST } else { radius }, ..self }
    }

    /// Sets the largest number of threads to use. The default, which 0 also selects, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads).filter(|&threads| threads > 0), ..self }
    }

    /// Sets the memory budget: the bytes of working memory that all threads together may use. The disassembly and the
    /// answer do not count towards it.
    ///
    /// Under a tight budget, the query uses fewer threads and computes fewer columns at a time. As a last resort, it
    /// runs Dijkstra's algorithm for each row. Without a budget, a thread takes some megabytes on a road network, and
    /// up to about 1 GiB on a graph with a large core.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Lets tests run the narrower instruction sets too.
    #[doc(hidden)]
    pub fn instruction_set(self, instruction_set: InstructionSet) -> Self {
        Self { instruction_set, ..self }
    }

    /// Lets tests run the kernel with the sizes that it would use on processors with other caches.
    #[doc(hidden)]
    pub fn shape(self, shape: Shape) -> Self {
        Self { shape: Some(shape), ..self }
    }

    /// Lets tests and benchmarks overrule the cost model, wherever that method can give the answer.
    #[doc(hidden)]
    pub fn method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Lets tests see which work the planner has chosen.
    #[doc(hidden)]
    pub fn observe(self, observer: &'a (dyn Fn(Work) + Sync)) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// Sets a flag that cancels the query. Soon after the flag becomes true, the query fails with [`Error::Cancelled`].
    pub fn cancel(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Sets a callback for progress. Each call passes a number of newly finished pairs, not a running total. The calls
    /// may come from any thread.
    pub fn progress(self, report: &'a (dyn Fn(u64) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    pub(super) fn report(&self, pairs: u64) {
        self.progress.inspect(|report| report(pairs));
    }

    pub(super) fn announce(&self, work: Work) {
        self.observer.inspect(|observer| observer(work));
    }

    /// Returns a query for one stage of this query's work. It has the same resources and radius, but it covers all
    /// pairs and reports no progress.
    pub(super) fn subquery<'s>(&self, disassembly: Option<&'s Disassembly<W>>) -> Query<'s, W>
    where
        'a: 's,
    {
        Query { disassembly, sources: None, targets: None, progress: None, ..self.clone() }
    }

    /// Validates the radius and the vertices, and returns the sources and the targets.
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
    /// Starts a query that uses this disassembly. It covers all pairs until you narrow it.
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
