//! `reknit worker`, which a benchmark run starts by itself. It is hidden, and may change in any release.

/// Make timings for the reknit process that started this one
#[derive(clap::Args)]
#[command(hide = true, after_help = "Example:\n  reknit bench roads.gr --out results   # starts the worker")]
pub struct Args;

pub fn run(_: Args) -> anyhow::Result<()> {
    reknit_harness_runner::serve()
}
