//! Defines a *baseline*, one measurement of all figures that the gate judges, and the format of its committed file.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::setup::Setup;

pub const PATH: &str = "crates/harness/gate/baseline.toml";
/// Where older commits have the baseline, and what they call the gate's package.
pub const OLDER_PATH: &str = "crates/benchmarks/baseline.toml";
pub const OLDER_PACKAGE: &str = "reknit-benchmarks";
/// The name of `sweep_to_fill` in tables and charts.
pub const RATIO: &str = "sweep / fill";
const FORMAT: u32 = 1;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Baseline {
    format: u32,
    pub sweep_to_fill: f64,
    pub setup: Setup,
    pub instructions: BTreeMap<String, u64>,
}

impl Baseline {
    pub fn new(setup: Setup, sweep_to_fill: f64, instructions: BTreeMap<String, u64>) -> Self {
        Self { format: FORMAT, sweep_to_fill: (sweep_to_fill * 100.0).round() / 100.0, setup, instructions }
    }

    pub fn parse(text: &str) -> Result<Self> {
        let baseline: Self = toml::from_str(text)?;
        ensure!(baseline.format == FORMAT, "this has format {}, and the gate reads format {FORMAT}", baseline.format);
        let are_positive = baseline.sweep_to_fill > 0.0 && baseline.instructions.values().all(|&count| count > 0);
        ensure!(are_positive && baseline.sweep_to_fill.is_finite(), "every figure must be finite and above 0");
        Ok(baseline)
    }

    /// Keeps the figures that hold on the set-up of `base`, and takes the others from it.
    pub fn made_to_apply(self, base: Self) -> Self {
        let (counts, times) = (base.setup.count_differences(&self.setup), base.setup.time_differences(&self.setup));
        Self {
            instructions: if counts.is_empty() { self.instructions } else { base.instructions },
            sweep_to_fill: if times.is_empty() { self.sweep_to_fill } else { base.sweep_to_fill },
            ..base
        }
    }

    pub fn has_figures_of(&self, other: &Self) -> bool {
        self.instructions == other.instructions && self.sweep_to_fill == other.sweep_to_fill
    }

    /// Every figure by its name: the count of each workload, and the ratio of times.
    pub fn figures(&self) -> BTreeMap<&str, f64> {
        let counts = self.instructions.iter().map(|(name, &count)| (name.as_str(), count as f64));
        counts.chain([(RATIO, self.sweep_to_fill)]).collect()
    }

    pub fn to_text(&self) -> Result<String> {
        Ok(format!("# Written by `just gate-accept`; see docs/regression.md.\n{}", toml::to_string(self)?))
    }
}
