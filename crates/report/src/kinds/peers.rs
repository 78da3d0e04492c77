//! Other libraries, and whether our Dijkstra is as good a rival as Boost's.

use reknit_records::{Outputs, Run};

use crate::Error;
use crate::chart::{DotChart, DotRow, Style};
use crate::document::Document;
use crate::group::{Group, distinct};
use crate::sections::by_size::PER_PAIR;
use crate::series::Series;
use crate::setup::{BOOST_FOUR_ARY, FIBONACCI, FOUR_ARY, Job, RELAXED, SWEEP};
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};

/// Our Dijkstra, Boost's with the same heap, and the most that ours may take of its time.
const HEAP_BOUNDS: [(&str, &str, f64); 3] =
    [(FOUR_ARY, BOOST_FOUR_ARY, 1.1), (RELAXED, "boost-relaxed", 1.25), (FIBONACCI, "boost-fibonacci", 1.25)];

/// A row of the chart has room for this many groups.
const CHARTED_GROUPS: usize = 4;

pub fn add(document: &mut Document, _: &Run, groups: &[Group]) -> Result<(), Error> {
    document.paragraph("A library that yields no predecessors is compared only with runs that compute none.");
    document.chart("peers", "Time per pair of each library", &chart(groups))?;
    let table = document.printable_table("peers", peers_table(groups));
    document.summarize(table);
    document.heading("Our Dijkstra against Boost's");
    let table = document.printable_table("heaps", heaps_table(groups));
    document.summarize(table);
    Ok(())
}

fn outputs_name(outputs: Outputs) -> &'static str {
    match outputs {
        Outputs::Paths => "Distances and predecessors",
        Outputs::Distances => "Distances only",
        Outputs::Summary => "Summaries only",
    }
}

/// By outputs, then from the fastest; those without a time come last.
fn ranked<'g, 'a>(series: impl Iterator<Item = &'g Series<'a>>) -> Vec<&'g Series<'a>> {
    let time = |series: &Series| series.nanoseconds_per_pair().map_or(f64::INFINITY, |figure| figure.value);
    let mut timed: Vec<_> = series.map(|series| (series, time(series))).collect();
    timed.sort_by(|a, b| a.0.setup.job.cmp(&b.0.setup.job).then(a.1.total_cmp(&b.1)));
    timed.into_iter().map(|(series, _)| series).collect()
}

fn short_label(series: &Series) -> String {
    let mut setup = series.setup.clone();
    setup.job.outputs = Outputs::Paths;
    setup.label()
}

fn peers_table(groups: &[Group]) -> Table {
    let mut table = Table::new(
        "Each library against sweep with the same outputs",
        &[
            ("group", "Group", Plain),
            ("outputs", "Outputs", Plain),
            ("contender", "Contender", Plain),
            ("seconds", "Seconds", Measured),
            ("nanoseconds_per_pair", "ns per pair", Measured),
            ("time_over_sweep", "Time over sweep's", Measured),
            ("outcome", "Outcome", Plain),
        ],
    );
    for group in groups {
        for series in ranked(group.series.iter()) {
            let setup = &series.setup;
            let sweep = group.timed(SWEEP, setup.threads, setup.job).filter(|sweep| sweep.setup != *setup);
            table.row(cells![
                group.name.as_str(),
                setup.job.outputs.name(),
                short_label(series),
                series.seconds(),
                series.nanoseconds_per_pair(),
                sweep.and_then(|sweep| series.time_over(sweep)),
                series.outcome(),
            ]);
        }
    }
    table.note("Paths are distances and predecessors.");
    table
}

fn heaps_table(groups: &[Group]) -> Table {
    let mut table = Table::new(
        "Our time over Boost's, with the same heap",
        &[
            ("contender", "Contender", Plain),
            ("group", "Group", Plain),
            ("time_over_boost", "Time over Boost's", Measured),
            ("bound", "Bound", Plain),
            ("verdict", "Verdict", Plain),
        ],
    );
    for (ours, theirs, bound) in HEAP_BOUNDS {
        for group in groups {
            let timed = |contender| group.timed(contender, 1, Job::default());
            let ratio = timed(ours).zip(timed(theirs)).and_then(|(ours, theirs)| ours.time_over(theirs));
            let verdict = ratio.as_ref().map_or("not measured".into(), |ratio| {
                ratio.qualify(if ratio.value <= bound { "met" } else { "missed" }, bound)
            });
            table.row(cells![ours, group.name.as_str(), ratio, Cell::Exact(bound), verdict]);
        }
    }
    table
}

fn chart(groups: &[Group]) -> DotChart {
    let mut by_size: Vec<_> = groups.iter().collect();
    by_size.sort_by(|a, b| a.vertices().total_cmp(&b.vertices()));
    let evenly = distinct((0..CHARTED_GROUPS).map(|step| step * groups.len().saturating_sub(1) / (CHARTED_GROUPS - 1)));
    let shown: Vec<_> = evenly.into_iter().filter_map(|position| by_size.get(position).copied()).collect();

    let name = |series: &Series| (series.setup.job.outputs, short_label(series));
    let mut names = distinct(shown.iter().rev().flat_map(|group| ranked(group.series.iter())).map(name));
    names.sort_by_key(|&(outputs, _)| outputs);
    let row = |wanted: (Outputs, String)| {
        let figure = |group: &&Group| group.series.iter().find(|series| name(series) == wanted)?.nanoseconds_per_pair();
        let figures: Vec<_> = shown.iter().map(figure).collect();
        let label = if figures.iter().all(Option::is_none) { format!("{} (no result)", wanted.1) } else { wanted.1 };
        DotRow { heading: outputs_name(wanted.0).into(), label, figures }
    };
    DotChart {
        quantity: PER_PAIR,
        legend: shown.iter().enumerate().map(|(position, group)| (group.name.clone(), Style::nth(position))).collect(),
        rows: names.into_iter().map(row).collect(),
        notes: Vec::new(),
        level: None,
    }
}
