//! What to time on which groups, as the files in `bench-data/plans/` say it.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use anyhow::{Context, Result};
use reknit_bench_data::PLANS;
use reknit_records::{Kind, Memory, Outputs};
use reknit_timing::LimitSettings;
use serde::{Deserialize, Serialize};

use crate::Repeats;

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plan {
    pub kind: Kind,
    pub groups: Vec<String>,
    /// How many graphs to take from a group, where that is not all.
    #[serde(default)]
    pub graphs: BTreeMap<String, usize>,
    /// How many rows of each result are verified. Left out, all are.
    pub rows_verified: Option<usize>,
    pub repeats: Repeats,
    /// For one timing.
    pub timeout_seconds: f64,
    pub tasks: Vec<Task>,
}

/// One timing for each contender, with each setting of the limits, on each graph of the groups.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Task {
    /// Left out, all of the plan's.
    pub groups: Option<Vec<String>>,
    /// Only so many graphs of each group. Left out, all of the plan's.
    pub graphs: Option<usize>,
    pub contenders: Vec<String>,
    /// Adds every peer of the peers file to the contenders.
    pub all_peers: bool,
    pub threads: Threads,
    pub outputs: Outputs,
    pub memory: Memory,
    /// Left out, each contender's own.
    pub limits: Vec<LimitSettings>,
    /// Times Dijkstra and the peers on some sources only.
    pub sample: Option<Sample>,
    /// Asks for this many seeded sources and targets instead of the whole matrix.
    pub block: Option<usize>,
    /// For the outputs `mass`: longer paths count as none.
    pub radius: Option<u64>,
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Threads {
    #[default]
    One,
    /// One for each core.
    All,
    #[serde(untagged)]
    Count(NonZeroUsize),
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sample {
    Sources(usize),
    /// As many sources as give this many pairs, so that the time is about the same on every graph.
    Pairs(usize),
}

impl Plan {
    /// The names of the plans in `bench-data/plans/`.
    pub fn names() -> impl Iterator<Item = &'static str> {
        PLANS.iter().map(|&(name, _)| name)
    }

    pub fn named(name: &str) -> Result<Self> {
        let (_, text) = PLANS.iter().find(|plan| plan.0 == name).with_context(|| format!("there is no plan {name}"))?;
        toml::from_str(text).with_context(|| format!("the plan {name} is invalid"))
    }

    pub(crate) fn tasks_for(&self, group: &str) -> impl Iterator<Item = &Task> {
        self.tasks
            .iter()
            .filter(move |task| task.groups.as_ref().is_none_or(|names| names.iter().any(|it| it == group)))
    }
}

impl Threads {
    pub(crate) fn count(self) -> usize {
        match self {
            Self::One => 1,
            Self::All => std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
            Self::Count(count) => count.get(),
        }
    }
}

impl Sample {
    pub(crate) fn sources(self, vertex_count: usize) -> usize {
        // Fewer sources than this would let one odd source, or the set-up, decide the estimate.
        const FEWEST: usize = 16;
        match self {
            Self::Sources(count) => count,
            Self::Pairs(pairs) => (pairs / vertex_count.max(1)).max(FEWEST),
        }
    }
}
