//! A spatial index (R-trees) that finds the roads nearest to a point, for snapping.
//!
//! The index works on the *flat map*, which is the projection of `Space::flattened`.

use rstar::{AABB, Envelope, PointDistance, RTree, RTreeObject};

use super::roads::Map;
use super::space::{Point, Space};
use super::spot::Spot;
use crate::error::Error;

/// How far a point may be from its road, unless the user says otherwise.
pub const DEFAULT_MAX_GAP: f64 = 1000.0;
/// A point that is closer to an end of its road than this share of the road's length counts as being at the junction.
/// It can then leave by any road that meets there.
const AT_THE_END: f64 = 1e-9;

/// A straight part of a road, on the flat map.
struct Segment {
    ends: [Point; 2],
    road: u32,
    /// The index of the segment within its road.
    number: u32,
}

impl Segment {
    /// Returns where the segment comes nearest to a point, as a share of its length from 0 to 1.
    fn nearest_share(&self, [x, y]: Point) -> f64 {
        let [[start_x, start_y], [end_x, end_y]] = self.ends;
        let (across, up) = (end_x - start_x, end_y - start_y);
        let share = ((x - start_x) * across + (y - start_y) * up) / (across * across + up * up);
        // A segment without length gives NaN.
        if share > 0.0 { share.min(1.0) } else { 0.0 }
    }
}

impl RTreeObject for Segment {
    type Envelope = AABB<Point>;

    fn envelope(&self) -> Self::Envelope {
        AABB::from_corners(self.ends[0], self.ends[1])
    }
}

impl PointDistance for Segment {
    fn distance_2(&self, point: &Point) -> f64 {
        let [x, y] = Space::Plane.between(self.ends[0], self.ends[1], self.nearest_share(*point));
        (x - point[0]).powi(2) + (y - point[1]).powi(2)
    }
}

/// The segments that points can be snapped to. They are divided into groups, and each group has an R-tree of its own,
/// so that it can be searched separately.
pub(crate) struct Index {
    trees: Vec<RTree<Segment>>,
    bounds: AABB<Point>,
    centre: f64,
}

/// The place on a road that is nearest to a point.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub road: u32,
    /// The distance from the point to this place, in metres or in a plane's own unit. For a map in degrees it is an
    /// approximation.
    pub gap: f64,
    segment: u32,
    /// The share of the segment that lies before the place.
    within: f64,
}

impl Index {
    /// Indexes the roads of a map. `group_of` assigns each road to one of `group_count` groups, or returns `None` to
    /// leave it out.
    pub fn of(map: &Map, group_count: usize, group_of: impl Fn(usize) -> Option<usize>) -> Self {
        let (mut groups, centre) = (Vec::from_iter((0..group_count).map(|_| Vec::new())), map.centre());
        let flat = |point| map.space.flattened(point, centre);
        let vertices: Vec<_> = map.places().iter().copied().map(flat).collect();
        for (road, group) in (0..map.road_count()).filter_map(|road| Some((road, group_of(road)?))) {
            let [mut start, last] = map.ends(road).map(|end| vertices[end as usize]);
            for (end, number) in map.bends_of(road).iter().copied().map(flat).chain([last]).zip(0..) {
                groups[group].push(Segment { ends: [start, end], road: road as u32, number });
                start = end;
            }
        }
        let trees: Vec<_> = groups.into_iter().map(RTree::bulk_load).collect();
        let bounds = trees.iter().fold(AABB::new_empty(), |bounds, tree| bounds.merged(&tree.root().envelope()));
        Self { trees, bounds, centre }
    }

    pub fn has_roads_in(&self, group: usize) -> bool {
        self.trees[group].size() > 0
    }

    /// Returns whether a point lies within the roads' bounding box, widened on every side by a tenth of its longer
    /// side.
    fn surrounds(&self, space: Space, point: Point) -> bool {
        let (bounds, flat) = (self.bounds, space.flattened(point, self.centre));
        let (low, high) = (bounds.lower(), bounds.upper());
        let margin = (high[0] - low[0]).max(high[1] - low[1]) / 10.0;
        space.holds(point) && (0..2).all(|axis| (low[axis] - margin..=high[axis] + margin).contains(&flat[axis]))
    }

    /// Returns the indices of the points, sorted by the cells of a coarse grid. Consecutive points in this order use
    /// the same parts of the trees, which then stay in the cache.
    fn order(&self, flat: &[Point]) -> Vec<u64> {
        const CELLS: f64 = 256.0;
        let (low, high) = (self.bounds.lower(), self.bounds.upper());
        let cell = |point: &Point, axis: usize| ((point[axis] - low[axis]) / (high[axis] - low[axis]) * CELLS) as u8;
        let key = |(point, number)| u64::from(cell(point, 0)) << 56 | u64::from(cell(point, 1)) << 48 | number;
        let mut order: Vec<_> = flat.iter().zip(0u64..).map(key).collect();
        order.sort_unstable();
        order.iter_mut().for_each(|key| *key &= (1 << 48) - 1);
        order
    }

    fn nearest_in(&self, group: usize, flat: Point, scale: f64) -> Option<Found> {
        let segment = self.trees[group].nearest_neighbor(flat)?;
        let (gap, within) = (segment.distance_2(&flat).sqrt() * scale, segment.nearest_share(flat));
        Some(Found { road: segment.road, gap, segment: segment.number, within })
    }

    /// Snaps the points, and returns the spot of each on its road and the coordinates of that spot.
    ///
    /// `choose` is called with a point's index and the nearest place in each group, and picks one of those places. It
    /// is not called for a point that lacks a coordinate, and the coordinates returned for such a point are NaN.
    pub fn spots(
        &self,
        map: &Map,
        points: &[Point],
        mut choose: impl FnMut(usize, &[Option<Found>]) -> Option<Found>,
    ) -> (Vec<Spot>, Vec<Point>) {
        let flat: Vec<_> = points.iter().map(|&point| map.space.flattened(point, self.centre)).collect();
        let (mut found, mut nearest) = (Vec::with_capacity(points.len()), Vec::new());
        for point in self.order(&flat).into_iter().map(|point| point as usize) {
            if points[point].iter().all(|value| value.is_finite()) {
                let scale = map.space.scale(points[point]).abs();
                nearest.clear();
                nearest.extend((0..self.trees.len()).map(|group| self.nearest_in(group, flat[point], scale)));
                found.extend(choose(point, &nearest).map(|it| (it.road, it.segment as usize, it.within, point)));
            }
        }
        // The points on one road are handled together, so that a road with many bends is measured only once.
        found.sort_unstable_by_key(|&(road, ..)| road);
        let (mut spots, mut places) = (vec![Spot::default(); points.len()], vec![[f64::NAN; 2]; points.len()]);
        let (mut line, mut lengths_before) = (Vec::new(), Vec::new());
        for of_road in found.chunk_by(|a, b| a.0 == b.0) {
            line.clear();
            line.extend(map.line(of_road[0].0 as usize));
            let (is_straight, mut length) = (line.len() == 2, 0.0);
            lengths_before.clear();
            for &[a, b] in line.array_windows().filter(|_| !is_straight) {
                lengths_before.push(length);
                length += map.space.distance(a, b);
            }
            for &(road, segment, within, point) in of_road {
                let (a, b) = (line[segment], line[segment + 1]);
                let share = match is_straight {
                    true => within,
                    false if length > 0.0 => (lengths_before[segment] + within * map.space.distance(a, b)) / length,
                    false => 0.0,
                };
                let share = if share.min(1.0 - share) < AT_THE_END { share.round() } else { share };
                (spots[point], places[point]) = (Spot { road, share }, map.space.between(a, b, within));
            }
        }
        (spots, places)
    }

    /// Checks that the points are in the map's coordinate system. Fails if most of them have their coordinates swapped,
    /// or if they look projected on a map in degrees or the reverse. Otherwise returns whether any point looks swapped.
    pub fn check(&self, space: Space, points: &[Point]) -> Result<bool, Error> {
        let misplaced = |[x, y]: Point, cause: &str| Err(Error::Misplaced(format!("points such as {x}, {y} {cause}")));
        let is_on_map = |point: Point| {
            let is_close = |group| {
                let nearest = self.nearest_in(group, space.flattened(point, self.centre), space.scale(point));
                nearest.is_some_and(|nearest| nearest.gap <= DEFAULT_MAX_GAP)
            };
            self.surrounds(space, point)
                || space == Space::Degrees && space.holds(point) && (0..self.trees.len()).any(is_close)
        };
        let outside: Vec<_> = points.iter().copied().filter(|&point| !is_on_map(point)).collect();
        let swapped: Vec<_> = outside.iter().filter(|&&[x, y]| is_on_map([y, x])).collect();
        let axes = if space == Space::Degrees { "longitude and latitude" } else { "x and y" };
        let are_degrees =
            !points.is_empty() && outside.len() == points.len() && Space::likeliest(points) == Space::Degrees;
        match points.iter().find(|&&[x, y]| !space.holds([x, y]) && !space.holds([y, x])) {
            _ if 2 * swapped.len() > points.len() => misplaced(
                *swapped[0],
                &format!(
                    "lie off the map, but would lie on it with their coordinates swapped; give {axes}, in that order"
                ),
            ),
            Some(&point) if space == Space::Degrees => {
                misplaced(point, "look projected, and the map is in degrees; convert them to longitude and latitude")
            }
            Some(&point) => misplaced(point, "are too large"),
            None if space == Space::Plane && are_degrees && !self.surrounds(space, [0.0; 2]) => {
                misplaced(points[0], "look like degrees, and the map is projected; convert them to its coordinates")
            }
            None => Ok(!swapped.is_empty()),
        }
    }
}
