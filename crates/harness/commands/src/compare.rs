//! `reknit compare`, and the flags that it shares with `bench --against`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use reknit_harness_records::Run;
use reknit_output::Undecided;

/// Print what changed between two runs beyond noise, as Markdown, and fail on a regression
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reknit compare before after > comment.md")]
pub struct Args {
    /// The earlier run's folder
    #[arg(value_name = "OLD_DIR")]
    old: PathBuf,
    /// The later run's folder
    #[arg(value_name = "NEW_DIR")]
    new: PathBuf,
    /// Judge only these contenders
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    only: Vec<String>,
    #[command(flatten)]
    judging: JudgingFlags,
}

#[derive(clap::Args)]
pub struct JudgingFlags {
    /// A change counts if its whole 95% interval lies beyond this many percent, or if all new timings differ from all
    /// old ones by a factor of 1.5
    #[arg(long, value_name = "PERCENT", default_value_t = 10.0, value_parser = percent, allow_negative_numbers = true)]
    threshold: f64,
    /// Exit with 3 if the machine was too busy to judge, or if the new run lacks a contender of the old one
    #[arg(long)]
    strict: bool,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number
        .filter(|number: &f64| number.is_finite() && *number >= 0.0)
        .ok_or("give a percentage of 0 or more, such as 5")
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let only: Vec<_> = args.only.iter().map(|name| name.trim()).collect();
    args.judging.judge(&args.old, &args.new, &only)
}

impl JudgingFlags {
    /// Prints the comparison of two runs' folders. If `only` is empty, every contender is judged.
    pub fn judge(&self, old: &Path, new: &Path, only: &[&str]) -> anyhow::Result<()> {
        let comparison =
            reknit_harness_report::compare_only(&Run::read(old)?, &Run::read(new)?, self.threshold / 100.0, only)?;
        let printed = write!(io::stdout(), "{}", comparison.markdown);
        // A closed pipe must not turn a failure into success.
        anyhow::ensure!(comparison.regressions == 0, "{} of the results regressed", comparison.regressions);
        let reason = || Undecided("the comparison cannot be judged, and --strict makes that a failure".into());
        anyhow::ensure!(comparison.unjudged == 0 || !self.strict, reason());
        Ok(printed?)
    }
}
