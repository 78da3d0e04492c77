//! A comparison as Markdown.

use reknit_harness_records::Run;

use super::pair::{Change, PLAIN_FACTOR, PROBE_NOISE, Pair};
use super::{Entry, Findings};
use crate::escape::markdown;
use crate::figure::geometric_mean;
use crate::group::distinct;
use crate::number::{change, counted, listed};
use crate::sections::provenance::conditions;
use crate::sections::steadiness::retakes;
use crate::series::Series;
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};

/// A comparison of no more results than this lists the unchanged ones too.
const SHORT_TABLE: usize = 10;

pub fn write(old: &Run, new: &Run, findings: &Findings, threshold: f64) -> String {
    let pairs = &findings.pairs[..];
    let stamp = if new.metadata.synthetic { " (synthetic data)" } else { "" };
    let mut paragraphs = vec![format!("### {}{stamp}", headline(findings)), tally(old, new, pairs, threshold)];
    paragraphs.extend(why_unjudged(findings));
    paragraphs
        .extend(Some(table(pairs, new.metadata.synthetic)).filter(|table| !table.is_empty()).map(|it| it.markdown()));

    let mut remarks = caveats(old, new);
    if new.metadata.took_turns_with(&old.metadata) {
        remarks.push("The two binaries were timed in turns, so other load on the machine affected both alike.".into());
    } else if !pairs.is_empty() {
        remarks.extend(load_caveat(pairs));
    }
    let lacks_interval = |pair: &&Pair| pair.new.time_over(&pair.old).is_some_and(|ratio| ratio.interval().is_none());
    if let count @ 1.. = pairs.iter().filter(|pair| pair.time_counts()).filter(lacks_interval).count() {
        remarks.push(format!("There are too few timings for a confidence interval in {}.", counted(count, "result")));
    }
    remarks.extend(
        [("old", old), ("new", new)]
            .iter()
            .filter_map(|(name, run)| Some(format!("In the {name} run, {}", retakes(run)?))),
    );
    for (run, entries) in [("old", &findings.only_old), ("new", &findings.only_new)] {
        remarks.extend(named(entries).map(|names| format!("Only in the {run} run, and so not compared: {names}.")));
    }
    paragraphs.push(remarks.iter().map(|remark| format!("- {remark}\n")).collect());
    let paragraphs: Vec<_> = paragraphs.iter().map(|text| text.trim_end()).filter(|text| !text.is_empty()).collect();
    paragraphs.join("\n\n") + "\n"
}

fn headline(findings: &Findings) -> String {
    let pairs = &findings.pairs;
    // Such results fail no build, but with nothing else to go by they must not pass for good news.
    let is_bad_sign = |pair: &Pair| matches!(pair.change, Change::Slower | Change::Busier);
    let has_only_bad_signs = !pairs.iter().any(Pair::time_counts) && pairs.iter().any(is_bad_sign);
    match findings.regressions() {
        0 if findings.unjudged() > 0 || has_only_bad_signs => "Cannot judge".into(),
        0 => "No regression".into(),
        regressions => counted(regressions, "regression"),
    }
}

fn tally(old: &Run, new: &Run, pairs: &[Pair], threshold: f64) -> String {
    let count = |is_wanted: fn(&Pair) -> bool| pairs.iter().filter(|pair| is_wanted(pair)).count();
    let counts = [
        count(|pair| pair.change == Change::Slower && pair.time_counts()),
        count(|pair| pair.change == Change::Broken),
        count(|pair| pair.change == Change::Faster),
        count(|pair| pair.change == Change::Fixed),
        count(|pair| pair.is_unjudged()),
        count(|pair| pair.change == Change::Same),
    ];
    let names = ["slower", "failing", "faster", "no longer failing", "not judged", "with no clear change"];
    let found = counts.iter().zip(names).filter(|(count, _)| **count > 0);
    let found: Vec<_> = found.map(|(count, name)| format!("{count} {name}")).collect();
    let results = counted(pairs.len(), "result");
    let found = if found.is_empty() {
        format!("The runs share {results}")
    } else {
        format!("Of {results}: {}", listed(&found))
    };
    let runs = match [old, new].map(|run| short_commit(&run.metadata.build.commit)) {
        [old, new] if old == new => format!("the old run with the new one (both commit {old})"),
        [old, new] => format!("the old run (commit {old}) with the new one (commit {new})"),
    };
    let mut text = format!(
        "This compares {runs}. A result is the time of one contender on one group of graphs. {found}. A change of up \
         to {}% does not count.",
        (threshold * 1e4).round() / 1e2,
    );
    let others = pairs.len() - counts.iter().sum::<usize>();
    const RULE: &str = "Two kinds of time never count as a regression: that of `fill`, which only measures the \
        machine's memory, and that of a contender on only two graphs, which gives no confidence interval.";
    if !pairs.is_empty() && !pairs.iter().any(Pair::time_counts) {
        text += &format!(" **No result here can count as slower.** {RULE}");
    } else if others > 0 {
        text += &format!(" These numbers leave out {}. {RULE}", counted(others, "result"));
    }
    text
}

/// Shortens a commit's hash, and keeps a suffix such as `-dirty`. The result is Markdown.
fn short_commit(commit: &str) -> String {
    let (hash, suffix) = commit.split_at(commit.find(|it: char| !it.is_ascii_hexdigit()).unwrap_or(commit.len()));
    markdown(&format!("{hash:.12}{suffix}"))
}

fn why_unjudged(findings: &Findings) -> Vec<String> {
    let count = |changes: &[Change]| {
        let count = findings.pairs.iter().filter(|pair| pair.is_unjudged() && changes.contains(&pair.change)).count();
        (count > 0).then(|| counted(count, "result"))
    };
    let reasons = [
        findings
            .is_unfinished
            .then(|| "**The new run is not finished.** To resume it, repeat the command that started it.".into()),
        named(&findings.missing).map(|names| format!("**The new run lacks results that the old one has:** {names}.")),
        count(&[Change::Busier, Change::Quieter]).map(|results| {
            format!(
                "**The machine's load differs.** In {results}, other load on the machine changed enough between the \
                 runs to explain a change in time, or to hide one. Run both again on an idle machine, or time them in \
                 turns with `reknit bench --against`."
            )
        }),
        count(&[Change::Noisy]).map(|results| {
            format!(
                "**The timings vary too much.** In {results}, they neither show a slowdown nor rule one out. Run both \
                 again on a quieter machine."
            )
        }),
    ];
    reasons.into_iter().flatten().collect()
}

fn table(pairs: &[Pair], synthetic: bool) -> Table {
    let mut table = Table::new(
        if pairs.len() <= SHORT_TABLE { "Results" } else { "Results that changed, or that cannot be judged" },
        &[
            ("verdict", "Verdict", Plain),
            ("group", "Group", Plain),
            ("contender", "Contender", Plain),
            ("old_seconds", "Old (s)", Plain),
            ("new_seconds", "New (s)", Plain),
            ("new_over_old", "New time ÷ old time", Measured),
            ("change_percent", "Change in time", Plain),
            ("probe_change_percent", "Change in the probe", Plain),
        ],
    );
    table.synthetic = synthetic;
    for pair in pairs {
        let verdict = match pair.change {
            Change::Broken => format!("failing: {}", pair.outcome),
            Change::Busier | Change::Quieter | Change::Noisy if !pair.time_counts() => continue,
            Change::Slower if !pair.time_counts() => "slower, but not counted".into(),
            Change::Slower => "slower".into(),
            Change::Noisy => "not judged: too noisy".into(),
            Change::Busier => "not judged: busier machine".into(),
            Change::Faster => "faster".into(),
            Change::Quieter => "not judged: quieter machine".into(),
            Change::Fixed => "no longer failing".into(),
            Change::Same if pairs.len() <= SHORT_TABLE => "no clear change".into(),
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
        "A result counts as slower or faster in two cases. Either its whole confidence interval shows a large enough \
         change, or every new timing differs from every old timing of the same graph by a factor of over \
         {PLAIN_FACTOR}."
    ));
    if pairs.iter().any(|pair| pair.load.is_some()) {
        table.note("The probe is a small fixed task that is timed beside every timing, to detect other load.");
    }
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
        caveats.push("**The random seeds** differ.".into());
    }
    caveats.extend((!old.finished).then(|| "The old run is not finished.".into()));
    caveats
}

/// A quieter machine can hide slower code, so a difference is named even where no time has changed.
fn load_caveat(pairs: &[Pair]) -> Option<String> {
    let loads: Vec<_> = pairs.iter().filter_map(|pair| pair.load).collect();
    if loads.is_empty() {
        let caveat =
            "The machine's load in the two runs cannot be compared, so a busier machine looks like slower code.";
        return Some(caveat.into());
    }
    let load = geometric_mean(&loads);
    let state = if load > 1.0 { "busier" } else { "quieter" };
    (load.max(load.recip()) > PROBE_NOISE).then(|| {
        format!(
            "**The machine** was {state} in the new run: the time of a fixed test task changed by {}.",
            change(load)
        )
    })
}

/// Names the series, if there are any. Contenders that lack the same groups share a phrase.
fn named(entries: &[Entry]) -> Option<String> {
    let labels = distinct(entries.iter().map(|(_, series)| series.setup.label()));
    let groups_of = |label: &String| {
        distinct(
            entries.iter().filter(|(_, series)| series.setup.label() == *label).map(|(group, _)| group.name.as_str()),
        )
    };
    let describe = |groups: Vec<&str>| {
        let labels: Vec<_> = labels.iter().filter(|label| groups_of(label) == groups).map(String::as_str).collect();
        format!("{} in {}", labels.join("; "), groups.join(", "))
    };
    let phrases: Vec<_> = distinct(labels.iter().map(groups_of)).into_iter().map(describe).collect();
    (!phrases.is_empty()).then(|| markdown(&phrases.join(". ")))
}
