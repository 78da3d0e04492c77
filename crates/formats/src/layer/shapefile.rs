//! Reads a shapefile into a [`Layer`].
//!
//! A shapefile is several files with one name. The `.shp` file holds the geometries. Its *companions* hold their index
//! (`.shx`), their attributes (`.dbf`), the attributes' encoding (`.cpg`) and the coordinate system (`.prj`).

use std::io::Cursor;

use reknit_network::Point;
use shapefile::{Shape, ShapeReader};

use super::{Layer, dbf};
use crate::error::Fault;
use crate::text::geometry::{Geometry, Position};

/// Reads a shapefile whose `.shp` file has the bytes `shapes`.
///
/// `companion` returns the content of the file with the same name and the given extension, if that file exists.
pub fn read(
    shapes: &[u8],
    mut companion: impl FnMut(&str) -> Result<Option<Vec<u8>>, Fault>,
    encoding: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<Layer, Fault> {
    let damaged = |error: shapefile::Error| Fault::new(format!("the shapefile is damaged or truncated: {error}"));
    let text = |bytes: Option<Vec<u8>>| {
        let text = String::from_utf8_lossy(&bytes?).trim_start_matches('\u{FEFF}').trim().to_owned();
        Some(text).filter(|text| !text.is_empty())
    };
    let mut reader = match companion("shx")? {
        Some(index) => ShapeReader::with_shx(Cursor::new(shapes), Cursor::new(index)),
        None => ShapeReader::new(Cursor::new(shapes)),
    }
    .map_err(damaged)?;
    if reader.header().file_length < 0 {
        return Err(damaged(shapefile::Error::InvalidShapeRecordSize));
    }
    // An edited file may store its shapes in any order, and only reading through the index is sure to find them all.
    let shapes: Result<Vec<_>, _> = match reader.shape_count() {
        Ok(count) => (0..count).map_while(|index| reader.read_nth_shape(index)).map(|it| it.map(geometry)).collect(),
        Err(_) => reader.iter_shapes().map(|it| it.map(geometry)).collect(),
    };
    let (shapes, system) = (shapes.map_err(damaged)?, text(companion("prj")?));

    let Some(attributes) = companion("dbf")? else {
        notes.push(
            "the shapefile has no .dbf file beside it, so its attributes, such as ids and directions, are missing"
                .into(),
        );
        let mut layer = Layer::new(Vec::new(), system);
        return shapes.into_iter().try_for_each(|shape| layer.push([], shape)).map(|()| layer);
    };
    let table = dbf::Table::open(&attributes, encoding, text(companion("cpg")?).as_deref(), notes)?;
    if table.row_count() != shapes.len() {
        let (shapes, rows) = (shapes.len(), table.row_count());
        return Err(Fault::new(format!(
            "the .shp file has {shapes} shapes and the .dbf file {rows} rows; they do not belong together"
        )));
    }
    let mut layer = Layer::new(table.names.clone(), system);
    table
        .rows()
        .zip(shapes)
        .filter_map(|(row, shape)| Some((row?, shape)))
        .try_for_each(|(row, it)| layer.push(row, it))?;
    Ok(layer)
}

fn geometry(shape: Shape) -> Geometry {
    fn lines<P>(parts: &[Vec<P>], position: fn(&P) -> Position) -> Geometry {
        Geometry::of_lines(parts.iter().map(|part| part.iter().map(position).collect()).collect())
    }
    fn only<P>(points: &[P], point: fn(&P) -> Point) -> Geometry {
        if let [only] = points { Geometry::of_point(point(only)) } else { Geometry::Other("MultiPoint".into()) }
    }
    match shape {
        Shape::NullShape => Geometry::Absent,
        Shape::Point(point) => Geometry::of_point([point.x, point.y]),
        Shape::PointM(point) => Geometry::of_point([point.x, point.y]),
        Shape::PointZ(point) => Geometry::of_point([point.x, point.y]),
        Shape::Multipoint(all) => only(all.points(), |it| [it.x, it.y]),
        Shape::MultipointM(all) => only(all.points(), |it| [it.x, it.y]),
        Shape::MultipointZ(all) => only(all.points(), |it| [it.x, it.y]),
        Shape::Polyline(line) => lines(line.parts(), |it| ([it.x, it.y], f64::NAN)),
        Shape::PolylineM(line) => lines(line.parts(), |it| ([it.x, it.y], f64::NAN)),
        Shape::PolylineZ(line) => lines(line.parts(), |it| ([it.x, it.y], it.z)),
        Shape::Polygon(_) | Shape::PolygonM(_) | Shape::PolygonZ(_) | Shape::Multipatch(_) => {
            Geometry::Other("Polygon".into())
        }
    }
}
