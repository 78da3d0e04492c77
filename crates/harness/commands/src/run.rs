//! `reknit run`

use std::path::PathBuf;

use reknit_harness_runner::{Plan, Reader};

use super::measuring::PlanFlags;

/// Run your own experiment from a plan file, and write its tables and charts
#[derive(clap::Args)]
#[command(alias = "experiment", after_help = "Example:\n  reknit run examples/experiment/plan.toml --out results")]
pub struct Args {
    /// The plan file, or the name of a built-in plan such as quick or scaling
    #[arg(value_name = "PLAN.toml")]
    plan: PathBuf,
    #[command(flatten)]
    flags: PlanFlags,
}

pub fn run(args: Args, read: Reader<'_>) -> anyhow::Result<()> {
    let plan = Plan::open(&args.plan)?;
    let name = plan.name().to_owned();
    args.flags.run(plan, &name, read)
}
