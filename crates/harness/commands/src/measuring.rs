//! What the commands that measure share: the flags of a planned run, and the way from an experiment to its report.

use std::path::{Path, PathBuf};

use reknit_harness_records::Build;
use reknit_harness_runner::{Destination, Experiment, Finished, Plan, Reader};
use reknit_output::remark;

use super::data::{DataFlags, warn_if_synthetic};
use super::report::print_summary;

#[derive(clap::Args)]
pub struct PlanFlags {
    #[command(flatten)]
    data: DataFlags,
    /// Time these algorithms instead of the plan's, such as paper,phast,dijkstra-4ary
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    contenders: Vec<String>,
    /// A file that lists external programs (peers) to time. It replaces the file that the plan names
    #[arg(long, value_name = "FILE.toml")]
    pub peers: Option<PathBuf>,
    /// The folder for the results. If the run is interrupted, the same command resumes it [default: a folder under
    /// reports/local/]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl PlanFlags {
    /// Runs a plan, by default into the folder `name` under `reports/local/`.
    pub fn run(self, plan: Plan, name: &str, read: Reader<'_>) -> anyhow::Result<()> {
        let plan = self.data.applied_to(plan)?;
        let experiment =
            Experiment::planned(plan, self.peers.as_deref(), &self.contenders, |it| self.data.load(it, read))?;
        let suffix = if experiment.data.synthetic_because.is_some() { "-synthetic" } else { "" };
        let default = Destination::Default(Path::new("reports").join("local").join(format!("{name}{suffix}")));
        run_and_report(&experiment, self.out.map_or(default, Destination::Chosen))
    }
}

pub fn run_and_report(experiment: &Experiment, destination: Destination) -> anyhow::Result<()> {
    let finished = measure(experiment, destination)?;
    let printed = print_summary(&reknit_harness_report::write(&finished.folder)?);
    warn_if_synthetic(&experiment.data);
    // A closed pipe ends the program quietly, and must not hide a wrong result.
    finished.verdict()?;
    Ok(printed?)
}

pub fn measure(experiment: &Experiment, destination: Destination) -> anyhow::Result<Finished> {
    warn_if_synthetic(&experiment.data);
    if cfg!(debug_assertions) {
        remark("warning: this is a debug build, whose timings mean little; build with --release");
    }
    let build = Build {
        version: env!("CARGO_PKG_VERSION").to_owned(),
        commit: env!("REKNIT_COMMIT").to_owned(),
        compiler: env!("REKNIT_COMPILER").to_owned(),
        flags: env!("REKNIT_FLAGS").to_owned(),
    };
    reknit_harness_runner::run(experiment, destination, build)
}
