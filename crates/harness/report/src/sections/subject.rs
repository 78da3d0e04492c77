//! One contender against the baseline, group by group.

use reknit_harness_records::Kind;

use super::speedups::baseline_label;
use crate::document::Document;
use crate::figure::{Figure, geometric_mean};
use crate::group::{Group, combined};
use crate::methods::is_users;
use crate::number::counted;
use crate::setup::Setup;
use crate::table::Role::{AppendedPlain, Measured, Plain};
use crate::table::{Cell, Table, cells};
use crate::view::View;

/// A variant's speedup in each group that has one, from the smallest to the largest.
fn speedups<'v>(view: &'v View, variant: &Setup) -> Vec<(&'v Group<'v>, Figure)> {
    let in_group = |group| Some((group, view.speedup_of_variant(group, variant)?.0));
    let mut speedups: Vec<_> = view.groups.iter().filter_map(in_group).collect();
    speedups.sort_by(|a, b| a.1.value.total_cmp(&b.1.value));
    speedups
}

/// Adds the table `subject`, and the macros of its headline figures.
pub fn add_table(document: &mut Document, view: &View) -> Table {
    let variant = view.main_variant(&view.subject);
    let subject = view.subject_label();
    let baseline = baseline_label(view, variant.as_slice()).unwrap_or_else(|| "the baseline".into());
    let mut table = Table::new(
        &format!("{subject} against {baseline}"),
        &[
            ("group", "Group", Plain),
            ("vertices", "Vertices", Plain),
            ("subject_seconds", &subject, Measured),
            ("baseline_seconds", &baseline, Measured),
            ("speedup", "Speedup", Measured),
            ("subject", "", AppendedPlain),
            ("baseline", "", AppendedPlain),
        ],
    );
    table.share_heading(2..4, "Seconds");
    table.show_intervals_in(4..5);
    for group in &view.groups {
        let Some(series) = variant.and_then(|variant| group.variant(variant)) else { continue };
        let (speedup, baseline) = view.speedup(group, series).unzip();
        // Both times are over the same graphs, so that the speedup is their ratio.
        let shared = baseline.map(|baseline| series.on_shared_graphs(baseline));
        table.row(cells![
            view.group_cell(group),
            Cell::Exact(group.vertices().round()),
            shared.as_ref().map_or(series, |(own, _)| own).seconds(),
            shared.as_ref().and_then(|(_, baseline)| baseline.seconds()),
            speedup,
            view.name(&series.setup),
            baseline.map(|baseline| view.name(&baseline.setup)),
        ]);
    }

    document.macros.define("Subject", &subject);
    document.macros.define("Baseline", &baseline);
    let speedups = variant.map(|variant| speedups(view, variant)).unwrap_or_default();
    if let (Some(overall), Some((_, least)), Some((_, most))) =
        (combined(&speedups, geometric_mean), speedups.first(), speedups.last())
    {
        document.macros.define_figure("Speedup", &overall);
        document.macros.define("SmallestSpeedup", &least.marked());
        document.macros.define("LargestSpeedup", &most.marked());
        if speedups.len() > 1 {
            let empty = || Cell::Empty;
            table.summary_row(cells!["Mean", empty(), empty(), empty(), overall, empty(), empty()]);
            table.note("The last row is the geometric mean of the speedups.");
        }
    }
    view.explain_groups(&mut table);
    table.note(view.note_on_outputs());
    document.printable_table("subject", table)
}

/// Adds a sentence on the subject, unless it is `left_out`, and one on each of the user's other peers.
pub fn add_findings(document: &mut Document, view: &View, left_out: Option<&str>) {
    let is_wanted = |&name: &&str| {
        let is_baseline = Some(name) == view.choices.baseline.as_deref();
        (name == view.subject || is_users(name)) && Some(name) != left_out && !is_baseline
    };
    for variant in view.contenders().into_iter().filter(is_wanted).filter_map(|name| view.main_variant(name)) {
        document.finding(finding(view, variant).unwrap_or_else(|| why_no_speedup(view, variant)));
    }
}

fn finding(view: &View, variant: &Setup) -> Option<String> {
    let speedups = speedups(view, variant);
    let (overall, baseline) = (combined(&speedups, geometric_mean)?, baseline_label(view, &[variant])?);
    let comparison = format!("{} {} {baseline}", view.label(variant), overall.as_comparison());
    let on = |(group, speedup): &(&Group, Figure)| format!("{} ({})", speedup.marked(), view.group_in_words(group));
    Some(match &speedups[..] {
        [least, .., most] => format!(
            "As a geometric mean over {}, {comparison}. Its speedup ranges from {} to {}.",
            counted(speedups.len(), if view.run.metadata.kind == Kind::Bench { "graph" } else { "group" }),
            on(least),
            on(most)
        ),
        _ => format!("On {}, {comparison}.", view.group_in_words(speedups.first()?.0)),
    })
}

fn why_no_speedup(view: &View, variant: &Setup) -> String {
    let has_result = view.groups.iter().any(|group| group.variant(variant).is_some());
    let reason = if !has_result {
        "none of its timings gave a result"
    } else if view.groups.iter().any(|group| view.is_baseline_of_others(group, variant)) {
        "it is itself the baseline; to choose another baseline, run `reknit report` with --baseline"
    } else {
        "no baseline was timed with the same outputs on the same graphs"
    };
    format!("There is no speedup for {}, because {reason}.", view.label(variant))
}
