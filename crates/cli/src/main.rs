//! The `reknit` command: parses the arguments, and hands over to one subcommand.

#![forbid(unsafe_code)]

mod commands;
mod destination;
mod flows;
mod named_files;
mod out_of_memory;
mod points;
mod reach;
mod reader;
mod remarks;
mod selection;
mod solving;
mod trips;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use reknit_output::{exit_status, is_closed_pipe, remark};

/// Exact shortest paths between all pairs of a road network, and a benchmark for algorithms that find them.
#[derive(Parser)]
// Without `bin_name`, the help on Windows would say `reknit.exe`.
#[command(name = "reknit", bin_name = "reknit", version, max_term_width = 120)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(commands::solve::Args),
    Path(commands::path::Args),
    Summarize(commands::summarize::Args),
    Load(commands::load::Args),
    Assign(commands::assign::Args),
    Info(commands::info::Args),
    #[cfg(feature = "benchmark")]
    #[command(flatten)]
    Benchmark(commands::benchmark::Command),
    Completions(commands::completions::Args),
}

fn run(command: Command) -> anyhow::Result<ExitCode> {
    let outcome = match command {
        Command::Solve(args) => commands::solve::run(args),
        Command::Path(args) => commands::path::run(args),
        Command::Summarize(args) => commands::summarize::run(args),
        Command::Load(args) => commands::load::run(args),
        Command::Assign(args) => return commands::assign::run(args),
        Command::Info(args) => commands::info::run(args),
        #[cfg(feature = "benchmark")]
        Command::Benchmark(command) => commands::benchmark::run(command),
        Command::Completions(args) => commands::completions::run(args, &Cli::command()),
    };
    outcome.map(|()| ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    match run(Cli::parse().command) {
        Ok(status) => status,
        Err(error) if solving::interrupt::has_come() && !is_closed_pipe(error.as_ref()) => {
            remark("error: interrupted");
            ExitCode::from(solving::interrupt::EXIT_CODE)
        }
        Err(error) => exit_status(error.as_ref()),
    }
}
