//! Well-known text and binary, and the joining of their lines. A bar separates the features.

#![no_main]

use reknit_formats::ReadOptions;
use reknit_formats::internal::read_layer;
use reknit_fuzz::check;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let geometries: Vec<_> = bytes.split(|&byte| byte == b'|').map(<[u8]>::to_vec).collect();
    let join = bytes.len().is_multiple_of(2).then_some(5.0);
    check(
        read_layer(Vec::new(), &geometries, None, &ReadOptions { wants_map: true, join, ..ReadOptions::default() }),
        "",
    );
});
