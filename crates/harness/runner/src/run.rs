//! Carries out a benchmark run: locks the output folder, makes the missing timings round by round, and marks the run as
//! finished.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use reknit_harness_records::{Build, Measurement, Skipped, Status};
use reknit_output::remark;

use crate::folder::Folder;
use crate::pending::{PendingGroup, lack_of_memory};
use crate::progress::Progress;
use crate::recorder::Recorder;
use crate::timekeeper::Timekeeper;
use crate::{Destination, Experiment};

/// Where the run of an older binary goes, inside the run's folder.
const OLDER_FOLDER: &str = "old";

/// A run that has all its rows.
pub struct Finished {
    pub folder: PathBuf,
    /// The run of the older binary that was timed in turns, if there was one.
    pub older_folder: Option<PathBuf>,
    rows: Vec<Measurement>,
}

impl Finished {
    /// Fails if a result was wrong or nothing was tried. Timeouts, crashes and missing peers are rows like any other.
    pub fn verdict(&self) -> Result<()> {
        if let Some(row) = self.rows.iter().find(|row| row.status == Status::Wrong) {
            bail!("{} gave a wrong result on {}: {}", row.contender, row.graph, row.note);
        }
        if self.rows.is_empty() {
            bail!("nothing was timed, since no group fits in memory; take smaller graphs, or `bench --sources-timed`");
        }
        Ok(())
    }
}

/// Makes every timing that the folder does not have yet. The running executable must have the worker's subcommand.
pub fn run(experiment: &Experiment, destination: Destination, build: Build) -> Result<Finished> {
    let metadata = experiment.metadata(build)?;
    let mut recorders = vec![Recorder::open(Folder::claim(destination, metadata)?)?];
    if let Some(older) = &experiment.older {
        let Recorder { folder: own, rows, .. } = &recorders[0];
        let path = own.path.join(OLDER_FOLDER);
        ensure!(
            rows.is_empty() || path.exists(),
            "{} is missing, and the old binary can only be timed in turns with the new one; give --out a new or empty folder",
            path.display()
        );
        let folder = Folder::claim(Destination::Chosen(path), older.metadata(&own.metadata))?;
        recorders.push(Recorder::open(folder)?);
    }
    if !recorders.iter().all(|recorder| recorder.folder.metadata.is_complete()) {
        time_all_rounds(experiment, &mut recorders)?;
        recorders.iter_mut().try_for_each(Recorder::finish)?;
    }
    let own = recorders.remove(0);
    Ok(Finished { folder: own.folder.path, older_folder: recorders.pop().map(|it| it.folder.path), rows: own.rows })
}

fn time_all_rounds(experiment: &Experiment, recorders: &mut [Recorder]) -> Result<()> {
    let repeats = experiment.plan.repeats;
    let (mut due, mut skipped) = (Vec::new(), experiment.data.missing.clone());
    for group in &experiment.groups {
        let pending = PendingGroup::of(group, repeats, recorders);
        if pending.graphs.is_empty() {
            continue;
        }
        match lack_of_memory(group, recorders.len()) {
            Some(reason) => skipped.push(Skipped { group: group.name.clone(), reason }),
            None => due.push(pending),
        }
    }
    for Skipped { group, reason } in &skipped {
        remark(format!("{group} is skipped: {reason}"));
    }
    for recorder in recorders.iter_mut() {
        recorder.record_graphs(experiment)?;
        recorder.folder.metadata.finished = false;
        recorder.folder.metadata.skipped.clone_from(&skipped);
        recorder.folder.save()?;
    }
    let path = recorders[0].folder.path.display();
    remark(format!("writing to {path}; after Ctrl-C, the same command goes on from there"));

    let progress = Progress::new(due.iter().map(|group| group.work(repeats)).sum())?;
    // A worker's memory has the size of one group's results, so the next group gets a new worker. Two binaries also get
    // new workers in every round: a process's memory layout changes its speed a little, and that must average out.
    let keeps_workers = due.len() == 1 && experiment.older.is_none();
    let mut timekeeper = Timekeeper::new(experiment, recorders, progress)?;
    for round in 0..repeats.rounds() {
        for group in due.iter_mut().filter(|group| group.is_due(round)) {
            timekeeper.time_round(group, round)?;
            if !keeps_workers {
                timekeeper.dismiss_workers();
            }
        }
    }
    Ok(())
}
