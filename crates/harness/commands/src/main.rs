//! The program behind `cargo reproduce`. It is `reknit reproduce` without the rest of the command, so it builds sooner.

#![forbid(unsafe_code)]

use std::process::ExitCode;

use clap::Parser;
use reknit_harness::{WORKER_COMMAND, reproduce, worker};
use reknit_output::exit_status;

#[derive(Parser)]
#[command(name = "reknit", bin_name = "cargo", version)]
enum Command {
    Reproduce(reproduce::Args),
    #[command(name = WORKER_COMMAND)]
    Worker(worker::Args),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Reproduce(args) => reproduce::run(args),
        Command::Worker(args) => worker::run(args),
    };
    outcome.map_or_else(|error| exit_status(error.as_ref()), |()| ExitCode::SUCCESS)
}
