//! `reknit reproduce`

use std::path::Path;

use anyhow::bail;
use reknit_harness_runner::Plan;

use super::measuring::PlanFlags;

/// Run the paper's experiment, and write its tables and charts
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reknit reproduce --preset quick --groups U1,U10,R")]
pub struct Args {
    /// How thorough the run is
    #[arg(long, value_enum, default_value_t = Preset::Quick)]
    preset: Preset,
    #[command(flatten)]
    plan: PlanFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Preset {
    /// A few small graphs, in seconds
    Smoke,
    /// Every group, in minutes; Dijkstra's times are estimated from sampled sources
    Quick,
    /// The paper's protocol with every row verified, in an hour or more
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
