//! Geometry for the two kinds of coordinates: degrees on the globe, and x and y in a plane.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// The Earth's mean radius in metres.
const EARTH_RADIUS: f64 = 6_371_009.0;
/// Latitudes are clamped to this, because the Mercator projection sends the poles to infinity.
const LAST_LATITUDE: f64 = 89.999;

/// A pair of coordinates: longitude and latitude in degrees, in that order, or x and y on a projected map.
pub type Point = [f64; 2];

/// The kind of a map's coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Space {
    /// Longitude and latitude on a sphere. Distances are in metres.
    Degrees,
    /// Coordinates x and y in a plane. Distances are in the coordinates' own unit.
    Plane,
}

impl Space {
    /// Guesses the space of some points. They are taken for degrees if all are in range for that and some coordinate
    /// has a fraction. Points that are NaN are ignored.
    pub fn likeliest(points: &[Point]) -> Self {
        let mut known = points.iter().filter(|point| !point[0].is_nan());
        let fit = known.clone().all(|&point| Self::Degrees.holds(point));
        if fit && known.any(|point| point.iter().any(|value| value.fract() != 0.0)) {
            Self::Degrees
        } else {
            Self::Plane
        }
    }

    /// Returns whether the coordinates are in range for this space.
    pub fn holds(self, [x, y]: Point) -> bool {
        match self {
            Self::Degrees => x.abs() <= 180.0 && y.abs() <= 90.0,
            // Beyond this, a squared distance overflows.
            Self::Plane => x.abs() < 1e150 && y.abs() < 1e150,
        }
    }

    /// Returns the same point, with a longitude between 180 and 360 brought into the range from -180 to 180.
    pub fn normalised(self, [x, y]: Point) -> Point {
        if self == Self::Degrees && x.abs() <= 360.0 && y.abs() <= 90.0 { [wrapped(x), y] } else { [x, y] }
    }

    /// Returns the straight-line distance between two points. For degrees, that is the great-circle distance by the
    /// haversine formula.
    pub fn distance(self, a: Point, b: Point) -> f64 {
        if self == Self::Plane {
            return (b[0] - a[0]).hypot(b[1] - a[1]);
        }
        let [[longitude_a, latitude_a], [longitude_b, latitude_b]] = [a, b].map(|point| point.map(f64::to_radians));
        let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
        let central = haversine(latitude_b - latitude_a)
            + latitude_a.cos() * latitude_b.cos() * haversine(longitude_b - longitude_a);
        2.0 * EARTH_RADIUS * central.clamp(0.0, 1.0).sqrt().asin()
    }

    /// Returns the length of a polyline.
    pub fn length(self, line: &[Point]) -> f64 {
        line.array_windows().fold(0.0, |length, &[a, b]| length + self.distance(a, b))
    }

    /// Returns the unit of distances, for messages.
    pub fn unit(self) -> &'static str {
        if self == Self::Degrees { "m" } else { "units" }
    }

    /// Projects a point on to the *flat map*, which for degrees is the Mercator projection. It preserves angles, so the
    /// nearest road on the flat map is also the nearest on the ground. Longitudes are counted from `centre`, which
    /// keeps a network in one piece across the date line.
    pub fn flattened(self, [x, y]: Point, centre: f64) -> Point {
        match self {
            Self::Degrees => {
                let sine = y.clamp(-LAST_LATITUDE, LAST_LATITUDE).to_radians().sin();
                [wrapped(x - centre).to_radians(), ((1.0 + sine) / (1.0 - sine)).ln() / 2.0]
            }
            Self::Plane => [x, y],
        }
    }

    /// Returns the distance on the ground that one unit of the flat map stands for at this point.
    pub fn scale(self, [_, y]: Point) -> f64 {
        if self == Self::Degrees { EARTH_RADIUS * y.to_radians().cos() } else { 1.0 }
    }

    /// Interpolates between two points. A `share` of 0 gives `a`, and 1 gives `b`.
    pub fn between(self, a: Point, b: Point, share: f64) -> Point {
        let across = |x: f64| if self == Self::Degrees { wrapped(x) } else { x };
        if share >= 1.0 { b } else { [across(a[0] + share * across(b[0] - a[0])), a[1] + share * (b[1] - a[1])] }
    }
}

fn wrapped(degrees: f64) -> f64 {
    if degrees.abs() > 180.0 { degrees - 360f64.copysign(degrees) } else { degrees }
}

impl FromStr for Space {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "degrees" => Ok(Self::Degrees),
            "plane" => Ok(Self::Plane),
            _ => Err(format!("unknown kind of coordinates {text:?}; give degrees or plane")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equator_to_pole_is_a_quarter_circle() {
        assert!((Space::Degrees.distance([57.0, 0.0], [114.0, 90.0]) - 10_007_557.5).abs() < 0.1);
    }
}
