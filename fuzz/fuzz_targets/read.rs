//! Any bytes give a network or an error, never a panic.
//!
//! `REKNIT_FUZZ_FORMAT` names the reader under test. Without it, the format is detected.

#![no_main]

use std::sync::LazyLock;

use reknit_formats::{DecimalMark, Direction, Format, ReadOptions, find_id, find_ids, read_from};

static FORMAT: LazyLock<Option<Format>> = LazyLock::new(|| std::env::var("REKNIT_FUZZ_FORMAT").ok()?.parse().ok());

/// The length picks an option, so that the input itself stays a file that anyone can open.
fn options(length: usize) -> ReadOptions {
    let mut options = ReadOptions { format: *FORMAT, ..ReadOptions::default() };
    match length % 16 {
        0 => options.unweighted = true,
        1 => options.weight = Some("3".into()),
        2 => options.direction = Some(Direction::Undirected),
        3 => options.decimal = Some(DecimalMark::Comma),
        4 => options.columns = Some(("2".into(), "1".into())),
        5 => options.no_header = true,
        _ => {}
    }
    options
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let network = match read_from(bytes, "input", &options(bytes.len())) {
        Ok(reading) => reading.network,
        Err(error) => return assert!(error.to_string().starts_with("input")),
    };
    let _ = find_ids(network.ids(), &String::from_utf8_lossy(bytes));
    if network.vertex_count() <= 100 {
        network.connectivity();
        for (vertex, id) in (0..).zip(network.ids().iter()) {
            assert_eq!(find_id(network.ids(), &id.to_string()), Ok(vertex));
        }
    }
});
