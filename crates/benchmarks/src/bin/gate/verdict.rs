//! Holds a measurement against the baseline.

use std::collections::BTreeSet;

use crate::baseline::Baseline;

/// How many percent more instructions still pass.
const PERCENT_LIMIT: u64 = 3;
/// How many times the baseline's ratio of `sweep` to `fill` still passes.
pub const RATIO_LIMIT: f64 = 2.0;

#[derive(Default)]
pub struct Verdict {
    pub report: String,
    pub failures: Vec<String>,
    /// What was measured on another set-up than the baseline.
    pub unjudged: Vec<&'static str>,
}

impl Verdict {
    pub fn of(old: &Baseline, new: &Baseline) -> Self {
        let mut verdict = Self::default();
        verdict.row("", "baseline", "now", "change", "");
        let count_differences = new.setup.count_differences(&old.setup);
        let names: BTreeSet<_> = old.instructions.keys().chain(new.instructions.keys()).collect();
        for name in names {
            match (old.instructions.get(name), new.instructions.get(name)) {
                (Some(&old), Some(&new)) => {
                    let limit = (100 + PERCENT_LIMIT) as f64 / 100.0;
                    verdict.judge(name, [old as f64, new as f64], limit, count_differences.is_empty());
                }
                (old, _) => {
                    verdict.row(
                        name,
                        "",
                        "",
                        "",
                        if old.is_some() { "NO LONGER MEASURED" } else { "NOT IN THE BASELINE" },
                    );
                    verdict.failures.push(name.clone());
                }
            }
        }
        let time_differences = new.setup.time_differences(&old.setup);
        verdict.judge("sweep / fill", [old.sweep_to_fill, new.sweep_to_fill], RATIO_LIMIT, time_differences.is_empty());

        for (what, differences) in [("the instruction counts", count_differences), ("sweep / fill", time_differences)] {
            if !differences.is_empty() {
                verdict.report += &format!("Not judging {what}: {}.\n", differences.join("; "));
                verdict.unjudged.push(what);
            }
        }
        if !verdict.unjudged.is_empty() {
            verdict.report += "To judge a change here, run `just gate-accept` before it and `just gate` after it.\n";
        }
        verdict
    }

    fn judge(&mut self, name: &str, [old, new]: [f64; 2], limit: f64, is_comparable: bool) {
        let remark = match new / old {
            _ if !is_comparable => "not judged",
            factor if factor > limit => {
                self.failures.push(name.to_owned());
                "SLOWER"
            }
            factor if factor * limit < 1.0 => "faster: accept it, to keep it",
            _ => "",
        };
        self.row(name, &old.to_string(), &new.to_string(), &format!("{:+.2}%", (new / old - 1.0) * 100.0), remark);
    }

    fn row(&mut self, name: &str, old: &str, new: &str, change: &str, remark: &str) {
        self.report += format!("{name:<24} {old:>12} {new:>12} {change:>9}  {remark}").trim_end();
        self.report.push('\n');
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::setup::Setup;

    fn measured(name: &str, count: u64, ratio: f64, setup: Setup) -> Baseline {
        Baseline::new(setup, ratio, [(name.to_owned(), count)].into())
    }

    fn verdict(name: &str, count: u64, ratio: f64, setup: Setup) -> Verdict {
        Verdict::of(&measured("paper", 1000, 2.0, Setup::default()), &measured(name, count, ratio, setup))
    }

    #[test]
    fn only_figures_above_their_limit_fail() {
        assert!(verdict("paper", 1030, 4.0, Setup::default()).failures.is_empty());
        assert!(verdict("paper", 500, 1.0, Setup::default()).failures.is_empty());
        assert_eq!(verdict("paper", 1031, 3.0, Setup::default()).failures, ["paper"]);
        assert_eq!(verdict("paper", 1000, 4.01, Setup::default()).failures, ["sweep / fill"]);
    }

    #[test]
    fn a_workload_cannot_come_or_go_unseen() {
        assert_eq!(verdict("renamed", 1000, 2.0, Setup::default()).failures, ["paper", "renamed"]);
    }

    #[test]
    fn another_compiler_is_a_message_and_no_failure() {
        let verdict = verdict("paper", 2000, 9.0, Setup { compiler: "rustc 2".into(), ..Setup::default() });
        assert_eq!((verdict.failures.len(), verdict.unjudged.len()), (0, 2));
        assert!(verdict.report.contains("the compiler is \"rustc 2\""));
    }

    #[test]
    fn another_cpu_of_the_same_class_still_has_its_counts_judged() {
        let verdict = verdict("paper", 2000, 9.0, Setup { cpu: "other".into(), ..Setup::default() });
        assert_eq!((verdict.failures, verdict.unjudged), (vec!["paper".to_owned()], vec!["sweep / fill"]));
    }
}
