//! Tracks the timings of one job across the rounds of a run. These timings are the job's *series*.

use std::ops::Range;

use reknit_harness_records::Measurement;
use reknit_harness_timing::{Job, Subject};

use crate::Repeats;
use crate::jobs::same_job;
use crate::recorder::Recorder;
use crate::shares::{self, batches_by_round};

/// A job with the rows that one binary has for it.
pub(crate) struct Series<'a> {
    pub job: &'a Job,
    /// The binary's place among the run's recorders.
    pub binary: usize,
    pub blank: Measurement,
    pub rows: Vec<Measurement>,
    /// The batches of each round if the rounds share the job's sources, and the timings of the shares so far.
    shared_batches: Option<Vec<Vec<Range<usize>>>>,
    pub shares: Vec<Measurement>,
    /// The time of the job's latest run in this process. `None` before its first.
    pub latest_seconds: Option<f64>,
    /// The peak memory of the job's first run, which is kept here until it is recorded in a row.
    pub peak_bytes: Option<u64>,
    repeats: Repeats,
    is_cut_into_batches: bool,
}

impl<'a> Series<'a> {
    /// A series for each of the run's binaries.
    pub fn of_each_binary(
        job: &'a Job,
        group: &str,
        subject: &Subject,
        repeats: Repeats,
        recorders: &[Recorder],
    ) -> Vec<Self> {
        let blank = job.blank_row(group, subject);
        let own = |rows: &[Measurement]| rows.iter().filter(|row| same_job(row, &blank)).cloned().collect();
        // The worker of an older binary may know no batches, and both binaries must be timed alike.
        let is_cut_into_batches = recorders.len() == 1;
        let series = |(binary, recorder): (usize, &Recorder)| Self {
            job,
            binary,
            blank: blank.clone(),
            rows: own(&recorder.rows),
            shared_batches: batches_by_round(job, repeats).filter(|_| is_cut_into_batches),
            shares: own(&recorder.earlier_shares),
            latest_seconds: None,
            peak_bytes: None,
            repeats,
            is_cut_into_batches,
        };
        recorders.iter().enumerate().map(series).collect()
    }

    pub fn is_due(&self, round: usize) -> bool {
        match self.shared_batches {
            Some(_) => self.rows.is_empty() && self.shares.len() <= round,
            None => self.repeats.is_due(&self.rows, round),
        }
    }

    pub fn is_shared(&self) -> bool {
        self.shared_batches.is_some()
    }

    /// The batches of the job's next timing, or of its next share.
    pub fn next_batches(&self) -> Vec<Range<usize>> {
        match &self.shared_batches {
            Some(by_round) => by_round[self.shares.len()].clone(),
            None if self.is_cut_into_batches => self.job.batches(),
            None => std::iter::once(0..self.job.sources_timed).collect(),
        }
    }

    fn weights(&self) -> Vec<f64> {
        self.shared_batches.iter().flatten().map(|batches| shares::weight(batches, self.job)).collect()
    }

    /// The time that the shares of earlier rounds took.
    pub fn seconds_of_shares(&self) -> f64 {
        self.shares
            .iter()
            .zip(self.weights())
            .filter_map(|(share, weight)| Some(share.measured_seconds()? * weight))
            .sum()
    }

    /// The job's row, once every round has timed its share.
    pub fn row_of_all_shares(&self) -> Option<Measurement> {
        (self.shares.len() == self.repeats.rounds()).then(|| shares::whole_row(&self.shares, &self.weights()))
    }
}
