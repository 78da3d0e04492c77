//! Reads the roads and their nodes from PBF, the binary format of OpenStreetMap.

use std::io::Read;

use osmpbf::{BlobDecode, HeaderBlock, Info, PrimitiveBlock};
use reknit_network::internal::{Growth, Space};
use reknit_network::settings::FORMAT_OSM;

use super::blobs;
use super::nodes::Nodes;
use super::roads::{Extract, Road, Wanted};
use super::versions::{Version, Ways};
use crate::error::Fault;
use crate::profile::{Profile, Tags};

const HISTORY: &str = "HistoricalInformation";
const KNOWN_FEATURES: [&str; 4] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays", HISTORY];
/// The usual writers start a new PBF block after this many ways.
const WAYS_PER_PBF_BLOCK: usize = 8000;

/// Reads the roads of a PBF stream in a single pass.
///
/// A file that ends with a full PBF block of ways was probably truncated between two PBF blocks. It is rejected unless
/// `trusts_the_end` is set.
pub fn read(stream: impl Read + Send, wanted: Wanted<'_>, trusts_the_end: bool) -> Result<Extract, Fault> {
    let (mut ways, mut growth) = (Ways::default(), Growth::default());
    let (mut is_history, mut last_way_count) = (false, 0);
    // Nodes come before ways in a file. We keep their blobs compressed until we know which nodes the roads use.
    let node_blobs = blobs::filter(stream, |content, length| match content {
        BlobDecode::OsmData(pbf_block) => {
            last_way_count = pbf_block.groups().map(|group| group.ways().len()).sum();
            add_ways(&pbf_block, wanted, &mut ways)?;
            let has_nodes = pbf_block.groups().any(|group| group.nodes().len() + group.dense_nodes().len() > 0);
            growth.add(if has_nodes { length / 4 } else { 0 })?;
            Ok(has_nodes)
        }
        BlobDecode::OsmHeader(header) => {
            is_history |= header.required_features().iter().any(|feature| feature == HISTORY);
            check_features(&header).map(|()| false)
        }
        BlobDecode::Unknown(_) => Ok(false),
    })?;
    if last_way_count == WAYS_PER_PBF_BLOCK && !trusts_the_end {
        return Err(Fault::new(format!(
            "the file ends with a full PBF block of ways, so it seems truncated; \
             if it is complete, give {FORMAT_OSM:#}"
        )));
    }
    let mut extract = ways.into_extract();
    let mut history = is_history.then(History::default);
    for blob in node_blobs {
        let pbf_block = blob.to_primitiveblock().map_err(blobs::damaged)?;
        update_nodes(&pbf_block, wanted.profile, history.as_mut(), &mut extract.nodes);
    }
    Ok(extract)
}

fn check_features(header: &HeaderBlock) -> Result<(), Fault> {
    match header.required_features().iter().find(|feature| !KNOWN_FEATURES.contains(&feature.as_str())) {
        Some(feature) => Err(Fault::new(format!("extracts with {feature:?} are not read"))),
        None => Ok(()),
    }
}

fn add_ways(pbf_block: &PrimitiveBlock, wanted: Wanted<'_>, ways: &mut Ways) -> Result<(), Fault> {
    for way in pbf_block.groups().flat_map(|group| group.ways()) {
        let (id, version) = (Some(way.id()), version_of(&way.info()));
        let road = Road::of(id, way.tags(), way.refs(), wanted);
        if road.is_some() {
            let places = way.node_locations().map(|place| [place.lon(), place.lat()]);
            ways.add_places(version, way.refs().zip(places).collect())?;
        }
        ways.add(id, version, road)?;
    }
    Ok(())
}

fn update_nodes(
    pbf_block: &PrimitiveBlock,
    profile: Option<Profile>,
    mut history: Option<&mut History>,
    nodes: &mut Nodes,
) {
    for group in pbf_block.groups() {
        for node in group.nodes() {
            let is_barrier = || profile.is_some_and(|profile| profile.is_stopped_by(&Tags(node.tags().collect())));
            nodes.update(node.id(), version_of(&node.info()), [node.lon(), node.lat()], is_barrier);
        }
        for node in group.dense_nodes() {
            let degrees = [node.lon(), node.lat()];
            let version = match (node.info(), &mut history) {
                (Some(info), _) => Version::new(Some(info.version().into()), info.deleted()),
                // A deleted node is written with coordinates that are off the globe.
                (None, Some(history)) => Version::new(Some(history.count(node.id())), !Space::Degrees.holds(degrees)),
                (None, None) => Version::new(None, false),
            };
            let is_barrier = || profile.is_some_and(|profile| profile.is_stopped_by(&Tags(node.tags().collect())));
            nodes.update(node.id(), version, degrees, is_barrier);
        }
    }
}

fn version_of(info: &Info<'_>) -> Version {
    Version::new(info.version().map(i64::from), info.deleted())
}

/// Infers the versions of dense nodes in a history file.
///
/// The parser hides those versions if the file omits other metadata, such as the users. A history file lists a node's
/// versions in order, so we count the copies instead.
#[derive(Default)]
struct History {
    last_id: i64,
    copies: i64,
}

impl History {
    /// Counts one copy of a node, and returns how many consecutive copies of it there have been.
    fn count(&mut self, id: i64) -> i64 {
        self.copies = if id == self.last_id { self.copies + 1 } else { 1 };
        self.last_id = id;
        self.copies
    }
}
