//! Packed files and workbooks. Those in `tests/packed` were made by the usual tools, and hold `CLEAN`.

use std::io::{Cursor, Write};

use reknit_formats::{ReadOptions, read_from};

use crate::{assert_refused, notes, reading, solved, solved_with};

const CLEAN: &str = "from,to,weight\n1,2,1.125\n2,3,4\n";
const EXPECTED: &str = "1 2 3 | 0 1.125 5.125 | 1.125 0 4 | 5.125 4 0";
const STREAMS: [&[u8]; 3] = [
    include_bytes!("../packed/roads.csv.bz2"),
    include_bytes!("../packed/roads.csv.xz"),
    include_bytes!("../packed/roads.csv.zst"),
];
/// The sheets `About`, `Links` (under a title, from cell B3) and `Timed`, whose weight is a time of day.
const WORKBOOK: &[u8] = include_bytes!("../packed/roads.xlsx");

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn part(name: &str) -> ReadOptions {
    ReadOptions { part: Some(name.into()), ..ReadOptions::default() }
}

#[test]
fn a_packed_file_is_read_to_its_end_or_refused() {
    for packed in STREAMS {
        assert_eq!(solved(packed), EXPECTED);
        assert_eq!(reading(packed.repeat(2), &ReadOptions::default()).network.tally().merged, 2);
        for at in 10..packed.len() {
            assert_refused(&packed[..at], &["the compressed file is"]);
            let mut damaged = packed.to_vec();
            damaged[at] ^= 4;
            assert!(read_from(&damaged[..], "input", &ReadOptions::default()).is_err() || solved(&damaged) == EXPECTED);
        }
    }
}

#[test]
fn an_archives_network_is_found_or_asked_for() {
    let alone = zipped(&[("a/roads.csv.xz", STREAMS[1]), ("__MACOSX/a/._roads.csv", b"?")]);
    assert_eq!((solved(&alone).as_str(), notes(&alone).as_str()), (EXPECTED, ""));
    assert_refused(&alone[..alone.len() - 30], &["truncated"]);
    let gmns = zipped(&[("node.csv", b"7,8,9\n"), ("link.csv", CLEAN.as_bytes()), ("README.txt", b"")]);
    assert!(solved(&gmns) == EXPECTED && notes(&gmns).contains("`--part link.csv`"));
    assert!(reading(&gmns, &part("link.csv")).account.notes.is_empty());
    assert_eq!(solved_with(&gmns, &part("node.csv")), "7 8 | 0 9 | 9 0");
    assert_refused(zipped(&[("a.csv", b"1,2"), ("b.csv", b"1,2")]), &["\"a.csv\", \"b.csv\"", "--part"]);
    assert_refused((0..5).fold(CLEAN.into(), |inner: Vec<u8>, _| zipped(&[("a", &inner)])), &["nested levels"]);
}

#[test]
fn a_workbooks_sheet_is_read_as_a_table() {
    assert!(solved(WORKBOOK) == EXPECTED && notes(WORKBOOK).contains("`--part Links`"));
    assert_eq!(solved(zipped(&[("roads.xlsx", WORKBOOK)])), EXPECTED);
    assert!(!reading(WORKBOOK, &part("links")).account.notes.concat().contains("--part"));
    for (sheet, cause) in [("Timed", "line 2: the weight \"date or time"), ("Other", "\"About\", \"Links\"")] {
        let error = read_from(WORKBOOK, "input", &part(sheet)).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
