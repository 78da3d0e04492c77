//! Parses the definitions of groups of graphs, which come from a plan or from `bench-data/groups.toml`.

use std::collections::BTreeMap;
use std::num::{NonZeroU16, NonZeroUsize};

use anyhow::Result;
use serde::{Deserialize, Deserializer, Serialize};
use toml::Spanned;

/// The built-in networks and groups.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Catalogue {
    /// The path in the manifest of each network's file, or of a folder of such files.
    pub networks: BTreeMap<String, String>,
    #[serde(rename = "group")]
    pub groups: Definitions,
}

/// The `[group.NAME]` tables of a file, in the file's order.
#[derive(Debug, Clone, Default, Serialize)]
pub(crate) struct Definitions(Vec<(String, Definition)>);

/// A group has either `pieces` or `files`. Both list built-in networks, paths or patterns of paths.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `pieces` or `files`")]
pub(crate) struct Definition {
    pub pieces: Option<Pieces>,
    pub files: Option<Vec<String>>,
    /// The flags of `reknit solve` that say how to read the files.
    #[serde(default)]
    pub reader_flags: Vec<String>,
    /// A change to the graphs' weights or directions. Only built-in groups can have one.
    pub variant: Option<Variant>,
    /// The shape of the group's synthetic stand-ins. Only built-in groups can have one.
    pub stand_in: Option<StandIn>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table such as { of = [\"NY\"], vertices = 1000, count = 10 }")]
pub(crate) struct Pieces {
    /// The pieces are cut from these networks in turn.
    pub of: Vec<String>,
    pub vertices: NonZeroUsize,
    pub count: NonZeroU16,
    /// The random seed of the first piece. Each further piece takes the next seed.
    #[serde(default)]
    pub first_seed: u64,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Variant {
    F64,
    OneWay,
    Zero,
}

/// The shape of the generated graphs that replace a group when its files cannot be had.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct StandIn {
    /// The number of vertices. By default, it is that of the real graph.
    pub vertices: Option<usize>,
    pub mean_degree: f64,
    pub max_degree: usize,
    /// How many of the group's graphs are planar. By default, all are.
    pub planar_graphs: Option<usize>,
}

impl Default for StandIn {
    /// The shape of U10 in the paper's Table 1.
    fn default() -> Self {
        Self { vertices: None, mean_degree: 2.7, max_degree: 7, planar_graphs: None }
    }
}

impl Catalogue {
    pub fn embedded() -> Result<Self> {
        Ok(toml::from_str(reknit_bench_data::GROUPS)?)
    }
}

impl Definitions {
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Definition)> {
        self.0.iter().map(|(name, definition)| (name.as_str(), definition))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.iter().map(|(name, _)| name)
    }

    pub fn get(&self, name: &str) -> Option<&Definition> {
        self.iter().find_map(|(known, definition)| (known == name).then_some(definition))
    }
}

impl<'de> Deserialize<'de> for Definitions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // The parser sorts a table's keys, so the file's order is recovered from their positions.
        let mut all = Vec::from_iter(BTreeMap::<Spanned<String>, Definition>::deserialize(deserializer)?);
        all.sort_by_key(|(name, _)| name.span().start);
        Ok(Self(all.into_iter().map(|(name, definition)| (name.into_inner(), definition)).collect()))
    }
}
