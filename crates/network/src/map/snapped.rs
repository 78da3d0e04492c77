//! Points, and where each meets the roads.

use serde::{Deserialize, Serialize};

use super::kind::RoadKind;
use super::space::{Point, Space};
use super::spot::Spot;

/// All that a question needs to know of one point.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stop {
    /// `None` if the point is too far from every road.
    pub spot: Option<Spot>,
    /// A hash of the label and the coordinates. A source and a target that agree in both are the same point.
    pub identity: u64,
}

/// How a road hangs together with the *main network*, which is the largest strong component.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    Main,
    /// Roads join it to the main network, but their directions let trips go only in or only out.
    OneWay,
    Apart,
}

/// Something that the user should know about the snapping of one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fate {
    /// It has no coordinates.
    Blank,
    TooFar,
    /// It is too far from the main network, and was not allowed on the road beside it.
    TooFarFromMain,
    /// It stays on a road outside the main network.
    CutOff(Part),
    /// It stays on a road that is no ordinary one.
    StartsOn(RoadKind),
    /// Its nearest road is poorly connected, and it went to another.
    MovedToNetwork,
    /// Its nearest road is no ordinary one, and it went to another.
    MovedFrom(RoadKind),
}

/// A list of labelled points on the roads of one map.
#[derive(Clone, Serialize, Deserialize)]
pub struct Snapped {
    pub(crate) labels: Vec<String>,
    pub(crate) stops: Vec<Stop>,
    pub(crate) given: Vec<Point>,
    pub(crate) places: Vec<Point>,
    pub(crate) gaps: Vec<f64>,
    pub(crate) max_gap: f64,
    pub(crate) space: Space,
    pub(crate) any_looks_swapped: bool,
    pub(crate) map_checksum: u32,
    /// With the points' indices, in their order. They are told once, after snapping, so picked and stored points have none.
    #[serde(skip)]
    pub(crate) fates: Vec<(usize, Fate)>,
    /// Whether the map is a plane that is known to count in metres. Only messages need this.
    #[serde(skip)]
    pub(crate) is_plane_in_metres: bool,
}

impl Stop {
    pub fn new(spot: Option<Spot>, label: &str, [x, y]: Point) -> Self {
        // Stored points keep their identities, so the hash must be the same in every release.
        let (of_label, of_place) = (crc32fast::hash(label.as_bytes()), [x.to_le_bytes(), y.to_le_bytes()]);
        Self { spot, identity: u64::from(of_label) << 32 | u64::from(crc32fast::hash(of_place.as_flattened())) }
    }

    /// Equal for two stops exactly if they are the same point.
    pub fn key(self) -> (u64, Option<(u32, u64)>) {
        (self.identity, self.spot.map(Spot::key))
    }
}

impl Snapped {
    /// The points as they were given.
    pub fn given(&self) -> &[Point] {
        &self.given
    }

    /// Each point's place on its road.
    pub fn places(&self) -> &[Point] {
        &self.places
    }

    /// The points at these indices. Panics if one is out of range.
    pub(crate) fn picked(&self, indices: &[usize]) -> Self {
        fn pick<T: Clone>(all: &[T], indices: &[usize]) -> Vec<T> {
            indices.iter().map(|&index| all[index].clone()).collect()
        }
        let (labels, stops) = (pick(&self.labels, indices), pick(&self.stops, indices));
        let [given, places] = [&self.given, &self.places].map(|points| pick(points, indices));
        Self { labels, stops, given, places, gaps: pick(&self.gaps, indices), fates: Vec::new(), ..*self }
    }
}
