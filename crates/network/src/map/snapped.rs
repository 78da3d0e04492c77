//! Points, and where each meets the roads.

use serde::{Deserialize, Serialize};

use super::space::{Point, Space};
use super::spot::Spot;
use crate::settings::MAX_SNAP;

const NAMED_IN_A_NOTE: usize = 10;

/// All that a question needs to know of one point.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stop {
    /// `None` if the point is too far from every road.
    pub spot: Option<Spot>,
    /// A hash of the label and the coordinates. A source and a target that agree in both are the same point.
    pub identity: u64,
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

    /// Each point's nearest place on a road.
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
        Self { labels, stops, given, places, gaps: pick(&self.gaps, indices), ..*self }
    }

    /// The median and the largest gap of the points that are near enough, in words.
    pub fn account(&self) -> String {
        let mut gaps: Vec<_> = self.gaps.iter().copied().filter(|&gap| gap <= self.max_gap).collect();
        gaps.sort_unstable_by(f64::total_cmp);
        let (count, unit) = (gaps.len(), self.space.unit());
        let start = format!("{count} of {} snapped", self.gaps.len());
        let Some(largest) = gaps.last() else { return start };
        let median = gaps[(count - 1) / 2].midpoint(gaps[count / 2]);
        format!("{start}; median gap {median:.1} {unit}, largest {largest:.1} {unit}")
    }

    /// Names the points that are too far from every road.
    pub fn note(&self) -> Option<String> {
        let far: Vec<_> = (0..self.gaps.len()).filter(|&point| self.stops[point].spot.is_none()).collect();
        far.first()?;
        let unit = self.space.unit();
        let named =
            far.iter().take(NAMED_IN_A_NOTE).map(|&it| format!("{:?} ({:.0} {unit})", self.labels[it], self.gaps[it]));
        let more = far.len().checked_sub(NAMED_IN_A_NOTE + 1).map(|rest| format!("and {} more", rest + 1));
        let (named, max_gap) = (named.chain(more).collect::<Vec<_>>().join(", "), self.max_gap);
        let hint =
            if self.any_looks_swapped { "; some would lie on the map with their coordinates swapped" } else { "" };
        Some(format!(
            "no paths for points further than {max_gap} {unit} from a road: {named}; {MAX_SNAP} sets the limit{hint}"
        ))
    }
}
