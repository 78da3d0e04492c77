//! Tracks the progress of one timing through its warm-ups, its batches of sources and their retakes. Each of these is
//! one *turn*, and the turns of all contenders are interleaved.

use std::collections::VecDeque;
use std::ops::Range;

use reknit_harness_timing::{Contender, Job, Timing};

use crate::retakes::{Retakes, calmer};

/// Whether a run that takes so long is short enough to be slowed by a cold start. A peer warms up by itself.
pub(crate) fn needs_warm_up(job: &Job, seconds: f64) -> bool {
    seconds < 0.1 && job.contender() != Contender::Peer
}

#[derive(Default)]
pub(crate) struct Turns {
    pub warm_ups: usize,
    /// When the next turn is due. A whole timing advances this by 1, in however many batches it is made, so that the
    /// batches of all contenders are spread evenly over the same stretch of time.
    due: f64,
    step: f64,
    batches: VecDeque<Range<usize>>,
    kept: Vec<Timing>,
    /// The best take of the current batch, while that batch waits for its retake.
    held: Option<Timing>,
    retakes_of_batch: usize,
    pub retakes: usize,
}

impl Turns {
    /// Starts a timing. `phase`, from 0 to 1, offsets its turns from those of the other contenders.
    pub fn new(batches: Vec<Range<usize>>, warm_ups: usize, phase: f64) -> Self {
        let step = (batches.len() as f64).recip();
        Self { warm_ups, due: phase * step, step, batches: batches.into(), ..Self::default() }
    }

    /// Goes on with a further timing of the same job.
    pub fn repeat(&mut self, batches: Vec<Range<usize>>) {
        *self = Self { due: self.due, ..Self::new(batches, 0, 0.0) };
    }

    /// The batch that is to be run next, unless all have been timed.
    pub fn batch(&self) -> Option<Range<usize>> {
        self.batches.front().cloned()
    }

    /// Takes the result of a run of [`Self::batch`]. `cost` is the time of the whole turn.
    pub fn add(&mut self, take: Timing, cost: f64, policy: &mut Retakes) {
        if self.warm_ups > 0 {
            self.warm_ups -= 1;
            return;
        }
        self.due += self.step;
        policy.note(&take, cost, self.retakes_of_batch > 0);
        let best = match self.held.take() {
            Some(earlier) => calmer(earlier, take),
            None => take,
        };
        if policy.is_wanted(&best, cost, self.retakes_of_batch) {
            (self.held, self.retakes_of_batch, self.retakes) =
                (Some(best), self.retakes_of_batch + 1, self.retakes + 1);
        } else {
            self.kept.push(best);
            self.retakes_of_batch = 0;
            self.batches.pop_front();
        }
    }

    /// Returns the sum of the batches that have been timed so far.
    pub fn total(&self) -> Timing {
        Timing::sum(&self.kept)
    }
}

/// The number of the contender that has the next turn. All warm-ups come first.
pub(crate) fn next_of<'a>(numbered: impl Iterator<Item = (usize, &'a Turns)>) -> Option<usize> {
    let due = |turns: &Turns| if turns.warm_ups > 0 { -(turns.warm_ups as f64) } else { turns.due };
    numbered.min_by(|a, b| due(a.1).total_cmp(&due(b.1))).map(|(number, _)| number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_disturbed_batch_is_taken_again_and_neither_warm_ups_nor_discarded_takes_count() {
        let (mut turns, mut policy) = (Turns::new(vec![0..5, 5..9], 1, 0.0), Retakes::default());
        let mut batches = Vec::new();
        for (seconds, cpu_seconds) in [(8.0, 8.0), (0.25, 0.25), (0.5, 0.125), (0.125, 0.125)] {
            batches.extend(turns.batch());
            let take = Timing { seconds, cpu_seconds: Some(cpu_seconds), probe_seconds: 1.0, ..Timing::default() };
            turns.add(take, seconds, &mut policy);
        }
        assert_eq!(batches, [0..5, 0..5, 5..9, 5..9]);
        assert_eq!((turns.batch(), turns.total().seconds, turns.retakes), (None, 0.375, 1));
    }

    #[test]
    fn a_few_batches_are_spread_evenly_among_many() {
        let mut all = [(6, 0.0), (2, 0.4), (1, 0.9)].map(|(batches, phase)| Turns::new(vec![0..1; batches], 0, phase));
        let mut order = Vec::new();
        while let Some(next) = next_of(all.iter().enumerate().filter(|(_, turns)| turns.batch().is_some())) {
            all[next].add(Timing::default(), 0.0, &mut Retakes::default());
            order.push(next);
        }
        assert_eq!(order, [0, 0, 1, 0, 0, 0, 1, 0, 2]);
    }
}
