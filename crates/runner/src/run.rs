//! A run from its folder's claim to its last row.

use std::path::PathBuf;

use anyhow::{Result, bail};
use reknit_output::remark;
use reknit_records::{Build, GraphRecord, Log, Measurement, Skipped, Status};

use crate::export::describe;
use crate::folder::Folder;
use crate::pending::{lack_of_memory, pending, work};
use crate::progress::Progress;
use crate::timekeeper::Timekeeper;
use crate::{Destination, Experiment};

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
            bail!("nothing was timed, since no group fits in memory; take smaller graphs, or `bench --sources-timed`");
        }
        Ok(())
    }
}

/// Makes every timing that the folder does not have yet. The running executable must have the worker's subcommand.
pub fn run(experiment: &Experiment, destination: Destination, build: Build) -> Result<Finished> {
    let mut folder = Folder::claim(destination, experiment.metadata(build)?)?;
    let (log, rows) = Log::open(&folder.path)?;
    if folder.metadata.is_complete() {
        return Ok(Finished { folder: folder.path, rows });
    }
    record_graphs(experiment, &folder)?;

    let repeats = experiment.plan.repeats;
    let mut due = Vec::new();
    folder.metadata.finished = false;
    folder.metadata.skipped.clone_from(&experiment.data.missing);
    for group in &experiment.groups {
        let graphs = pending(group, &rows, repeats);
        if graphs.is_empty() {
            continue;
        }
        if let Some(reason) = lack_of_memory(group) {
            folder.metadata.skipped.push(Skipped { group: group.name.clone(), reason });
        } else {
            due.push((group, graphs));
        }
    }
    for Skipped { group, reason } in &folder.metadata.skipped {
        remark(format!("{group} is skipped: {reason}"));
    }
    folder.save()?;
    remark(format!("writing to {}; after Ctrl-C, the same command goes on from there", folder.path.display()));

    let progress = Progress::new(due.iter().map(|(_, graphs)| work(graphs, repeats)).sum())?;
    let mut timekeeper = Timekeeper::new(experiment, folder, log, rows, progress);
    for (group, graphs) in due {
        timekeeper.time_group(group, graphs)?;
    }
    timekeeper.folder.metadata.finished = true;
    timekeeper.folder.save()?;
    Ok(Finished { folder: timekeeper.folder.path, rows: timekeeper.rows })
}

fn record_graphs(experiment: &Experiment, folder: &Folder) -> Result<()> {
    let (mut log, recorded) = Log::<GraphRecord>::open(&folder.path)?;
    let all = experiment.groups.iter().flat_map(|group| group.members.iter().map(|it| (group.name.as_str(), &it.0)));
    let records = describe(&all.skip(recorded.len()).collect::<Vec<_>>())?;
    Ok(records.iter().try_for_each(|record| log.append(record))?)
}
