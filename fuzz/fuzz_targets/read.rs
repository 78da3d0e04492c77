//! Any bytes give a network or an error, never a panic.
//!
//! `REKNIT_FUZZ_FORMAT` names the reader under test. Without it, the format is detected.

#![no_main]

use std::sync::LazyLock;

use reknit_formats::internal::{DecimalMark, Direction, Format, find_ids};
use reknit_formats::{ReadOptions, read_from};
use reknit_fuzz::{check, with_member};

const WORKBOOK: &[u8] = include_bytes!("../../crates/formats/tests/packed/roads.xlsx");
const SHEET: &str = "xl/worksheets/sheet2.xml";
static FORMAT: LazyLock<Option<Format>> = LazyLock::new(|| std::env::var("REKNIT_FUZZ_FORMAT").ok()?.parse().ok());

/// The length picks an option, so that the input itself stays a file that anyone can open.
fn options(length: usize) -> ReadOptions {
    // A GeoPackage's length is always a multiple of its page size.
    let length = if *FORMAT == Some(Format::GeoPackage) { 31 } else { length };
    let mut options = ReadOptions { format: *FORMAT, wants_map: !length.is_multiple_of(3), ..ReadOptions::default() };
    match length % 16 {
        0 => options.unweighted = true,
        1 => options.weight = Some("3".into()),
        2 => options.direction = Some(Direction::Undirected),
        3 => options.decimal = Some(DecimalMark::Comma),
        4 => options.columns = Some(("2".into(), "1".into())),
        5 => options.no_header = true,
        6 => options.oneway = Some("3".into()),
        7 => options.reverse_weight = Some("4".into()),
        8 => options.keep = vec!["3=1,a".parse().unwrap()],
        9 => options.direction = Some(Direction::Directed),
        10 => options.node_ids = Some("name".into()).filter(|_| *FORMAT == Some(Format::GraphMl)),
        11 => options.along = vec!["3,x=-{4}/{3}".into()],
        12 => options.weight = Some("2*{3}-{4}".into()),
        13 | 14 => options.profile = ["car", "bike"][length % 2].parse().ok(),
        _ => options.join = Some(5.0).filter(|_| length % 32 == 15),
    }
    options
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let packed = bytes.starts_with(b"<worksheet").then(|| with_member(WORKBOOK, SHEET, bytes));
    let outcome = read_from(packed.as_deref().unwrap_or(bytes), "input", &options(bytes.len()));
    if let Ok(reading) = &outcome {
        let _ = find_ids(reading.network.ids(), &String::from_utf8_lossy(bytes));
    }
    check(outcome, "input");
});
