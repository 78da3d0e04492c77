//! Spreads one long Dijkstra timing over the rounds of a run. Each round times a part of the sources, called its
//! *share*.
//!
//! Each round's share is saved as it comes, so that an interrupted run loses little. After the last round, the shares
//! become one row of `measurements.csv`.

use std::ops::Range;

use reknit_harness_records::{Measurement, Row, has_waited};
use reknit_harness_timing::Job;
use serde::{Deserialize, Serialize};

use crate::Repeats;

/// A shorter job is timed whole in every round.
const SHORTEST_SECONDS: f64 = 1.0;

/// One round's timing, scaled up to all the sources of its job.
#[derive(Default, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Share(pub Measurement);

impl Row for Share {
    const FILE: &'static str = ".reknit-shares.csv";
}

/// The batches of each round, if the job is to be shared.
///
/// A round gets batches from all over the graph, so that the rounds differ in their noise and not in their sources.
pub(crate) fn batches_by_round(job: &Job, repeats: Repeats) -> Option<Vec<Vec<Range<usize>>>> {
    let (batches, rounds) = (job.batches(), repeats.rounds());
    let is_shared =
        matches!(repeats, Repeats::AtMost(_)) && job.nominal_seconds() >= SHORTEST_SECONDS && batches.len() >= rounds;
    is_shared.then(|| (0..rounds).map(|round| batches[round..].iter().step_by(rounds).cloned().collect()).collect())
}

/// Returns the fraction of the job's timed sources that lie in these batches.
pub(crate) fn weight(batches: &[Range<usize>], job: &Job) -> f64 {
    batches.iter().map(Range::len).sum::<usize>() as f64 / job.sources_timed as f64
}

/// Combines the shares of all rounds, with their weights, into the row of the whole job.
pub(crate) fn whole_row(shares: &[Measurement], weights: &[f64]) -> Measurement {
    let mean = |quantity: fn(&Measurement) -> Option<f64>| -> Option<f64> {
        shares.iter().zip(weights).map(|(share, weight)| Some(quantity(share)? * weight)).sum()
    };
    let (seconds, cpu_seconds) = (mean(|share| share.seconds), mean(|share| share.cpu_seconds));
    Measurement {
        seconds,
        cpu_seconds,
        descheduled: seconds.zip(cpu_seconds).is_some_and(|(wall, cpu)| has_waited(wall, cpu)),
        probe_seconds: mean(|share| share.probe_seconds),
        rows_verified: shares.iter().map(|share| share.rows_verified).sum(),
        retakes: shares.iter().map(|share| share.retakes).sum(),
        peak_bytes: shares.iter().filter_map(|share| share.peak_bytes).max(),
        round: None,
        round_seconds: shares.iter().filter_map(Measurement::seconds_without_waits).collect(),
        ..shares.first().cloned().unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_whole_time_is_the_sum_of_the_times_that_were_measured() {
        // A quarter of the sources took 2 s, of which 1 s was spent waiting, and the others took 3.75 s.
        let share = |seconds, cpu_seconds, round| Measurement {
            seconds: Some(seconds),
            cpu_seconds: Some(cpu_seconds),
            descheduled: seconds > cpu_seconds,
            threads: 1,
            rows_verified: 3,
            retakes: Some(1),
            round: Some(round),
            ..Measurement::default()
        };
        let row = whole_row(&[share(8.0, 4.0, 0), share(5.0, 5.0, 1)], &[0.25, 0.75]);
        assert_eq!((row.seconds, row.seconds_without_waits()), (Some(5.75), Some(4.75)));
        assert_eq!((row.rows_verified, row.retakes, row.round, row.round_seconds), (6, Some(2), None, vec![4.0, 5.0]));
    }
}
