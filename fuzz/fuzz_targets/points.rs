//! Tables and layers of points, and tables of trips.

#![no_main]

use reknit_formats::internal::{IdFile, PairFile};
use reknit_formats::{ReadOptions, read_from};

const STREET: &str = "from,to,km,geometry\n1,2,5,\"LINESTRING (30.5 0.5, 30.6 0.5)\"\n";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (options, notes) = (ReadOptions { wants_map: true, ..ReadOptions::default() }, &mut Vec::new());
    let network = read_from(STREET.as_bytes(), "street", &options).unwrap().network;
    let stored = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&stored, bytes).unwrap();
    let file = IdFile::at(stored.path());
    if let Ok(places) = file.points(&options, notes) {
        assert_eq!(places.labels.len(), places.points.len());
        let _ = network.snap(places.labels.into_iter().zip(places.points), 1000.0).map(|side| side.notes());
    }
    if let Ok(PairFile::Points(mut trips)) = file.pairs(&options, notes).and_then(|it| it.open(network.ids(), notes))
        && let Ok(batch) = trips.next_batch(100, network.map().unwrap(), notes)
    {
        assert!(batch.ends.iter().all(|ends| ends.len() == batch.labels.len()));
        let _ = network.snap_trips(batch.labels, batch.ends, 1000.0, Default::default());
    }
});
