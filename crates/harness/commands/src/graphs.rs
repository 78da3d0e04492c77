//! `reknit graphs`

use std::path::PathBuf;

use reknit_harness_runner::{Plan, Reader};
use reknit_output::{counted, remark};

use super::data::{DataFlags, warn_if_synthetic};

/// Export the graphs that a plan times, as DIMACS files with their checksums
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reknit graphs --groups U1,R --out graphs")]
pub struct Args {
    /// The plan file, or the name of a built-in plan [default: full, which includes the graphs of the other presets]
    #[arg(value_name = "PLAN.toml")]
    plan: Option<PathBuf>,
    #[command(flatten)]
    data: DataFlags,
    /// The folder in which to write GROUP/NAME.gr and graphs.csv
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(args: Args, read: Reader<'_>) -> anyhow::Result<()> {
    let plan = args.plan.as_deref().map_or_else(|| Plan::built_in("full"), Plan::open)?;
    let dataset = args.data.load(&args.data.applied_to(plan)?, read)?;
    let count = dataset.export(&args.out)?;
    remark(format!("wrote {} and graphs.csv to {}", counted(count as u64, "graph"), args.out.display()));
    warn_if_synthetic(&dataset);
    Ok(())
}
