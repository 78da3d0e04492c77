//! The subcommands of the feature `benchmark`, and the flags that those which measure share.

mod bench;
mod compare;
mod data;
mod graphs;
mod measuring;
mod report;
mod reproduce;
mod run;
mod sample;
mod worker;

#[derive(clap::Subcommand)]
pub enum Command {
    Reproduce(reproduce::Args),
    Run(run::Args),
    Bench(bench::Args),
    Graphs(graphs::Args),
    Sample(sample::Args),
    #[command(name = reknit_runner::WORKER_COMMAND)]
    Worker(worker::Args),
    Report(report::Args),
    Compare(compare::Args),
}

pub fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Reproduce(args) => reproduce::run(args),
        Command::Run(args) => run::run(args),
        Command::Bench(args) => bench::run(args),
        Command::Graphs(args) => graphs::run(args),
        Command::Sample(args) => sample::run(args),
        Command::Worker(args) => worker::run(args),
        Command::Report(args) => report::run(args),
        Command::Compare(args) => compare::run(args),
    }
}
