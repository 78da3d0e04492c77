//! What a run set out to measure and did not, and what casts doubt on its figures.

use std::collections::BTreeSet;

use reknit_harness_records::Status;

use crate::document::Document;
use crate::group::{Group, distinct};
use crate::methods::is_users;
use crate::number::counted;
use crate::series::{has_failed, is_scaled_whole};
use crate::table::Role::Plain;
use crate::table::{SYNTHETIC_NOTE, Table, cells};
use crate::view::View;

/// Adds the warnings that a reader must see before any figure.
pub fn add_warnings(document: &mut Document, view: &View) {
    let run = view.run;
    if run.metadata.synthetic {
        document.warning(format!(
            "{SYNTHETIC_NOTE} For real roads, run with network access, or give the data's folder with --data."
        ));
    }
    if run.metadata.build.flags.starts_with("debug ") {
        document.warning("This run used a debug build of reknit, so its times are misleading. Use a release build.");
    }
    if !run.metadata.finished {
        document.warning("This run is not finished. The figures cover what has been measured so far.");
    }
    let failures = run.measurements.iter().filter(|row| has_failed(row));
    let wrong = failures.clone().filter(|row| row.status == Status::Wrong).count();
    if wrong > 0 {
        document.warning(format!("The check of the results found {}.", counted(wrong, "wrong result")));
    }
    if failures.clone().count() > wrong {
        document.warning(format!("{} timed out or crashed.", counted(failures.count() - wrong, "timing")));
    }
    // The table of what is missing has every reason, but these contenders are what the user came for.
    let contenders = distinct(run.measurements.iter().map(|row| &row.contender));
    for name in contenders.into_iter().filter(|name| is_users(name) || view.is_chosen(name)) {
        let rows: Vec<_> = run.measurements.iter().filter(|row| row.contender == *name).collect();
        if rows.iter().all(|row| row.status != Status::Ok) {
            let (status, reason) = (rows[0].status.name(), &rows[0].note);
            document.warning(format!("The contender {name} has no result at all ({status}: {reason})."));
        }
    }
    let doubted = run.measurements.iter().filter(|row| row.status == Status::Ok && !row.note.is_empty());
    for (contender, doubt) in distinct(doubted.map(|row| (&row.contender, &row.note))) {
        document.warning(format!("The times of {contender} cannot be right: {doubt}."));
    }
    for group in view.groups.iter().filter(|group| has_copies(group)) {
        document.warning(format!(
            "Group {} holds the same graph more than once, so its intervals understate the differences between graphs.",
            group.name
        ));
    }
    for skipped in &run.metadata.skipped {
        document.warning(format!("Group {} was skipped: {}", skipped.group, skipped.reason));
    }
    for peer in distinct(run.measurements.iter().filter(|row| is_scaled_whole(row)).map(|row| &row.contender)) {
        document.warning(format!(
            "The program {peer} was timed on a sample of the sources and reported no preprocessing, so its whole time \
             was scaled up. If it does preprocess, the times marked § are too high. Have it print \
             preprocessing_seconds, even if that is 0, or set sample = false in its peers file."
        ));
    }
}

fn has_copies(group: &Group) -> bool {
    let mut seen = BTreeSet::new();
    group.graphs.iter().filter_map(|graph| graph.sha256.as_ref()).any(|hash| !seen.insert(hash))
}

pub fn add_table(document: &mut Document, view: &View) {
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
    for group in &view.groups {
        for series in &group.series {
            let rows = series.rows.iter().filter(|row| row.status != Status::Ok);
            failures.extend(rows.map(|row| ((view.label(&series.setup), row.status, &row.note), group.name.as_str())));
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
