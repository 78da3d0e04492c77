//! A file of pairs, which are vertices or points, and which may be too many to hold at once.

use reknit_network::Ids;
use reknit_network::internal::Map;

use super::id_file::under_name;
use crate::decimal_mark::DecimalMark;
use crate::error::ReadError;
use crate::lists::Pairs;
use crate::lists::trips::{TripBatch, TripTable, Trips};
use crate::text::input::Input;

/// The file, of which only the start has been looked at. That is enough to tell whether the network needs its map.
pub struct PairTable<'a> {
    pub(super) name: String,
    pub(super) input: Input<'static>,
    pub(super) column: Option<&'a str>,
    pub(super) trips: Option<TripTable<'a>>,
    pub(super) mark: Option<DecimalMark>,
}

/// The rest of the file.
pub enum PairFile<'a> {
    /// Each row names two vertices.
    Vertices(VertexPairs<'a>),
    /// Each row has the coordinates of two points.
    Points(PointPairs<'a>),
}

/// The pairs, and the file's name.
pub struct VertexPairs<'a>(Box<Pairs<'a>>, String);

/// The trips, and the file's name.
pub struct PointPairs<'a>(Box<Trips<'a>>, String);

impl<'a> PairTable<'a> {
    /// Whether the table has columns for the coordinates of both ends.
    pub fn has_coordinates(&self) -> bool {
        self.trips.is_some()
    }

    /// Columns with ids of the network's vertices come before columns of coordinates.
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
    /// The sources and targets of the next `count` pairs; fewer only at the file's end.
    pub fn next_batch(&mut self, count: usize, notes: &mut Vec<String>) -> Result<[Vec<u32>; 2], ReadError> {
        under_name(&self.1, notes, |notes| self.0.next_batch(count, notes))
    }
}

impl PointPairs<'_> {
    /// The next `count` trips, in the coordinates of `map`; fewer only at the file's end.
    pub fn next_batch(&mut self, count: usize, map: &Map, notes: &mut Vec<String>) -> Result<TripBatch, ReadError> {
        under_name(&self.1, notes, |notes| self.0.next_batch(count, map, notes))
    }
}
