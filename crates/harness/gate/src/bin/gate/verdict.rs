//! Compares a measurement with an earlier one, and decides which figures count as regressions.

use std::collections::BTreeSet;

use crate::baseline::{Baseline, RATIO};

/// The largest factor by which an instruction count may grow and still pass.
const COUNT_LIMIT: f64 = 1.03;
/// The largest factor by which the ratio of `sweep` to `fill` may grow and still pass.
pub const RATIO_LIMIT: f64 = 2.0;

pub struct Verdict {
    /// The comparison as a Markdown table, padded so that it reads well in a terminal too.
    pub table: String,
    pub failures: Vec<String>,
}

/// What the table says of a figure.
enum Remark {
    Passes(&'static str),
    Fails(&'static str),
}

/// A factor as a change in percent.
pub fn change(factor: f64) -> String {
    format!("{:+.2}%", (factor - 1.0) * 100.0)
}

fn exceeds(name: &str, figure: f64, reference: f64) -> bool {
    figure / reference > if name == RATIO { RATIO_LIMIT } else { COUNT_LIMIT }
}

impl Verdict {
    pub fn against_baseline(baseline: &Baseline, new: &Baseline) -> Self {
        Self::of(baseline, new, |name, old, new| match (old, new) {
            (None, _) => Remark::Fails("NOT IN THE BASELINE"),
            (_, None) => Remark::Fails("NO LONGER MEASURED"),
            (Some(old), Some(new)) if exceeds(name, new, old) => Remark::Fails("SLOWER"),
            (Some(old), Some(new)) if exceeds(name, old, new) => Remark::Passes("faster: accept it, to keep it"),
            _ => Remark::Passes(""),
        })
    }

    /// `accepted` is the baseline, if that has been accepted anew since the base commit. A loss passes if that baseline
    /// has the very figure that is measured now. Workloads may come and go, since the baseline answers for those.
    pub fn against_base(base: &Baseline, new: &Baseline, accepted: Option<&Baseline>) -> Self {
        let accepted = accepted.map(Baseline::figures).unwrap_or_default();
        let is_accepted = |name: &str, new: f64| {
            accepted.get(name).is_some_and(|&figure| !exceeds(name, new, figure) && !exceeds(name, figure, new))
        };
        Self::of(base, new, |name, old, new| match (old, new) {
            (None, _) => Remark::Passes("new"),
            (_, None) => Remark::Passes("removed"),
            (Some(old), Some(new)) if exceeds(name, new, old) && is_accepted(name, new) => {
                Remark::Passes("slower, and accepted")
            }
            (Some(old), Some(new)) if exceeds(name, new, old) => Remark::Fails("SLOWER"),
            (Some(old), Some(new)) if exceeds(name, old, new) => Remark::Passes("faster"),
            _ => Remark::Passes(""),
        })
    }

    fn of(old: &Baseline, new: &Baseline, judge: impl Fn(&str, Option<f64>, Option<f64>) -> Remark) -> Self {
        let line = |[name, old, new, change, remark]: [&str; 5]| {
            format!("| {name:<24} | {old:>12} | {new:>12} | {change:>9} | {remark:<7} |\n")
        };
        let header =
            line(["Workload", "Before", "Now", "Change", "Verdict"]) + &line(["---", "--:", "--:", "--:", "---"]);
        let mut verdict = Self { table: header, failures: Vec::new() };
        let workloads: BTreeSet<_> = old.instructions.keys().chain(new.instructions.keys()).collect();
        let (old_figures, new_figures) = (old.figures(), new.figures());
        for name in workloads.into_iter().map(String::as_str).chain([RATIO]) {
            let (old, new) = (old_figures.get(name).copied(), new_figures.get(name).copied());
            let remark = match judge(name, old, new) {
                Remark::Passes(remark) => remark,
                Remark::Fails(remark) => {
                    verdict.failures.push(name.to_owned());
                    remark
                }
            };
            let change = old.zip(new).map(|(old, new)| change(new / old)).unwrap_or_default();
            let [old, new] = [old, new].map(|figure| figure.map(|it| it.to_string()).unwrap_or_default());
            verdict.table += &line([name, &old, &new, &change, remark]);
        }
        verdict.table += &format!("\nThe figures are counts of instructions, except for {RATIO}, a ratio of times.\n");
        verdict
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
        Verdict::against_baseline(&measured("paper", 1000, 2.0, Setup::default()), &measured(name, count, ratio, setup))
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
    fn a_loss_against_the_base_commit_fails_unless_that_very_figure_has_been_accepted() {
        let paper = |count| measured("paper", count, 2.0, Setup::default());
        let failures = |accepted: Option<Baseline>| {
            Verdict::against_base(&paper(500), &paper(600), accepted.as_ref()).failures.len()
        };
        // A baseline of 1000 has never accepted the gain to 500, and must not hide the loss to 600.
        assert_eq!([None, Some(paper(1000)), Some(paper(500)), Some(paper(601))].map(failures), [1, 1, 1, 0]);
        let renamed = measured("renamed", 500, 2.0, Setup::default());
        assert!(Verdict::against_base(&paper(500), &renamed, None).failures.is_empty());
    }

    #[test]
    fn on_another_setup_the_accepted_commit_stands_in_for_the_figures_that_do_not_apply() {
        let failures = |setup: Setup, count, ratio| {
            let base = measured("paper", 2000, 5.0, setup.clone());
            let old = measured("paper", 1000, 2.0, Setup::default()).made_to_apply(base);
            Verdict::against_baseline(&old, &measured("paper", count, ratio, setup)).failures
        };
        let compiler = || Setup { compiler: "rustc 2".into(), ..Setup::default() };
        assert!(failures(compiler(), 2000, 9.0).is_empty());
        assert_eq!(failures(compiler(), 2100, 11.0), ["paper", "sweep / fill"]);
        assert_eq!(failures(Setup { cpu: "other".into(), ..Setup::default() }, 2000, 9.0), ["paper"]);
    }
}
