//! The window of a map: where a place lies in it, and which part of a line it shows.

use reknit_network::Point;
use reknit_network::internal::{Map, Space};

use super::extent::{Extent, apart};
use super::numbers::quantile;

/// Positions in the frame are whole numbers, which keeps the file small. A pixel has so many of their units.
pub const UNITS_PER_PIXEL: f64 = 10.0;
const LONG_SIDE: f64 = 720.0 * UNITS_PER_PIXEL;
/// Places on one line still get a frame that shows their surroundings.
const SHORTEST_SIDE: f64 = 360.0 * UNITS_PER_PIXEL;
/// The room between the outermost places and the frame.
const MARGIN: f64 = 32.0 * UNITS_PER_PIXEL;
/// With `--within`, most roads may have no path. They are all shown unless that shrinks the others more than this.
const MOST_SHRINKING: f64 = 3.0;

/// Whole units from the frame's top left corner.
pub type Position = [i32; 2];

/// From a network's coordinates to the flat map.
#[derive(Clone, Copy)]
struct Projection {
    space: Space,
    meridian: f64,
}

impl Projection {
    fn of(map: &Map) -> Self {
        Self { space: map.space(), meridian: map.centre() }
    }

    /// `None` if there is no such place.
    fn flat(self, place: Point) -> Option<Point> {
        self.space.holds(place).then(|| self.space.flattened(place, self.meridian))
    }

    fn all_flat(self, places: impl Iterator<Item = Point>) -> Vec<Point> {
        places.filter_map(|place| self.flat(place)).collect()
    }
}

pub struct Frame {
    projection: Projection,
    /// The point of the flat map that lies in the middle.
    centre: Point,
    /// The frame's units for each unit of the flat map.
    scale: f64,
    /// The width and the height, in the frame's units.
    pub size: Point,
}

impl Frame {
    /// A frame around the sources, each with its value, and the destinations that serve them.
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
        // A frame that is wider than its places need is square, and so shows their surroundings on all sides.
        let size = if size[0].max(size[1]) < LONG_SIDE - 1.0 { [LONG_SIDE; 2] } else { size };
        let size = size.map(|side| (side.max(SHORTEST_SIDE) / UNITS_PER_PIXEL).round() * UNITS_PER_PIXEL);
        Self { projection, centre: extent.centre(), scale, size }
    }

    /// Where a place lies in the frame's units, be it inside or outside. `None` if there is no such place.
    pub fn locate(&self, place: Point) -> Option<Point> {
        let [x, y] = self.projection.flat(place)?;
        let offset = [x - self.centre[0], self.centre[1] - y];
        Some([0, 1].map(|axis| self.size[axis] / 2.0 + offset[axis] * self.scale))
    }

    /// The position of a place that lies inside.
    pub fn position(&self, place: Point) -> Option<Position> {
        self.locate(place).filter(|&point| self.holds(point)).map(|point| self.rounded(point))
    }

    /// The part inside the frame of the line between two located points, by the method of Liang and Barsky.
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

    /// The length of a pixel in the middle of the frame: in metres for degrees, and in a plane in its own unit.
    pub fn pixel_length(&self) -> f64 {
        let flat = UNITS_PER_PIXEL / self.scale;
        match self.projection.space {
            Space::Plane => flat,
            // Mercator's projection counts in radians of the equator, and stretches by the cosh of its ordinate.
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

/// The least that a frame spans on the flat map, so that even a single place is shown among some roads.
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
    // The lower bounds keep the scale finite, and larger than the rounding of the coordinates.
    side.max(1e-12 * apart(extent.centre(), [0.0; 2])).max(1e-100)
}
