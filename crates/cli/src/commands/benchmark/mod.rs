//! The subcommands of the feature `benchmark`. All but `sample` belong to the harness, and borrow the readers from here.

mod sample;

use std::path::Path;

use anyhow::{Result, anyhow};
use clap::Parser;
use reknit_harness::{WORKER_COMMAND, bench, compare, graphs, report, reproduce, run, worker};
use reknit_network::internal::AnyGraph;

use crate::reader::ReaderFlags;

#[derive(clap::Subcommand)]
pub enum Command {
    Reproduce(reproduce::Args),
    Run(run::Args),
    Bench {
        #[command(flatten)]
        args: bench::Args,
        #[command(flatten)]
        reader: ReaderFlags,
    },
    Graphs(graphs::Args),
    Sample(sample::Args),
    #[command(name = WORKER_COMMAND)]
    Worker(worker::Args),
    Report(report::Args),
    Compare(compare::Args),
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Reproduce(args) => reproduce::run(args),
        Command::Run(args) => run::run(args, &read),
        Command::Bench { args, reader } => bench::run(args, &|path| Ok(reader.read(path)?.to_graph()?)),
        Command::Graphs(args) => graphs::run(args, &read),
        Command::Sample(args) => sample::run(args),
        Command::Worker(args) => worker::run(args),
        Command::Report(args) => report::run(args),
        Command::Compare(args) => compare::run(args),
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
