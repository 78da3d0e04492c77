//! Writes the rows of one binary into its run's folder.

use std::fs;

use anyhow::Result;
use reknit_harness_records::{GraphRecord, Log, Measurement, Row};

use crate::Experiment;
use crate::export::describe;
use crate::folder::Folder;
use crate::shares::Share;

pub(crate) struct Recorder {
    pub folder: Folder,
    log: Log<Measurement>,
    pub rows: Vec<Measurement>,
    /// The file of shares. It is opened only when needed, since most runs have no shares.
    log_of_shares: Option<Log<Share>>,
    /// The shares that an interrupted run has left in the folder.
    pub earlier_shares: Vec<Measurement>,
}

impl Recorder {
    pub fn open(folder: Folder) -> Result<Self> {
        let (log, rows) = Log::open(&folder.path)?;
        let earlier = folder.path.join(Share::FILE).exists().then(|| Log::<Share>::open(&folder.path)).transpose()?;
        let (log_of_shares, shares) = earlier.unzip();
        let earlier_shares = shares.into_iter().flatten().map(|Share(row)| row).collect();
        Ok(Self { folder, log, rows, log_of_shares, earlier_shares })
    }

    pub fn record_graphs(&self, experiment: &Experiment) -> Result<()> {
        let (mut log, recorded) = Log::<GraphRecord>::open(&self.folder.path)?;
        let groups = experiment.groups.iter();
        let all = groups.flat_map(|group| group.members.iter().map(|it| (group.name.as_str(), &it.0)));
        let records = describe(&all.skip(recorded.len()).collect::<Vec<_>>())?;
        Ok(records.iter().try_for_each(|record| log.append(record))?)
    }

    pub fn record(&mut self, row: Measurement) -> Result<()> {
        self.log.append(&row)?;
        self.rows.push(row);
        Ok(())
    }

    pub fn record_share(&mut self, row: Measurement) -> Result<()> {
        let log = match &mut self.log_of_shares {
            Some(log) => log,
            unopened => unopened.insert(Log::open(&self.folder.path)?.0),
        };
        Ok(log.append(&Share(row))?)
    }

    pub fn finish(&mut self) -> Result<()> {
        self.folder.metadata.finished = true;
        self.folder.save()?;
        // The file stays while a group is skipped, since that group may have shares in it from before an interruption.
        if self.folder.metadata.is_complete() && self.log_of_shares.take().is_some() {
            fs::remove_file(self.folder.path.join(Share::FILE))?;
        }
        Ok(())
    }
}
