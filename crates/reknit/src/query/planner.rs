//! Decides how a query is answered: with or without a disassembly, by which method, and on how many threads.
//!
//! The planner returns only a plan that fits into memory, so the caller always runs the plan that it gets. No kind of
//! answer falls back on another method by itself.

use std::borrow::Cow;

use super::costs::{Choice, Demand, Sweeping};
use super::question::{Method, Query, Work};
use super::threads::Threads;
use crate::hierarchy::Halves;
use crate::predecessor::Label;
use crate::search::{Climber, Descent, Search, Top, TopTable};
use crate::{Disassembly, Error, Limits, Matrix, Weight};

/// A plan for a query: either a sweep, or a method that works row by row.
///
/// `T` is the sweep after it has been fitted to the question. Each kind of answer has its own type for that.
pub(super) enum Plan<'a, W, T> {
    Sweep(T, Threads<'a>),
    Rows(Rows<'a, W>),
}

/// A plan that takes one source at a time.
pub(super) struct Rows<'a, W> {
    /// How each source's paths are found.
    pub strategy: Strategy<'a, W>,
    /// The two halves of each shortcut, for unpacking paths. They are set if the plan climbs and the question needs
    /// routes.
    pub halves: Option<&'a Halves>,
    /// The number of vertices in the top of the hierarchy, if the climbs are to stop at a table of its distances.
    pub top_size: Option<usize>,
    pub threads: Threads<'a>,
}

/// A [`Method`] that works one source at a time, together with the disassembly that it needs.
#[derive(Clone, Copy)]
pub(super) enum Strategy<'a, W> {
    Search,
    Climb(&'a Disassembly<W>),
    Descend(&'a Disassembly<W>),
}

/// A function that fits a sweep to the question and the memory budget. It returns the sweep and the bytes that each
/// thread needs, or `None` if no sweep fits.
pub(super) type Fit<'f, 'd, W, T> = &'f dyn Fn(&'d Disassembly<W>) -> Option<(T, u64)>;

impl<W, T> Plan<'_, W, T> {
    pub fn method(&self) -> Method {
        match self {
            Self::Sweep(..) => Method::Sweep,
            Self::Rows(Rows { top_size: Some(_), .. }) => Method::Table,
            Self::Rows(Rows { strategy: Strategy::Search, .. }) => Method::Search,
            Self::Rows(Rows { strategy: Strategy::Climb(_), .. }) => Method::Climb,
            Self::Rows(Rows { strategy: Strategy::Descend(_), .. }) => Method::Descend,
        }
    }
}

impl<'a, W: Weight> Query<'a, W> {
    /// Returns the query's disassembly. If the query has none, this builds one, provided that it is likely to save
    /// time.
    pub(super) fn prepare(&self, demand: &Demand<'_, W>) -> Result<Option<Cow<'a, Disassembly<W>>>, Error> {
        let searching = match self.method {
            _ if self.disassembly.is_some() => return Ok(self.disassembly.map(Cow::Borrowed)),
            Some(Method::Search) => return Ok(None),
            Some(_) => None,
            None => match self.cost_without_disassembly(demand) {
                Some(cost) => Some(cost as u64),
                None => return Ok(None),
            },
        };
        self.announce(Work::Disassembly);
        Ok(Some(Cow::Owned(Disassembly::in_place_of(self.graph, Limits::default(), searching, self.cancel)?)))
    }

    /// Plans the cheapest method that fits into memory. The method is announced to the observer, so the caller must run
    /// the plan.
    pub(super) fn plan<'d, T>(
        &self,
        disassembly: Option<&'d Disassembly<W>>,
        demand: &Demand<'_, W>,
        fit: Fit<'_, 'd, W, T>,
    ) -> Result<Plan<'d, W, T>, Error>
    where
        'a: 'd,
    {
        self.draft(disassembly, *demand, fit).inspect(|plan| self.announce(Work::Answer(plan.method())))
    }

    /// Like [`plan`](Self::plan), but announces nothing. The caller may therefore discard the plan, for example to cut
    /// the question into parts and plan each of those.
    pub(super) fn draft<'d, T>(
        &self,
        disassembly: Option<&'d Disassembly<W>>,
        mut demand: Demand<'_, W>,
        fit: Fit<'_, 'd, W, T>,
    ) -> Result<Plan<'d, W, T>, Error>
    where
        'a: 'd,
    {
        // A method that does not fit is ruled out, and the next cheapest is tried. A search is the last resort.
        loop {
            let Choice { method, cost, top_size } = self.cheapest(disassembly, &demand);
            let rows = |strategy, halves| {
                let threads = Threads::of(&self.beside_table(top_size), cost, (demand.row_bytes)(method) as u64);
                threads.map(|threads| Plan::Rows(Rows { strategy, halves, top_size, threads }))
            };
            let plan = match (method, disassembly) {
                (Method::Search, _) | (_, None) => return rows(Strategy::Search, None),
                (Method::Sweep, Some(disassembly)) => fit(disassembly)
                    .and_then(|(sweep, bytes)| Some(Plan::Sweep(sweep, Threads::of(self, cost, bytes).ok()?))),
                (Method::Climb | Method::Table, Some(disassembly)) if demand.needs_routes => {
                    disassembly.halves().and_then(|halves| rows(Strategy::Climb(disassembly), Some(halves)).ok())
                }
                (Method::Climb | Method::Table, Some(disassembly)) => rows(Strategy::Climb(disassembly), None).ok(),
                (Method::Descend, Some(disassembly)) => rows(Strategy::Descend(disassembly), None).ok(),
            };
            match (plan, method) {
                (Some(plan), _) => return Ok(plan),
                (None, Method::Sweep) => demand.sweeping = Sweeping::Impossible,
                (None, Method::Climb) => demand.climbs = None,
                (None, Method::Table) => demand.can_use_table = false,
                (None, _) => demand.can_descend = false,
            }
        }
    }

    /// Returns a copy of this query whose memory budget is reduced by the table of a top with `top_size` vertices.
    fn beside_table(&self, top_size: Option<usize>) -> Self {
        let table = top_size.map_or(0, |size| Top::bytes::<W>(size, self.graph.vertex_count()));
        let mut query = self.clone();
        query.memory = self.memory.map(|memory| memory.saturating_sub(table));
        query
    }

    /// Computes the distance table of the top of the hierarchy, if the plan needs one.
    pub(super) fn table_for(&self, rows: &Rows<'_, W>) -> Result<Option<TopTable<W>>, Error> {
        let (Strategy::Climb(disassembly), Some(size)) = (rows.strategy, rows.top_size) else { return Ok(None) };
        let (top, mut distances) = (disassembly.top(size), Matrix::zeroed(size, size)?);
        let vertex_at = &disassembly.hierarchy().vertex_at;
        let vertices: Vec<_> = top.positions.iter().map(|&position| vertex_at[position as usize]).collect();
        // The arcs of a walk are later reconstructed from the table's distances, so the radius must not cut off any of
        // those distances.
        let mut query = self.beside_table(rows.top_size).subquery(Some(disassembly)).within(W::LARGEST);
        (query.method, query.observer) = (None, None);
        query.sources(&vertices).targets(&vertices).write_distances::<W>(&mut distances)?;
        Ok(Some(TopTable { top, distances }))
    }

    /// Returns the bytes that a thread needs to find one source's paths by this method.
    pub(super) fn finder_bytes<P: Label>(&self, method: Method) -> usize {
        let size = self.graph.vertex_count();
        match method {
            Method::Climb | Method::Table => Climber::<W>::bytes(size),
            Method::Descend => Descent::<W, P>::bytes(size),
            Method::Search | Method::Sweep => Search::<W, P>::bytes(size),
        }
    }
}
