//! Reads and writes `run.toml`, which describes a run as a whole.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use reknit_output::write_whole;
use serde::{Deserialize, Serialize};

use crate::Error;

/// The version of the folder's format that this build writes. Every older one stays readable.
pub const FORMAT_VERSION: u32 = 1;

/// `run.toml`: what was run, by which build, on which machine.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Metadata {
    pub kind: Kind,
    pub preset: Option<String>,
    /// Whether generated graphs stand in for the real data.
    pub synthetic: bool,
    pub finished: bool,
    /// A hash of everything that decides which timings are made. A run resumes only under the same plan and binary.
    pub plan: String,
    /// A hash of the executable.
    pub binary: String,
    /// The hash of the executable that was timed in turns with this one, by `bench --against`.
    pub against: Option<String>,
    /// When the run began, as text.
    pub started: Option<String>,
    pub build: Build,
    pub machine: Machine,
    /// The seeds, by what they decide.
    #[serde(default)]
    pub seeds: BTreeMap<String, u64>,
    /// The SHA-256 of each input, by its name.
    #[serde(default)]
    pub inputs: BTreeMap<String, String>,
    /// A note on each contender, such as a peer's version, by the contender's name.
    #[serde(default)]
    pub contenders: BTreeMap<String, String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub skipped: Vec<Skipped>,
    /// For each group of pieces, the networks that they were cut from. Groups with the same entry differ in size alone.
    /// Folders of 0.1 and 0.2 lack this.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub pieces_of: BTreeMap<String, String>,
    /// What the plan chose for the report.
    #[serde(default, skip_serializing_if = "Choices::is_empty")]
    pub report: Choices,
}

/// How a report presents a run. None of this changes what is measured.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    /// The contender that the tables and charts are about.
    pub subject: Option<String>,
    /// The contender that speedups are measured against.
    pub baseline: Option<String>,
    /// What tables and charts call a contender or a group, by its name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub labels: BTreeMap<String, String>,
}

impl Choices {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Combines two sets of choices. Where both make a choice, `self` overrides `earlier`.
    pub fn over(self, earlier: Self) -> Self {
        Self {
            subject: self.subject.or(earlier.subject),
            baseline: self.baseline.or(earlier.baseline),
            labels: earlier.labels.into_iter().chain(self.labels).collect(),
        }
    }
}

/// The question that a run answers, which decides its report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// The paper's experiment.
    #[default]
    Reproduce,
    /// A user's graphs, each on its own.
    Bench,
    /// A user's plan: contenders against a baseline, on groups of graphs.
    Plan,
    /// A comparison with other libraries.
    Peers,
    /// A study of the limits `d_max`, `I_max` and `n_min`.
    Study,
    /// Timings on sampled sources against full ones.
    Estimates,
    /// Time per pair up to whole states.
    Scaling,
    /// The project's speed targets.
    Targets,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Build {
    pub version: String,
    pub commit: String,
    pub compiler: String,
    pub flags: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    pub cpu: String,
    /// The CPU's family and model numbers. They are absent from the runs of 0.1, and where the system does not give
    /// them.
    pub cpu_generation: Option<String>,
    /// The instruction set that `sweep` chose.
    pub instruction_set: String,
    /// The most threads that a contender was given.
    pub max_threads: usize,
    pub memory_bytes: Option<u64>,
    pub os: String,
}

impl Machine {
    /// Whether the processors are the same, as far as both records tell.
    pub fn has_cpu_of(&self, other: &Self) -> bool {
        let generations = self.cpu_generation.as_ref().zip(other.cpu_generation.as_ref());
        self.cpu == other.cpu && generations.is_none_or(|(own, other)| own == other)
    }
}

/// A group that was left out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Skipped {
    pub group: String,
    pub reason: String,
}

#[derive(Serialize, Deserialize)]
struct Version {
    format_version: u32,
}

impl Metadata {
    pub const FILE: &'static str = "run.toml";

    /// Whether nothing is left to time, even with more free memory.
    pub fn is_complete(&self) -> bool {
        self.finished && self.skipped.is_empty()
    }

    /// Whether the two runs were timed in turns with each other, and so met the same load.
    pub fn took_turns_with(&self, other: &Self) -> bool {
        self.against.as_ref() == Some(&other.binary) && (&self.plan, &self.started) == (&other.plan, &other.started)
    }

    /// Reads the folder's `run.toml`. Without one, the error is [`Error::NotARun`].
    pub fn read(folder: &Path) -> Result<Self, Error> {
        let path = folder.join(Self::FILE);
        let text = fs::read_to_string(&path).map_err(|cause| match cause.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => Error::NotARun(folder.to_owned()),
            _ => Error::io(&path)(cause),
        })?;
        // The version goes first, because a newer file may not parse as today's.
        let version: Version = toml::from_str(&text).map_err(|cause| Error::invalid(&path, cause))?;
        if version.format_version > FORMAT_VERSION {
            return Err(Error::NewerFormat { path, found: version.format_version, newest: FORMAT_VERSION });
        }
        toml::from_str(&text).map_err(|cause| Error::invalid(&path, cause))
    }

    /// Replaces the folder's `run.toml`, whole or not at all. Makes the folder if need be.
    pub fn write(&self, folder: &Path) -> Result<(), Error> {
        let path = folder.join(Self::FILE);
        let text = toml::to_string(&Version { format_version: FORMAT_VERSION })
            .and_then(|version| Ok(version + &toml::to_string(self)?))
            .map_err(|cause| Error::invalid(&path, cause))?;
        fs::create_dir_all(folder).map_err(Error::io(folder))?;
        write_whole(&path, text.as_bytes()).map_err(Error::io(&path))
    }
}
