//! Every series of a run, with its time, its memory and its checks.

use crate::document::Document;
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};
use crate::view::View;

pub fn add(document: &mut Document, view: &View) {
    let mut table = Table::new(
        "Every contender",
        &[
            ("group", "Group", Plain),
            ("contender", "Contender", Plain),
            ("seconds", "Seconds", Measured),
            ("nanoseconds_per_pair", "ns per pair", Measured),
            ("peak_megabytes", "Peak MB", Plain),
            ("graphs", "Graphs", Plain),
            ("timings", "Timings", Plain),
            ("outcome", "Outcome", Plain),
        ],
    );
    for group in &view.groups {
        for series in &group.series {
            let timings = series.timings();
            let (seconds, per_pair, name) = (series.seconds(), series.nanoseconds_per_pair(), view.key(&series.setup));
            let values =
                [("seconds", &seconds), ("ns-per-pair", &per_pair), ("preprocessing", &series.preprocessing_seconds())];
            for (quantity, figure) in values {
                document.macros.add_value([&group.name, &name, quantity], figure.as_ref());
            }
            table.row(cells![
                view.group_cell(group),
                Cell::Named { name: series.setup.label_with_limits(), label: view.label(&series.setup) },
                seconds,
                per_pair,
                series.peak_megabytes().map(Cell::Rounded),
                timings.len(),
                timings.values().map(Vec::len).sum::<usize>(),
                series.outcome(),
            ]);
        }
    }
    table.note(view.note_on_outputs());
    table.note("Peak memory is the most that any timing took beyond the result matrices; a peer's is that of its whole process.");
    document.heading("All timings");
    document.table("timings", table);
}
