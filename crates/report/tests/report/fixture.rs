//! `tests/format-1` is a smoke run on two groups. It stands for the folders that users keep, so it is
//! never edited: a new format gets a new folder beside it.

use std::fs;
use std::path::Path;

use reknit_records::Run;

use crate::made_up::Folder;

#[test]
fn a_folder_of_format_1_still_opens() {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-1");
    let copy = tempfile::tempdir().unwrap();
    for name in ["run.toml", "graphs.csv", "measurements.csv"] {
        fs::copy(fixture.join(name), copy.path().join(name)).unwrap();
    }
    // These two figures were worked out from the file with Python's csv module.
    let cells = [("group", "U2"), ("paper_seconds", "0.025595"), ("speedup", "5.7865"), ("data", "real")];
    Folder::report(copy.path().into()).record("table2.csv", &cells);

    let run = Run::read(&fixture).unwrap();
    assert_eq!((run.graphs.len(), run.measurements.len()), (4, 88));
    assert_eq!(reknit_report::compare(&run, &run, 0.0).unwrap().regressions, 0);
}
