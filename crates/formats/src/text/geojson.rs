//! A GeoJSON layer as a table: a row for each feature, with its properties as cells.

use std::collections::HashMap;
use std::io::Read;

use reknit_network::Point;
use reknit_network::internal::Growth;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::cells::MAX_CELLS;
use super::lines::trim;
use crate::error::Fault;

/// What a byte of the text takes at most while it is parsed.
const BYTES_PER_BYTE: usize = 16;

#[derive(Deserialize)]
struct Collection {
    features: Vec<Given>,
    #[serde(default)]
    crs: Value,
}

#[derive(Deserialize)]
struct Given {
    #[serde(default)]
    id: Value,
    #[serde(default)]
    geometry: Value,
    properties: Option<Map<String, Value>>,
}

pub struct Layer {
    /// A feature's own `id` is a column too, unless a property has that name.
    pub names: Vec<String>,
    pub features: Vec<Feature>,
    /// Whether it names other coordinates than longitude and latitude, as files did before RFC 7946.
    pub is_projected: bool,
    pub is_mercator: bool,
}

pub struct Feature {
    /// The properties that it has, by ascending column. A layer may have far more columns than any one feature.
    cells: Vec<(usize, String)>,
    geometry: Value,
}

/// Whether a text that starts like this is a collection of features.
pub fn is_geojson(head: &[u8]) -> bool {
    let has = |key: &[u8]| memchr::memmem::find(head, key).is_some();
    head.trim_ascii_start().starts_with(b"{") && (has(b"\"FeatureCollection\"") || has(b"\"features\""))
}

impl Layer {
    pub fn read(mut stream: impl Read) -> Result<Self, Fault> {
        let (mut text, mut growth) = (Vec::new(), Growth::default());
        while let length @ 1.. = stream.by_ref().take(1 << 20).read_to_end(&mut text)? {
            growth.add(length * BYTES_PER_BYTE)?;
        }
        let Collection { features, crs } = serde_json::from_slice(&text)
            .map_err(|error| Fault::new(format!("this is no GeoJSON FeatureCollection: {error}")))?;
        drop(text);
        let mut rows = Vec::with_capacity(features.len());
        let (mut names, mut column_of) = (Vec::new(), HashMap::new());
        for Given { id, geometry, properties } in features {
            let mut properties = properties.unwrap_or_default();
            if !id.is_null() {
                properties.entry("id").or_insert(id);
            }
            let mut cells = Vec::with_capacity(properties.len());
            for (name, value) in properties {
                let column = *column_of.entry(name).or_insert_with_key(|name: &String| {
                    names.push(name.clone());
                    names.len() - 1
                });
                cells.push((column, cell(value)));
            }
            cells.sort_unstable_by_key(|&(column, _)| column);
            if names.len() > MAX_CELLS {
                return Err(Fault::new(format!("the features have more properties than the limit of {MAX_CELLS}")));
            }
            rows.push(Feature { cells, geometry });
        }
        let crs = crs["properties"]["name"].as_str().unwrap_or("CRS84");
        let is_one_of = |codes: &[&str]| codes.iter().any(|code| crs.ends_with(code));
        let is_projected = !is_one_of(&["CRS84", ":4326", ":4258", ":4269"]);
        Ok(Self { names, features: rows, is_projected, is_mercator: is_one_of(&[":3857", ":900913"]) })
    }
}

fn cell(value: Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text,
        other => other.to_string(),
    }
}

impl Feature {
    /// A property as text; empty if the feature lacks it.
    pub fn cell(&self, column: usize) -> &[u8] {
        let found = self.cells.binary_search_by_key(&column, |&(column, _)| column);
        found.map_or(&[], |at| trim(self.cells[at].1.as_bytes()))
    }

    /// The cells of all columns up to the last that the feature has.
    pub fn row(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.cells.last().map_or(0, |&(column, _)| column + 1)).map(|column| self.cell(column))
    }

    /// The geometry's type, for a message.
    pub fn kind(&self) -> &str {
        self.geometry["type"].as_str().unwrap_or("none")
    }

    pub fn point(&self) -> Option<Point> {
        match (self.kind(), &self.geometry["coordinates"]) {
            ("Point", coordinates) => position(coordinates),
            ("MultiPoint", Value::Array(points)) if points.len() == 1 => position(&points[0]),
            _ => None,
        }
    }

    /// `None` unless the geometry is a line, or several, each of two points or more.
    pub fn lines(&self) -> Option<Vec<Vec<Point>>> {
        let line = |line: &Value| line.as_array().filter(|it| it.len() > 1)?.iter().map(position).collect();
        match (self.kind(), &self.geometry["coordinates"]) {
            ("LineString", coordinates) => Some(vec![line(coordinates)?]),
            ("MultiLineString", Value::Array(lines)) => lines.iter().map(line).collect(),
            _ => None,
        }
    }
}

fn position(coordinates: &Value) -> Option<Point> {
    Some([coordinates[0].as_f64()?, coordinates[1].as_f64()?])
}
