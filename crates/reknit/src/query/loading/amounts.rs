//! The trips that are to be loaded.

use crate::Trips;
use crate::search::Columns;

#[derive(Clone, Copy)]
pub(super) struct Amounts<'a> {
    pub sources: &'a [u32],
    /// Without a table, one trip goes from each source to each target.
    pub table: Option<&'a Trips>,
    /// By column: the vertex whose trips to that target stay where they are, and take no arc. It is the target itself,
    /// unless that is a zone's copy. A round trip of weight 0 could then tie with staying, and must not be loaded.
    pub homes: &'a [u32],
}

impl Amounts<'_> {
    /// The columns and amounts of a row's trips that do not stay. It is empty without a table.
    pub fn moving(&self, row: usize) -> impl Iterator<Item = (u32, f64)> {
        let entries = self.table.map_or(&[][..], |trips| trips.row(row));
        entries.iter().copied().filter(move |&(column, _)| self.homes[column as usize] != self.sources[row])
    }

    /// The sum of the trips that stay.
    pub fn staying(&self, vertex_count: usize) -> f64 {
        let homes = Columns::new(self.homes, vertex_count);
        let pairs = self.sources.iter().enumerate().map(|(row, &source)| (row, homes.of(source)));
        pairs.fold(0.0, |sum, (row, columns)| match self.table {
            Some(trips) => columns.iter().fold(sum, |sum, &column| sum + trips.get(row, column as usize)),
            None => sum + columns.len() as f64,
        })
    }
}
