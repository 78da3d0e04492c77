//! The flags that choose a plan's graphs and say where their files are.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use clap::Parser;
use clap::builder::FalseyValueParser;
use reknit_network::AnyGraph;
use reknit_runner::{DataSource, Dataset, Plan};

use crate::reader::ReaderFlags;
use crate::remarks::remark;

#[derive(clap::Args)]
pub struct DataFlags {
    /// These groups instead of the plan's own, such as U1,U10,R
    #[arg(long, value_delimiter = ',', value_name = "GROUPS")]
    groups: Vec<String>,
    /// Cut other pieces of the same sizes; 0 gives the usual ones
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// A folder with usa/ and cities/ [default: a cache, filled by download]
    #[arg(long, env = "REKNIT_DATA", value_name = "DIR")]
    data: Option<PathBuf>,
    /// Download nothing; without the data, use synthetic graphs
    #[arg(long, env = "REKNIT_OFFLINE", value_parser = FalseyValueParser::new())]
    offline: bool,
}

impl DataFlags {
    pub fn applied_to(&self, mut plan: Plan) -> Result<Plan> {
        plan.select_groups(&self.groups)?;
        plan.seed = self.seed.unwrap_or(plan.seed);
        Ok(plan)
    }

    pub fn load(&self, plan: &Plan) -> Result<Dataset> {
        Dataset::of(plan, &DataSource { folder: self.data.clone(), offline: self.offline }, &read)
    }
}

/// A group's `reader_flags`.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct GroupFlags {
    #[command(flatten)]
    reader: ReaderFlags,
}

fn read(path: &Path, flags: &[String]) -> Result<AnyGraph> {
    let flags = GroupFlags::try_parse_from(flags).map_err(|error| {
        let text = error.to_string();
        let cause = text.lines().next().unwrap_or_default().trim_start_matches("error: ");
        anyhow!("reader_flags: {cause}; list each word apart, as in [\"--weight\", \"length\"]")
    })?;
    let network = flags.reader.read(path).map_err(|error| match format!("{error:#}") {
        // The reader's advice names flags, which `reknit run` does not have.
        cause if cause.contains("--") => anyhow!("{cause} (in a plan, such flags go into the group's `reader_flags`)"),
        _ => error,
    })?;
    Ok(network.to_graph()?)
}

pub fn warn_if_synthetic(dataset: &Dataset) {
    if let Some(reason) = &dataset.synthetic_because {
        remark(format!("warning: these graphs are SYNTHETIC, not real roads: {reason}"));
    }
}
