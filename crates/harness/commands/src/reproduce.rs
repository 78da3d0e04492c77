//! `reknit reproduce`

use std::path::Path;

use anyhow::bail;
use reknit_harness_runner::Plan;

use super::measuring::PlanFlags;

/// Reproduce the 2014 paper's experiment, and write its tables and charts
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reknit reproduce --preset quick --groups U1,U10,R")]
pub struct Args {
    /// How much of the experiment to run
    #[arg(long, value_enum, default_value_t = Preset::Quick)]
    preset: Preset,
    #[command(flatten)]
    plan: PlanFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Preset {
    /// Six small graphs, to check the set-up. Takes seconds
    Smoke,
    /// Every group of graphs, with Dijkstra timed on a sample of the sources. Takes minutes
    Quick,
    /// Every graph and every source, as in the paper. Takes about an hour
    Full,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let plan = match args.preset {
        Preset::Smoke => "smoke",
        Preset::Quick => "quick",
        Preset::Full => "full",
    };
    let suffix = if args.plan.peers.is_some() { "-peers" } else { "" };
    let read = |path: &Path, _: &[String]| bail!("{} is not among the benchmark's own files", path.display());
    args.plan.run(Plan::built_in(plan)?, &format!("{plan}{suffix}"), &read)
}
