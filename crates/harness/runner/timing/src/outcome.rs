//! Defines the outcome of one timing, a verified time or a failure, and converts it to a row of `measurements.csv`.

use reknit_harness_records::{Measurement, Status, has_waited};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Outcome {
    Verified(Timing),
    /// The timing failed. The status and the text say why.
    Failed(Status, String),
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Timing {
    /// The wall-clock time for the sources that were timed, including any preprocessing.
    pub seconds: f64,
    /// The CPU time of all threads, where it is known.
    pub cpu_seconds: Option<f64>,
    pub probe_seconds: f64,
    pub stages: Stages,
    pub rows_verified: usize,
    pub peak_bytes: Option<u64>,
    /// If a peer has reported an impossible time, this says why it is impossible.
    pub doubt: Option<String>,
}

/// The time of each stage in seconds, or `None` if the contender has no such stage.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Stages {
    pub disassembly: Option<f64>,
    pub micro_solution: Option<f64>,
    pub assembly: Option<f64>,
    pub preprocessing: Option<f64>,
    /// The number of vertices that the disassembly left.
    pub core_vertices: Option<usize>,
}

impl Timing {
    pub fn has_waited(&self) -> bool {
        self.cpu_seconds.is_some_and(|cpu_seconds| has_waited(self.seconds, cpu_seconds))
    }

    /// The timing of several batches of one job, from the timing of each. Only Dijkstra has batches, and it has no stages.
    pub fn sum(batches: &[Self]) -> Self {
        Self {
            seconds: batches.iter().map(|batch| batch.seconds).sum(),
            cpu_seconds: batches.iter().map(|batch| batch.cpu_seconds).sum(),
            probe_seconds: batches.iter().map(|batch| batch.probe_seconds).sum::<f64>() / batches.len() as f64,
            rows_verified: batches.iter().map(|batch| batch.rows_verified).sum(),
            ..batches.first().cloned().unwrap_or_default()
        }
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { seconds: self.seconds * factor, cpu_seconds: self.cpu_seconds.map(|seconds| seconds * factor), ..self }
    }
}

impl Outcome {
    pub fn into_row(self, blank: &Measurement, repeat: usize) -> Measurement {
        let row = Measurement { repeat, ..blank.clone() };
        match self {
            Self::Failed(status, note) => Measurement { status, note, ..row },
            Self::Verified(timing) => {
                let descheduled = timing.has_waited();
                let Timing { seconds, cpu_seconds, probe_seconds, stages, rows_verified, peak_bytes, doubt } = timing;
                let scaled_up = row.scaled_up(seconds, stages.preprocessing);
                Measurement {
                    status: Status::Ok,
                    seconds: Some(scaled_up),
                    cpu_seconds: cpu_seconds.map(|cpu| if seconds > 0.0 { cpu * (scaled_up / seconds) } else { cpu }),
                    descheduled,
                    probe_seconds: Some(probe_seconds),
                    verified: true,
                    rows_verified,
                    peak_bytes,
                    core_vertices: stages.core_vertices,
                    disassembly_seconds: stages.disassembly,
                    micro_solution_seconds: stages.micro_solution,
                    assembly_seconds: stages.assembly,
                    preprocessing_seconds: stages.preprocessing,
                    note: doubt.unwrap_or_default(),
                    ..row
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sample_is_scaled_up_without_its_preprocessing_and_a_failure_has_no_time() {
        let blank = Measurement { sources: 100, sources_timed: 25, ..Measurement::default() };
        let timed = Outcome::Verified(Timing { seconds: 0.5, ..Timing::default() }).into_row(&blank, 0);
        assert_eq!((timed.seconds, timed.verified), (Some(2.0), true));
        let stages = Stages { preprocessing: Some(3.0), ..Stages::default() };
        let prepared = Outcome::Verified(Timing { seconds: 3.5, stages, ..Timing::default() }).into_row(&blank, 0);
        assert_eq!((prepared.seconds, prepared.measured_seconds()), (Some(5.0), Some(3.5)));
        let waited = Timing { seconds: 0.5, cpu_seconds: Some(0.25), ..Timing::default() };
        let waited = Outcome::Verified(waited).into_row(&Measurement { threads: 1, ..blank.clone() }, 0);
        assert_eq!((waited.seconds, waited.seconds_without_waits()), (Some(2.0), Some(1.0)));
        let wrong = Outcome::Failed(Status::Wrong, String::new()).into_row(&blank, 0);
        assert_eq!((wrong.seconds, wrong.verified), (None, false));
    }
}
