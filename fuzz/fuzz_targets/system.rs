//! The code or the well-known text of a coordinate system, for a layer and for points that are converted to it.

#![no_main]

use reknit_formats::ReadOptions;
use reknit_formats::internal::{Conversion, read_layer};
use reknit_fuzz::check;

libfuzzer_sys::fuzz_target!(|system: &str| {
    let options = ReadOptions { wants_map: true, ..ReadOptions::default() };
    for line in ["LINESTRING (8.5 47.5, 8.6 47.6)", "LINESTRING (530000 180000, 531000 181000)"] {
        let outcome = read_layer(Vec::new(), &[line.into()], Some(system.into()), &options);
        if let Some(map) = outcome.as_ref().ok().and_then(|reading| reading.network.map().ok()) {
            let points = [[8.5, 47.5], [-180.0, 90.0]];
            let conversion = Conversion::to(map, &points, Some("EPSG:4326"), None, &mut Vec::new());
            let _ = conversion.and_then(|it| it.points(&points));
        }
        check(outcome, "");
    }
});
