//! How far a time scaled up from sampled sources is from the time for all of them.

use reknit_records::Run;

use crate::Error;
use crate::chart::{DotChart, DotRow};
use crate::document::Document;
use crate::figure::{Figure, mean};
use crate::group::Group;
use crate::number::change;
use crate::series::Series;
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};

/// The estimates of a series and its full timings, on the graphs that have both.
fn split<'a>(series: &Series<'a>) -> (Series<'a>, Series<'a>) {
    series.filtered(|row| row.is_estimate()).on_shared_graphs(&series.filtered(|row| !row.is_estimate()))
}

fn ratio(series: &Series) -> Option<Figure> {
    let (sampled, full) = split(series);
    sampled.time_over(&full)
}

fn farthest_from_one(ratios: impl Iterator<Item = f64>) -> Option<f64> {
    ratios.max_by(|a, b| (a - 1.0).abs().total_cmp(&(b - 1.0).abs()))
}

fn worst_graph(sampled: &Series, full: &Series) -> Option<f64> {
    let on_graph = |name: &str| Some(sampled.filtered(|row| row.graph == name).time_over(full)?.value);
    farthest_from_one(sampled.timings().keys().filter_map(|&(name, ..)| on_graph(name)))
}

pub fn add(document: &mut Document, _: &Run, groups: &[Group]) -> Result<(), Error> {
    let mut table = Table::new(
        "Estimates against full timings",
        &[
            ("group", "Group", Plain),
            ("contender", "Contender", Plain),
            ("sources_timed", "Sources", Plain),
            ("estimate_seconds", "Estimate (s)", Measured),
            ("full_seconds", "Full (s)", Measured),
            ("estimate_over_full", "Ratio", Measured),
            ("error_percent", "Error", Plain),
            ("worst_graph_error_percent", "Worst graph", Plain),
        ],
    );
    let mut ratios = Vec::new();
    for group in groups {
        for series in &group.series {
            let Some(ratio) = ratio(series) else { continue };
            let (sampled, full) = split(series);
            ratios.push(ratio.value);
            table.row(cells![
                group.name.as_str(),
                series.setup.label(),
                sampled.timings().values().flatten().map(|row| row.sources_timed).min(),
                sampled.seconds(),
                full.seconds(),
                ratio.clone(),
                Cell::Change(ratio.value),
                worst_graph(&sampled, &full).map(Cell::Change),
            ]);
        }
    }
    table.note("An estimate that is too high flatters a speedup over that contender by as much.");

    document.finding(&match farthest_from_one(ratios.iter().copied()) {
        None => "No contender has both a sampled and a full timing of the same graph.".into(),
        Some(worst) => format!(
            "A group's estimated time is off by {:.1}% on average, and by {} at worst. With its sign the mean error is {}.",
            mean(&ratios.iter().map(|ratio| (ratio - 1.0).abs() * 100.0).collect::<Vec<_>>()),
            change(worst),
            change(mean(&ratios)),
        ),
    });
    document.chart("estimates", "Estimated over full time", &chart(groups))?;
    let table = document.printable_table("estimates", table);
    document.summarize(table);
    Ok(())
}

fn chart(groups: &[Group]) -> DotChart {
    let mut rows = Vec::new();
    for group in groups {
        for series in &group.series {
            let row =
                |ratio| DotRow { heading: group.name.clone(), label: series.setup.label(), figures: vec![Some(ratio)] };
            rows.extend(ratio(series).map(row));
        }
    }
    DotChart {
        quantity: "Estimate over full time (times)",
        legend: Vec::new(),
        rows,
        notes: Vec::new(),
        level: Some(1.0),
    }
}
