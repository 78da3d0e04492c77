//! Shows a run's progress on standard error: as a bar on a terminal, and otherwise as a line for each group in each
//! round.

use std::fmt::Display;
use std::time::Duration;

use anyhow::Result;
use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};
use reknit_output::remark;

/// Counts guessed seconds of work, and corrects the guess by the pace so far.
pub(crate) struct Progress {
    bar: ProgressBar,
    total: f64,
    done: f64,
}

const STEPS: u64 = 1000;

impl Progress {
    pub fn new(total: f64) -> Result<Self> {
        let style = ProgressStyle::with_template("{bar:24} {percent:>3}%, {prefix}  {wide_msg}")?;
        let bar = ProgressBar::new(STEPS).with_style(style).with_finish(ProgressFinish::AndClear);
        Ok(Self { bar, total, done: 0.0 })
    }

    pub fn begin_visit(&self, name: &str) {
        if self.bar.is_hidden() {
            remark(format!("{name} ({})", self.time_left()));
        }
    }

    /// The bar is drawn only here, between timings, so that it takes no time from them.
    pub fn begin_timing(&self, what: String) {
        self.bar.set_position((self.done / self.total * STEPS as f64) as u64);
        self.bar.set_prefix(self.time_left());
        self.bar.set_message(what);
    }

    pub fn advance(&mut self, work: f64) {
        self.done += work;
    }

    pub fn remark(&self, text: impl Display) {
        self.bar.suspend(|| remark(text));
    }

    fn time_left(&self) -> String {
        // Until some seconds of work are done, the guess counts for more than the pace.
        const TRUST: f64 = 5.0;
        let pace = (self.bar.elapsed().as_secs_f64() + TRUST) / (self.done + TRUST);
        let left = Duration::try_from_secs_f64((self.total - self.done) * pace).unwrap_or_default();
        format!("about {} left", HumanDuration(left))
    }
}
