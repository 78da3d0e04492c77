//! Defines the rows of `graphs.csv`, which describe the graphs of a run.

use serde::{Deserialize, Serialize};

use crate::{Row, text_cell};

/// One row of `graphs.csv`: what Table 1 needs to know of a graph.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GraphRecord {
    #[serde(with = "text_cell")]
    pub group: String,
    /// The graph's name, which is unique within the group.
    #[serde(with = "text_cell")]
    pub graph: String,
    pub vertices: usize,
    /// The number of arcs. A two-way road counts as two.
    pub arcs: usize,
    pub max_degree: usize,
    /// Whether the graph is planar, or `None` if that was not tested.
    pub planar: Option<bool>,
    /// The checksum of the graph as `reknit graphs` writes it. Folders of 0.1 and 0.2 lack the column.
    #[serde(default)]
    pub sha256: Option<String>,
}

impl Row for GraphRecord {
    const FILE: &'static str = "graphs.csv";
}
