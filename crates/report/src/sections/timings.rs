//! Every series of a run, with its time, its memory and its checks.

use crate::document::Document;
use crate::group::Group;
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};

pub fn add(document: &mut Document, groups: &[Group]) {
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
    for group in groups {
        for series in &group.series {
            let timings = series.timings();
            table.row(cells![
                group.name.as_str(),
                series.setup.label_with_limits(),
                series.seconds(),
                series.nanoseconds_per_pair(),
                series.peak_megabytes().map(Cell::Rounded),
                timings.len(),
                timings.values().map(Vec::len).sum::<usize>(),
                series.outcome(),
            ]);
        }
    }
    table.note("Unless its name says otherwise, a contender writes distances and predecessors on one thread.");
    table.note("Peak memory is the most that any timing took beyond the result matrices; a peer's is that of its whole process.");
    document.heading("All timings");
    document.table("timings", table);
}
