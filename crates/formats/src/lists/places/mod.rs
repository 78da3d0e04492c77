//! Reads files of places, which are points with ids. They hold either the user's own points, or the coordinates of a
//! network's nodes.
//!
//! A text table or a GIS layer is first read into [`Rows`]. Checking the ids of those rows then gives [`Places`].

mod columns;
mod conversion;
mod point_rows;
mod rows;
mod table;

use std::collections::HashMap;

use reknit_network::Point;
use reknit_network::internal::Space;

use self::columns::{IdColumn, id_column};
pub use self::columns::{coordinate_columns, plain_id_column};
pub use self::conversion::Conversion;
pub use self::rows::Rows;
pub use self::table::read;
use super::amounts;
use crate::decimal_mark::DecimalMark;
use crate::error::{Fault, shown};
use crate::layer::Layer;
use crate::links::Header;
use crate::text::geometry::Geometry;
use crate::text::{encoding, names};

/// Points with the user's ids, in the order of the file.
pub struct Places {
    /// The id of each point. If the file has no usable ids, the points are numbered from 1.
    pub labels: Vec<String>,
    /// The coordinates of each point: longitude and latitude, or x and y.
    pub points: Vec<Point>,
    /// `Some(Space::Degrees)` if the file says that the coordinates are degrees.
    pub space: Option<Space>,
    /// The coordinate system, if the file names one.
    pub system: Option<String>,
    /// Whether the file marks some of the points as centroids.
    pub marks_zones: bool,
}

/// Reads the rows of a GIS layer of points. `wanted` is the column of ids that the user has named.
pub fn of_layer(layer: &Layer, wanted: Option<&str>, notes: &mut Vec<String>) -> Result<Rows, Fault> {
    let Layer { names, features, system, .. } = layer;
    let sample = features.iter().take(1).map(|feature| feature.row().collect()).collect();
    let id_column = id_column(&Header { sample, ..Header::named(names.clone()) }, &[], wanted, notes)?;
    let mut rows = Rows { system: system.clone(), ..Rows::default() };
    for feature in features {
        let no_point = || match &feature.geometry {
            Geometry::Faulty(cause) => (*cause).to_owned(),
            Geometry::Absent => "it has no geometry; give it a point, or remove it".into(),
            other => format!(
                "the geometry is {}, not a point; make points first, with the centroid tool of your GIS",
                shown(other.kind())
            ),
        };
        rows.points.push(feature.geometry.point().ok_or_else(|| Fault::at(feature.number, no_point()).in_feature())?);
        rows.ids.extend(id_column.as_ref().map(|id| feature.cell(id.column).to_vec()));
        rows.lines.push(feature.number);
    }
    Ok(Rows { id_column, ..rows })
}

impl Rows {
    /// Parses the cells in `ids` as amounts. The caller must have read the file with the column of amounts in place of
    /// the column of ids.
    pub fn amounts(&self, notes: &mut Vec<String>) -> Result<Vec<f64>, Fault> {
        let cells = self.ids.iter().map(Vec::as_slice).zip(self.lines.iter().copied());
        amounts::in_cells(cells, self.mark.unwrap_or(DecimalMark::Point), notes)
    }

    /// Checks the ids, and labels the points with them. `are_nodes` says that the points are a network's nodes, which
    /// must have ids and may lack coordinates.
    pub fn labelled(self, are_nodes: bool, notes: &mut Vec<String>) -> Result<Places, Fault> {
        let Self { id_column, ids, points, lines, space, system, marks_zones, .. } = self;
        if points.is_empty() {
            return Err(Fault::new("the file has no points"));
        }
        let numbers = || (1..=points.len()).map(|number| number.to_string()).collect();
        let Some(IdColumn { is_sure, title, note, .. }) = id_column else {
            if are_nodes {
                return Err(Fault::new("no column has the nodes' ids; write FILE:ID,X,Y"));
            }
            return Ok(Places { labels: numbers(), points, space, system, marks_zones });
        };
        let (labels, guessed) = encoding::decode_all(ids);
        notes.extend(guessed.map(encoding::guess_note));
        let labels: Vec<_> = labels.iter().map(|label| names::clean_id(label)).collect();
        let mut first_rows = HashMap::with_capacity(labels.len());
        // Most files have their ids in ascending order. Such ids cannot repeat, so the search for duplicates is
        // skipped.
        let counts_up = labels.is_sorted_by(|a, b| (a.len(), a) < (b.len(), b)) && !labels[0].is_empty();
        let flaw = labels.iter().enumerate().filter(|_| !counts_up).find_map(|(row, label)| {
            match first_rows.insert(label, row) {
                _ if label.is_empty() => Some((row, format!("a point has no value in {title}"))),
                Some(first) if !are_nodes || points[first] != points[row] => {
                    Some((row, format!("the id {} is repeated in {title}", shown(label))))
                }
                _ => None,
            }
        });
        match flaw {
            None => {
                notes.extend(note);
                Ok(Places { labels, points, space, system, marks_zones })
            }
            Some((row, cause)) if is_sure || are_nodes => {
                Err(Fault::at(lines[row], format!("{cause}; each point needs an id of its own")))
            }
            Some((_, cause)) => {
                notes.push(format!(
                    "{cause}, so the points are numbered from 1; to choose another column, write FILE:ID"
                ));
                Ok(Places { labels: numbers(), points, space, system, marks_zones })
            }
        }
    }
}
