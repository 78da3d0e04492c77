//! Decides how many rounds a run has, and in which of them each job is timed.
//!
//! A *round* is one pass over all graphs. Rounds spread a job's timings over the whole run, so that a period of other
//! load affects few of them.

use std::num::NonZeroUsize;

use reknit_harness_records::{Measurement, Status};
use serde::{Deserialize, Serialize};

/// Fewer timings than this give no interval.
const FEWEST: usize = 3;
const MOST_ROUNDS: usize = 5;
/// A comparison must tell a change of a few percent from noise, which takes more rounds.
const ROUNDS_OF_A_COMPARISON: usize = 10;
/// In each of those rounds, a short job is timed until its timings add up to this many seconds, or number this many.
const SECONDS_IN_A_ROUND: f64 = 0.25;
const MOST_IN_A_ROUND: usize = 10;
/// Otherwise, very short timings are repeated until they add up to this many seconds.
const ENOUGH_SECONDS: f64 = 0.1;
/// A job whose timings would add up to more than this many seconds skips some rounds.
const AMPLE_SECONDS: f64 = 10.0;

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "toml::Value")]
pub enum Repeats {
    Exactly(usize),
    /// One timing in each round. A very short job gets more, up to this many in all, and a very long one gets fewer.
    AtMost(usize),
    /// For two binaries: more rounds, each with several timings if those are very short.
    ForComparison,
}

/// The key and the count of a table such as `{ at_most = 5 }`.
pub(crate) fn only_count(value: &toml::Value) -> Option<(&str, NonZeroUsize)> {
    let (key, count) = value.as_table().filter(|table| table.len() == 1)?.iter().next()?;
    Some((key, count.clone().try_into().ok()?))
}

impl TryFrom<toml::Value> for Repeats {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        match (only_count(&value), value.clone().try_into::<NonZeroUsize>()) {
            (_, Ok(count)) => Ok(Self::Exactly(count.get())),
            (Some(("at_most", count)), _) if count.get() >= FEWEST => Ok(Self::AtMost(count.get())),
            _ => Err(format!("give the repeats as a number of 1 or more, or as {{ at_most = N }} with N ≥ {FEWEST}")),
        }
    }
}

impl Repeats {
    pub(crate) fn rounds(self) -> usize {
        match self {
            Self::Exactly(count) | Self::AtMost(count) => count.min(MOST_ROUNDS),
            Self::ForComparison => ROUNDS_OF_A_COMPARISON,
        }
    }

    /// Whether a job with these rows is to be timed, or timed again, in this round.
    pub(crate) fn is_due(self, rows: &[Measurement], round: usize) -> bool {
        if rows.iter().any(|row| row.status != Status::Ok || row.round > Some(round)) {
            return false;
        }
        let seconds = |rows: &[Measurement]| rows.iter().filter_map(Measurement::measured_seconds).sum::<f64>();
        let of_round = &rows[rows.partition_point(|row| row.round < Some(round))..];
        let share_so_far = (round + 1) as f64 / self.rounds() as f64;
        let lacks_timings = |count: usize| rows.len() * self.rounds() < count.saturating_mul(round + 1);
        match self {
            Self::Exactly(count) => lacks_timings(count),
            // The allowance grows with the rounds, so that the few timings of a long job are spread over the run too.
            Self::AtMost(_) if of_round.is_empty() => {
                seconds(rows) <= AMPLE_SECONDS * round as f64 / (self.rounds() - 1) as f64
            }
            Self::AtMost(count) => lacks_timings(count) && seconds(rows) < ENOUGH_SECONDS * share_so_far,
            Self::ForComparison => of_round.len() < MOST_IN_A_ROUND && seconds(of_round) < SECONDS_IN_A_ROUND,
        }
    }

    /// The round of each timing that a job would get, if each took `seconds`.
    pub(crate) fn schedule(self, seconds: f64) -> Vec<usize> {
        // The simulation below gives the same rounds, but its time grows with the square of the count.
        if let Self::Exactly(count) = self {
            return (0..count).map(|timing| timing * self.rounds() / count).collect();
        }
        let timing = Measurement { seconds: Some(seconds), sources: 1, sources_timed: 1, ..Measurement::default() };
        let mut rows = Vec::new();
        for round in 0..self.rounds() {
            while self.is_due(&rows, round) {
                rows.push(Measurement { round: Some(round), ..timing.clone() });
            }
        }
        rows.iter().filter_map(|row| row.round).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_is_timed_in_every_round_unless_it_is_very_long() {
        let rounds = |seconds| Repeats::AtMost(10).schedule(seconds);
        assert_eq!(rounds(0.001), [0, 0, 1, 1, 2, 2, 3, 3, 4, 4]);
        assert_eq!([0.03, 2.0].map(rounds), [[0, 1, 2, 3, 4]; 2]);
        assert_eq!([4.0, 8.0, 11.0].map(rounds), [&[0, 2, 4][..], &[0, 4], &[0]]);
        assert_eq!(Repeats::AtMost(3).schedule(0.001), [0, 1, 2]);
    }

    #[test]
    fn a_comparison_has_ten_rounds_however_long_its_timings_are() {
        assert_eq!([60.0, 0.06, 1e-6].map(|seconds| Repeats::ForComparison.schedule(seconds).len()), [10, 50, 100]);
    }

    fn row(round: usize) -> Measurement {
        Measurement {
            seconds: Some(60.0),
            sources: 1000,
            sources_timed: 1,
            round: Some(round),
            ..Measurement::default()
        }
    }

    #[test]
    fn an_exact_count_is_shared_among_the_rounds() {
        let (repeats, mut rows) = (Repeats::Exactly(7), Vec::new());
        for round in 0..repeats.rounds() {
            while repeats.is_due(&rows, round) {
                rows.push(row(round));
            }
        }
        assert!(rows.iter().filter_map(|row| row.round).eq([0, 0, 1, 2, 2, 3, 4]));
        assert_eq!(repeats.schedule(1.0), [0, 0, 1, 2, 2, 3, 4]);
    }

    #[test]
    fn the_time_measured_decides_and_not_the_estimate() {
        assert!(Repeats::AtMost(5).is_due(&[row(0)], 1));
    }

    #[test]
    fn neither_a_failure_nor_a_round_that_has_passed_is_repeated() {
        assert!(!Repeats::Exactly(5).is_due(&[Measurement { status: Status::Crash, ..row(0) }], 1));
        assert!(!Repeats::ForComparison.is_due(&[row(0), row(2)], 1));
    }
}
