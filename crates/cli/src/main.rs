//! The `reknit` command: parses the arguments, and hands over to one subcommand.

#![forbid(unsafe_code)]

mod commands;
mod count;
mod destination;
mod exit;
mod named_files;
mod points;
mod reader;
mod remarks;
mod selection;
mod solving;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::destination::is_closed_pipe;
use crate::exit::Undecided;
use crate::remarks::remark;

/// Exact all-pairs shortest paths of road networks.
#[derive(Parser)]
// Without `bin_name`, the help on Windows would say `reknit.exe`.
#[command(name = "reknit", bin_name = "reknit", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(commands::solve::Args),
    Path(commands::path::Args),
    Summarize(commands::summarize::Args),
    Info(commands::info::Args),
    #[cfg(feature = "benchmark")]
    #[command(flatten)]
    Benchmark(commands::benchmark::Command),
    Completions(commands::completions::Args),
}

fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Solve(args) => commands::solve::run(args),
        Command::Path(args) => commands::path::run(args),
        Command::Summarize(args) => commands::summarize::run(args),
        Command::Info(args) => commands::info::run(args),
        #[cfg(feature = "benchmark")]
        Command::Benchmark(command) => commands::benchmark::run(command),
        Command::Completions(args) => commands::completions::run(args, &Cli::command()),
    }
}

fn main() -> ExitCode {
    match run(Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        // The reader, such as `head`, has all that it wants.
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(_) if solving::interrupt::has_come() => {
            remark("error: interrupted");
            ExitCode::from(solving::interrupt::EXIT_CODE)
        }
        Err(error) => {
            remark(format!("error: {error:#}"));
            if error.is::<Undecided>() { ExitCode::from(Undecided::EXIT_CODE) } else { ExitCode::FAILURE }
        }
    }
}
