//! Chooses the number of threads for a query, and spreads numbered units of work over them.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use reknit_system::{Shortage, check_memory, in_parallel};

use super::question::Query;
use crate::Error;
use crate::cancel::is_set;

/// The least work that is worth a thread of its own. Less work would be finished before the thread has started.
const COST_PER_THREAD: f64 = 50_000.0;

#[derive(Clone, Copy)]
pub(super) struct Threads<'a> {
    pub count: usize,
    cancel: Option<&'a AtomicBool>,
}

impl<'a> Threads<'a> {
    /// Chooses the number of threads. If the query sets none, there are as many as work of this `cost` can use, up to
    /// one for each core. In both cases, the number is lowered until the threads fit into the budget, or into the free
    /// memory if there is no budget.
    pub fn of<W>(query: &Query<'a, W>, cost: f64, bytes_per_thread: u64) -> Result<Self, Error> {
        static CORES: OnceLock<usize> = OnceLock::new();
        let wanted = query.threads.unwrap_or_else(|| {
            let cores = *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, NonZero::get));
            ((cost / COST_PER_THREAD) as usize).clamp(1, cores)
        });
        let fitting = |bytes: u64| wanted.min((bytes / bytes_per_thread.max(1)).try_into().unwrap_or(usize::MAX));
        let count = match query.memory {
            Some(budget) if budget < bytes_per_thread => {
                return Err(Error::BudgetTooSmall { needed: bytes_per_thread, budget });
            }
            Some(budget) => fitting(budget),
            None => match check_memory(wanted as u128 * u128::from(bytes_per_thread)) {
                Err(Shortage { available, .. }) if available < bytes_per_thread => {
                    return Err(Error::OutOfMemory { needed: bytes_per_thread.into(), available });
                }
                Err(Shortage { available, .. }) => fitting(available),
                Ok(()) => wanted,
            },
        };
        Ok(Self { count, cancel: query.cancel })
    }

    /// Runs `work` on each unit, starting them in ascending order. Each thread makes its own `state`, and all those
    /// states are returned.
    pub fn spread<S: Send>(
        self,
        units: usize,
        state: &(dyn Fn() -> S + Sync),
        work: &(dyn Fn(&mut S, usize) -> ControlFlow<()> + Sync),
    ) -> Result<Vec<S>, Error> {
        self.spread_until(units, &|| false, state, work)
    }

    /// Like [`spread`](Self::spread), but returns the result of each unit, in the order of the units. No further unit
    /// is started once `is_enough` returns true, so the results may cover only the first units.
    pub fn gather<S: Send, T: Send>(
        self,
        units: usize,
        is_enough: &(dyn Fn() -> bool + Sync),
        state: &(dyn Fn() -> S + Sync),
        work: &(dyn Fn(&mut S, usize) -> ControlFlow<(), T> + Sync),
    ) -> Result<Vec<T>, Error> {
        let states = self.spread_until(units, is_enough, &|| (state(), Vec::new()), &|(state, results), unit| {
            results.push((unit, work(state, unit)?));
            ControlFlow::Continue(())
        })?;
        let mut results: Vec<_> = states.into_iter().map(|(_, results)| results.into_iter().peekable()).collect();
        let result_of = |unit| results.iter_mut().find_map(|results| results.next_if(|result| result.0 == unit));
        Ok((0..units).map_while(result_of).map(|(_, result)| result).collect())
    }

    fn spread_until<S: Send>(
        self,
        units: usize,
        is_enough: &(dyn Fn() -> bool + Sync),
        state: &(dyn Fn() -> S + Sync),
        work: &(dyn Fn(&mut S, usize) -> ControlFlow<()> + Sync),
    ) -> Result<Vec<S>, Error> {
        let (next, was_cancelled, states) = (AtomicUsize::new(0), AtomicBool::new(false), Mutex::new(Vec::new()));
        // Every unit that is taken is also finished, so the finished units have no gaps between them.
        let take = || (!is_enough()).then(|| next.fetch_add(1, Ordering::Relaxed)).filter(|&unit| unit < units);
        in_parallel(self.count.min(units), &|| {
            let mut state = state();
            if std::iter::from_fn(take).any(|unit| is_set(self.cancel) || work(&mut state, unit).is_break()) {
                was_cancelled.store(true, Ordering::Relaxed);
            }
            states.lock().unwrap_or_else(PoisonError::into_inner).push(state);
        })?;
        if was_cancelled.into_inner() {
            return Err(Error::Cancelled);
        }
        Ok(states.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}
