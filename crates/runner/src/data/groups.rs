//! The groups of graphs, as `bench-data/groups.toml` defines them.

use anyhow::{Context, Result};
use serde::Deserialize;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Catalogue {
    pub networks: Vec<Network>,
    pub groups: Vec<Definition>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Network {
    pub name: String,
    pub file: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Definition {
    pub name: String,
    pub graphs: Origin,
    pub stand_in: StandIn,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(super) enum Origin {
    Pieces { vertices: usize, first_seed: u64, count: usize, variant: Option<Variant> },
    Cities { folder: String },
    Whole { network: String },
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Variant {
    F64,
    OneWay,
    Zero,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StandIn {
    /// As the real graph has, if left out.
    pub vertices: Option<usize>,
    pub mean_degree: f64,
    pub max_degree: usize,
    /// All, if left out.
    pub planar_graphs: Option<usize>,
}

impl Catalogue {
    pub fn embedded() -> Result<Self> {
        Ok(toml::from_str(reknit_bench_data::GROUPS)?)
    }

    pub fn group(&self, name: &str) -> Result<&Definition> {
        self.groups.iter().find(|group| group.name == name).with_context(|| format!("there is no group {name}"))
    }
}
