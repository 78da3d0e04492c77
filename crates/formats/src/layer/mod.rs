//! A GIS layer in memory: features, each with a geometry and cells, and their coordinate system.
//!
//! GeoJSON, GeoPackages, shapefiles, and tables or data frames with a geometry column all become a [`Layer`].
//! `read::lines` makes a network of one, and `lists::places` makes points.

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
    pub names: Vec<String>,
    pub features: Vec<Feature>,
    /// The coordinate system as the file gives it: a code, or well-known text.
    pub system: Option<String>,
    /// Whether the format says that coordinates are degrees, unless the file names a system.
    pub is_in_degrees_by_default: bool,
    growth: Growth,
}

pub struct Feature {
    /// What messages call it: its place in the layer from 1, or its line in a table of text.
    pub number: u64,
    /// The cells that are not empty, by ascending column. A layer may have far more columns than any one feature.
    cells: Vec<(usize, String)>,
    pub geometry: Geometry,
}

/// What a layer is wanted for, which decides among the layers of one file.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Lines,
    Points,
    /// Its cells alone.
    Table,
}

impl Layer {
    pub fn new(names: Vec<String>, system: Option<String>) -> Self {
        Self { names, system, ..Self::default() }
    }

    /// Adds the next feature, with a cell for each column.
    pub fn push(&mut self, cells: impl IntoIterator<Item = String>, geometry: Geometry) -> Result<(), Fault> {
        self.push_numbered(self.features.len() as u64 + 1, cells.into_iter().enumerate().collect(), geometry)
    }

    /// The same, for cells that each come with their column.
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
        // Finding the junctions holds each position several times over.
        let cell_bytes: usize = cells.iter().map(|cell| size_of_val(cell) + cell.1.len()).sum();
        self.growth.add(2 * size_of::<Feature>() + cell_bytes + 10 * positions * size_of::<Position>())?;
        self.features.push(Feature { number, cells, geometry });
        Ok(())
    }

    /// The cells as CSV, for the readers of tables.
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

    /// A cell without outer spaces; empty if the feature lacks it.
    pub fn cell(&self, column: usize) -> &[u8] {
        trim(self.as_written(column).as_bytes())
    }

    /// The cells of all columns up to the last that the feature has.
    pub fn row(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.cells.last().map_or(0, |&(column, _)| column + 1)).map(|column| self.cell(column))
    }
}

impl Row for Feature {
    fn text(&self, column: usize) -> &[u8] {
        self.cell(column)
    }
}
