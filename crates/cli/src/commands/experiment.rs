//! `reknit experiment`, which the project's `just` recipes call. It is hidden, and may change in any release.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use reknit_runner::{Peers, Plan};

use crate::benchmark::PlanFlags;

/// Run one of the plans in bench-data/plans
#[derive(clap::Args)]
#[command(hide = true, after_help = "Example:\n  reknit experiment study --groups U1")]
pub struct Args {
    /// The plan
    #[arg(value_parser = PossibleValuesParser::new(Plan::names()))]
    name: String,
    /// A file that describes outside contenders
    #[arg(long, value_name = "FILE.toml")]
    peers: Option<PathBuf>,
    #[command(flatten)]
    plan: PlanFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    args.plan.run(&args.name, Peers::read(args.peers.as_deref())?)
}
