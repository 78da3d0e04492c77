//! One timing in the making: its warm-ups, its blocks and their retakes. Each takes one turn among the contenders.

use std::collections::VecDeque;
use std::ops::Range;

use reknit_timing::{Contender, Job, Timing};

use crate::retakes::{Retakes, calmer};

/// Whether a run that takes so long is short enough to be slowed by a cold start.
///
/// Dijkstra allocates almost nothing, so it starts far sooner than the others. A peer warms up by itself.
pub(crate) fn needs_warm_up(job: &Job, seconds: f64) -> bool {
    match job.contender() {
        Contender::Peer => false,
        Contender::Dijkstra(_) => seconds < 0.01,
        _ => seconds < 0.1,
    }
}

pub(crate) struct Turns {
    pub warm_ups: usize,
    blocks: VecDeque<Range<usize>>,
    kept: Vec<Timing>,
    /// The best take of the current block, while that block waits for its retake.
    held: Option<Timing>,
    retakes_of_block: usize,
    pub retakes: usize,
}

impl Turns {
    pub fn new(blocks: Vec<Range<usize>>, warm_ups: usize) -> Self {
        Self { warm_ups, blocks: blocks.into(), kept: Vec::new(), held: None, retakes_of_block: 0, retakes: 0 }
    }

    /// The block that is to be run next, unless all have been timed.
    pub fn block(&self) -> Option<Range<usize>> {
        self.blocks.front().cloned()
    }

    /// Takes the result of a run of [`Self::block`].
    pub fn add(&mut self, take: Timing, policy: &mut Retakes) {
        if self.warm_ups > 0 {
            self.warm_ups -= 1;
            return;
        }
        policy.note(&take, self.retakes_of_block);
        let best = self.held.take().into_iter().fold(take, |second, first| calmer(first, second));
        if policy.is_wanted(&best, self.retakes_of_block) {
            (self.held, self.retakes_of_block, self.retakes) =
                (Some(best), self.retakes_of_block + 1, self.retakes + 1);
        } else {
            self.kept.push(best);
            self.retakes_of_block = 0;
            self.blocks.pop_front();
        }
    }

    /// Of the blocks that have been timed.
    pub fn total(&self) -> Timing {
        Timing::sum(&self.kept)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_disturbed_block_is_taken_again_and_neither_warm_ups_nor_discarded_takes_count() {
        let (mut turns, mut policy) = (Turns::new(vec![0..5, 5..9], 1), Retakes::default());
        let mut blocks = Vec::new();
        for (seconds, cpu_seconds) in [(8.0, 8.0), (0.25, 0.25), (0.5, 0.125), (0.125, 0.125)] {
            blocks.extend(turns.block());
            let take = Timing { seconds, cpu_seconds: Some(cpu_seconds), probe_seconds: 1.0, ..Timing::default() };
            turns.add(take, &mut policy);
        }
        assert_eq!(blocks, [0..5, 0..5, 5..9, 5..9]);
        assert_eq!((turns.block(), turns.total().seconds, turns.retakes), (None, 0.375, 1));
    }
}
