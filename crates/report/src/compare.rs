//! What changed between two runs, beyond noise.

use reknit_records::{Measurement, Run, Status};

use crate::Error;
use crate::escape::markdown;
use crate::figure::{Figure, geometric_mean};
use crate::group::{Group, distinct, groups};
use crate::number::{change, counted};
use crate::sections::provenance::conditions;
use crate::series::{Series, graph_key, has_failed};
use crate::setup::{Limits, Setup};
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};

/// Few timings give a wide interval or none. They still show a change if this factor parts them on every graph.
const PLAIN_FACTOR: f64 = 1.5;
/// A probe that moves by less than this factor excuses nothing.
const PROBE_NOISE: f64 = 1.05;

/// Two runs, compared.
#[derive(Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Fit for a pull request.
    pub markdown: String,
    /// The results that got slower, and those that now fail.
    pub regressions: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    Broken,
    Slower,
    /// Slower, but by no more than the probe of the processor explains.
    Busier,
    Faster,
    Quieter,
    Mended,
    Same,
}

struct Pair<'g> {
    group: &'g str,
    old: Series<'g>,
    new: Series<'g>,
    /// The new probe's time over the old one's.
    load: Option<f64>,
    outcome: String,
    change: Change,
}

/// Compares the series that both runs have, on the graphs that both have.
///
/// A time has changed if the interval of its ratio lies wholly beyond `1 + threshold`, or its reciprocal. The change is
/// put down to the machine if the probe has moved the same way, and what it leaves unexplained is within that bound.
pub fn compare(old: &Run, new: &Run, threshold: f64) -> Result<Comparison, Error> {
    if old.metadata.synthetic != new.metadata.synthetic {
        return Err(Error::Incomparable("one is on synthetic graphs and the other on real ones"));
    }
    let (old_groups, new_groups) = (groups(old), groups(new));
    // Another processor or compiler changes the probe's own time.
    let compilation = |run: &Run| (run.metadata.build.compiler.clone(), run.metadata.build.flags.clone());
    let same_probe = old.metadata.machine.has_cpu_of(&new.metadata.machine) && compilation(old) == compilation(new);
    let (mut pairs, mut only_new) = (Vec::new(), Vec::new());
    for (group, series) in all_series(&new_groups) {
        match counterpart(&old_groups, group, series)
            .and_then(|old| pair(&group.name, old, series, 1.0 + threshold, same_probe))
        {
            Some(pair) => pairs.push(pair),
            None => only_new.push((group, series)),
        }
    }
    if pairs.is_empty() {
        return Err(Error::Incomparable("no contender has a result on the same graph in both"));
    }
    let is_paired = |&(group, series): &(&Group, &Series)| {
        pairs.iter().any(|pair| pair.group == group.name && pair.old.setup == series.setup)
    };
    let only_old: Vec<_> = all_series(&old_groups).filter(|entry| !is_paired(entry)).collect();
    pairs.sort_by_key(|pair| pair.change);

    let count = |change| pairs.iter().filter(|pair| pair.change == change).count();
    let regressions = count(Change::Broken) + count(Change::Slower);
    let headline = if regressions == 0 { "No regression".into() } else { counted(regressions, "regression") };
    let stamp = if new.metadata.synthetic { " (synthetic data)" } else { "" };
    let mut paragraphs = vec![
        format!("### {headline}{stamp}"),
        format!(
            "From {} to {}, of {}: {} slower, {} failing, {} faster, {} mended and {} within noise (threshold {}%).",
            markdown(&old.metadata.build.commit),
            markdown(&new.metadata.build.commit),
            counted(pairs.len(), "result"),
            count(Change::Slower),
            count(Change::Broken),
            count(Change::Faster),
            count(Change::Mended),
            count(Change::Same),
            (threshold * 1e4).round() / 1e2,
        ),
    ];
    let moved = count(Change::Busier) + count(Change::Quieter);
    if moved > 0 {
        paragraphs.push(format!(
            "**The machine's load differs.** In {}, a fixed probe of the processor has changed about as much as the \
             time, so the code cannot be judged there. Run both again on an idle machine.",
            counted(moved, "more result")
        ));
    }
    paragraphs.extend(
        Some(table(&pairs, new.metadata.synthetic)).filter(|table| !table.is_empty()).map(|table| table.markdown()),
    );
    let caveats = caveats(old, new)
        .into_iter()
        .chain(load_caveat(&pairs))
        .chain(unpaired("old", &only_old))
        .chain(unpaired("new", &only_new));
    paragraphs.push(caveats.map(|caveat| format!("- {caveat}\n")).collect());
    let paragraphs: Vec<_> = paragraphs.iter().map(|text| text.trim_end()).filter(|text| !text.is_empty()).collect();
    Ok(Comparison { markdown: paragraphs.join("\n\n") + "\n", regressions })
}

fn all_series<'g>(groups: &'g [Group<'g>]) -> impl Iterator<Item = (&'g Group<'g>, &'g Series<'g>)> {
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

/// Whether a graph that was fine before is not so after.
fn has_broken(before: &Series, after: &Series) -> bool {
    after.rows.iter().any(|&row| {
        let earlier: Vec<&&Measurement> = before.rows.iter().filter(|old| graph_key(old) == graph_key(row)).collect();
        let worked = !earlier.is_empty() && earlier.iter().all(|old| old.status == Status::Ok);
        let lost_its_check = row.status == Status::Ok && !row.verified && earlier.iter().all(|old| old.verified);
        worked && (has_failed(row) || row.status == Status::Unsupported || lost_its_check)
    })
}

/// Whether, on every graph, each of the first series' timings exceeds each of the second's by the factor.
fn is_plainly_slower(slow: &Series, fast: &Series, factor: f64) -> bool {
    let seconds = |rows: Vec<&Measurement>| rows.into_iter().filter_map(|row| row.seconds).collect::<Vec<_>>();
    let mut graphs = slow.timings().into_values().map(seconds).zip(fast.timings().into_values().map(seconds));
    graphs.all(|(slow, fast)| slow.iter().all(|slow| fast.iter().all(|fast| *slow > fast * factor)))
}

fn pair<'g>(group: &'g str, old: &Series<'g>, new: &Series<'g>, factor: f64, same_probe: bool) -> Option<Pair<'g>> {
    let (shared_old, shared_new) = old.on_shared_graphs(new);
    let probe = |series: &Series| Some(series.mean_of(|row| row.probe_seconds)?.value).filter(|_| same_probe);
    let load = probe(&shared_new).zip(probe(&shared_old)).map(|(new, old)| new / old);
    // `excuse` is the factor that the machine accounts for.
    let is_slower = |slow: &Series, fast: &Series, excuse: f64| {
        slow.time_over(fast).is_some_and(|ratio: Figure| {
            ratio.is_above(factor * excuse) == Some(true)
                || is_plainly_slower(slow, fast, factor.max(PLAIN_FACTOR) * excuse)
        })
    };
    let excuse = |load: Option<f64>| load.filter(|&load| load > PROBE_NOISE).unwrap_or(1.0);
    // A wrong result is never acceptable, whatever came before.
    let change = if has_broken(old, new) || new.rows.iter().any(|row| row.status == Status::Wrong) {
        Change::Broken
    } else if is_slower(&shared_new, &shared_old, 1.0) {
        if is_slower(&shared_new, &shared_old, excuse(load)) { Change::Slower } else { Change::Busier }
    } else if has_broken(new, old) {
        Change::Mended
    } else if is_slower(&shared_old, &shared_new, 1.0) {
        if is_slower(&shared_old, &shared_new, excuse(load.map(f64::recip))) { Change::Faster } else { Change::Quieter }
    } else if shared_new.timings().is_empty() {
        return None;
    } else {
        Change::Same
    };
    Some(Pair { group, old: shared_old, new: shared_new, load, outcome: new.outcome(), change })
}

fn table(pairs: &[Pair], synthetic: bool) -> Table {
    let mut table = Table::new(
        "Changes beyond noise",
        &[
            ("verdict", "Verdict", Plain),
            ("group", "Group", Plain),
            ("contender", "Contender", Plain),
            ("old_seconds", "Old (s)", Plain),
            ("new_seconds", "New (s)", Plain),
            ("new_over_old", "New over old", Measured),
            ("change_percent", "Change", Plain),
            ("probe_change_percent", "Probe", Plain),
        ],
    );
    table.synthetic = synthetic;
    for pair in pairs {
        let verdict = match pair.change {
            Change::Broken => format!("failing: {}", pair.outcome),
            Change::Slower => "slower".into(),
            Change::Busier => "busier machine".into(),
            Change::Faster => "faster".into(),
            Change::Quieter => "quieter machine".into(),
            Change::Mended => "mended".into(),
            Change::Same => continue,
        };
        let seconds = |series: &Series| series.seconds().map(|figure| Cell::Rounded(figure.value));
        let ratio = pair.new.time_over(&pair.old);
        let change = ratio.as_ref().map(|ratio| Cell::Change(ratio.value));
        let label = pair.new.setup.label_with_limits();
        table.row(cells![
            verdict,
            pair.group,
            label,
            seconds(&pair.old),
            seconds(&pair.new),
            ratio,
            change,
            pair.load.map(Cell::Change)
        ]);
    }
    table.note(format!(
        "A change also counts, whatever its interval, if a factor of {PLAIN_FACTOR} parts all old from all new timings \
         on every graph."
    ));
    table
}

/// What, other than the code, may explain a change.
fn caveats(old: &Run, new: &Run) -> Vec<String> {
    let (old, new) = (&old.metadata, &new.metadata);
    let mut caveats: Vec<_> = (conditions(old).into_iter().zip(conditions(new)))
        .filter(|(old, new)| old != new)
        .map(|((name, old), (_, new))| {
            format!("**{name}** differs: {} before, {} now.", markdown(&old), markdown(&new))
        })
        .collect();
    let changed = old.inputs.iter().filter(|&(name, hash)| new.inputs.get(name).is_some_and(|other| other != hash));
    caveats.extend(changed.map(|(name, _)| format!("**The input** {} differs.", markdown(name))));
    if old.seeds.iter().any(|(name, seed)| new.seeds.get(name).is_some_and(|other| other != seed)) {
        caveats.push("**The seeds** differ.".into());
    }
    let unfinished = [("old", old), ("new", new)].into_iter().filter(|(_, metadata)| !metadata.finished);
    caveats.extend(unfinished.map(|(name, _)| format!("The {name} run is not finished.")));
    caveats
}

/// A quieter machine can hide slower code, so a difference is named even where no time has changed.
fn load_caveat(pairs: &[Pair]) -> Option<String> {
    let loads: Vec<_> = pairs.iter().filter_map(|pair| pair.load).collect();
    if loads.is_empty() {
        return Some("The runs have no probe in common, so a busier machine looks like slower code.".into());
    }
    let load = geometric_mean(&loads);
    let state = if load > 1.0 { "busier" } else { "quieter" };
    (load.max(load.recip()) > PROBE_NOISE)
        .then(|| format!("**The machine** was {state} in the new run: the probe's time changed by {}.", change(load)))
}

/// Names the series that have no counterpart. Contenders that lack the same groups share a phrase.
fn unpaired(run: &str, entries: &[(&Group, &Series)]) -> Option<String> {
    let timed = || entries.iter().filter(|(_, series)| !series.timings().is_empty());
    let labels = distinct(timed().map(|(_, series)| series.setup.label()));
    let groups_of = |label: &String| {
        distinct(timed().filter(|(_, series)| series.setup.label() == *label).map(|(group, _)| group.name.as_str()))
    };
    let describe = |groups: Vec<&str>| {
        let labels: Vec<_> = labels.iter().filter(|label| groups_of(label) == groups).map(String::as_str).collect();
        format!("{} in {}", labels.join("; "), groups.join(", "))
    };
    let phrases: Vec<_> = distinct(labels.iter().map(groups_of)).into_iter().map(describe).collect();
    (!phrases.is_empty())
        .then(|| format!("Only in the {run} run, and so not compared: {}.", markdown(&phrases.join(". "))))
}
