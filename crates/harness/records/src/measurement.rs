//! Defines the rows of `measurements.csv`, and the times that are derived from them.

use serde::{Deserialize, Serialize};

use crate::{Row, number_list, text_cell};

/// A probe that takes more than this many times its quiet time marks a spell of other load.
pub const SLOW_PROBE: f64 = 1.15;

/// One row of `measurements.csv`: one timing, or the reason why there is none.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Measurement {
    #[serde(with = "text_cell")]
    pub group: String,
    /// The graph's name, which is unique within the group.
    #[serde(with = "text_cell")]
    pub graph: String,
    pub vertices: usize,
    pub arcs: usize,
    #[serde(with = "text_cell")]
    pub contender: String,
    pub threads: usize,
    pub repeat: usize,
    /// The wall-clock time of the whole job. It is scaled up when `sources_timed` is less than `sources`.
    pub seconds: Option<f64>,
    pub sources_timed: usize,
    pub verified: bool,
    pub status: Status,
    pub outputs: Outputs,
    /// The three limits of the disassembly. `None` is no limit, or a contender that has none.
    pub d_max: Option<usize>,
    pub i_max: Option<i64>,
    pub n_min: Option<usize>,
    pub matrix_memory: Memory,
    /// `u32`, `u64` or `f64`.
    #[serde(with = "text_cell")]
    pub weight_type: String,
    /// The job's rows and columns. Both equal `vertices` for the whole matrix.
    pub sources: usize,
    pub targets: usize,
    pub rows_verified: usize,
    /// Peak memory beyond the result matrices; for a peer, that of its whole process.
    pub peak_bytes: Option<u64>,
    /// The size of the result matrices of the whole job.
    pub matrix_bytes: Option<u64>,
    /// The vertices that the disassembly left.
    pub core_vertices: Option<usize>,
    pub disassembly_seconds: Option<f64>,
    pub micro_solution_seconds: Option<f64>,
    pub assembly_seconds: Option<f64>,
    /// What a rival spends before its first source. It is part of `seconds`, and is never scaled up.
    pub preprocessing_seconds: Option<f64>,
    /// Why there is no result, or why a peer's reported time cannot be right.
    #[serde(with = "text_cell")]
    pub note: String,
    /// The time of a fixed piece of work just before and after the timing. Folders of 0.1 lack the column.
    #[serde(default)]
    pub probe_seconds: Option<f64>,
    /// The radius of a summary, in the weights' unit. Longer paths count as none. Folders of 0.1 lack the column.
    #[serde(default)]
    pub radius: Option<u64>,
    /// The CPU time of all threads, scaled up as `seconds` is. Folders of 0.1 and 0.2 lack this column and those below.
    #[serde(default)]
    pub cpu_seconds: Option<f64>,
    /// Whether the contender waited for a core during the timing, so that `seconds` is too high.
    #[serde(default)]
    pub descheduled: bool,
    /// How often the timing, or one of its batches, was taken again because other load had disturbed it.
    #[serde(default)]
    pub retakes: Option<usize>,
    /// The round of the run in which it was timed. `None` if all rounds shared its sources among them.
    #[serde(default)]
    pub round: Option<usize>,
    /// If the rounds shared the sources: the time for the whole job, as scaled up from each round's share.
    #[serde(default, with = "number_list")]
    pub round_seconds: Vec<f64>,
}

/// How a timing ended. Only `Ok` has `seconds`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    #[default]
    Ok,
    Timeout,
    Crash,
    /// A peer that is not installed.
    Missing,
    /// The verifier rejected the result.
    Wrong,
    /// The contender does not take this job, as `paper` does not take a directed graph.
    Unsupported,
}

/// What a contender produced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outputs {
    /// Distances and predecessors.
    #[default]
    Paths,
    Distances,
    /// Each source's reach, total distance and eccentricity.
    Summary,
    /// The summary, and the sum of a mass for each vertex in reach.
    Mass,
}

/// Whether the first touch of the result's memory is part of the timing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Memory {
    #[default]
    Mapped,
    Fresh,
}

impl Measurement {
    /// Whether `seconds` is scaled up from a sample of the sources.
    pub fn is_estimate(&self) -> bool {
        self.status == Status::Ok && self.sources_timed < self.sources
    }

    /// The time for all sources, from the time that was measured on those timed. Preprocessing counts once.
    pub fn scaled_up(&self, measured: f64, preprocessing: Option<f64>) -> f64 {
        let rows = measured - preprocessing.unwrap_or(0.0);
        measured + rows * (self.sources as f64 / self.sources_timed as f64 - 1.0)
    }

    /// The time that reports use: `seconds`, or the CPU time if a contender on one thread has waited for a core.
    pub fn seconds_without_waits(&self) -> Option<f64> {
        let cpu_seconds = self.cpu_seconds.filter(|_| self.descheduled && self.threads == 1);
        self.seconds.map(|seconds| cpu_seconds.map_or(seconds, |cpu_seconds| cpu_seconds.min(seconds)))
    }

    /// The time that the clock showed, before any scaling up.
    pub fn measured_seconds(&self) -> Option<f64> {
        let once = self.preprocessing_seconds.unwrap_or(0.0);
        Some(once + (self.seconds? - once) * self.sources_timed as f64 / self.sources as f64)
    }
}

/// Whether a contender has waited for a core. Shorter gaps between the two clocks come from interrupts.
pub fn has_waited(wall_seconds: f64, cpu_seconds: f64) -> bool {
    wall_seconds > cpu_seconds * 1.02 + 50e-6
}

impl Row for Measurement {
    const FILE: &'static str = "measurements.csv";

    fn check(&self) -> Result<(), String> {
        let times = [
            self.seconds,
            self.disassembly_seconds,
            self.micro_solution_seconds,
            self.assembly_seconds,
            self.preprocessing_seconds,
            self.probe_seconds,
            self.cpu_seconds,
        ];
        let mut times = times.into_iter().flatten().chain(self.round_seconds.iter().copied());
        if let Some(time) = times.find(|time| !time.is_finite() || *time < 0.0) {
            return Err(format!("{time} is not a number of seconds"));
        }
        if self.status == Status::Ok && self.seconds.is_none() {
            return Err("the status is `ok` but `seconds` is empty".into());
        }
        Ok(())
    }
}

impl Status {
    /// Returns the status as `measurements.csv` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Timeout => "timeout",
            Self::Crash => "crash",
            Self::Missing => "missing",
            Self::Wrong => "wrong",
            Self::Unsupported => "unsupported",
        }
    }
}

impl Outputs {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Paths => "Distances and predecessors",
            Self::Distances => "Distances only",
            Self::Summary => "Summaries only",
            Self::Mass => "Summaries with a mass",
        }
    }

    /// Returns the name that `measurements.csv` has for these outputs.
    pub fn name(self) -> &'static str {
        match self {
            Self::Paths => "paths",
            Self::Distances => "distances",
            Self::Summary => "summary",
            Self::Mass => "mass",
        }
    }
}
