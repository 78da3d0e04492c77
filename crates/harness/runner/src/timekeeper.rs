//! Times a group's graphs for one round. The contenders take turns, and each timing is recorded as soon as it is
//! complete.

use std::collections::BTreeSet;
use std::time::Instant;

use anyhow::Result;
use reknit_harness_records::{Measurement, Status};
use reknit_harness_timing::{Contender, Outcome, Request, Subject, Timing, time_peer};

use crate::Experiment;
use crate::pending::{PendingGroup, nominal_work};
use crate::progress::Progress;
use crate::recorder::Recorder;
use crate::retakes::Retakes;
use crate::series::Series;
use crate::shares;
use crate::supervisor::{Supervisor, timed_out};
use crate::turns::{Turns, needs_warm_up, next_of};

pub(crate) struct Timekeeper<'a> {
    experiment: &'a Experiment,
    /// These three lists have an entry for each binary that is timed.
    recorders: &'a mut [Recorder],
    supervisors: Vec<Supervisor<'a>>,
    retakes: Vec<Retakes>,
    progress: Progress,
    /// The failures that standard error has shown, so that a missing peer takes one line and not hundreds.
    reported: BTreeSet<(String, Status)>,
}

impl<'a> Timekeeper<'a> {
    pub fn new(experiment: &'a Experiment, recorders: &'a mut [Recorder], progress: Progress) -> Result<Self> {
        let retakes = recorders.iter().map(|_| Retakes::default()).collect();
        let supervisors = experiment.supervisors()?;
        Ok(Self { experiment, recorders, supervisors, retakes, progress, reported: BTreeSet::new() })
    }

    /// Ends the worker processes, which frees their memory.
    pub fn dismiss_workers(&mut self) {
        self.supervisors.iter_mut().for_each(Supervisor::dismiss);
    }

    pub fn time_round(&mut self, group: &mut PendingGroup<'a>, round: usize) -> Result<()> {
        let repeats = self.experiment.plan.repeats;
        self.progress.begin_visit(&format!("round {} of {}: {}", round + 1, repeats.rounds(), group.name));
        for (place, (subject, all)) in group.graphs.iter_mut().enumerate() {
            let mut due: Vec<_> = all.iter_mut().filter(|series| series.is_due(round)).collect();
            // Each visit starts with another contender, and every other round goes through them backwards. So neither
            // a drift of the machine nor what a contender leaves in the cache always hits the same one.
            let first = (place + round / 2) % due.len().max(1);
            due.rotate_left(first);
            if round % 2 == 1 {
                due.reverse();
            }
            self.visit(group.name, subject, due, round)?;
        }
        Ok(())
    }

    /// Makes the timings of one graph in one round.
    fn visit(&mut self, group: &str, subject: &'a Subject, due: Vec<&mut Series>, round: usize) -> Result<()> {
        let count = due.len() as f64;
        let mut open = Vec::new();
        for (place, series) in due.into_iter().enumerate() {
            // A first run watches memory, which empties the allocator. So it is followed by a second warm-up, when
            // the other contenders have had their first runs too.
            let warm_ups = series.latest_seconds.map_or(2, |seconds| usize::from(needs_warm_up(series.job, seconds)));
            open.push((Turns::new(series.next_batches(), warm_ups, place as f64 / count), series));
        }
        while let Some(next) = next_of(open.iter().map(|(turns, _)| turns).enumerate()) {
            let (turns, series) = &mut open[next];
            self.progress.begin_timing(format!("{group} {} {}", subject.name, series.job.name));
            let Some(outcome) = self.take_turn(subject, series, turns)? else { continue };
            self.record(series, outcome, round, turns.retakes)?;
            if series.is_due(round) {
                turns.repeat(series.next_batches());
            } else {
                self.progress.advance(nominal_work(series.job, self.experiment.plan.repeats, round));
                open.remove(next);
            }
        }
        Ok(())
    }

    /// Runs the next batch. Returns the outcome of the whole timing once that is known.
    fn take_turn(&mut self, subject: &'a Subject, series: &mut Series, turns: &mut Turns) -> Result<Option<Outcome>> {
        let (job, repeat, is_first_run) = (series.job, series.rows.len(), series.latest_seconds.is_none());
        let is_peer = job.contender() == Contender::Peer;
        let start = Instant::now();
        let outcome = if is_peer {
            self.time_peer(subject, series)?
        } else {
            let request = Request::Time { job: job.clone(), repeat, watch_memory: is_first_run, batch: turns.batch() };
            self.supervisors[series.binary].time(subject, &request)?
        };
        let Outcome::Verified(take) = outcome else { return Ok(Some(outcome)) };
        series.latest_seconds = Some(take.seconds);
        series.peak_bytes = take.peak_bytes.or(series.peak_bytes);
        if is_first_run && !needs_warm_up(job, take.seconds) {
            turns.warm_ups = 0;
        }
        turns.add(take, start.elapsed().as_secs_f64(), &mut self.retakes[series.binary]);

        let (total, timeout) = (turns.total(), self.experiment.timeout()?);
        if !is_peer && series.seconds_of_shares() + total.seconds > timeout.as_secs_f64() {
            return Ok(Some(timed_out(timeout)));
        }
        Ok(turns.batch().is_none().then(|| Outcome::Verified(Timing { peak_bytes: series.peak_bytes.take(), ..total })))
    }

    fn time_peer(&mut self, subject: &Subject, series: &Series) -> Result<Outcome> {
        // The process has time for its warm-up and its timing.
        let (name, timeout) = (&series.job.name, self.experiment.timeout()?.saturating_mul(2));
        let run = time_peer(self.experiment.peers.get(name), subject, series.job, series.rows.len(), timeout)?;
        let folder = &mut self.recorders[series.binary].folder;
        if let Some(version) = run.version
            && folder.metadata.contenders.insert(name.clone(), version).is_none()
        {
            folder.save()?;
        }
        Ok(run.outcome)
    }

    fn record(&mut self, series: &mut Series, outcome: Outcome, round: usize, retakes: usize) -> Result<()> {
        let recorder = &mut self.recorders[series.binary];
        let blank = Measurement { round: Some(round), retakes: Some(retakes), ..series.blank.clone() };
        let row = match outcome {
            Outcome::Verified(timing) if series.is_shared() => {
                let scaled_up = timing.scaled(shares::weight(&series.next_batches(), series.job).recip());
                let share = Outcome::Verified(scaled_up).into_row(&blank, 0);
                series.shares.push(share.clone());
                // The last share is saved as part of the whole row, so no interruption can come between the two.
                match series.row_of_all_shares() {
                    Some(row) => row,
                    None => return recorder.record_share(share),
                }
            }
            outcome => outcome.into_row(&blank, series.rows.len()),
        };
        if row.status != Status::Ok && self.reported.insert((row.contender.clone(), row.status)) {
            self.progress.remark(format!("{} on {}: {}: {}", row.contender, row.graph, row.status.name(), row.note));
        }
        series.rows.push(row.clone());
        recorder.record(row)
    }
}
