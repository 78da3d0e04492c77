//! Reads GeoJSON into a [`Layer`]. The text may be a feature collection, or a sequence of features (GeoJSONSeq).

use std::collections::HashMap;
use std::io::Read;

use reknit_network::internal::Growth;
use serde::Deserialize;
use serde_json::{Deserializer, Map, Value};

use super::Layer;
use crate::error::Fault;
use crate::text::geometry::{Geometry, Position};

/// An upper estimate of the bytes of memory that parsing needs for each byte of the text.
const BYTES_PER_BYTE: usize = 16;
/// RFC 8142 puts this byte before each feature of a sequence.
const RECORD_SEPARATOR: u8 = 0x1E;

/// A GeoJSON object, which is either a feature collection or one feature.
#[derive(Deserialize)]
struct Object {
    features: Option<Vec<Object>>,
    #[serde(default)]
    crs: Value,
    #[serde(default)]
    id: Value,
    #[serde(default)]
    geometry: Value,
    properties: Option<Map<String, Value>>,
}

/// Whether a text that starts with `head` looks like GeoJSON with features.
pub fn is_geojson(head: &[u8]) -> bool {
    let has = |key: &[u8]| memchr::memmem::find(head, key).is_some();
    let is_object = head.strip_prefix(&[RECORD_SEPARATOR]).unwrap_or(head).trim_ascii_start().starts_with(b"{");
    is_object && (has(b"\"FeatureCollection\"") || has(b"\"features\"") || has(b"\"Feature\"") && has(b"\"geometry\""))
}

/// Reads all features as a layer, with a column for each property.
///
/// A feature's own `id` member goes into the column `id`, unless the feature has a property of that name.
pub fn read(mut stream: impl Read) -> Result<Layer, Fault> {
    let (mut text, mut growth) = (Vec::new(), Growth::default());
    while let length @ 1.. = stream.by_ref().take(1 << 20).read_to_end(&mut text)? {
        growth.add(length * BYTES_PER_BYTE)?;
    }
    text.iter_mut().filter(|byte| **byte == RECORD_SEPARATOR).for_each(|byte| *byte = b' ');
    let (mut layer, mut column_of) = (Layer { is_in_degrees_by_default: true, ..Layer::default() }, HashMap::new());
    for (object, number) in Deserializer::from_slice(&text).into_iter::<Object>().zip(0..) {
        let mut object = object.map_err(|error| Fault::new(format!("this is not valid GeoJSON: {error}")))?;
        let system = system(&object.crs);
        if number > 0 && system != layer.system {
            return Err(Fault::new("the file has several collections, in different coordinate systems"));
        }
        layer.system = system;
        for Object { id, geometry, properties, .. } in object.features.take().unwrap_or_else(|| vec![object]) {
            let mut properties = properties.unwrap_or_default();
            if !id.is_null() {
                properties.entry("id").or_insert(id);
            }
            let cells = properties.into_iter().map(|(name, value)| {
                let column = *column_of.entry(name).or_insert_with_key(|name: &String| {
                    layer.names.push(name.clone());
                    layer.names.len() - 1
                });
                (column, cell(value))
            });
            let cells = cells.collect();
            layer.push_numbered(layer.features.len() as u64 + 1, cells, geometry_of(&geometry))?;
        }
    }
    Ok(layer)
}

/// Returns the coordinate system that a `crs` member names. RFC 7946 has dropped that member, but GDAL still writes it.
fn system(crs: &Value) -> Option<String> {
    let properties = &crs["properties"];
    let by_name = properties["name"].as_str().or(properties["href"].as_str()).map(str::to_owned);
    by_name.or_else(|| Some(format!("EPSG:{}", properties["code"].as_u64()?)))
}

fn cell(value: Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text,
        other => other.to_string(),
    }
}

fn geometry_of(geometry: &Value) -> Geometry {
    // A value that should be a number or a list, but is not, becomes NaN here. `Geometry` then rejects it.
    let position = |position: &Value| -> Position {
        let [x, y, height] = [0, 1, 2].map(|axis| position[axis].as_f64().unwrap_or(f64::NAN));
        ([x, y], height)
    };
    let line =
        |line: &Value| line.as_array().map_or_else(|| vec![position(line)], |it| it.iter().map(position).collect());
    match (geometry["type"].as_str(), &geometry["coordinates"]) {
        (None, _) if geometry["paths"].is_array() || geometry["x"].is_number() => {
            Geometry::Faulty("this is Esri's JSON, not GeoJSON; convert it with `ogr2ogr layer.gpkg FILE`")
        }
        (None, _) => Geometry::Absent,
        (Some("Point"), point) => Geometry::of_point(position(point).0),
        (Some("MultiPoint"), Value::Array(points)) if points.len() == 1 => Geometry::of_point(position(&points[0]).0),
        (Some("MultiLineString"), Value::Array(lines)) => Geometry::of_lines(lines.iter().map(line).collect()),
        (Some("LineString" | "MultiLineString"), only) => Geometry::of_lines(vec![line(only)]),
        (Some(other), _) => Geometry::Other(other.into()),
    }
}
