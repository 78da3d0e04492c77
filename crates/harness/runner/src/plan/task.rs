//! Defines a *task*, which is one `[[tasks]]` table of a plan: some contenders and the settings to time them with.

use std::num::NonZeroUsize;

use reknit_harness_records::{Memory, Outputs};
use reknit_harness_timing::LimitSettings;
use serde::{Deserialize, Serialize};

use crate::peers::Peers;

/// One timing for each contender, with each setting of the limits, on each graph of the groups.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Task {
    /// The groups to time. By default, the task has all groups of the plan.
    pub groups: Option<Vec<String>>,
    /// How many graphs of each group to time. By default, the task has all that the plan has.
    pub graphs: Option<NonZeroUsize>,
    pub contenders: Vec<String>,
    /// Adds every peer of the peers file to the contenders.
    pub all_peers: bool,
    /// Adds these peers if the peers file lists them, so that one plan serves runs with and without that file.
    pub optional_peers: Vec<String>,
    pub threads: Threads,
    /// If this is left out, contenders compute distances and predecessors, unless a peer gives no predecessors.
    pub outputs: Option<Outputs>,
    pub memory: Memory,
    /// The limits of the disassembly to try. By default, each contender has its usual ones.
    pub limits: Vec<LimitSettings>,
    /// Times Dijkstra and the peers on some sources only.
    pub sample: Option<Sample>,
    /// Asks for this many seeded sources and targets instead of the whole matrix.
    pub submatrix: Option<NonZeroUsize>,
    /// The radius of a summary. A target that is farther away counts as unreachable.
    pub radius: Option<u64>,
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(try_from = "toml::Value")]
pub enum Threads {
    #[default]
    One,
    /// One thread for each core.
    All,
    Count(NonZeroUsize),
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "toml::Value")]
pub enum Sample {
    Sources(NonZeroUsize),
    /// As many sources as give this many pairs, so that the time is about the same on every graph.
    Pairs(NonZeroUsize),
}

impl Task {
    /// The contenders that the task lists, followed by the peers that it adds.
    pub(crate) fn names<'a>(&'a self, peers: &'a Peers) -> impl Iterator<Item = &'a str> {
        let is_added = |name: &&str| self.all_peers || self.optional_peers.iter().any(|optional| optional == name);
        self.contenders.iter().map(String::as_str).chain(peers.names().filter(is_added))
    }

    pub(super) fn adds_peers(&self) -> bool {
        self.all_peers || !self.optional_peers.is_empty()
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

impl TryFrom<toml::Value> for Threads {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        match value.as_str() {
            Some("all") => Ok(Self::All),
            _ => value.try_into().map(Self::Count).map_err(|_| "give the threads as a number of 1 or more, or \"all\""),
        }
    }
}

impl Sample {
    pub(crate) fn sources(self, vertex_count: usize) -> usize {
        // Fewer sources than this would let one odd source, or the set-up, decide the estimate.
        const FEWEST: usize = 16;
        match self {
            Self::Sources(count) => count.get(),
            Self::Pairs(pairs) => (pairs.get() / vertex_count.max(1)).max(FEWEST),
        }
    }
}

impl TryFrom<toml::Value> for Sample {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        match crate::repeats::only_count(&value) {
            Some(("sources", count)) => Ok(Self::Sources(count)),
            Some(("pairs", count)) => Ok(Self::Pairs(count)),
            _ => Err("give the sample as { sources = N } or { pairs = N }, with an N of 1 or more"),
        }
    }
}
