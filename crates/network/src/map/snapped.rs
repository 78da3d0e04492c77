//! Points that have been snapped, each with the place where it meets the roads.

use serde::{Deserialize, Serialize};

use super::kind::RoadKind;
use super::space::{Point, Space};
use super::spot::Spot;

/// A snapped point, reduced to what a question needs to know about it.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stop {
    /// The point's place on its road, or `None` if it has no coordinates or is too far from the roads.
    pub spot: Option<Spot>,
    /// A hash of the label and the coordinates. A source and a target that agree in both are the same point.
    pub identity: u64,
}

/// How a road is connected to the *main network*, which is the largest strong component.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    Main,
    /// Roads join this road to the main network, but their directions do not allow trips both in and out.
    OneWay,
    /// No road joins this road to the main network.
    Apart,
}

/// An outcome of snapping one point that the user should be told about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fate {
    /// The point has no coordinates.
    Blank,
    /// The point is too far from every road.
    TooFar,
    /// The point is too far from the main network, and the rule does not allow the road beside it.
    TooFarFromMain,
    /// The point was snapped to a road outside the main network.
    CutOff(Part),
    /// The point was snapped to a tunnel, a bridge, a motorway or a ferry.
    StartsOn(RoadKind),
    /// The nearest road is poorly connected, so the point was moved to another.
    MovedToNetwork,
    /// The nearest road is of this special kind, so the point was moved to an ordinary road.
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
    /// The fates, each with the index of its point, in the order of the points. They are reported once, right after
    /// snapping, so picked and stored points have none.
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

    /// Returns a key that is equal for two stops exactly if they are the same point.
    pub fn key(self) -> (u64, Option<(u32, u64)>) {
        (self.identity, self.spot.map(Spot::key))
    }
}

impl Snapped {
    /// Returns the coordinates of the points as they were given.
    pub fn given(&self) -> &[Point] {
        &self.given
    }

    /// Returns the coordinates of each point's place on its road.
    pub fn places(&self) -> &[Point] {
        &self.places
    }

    /// Returns the points at these indices. Panics if an index is out of range.
    pub(crate) fn picked(&self, indices: &[usize]) -> Self {
        fn pick<T: Clone>(all: &[T], indices: &[usize]) -> Vec<T> {
            indices.iter().map(|&index| all[index].clone()).collect()
        }
        let (labels, stops) = (pick(&self.labels, indices), pick(&self.stops, indices));
        let [given, places] = [&self.given, &self.places].map(|points| pick(points, indices));
        Self { labels, stops, given, places, gaps: pick(&self.gaps, indices), fates: Vec::new(), ..*self }
    }
}
