//! The bytes take the place of one of a shapefile's files, whose extension is in `REKNIT_FUZZ_FORMAT`.

#![no_main]

use reknit_formats::{ReadOptions, read_from};
use reknit_fuzz::{check, with_member};

const SHAPEFILE: &[u8] = include_bytes!("../../crates/formats/tests/packed/roads-shapefile.zip");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let name = format!("roads.{}", std::env::var("REKNIT_FUZZ_FORMAT").unwrap_or("shp".into()));
    let options = ReadOptions { wants_map: true, ..ReadOptions::default() };
    check(read_from(&with_member(SHAPEFILE, &name, bytes)[..], "input", &options), "input");
});
