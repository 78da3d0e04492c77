//! What a run set out to measure and did not.

use reknit_records::{Run, Status};

use crate::document::Document;
use crate::escape::markdown;
use crate::group::{Group, distinct};
use crate::number::counted;
use crate::series::has_failed;
use crate::table::Role::Plain;
use crate::table::{SYNTHETIC_NOTE, Table, cells};

/// What a reader must know before any figure.
pub fn add_warnings(document: &mut Document, run: &Run) {
    if run.metadata.synthetic {
        document.finding(&format!("**Synthetic data.** {SYNTHETIC_NOTE}"));
    }
    if !run.metadata.finished {
        document.finding("**This run is not finished.** The figures cover what has been measured so far.");
    }
    let failures = run.measurements.iter().filter(|row| has_failed(row));
    let wrong = failures.clone().filter(|row| row.status == Status::Wrong).count();
    if wrong > 0 {
        document.finding(&format!("**The verifier rejected {}.**", counted(wrong, "result")));
    }
    if failures.clone().count() > wrong {
        document.finding(&format!("**{} timed out or crashed.**", counted(failures.count() - wrong, "timing")));
    }
    for skipped in &run.metadata.skipped {
        document.finding(&format!("Group {} was skipped: {}", markdown(&skipped.group), markdown(&skipped.reason)));
    }
}

pub fn add_table(document: &mut Document, groups: &[Group]) {
    let mut table = Table::new(
        "Timings without a result",
        &[
            ("contender", "Contender", Plain),
            ("status", "Status", Plain),
            ("groups", "Groups", Plain),
            ("timings", "Timings", Plain),
            ("note", "Reason", Plain),
        ],
    );
    let mut failures = Vec::new();
    for group in groups {
        for series in &group.series {
            let rows = series.rows.iter().filter(|row| row.status != Status::Ok);
            failures.extend(rows.map(|row| ((series.setup.label(), row.status, &row.note), group.name.as_str())));
        }
    }
    for cause @ (contender, status, note) in distinct(failures.iter().map(|(cause, _)| cause)) {
        let places: Vec<_> = failures.iter().filter(|failure| failure.0 == *cause).map(|failure| failure.1).collect();
        let count = places.len();
        table.row(cells![contender.as_str(), status.name(), distinct(places).join(", "), count, note.as_str()]);
    }
    if !table.is_empty() {
        document.heading("What is missing");
        document.inline_table(table);
    }
}
