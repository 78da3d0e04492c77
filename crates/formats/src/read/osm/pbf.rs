//! OSM's binary syntax.

use std::io::{self, Read};
use std::sync::atomic::{AtomicU64, Ordering};

use osmpbf::{BlobDecode, BlobReader, PrimitiveBlock};
use reknit_network::internal::Growth;
use reknit_network::settings::FORMAT_OSM;

use super::roads::{Extract, Road, Wanted};
use crate::error::Fault;
use crate::profile::{Profile, Tags};

const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];
/// The usual writers start a new block after this many ways.
const FULL_BLOCK: usize = 8000;

/// `trusts_the_end` takes a file that ends with a full block of ways, as one does that was cut between two blocks.
pub fn read(stream: impl Read + Send, wanted: Wanted<'_>, trusts_the_end: bool) -> Result<Extract, Fault> {
    let (mut roads, mut growth) = (Vec::new(), Growth::default());
    // Nodes come first in a file, and wait compressed until the roads are known.
    let (mut node_blobs, mut places_on_ways) = (Vec::new(), Vec::new());
    let (position, ends) = (AtomicU64::new(0), AtomicU64::new(0));
    let (mut blob_end, mut last_way_count) = (0, 0);
    for blob in BlobReader::new(Watched { stream, position: &position, ends: &ends }) {
        // The parser takes a blob that stops early for a whole one, if what is there makes sense.
        let blob = if ends.load(Ordering::Relaxed) > 0 { Err(cut_short()) } else { blob.map_err(damaged) }?;
        let blob_start = std::mem::replace(&mut blob_end, position.load(Ordering::Relaxed));
        let block = match blob.decode().map_err(damaged)? {
            BlobDecode::OsmData(block) => block,
            BlobDecode::OsmHeader(header) => {
                match header.required_features().iter().find(|feature| !KNOWN_FEATURES.contains(&feature.as_str())) {
                    Some(feature) => return Err(Fault::new(format!("extracts with {feature:?} are not read"))),
                    None => continue,
                }
            }
            BlobDecode::Unknown(_) => continue,
        };
        last_way_count = block.groups().map(|group| group.ways().len()).sum();
        for way in block.groups().flat_map(|group| group.ways()) {
            let Some(road) = Road::of(way.tags(), way.refs(), wanted) else { continue };
            road.count_in(&mut growth)?;
            roads.push(road);
            places_on_ways.extend(way.refs().zip(way.node_locations().map(|place| [place.lon(), place.lat()])));
        }
        if block.groups().any(|group| group.nodes().len() + group.dense_nodes().len() > 0) {
            growth.add((blob_end - blob_start) as usize / 4)?;
            node_blobs.push(blob);
        }
    }
    if position.into_inner() > blob_end {
        return Err(cut_short());
    }
    if last_way_count == FULL_BLOCK && !trusts_the_end {
        return Err(Fault::new(format!(
            "the file ends with a full block of ways, so it seems cut short; if it is whole, give {FORMAT_OSM:#}"
        )));
    }
    let mut extract = Extract::of(roads);
    for (id, degrees) in places_on_ways {
        extract.place(id, degrees);
    }
    for blob in node_blobs {
        place_nodes(&blob.to_primitiveblock().map_err(damaged)?, wanted.profile, &mut extract);
    }
    Ok(extract)
}

fn place_nodes(block: &PrimitiveBlock, profile: Option<Profile>, extract: &mut Extract) {
    macro_rules! place_all {
        ($nodes:expr) => {
            for node in $nodes {
                let is_used = extract.place(node.id(), [node.lon(), node.lat()]);
                if is_used && profile.is_some_and(|profile| profile.is_stopped_by(&Tags(node.tags().collect()))) {
                    extract.bar(node.id());
                }
            }
        };
    }
    for group in block.groups() {
        place_all!(group.nodes());
        place_all!(group.dense_nodes());
    }
}

fn cut_short() -> Fault {
    Fault::new("the file is cut short: it ends inside a block")
}

fn damaged(error: osmpbf::Error) -> Fault {
    Fault::new(format!("the file is not OSM PBF, or is damaged or cut short: {error}"))
}

/// Counts the bytes that were read, and the reads that met the end.
struct Watched<'a, R> {
    stream: R,
    position: &'a AtomicU64,
    ends: &'a AtomicU64,
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        self.position.fetch_add(count as u64, Ordering::Relaxed);
        self.ends.fetch_add(u64::from(count == 0 && !buffer.is_empty()), Ordering::Relaxed);
        Ok(count)
    }
}
