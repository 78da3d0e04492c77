//! The *frame* is the rectangle of the page in which the map itself is drawn, its viewport. This module chooses the
//! frame's size and scale, converts coordinates to positions in it, and clips lines to it.
//!
//! A network's coordinates are first projected on to a *flat map*, with Mercator's projection if they are degrees. They
//! are then scaled to *frame units*, which are tenths of a pixel.

use reknit_network::Point;
use reknit_network::internal::{Map, Space};

use super::extent::{Extent, apart};
use super::numbers::quantile;

/// The number of frame units in a pixel. Positions are written as whole units, which keeps the file small.
pub const UNITS_PER_PIXEL: f64 = 10.0;
const LONG_SIDE: f64 = 720.0 * UNITS_PER_PIXEL;
/// The least length of a side, so that places along one line still get a frame that shows their surroundings.
const SHORTEST_SIDE: f64 = 360.0 * UNITS_PER_PIXEL;
/// The room between the outermost places and the frame's edge.
const MARGIN: f64 = 32.0 * UNITS_PER_PIXEL;
/// With `--within`, most roads may have no path. The frame includes them, unless that would shrink the roads that have
/// a path by more than this factor.
const MOST_SHRINKING: f64 = 3.0;

/// A position in whole frame units, measured from the frame's top left corner.
pub type Position = [i32; 2];

/// Projects a network's coordinates on to the flat map.
#[derive(Clone, Copy)]
struct Projection {
    space: Space,
    meridian: f64,
}

impl Projection {
    fn of(map: &Map) -> Self {
        Self { space: map.space(), meridian: map.centre() }
    }

    /// Projects a place, or returns `None` if its coordinates are missing or invalid.
    fn flat(self, place: Point) -> Option<Point> {
        self.space.holds(place).then(|| self.space.flattened(place, self.meridian))
    }

    fn all_flat(self, places: impl Iterator<Item = Point>) -> Vec<Point> {
        places.filter_map(|place| self.flat(place)).collect()
    }
}

pub struct Frame {
    projection: Projection,
    /// The point of the flat map that lies in the middle of the frame.
    centre: Point,
    /// The number of frame units for each unit of the flat map.
    scale: f64,
    /// The width and the height, in frame units.
    pub size: Point,
}

impl Frame {
    /// Chooses a frame around the sources and the destinations that serve them. Each source comes with its value.
    pub fn around(map: &Map, sources: &[(Point, f64)], colours_roads: bool, destinations: &[Point]) -> Self {
        let projection = Projection::of(map);
        let sources_with = |is_wanted: fn(f64) -> bool| {
            let places = projection.all_flat(sources.iter().filter(|it| is_wanted(it.1)).map(|it| it.0));
            Extent::around_most(&places).map(|extent| (extent, places))
        };
        let mut shown = sources_with(|value| !value.is_nan()).or_else(|| sources_with(|_| true));
        if colours_roads
            && let Some(served) = sources_with(f64::is_finite)
            && shown
                .as_ref()
                .is_some_and(|all| all.0.side() > MOST_SHRINKING * served.0.side() && served.0.side() > 0.0)
        {
            shown = Some(served);
        }
        let destinations = projection.all_flat(destinations.iter().copied());
        let extent = shown.map(|(extent, places)| extent.with_destinations(&places, &destinations));
        let extent = extent.or_else(|| Extent::around_most(&projection.all_flat(map.places().iter().copied())));
        let extent = extent.unwrap_or(Extent { low: [0.0; 2], high: [0.0; 2] });

        let scale = (LONG_SIDE - 2.0 * MARGIN) / extent.side().max(least_side(map, extent));
        let size = extent.size().map(|side| side * scale + 2.0 * MARGIN);
        // If the frame is larger than its places need, we make it square, so that it shows their surroundings on all
        // sides.
        let size = if size[0].max(size[1]) < LONG_SIDE - 1.0 { [LONG_SIDE; 2] } else { size };
        let size = size.map(|side| (side.max(SHORTEST_SIDE) / UNITS_PER_PIXEL).round() * UNITS_PER_PIXEL);
        Self { projection, centre: extent.centre(), scale, size }
    }

    /// Converts a place to frame units, whether it lies inside the frame or outside. Returns `None` if its coordinates
    /// are missing or invalid.
    pub fn locate(&self, place: Point) -> Option<Point> {
        let [x, y] = self.projection.flat(place)?;
        let offset = [x - self.centre[0], self.centre[1] - y];
        Some([0, 1].map(|axis| self.size[axis] / 2.0 + offset[axis] * self.scale))
    }

    /// Returns the position of a place, if it lies inside the frame.
    pub fn position(&self, place: Point) -> Option<Position> {
        self.locate(place).filter(|&point| self.holds(point)).map(|point| self.rounded(point))
    }

    /// Clips a segment to the frame with the Liang-Barsky algorithm. The two points are in frame units. Returns `None`
    /// if the segment lies entirely outside.
    pub fn clip(&self, from: Point, to: Point) -> Option<[Position; 2]> {
        let (mut enters, mut leaves) = (0f64, 1f64);
        for axis in 0..2 {
            let (start, run) = (from[axis], to[axis] - from[axis]);
            if start.max(to[axis]) < 0.0 || start.min(to[axis]) > self.size[axis] {
                return None;
            } else if run != 0.0 {
                let [a, b] = [0.0, self.size[axis]].map(|edge| (edge - start) / run);
                (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
            }
        }
        let at = |share: f64| self.rounded([0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])));
        (enters <= leaves).then(|| [at(enters), at(leaves)])
    }

    /// Returns the length that one pixel covers in the middle of the frame. It is in metres if the coordinates are
    /// degrees, and otherwise in the coordinates' own unit.
    pub fn pixel_length(&self) -> f64 {
        let flat = UNITS_PER_PIXEL / self.scale;
        match self.projection.space {
            Space::Plane => flat,
            // Our Mercator projection measures in radians along the equator, and stretches lengths by cosh(y).
            Space::Degrees => {
                Space::Degrees.distance([0.0, 0.0], [1.0, 0.0]) * flat.to_degrees() / self.centre[1].cosh()
            }
        }
    }

    fn holds(&self, point: Point) -> bool {
        (0..2).all(|axis| (0.0..=self.size[axis]).contains(&point[axis]))
    }

    fn rounded(&self, point: Point) -> Position {
        [0, 1].map(|axis| point[axis].clamp(0.0, self.size[axis]).round() as i32)
    }
}

/// Returns the least span of a frame on the flat map, so that even a single place is shown among some roads.
fn least_side(map: &Map, extent: Extent) -> f64 {
    let projection = Projection::of(map);
    let spans = (0..map.road_count()).step_by(map.road_count() / 1000 + 1).filter_map(|road| {
        let [a, b] = map.ends(road).map(|end| projection.flat(map.places()[end as usize]));
        Some(apart(a?, b?)).filter(|&span| span > 0.0)
    });
    let network = Extent::around(projection.all_flat(map.places().iter().copied())).map_or(0.0, Extent::side);
    let some_roads = (8.0 * quantile(spans, 0.5)).min(network);
    let fallback = if map.space() == Space::Degrees { 1e-4 } else { 1.0 };
    let side = if some_roads > 0.0 || extent.side() > 0.0 { some_roads } else { fallback };
    // These lower bounds keep the scale finite, and keep the span above the rounding error of the coordinates.
    side.max(1e-12 * apart(extent.centre(), [0.0; 2])).max(1e-100)
}
