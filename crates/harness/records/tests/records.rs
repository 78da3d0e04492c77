use std::fs;

use reknit_harness_records::{Error, Log, Measurement, Metadata, Run, Skipped};
use tempfile::{TempDir, tempdir};

const NAMES: [&str; 6] = ["=A1", "'quoted", "a,\"b\"\nc", " @x", "Уфа", ""];

fn rows() -> Vec<Measurement> {
    let row = |name: &str| Measurement {
        graph: name.into(),
        note: name.into(),
        seconds: Some(0.1 + 0.2),
        i_max: Some(-1),
        ..Measurement::default()
    };
    NAMES.map(row).into()
}

fn folder_with(rows: &[Measurement]) -> (TempDir, String) {
    let folder = tempdir().unwrap();
    Metadata::default().write(folder.path()).unwrap();
    let (mut log, _) = Log::open(folder.path()).unwrap();
    rows.iter().for_each(|row| log.append(row).unwrap());
    let text = fs::read_to_string(folder.path().join("measurements.csv")).unwrap();
    (folder, text)
}

#[test]
fn the_file_starts_with_the_promised_columns_and_holds_no_formula() {
    let (_folder, text) = folder_with(&rows());
    assert!(text.starts_with(
        "group,graph,vertices,arcs,contender,threads,repeat,seconds,sources_timed,verified,status,outputs,\
         d_max,i_max,n_min,"
    ));
    assert!(text.contains(",'=A1,") && text.contains(",' @x,") && text.contains(",-1,"));
}

#[test]
fn a_kill_at_any_byte_loses_only_the_torn_row() {
    let rows = rows();
    let ends: Vec<usize> = (1..=rows.len()).map(|count| folder_with(&rows[..count]).1.len()).collect();
    let (folder, text) = folder_with(&rows);
    let path = folder.path().join("measurements.csv");
    for cut in 0..=text.len() {
        fs::write(&path, &text.as_bytes()[..cut]).unwrap();
        let whole = ends.iter().filter(|&&end| end <= cut).count();
        assert_eq!(Run::read(folder.path()).unwrap().measurements, rows[..whole]);
        let (mut log, kept) = Log::<Measurement>::open(folder.path()).unwrap();
        rows[kept.len()..].iter().for_each(|row| log.append(row).unwrap());
        assert_eq!(fs::read_to_string(&path).unwrap(), text, "cut at {cut}");
    }
}

#[test]
fn a_damaged_row_is_an_error_that_names_its_line_and_nothing_is_cut() {
    let (folder, text) = folder_with(&rows()[..2]);
    let path = folder.path().join("measurements.csv");
    for (damage, reason) in [("soon", "`seconds`"), ("NaN", "NaN"), ("", "empty"), ("1,2", "cells"), ("\"1", "quote")] {
        let damaged = text.replacen("0.30000000000000004", damage, 1);
        fs::write(&path, &damaged).unwrap();
        let message = Log::<Measurement>::open(folder.path()).unwrap_err().to_string();
        assert!(message.contains("line 2") && message.contains(reason), "{message}");
        assert_eq!(fs::read_to_string(&path).unwrap(), damaged);
    }
}

#[test]
fn metadata_comes_back_as_written() {
    let folder = tempdir().unwrap();
    let metadata = Metadata {
        seeds: [("pieces".into(), u64::MAX)].into(),
        inputs: [("a \"b\".gr".into(), "00ff".into())].into(),
        skipped: vec![Skipped { group: "U20".into(), reason: "no memory".into() }],
        ..Metadata::default()
    };
    metadata.write(folder.path()).unwrap();
    assert_eq!(Metadata::read(folder.path()).unwrap(), metadata);
}

#[test]
fn other_folders_and_newer_formats_are_refused() {
    let folder = tempdir().unwrap();
    assert!(matches!(Run::read(folder.path()), Err(Error::NotARun(_))));
    fs::write(folder.path().join("run.toml"), "format_version = 2\nkind = \"new\"\n").unwrap();
    assert!(matches!(Run::read(folder.path()), Err(Error::NewerFormat { found: 2, .. })));
}
