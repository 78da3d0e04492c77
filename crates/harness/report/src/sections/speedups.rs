//! Every contender against the baseline.

use reknit_harness_records::Kind;

use super::by_size;
use crate::Error;
use crate::chart::LineChart;
use crate::document::Document;
use crate::group::{Group, distinct};
use crate::setup::Setup;
use crate::table::Role::{Appended, AppendedPlain, Measured, Plain};
use crate::table::{Cell, Table, cells};
use crate::view::View;

/// Names the baseline or baselines of these variants, if any of them has a speedup.
pub fn baseline_label(view: &View, variants: &[&Setup]) -> Option<String> {
    let all = view.groups.iter().flat_map(|group| variants.iter().map(move |variant| (group, variant)));
    let baselines = all.filter_map(|(group, variant)| Some(&view.speedup_of_variant(group, variant)?.1.setup));
    let baselines = distinct(baselines.map(Setup::variant));
    Some(match &baselines[..] {
        [] => return None,
        [only] => view.label(only),
        _ => distinct(baselines.iter().map(|setup| view.methods.label(&setup.contender))).join(" or "),
    })
}

/// The table behind `speedups.csv`. It also makes each speedup available to LaTeX.
pub fn table(document: &mut Document, view: &View) -> Table {
    let all = view.groups.iter().flat_map(|group| group.series.iter().map(move |series| (group, series)));
    let baselines = distinct(all.clone().filter_map(|(group, it)| Some(view.speedup(group, it)?.1.setup.variant())));
    // Where all speedups are over the same contender, the title names it once.
    let only_baseline = if let [only] = &baselines[..] { Some(view.label(only)) } else { None };
    let is_all_verified = all.clone().all(|(_, series)| series.outcome() == "verified");
    let mut table = Table::new(
        &only_baseline.as_ref().map_or("Time and speedup".into(), |it| format!("Time, and speedup over {it}")),
        &[
            ("graph", if view.run.metadata.kind == Kind::Bench { "Graph" } else { "Group" }, Plain),
            ("contender", "Contender", Plain),
            ("seconds", "Seconds", Measured),
            ("speedup", "Speedup", Measured),
            ("baseline", if only_baseline.is_some() { "" } else { "Baseline" }, Plain),
            ("outcome", if is_all_verified { "" } else { "Outcome" }, Plain),
            ("preprocessing_seconds", "", Appended),
            ("group", "", AppendedPlain),
            ("label", "", AppendedPlain),
            ("note", "", AppendedPlain),
        ],
    );
    for group in &view.groups {
        for series in view.series_in_order(group) {
            let (speedup, baseline) = view.speedup(group, series).unzip();
            document.macros.add_value([&group.name, &view.key(&series.setup), "speedup"], speedup.as_ref());
            let seconds = series.seconds();
            let is_scaled_whole = seconds.as_ref().is_some_and(|seconds| seconds.scaled_whole);
            table.row(cells![
                view.group_cell(group),
                view.contender_cell(&series.setup),
                seconds,
                speedup,
                baseline.map(|baseline| view.contender_cell(&baseline.setup)),
                series.outcome(),
                series.preprocessing_seconds(),
                group.name.as_str(),
                view.label(&series.setup),
                Cell::from(is_scaled_whole.then_some("scaled up whole, since it reported no preprocessing")),
            ]);
        }
    }
    view.explain_groups(&mut table);
    table.note(view.note_on_outputs());
    table.note("A time includes any preprocessing.");
    if view.choices.baseline.is_none() && only_baseline.is_none() {
        table.note(
            "A speedup is over the baseline. That is reknit's Dijkstra with the fastest of its 4-ary, relaxed and \
             Fibonacci heaps, or the slowest contender if none of those was timed.",
        );
    }
    let has_mixed_outputs = |group: &Group| distinct(group.series.iter().map(|it| it.setup.demand.outputs)).len() > 1;
    if view.groups.iter().any(has_mixed_outputs) {
        table.note("Two contenders are compared only if they compute the same outputs.");
        if view.run.metadata.kind == Kind::Bench {
            table.note("To get a speedup for a program that gives no predecessors, run again with --distances-only.");
        }
    }
    table
}

pub fn add_chart(document: &mut Document, view: &View) -> Result<(), Error> {
    let title = baseline_label(view, &by_size::charted(view)).map(|baseline| format!("Speedup over {baseline}"));
    let lines = by_size::lines(view, |group, variant| Some(view.speedup_of_variant(group, variant)?.0));
    let mut chart = LineChart { title, level: Some(1.0), ..by_size::chart(view, by_size::SPEEDUP, lines) };
    chart.notes.extend(by_size::notes_on_labels(view));
    document.chart("speedup", "Speedup by graph size", &chart)
}
