//! Tables and layers of points, and tables of trips.

#![no_main]

use std::sync::LazyLock;

use reknit_formats::internal::{IdFile, PairFile};
use reknit_formats::{ReadOptions, Reading, read_from};

const STREET: &str = "from,to,km,geometry\n1,2,5,\"LINESTRING (30.5 0.5, 30.6 0.5)\"\n";
static READING: LazyLock<Reading> = LazyLock::new(|| {
    read_from(STREET.as_bytes(), "street", &ReadOptions { wants_map: true, ..ReadOptions::default() }).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (network, options, notes) = (&READING.network, ReadOptions::default(), &mut Vec::new());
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
