//! Describes the trips that are to be loaded, and separates those that move from those that stay at their source.

use crate::Trips;
use crate::search::Columns;

#[derive(Clone, Copy)]
pub(super) struct Amounts<'a> {
    pub sources: &'a [u32],
    /// The origin-destination matrix, called the *table* of trips. Without one, one trip goes from each source to each
    /// target.
    pub table: Option<&'a Trips>,
    /// For each column, the vertex whose trips to that target stay where they are and take no arc. This is the target
    /// itself, unless the target is a zone's copy. In that case a round trip of weight 0 could tie with staying, and it
    /// must not be loaded.
    pub homes: &'a [u32],
}

impl Amounts<'_> {
    /// Yields the column and the amount of each entry of a row whose trips do not stay. Without a table, it yields
    /// nothing.
    pub fn moving(&self, row: usize) -> impl Iterator<Item = (u32, f64)> {
        let entries = self.table.map_or(&[][..], |trips| trips.row(row));
        entries.iter().copied().filter(move |&(column, _)| self.homes[column as usize] != self.sources[row])
    }

    /// Returns the sum of the trips that stay at their source.
    pub fn staying(&self, vertex_count: usize) -> f64 {
        let homes = Columns::new(self.homes, vertex_count);
        let pairs = self.sources.iter().enumerate().map(|(row, &source)| (row, homes.of(source)));
        pairs.fold(0.0, |sum, (row, columns)| match self.table {
            Some(trips) => columns.iter().fold(sum, |sum, &column| sum + trips.get(row, column as usize)),
            None => sum + columns.len() as f64,
        })
    }
}
