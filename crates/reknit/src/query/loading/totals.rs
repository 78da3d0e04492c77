//! The result of loading, and how the threads' shares of it are added up so that even its last bits do not depend on
//! the number of threads.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use crate::Error;
use crate::query::threads::Threads;

/// The work is cut into at most this many parts, whatever the number of threads. Each part costs a pass over all arcs.
const MOST_PARTS: usize = 64;

/// The result of [`Query::load`](crate::Query::load) or [`Query::load_trips`](crate::Query::load_trips): the trips on
/// each arc, and the trips that have no path.
#[derive(Debug, Clone, PartialEq)]
pub struct Loads {
    pub(super) arcs: Vec<f64>,
    pub(super) without_path: Vec<f64>,
    pub(super) staying: f64,
}

impl Loads {
    /// Returns the number of trips on each arc, in the order of [`Graph::arcs`](crate::Graph::arcs).
    pub fn arcs(&self) -> &[f64] {
        &self.arcs
    }

    /// Returns the number of each source's trips that have no path, or no path within the radius.
    pub fn without_path(&self) -> &[f64] {
        &self.without_path
    }

    /// Returns the number of trips whose source is also their target. These trips take no arc.
    pub fn staying(&self) -> f64 {
        self.staying
    }

    pub(super) fn zeros([arcs, sources]: [usize; 2]) -> Self {
        Self { arcs: vec![0.0; arcs], without_path: vec![0.0; sources], staying: 0.0 }
    }

    /// Returns the bytes that one thread needs for its current part, and for one finished part that waits to be added.
    pub(super) fn bytes([arcs, sources]: [usize; 2]) -> usize {
        2 * (arcs + sources) * size_of::<f64>()
    }

    /// Calls `load` for each of the `units` of work, and returns the sum of the loads that those calls add. `sizes` has
    /// the numbers of arcs and sources.
    ///
    /// Consecutive units form a part. The parts are added in their own order, whichever thread finishes first, so that
    /// the sums always round in the same way.
    pub(super) fn add_up<S: Send>(
        threads: Threads<'_>,
        units: usize,
        sizes: [usize; 2],
        state: &(dyn Fn() -> S + Sync),
        load: &(dyn Fn(&mut S, usize, &mut Self) -> ControlFlow<()> + Sync),
    ) -> Result<Self, Error> {
        let units_per_part = units.div_ceil(MOST_PARTS).max(1);
        let totals = Mutex::new(Totals { sum: Self::zeros(sizes), next_part: 0, early: BTreeMap::new() });
        threads.spread(units.div_ceil(units_per_part), &|| (state(), None), &|(state, spare), part| {
            let mut loads = spare.take().unwrap_or_else(|| Self::zeros(sizes));
            (part * units_per_part..units).take(units_per_part).try_for_each(|unit| load(state, unit, &mut loads))?;
            *spare = totals.lock().unwrap_or_else(PoisonError::into_inner).add(part, loads);
            ControlFlow::Continue(())
        })?;
        Ok(totals.into_inner().unwrap_or_else(PoisonError::into_inner).sum)
    }
}

struct Totals {
    sum: Loads,
    next_part: usize,
    /// The finished parts that are waiting for an earlier one.
    early: BTreeMap<usize, Loads>,
}

impl Totals {
    /// Takes a finished part, and adds all parts whose turn has come. If it has added any, it returns the buffer of the
    /// last one for reuse, filled with zeros.
    fn add(&mut self, part: usize, loads: Loads) -> Option<Loads> {
        let drain = |sums: &mut [f64], part: &mut [f64]| {
            sums.iter_mut().zip(part).for_each(|(sum, part)| *sum += std::mem::take(part))
        };
        let mut spare = None;
        self.early.insert(part, loads);
        while let Some(mut loads) = self.early.remove(&self.next_part) {
            drain(&mut self.sum.arcs, &mut loads.arcs);
            drain(&mut self.sum.without_path, &mut loads.without_path);
            (self.next_part, spare) = (self.next_part + 1, Some(loads));
        }
        spare
    }
}
