//! Finds the commit that made a workload slower, by binary search.

use anyhow::{Context, Result, bail, ensure};
use reknit_harness_gate::workloads;

use crate::commits;
use crate::setup::Setup;
use crate::verdict::change;

/// Counts vary by far less than this factor between two builds of the same code.
const SMALLEST_SLOWDOWN: f64 = 1.005;

pub fn run(workload: &str, fast: &str, slow: &str) -> Result<()> {
    let names: Vec<_> = workloads().into_iter().map(|(name, _)| name).collect();
    ensure!(names.contains(&workload), "there is no workload {workload:?}; choose from {}", names.join(", "));
    let (commits, setup) = (commits::range(fast, slow)?, Setup::here()?);
    let count = |position: usize| {
        let commit = commits::short(&commits[position]);
        let count = commits::measure_once(&commits[position], &setup)?.instructions.remove(workload);
        let count = count.with_context(|| format!("the commit {commit} has no workload {workload}"))?;
        println!("{commit}: {count} instructions");
        Ok(count)
    };
    let Step { before: (before, old), after: (after, new) } = search(commits.len(), count)?;
    let culprit = if after == before + 1 { "this commit" } else { "one of these commits" };
    println!(
        "\n{workload} went from {old} to {new} instructions ({}) with {culprit}:",
        change(new as f64 / old as f64)
    );
    for commit in &commits[before + 1..=after] {
        println!("{}", commits::describe(commit)?);
    }
    Ok(())
}

/// Two measured commits, each with its position and count. Any commits between them could not be measured.
#[derive(Debug, PartialEq)]
struct Step {
    before: (usize, u64),
    after: (usize, u64),
}

/// Goes on in the half that has the larger rise, so that a small loss elsewhere does not lead the search astray.
fn search(commits: usize, count: impl Fn(usize) -> Result<u64>) -> Result<Step> {
    let mut step = Step { before: (0, count(0)?), after: (commits - 1, count(commits - 1)?) };
    let factor = step.after.1 as f64 / step.before.1 as f64;
    if factor < SMALLEST_SLOWDOWN {
        bail!("the workload is no slower at the later commit: its count changed by {}", change(factor));
    }
    let mut candidates: Vec<_> = (1..commits - 1).collect();
    while !candidates.is_empty() {
        let middle = candidates.remove(candidates.len() / 2);
        match count(middle) {
            Ok(found) if 2 * found >= step.before.1 + step.after.1 => step.after = (middle, found),
            Ok(found) => step.before = (middle, found),
            Err(error) => println!("Skipping a commit: {error:#}"),
        }
        candidates.retain(|&position| step.before.0 < position && position < step.after.0);
    }
    Ok(step)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A count of 0 stands for a commit that does not build.
    fn search_in(counts: &[u64]) -> Result<(usize, usize)> {
        let count = |position: usize| Some(counts[position]).filter(|&count| count > 0).context("it does not build");
        search(counts.len(), count).map(|step| (step.before.0, step.after.0))
    }

    #[test]
    fn the_large_step_is_found_wherever_it_is_among_small_ones() {
        for length in 2..12 {
            for culprit in 1..length {
                let counts: Vec<_> =
                    (0..length).map(|at| 1000 + 5 * at as u64 + 250 * u64::from(at >= culprit)).collect();
                assert_eq!(search_in(&counts).unwrap(), (culprit - 1, culprit), "{counts:?}");
            }
        }
    }

    #[test]
    fn a_commit_that_does_not_build_is_skipped_and_stays_a_suspect() {
        assert_eq!(search_in(&[100, 100, 0, 100, 120]).unwrap(), (3, 4));
        assert_eq!(search_in(&[100, 100, 0, 120, 120]).unwrap(), (1, 3));
    }

    #[test]
    fn no_commit_is_blamed_without_a_slowdown() {
        assert!(search_in(&[1000, 2000, 1001]).unwrap_err().to_string().contains("no slower"));
    }
}
