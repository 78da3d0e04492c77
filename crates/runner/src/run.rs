//! Works through an experiment: group by group, graph by graph, and the contenders in turn.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Result, bail};
use indicatif::DecimalBytes;
use rayon::prelude::*;
use reknit_records::{Build, GraphRecord, Log, Measurement, Memory, Skipped, Status};
use reknit_sampler::Statistics;

use crate::contender::Contender;
use crate::experiment::Group;
use crate::folder::Folder;
use crate::job::{Job, same_job};
use crate::outcome::Outcome;
use crate::progress::{Progress, remark};
use crate::repeats::LONG_ENOUGH;
use crate::subject::with_graph;
use crate::supervisor::Supervisor;
use crate::worker::Arena;
use crate::{Destination, Experiment, Repeats, Subject};

/// A run that has all its rows.
pub struct Finished {
    pub folder: PathBuf,
    rows: Vec<Measurement>,
}

impl Finished {
    /// Fails if a result was wrong or nothing was tried. Timeouts, crashes and missing peers are rows like any other.
    pub fn verdict(&self) -> Result<()> {
        if let Some(row) = self.rows.iter().find(|row| row.status == Status::Wrong) {
            bail!("{} gave a wrong result on {}: {}", row.contender, row.graph, row.note);
        }
        if self.rows.is_empty() {
            bail!("nothing was timed, since no group fits in memory; take smaller graphs, or `bench --sample`");
        }
        Ok(())
    }
}

/// Makes every timing that the folder does not have yet. The running executable must have the worker's subcommand.
pub fn run(experiment: &Experiment, destination: Destination, build: Build) -> Result<Finished> {
    let mut folder = Folder::claim(destination, experiment.metadata(build)?)?;
    let (log, rows) = Log::open(&folder.path)?;
    if folder.metadata.finished {
        return Ok(Finished { folder: folder.path, rows });
    }
    record_graphs(experiment, &folder)?;

    let repeats = experiment.plan.repeats;
    let mut due = Vec::new();
    folder.metadata.skipped.clear();
    for group in &experiment.groups {
        let graphs = pending(group, &rows, repeats);
        if graphs.is_empty() {
            continue;
        }
        if let Some(reason) = lack_of_memory(group) {
            remark(format!("{} is skipped: {reason}", group.name));
            folder.metadata.skipped.push(Skipped { group: group.name.clone(), reason });
        } else {
            due.push((group, graphs));
        }
    }
    folder.save()?;

    let progress = Progress::new(due.iter().map(|(_, graphs)| work(graphs, repeats)).sum())?;
    let mut session = Session { experiment, folder, log, rows, progress, reported: BTreeSet::new() };
    for (group, graphs) in due {
        session.time_group(group, graphs)?;
    }
    session.folder.metadata.finished = true;
    session.folder.save()?;
    Ok(Finished { folder: session.folder.path, rows: session.rows })
}

fn record_graphs(experiment: &Experiment, folder: &Folder) -> Result<()> {
    let (mut log, recorded) = Log::<GraphRecord>::open(&folder.path)?;
    let all = experiment.groups.iter().flat_map(|group| group.members.iter().map(move |member| (group, &member.0)));
    let describe = |(group, subject): (&Group, &Subject)| {
        let Statistics { vertices, arcs, max_degree, planar } = with_graph!(&subject.graph, it => Statistics::of(it));
        let (group, graph) = (group.name.clone(), subject.name.clone());
        GraphRecord { group, graph, vertices, arcs, max_degree, planar: Some(planar) }
    };
    let records: Vec<_> = all.skip(recorded.len()).collect::<Vec<_>>().into_par_iter().map(describe).collect();
    Ok(records.iter().try_for_each(|record| log.append(record))?)
}

/// A job that lacks timings.
struct Series<'a> {
    job: &'a Job,
    blank: Measurement,
    rows: Vec<Measurement>,
    is_warm: bool,
    /// From the warm-up, until a row takes it.
    peak_bytes: Option<u64>,
}

type PendingGraph<'a> = (&'a Subject, Vec<Series<'a>>);

fn pending<'a>(group: &'a Group, recorded: &[Measurement], repeats: Repeats) -> Vec<PendingGraph<'a>> {
    let graph = |(subject, jobs): &'a (Subject, Vec<Job>)| {
        let series = |job: &'a Job| {
            let blank = job.blank_row(&group.name, subject);
            let rows = recorded.iter().filter(|row| same_job(row, &blank)).cloned().collect();
            Series { job, blank, rows, is_warm: false, peak_bytes: None }
        };
        (subject, jobs.iter().map(series).filter(|series| !repeats.are_made(&series.rows)).collect::<Vec<_>>())
    };
    group.members.iter().map(graph).filter(|(_, series)| !series.is_empty()).collect()
}

fn work(graphs: &[PendingGraph], repeats: Repeats) -> f64 {
    graphs.iter().flat_map(|(_, series)| series).map(|series| nominal_work(series.job, repeats)).sum()
}

fn nominal_work(job: &Job, repeats: Repeats) -> f64 {
    let seconds = job.nominal_seconds();
    let runs = repeats.expected(0, seconds) + usize::from(seconds < LONG_ENOUGH);
    runs as f64 * (seconds + job.nominal_verifying_seconds())
}

/// Why a group's results do not fit in memory, if they do not.
fn lack_of_memory(group: &Group) -> Option<String> {
    let beside_the_arena = |job: &Job| match (job.contender(), job.memory) {
        // The peer holds the result in its own types, and this process holds a copy.
        (Contender::Peer, _) => job.bytes_of_rows(job.sources_timed).saturating_mul(4),
        (_, Memory::Fresh) => job.bytes_of_rows(job.sources_timed),
        (_, Memory::Mapped) => 0,
    };
    let results = group.jobs().map(Arena::size_for).max()?.saturating_add(group.jobs().map(beside_the_arena).max()?);
    // A tenth more is for the contenders' working memory.
    let (needed, free) = (results.saturating_add(results / 10), reknit::available_memory());
    (needed > free).then(|| format!("it needs {} of memory and {} are free", DecimalBytes(needed), DecimalBytes(free)))
}

struct Session<'a> {
    experiment: &'a Experiment,
    folder: Folder,
    log: Log<Measurement>,
    rows: Vec<Measurement>,
    progress: Progress,
    /// The failures that standard error has shown, so that a missing peer takes one line and not hundreds.
    reported: BTreeSet<(String, Status)>,
}

impl<'a> Session<'a> {
    fn time_group(&mut self, group: &Group, graphs: Vec<PendingGraph<'a>>) -> Result<()> {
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
                    if repeats.are_made(&series.rows) {
                        self.progress.advance(nominal_work(series.job, repeats));
                    }
                }
                open.retain(|series| !repeats.are_made(&series.rows));
            }
        }
        Ok(())
    }

    fn time_in_worker(&mut self, worker: &mut Supervisor<'a>, subject: &'a Subject, series: &mut Series) -> Result<()> {
        let is_first = !std::mem::replace(&mut series.is_warm, true);
        // Watching memory empties the allocator, which a short timing would feel; its warm-up does the watching.
        let mut outcome = worker.time(subject, series.job, series.rows.len(), is_first)?;
        if let Outcome::Verified(timing) = &mut outcome {
            if is_first && timing.seconds < LONG_ENOUGH {
                series.peak_bytes = timing.peak_bytes;
                return Ok(());
            }
            timing.peak_bytes = timing.peak_bytes.or(series.peak_bytes.take());
        }
        self.record(series, outcome)
    }

    /// A peer warms up and repeats by itself, since starting it can take longer than timing it.
    fn time_peer(&mut self, subject: &Subject, series: &mut Series) -> Result<()> {
        let repeats = self.experiment.plan.repeats.expected(series.rows.len(), series.job.nominal_seconds() / 2.0);
        let run = self.experiment.peers.time(subject, series.job, repeats, self.experiment.timeout()?)?;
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
