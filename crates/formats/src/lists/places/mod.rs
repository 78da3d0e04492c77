//! Files of places: the user's points, or the coordinates of a network's nodes.

mod columns;
mod point_rows;
mod rows;
mod table;

use std::collections::HashMap;

use reknit_network::Point;
use reknit_network::internal::Space;

use self::columns::{IdColumn, id_column};
pub use self::columns::{coordinate_columns, plain_id_column};
use self::rows::Rows;
use crate::decimal_mark::DecimalMark;
use crate::error::{Fault, shown};
use crate::links::Header;
use crate::text::geojson::{Layer, is_geojson};
use crate::text::input::Input;
use crate::text::{encoding, names};

/// Points under the user's ids, in the file's order.
pub struct Places {
    /// Their ids, or their numbers from 1 if they have none.
    pub labels: Vec<String>,
    /// Longitude and latitude, or x and y.
    pub points: Vec<Point>,
    /// Degrees, if the file says so.
    pub space: Option<Space>,
    /// Whether some are marked as centroids.
    pub marks_zones: bool,
}

/// The points of a table or of GeoJSON. Those that `are_nodes` must have ids and may lack coordinates.
pub fn read(
    input: Input<'_>,
    chosen: Option<&str>,
    are_nodes: bool,
    stated: Option<DecimalMark>,
    notes: &mut Vec<String>,
) -> Result<Places, Fault> {
    if is_geojson(input.head()) {
        of_layer(input, chosen, notes).and_then(|rows| rows.labelled(are_nodes, notes)).map_err(Fault::in_feature)
    } else {
        table::read(input, chosen, are_nodes, stated, notes)?.labelled(are_nodes, notes)
    }
}

fn of_layer(input: Input<'_>, wanted: Option<&str>, notes: &mut Vec<String>) -> Result<Rows, Fault> {
    let Layer { names, features, is_projected, .. } = Layer::read(input.into_reader())?;
    let header =
        Header { sample: features.iter().take(1).map(|it| it.row().collect()).collect(), ..Header::named(names) };
    let id_column = id_column(&header, &[], wanted, notes)?;
    let mut rows = Rows { space: is_projected.then_some(Space::Plane), ..Rows::default() };
    for (feature, number) in features.iter().zip(1..) {
        let no_point = || match feature.kind() {
            "Point" => Fault::at(number, "the point's coordinates are not two numbers"),
            "none" => Fault::at(number, "it has no geometry; give it a point, or remove it"),
            kind => Fault::at(number, format!("the geometry is {}, and no point; take its centre", shown(kind))),
        };
        rows.points.push(feature.point().ok_or_else(no_point)?);
        rows.ids.extend(id_column.as_ref().map(|id| feature.cell(id.column).to_vec()));
        rows.lines.push(number);
    }
    Ok(Rows { id_column, ..rows })
}

impl Rows {
    fn labelled(self, are_nodes: bool, notes: &mut Vec<String>) -> Result<Places, Fault> {
        let Self { id_column, ids, points, lines, space, marks_zones } = self;
        if points.is_empty() {
            return Err(Fault::new("the file has no points"));
        }
        let numbers = || (1..=points.len()).map(|number| number.to_string()).collect();
        let Some(IdColumn { is_sure, title, .. }) = id_column else {
            if are_nodes {
                return Err(Fault::new("no column has the nodes' ids; write FILE:ID,X,Y"));
            }
            return Ok(Places { labels: numbers(), points, space, marks_zones });
        };
        let (labels, guessed) = encoding::decode_all(ids);
        notes.extend(guessed.map(encoding::guess_note));
        let labels: Vec<_> = labels.iter().map(|label| names::clean_id(label)).collect();
        let mut first_rows = HashMap::with_capacity(labels.len());
        // Ids that count up, as most do, cannot repeat.
        let counts_up = labels.is_sorted_by(|a, b| (a.len(), a) < (b.len(), b)) && !labels[0].is_empty();
        let flaw = labels.iter().enumerate().filter(|_| !counts_up).find_map(|(row, label)| {
            match first_rows.insert(label, row) {
                _ if label.is_empty() => Some((row, format!("{title} is empty"))),
                Some(first) if !are_nodes || points[first] != points[row] => {
                    Some((row, format!("the id {} recurs in {title}", shown(label))))
                }
                _ => None,
            }
        });
        match flaw {
            None => Ok(Places { labels, points, space, marks_zones }),
            Some((row, cause)) if is_sure || are_nodes => {
                Err(Fault::at(lines[row], format!("{cause}; each point needs an id of its own")))
            }
            Some((_, cause)) => {
                notes.push(format!("{cause}, so the points are numbered from 1 instead"));
                Ok(Places { labels: numbers(), points, space, marks_zones })
            }
        }
    }
}
