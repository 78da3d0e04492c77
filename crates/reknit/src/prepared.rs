//! The public [`Disassembly`]: a contracted graph, with the structures that are derived from it on first use and then
//! shared by all queries.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use crate::cancel::is_set;
use crate::compiled_once::compiled_once;
use crate::disassembly::{Limits, Recursion, Removals, remove_in_paper_order, remove_in_rounds};
use crate::hierarchy::{ArcSums, Halves, Hierarchy};
use crate::knots::{Closures, Knots};
use crate::search::{Climber, Climbers, Top};
use crate::{Along, Error, Graph, Weight};

/// A graph that has been prepared for queries by removing its vertices one by one: a contraction hierarchy.
///
/// It records the order in which the vertices were removed, the arcs that each had at that moment, and the *core* of
/// vertices that were not removed. Build it once, and then run any number of [queries](Self::query) on it, from any
/// thread.
///
/// The result depends only on the graph and the limits. On a road network, building it takes about as long as a dozen
/// runs of Dijkstra's algorithm.
#[derive(Debug, Clone)]
pub struct Disassembly<W> {
    graph: Graph<W>,
    removals: Removals<W>,
    hierarchy: OnceLock<Hierarchy<W>>,
    locality: OnceLock<Vec<u32>>,
    halves: OnceLock<Option<Halves>>,
    knots: OnceLock<Knots<W>>,
    closures: OnceLock<Option<Closures<W>>>,
    climbers: Climbers<W>,
    last_sums: LastSums,
}

/// Caches the arc sums of the most recently used [`Along`], with its serial number as the key. Computing the sums takes
/// far longer than a small query does.
#[derive(Debug, Default)]
struct LastSums(Mutex<Option<(u64, Arc<ArcSums>)>>);

impl LastSums {
    fn locked(&self) -> MutexGuard<'_, Option<(u64, Arc<ArcSums>)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clone for LastSums {
    fn clone(&self) -> Self {
        Self(self.locked().clone().into())
    }
}

impl<W: Weight> Disassembly<W> {
    /// Disassembles `graph` in the order that suits [queries](Self::query) best.
    pub fn of(graph: &Graph<W>, limits: Limits) -> Self {
        Self::new(graph.clone(), remove_in_rounds(graph, limits, None, None))
    }

    /// Disassembles `graph` in the paper's order, which removes the vertices of the lowest degree first. When a removal
    /// lowers a neighbour's degree to the degree that is being removed, or below, that neighbour is removed at once.
    pub fn in_paper_order(graph: &Graph<W>, limits: Limits) -> Self {
        Self::new(graph.clone(), remove_in_paper_order(graph, limits, Recursion::Capped))
    }

    /// Like [`in_paper_order`](Self::in_paper_order), but a neighbour whose degree drops is removed at once, however
    /// high that degree is. This is the literal reading of the paper's text, and it is slower.
    pub fn in_literal_paper_order(graph: &Graph<W>, limits: Limits) -> Self {
        Self::new(graph.clone(), remove_in_paper_order(graph, limits, Recursion::Literal))
    }

    /// Like [`of`](Self::of), but stops soon after `cancel` is set.
    ///
    /// # Errors
    /// [`Error::Cancelled`] if `cancel` was set.
    pub fn cancellable(graph: &Graph<W>, limits: Limits, cancel: &AtomicBool) -> Result<Self, Error> {
        Self::in_place_of(graph, limits, None, Some(cancel))
    }

    /// Disassembles `graph` as a replacement for plain searches whose estimated cost is `searching`. It spends no more
    /// work than it could win back by saving those searches.
    pub(crate) fn in_place_of(
        graph: &Graph<W>,
        limits: Limits,
        searching: Option<u64>,
        cancel: Option<&AtomicBool>,
    ) -> Result<Self, Error> {
        let removals = remove_in_rounds(graph, limits, searching, cancel);
        if is_set(cancel) { Err(Error::Cancelled) } else { Ok(Self::new(graph.clone(), removals)) }
    }

    pub(crate) fn new(graph: Graph<W>, removals: Removals<W>) -> Self {
        let (hierarchy, locality, halves, knots, closures, climbers, last_sums) = Default::default();
        Self { graph, removals, hierarchy, locality, halves, knots, closures, climbers, last_sums }
    }

    /// The graph that was disassembled.
    pub fn graph(&self) -> &Graph<W> {
        &self.graph
    }

    /// The number of vertices that were not removed.
    pub fn core_vertex_count(&self) -> usize {
        self.removals.core().len()
    }

    pub(crate) fn removals(&self) -> &Removals<W> {
        &self.removals
    }

    pub(crate) fn hierarchy(&self) -> &Hierarchy<W> {
        self.hierarchy.get_or_init(|| compiled_once!(Hierarchy::of as fn(&Removals<W>) -> Hierarchy<W>)(&self.removals))
    }

    pub(crate) fn locality(&self) -> &[u32] {
        self.locality.get_or_init(|| self.hierarchy().locality())
    }

    /// Returns the two halves of each shortcut, or `None` if some shortcut cannot be unpacked. That can only happen if
    /// the disassembly was read from bytes that had been tampered with.
    pub(crate) fn halves(&self) -> Option<&Halves> {
        self.halves.get_or_init(|| Halves::of(self.hierarchy(), &self.graph)).as_ref()
    }

    /// Returns the sums of `along` for each arc of the hierarchy, or `None` if there are no [`halves`](Self::halves).
    pub(crate) fn arc_sums(&self, along: &Along) -> Option<Arc<ArcSums>> {
        let mut last = self.last_sums.locked();
        if last.as_ref().is_none_or(|(number, _)| *number != along.serial_number()) {
            let sums = ArcSums::of((&self.graph, along), (self.hierarchy(), self.halves()?), self.knots());
            *last = Some((along.serial_number(), sums.into()));
        }
        last.as_ref().map(|(_, sums)| sums.clone())
    }

    /// Puts `sums` into the cache. [`arc_sums`](Self::arc_sums) returns them until it is asked for other quantities.
    pub(crate) fn set_arc_sums(&self, along: &Along, sums: ArcSums) {
        *self.last_sums.locked() = Some((along.serial_number(), sums.into()));
    }

    pub(crate) fn knots(&self) -> &Knots<W> {
        self.knots.get_or_init(|| compiled_once!(Knots::of as fn(&Graph<W>) -> Knots<W>)(&self.graph))
    }

    pub(crate) fn closures(&self) -> Option<&Closures<W>> {
        self.closures.get_or_init(|| Closures::of(&self.graph)).as_ref()
    }

    /// Returns the top of the hierarchy, which consists of the last `size` vertices in the order of removal.
    pub(crate) fn top(&self, size: usize) -> Top {
        Top::of(self.hierarchy(), &self.removals.order[self.removals.order.len() - size..])
    }

    pub(crate) fn climber(&self) -> Climber<'_, W> {
        self.climbers.lend(self.hierarchy())
    }
}
