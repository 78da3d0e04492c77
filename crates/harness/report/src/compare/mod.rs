//! Compares two runs, and finds the times that changed by more than noise.

mod pair;
mod text;

use reknit_harness_records::{Metadata, Run};

use self::pair::{Conditions, Pair};
use crate::Error;
use crate::group::{Group, distinct, groups};
use crate::rounds::without_waits;
use crate::sections::steadiness::is_crowded;
use crate::series::Series;
use crate::setup::{Limits, Setup};

/// The result of comparing two runs.
#[derive(Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The comparison as Markdown, ready for a comment on a pull request.
    pub markdown: String,
    /// The number of results that got slower or that fail in the new run.
    pub regressions: usize,
    /// The number of results that the machine was too busy to judge, or that the new run lacks. A new run that is not
    /// finished counts as one more.
    pub unjudged: usize,
}

type Entry<'g> = (&'g Group<'g>, &'g Series<'g>);

struct Findings<'g> {
    /// The results that both runs have, with the worst change first.
    pairs: Vec<Pair<'g>>,
    /// The old run's results that the new run should have, and lacks.
    missing: Vec<Entry<'g>>,
    /// The old run's results in groups that the new run was not asked to time.
    only_old: Vec<Entry<'g>>,
    only_new: Vec<Entry<'g>>,
    /// An unfinished new run may lack the very timings that would show a regression.
    is_unfinished: bool,
}

impl Findings<'_> {
    fn regressions(&self) -> usize {
        self.pairs.iter().filter(|pair| pair.is_regression()).count()
    }

    fn unjudged(&self) -> usize {
        self.pairs.iter().filter(|pair| pair.is_unjudged()).count()
            + self.missing.len()
            + usize::from(self.is_unfinished)
    }
}

/// Compares the series that both runs have, on the graphs that both have.
///
/// A time has changed if the interval of its ratio lies wholly beyond `1 + threshold`, or its reciprocal. The change is
/// put down to the machine if the probe has moved in the same direction, and the rest is within that bound.
pub fn compare(old: &Run, new: &Run, threshold: f64) -> Result<Comparison, Error> {
    compare_only(old, new, threshold, &[])
}

/// Like [`compare`], but judges only the named contenders, or all if none is named.
pub fn compare_only(old: &Run, new: &Run, threshold: f64, contenders: &[&str]) -> Result<Comparison, Error> {
    if old.metadata.synthetic != new.metadata.synthetic {
        return Err(Error::Incomparable("one is on synthetic graphs and the other on real ones"));
    }
    let of_old = distinct(old.measurements.iter().map(|row| row.contender.as_str()));
    if let Some(name) = contenders.iter().find(|name| !of_old.contains(name)) {
        return Err(Error::Choice(format!("the old run has no contender {name:?}; choose from {}", of_old.join(", "))));
    }
    let (old, new) = (&without_waits(old), &without_waits(new));
    let (old_groups, new_groups) = (groups(old), groups(new));
    let conditions = conditions(old, new, 1.0 + threshold);
    let (mut pairs, mut only_new) = (Vec::new(), Vec::new());
    for (group, series) in all_series(&new_groups) {
        match counterpart(&old_groups, group, series).and_then(|old| Pair::of(&group.name, old, series, &conditions)) {
            Some(pair) => pairs.push(pair),
            None => only_new.push((group, series)),
        }
    }
    if pairs.is_empty() {
        return Err(Error::Incomparable("no contender has a result on the same graph in both"));
    }

    let is_judged = |series: &Series| contenders.is_empty() || contenders.contains(&series.setup.contender.as_str());
    let is_result = |(_, series): &Entry| is_judged(series) && !series.timings().is_empty();
    pairs.retain(|pair| is_judged(&pair.new));
    pairs.sort_by_key(|pair| pair.change);
    only_new.retain(is_result);
    let is_paired =
        |(group, series): &Entry| pairs.iter().any(|it| it.group == group.name && it.old.setup == series.setup);
    // A user may time only some of the groups again, but each contender must be in one of those.
    let is_missing = |(group, series): &Entry| {
        let was_planned = new_groups.iter().any(|it| it.name == group.name);
        was_planned
            || new.metadata.skipped.iter().any(|skipped| skipped.group == group.name)
            || pairs.iter().all(|pair| pair.old.setup.contender != series.setup.contender)
    };
    let (missing, only_old) =
        all_series(&old_groups).filter(|it| is_result(it) && !is_paired(it)).partition(is_missing);

    let findings = Findings { pairs, missing, only_old, only_new, is_unfinished: !new.metadata.finished };
    if findings.pairs.is_empty() && findings.missing.is_empty() {
        return Err(Error::Incomparable("the chosen contenders have no result in the old run"));
    }
    let markdown = text::write(old, new, &findings, threshold);
    Ok(Comparison { markdown, regressions: findings.regressions(), unjudged: findings.unjudged() })
}

fn conditions(old: &Run, new: &Run, threshold: f64) -> Conditions {
    if new.metadata.took_turns_with(&old.metadata) {
        // Both runs met the same load, so load cannot explain a difference.
        return Conditions { threshold, has_probe: false, are_crowded: [false; 2] };
    }
    // Another processor or compiler changes the probe's own time.
    let compilation = |run: &Metadata| (run.build.compiler.clone(), run.build.flags.clone());
    let are_crowded = [old, new].map(is_crowded);
    let (old, new) = (&old.metadata, &new.metadata);
    Conditions {
        threshold,
        has_probe: old.machine.has_cpu_of(&new.machine) && compilation(old) == compilation(new),
        are_crowded,
    }
}

fn all_series<'g>(groups: &'g [Group<'g>]) -> impl Iterator<Item = Entry<'g>> {
    groups.iter().flat_map(|group| group.series.iter().map(move |series| (group, series)))
}

/// The old series of the same set-up. New default limits or another weight type are changes like any other, so they
/// do not keep two series apart unless a run tries several.
fn counterpart<'g>(old_groups: &'g [Group<'g>], new_group: &Group, new: &Series) -> Option<&'g Series<'g>> {
    let old_group = old_groups.iter().find(|group| group.name == new_group.name)?;
    let loosely = |setup: &Setup| Setup { limits: Limits::default(), weight_type: String::new(), ..setup.clone() };
    let is_alike = |series: &&Series| loosely(&series.setup) == loosely(&new.setup);
    let is_alone = [old_group, new_group].iter().all(|group| group.series.iter().filter(is_alike).count() == 1);
    old_group.series.iter().filter(is_alike).find(|old| is_alone || old.setup == new.setup)
}
