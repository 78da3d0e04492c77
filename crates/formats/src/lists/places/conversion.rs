//! Converts the user's points into the coordinate system of the network's map.

use reknit_network::Point;
use reknit_network::internal::{Map, Space};

use crate::layer::system::{System, WGS84};
use crate::read::space::bounds;

/// A conversion of points from one coordinate system to another. It holds the two systems, or `None` if the points are
/// used as they are.
pub struct Conversion(Option<[System; 2]>);

impl Conversion {
    /// Chooses the conversion that brings points like those in `sample` onto `map`.
    ///
    /// `system` is the coordinate system of the points, if their source names one. `space` is for a source that only
    /// says whether they are degrees.
    pub fn to(
        map: &Map,
        sample: &[Point],
        system: Option<&str>,
        space: Option<Space>,
        notes: &mut Vec<String>,
    ) -> Result<Self, String> {
        let (named, is_plane) = (system.map(System::of).filter(|it| it.space.is_some()), map.space() == Space::Plane);
        let space = named.as_ref().map_or(space, |system| system.space);
        let Some(of_map) = map.reference().map(|it| &*it.definition).or((!is_plane).then_some(WGS84)).map(System::of)
        else {
            let cause =
                "the points are longitude and latitude, and the map is in a plane whose coordinate system is unknown";
            return if space == Some(Space::Degrees) {
                Err(format!("{cause}; convert them to its coordinates"))
            } else {
                Ok(Self(None))
            };
        };
        let is_assumed = named.is_none();
        let own = match named {
            Some(own) if !own.is_same_as(&of_map) => own,
            None if is_plane && (space == Some(Space::Degrees) || look_like_degrees(sample, map)) => System::of(WGS84),
            None if space == Some(Space::Degrees) && is_shifted(&of_map, sample) => System::of(WGS84),
            _ => return Ok(Self(None)),
        };
        let (from, to) = (&own.name, &of_map.name);
        if let Some(lacking) = [&own, &of_map].into_iter().find(|system| !system.can_be_converted()) {
            let cause = format!("the points are in {from} and the map is in {to}");
            return Err(format!(
                "{cause}, and reknit does not know the projection of {}; convert them in a GIS",
                lacking.name
            ));
        }
        if let Some(vague) = [&own, &of_map].into_iter().find(|system| !system.has_known_datum) {
            notes.push(format!(
                "the points were converted from {from} to {to} without a datum shift, since the shift for {} is not \
                 known; they may be off by 100 m or more, so it is better to convert them in a GIS",
                vague.name
            ));
        } else if is_assumed {
            let advice = if is_plane { "" } else { "; if they are in that system already, call their columns x and y" };
            notes.push(format!(
                "the points were read as longitude and latitude in WGS 84, and converted to {to}{advice}"
            ));
        }
        Ok(Self(Some([own, of_map])))
    }

    /// Converts one point. Returns `None` if it cannot be represented in one of the two systems.
    pub fn point(&self, point: Point) -> Option<Point> {
        self.0.as_ref().map_or(Some(point), |[from, to]| from.converted(from.space?.normalised(point), to))
    }

    /// Converts all the points, or returns a message about the first that cannot be converted.
    pub fn points(&self, points: &[Point]) -> Result<Vec<Point>, String> {
        let fault = |[x, y]: Point| {
            let [from, to] = [0, 1].map(|end| self.0.as_ref().map_or("", |systems| &systems[end].name));
            format!("the point {x}, {y} cannot be converted from {from} to {to}; are its coordinates in that order?")
        };
        points.iter().map(|&point| self.point(point).ok_or_else(|| fault(point))).collect()
    }
}

/// Returns whether most of the points could be degrees, while the map's coordinates are far larger than degrees can be.
fn look_like_degrees(points: &[Point], map: &Map) -> bool {
    let [low, high] = bounds(map.places());
    let is_far = (0..2).any(|axis| low[axis] > 1000.0 || high[axis] < -1000.0);
    is_far && 2 * points.iter().filter(|&&point| Space::Degrees.holds(point)).count() > points.len()
}

/// Returns whether coordinates in this geographic system differ from those in WGS 84 by more than a road's width. A
/// system whose datum is unknown counts as shifted.
fn is_shifted(system: &System, sample: &[Point]) -> bool {
    const NEGLIGIBLE_METRES: f64 = 5.0;
    let globe = System::of(WGS84);
    let shift = |&point: &Point| Some(Space::Degrees.distance(point, globe.converted(point, system)?));
    !system.has_known_datum || sample.iter().find_map(shift).is_some_and(|metres| metres > NEGLIGIBLE_METRES)
}
