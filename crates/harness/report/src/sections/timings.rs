//! Every series of a run, with its time, its memory and its checks.

use crate::document::Document;
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};
use crate::view::View;

pub fn add(document: &mut Document, view: &View) {
    let mut table = Table::new(
        "Time and memory of every contender in every group",
        &[
            ("group", "Group", Plain),
            ("contender", "Contender", Plain),
            ("seconds", "Seconds", Measured),
            ("nanoseconds_per_pair", "Nanoseconds per pair of vertices", Measured),
            ("peak_megabytes", "Peak memory (MB)", Plain),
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
    table.note(
        "Peak memory is the most that any timing needed in addition to the result matrices. For an outside program, it \
         is that of the whole process. The outcome says whether the results passed the check of their correctness.",
    );
    document.heading("All timings");
    document.table("timings", table);
}
