//! What the rows say of where the network lies, collected while they are read.

use reknit_network::Point;
use reknit_network::internal::{Growth, Shapes, Space};

use super::header::Row;
use crate::error::Fault;
use crate::text::wkt;

#[derive(Default)]
pub struct Sketch {
    /// By link.
    pub shapes: Shapes,
    /// The places of vertices whose ids are numbers, from the ends of the links' own lines.
    pub line_ends: Vec<(i64, Point)>,
    /// The places of vertices that the file lists.
    pub listed: Vec<(String, Point)>,
    /// If the format or the file settles it.
    pub space: Option<Space>,
    pub is_osm: bool,
    /// The first line with a geometry that is no line in well-known text.
    pub first_unread: Option<u64>,
    growth: Growth,
}

impl Sketch {
    /// Takes the next link's shape: the row's own, or that in the column `geometry`.
    pub fn add_shape(&mut self, row: &(impl Row + ?Sized), geometry: Option<usize>, line: u64) -> Result<(), Fault> {
        let text = geometry.map(|column| row.text(column)).filter(|text| row.line().is_none() && !text.is_empty());
        let parsed = text.and_then(wkt::line);
        self.first_unread = self.first_unread.or((text.is_some() && parsed.is_none()).then_some(line));
        let shape = row.line().or(parsed.as_deref()).unwrap_or_default();
        // The map holds each again, with its lanes.
        self.growth.add(4 * size_of_val(shape) + 200)?;
        self.shapes.push(shape);
        Ok(())
    }

    pub fn add_ends(&mut self, [from, to]: [i64; 2], row: &(impl Row + ?Sized)) {
        if let Some(&[first, .., last]) = row.line() {
            self.line_ends.extend([(from, first), (to, last)]);
        }
    }
}
