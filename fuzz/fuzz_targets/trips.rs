//! Tables of trips, in every format.

#![no_main]

use std::sync::LazyLock;

use reknit_formats::internal::{Axis, IdFile};
use reknit_formats::{ReadOptions, read_from};
use reknit_network::Network;

const ROAD: &str = "from,to,km\n1,2,5\n2,3,4\n3,4,1\n";
static NETWORK: LazyLock<Network> =
    LazyLock::new(|| read_from(ROAD.as_bytes(), "road", &ReadOptions::default()).unwrap().network);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let stored = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&stored, bytes).unwrap();
    let axes = [(); 2].map(|()| Axis::new(&NETWORK, None));
    if let Ok(demand) = IdFile::at(stored.path()).trips(axes, &ReadOptions::default(), &mut Vec::new()) {
        let [sources, targets] = &demand.sides;
        NETWORK.question().sources(sources).targets(targets).load_trips(&demand.trips).unwrap();
    }
});
