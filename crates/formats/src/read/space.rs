//! Guesses whether coordinates are longitudes and latitudes or lie in a projected plane, when no file says so.

use reknit_network::Point;
use reknit_network::internal::Space;
use reknit_network::settings::{COORDINATES_DEGREES, COORDINATES_PLANE};

/// Coordinates with x beyond 180 are taken for degrees only if the network spans fewer degrees than this.
const WIDEST_SPAN: f64 = 60.0;

/// Returns the lowest and the highest corner of the points' bounding box. NaN is ignored.
pub fn bounds(points: &[Point]) -> [Point; 2] {
    let start = [[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]];
    points.iter().fold(start, |[low, high], &[x, y]| [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]])
}

pub fn middle(points: &[Point]) -> Point {
    let [low, high] = bounds(points);
    [0, 1].map(|axis| low[axis].midpoint(high[axis]))
}

/// Guesses whether `places` are in degrees or in a plane, and adds a note about the guess.
///
/// No note is needed if the coordinates are far outside the range of degrees, or if they are within it and come from
/// OpenStreetMap.
pub fn guessed_space(places: &[Point], is_osm: bool, notes: &mut Vec<String>) -> Space {
    let [low, high] = bounds(places);
    let [most_x, most_y] = [0, 1].map(|axis| low[axis].abs().max(high[axis].abs()));
    let is_small = high[0] - low[0] < WIDEST_SPAN && high[1] - low[1] < WIDEST_SPAN;
    let wrapped: Vec<_> = places.iter().map(|&place| Space::Degrees.normalised(place)).collect();
    let space = Space::likeliest(if is_small { &wrapped } else { places });
    let doubt = match () {
        () if most_x <= 180.0 && most_y <= 90.0 => Some("").filter(|_| !is_osm),
        () if is_small && most_x <= 360.0 && most_y <= 90.0 => Some(", with x running past 180"),
        () if is_small && most_x <= 90.0 && most_y <= 180.0 => {
            Some(", though they may be degrees with the latitude first")
        }
        () => None,
    };
    let taken = if space == Space::Degrees { "longitude and latitude" } else { "x and y in a plane" };
    notes.extend(doubt.map(|doubt| {
        format!("the coordinates were read as {taken}{doubt}; give {COORDINATES_DEGREES:#} or {COORDINATES_PLANE:#}")
    }));
    space
}
