//! OpenStreetMap PBF: the roads that cars can use, from junction to junction.

pub mod city;

use std::io::Read;

use osmpbf::{Blob, BlobDecode, BlobReader};
use reknit_network::{Length, Links, Way};

use crate::error::Fault;
use crate::{Direction, Format, ReadOptions, Reading};

const MAIN_ROADS: [&str; 5] = ["motorway", "trunk", "primary", "secondary", "tertiary"];
const MINOR_ROADS: [&str; 4] = ["unclassified", "residential", "living_street", "road"];
const KNOWN_FEATURES: [&str; 2] = ["OsmSchema-V0.6", "DenseNodes"];
/// The Earth's mean radius in metres.
const EARTH_RADIUS: f64 = 6_371_009.0;

struct Road {
    /// In the direction of travel.
    nodes: Vec<i64>,
    way: Way,
}

/// The part of a road between two junctions.
struct Stretch {
    ends: [i64; 2],
    metres: f64,
    way: Way,
}

/// The nodes that roads use, ascending.
struct Nodes {
    ids: Vec<i64>,
    is_shared: Vec<bool>,
    /// Latitude and longitude in radians. An extract that was cut at a border lacks some.
    places: Vec<Option<[f64; 2]>>,
}

pub fn read(stream: impl Read + Send, options: &ReadOptions) -> Result<Reading, Fault> {
    if let Some(weight) = options.weight.as_ref().filter(|weight| !weight.eq_ignore_ascii_case("length")) {
        return Err(Fault::new(format!("there is no weight {weight:?}; that of an OSM extract is length")));
    }
    let (stretches, missing_nodes) = read_stretches(stream)?;
    let mut links = Links::new();
    for Stretch { ends: [from, to], metres, way } in stretches {
        // Whole millimetres hide the last bits of the sine, which differ between platforms.
        let weight = if options.unweighted { 1.0 } else { (metres * 1000.0).round() / 1000.0 };
        let way = if options.direction == Some(Direction::Undirected) { Way::Both } else { way };
        links.add(from, to, Length::Real(weight), way)?;
    }
    let note = format!("{missing_nodes} nodes of roads lie outside the extract; those roads end at its border");
    Ok(Reading {
        network: links.into_network()?,
        format: Format::OsmPbf,
        weight: (!options.unweighted).then(|| "length in metres".to_owned()),
        notes: (missing_nodes > 0).then_some(note).into_iter().collect(),
    })
}

/// All stretches, and the number of their roads' nodes that the file lacks.
fn read_stretches(stream: impl Read + Send) -> Result<(Vec<Stretch>, usize), Fault> {
    let (roads, node_blobs) = read_roads(stream)?;
    let nodes = Nodes::read(&roads, node_blobs)?;
    let mut stretches = Vec::new();
    for road in &roads {
        let positions: Vec<_> = road.nodes.iter().filter_map(|id| nodes.ids.binary_search(id).ok()).collect();
        for run in positions.split(|&node| nodes.places[node].is_none()) {
            let Some((&first, rest)) = run.split_first() else { continue };
            let (mut start, mut previous, mut metres) = (first, first, 0.0);
            for (index, &node) in rest.iter().enumerate() {
                metres += nodes.places[previous].zip(nodes.places[node]).map_or(0.0, |(a, b)| great_circle(a, b));
                previous = node;
                if nodes.is_shared[node] || index + 1 == rest.len() {
                    stretches.push(Stretch { ends: [nodes.ids[start], nodes.ids[node]], metres, way: road.way });
                    (start, metres) = (node, 0.0);
                }
            }
        }
    }
    if stretches.is_empty() {
        return Err(Fault::new("the extract has no roads, or is cut short before them"));
    }
    Ok((stretches, nodes.places.iter().filter(|place| place.is_none()).count()))
}

/// The roads, and the blocks that have nodes. Nodes come first in a file, and wait compressed until the roads are known.
fn read_roads(stream: impl Read + Send) -> Result<(Vec<Road>, Vec<Blob>), Fault> {
    let mut roads = Vec::new();
    let mut node_blobs = Vec::new();
    for blob in BlobReader::new(stream) {
        let blob = blob.map_err(damaged)?;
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
        roads.extend(block.groups().flat_map(|group| group.ways()).filter_map(|way| Road::of(way.tags(), way.refs())));
        if block.groups().any(|group| group.nodes().len() + group.dense_nodes().len() > 0) {
            node_blobs.push(blob);
        }
    }
    Ok((roads, node_blobs))
}

fn damaged(error: osmpbf::Error) -> Fault {
    Fault::new(format!("the file is not OSM PBF, or is damaged or cut short: {error}"))
}

impl Road {
    fn of<'a>(tags: impl Iterator<Item = (&'a str, &'a str)>, nodes: impl Iterator<Item = i64>) -> Option<Self> {
        let (mut highway, mut oneway, mut junction) = ("", "", "");
        for (key, value) in tags {
            match key {
                "highway" => highway = value,
                "oneway" => oneway = value,
                "junction" => junction = value,
                "area" if value == "yes" => return None,
                _ => {}
            }
        }
        let class = highway.strip_suffix("_link").unwrap_or(highway);
        if !MAIN_ROADS.contains(&class) && !MINOR_ROADS.contains(&highway) {
            return None;
        }
        let mut nodes: Vec<_> = nodes.collect();
        let way = match oneway {
            "yes" | "true" | "1" => Way::Forward,
            "-1" | "reverse" => {
                nodes.reverse();
                Way::Forward
            }
            "" if highway == "motorway" || matches!(junction, "roundabout" | "circular") => Way::Forward,
            _ => Way::Both,
        };
        (nodes.len() >= 2).then_some(Self { nodes, way })
    }
}

impl Nodes {
    fn read(roads: &[Road], blobs: Vec<Blob>) -> Result<Self, Fault> {
        let mut uses: Vec<_> = roads.iter().flat_map(|road| &road.nodes).copied().collect();
        uses.sort_unstable();
        let (ids, is_shared): (Vec<_>, _) = uses.chunk_by(i64::eq).map(|same| (same[0], same.len() > 1)).unzip();
        let mut places = vec![None; ids.len()];
        for blob in blobs {
            for group in blob.to_primitiveblock().map_err(damaged)?.groups() {
                let plain = group.nodes().map(|node| (node.id(), [node.lat(), node.lon()]));
                for (id, degrees) in plain.chain(group.dense_nodes().map(|node| (node.id(), [node.lat(), node.lon()])))
                {
                    if let Ok(position) = ids.binary_search(&id) {
                        places[position] = Some(degrees.map(f64::to_radians));
                    }
                }
            }
        }
        Ok(Self { ids, is_shared, places })
    }
}

/// Metres, by the haversine formula.
fn great_circle([latitude_a, longitude_a]: [f64; 2], [latitude_b, longitude_b]: [f64; 2]) -> f64 {
    let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
    let central =
        haversine(latitude_b - latitude_a) + latitude_a.cos() * latitude_b.cos() * haversine(longitude_b - longitude_a);
    2.0 * EARTH_RADIUS * central.clamp(0.0, 1.0).sqrt().asin()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn road(tags: &str) -> Option<(Vec<i64>, Way)> {
        let tags = tags.split(' ').map(|tag| tag.split_once('=').unwrap());
        Road::of(tags, [1, 2].into_iter()).map(|road| (road.nodes, road.way))
    }

    #[test]
    fn one_way_rules_are_stated_or_implied() {
        assert_eq!(road("highway=residential"), Some((vec![1, 2], Way::Both)));
        assert_eq!(road("highway=trunk_link oneway=yes"), Some((vec![1, 2], Way::Forward)));
        assert_eq!(road("highway=primary oneway=-1"), Some((vec![2, 1], Way::Forward)));
        assert_eq!(road("highway=motorway"), Some((vec![1, 2], Way::Forward)));
        assert_eq!(road("highway=motorway oneway=no"), Some((vec![1, 2], Way::Both)));
        assert_eq!(road("junction=roundabout highway=tertiary"), Some((vec![1, 2], Way::Forward)));
    }

    #[test]
    fn paths_and_areas_are_no_roads() {
        for tags in ["highway=footway", "highway=residential area=yes", "highway=residential_link", "building=yes"] {
            assert_eq!(road(tags), None, "{tags}");
        }
    }

    #[test]
    fn equator_to_pole_is_a_quarter_circle() {
        let right_angle = std::f64::consts::FRAC_PI_2;
        assert!((great_circle([0.0, 1.0], [right_angle, 2.0]) - 10_007_557.5).abs() < 0.1);
    }
}
