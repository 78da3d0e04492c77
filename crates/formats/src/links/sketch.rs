//! Collects shapes and coordinates while the rows are read. `read::map` later builds the network's map from them.

use reknit_network::Point;
use reknit_network::internal::{Growth, Reference, RoadKind, Shapes, Space};

use super::end_places::places_of_ids;
use crate::error::Fault;
use crate::text::geometry::{Geometry, system_in};

/// The raw material for a network's map: all that the file says about where its links and vertices lie.
#[derive(Default)]
pub struct Sketch {
    /// The shape of each link, indexed by the link's number.
    pub shapes: Shapes,
    /// The kind of road of each link, indexed by the link's number.
    pub kinds: Vec<RoadKind>,
    /// For each link that has a shape: the ids of its ends, and the first and last points of the shape.
    pub line_ends: Vec<([i64; 2], [Point; 2])>,
    /// The coordinates of vertices, each with its numeric id.
    pub numbered: Vec<(i64, Point)>,
    /// The coordinates of vertices, each with its id as text.
    pub listed: Vec<(String, Point)>,
    /// Whether the coordinates are degrees or lie in a plane, if the format or the file says so.
    pub space: Option<Space>,
    /// The coordinate system as the file names it.
    pub system: Option<String>,
    /// The description of that coordinate system for the map, if the reader has already worked it out.
    pub reference: Option<Reference>,
    pub is_osm: bool,
    /// The line number of the first row whose geometry is not a line.
    pub first_unread: Option<u64>,
    /// Whether the ids disagree with the geometry about which lines meet.
    pub are_ids_off: bool,
    growth: Growth,
}

impl Sketch {
    /// Records the shape and the kind of the next link. The shape is `own` if the row has one, and is otherwise parsed
    /// from the cell `geometry`.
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
        // The estimate allows for the map, which stores each shape again, together with its directed links.
        self.growth.add(4 * size_of_val(shape) + 200)?;
        self.shapes.push(shape);
        self.kinds.push(kind);
        Ok(())
    }

    /// Records the ids of the ends of the link whose shape was added last.
    pub fn add_ends(&mut self, ids: [i64; 2]) {
        if let &[first, .., last] = self.shapes.get(self.kinds.len() - 1) {
            self.line_ends.push((ids, [first, last]));
        }
    }

    /// Places the vertices at the end points of the shapes, assuming that each shape runs from its link's first id to
    /// its second.
    pub fn place_at_drawn_ends(&mut self) {
        self.numbered = self.line_ends.drain(..).flat_map(|(ids, ends)| ids.into_iter().zip(ends)).collect();
    }

    /// Places the vertices at the end points of shapes that may be drawn in either direction.
    pub fn place_at_ends(&mut self) {
        let (places, agree) = places_of_ids(&std::mem::take(&mut self.line_ends));
        (self.numbered, self.are_ids_off) = (places, !agree);
    }
}
