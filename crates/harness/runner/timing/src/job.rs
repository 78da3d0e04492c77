//! Defines a *job*: one contender on one graph, with all settings fixed. A job also determines which sources are timed
//! and which rows are verified.

use std::ops::Range;

use reknit::{Limits, Predecessor};
use reknit_harness_records::{Measurement, Memory, Outputs};
use reknit_harness_sampler::{sample_runs, sample_vertices};
use serde::{Deserialize, Serialize};

use crate::contender::Contender;
use crate::limits::LimitSettings;
use crate::subject::Subject;

/// A graph's samples are seeded with these, plus its place in its group.
pub const SEEDS: [(&str, u64); 4] =
    [("sampled sources", SAMPLE), ("block sources", ROWS), ("block targets", COLUMNS), ("verified rows", CHECKS)];
const SAMPLE: u64 = 1000;
const ROWS: u64 = 2000;
const COLUMNS: u64 = 3000;
const CHECKS: u64 = 4000;

/// Consecutive sources are often neighbours, whose searches take the same branches, so the processor predicts them
/// better than those of scattered sources. A sample is made of runs this long, in which only the first lacks that help.
const SHORTEST_RUN: usize = 16;

/// A batch of sources takes at most about this long, which is shorter than most spells of other load.
const SECONDS_OF_A_LONG_BATCH: f64 = 0.05;
/// A short job is cut into this many batches, so that it does not rest on one moment.
const BATCHES_OF_A_SHORT_JOB: f64 = 8.0;
/// In a shorter batch, the cost of starting it would show.
const SECONDS_OF_A_SHORT_BATCH: f64 = 0.004;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub name: String,
    pub threads: usize,
    pub outputs: Outputs,
    pub radius: Option<u64>,
    pub memory: Memory,
    pub limits: LimitSettings,
    pub vertices: usize,
    pub weight_bytes: usize,
    /// The number of rows, and also of columns, of the result that is asked for.
    pub size: usize,
    pub sources_timed: usize,
    pub rows_verified: Option<usize>,
    /// Whether the contender is a peer that hands over only the rows that are verified.
    #[serde(default)]
    pub has_asked_rows: bool,
    /// The graph's place in its group.
    pub place: u64,
}

impl Job {
    pub fn contender(&self) -> Contender {
        Contender::named(&self.name)
    }

    pub fn limits(&self) -> Option<Limits> {
        self.contender().own_limits().map(|limits| self.limits.over(limits))
    }

    /// The source of each row that is computed. A sample differs from repeat to repeat.
    pub fn sources(&self, repeat: usize) -> Vec<u32> {
        let all = sample_vertices(self.vertices, self.size, ROWS + self.place);
        let timed = sample_runs(self.size, self.sources_timed, SHORTEST_RUN, self.seed(SAMPLE, repeat));
        timed.iter().map(|&at| all[at as usize]).collect()
    }

    /// Cuts the rows that are timed into batches that can be timed one by one. Only Dijkstra's can be cut.
    pub fn batches(&self) -> Vec<Range<usize>> {
        let writes_mapped_rows =
            self.memory == Memory::Mapped && matches!(self.outputs, Outputs::Paths | Outputs::Distances);
        let seconds = self.nominal_seconds();
        let of_a_batch = (seconds / BATCHES_OF_A_SHORT_JOB).clamp(SECONDS_OF_A_SHORT_BATCH, SECONDS_OF_A_LONG_BATCH);
        let most = ((seconds / of_a_batch) as usize).min(self.sources_timed / SHORTEST_RUN) / self.threads;
        let count = if self.contender().can_be_sampled() && writes_mapped_rows { most.max(1) } else { 1 };
        let start = |batch: usize| batch * self.sources_timed / count;
        (0..count).map(|batch| start(batch)..start(batch + 1)).collect()
    }

    fn seed(&self, purpose: u64, repeat: usize) -> u64 {
        purpose + self.place + ((repeat as u64) << 32)
    }

    /// The target of each column that is computed, unless that is every vertex.
    pub fn targets(&self) -> Option<Vec<u32>> {
        (self.columns() < self.vertices).then(|| sample_vertices(self.vertices, self.size, COLUMNS + self.place))
    }

    /// Returns the number of columns that are computed. Only `sweep` can leave columns out, since a search from a
    /// source reaches scattered targets no sooner than the rest.
    pub fn columns(&self) -> usize {
        if self.contender() == Contender::Sweep { self.size } else { self.vertices }
    }

    /// Returns the rows to verify, in ascending order. A sample differs from repeat to repeat. It includes the first
    /// and the last row, where mistakes in splitting the work show.
    pub fn rows_to_verify(&self, repeat: usize) -> Vec<u32> {
        self.rows_drawn_with(self.seed(CHECKS, repeat))
    }

    pub(crate) fn rows_drawn_with(&self, seed: u64) -> Vec<u32> {
        let mut rows = sample_vertices(self.sources_timed, self.rows_verified.unwrap_or(usize::MAX), seed);
        if let [first, .., last] = &mut rows[..] {
            (*first, *last) = (0, self.sources_timed as u32 - 1);
        }
        rows
    }

    /// A made-up mass for each vertex, if the job has masses. They are whole, so that their sums are exact.
    pub fn masses(&self) -> Option<Vec<f64>> {
        (self.outputs == Outputs::Mass).then(|| (0..self.vertices).map(|vertex| (vertex * 37 % 101) as f64).collect())
    }

    pub fn has_narrow_predecessors(&self) -> bool {
        self.vertices <= <u16 as Predecessor>::MAX_VERTICES
    }

    /// The size of so many rows of the result.
    pub fn bytes_of_rows(&self, rows: usize) -> u64 {
        let cell_bytes = match self.outputs {
            Outputs::Paths => self.weight_bytes + if self.has_narrow_predecessors() { 2 } else { 4 },
            Outputs::Distances => self.weight_bytes,
            Outputs::Summary | Outputs::Mass => 0,
        };
        (rows as u64 * self.columns() as u64).saturating_mul(cell_bytes as u64)
    }

    /// A guess at one timing, for planning only.
    pub fn nominal_seconds(&self) -> f64 {
        self.sources_timed as f64 * self.columns() as f64 * self.contender().nominal_seconds_per_pair()
    }

    /// A guess at one verification, for planning only.
    pub fn nominal_verifying_seconds(&self) -> f64 {
        self.sources_timed.min(self.rows_verified.unwrap_or(usize::MAX)) as f64 * self.vertices as f64 * 5e-9
    }

    /// Returns a row of `measurements.csv` with the columns that are known before any timing.
    pub fn blank_row(&self, group: &str, subject: &Subject) -> Measurement {
        let limits = self.limits();
        Measurement {
            group: group.to_owned(),
            graph: subject.name.clone(),
            vertices: self.vertices,
            arcs: subject.arc_count(),
            contender: self.name.clone(),
            threads: self.threads,
            sources_timed: self.sources_timed,
            outputs: self.outputs,
            radius: self.radius,
            d_max: limits.and_then(|limits| limits.d_max()),
            i_max: limits.and_then(|limits| limits.i_max()),
            n_min: limits.map(|limits| limits.n_min()),
            matrix_memory: self.memory,
            weight_type: subject.weight_type().0.to_owned(),
            sources: self.size,
            targets: self.size,
            matrix_bytes: Some(self.bytes_of_rows(self.size)),
            ..Measurement::default()
        }
    }
}
