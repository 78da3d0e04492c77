//! `reknit compare`, and the flags that it shares with `bench --against`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use reknit_harness_records::Run;
use reknit_output::Undecided;

/// Compare two runs, print the result as Markdown, and fail if there is a regression
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reknit compare before after > comment.md")]
pub struct Args {
    /// The folder of the earlier run
    #[arg(value_name = "OLD_DIR")]
    old: PathBuf,
    /// The folder of the later run
    #[arg(value_name = "NEW_DIR")]
    new: PathBuf,
    /// Compare only these contenders
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    only: Vec<String>,
    #[command(flatten)]
    judging: JudgingFlags,
}

#[derive(clap::Args)]
pub struct JudgingFlags {
    /// The smallest change in time that counts. The whole 95% confidence interval of the change must lie beyond it. A
    /// change also counts if every new timing differs from every old one by a factor of 1.5
    #[arg(long, value_name = "PERCENT", default_value_t = 10.0, value_parser = percent, allow_negative_numbers = true)]
    threshold: f64,
    /// Exit with status 3 if there can be no verdict, because the timings are too noisy, or the new run is unfinished
    /// or lacks a contender of the old one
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
