//! Time per pair, from small pieces to whole road networks.

use crate::Error;
use crate::chart::Line;
use crate::document::Document;
use crate::number::{exact, rounded};
use crate::sections::by_size::{self, PER_PAIR};
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};
use crate::view::View;

pub fn add(document: &mut Document, view: &View) -> Result<(), Error> {
    let mut lines = by_size::lines_of_time_per_pair(view);
    // A whole network is the largest piece of itself.
    lines.iter_mut().flat_map(|line| &mut line.points).for_each(|point| point.band = None);

    for finding in lines.iter().filter_map(range) {
        document.finding(finding);
    }
    let chart = by_size::chart(view, PER_PAIR, lines);
    document.heading("Time per pair");
    document.chart("scaling", "Time per pair by size", &chart)?;
    let table = document.printable_table("scaling", table(view));
    document.show_in_terminal(table);
    Ok(())
}

/// How far from flat a line is.
fn range(line: &Line) -> Option<String> {
    let points = || line.points.iter();
    let lowest = points().min_by(|a, b| a.figure.value.total_cmp(&b.figure.value))?;
    let highest = points().max_by(|a, b| a.figure.value.total_cmp(&b.figure.value))?;
    (line.points.len() > 1).then(|| {
        format!(
            "With {}, a pair takes from {} ns (at {} vertices) to {} ns (at {}): a factor of {}.",
            line.label,
            lowest.figure.marked(),
            exact(lowest.vertices.round()),
            highest.figure.marked(),
            exact(highest.vertices.round()),
            rounded(highest.figure.value / lowest.figure.value),
        )
    })
}

fn table(view: &View) -> Table {
    let mut table = Table::new(
        "Time per pair by size",
        &[
            ("group", "Group", Plain),
            ("vertices", "Vertices", Plain),
            ("contender", "Contender", Plain),
            ("seconds", "Seconds", Measured),
            ("nanoseconds_per_pair", "ns per pair", Measured),
            ("peak_megabytes", "Peak memory (MB)", Plain),
        ],
    );
    for group in &view.groups {
        for series in view.series_in_order(group) {
            table.row(cells![
                view.group_cell(group),
                Cell::Exact(group.vertices().round()),
                view.contender_cell(&series.setup),
                series.seconds(),
                series.nanoseconds_per_pair(),
                series.peak_megabytes().map(Cell::Rounded),
            ]);
        }
    }
    table.show_intervals_in(4..5);
    view.explain_groups(&mut table);
    table
}
