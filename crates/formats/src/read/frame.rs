//! The map of a network that is in memory already, such as a data frame or a graph, and a frame that is a layer of lines.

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

/// What the caller knows of where the links lie. Its ids are positions from 0.
pub struct FrameMap {
    /// By id. Without these, the vertices lie at the ends of the geometries.
    pub places: Option<Vec<Point>>,
    /// By link, as well-known text or binary. A link without one is straight.
    pub geometries: Vec<Vec<u8>>,
    /// The names and the cells of the [`kind_columns`].
    pub columns: Vec<(String, Vec<String>)>,
    /// A code such as `EPSG:27700`, or well-known text.
    pub system: Option<String>,
    /// What the coordinates are, in case that system is unknown.
    pub stated: Option<Space>,
    /// What the user says that the coordinates are.
    pub space: Option<Space>,
    /// Whether the data is OpenStreetMap's.
    pub is_osm: bool,
}

/// Those of the columns that tell tunnels, bridges, motorways and ferries from ordinary roads.
pub fn kind_columns(names: Vec<String>) -> Vec<usize> {
    KindColumns::of(&Header::named(names)).columns().collect()
}

/// The first of the columns that may hold geometries.
pub fn geometry_column(names: Vec<String>) -> Option<usize> {
    Header::named(names).find(GEOMETRY)
}

/// The place of a geometry in well-known text or binary, if it is a point.
pub fn point_in(geometry: &[u8]) -> Option<Point> {
    Geometry::of_cell(geometry).point()
}

impl FrameMap {
    /// Gives the map to a network whose links have these `ends`. The account has only what concerns the map.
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

/// Whether a frame must be read by [`read_layer`]. In `first_rows`, a geometry is well-known text or hexadecimal binary.
pub fn is_layer(names: Vec<String>, first_rows: &[Vec<String>], options: &ReadOptions) -> bool {
    let header = Header::of_frame(names, first_rows);
    let has_line = |column| header.sample.iter().any(|row| Geometry::of_cell(row.get(column)).line().is_some());
    header.find(GEOMETRY).is_some_and(has_line) && lines::needs_geometry(header, options)
}

/// The network of a frame of lines, from the names and cells of its other columns. An error's line is a row, from 1.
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
