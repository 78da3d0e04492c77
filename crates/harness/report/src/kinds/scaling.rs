//! Time per pair, from small pieces to whole road networks.

use crate::Error;
use crate::chart::Line;
use crate::document::Document;
use crate::number::{exact, rounded};
use crate::sections::by_size::{self, PER_PAIR};
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};
use crate::view::View;

pub const INTRODUCTION: &str = "\
    This run measures the time for the shortest paths between all pairs of vertices, on graphs of different sizes. \
    Each time is divided by the number of pairs, so a constant figure means that the time grows with the square of \
    the number of vertices. The whole matrix of a large graph does not fit in memory, so reknit's algorithm, \
    `sweep`, can compute a *summary* instead: a few totals for each source, such as the sum of its distances.";

pub fn add(document: &mut Document, view: &View) -> Result<(), Error> {
    let mut lines = by_size::lines_of_time_per_pair(view);
    // The lines also join the whole networks, since each is the largest piece of itself.
    lines.iter_mut().flat_map(|line| &mut line.points).for_each(|point| point.band = None);

    for finding in lines.iter().filter_map(range) {
        document.finding(finding);
    }
    let mut chart = by_size::chart(view, PER_PAIR, lines);
    chart.notes.extend(by_size::notes_on_labels(view));
    document.heading("Time per pair of vertices");
    document.chart("scaling", "Time per pair of vertices, by the size of the graph", &chart)?;
    let table = document.printable_table("scaling", table(view));
    document.show_in_terminal(table);
    Ok(())
}

/// Returns a sentence on the lowest and the highest point of a line, if it has several.
fn range(line: &Line) -> Option<String> {
    let points = || line.points.iter();
    let lowest = points().min_by(|a, b| a.figure.value.total_cmp(&b.figure.value))?;
    let highest = points().max_by(|a, b| a.figure.value.total_cmp(&b.figure.value))?;
    (line.points.len() > 1).then(|| {
        format!(
            "For {}, the time per pair of vertices is lowest at {} vertices ({} ns) and highest at {} vertices \
             ({} ns). The two differ by a factor of {}.",
            line.label,
            exact(lowest.vertices.round()),
            lowest.figure.marked(),
            exact(highest.vertices.round()),
            highest.figure.marked(),
            rounded(highest.figure.value / lowest.figure.value),
        )
    })
}

fn table(view: &View) -> Table {
    let mut table = Table::new(
        "Time and memory, by the size of the graph",
        &[
            ("group", "Group", Plain),
            ("vertices", "Vertices", Plain),
            ("contender", "Contender", Plain),
            ("seconds", "Seconds", Measured),
            ("nanoseconds_per_pair", "Nanoseconds per pair", Measured),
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
    table.note(view.note_on_outputs());
    table
}
