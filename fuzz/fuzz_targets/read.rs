//! Any bytes give a network or an error, never a panic.
//!
//! `REKNIT_FUZZ_FORMAT` names the reader under test. Without it, the format is detected.

#![no_main]

use std::io::{Cursor, Write};
use std::sync::LazyLock;

use reknit_formats::internal::{DecimalMark, Direction, Format, find_id, find_ids};
use reknit_formats::{ReadOptions, read_from};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const SHEET: &str = "xl/worksheets/sheet2.xml";
static FORMAT: LazyLock<Option<Format>> = LazyLock::new(|| std::env::var("REKNIT_FUZZ_FORMAT").ok()?.parse().ok());

/// The length picks an option, so that the input itself stays a file that anyone can open.
fn options(length: usize) -> ReadOptions {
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
        _ => {}
    }
    options
}

/// A changed byte spoils a zip archive's checksum, so a text that starts as a sheet is put into a workbook here.
fn workbook(sheet: &[u8]) -> Vec<u8> {
    let mut old = ZipArchive::new(Cursor::new(include_bytes!("../../crates/formats/tests/packed/roads.xlsx"))).unwrap();
    let mut new = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..old.len() {
        let part = old.by_index(index).unwrap();
        if part.name().unwrap() != SHEET {
            new.raw_copy_file(part).unwrap();
        }
    }
    new.start_file(SHEET, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
    new.write_all(sheet).unwrap();
    new.finish().unwrap().into_inner()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let packed = bytes.starts_with(b"<worksheet").then(|| workbook(bytes));
    let network = match read_from(packed.as_deref().unwrap_or(bytes), "input", &options(bytes.len())) {
        Ok(reading) => reading.network,
        Err(error) => return assert!(error.to_string().starts_with("input")),
    };
    let _ = find_ids(network.ids(), &String::from_utf8_lossy(bytes));
    if network.vertex_count() <= 100 {
        network.connectivity();
        if let Ok(points) = network.map().and_then(|map| network.snap(map.places().iter().map(|&it| ("", it)), 1e9)) {
            let _ = network.question().sources(&points).targets(&points).skims();
        }
        for (vertex, id) in (0..).zip(network.ids().iter()) {
            assert_eq!(find_id(network.ids(), &id.to_string()), Ok(vertex));
        }
    }
});
