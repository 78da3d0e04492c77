//! `tests/format-1` is a smoke run of 0.1 on two groups, and `tests/format-1-of-0.2` and `tests/format-1-of-0.3` are
//! synthetic ones of those versions. They stand for the folders that users keep, so they are never edited: a new format
//! gets a new folder beside them.

use std::fs;
use std::path::{Path, PathBuf};

use reknit_harness_records::Run;

use crate::made_up::{Folder, parse_records};

/// The fixture's folder, and a copy of its records.
fn copy_of(name: &str) -> (PathBuf, tempfile::TempDir) {
    let (fixture, copy) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(name), tempfile::tempdir().unwrap());
    for name in ["run.toml", "graphs.csv", "measurements.csv"] {
        fs::copy(fixture.join(name), copy.path().join(name)).unwrap();
    }
    (fixture, copy)
}

/// Rebuilds a fixture's report. For each cell of the stored Table 2, returns the column's name, the stored value and
/// the rebuilt value.
fn cells_of_table_2(name: &str) -> Vec<(String, String, String)> {
    let (fixture, copy) = copy_of(name);
    let today = Folder::report(copy.path().into()).records("table2.csv");
    let stored = parse_records(&fs::read_to_string(fixture.join("table2.csv")).unwrap());
    assert_eq!(today.len(), stored.len());
    let mut cells = Vec::new();
    for (today, stored) in today.iter().zip(stored) {
        cells.extend(stored.into_iter().map(|(column, cell)| (column.clone(), cell, today[&column].clone())));
    }
    cells
}

#[test]
fn a_folder_of_0_3_gives_the_table_that_0_3_wrote() {
    for (column, stored, today) in cells_of_table_2("format-1-of-0.3") {
        assert_eq!(today, stored, "{column}");
    }
}

#[test]
fn a_folder_of_0_2_gives_the_table_that_0_2_wrote_but_no_interval_from_two_graphs() {
    for (column, stored, today) in cells_of_table_2("format-1-of-0.2") {
        let is_interval = column.ends_with("_low") || column.ends_with("_high");
        assert_eq!(today, if is_interval { "" } else { &stored }, "{column}");
    }
}

#[test]
fn a_folder_of_format_1_still_opens() {
    let (fixture, copy) = copy_of("format-1");
    // These two figures were worked out from the file with Python's csv module.
    let cells = [("group", "U2"), ("paper_seconds", "0.025595"), ("speedup", "5.7865"), ("data", "real")];
    Folder::report(copy.path().into()).record("table2.csv", &cells);

    let run = Run::read(&fixture).unwrap();
    assert_eq!((run.graphs.len(), run.measurements.len()), (4, 88));
    assert_eq!(reknit_harness_report::compare(&run, &run, 0.0).unwrap().regressions, 0);
}
