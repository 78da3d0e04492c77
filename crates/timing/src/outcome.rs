//! How one timing ended.

use reknit_records::{Measurement, Status};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Outcome {
    Verified(Timing),
    /// Why there is no time.
    Failed(Status, String),
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Timing {
    /// For the sources that were timed, with any preprocessing.
    pub seconds: f64,
    pub probe_seconds: f64,
    pub stages: Stages,
    pub rows_verified: usize,
    pub peak_bytes: Option<u64>,
    /// If a peer has reported an impossible time, this says why it is impossible.
    pub doubt: Option<String>,
}

/// In seconds, where a contender has the stage.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Stages {
    pub disassembly: Option<f64>,
    pub micro_solution: Option<f64>,
    pub assembly: Option<f64>,
    pub preprocessing: Option<f64>,
    /// What the disassembly left.
    pub core_vertices: Option<usize>,
}

impl Outcome {
    pub fn into_row(self, blank: &Measurement, repeat: usize) -> Measurement {
        let row = Measurement { repeat, ..blank.clone() };
        match self {
            Self::Failed(status, note) => Measurement { status, note, ..row },
            Self::Verified(Timing { seconds, probe_seconds, stages, rows_verified, peak_bytes, doubt }) => {
                Measurement {
                    status: Status::Ok,
                    seconds: Some(row.scaled_up(seconds, stages.preprocessing)),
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
        let wrong = Outcome::Failed(Status::Wrong, String::new()).into_row(&blank, 0);
        assert_eq!((wrong.seconds, wrong.verified), (None, false));
    }
}
