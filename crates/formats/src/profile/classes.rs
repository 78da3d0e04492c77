//! Finds the class of an OSM way, such as residential road, pier or ferry. The class gives the default access and
//! speed, before the way's access tags are applied.

use super::tables::{CARRIERS, CLASSES, NO_ROADS, OTHER_CLASS, PASSENGER_FERRY, PASSENGER_FERRY_TAGS, STRUCTURES, Use};
use super::tags::Tags;

/// Whether a way with this tag may have a class. Most ways are buildings, and this test rejects them cheaply.
pub fn gives_a_class(key: &str, value: &str) -> bool {
    matches!(key, "highway" | "route") || STRUCTURES.iter().any(|row| (row.0, row.1) == (key, value))
}

/// Whether the way is a ferry or a car train.
pub fn is_carrier(tags: &Tags<'_>) -> bool {
    carrier(tags).is_some()
}

/// Yields the classes that apply to this way, with the most significant first. Each is a row of the tables, with an
/// entry for car, bike and foot.
pub fn classes_of(tags: &Tags<'_>) -> impl Iterator<Item = [Use; 3]> {
    let highway = tags.get("highway").map(|name| CLASSES.iter().find(|row| row.0 == name));
    let exists = !matches!(highway, Some(None)) || !tags.has("highway", NO_ROADS);
    let road = highway.map(|row| row.map_or(OTHER_CLASS, |row| row.1));
    let structure = STRUCTURES.iter().find(|row| tags.get(row.0) == Some(row.1)).map(|row| row.2);
    let classes = carrier(tags).map_or([road, structure], |carrier| [Some(carrier), None]);
    classes.into_iter().flatten().filter(move |_| exists)
}

fn carrier(tags: &Tags<'_>) -> Option<[Use; 3]> {
    let route = tags.get("route")?;
    let is_for_passengers = route == "ferry"
        && PASSENGER_FERRY_TAGS.iter().any(|(key, values)| tags.has(key, values))
        && !tags.has("hgv", "yes");
    if is_for_passengers { Some(PASSENGER_FERRY) } else { CARRIERS.iter().find(|row| row.0 == route).map(|row| row.1) }
}
