//! What the fuzz targets share.

use std::io::{Cursor, Write};

use reknit_formats::internal::find_id;
use reknit_formats::{ReadError, Reading};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

/// The zip archive with other bytes for one of its files. A byte that the fuzzer changed in the archive itself would only
/// spoil a checksum.
pub fn with_member(archive: &[u8], name: &str, bytes: &[u8]) -> Vec<u8> {
    let (mut old, mut new) = (ZipArchive::new(Cursor::new(archive)).unwrap(), ZipWriter::new(Cursor::new(Vec::new())));
    for index in 0..old.len() {
        let part = old.by_index(index).unwrap();
        if part.name().unwrap() != name {
            new.raw_copy_file(part).unwrap();
        }
    }
    new.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
    new.write_all(bytes).unwrap();
    new.finish().unwrap().into_inner()
}

/// An error must name its `file`. A small network must answer questions about its own places and ids.
pub fn check(outcome: Result<Reading, ReadError>, file: &str) {
    let network = match outcome {
        Ok(reading) => reading.network,
        Err(error) => return assert!(error.to_string().starts_with(file)),
    };
    if network.vertex_count() <= 100 {
        network.connectivity();
        if let Ok(points) = network.map().and_then(|map| network.snap(map.places().iter().map(|&it| ("", it)), 1e9)) {
            let _ = network.question().sources(&points).targets(&points).skims();
        }
        for (vertex, id) in (0..).zip(network.ids().iter()) {
            assert_eq!(find_id(network.ids(), &id.to_string()), Ok(vertex));
        }
    }
}
