//! A graph that has been taken apart, with all that queries derive from that and share.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use crate::cancel::is_set;
use crate::compiled_once::compiled_once;
use crate::disassembly::{Limits, Recursion, Removals, remove_in_paper_order, remove_in_rounds};
use crate::hierarchy::{ArcSums, Halves, Hierarchy};
use crate::knots::{Closures, Knots};
use crate::search::{Climber, Climbers, Top};
use crate::{Along, Error, Graph, Weight};

/// A graph taken apart: the order in which its vertices were removed, the arcs that each had then, and the core
/// that is left. Make it once, and ask it any number of [queries](Self::query), from any thread.
///
/// It depends on the graph and the limits alone. On a road network it costs about as much as a dozen runs of Dijkstra.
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

/// The sums of the quantities that were last asked for, with their serial number. Finding them takes far longer than
/// a small query does.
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
    /// Takes `graph` apart in the order that suits [queries](Self::query).
    pub fn of(graph: &Graph<W>, limits: Limits) -> Self {
        Self::new(graph.clone(), remove_in_rounds(graph, limits, None, None))
    }

    /// Takes `graph` apart in the paper's order: lowest degree first, and a neighbour at once when its degree drops
    /// to the current level.
    pub fn in_paper_order(graph: &Graph<W>, limits: Limits) -> Self {
        Self::new(graph.clone(), remove_in_paper_order(graph, limits, Recursion::Capped))
    }

    /// As [`in_paper_order`](Self::in_paper_order), but a neighbour whose degree drops is removed at once, however high
    /// that degree is. This is the literal reading of the paper's text, and it is slower.
    pub fn in_literal_paper_order(graph: &Graph<W>, limits: Limits) -> Self {
        Self::new(graph.clone(), remove_in_paper_order(graph, limits, Recursion::Literal))
    }

    /// As [`of`](Self::of), but gives up soon after `cancel` is set.
    ///
    /// # Errors
    /// [`Error::Cancelled`].
    pub fn cancellable(graph: &Graph<W>, limits: Limits, cancel: &AtomicBool) -> Result<Self, Error> {
        Self::in_place_of(graph, limits, None, Some(cancel))
    }

    /// Spends no more than can be repaid by sparing searches that cost `searching`.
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

    /// The graph that was taken apart.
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

    /// `None` if some shortcut cannot be unpacked, which only stored bytes that were tampered with can cause.
    pub(crate) fn halves(&self) -> Option<&Halves> {
        self.halves.get_or_init(|| Halves::of(self.hierarchy(), &self.graph)).as_ref()
    }

    /// `None` if there are no [`halves`](Self::halves).
    pub(crate) fn arc_sums(&self, along: &Along) -> Option<Arc<ArcSums>> {
        let mut last = self.last_sums.locked();
        if last.as_ref().is_none_or(|(number, _)| *number != along.serial_number()) {
            let sums = ArcSums::of((&self.graph, along), (self.hierarchy(), self.halves()?), self.knots());
            *last = Some((along.serial_number(), sums.into()));
        }
        last.as_ref().map(|(_, sums)| sums.clone())
    }

    /// Makes [`arc_sums`](Self::arc_sums) give these, until it is asked for other quantities.
    pub(crate) fn set_arc_sums(&self, along: &Along, sums: ArcSums) {
        *self.last_sums.locked() = Some((along.serial_number(), sums.into()));
    }

    pub(crate) fn knots(&self) -> &Knots<W> {
        self.knots.get_or_init(|| compiled_once!(Knots::of as fn(&Graph<W>) -> Knots<W>)(&self.graph))
    }

    pub(crate) fn closures(&self) -> Option<&Closures<W>> {
        self.closures.get_or_init(|| Closures::of(&self.graph)).as_ref()
    }

    /// The `size` vertices that were removed last.
    pub(crate) fn top(&self, size: usize) -> Top {
        Top::of(self.hierarchy(), &self.removals.order[self.removals.order.len() - size..])
    }

    pub(crate) fn climber(&self) -> Climber<'_, W> {
        self.climbers.lend(self.hierarchy())
    }
}
