//! The flags that choose a plan's graphs and say where their files are.

use std::path::PathBuf;

use anyhow::Result;
use clap::builder::FalseyValueParser;
use reknit_harness_runner::{DataSource, Dataset, Plan, Reader};
use reknit_output::remark;

#[derive(clap::Args)]
pub struct DataFlags {
    /// Use these groups of graphs instead of the plan's, such as U1,U10,R
    #[arg(long, value_delimiter = ',', value_name = "GROUPS")]
    groups: Vec<String>,
    /// Cut different pieces of the same sizes from the road networks. The seed 0 gives the usual pieces
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// The folder with the benchmark's road networks, in usa/ and cities/ [default: download them to the user's cache
    /// folder]
    #[arg(long, env = "REKNIT_DATA", value_name = "DIR")]
    data: Option<PathBuf>,
    /// Do not download anything. If the road networks are missing, use synthetic graphs
    #[arg(long, env = "REKNIT_OFFLINE", value_parser = FalseyValueParser::new())]
    offline: bool,
}

impl DataFlags {
    pub fn applied_to(&self, mut plan: Plan) -> Result<Plan> {
        plan.select_groups(&self.groups)?;
        plan.seed = self.seed.unwrap_or(plan.seed);
        Ok(plan)
    }

    pub fn load(&self, plan: &Plan, read: Reader<'_>) -> Result<Dataset> {
        Dataset::of(plan, &DataSource { folder: self.data.clone(), offline: self.offline }, read)
    }
}

pub fn warn_if_synthetic(dataset: &Dataset) {
    if let Some(reason) = &dataset.synthetic_because {
        remark(format!("warning: these graphs are SYNTHETIC, not real roads: {reason}"));
    }
}
