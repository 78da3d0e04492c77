//! Times a group's graphs with the contenders in turn, and records each timing as it comes.

use std::collections::BTreeSet;

use anyhow::Result;
use reknit_records::{Log, Measurement, Status};
use reknit_timing::{Contender, Outcome, Subject, time_peer};

use crate::Experiment;
use crate::experiment::Group;
use crate::folder::Folder;
use crate::pending::{PendingGraph, Series, nominal_work};
use crate::progress::Progress;
use crate::repeats::warm_ups;
use crate::supervisor::Supervisor;

pub(crate) struct Timekeeper<'a> {
    experiment: &'a Experiment,
    pub folder: Folder,
    log: Log<Measurement>,
    pub rows: Vec<Measurement>,
    progress: Progress,
    /// The failures that standard error has shown, so that a missing peer takes one line and not hundreds.
    reported: BTreeSet<(String, Status)>,
}

impl<'a> Timekeeper<'a> {
    pub fn new(
        experiment: &'a Experiment,
        folder: Folder,
        log: Log<Measurement>,
        rows: Vec<Measurement>,
        progress: Progress,
    ) -> Self {
        Self { experiment, folder, log, rows, progress, reported: BTreeSet::new() }
    }

    pub fn time_group(&mut self, group: &Group, graphs: Vec<PendingGraph<'a>>) -> Result<()> {
        let repeats = self.experiment.plan.repeats;
        self.progress.begin_group(&group.name);
        let mut supervisor = Supervisor::new(self.experiment.timeout()?);
        for (place, (subject, mut open)) in graphs.into_iter().enumerate() {
            // Each graph starts with another contender, and each round has one timing of every contender, so that
            // neither a drift of the machine nor what the one before leaves in the cache always hits the same one.
            let first = place % open.len();
            open.rotate_left(first);
            while !open.is_empty() {
                for series in &mut open {
                    self.progress.begin_timing(format!("{} {} {}", group.name, subject.name, series.job.name));
                    match series.job.contender() {
                        Contender::Peer => self.time_peer(subject, series)?,
                        _ => self.time_in_worker(&mut supervisor, subject, series)?,
                    }
                    if series.is_done(repeats) {
                        self.progress.advance(nominal_work(series.job, repeats));
                    }
                }
                open.retain(|series| !series.is_done(repeats));
            }
        }
        Ok(())
    }

    fn time_in_worker(&mut self, worker: &mut Supervisor<'a>, subject: &'a Subject, series: &mut Series) -> Result<()> {
        let is_first = !std::mem::replace(&mut series.has_run, true);
        // Watching memory empties the allocator, which a short timing would feel; its warm-up does the watching.
        let mut outcome = worker.time(subject, series.job, series.rows.len(), is_first)?;
        if let Outcome::Verified(timing) = &mut outcome {
            if is_first {
                (series.warm_ups_left, series.peak_bytes) = (warm_ups(timing.seconds), timing.peak_bytes);
            }
            if series.warm_ups_left > 0 {
                (series.warm_ups_left, series.had_warm_up) = (series.warm_ups_left - 1, true);
                return Ok(());
            }
            timing.peak_bytes = series.peak_bytes.take();
        }
        self.record(series, outcome)
    }

    /// A peer warms up and repeats by itself, since starting it can take longer than timing it.
    fn time_peer(&mut self, subject: &Subject, series: &mut Series) -> Result<()> {
        let repeats = self.experiment.plan.repeats.expected(series.rows.len(), series.job.nominal_seconds() / 2.0);
        let timeout = self.experiment.timeout()?.saturating_mul((repeats + 1).try_into().unwrap_or(u32::MAX));
        let run = time_peer(self.experiment.peers.get(&series.job.name), subject, series.job, repeats, timeout)?;
        if let Some(version) = run.version
            && self.folder.metadata.contenders.insert(series.job.name.clone(), version).is_none()
        {
            self.folder.save()?;
        }
        run.outcomes.into_iter().try_for_each(|outcome| self.record(series, outcome))
    }

    fn record(&mut self, series: &mut Series, outcome: Outcome) -> Result<()> {
        let row = outcome.into_row(&series.blank, series.rows.len());
        self.log.append(&row)?;
        if row.status != Status::Ok && self.reported.insert((row.contender.clone(), row.status)) {
            self.progress.remark(format!("{} on {}: {}: {}", row.contender, row.graph, row.status.name(), row.note));
        }
        series.rows.push(row.clone());
        self.rows.push(row);
        Ok(())
    }
}
