//! Accounts for the machine's noise: waits for a CPU core, and the variation between a run's rounds.
//!
//! A *round* is one pass in which the contenders take turns on each graph.

use std::collections::BTreeMap;

use reknit_harness_records::{Measurement, Run};

use crate::figure::{Figure, mean};

/// Returns a copy of the run in which a one-thread timing that waited for a core has its CPU time as its time.
pub fn without_waits(run: &Run) -> Run {
    let mut run = run.clone();
    for row in &mut run.measurements {
        let Some((net, gross)) = row.seconds_without_waits().zip(row.seconds).filter(|(net, gross)| net < gross) else {
            continue;
        };
        row.seconds = Some(net);
        // No record says in which stage the wait fell.
        let stages = [
            &mut row.disassembly_seconds,
            &mut row.micro_solution_seconds,
            &mut row.assembly_seconds,
            &mut row.preprocessing_seconds,
        ];
        stages.into_iter().flatten().for_each(|seconds| *seconds *= net / gross);
    }
    run
}

/// Returns a figure near 1 whose interval is the relative spread between the rounds. `readings` has, for each graph,
/// its rows with their values.
///
/// All series with the same rounds draw the same resamples of them. So a busy round that slows two contenders alike
/// cancels out of their ratio, and one that slows them unequally widens its interval.
pub fn spread(readings: &[Vec<(&Measurement, f64)>]) -> Figure {
    // For each round: the sum of its values over the graphs, and the sum of those graphs' means over all rounds.
    let mut totals = BTreeMap::<usize, (f64, f64)>::new();
    for by_round in readings.iter().map(|of_graph| mean_by_round(of_graph)).filter(|by_round| by_round.len() > 1) {
        let usual = by_round.values().sum::<f64>() / by_round.len() as f64;
        for (round, value) in by_round {
            let total = totals.entry(round).or_default();
            *total = (total.0 + value, total.1 + usual);
        }
    }
    let factors: Vec<_> = totals.values().map(|(value, usual)| value / usual).collect();
    if factors.is_empty() {
        Figure::without_interval(1.0)
    } else {
        Figure::mean(&factors, &format!("{:?}", totals.keys()))
    }
}

fn mean_by_round(readings: &[(&Measurement, f64)]) -> BTreeMap<usize, f64> {
    let mut values = BTreeMap::<_, Vec<_>>::new();
    for &(row, value) in readings {
        let shares = &row.round_seconds;
        if shares.is_empty() || shares.contains(&0.0) {
            // Folders of 0.1 and 0.2 have no rounds, and their repeats stand in.
            values.entry(row.round.unwrap_or(row.repeat)).or_default().push(value);
        } else {
            for (round, seconds) in shares.iter().enumerate() {
                values.entry(round).or_default().push(value * seconds / mean(shares));
            }
        }
    }
    values.into_iter().map(|(round, values)| (round, mean(&values))).collect()
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::series::Series;
    use crate::setup::Setup;

    /// Four graphs that take the same time, under a load that changes from round to round.
    fn under_load(rounds: usize, random: &mut ChaCha8Rng) -> Vec<Measurement> {
        let mut rows = Vec::new();
        for round in 0..rounds {
            let load: f64 = random.random_range(1.0..1.6);
            for graph in ["a", "b", "c", "d"].map(String::from) {
                let seconds = Some(load * random.random_range(0.98..1.02));
                rows.push(Measurement { graph, seconds, round: Some(round), ..Measurement::default() });
            }
        }
        rows
    }

    #[test]
    fn under_load_about_95_of_100_intervals_hold_the_true_ratio() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for rounds in [3, 5, 10] {
            let covers = |_: &usize| {
                let both = [(); 2].map(|()| under_load(rounds, &mut random));
                let [a, b] =
                    both.each_ref().map(|rows| Series { setup: Setup::of(&rows[0]), rows: rows.iter().collect() });
                a.time_over(&b).unwrap().is_above(1.0).is_none()
            };
            let covered = (0..400).filter(covers).count();
            assert!((360..=394).contains(&covered), "{covered} of 400 with {rounds} rounds");
        }
    }
}
