//! Parses a *plan*, the TOML file that says which contenders to time on which groups of graphs. Users' plans and the
//! built-in ones in `bench-data/plans/` have the same format.

mod check;
mod origin;
mod selection;
mod task;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::Result;
use reknit_harness_records::{Choices, Kind};
use serde::{Deserialize, Serialize};

use self::origin::Origin;
pub use self::task::{Sample, Task, Threads};
use crate::Repeats;
use crate::groups::Definitions;
use crate::peers::Peers;

const FORMAT_VERSION: u32 = 1;

/// A parsed plan. `docs/experiments.md` explains each key.
///
/// A run is known by the hash of its serialised plan. So the keys that change no timing are not serialised, and
/// editing them does not make another run.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Plan {
    #[serde(skip_serializing)]
    format_version: u32,
    pub(crate) kind: Kind,
    #[serde(skip_serializing)]
    pub(crate) subject: Option<String>,
    #[serde(skip_serializing)]
    pub(crate) baseline: Option<String>,
    #[serde(skip_serializing)]
    labels: BTreeMap<String, String>,
    #[serde(skip_serializing)]
    peers: Option<PathBuf>,
    pub(crate) groups: Vec<String>,
    #[serde(rename = "group")]
    pub(crate) own_groups: Definitions,
    /// How many graphs to take from a group, where that is not all.
    pub(crate) graphs: BTreeMap<String, NonZeroUsize>,
    /// Shifts the seeds of all pieces, which gives other graphs of the same sizes.
    pub seed: u32,
    /// How many rows of each result are verified. Left out, all are.
    pub rows_verified: Option<NonZeroUsize>,
    pub repeats: Repeats,
    /// The time limit of one timing.
    pub timeout_seconds: f64,
    pub tasks: Vec<Task>,
    #[serde(skip)]
    pub(crate) origin: Origin,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            format_version: FORMAT_VERSION,
            kind: Kind::Plan,
            subject: None,
            baseline: None,
            labels: BTreeMap::new(),
            peers: None,
            groups: Vec::new(),
            own_groups: Definitions::default(),
            graphs: BTreeMap::new(),
            seed: 0,
            rows_verified: None,
            repeats: Repeats::AtMost(10),
            timeout_seconds: 3600.0,
            tasks: Vec::new(),
            origin: Origin::default(),
        }
    }
}

impl Plan {
    /// Reads a plan's file, or the built-in plan of that name if there is no such file.
    pub fn open(path: &Path) -> Result<Self> {
        Self::parse(Origin::open(path)?)
    }

    /// Parses the built-in plan of this name, from `bench-data/plans/`.
    pub fn built_in(name: &str) -> Result<Self> {
        Self::parse(Origin::built_in(name)?)
    }

    fn parse(origin: Origin) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format_version: Option<u32>,
        }
        // The version goes first, because a newer file may not parse as today's.
        if let Some(found) = origin.parse::<Version>()?.format_version.filter(|&found| found != FORMAT_VERSION) {
            let cause =
                format!("the plan has format {found}, and this version of reknit reads format {FORMAT_VERSION}");
            return Err(origin.mistake(&[&"format_version"], cause));
        }
        let mut plan = origin.parse::<Self>()?;
        plan.origin = origin;
        if plan.groups.is_empty() {
            plan.groups = plan.own_groups.names().map(String::from).collect();
        }
        plan.check()?;
        Ok(plan)
    }

    /// The file's name without its extension, or the built-in plan's name.
    pub fn name(&self) -> &str {
        &self.origin.name
    }

    /// The peers file that the plan names.
    pub(crate) fn peers_file(&self) -> Option<PathBuf> {
        Some(self.origin.folder.join(self.peers.as_ref()?))
    }

    pub(crate) fn choices(&self) -> Choices {
        Choices { subject: self.subject.clone(), baseline: self.baseline.clone(), labels: self.labels.clone() }
    }

    /// The most graphs of a group that any task times.
    pub(crate) fn graphs_of(&self, group: &str) -> usize {
        let count = |limit: Option<NonZeroUsize>| limit.map_or(usize::MAX, NonZeroUsize::get);
        let of_tasks = self.tasks_for(group).map(|task| count(task.graphs)).max().unwrap_or(0);
        of_tasks.min(count(self.graphs.get(group).copied()))
    }

    /// Whether any task times this contender.
    fn times(&self, contender: &str, peers: &Peers) -> bool {
        self.tasks.iter().any(|task| task.names(peers).any(|name| name == contender))
    }

    pub(crate) fn tasks_for(&self, group: &str) -> impl Iterator<Item = &Task> {
        self.tasks
            .iter()
            .filter(move |task| task.groups.as_ref().is_none_or(|names| names.iter().any(|it| it == group)))
    }
}
