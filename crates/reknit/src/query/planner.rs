//! Settles how a question is answered: with or without a disassembly, by which method, and on how many threads.
//!
//! A plan is known to fit into memory, so it is what runs. No answer falls back on another method by itself.

use std::borrow::Cow;

use super::costs::{Choice, Demand, Sweeping};
use super::question::{Method, Query, Work};
use super::threads::Threads;
use crate::hierarchy::Halves;
use crate::predecessor::Label;
use crate::search::{Climber, Descent, Search, TreeSums};
use crate::{Disassembly, Error, Limits, Weight};

/// `T` is a sweep that has been fitted to the question, which each kind of answer does in its own way.
pub(super) enum Plan<'a, W, T> {
    Sweep(T, Threads<'a>),
    Rows(Rows<'a, W>),
}

/// A plan that takes one source at a time.
pub(super) struct Rows<'a, W> {
    pub way: Way<'a, W>,
    /// A climb has them if the question needs routes.
    pub halves: Option<&'a Halves>,
    pub threads: Threads<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Way<'a, W> {
    Search,
    Climb(&'a Disassembly<W>),
    Descend(&'a Disassembly<W>),
}

/// Fits a sweep to the question and the memory budget. It gives the sweep and the bytes of each thread, if one fits.
pub(super) type Fit<'f, 'd, W, T> = &'f dyn Fn(&'d Disassembly<W>) -> Option<(T, u64)>;

impl<W, T> Plan<'_, W, T> {
    pub fn method(&self) -> Method {
        match self {
            Self::Sweep(..) => Method::Sweep,
            Self::Rows(Rows { way: Way::Search, .. }) => Method::Search,
            Self::Rows(Rows { way: Way::Climb(_), .. }) => Method::Climb,
            Self::Rows(Rows { way: Way::Descend(_), .. }) => Method::Descend,
        }
    }
}

impl<'a, W: Weight> Query<'a, W> {
    /// The disassembly that was given, or a new one if that is likely to pay.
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

    /// The cheapest method that fits into memory. The caller must run it, since the observer is told that it does.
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

    /// As [`plan`](Self::plan), for a caller that may still cut the question into parts and plan each of those.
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
            let Choice { method, cost } = self.cheapest(disassembly, &demand);
            let rows = |way, halves| {
                let threads = Threads::of(self, cost, (demand.row_bytes)(method) as u64);
                threads.map(|threads| Plan::Rows(Rows { way, halves, threads }))
            };
            let plan = match (method, disassembly) {
                (Method::Search, _) | (_, None) => return rows(Way::Search, None),
                (Method::Sweep, Some(disassembly)) => fit(disassembly)
                    .and_then(|(sweep, bytes)| Some(Plan::Sweep(sweep, Threads::of(self, cost, bytes).ok()?))),
                (Method::Climb, Some(disassembly)) if demand.needs_routes => {
                    disassembly.halves().and_then(|halves| rows(Way::Climb(disassembly), Some(halves)).ok())
                }
                (Method::Climb, Some(disassembly)) => rows(Way::Climb(disassembly), None).ok(),
                (Method::Descend, Some(disassembly)) => rows(Way::Descend(disassembly), None).ok(),
            };
            match (plan, method) {
                (Some(plan), _) => return Ok(plan),
                (None, Method::Sweep) => demand.sweeping = Sweeping::Impossible,
                (None, Method::Climb) => demand.climbs = None,
                (None, _) => demand.can_descend = false,
            }
        }
    }

    /// The memory that a thread needs to find one source's paths by this method.
    pub(super) fn finder_bytes<P: Label>(&self, method: Method) -> usize {
        let size = self.graph.vertex_count();
        match method {
            Method::Climb => Climber::<W>::bytes(size),
            Method::Descend => Descent::<W, P>::bytes(size),
            Method::Search | Method::Sweep => Search::<W, P>::bytes(size),
        }
    }
}

/// A memory budget with which some plan exists for every matrix of a graph of this size, with so many columns and
/// quantities, and with predecessors or without.
pub fn least_memory<W: Weight>(vertex_count: usize, columns: usize, quantities: usize) -> u64 {
    let beside = match quantities {
        0 => columns * (size_of::<W>() + size_of::<i32>()),
        _ => TreeSums::<W>::bytes(vertex_count, quantities),
    };
    (Search::<W, i32>::bytes(vertex_count) + beside) as u64
}
