//! Handles the geometry of data that is already in memory, such as a data frame or a graph from Python.
//!
//! [`FrameMap`] adds a map to a network that was built from such data. [`read_layer`] builds the network itself from a
//! data frame whose lines have to be joined by their geometry.

use reknit_network::internal::Space;
use reknit_network::{Network, Point};

use super::{lines, map};
use crate::decimal_mark::DecimalMark;
use crate::error::{Fault, ReadError};
use crate::format::Format;
use crate::layer::Layer;
use crate::links::kinds::KindColumns;
use crate::links::{Account, Header, Reading};
use crate::options::ReadOptions;
use crate::text::geometry::{GEOMETRY, Geometry};

/// What the caller knows about where a network's vertices and links lie. Vertices are identified by indices from 0.
pub struct FrameMap {
    /// The coordinates of each vertex. If this is `None`, the vertices lie at the ends of the geometries.
    pub places: Option<Vec<Point>>,
    /// The geometry of each link, as well-known text or binary. A link without a geometry is straight.
    pub geometries: Vec<Vec<u8>>,
    /// The name and the cells of each column that [`kind_columns`] selects.
    pub columns: Vec<(String, Vec<String>)>,
    /// The coordinate system, as a code such as `EPSG:27700` or as well-known text.
    pub system: Option<String>,
    /// Whether the data says that its coordinates are degrees or planar. This is used if we do not know `system`.
    pub stated: Option<Space>,
    /// Whether the user says that the coordinates are degrees or planar. This overrides `system` and `stated`.
    pub space: Option<Space>,
    /// Whether the data comes from OpenStreetMap.
    pub is_osm: bool,
}

/// Returns the indices of the columns that tell tunnels, bridges, motorways and ferries from ordinary roads.
pub fn kind_columns(names: Vec<String>) -> Vec<usize> {
    KindColumns::of(&Header::named(names)).columns().collect()
}

/// Returns the index of the geometry column, judging by the columns' names.
pub fn geometry_column(names: Vec<String>) -> Option<usize> {
    Header::named(names).find(GEOMETRY)
}

/// Parses a geometry in well-known text or binary, and returns its coordinates if it is a point.
pub fn point_in(geometry: &[u8]) -> Option<Point> {
    Geometry::of_cell(geometry).point()
}

impl FrameMap {
    /// Adds this map to `network`. `ends` holds the start vertex of each link, and the end vertex of each link. The
    /// account in the result covers only the map.
    pub fn add_to(self, network: Network, ends: &[Vec<u32>; 2]) -> Result<Reading, ReadError> {
        let (names, cells): (Vec<_>, Vec<_>) = self.columns.into_iter().unzip();
        let (kinds, mut account) = (KindColumns::of(&Header::named(names)), Account::default());
        let sketch = &mut account.sketch;
        (sketch.system, sketch.space, sketch.is_osm) = (self.system, self.stated, self.is_osm);
        for (link, (&from, &to)) in ends[0].iter().zip(&ends[1]).enumerate() {
            let row: Vec<_> = cells.iter().map(|column| column.get(link).map_or(&[][..], String::as_bytes)).collect();
            let geometry = self.geometries.get(link).map_or(&[][..], Vec::as_slice);
            sketch.add_shape(None, geometry, kinds.kind(&row[..]), link as u64 + 1).map_err(|it| it.in_file(""))?;
            sketch.add_ends([from.into(), to.into()]);
        }
        let needs_map = self.places.is_some();
        match self.places {
            Some(places) => sketch.numbered = (0..).zip(places).collect(),
            None => sketch.place_at_ends(),
        }
        let options = ReadOptions { wants_map: true, needs_map, space: self.space, ..ReadOptions::default() };
        map::add_to(Reading { network, format: Format::EdgeList, account }, "", &options)
    }
}

/// Whether a data frame must be read with [`read_layer`], because its geometry is needed to build the network.
/// Geometries in `first_rows` are well-known text, or well-known binary in hexadecimal digits.
pub fn is_layer(names: Vec<String>, first_rows: &[Vec<String>], options: &ReadOptions) -> bool {
    let header = Header::of_frame(names, first_rows);
    let has_line = |column| header.sample.iter().any(|row| Geometry::of_cell(row.get(column)).line().is_some());
    header.find(GEOMETRY).is_some_and(has_line) && lines::needs_geometry(header, options)
}

/// Builds a network from a data frame of lines. `columns` holds the name and the cells of each column other than the
/// geometry. In an error, the line number is the number of the row, counted from 1.
pub fn read_layer(
    columns: Vec<(String, Vec<String>)>,
    geometries: &[Vec<u8>],
    system: Option<String>,
    options: &ReadOptions,
) -> Result<Reading, ReadError> {
    let (names, columns): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
    let (mut layer, mut columns) = (Layer::new(names, system), Vec::from_iter(columns.into_iter().map(Vec::into_iter)));
    let mut read = || -> Result<Reading, Fault> {
        for geometry in geometries {
            layer
                .push(columns.iter_mut().map(|cells| cells.next().unwrap_or_default()), Geometry::of_cell(geometry))?;
        }
        lines::read(&layer, Format::EdgeList, options, DecimalMark::Point)
    };
    map::add_to(read().map_err(|fault| fault.in_file(""))?, "", options)
}
