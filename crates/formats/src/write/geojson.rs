//! Writes a GeoJSON feature collection, with one feature on each line.

use std::io::{self, Write};

use reknit_network::internal::{Map, Space};
use reknit_network::{Id, Length, Point};
use serde_json::{Value, json};

/// A feature's geometry.
pub enum Geometry<'a> {
    /// A point. If its x is NaN, the feature gets a null geometry.
    Point(Point),
    /// A line. If it has only one point, that point is written twice.
    Line(&'a [Point]),
}

/// A property's value.
pub enum Property<'a> {
    /// An id, which is written as a number or as a string according to its type.
    Id(Id<'a>),
    /// A count.
    Whole(u64),
    /// A real number. JSON has no infinity, so that is written as `null`.
    Real(f64),
    /// No value.
    Null,
}

impl From<Length> for Property<'_> {
    /// Converts a length. A whole length stays exact, unless it needs more than 64 bits.
    fn from(length: Length) -> Self {
        match length {
            Length::Whole(whole) => u64::try_from(whole).map_or(Self::Real(length.to_f64()), Self::Whole),
            Length::Real(real) => Self::Real(real),
        }
    }
}

/// Returns the `crs` member with its trailing comma, if the map is in a projected system that has an EPSG code. RFC
/// 7946 has dropped this member, but GDAL and QGIS still read it.
pub fn crs_member(map: &Map) -> Option<String> {
    let code = map.reference().filter(|_| map.space() == Space::Plane)?.definition.strip_prefix("EPSG:")?;
    Some(format!(
        r#""crs":{},"#,
        json!({"type": "name", "properties": {"name": format!("urn:ogc:def:crs:EPSG::{code}")}})
    ))
}

/// Writes a collection of features whose coordinates are in the system of `map`. `names` are the names of each
/// feature's properties, in order.
pub fn write_geojson<'a>(
    map: &Map,
    names: &[&str],
    features: impl Iterator<Item = (Geometry<'a>, Vec<Property<'a>>)>,
    mut output: impl Write,
) -> io::Result<()> {
    write!(output, r#"{{"type":"FeatureCollection",{}"features":["#, crs_member(map).unwrap_or_default())?;
    for (number, (geometry, properties)) in features.enumerate() {
        let geometry = match geometry {
            Geometry::Point([x, _]) if x.is_nan() => Value::Null,
            Geometry::Point(point) => json!({"type": "Point", "coordinates": point}),
            Geometry::Line([]) => Value::Null,
            Geometry::Line([only]) => json!({"type": "LineString", "coordinates": [only, only]}),
            Geometry::Line(line) => json!({"type": "LineString", "coordinates": line}),
        };
        let value = |property| match property {
            Property::Id(Id::Number(number)) => json!(number),
            Property::Id(Id::Name(name)) => json!(name),
            Property::Whole(whole) => json!(whole),
            Property::Real(real) => json!(real),
            Property::Null => Value::Null,
        };
        // We format the object ourselves, because the maps of `serde_json` would sort the names.
        let pairs = names.iter().zip(properties).map(|(name, property)| format!("{}:{}", json!(name), value(property)));
        let (comma, properties) = (if number > 0 { "," } else { "" }, pairs.collect::<Vec<_>>().join(","));
        write!(output, "{comma}\n{{\"type\":\"Feature\",\"properties\":{{{properties}}},\"geometry\":{geometry}}}")?;
    }
    output.write_all(b"\n]}\n")
}
