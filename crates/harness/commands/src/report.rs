//! `reknit report`

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use reknit_harness_records::Choices;
use reknit_harness_report::Written;

/// Write a run's tables, charts and README again from its measurements
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reknit report results --subject sweep --baseline phast --label 'sweep=Our method'")]
pub struct Args {
    /// A folder made by `reknit reproduce`, `run` or `bench`. The run may be unfinished
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The contender that the tables and charts are about [default: the plan's]
    #[arg(long, value_name = "NAME")]
    subject: Option<String>,
    /// The contender that speedups are measured against [default: the plan's]
    #[arg(long, value_name = "NAME")]
    baseline: Option<String>,
    /// Show a contender or a group under another name in tables and charts. Repeat the flag for each name
    #[arg(long, value_name = "NAME=TEXT", value_parser = label)]
    label: Vec<(String, String)>,
}

fn label(text: &str) -> Result<(String, String), &'static str> {
    let (name, label) = text.split_once('=').map_or(("", ""), |(name, label)| (name.trim(), label.trim()));
    if name.is_empty() || label.is_empty() {
        return Err("give a name and its label, as in 'mine=My method'");
    }
    Ok((name.to_owned(), label.to_owned()))
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let choices = Choices { subject: args.subject, baseline: args.baseline, labels: args.label.into_iter().collect() };
    Ok(print_summary(&reknit_harness_report::write_with(&args.folder, choices)?)?)
}

/// Sentences are wrapped on a terminal only, so that a log or a pipe has each on one line.
pub fn print_summary(written: &Written) -> io::Result<()> {
    let summary = if io::stdout().is_terminal() { &written.wrapped_summary } else { &written.summary };
    io::stdout().write_all(summary.as_bytes())
}
