//! What the rows say of where the network lies, collected while they are read.

use reknit_network::Point;
use reknit_network::internal::{Growth, Reference, RoadKind, Shapes, Space};

use super::end_places::places_of_ids;
use crate::error::Fault;
use crate::text::geometry::{Geometry, system_in};

#[derive(Default)]
pub struct Sketch {
    /// By link.
    pub shapes: Shapes,
    /// By link.
    pub kinds: Vec<RoadKind>,
    /// The ids of each link that has a shape, with the shape's first and last points.
    pub line_ends: Vec<([i64; 2], [Point; 2])>,
    /// The places of vertices whose ids are numbers.
    pub numbered: Vec<(i64, Point)>,
    /// The places of vertices by their ids as text.
    pub listed: Vec<(String, Point)>,
    /// If the format or the file settles it.
    pub space: Option<Space>,
    /// The coordinate system as the file names it.
    pub system: Option<String>,
    /// What a reader has already made of that system.
    pub reference: Option<Reference>,
    pub is_osm: bool,
    /// The first line with a geometry that is no line.
    pub first_unread: Option<u64>,
    /// Whether the ids fail to say which lines touch.
    pub are_ids_off: bool,
    growth: Growth,
}

impl Sketch {
    /// Takes the next link's shape: the row's own, or that in the cell `geometry`.
    pub fn add_shape(
        &mut self,
        own: Option<&[Point]>,
        geometry: &[u8],
        kind: RoadKind,
        line: u64,
    ) -> Result<(), Fault> {
        let parsed = if own.is_none() { Geometry::of_cell(geometry) } else { Geometry::Absent };
        let points = parsed.line();
        if points.is_none() && !matches!(parsed, Geometry::Absent) {
            self.first_unread.get_or_insert(line);
        }
        if self.line_ends.is_empty() && points.is_some() {
            self.system = self.system.take().or_else(|| system_in(geometry));
        }
        let shape = own.or(points.as_deref()).unwrap_or_default();
        // The map holds each again, with its lanes.
        self.growth.add(4 * size_of_val(shape) + 200)?;
        self.shapes.push(shape);
        self.kinds.push(kind);
        Ok(())
    }

    /// Gives the ids of the link whose shape was added last.
    pub fn add_ends(&mut self, ids: [i64; 2]) {
        if let &[first, .., last] = self.shapes.get(self.kinds.len() - 1) {
            self.line_ends.push((ids, [first, last]));
        }
    }

    /// Places the vertices at the ends of shapes that run from their link's first id to its second.
    pub fn place_at_drawn_ends(&mut self) {
        self.numbered = self.line_ends.drain(..).flat_map(|(ids, ends)| ids.into_iter().zip(ends)).collect();
    }

    /// The same for shapes that may be drawn either way.
    pub fn place_at_ends(&mut self) {
        let (places, agree) = places_of_ids(&std::mem::take(&mut self.line_ends));
        (self.numbered, self.are_ids_off) = (places, !agree);
    }
}
