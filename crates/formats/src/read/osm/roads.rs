//! Decides which OSM ways are roads, and splits the roads into stretches at their junctions. The PBF and XML readers
//! share this code.

use reknit_network::Point;
use reknit_network::internal::{Growth, RoadKind, Space};

use super::nodes::Nodes;
use super::overpass;
use crate::error::Fault;
use crate::links::kinds::NO_TUNNELS;
use crate::profile::{self, Profile, Tags, Travel};

const MAIN_ROADS: [&str; 5] = ["motorway", "trunk", "primary", "secondary", "tertiary"];
const MINOR_ROADS: [&str; 4] = ["unclassified", "residential", "living_street", "road"];
/// The name of the column that holds a way's id. The user can ask for it like a tag.
pub const WAY: &str = "way";
const KMH_PER_METRE_A_SECOND: f64 = 3.6;

/// An estimate of the memory that one node of one road needs until it has become part of a stretch.
const BYTES_PER_USE: usize = 96;

/// What the caller wants from a file: which tags, and the roads of which traveller.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    /// The tags whose values are kept.
    pub tags: &'a [String],
    pub profile: Option<Profile>,
}

/// An OSM way that is a road.
pub struct Road {
    /// The way's id, which XML may omit.
    pub id: Option<i64>,
    pub kind: RoadKind,
    /// The ids of the nodes. For a one-way road, they are in the direction of travel.
    pub nodes: Vec<i64>,
    pub travel: Travel,
    /// The value of each tag in [`Wanted::tags`].
    pub tags: Vec<String>,
}

/// The part of a road between two consecutive junctions. It runs in the order of the road's nodes.
pub struct Stretch<'a> {
    pub ends: [i64; 2],
    pub metres: f64,
    /// The speed in km/h, forward and backward.
    pub speeds: [f64; 2],
    /// The points of the stretch. This is empty unless the caller asked to keep the lines.
    pub line: Vec<Point>,
    pub road: &'a Road,
}

impl Stretch<'_> {
    pub fn seconds(&self, side: usize) -> f64 {
        self.metres * KMH_PER_METRE_A_SECOND / self.speeds[side]
    }
}

/// The roads of a file, and the nodes that they use.
pub struct Extract {
    pub(super) roads: Vec<Road>,
    pub(super) nodes: Nodes,
}

/// Classifies a road by its tags. A car train counts as a ferry. A motorway ramp, or a road with `motorroad=yes`,
/// counts as a motorway.
fn kind(tags: &Tags<'_>) -> RoadKind {
    if profile::is_carrier(tags) {
        RoadKind::Ferry
    } else if tags.get("tunnel").is_some_and(|value| value != "no") && !tags.has("tunnel", NO_TUNNELS) {
        RoadKind::Tunnel
    } else if tags.get("bridge").is_some_and(|value| value != "no") {
        RoadKind::Bridge
    } else if tags.has("highway", "motorway motorway_link") || tags.has("motorroad", "yes") {
        RoadKind::Motorway
    } else {
        RoadKind::Ordinary
    }
}

impl Road {
    /// Converts a way to a road, or returns `None` if its tags do not make it one.
    pub fn of<'a>(
        id: Option<i64>,
        tags: impl Iterator<Item = (&'a str, &'a str)> + Clone,
        nodes: impl Iterator<Item = i64>,
        wanted: Wanted<'_>,
    ) -> Option<Self> {
        tags.clone().find(|(key, value)| profile::gives_a_class(key, value))?;
        let tags = Tags(tags.collect());
        let mut travel = wanted.profile.map_or_else(|| without_profile(&tags), |profile| profile.travel(&tags))?;
        let mut nodes: Vec<_> = nodes.collect();
        if travel.is_open == [false, true] {
            nodes.reverse();
            travel.is_open.reverse();
            travel.speeds.reverse();
        }
        let value = |key: &String| match id.filter(|_| key == WAY) {
            Some(id) => id.to_string(),
            None => tags.get(key).unwrap_or_default().to_owned(),
        };
        Some(Self { id, kind: kind(&tags), nodes, travel, tags: wanted.tags.iter().map(value).collect() })
    }

    pub fn count_in(&self, growth: &mut Growth) -> Result<(), Fault> {
        Ok(growth.add(self.nodes.len() * BYTES_PER_USE + self.tags.iter().map(String::len).sum::<usize>())?)
    }
}

/// Applies the rules for when no profile is chosen. They accept the classes of road that cars use, ignore access tags,
/// and give no speeds.
fn without_profile(tags: &Tags<'_>) -> Option<Travel> {
    let highway = tags.get("highway").filter(|_| tags.get("area") != Some("yes"))?;
    let is_road =
        MAIN_ROADS.contains(&highway.strip_suffix("_link").unwrap_or(highway)) || MINOR_ROADS.contains(&highway);
    let stated = tags.get("oneway").filter(|value| !value.is_empty());
    let is_open =
        stated.map_or([true, !profile::implies_oneway(tags)], |value| profile::oneway(value).unwrap_or([true; 2]));
    is_road.then_some(Travel { is_open, ..Travel::default() })
}

impl Extract {
    /// Creates an extract from its roads. Their nodes have no coordinates yet.
    pub fn of(roads: Vec<Road>) -> Self {
        let nodes = Nodes::of(roads.iter().flat_map(|road| &road.nodes).copied().collect());
        Self { roads, nodes }
    }

    pub fn missing_nodes(&self) -> usize {
        self.nodes.places.iter().filter(|place| place.is_none()).count()
    }

    /// Splits the roads at shared nodes, at barriers, and where nodes are missing from the extract.
    pub fn stretches(&self, keeps_lines: bool) -> Result<Vec<Stretch<'_>>, Fault> {
        let Nodes { ids, is_shared, is_barrier, places, .. } = &self.nodes;
        let (mut stretches, mut line) = (Vec::new(), Vec::new());
        // We cut a road at a barrier by splitting the barrier's node. The first stretch that ends there keeps the OSM
        // id, and each other stretch gets a negative id that no node has.
        let (mut is_taken, mut spare) = (vec![false; ids.len()], ids.first().map_or(0, |&id| id.min(0)));
        let mut vertex = |node: usize| {
            if !is_barrier[node] || !std::mem::replace(&mut is_taken[node], true) {
                return ids[node];
            }
            spare = spare.wrapping_sub(1);
            spare
        };
        for road in &self.roads {
            let first_stretch = stretches.len();
            let positions: Vec<_> = road.nodes.iter().filter_map(|id| ids.binary_search(id).ok()).collect();
            for run in positions.split(|&node| places[node].is_none()) {
                let is_end = |at: usize| is_shared[run[at]] || is_barrier[run[at]] || at + 1 == run.len();
                let mut start = 0;
                for end in (1..run.len()).filter(|&at| is_end(at)) {
                    line.clear();
                    line.extend(run[start..=end].iter().filter_map(|&node| places[node]));
                    let (ends, metres) = ([run[start], run[end]].map(&mut vertex), Space::Degrees.length(&line));
                    let line = if keeps_lines { line.clone() } else { Vec::new() };
                    stretches.push(Stretch { ends, metres, speeds: road.travel.speeds, line, road });
                    start = end;
                }
            }
            // A ferry's duration covers its whole OSM way, so we convert it to a speed that all its stretches share.
            let metres: f64 = stretches[first_stretch..].iter().map(|stretch| stretch.metres).sum();
            if let Some(seconds) = road.travel.seconds.filter(|_| metres > 0.0)
                && positions.iter().all(|&node| places[node].is_some())
            {
                let speed = metres * KMH_PER_METRE_A_SECOND / seconds;
                stretches[first_stretch..].iter_mut().for_each(|stretch| stretch.speeds = [speed; 2]);
            }
        }
        match (stretches.is_empty(), self.roads.is_empty()) {
            (false, _) => Ok(stretches),
            (true, true) => Err(Fault::new("the extract has no roads, or is truncated before them")),
            (true, false) => Err(Fault::new(format!(
                "the extract has roads but not their nodes; export it with the nodes, or {}",
                overpass::ADVICE
            ))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn road(tags: &str) -> Option<(i64, [bool; 2])> {
        let tags = tags.split(' ').map(|tag| tag.split_once('=').unwrap());
        Road::of(None, tags, [1, 2].into_iter(), Wanted::default()).map(|road| (road.nodes[0], road.travel.is_open))
    }

    #[test]
    fn one_way_rules_are_stated_or_implied() {
        assert_eq!(road("highway=residential"), Some((1, [true, true])));
        assert_eq!(road("highway=trunk_link oneway=yes"), Some((1, [true, false])));
        assert_eq!(road("highway=primary oneway=-1"), Some((2, [true, false])));
        assert_eq!(road("highway=motorway"), Some((1, [true, false])));
        assert_eq!(road("highway=motorway oneway=no"), Some((1, [true, true])));
        assert_eq!(road("highway=motorway oneway=reversible"), Some((1, [false, false])));
        assert_eq!(road("junction=roundabout highway=tertiary"), Some((1, [true, false])));
    }

    #[test]
    fn a_road_knows_its_kind_with_and_without_a_profile() {
        for (text, expected) in [
            ("highway=primary tunnel=no bridge=no", RoadKind::Ordinary),
            ("highway=primary tunnel=building_passage", RoadKind::Ordinary),
            ("highway=primary tunnel=culvert", RoadKind::Ordinary),
            ("highway=motorway tunnel=avalanche_protector", RoadKind::Tunnel),
            ("highway=primary bridge=viaduct", RoadKind::Bridge),
            ("highway=motorway_link", RoadKind::Motorway),
            ("highway=trunk motorroad=yes", RoadKind::Motorway),
            ("highway=primary route=ferry", RoadKind::Ferry),
            ("highway=primary route=shuttle_train tunnel=yes", RoadKind::Ferry),
        ] {
            for profile in [None, Some(Profile::Car)] {
                let tags = text.split(' ').map(|tag| tag.split_once('=').unwrap());
                let road = Road::of(Some(7), tags, [1, 2].into_iter(), Wanted { tags: &[], profile }).unwrap();
                assert_eq!((road.id, road.kind), (Some(7), expected), "{text}");
            }
        }
    }

    #[test]
    fn paths_and_areas_are_no_roads() {
        for tags in ["highway=footway", "highway=residential area=yes", "highway=residential_link", "building=yes"] {
            assert_eq!(road(tags), None, "{tags}");
        }
    }
}
