//! How far a time scaled up from sampled sources is from the time for all of them.

use crate::Error;
use crate::chart::{DotChart, DotRow};
use crate::document::Document;
use crate::figure::{Figure, mean};
use crate::number::change;
use crate::series::Series;
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};
use crate::view::View;

pub const INTRODUCTION: &str = "\
    Running Dijkstra's algorithm from every vertex is slow, so the benchmark often times only a sample of the source \
    vertices and scales the time up. This run measures the error of such estimates, by also timing all sources of \
    the same graphs.";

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

pub fn add(document: &mut Document, view: &View) -> Result<(), Error> {
    let groups = &view.groups[..];
    let mut table = Table::new(
        "Times estimated from a sample, against timings of all sources",
        &[
            ("group", "Group", Plain),
            ("contender", "Contender", Plain),
            ("sources_timed", "Sources in the sample", Plain),
            ("estimate_seconds", "estimate", Measured),
            ("full_seconds", "all sources", Measured),
            ("estimate_over_full", "Estimate divided by time of all sources", Measured),
            ("error_percent", "whole group", Plain),
            ("worst_graph_error_percent", "worst graph", Plain),
        ],
    );
    table.share_heading(3..5, "Seconds");
    table.share_heading(6..8, "Error");
    table.show_intervals_in(5..6);
    let mut ratios = Vec::new();
    for group in groups {
        for series in &group.series {
            let Some(ratio) = ratio(series) else { continue };
            let (sampled, full) = split(series);
            ratios.push(ratio.value);
            table.row(cells![
                view.group_cell(group),
                view.contender_cell(&series.setup),
                sampled.timings().values().flatten().map(|row| row.sources_timed).min(),
                sampled.seconds(),
                full.seconds(),
                ratio.clone(),
                Cell::Change(ratio.value),
                worst_graph(&sampled, &full).map(Cell::Change),
            ]);
        }
    }
    view.explain_groups(&mut table);
    table.note("If a contender's estimate is 5% too high, every speedup over that contender is 5% too high as well.");

    document.finding(match farthest_from_one(ratios.iter().copied()) {
        None => "No contender has both a sampled and a full timing of the same graph.".into(),
        Some(worst) => format!(
            "A contender's estimated time for a group is off by {:.1}% on average, and by {} at worst. A positive \
             error is an estimate that is too high. The mean of the signed errors is {}.",
            mean(&ratios.iter().map(|ratio| (ratio - 1.0).abs() * 100.0).collect::<Vec<_>>()),
            change(worst),
            change(mean(&ratios)),
        ),
    });
    document.heading("The error in each group");
    document.chart("estimates", "Each estimate divided by the time of all sources", &chart(view))?;
    let table = document.printable_table("estimates", table);
    document.show_in_terminal(table);
    Ok(())
}

fn chart(view: &View) -> DotChart {
    let mut rows = Vec::new();
    for group in &view.groups {
        for series in &group.series {
            rows.extend(ratio(series).map(|ratio| DotRow {
                heading: view.group_in_words(group),
                label: view.label(&series.setup),
                dots: vec![Some((ratio, view.methods.style(&series.setup.contender)))],
            }));
        }
    }
    DotChart { quantity: "Estimate divided by the time of all sources", rows, level: Some(1.0), ..DotChart::default() }
}
