//! A GIS layer in memory, and the readers of the GIS formats.
//!
//! A [`Layer`] is a list of features and their coordinate system. Each feature has a geometry, and attributes that are
//! kept as cells of text. GeoJSON, GeoPackages, shapefiles, and tables or data frames with a geometry column are all
//! read into a layer first. `read::lines` then turns a layer of lines into a network, and `lists::places` takes the
//! points from a layer of points.

mod dbf;
pub mod geojson;
pub mod geopackage;
pub mod shapefile;
pub mod system;

use reknit_network::internal::Growth;

use crate::error::Fault;
use crate::links::Row;
use crate::text::cells::MAX_CELLS;
use crate::text::geometry::{Geometry, Position};
use crate::text::lines::trim;

#[derive(Default)]
pub struct Layer {
    /// The names of the attribute columns.
    pub names: Vec<String>,
    pub features: Vec<Feature>,
    /// The coordinate system as the file gives it: a code, or well-known text.
    pub system: Option<String>,
    /// Whether the format defines coordinates as degrees when the file names no system, as GeoJSON does.
    pub is_in_degrees_by_default: bool,
    growth: Growth,
}

pub struct Feature {
    /// The number by which messages refer to the feature. It is the feature's position in the layer, counted from 1, or
    /// its line number if it comes from a text table.
    pub number: u64,
    /// The non-empty cells, each with its column, sorted by column. The row is stored sparsely because a layer may have
    /// far more columns than any one feature uses.
    cells: Vec<(usize, String)>,
    pub geometry: Geometry,
}

/// What the caller wants from a layer. This decides which layer is read if a file has several.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Lines,
    Points,
    /// Only the attributes are wanted, so any layer will do.
    Table,
}

impl Layer {
    pub fn new(names: Vec<String>, system: Option<String>) -> Self {
        Self { names, system, ..Self::default() }
    }

    /// Appends a feature, given a cell for each column in order.
    pub fn push(&mut self, cells: impl IntoIterator<Item = String>, geometry: Geometry) -> Result<(), Fault> {
        self.push_numbered(self.features.len() as u64 + 1, cells.into_iter().enumerate().collect(), geometry)
    }

    /// Appends a feature with the given `number`. Each cell comes with the index of its column.
    pub fn push_numbered(
        &mut self,
        number: u64,
        mut cells: Vec<(usize, String)>,
        geometry: Geometry,
    ) -> Result<(), Fault> {
        if self.names.len() > MAX_CELLS {
            return Err(Fault::new(format!("the features have more properties than the limit of {MAX_CELLS}")));
        }
        cells.retain(|(_, cell)| !cell.is_empty());
        cells.sort_unstable_by_key(|&(column, _)| column);
        let positions = if let Geometry::Lines(lines) = &geometry { lines.iter().map(Vec::len).sum() } else { 0 };
        // The estimate of memory is generous, because the search for junctions holds several copies of each position.
        let cell_bytes: usize = cells.iter().map(|cell| size_of_val(cell) + cell.1.len()).sum();
        self.growth.add(2 * size_of::<Feature>() + cell_bytes + 10 * positions * size_of::<Position>())?;
        self.features.push(Feature { number, cells, geometry });
        Ok(())
    }

    /// Returns the attributes as CSV with a header row, so that the readers of text tables can parse them.
    pub fn as_csv(&self) -> Vec<u8> {
        let line = |cells: Vec<&str>| {
            cells.into_iter().map(|cell| format!("\"{}\"", cell.replace('"', "\"\""))).collect::<Vec<_>>().join(",")
                + "\n"
        };
        let rows =
            self.features.iter().map(|feature| line((0..self.names.len()).map(|it| feature.as_written(it)).collect()));
        rows.fold(line(self.names.iter().map(String::as_str).collect()), |text, row| text + &row).into_bytes()
    }
}

impl Feature {
    fn as_written(&self, column: usize) -> &str {
        self.cells.binary_search_by_key(&column, |&(column, _)| column).map_or("", |at| &self.cells[at].1)
    }

    /// Returns the cell in `column`, without surrounding white space. It is empty if the feature has no such cell.
    pub fn cell(&self, column: usize) -> &[u8] {
        trim(self.as_written(column).as_bytes())
    }

    /// Yields a cell for every column, up to the feature's last non-empty cell.
    pub fn row(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.cells.last().map_or(0, |&(column, _)| column + 1)).map(|column| self.cell(column))
    }
}

impl Row for Feature {
    fn text(&self, column: usize) -> &[u8] {
        self.cell(column)
    }
}
