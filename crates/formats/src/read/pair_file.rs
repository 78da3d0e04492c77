//! Reads a file of origin-destination pairs, whose ends are either vertices or points. The pairs are read in batches,
//! because there may be too many to hold in memory.

use reknit_network::Ids;
use reknit_network::internal::Map;

use super::id_file::under_name;
use crate::decimal_mark::DecimalMark;
use crate::error::ReadError;
use crate::lists::Pairs;
use crate::lists::trips::{TripBatch, TripTable, Trips};
use crate::text::input::Input;

/// A file of pairs of which only the start has been examined. That is enough to tell whether the network must be read
/// with its map.
pub struct PairTable<'a> {
    pub(super) name: String,
    pub(super) input: Input<'static>,
    pub(super) column: Option<&'a str>,
    pub(super) trips: Option<TripTable<'a>>,
    pub(super) mark: Option<DecimalMark>,
}

/// A file of pairs that is ready to be read in batches.
pub enum PairFile<'a> {
    /// Each row names two vertices.
    Vertices(VertexPairs<'a>),
    /// Each row has the coordinates of two points.
    Points(PointPairs<'a>),
}

/// A reader of pairs of vertices, with the file's name for messages.
pub struct VertexPairs<'a>(Box<Pairs<'a>>, String);

/// A reader of pairs of points, with the file's name for messages.
pub struct PointPairs<'a>(Box<Trips<'a>>, String);

impl<'a> PairTable<'a> {
    /// Whether the table has columns for the coordinates of both ends.
    pub fn has_coordinates(&self) -> bool {
        self.trips.is_some()
    }

    /// Starts to read the pairs. If the table has both ids of the network's vertices and coordinates, the ids are used,
    /// unless the user has named the columns of coordinates.
    pub fn open(self, ids: &'a Ids, notes: &mut Vec<String>) -> Result<PairFile<'a>, ReadError> {
        let Self { name, input, column, trips, mark } = self;
        under_name(&name, notes, |notes| {
            Ok(match trips.filter(|trips| !trips.yields_to(ids, notes)) {
                Some(trips) => PairFile::Points(PointPairs(trips.open(input, mark, notes).into(), name.clone())),
                None => PairFile::Vertices(VertexPairs(Pairs::open(input, ids, column, notes)?.into(), name.clone())),
            })
        })
    }
}

impl VertexPairs<'_> {
    /// Reads the next `count` pairs, and returns their sources and their targets. Only the end of the file gives fewer.
    pub fn next_batch(&mut self, count: usize, notes: &mut Vec<String>) -> Result<[Vec<u32>; 2], ReadError> {
        under_name(&self.1, notes, |notes| self.0.next_batch(count, notes))
    }
}

impl PointPairs<'_> {
    /// Reads the next `count` pairs of points, in the coordinates of `map`. Only the end of the file gives fewer.
    pub fn next_batch(&mut self, count: usize, map: &Map, notes: &mut Vec<String>) -> Result<TripBatch, ReadError> {
        under_name(&self.1, notes, |notes| self.0.next_batch(count, map, notes))
    }
}
