//! Time per pair, from small pieces to whole road networks.

use reknit_records::Run;

use crate::Error;
use crate::chart::{Line, LineChart, Style};
use crate::document::Document;
use crate::escape::markdown;
use crate::group::{Group, distinct};
use crate::number::{exact, rounded};
use crate::sections::by_size::{self, PER_PAIR};
use crate::setup::SWEEP;
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};

pub fn add(document: &mut Document, _: &Run, groups: &[Group]) -> Result<(), Error> {
    let mut labels = distinct(groups.iter().flat_map(|group| &group.series).map(|series| series.setup.label()));
    labels.sort_by_key(|label| !label.starts_with(SWEEP));
    let line = |(position, label): (usize, &String)| {
        let per_pair = |group: &Group| group.find(|setup| setup.label() == *label)?.nanoseconds_per_pair();
        by_size::line(groups, label, Style::nth(position), per_pair)
    };
    let mut lines: Vec<Line> = labels.iter().enumerate().map(line).collect();
    // A whole network is the largest piece of itself.
    lines.iter_mut().flat_map(|line| &mut line.points).for_each(|point| point.is_joined = true);

    for finding in lines.iter().filter_map(range) {
        document.finding(&finding);
    }
    let chart = LineChart { quantity: PER_PAIR, lines, unjoined: None, level: None };
    document.chart("scaling", "Time per pair by size", &chart)?;
    let table = document.printable_table("scaling", table(groups));
    document.summarize(table);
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
            markdown(&line.label),
            lowest.figure.marked(),
            exact(lowest.vertices.round()),
            highest.figure.marked(),
            exact(highest.vertices.round()),
            rounded(highest.figure.value / lowest.figure.value),
        )
    })
}

fn table(groups: &[Group]) -> Table {
    let mut table = Table::new(
        "Time per pair by size",
        &[
            ("group", "Group", Plain),
            ("vertices", "Vertices", Plain),
            ("contender", "Contender", Plain),
            ("seconds", "Seconds", Measured),
            ("nanoseconds_per_pair", "ns per pair", Measured),
            ("peak_megabytes", "Peak MB", Plain),
        ],
    );
    for group in groups {
        for series in &group.series {
            table.row(cells![
                group.name.as_str(),
                Cell::Exact(group.vertices().round()),
                series.setup.label(),
                series.seconds(),
                series.nanoseconds_per_pair(),
                series.peak_megabytes().map(Cell::Rounded),
            ]);
        }
    }
    table
}
