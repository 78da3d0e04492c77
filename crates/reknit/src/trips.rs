//! The origin-destination matrix that a query loads on to the shortest paths.

use reknit_system::check_memory;

use crate::Error;
use crate::lists::Lists;

/// The peak memory of one entry, while the matrix is built and loaded.
const BYTES_PER_ENTRY: u128 = 48;

/// An origin-destination matrix: the amount of trips from each source of a [`Query`](crate::Query) to each target.
///
/// The matrix is sparse. Only amounts above 0 take memory, so a short list of trips between many places is cheap.
#[derive(Debug, Clone, PartialEq)]
pub struct Trips {
    /// For each row, the columns that have trips, in ascending order and with their amounts.
    rows: Lists<(u32, f64)>,
    column_count: usize,
}

impl Trips {
    /// Builds the trips from a dense matrix of `amounts` in row-major order.
    ///
    /// # Errors
    /// If there are not `rows` times `columns` amounts, or one is negative or not finite.
    pub fn from_matrix(rows: usize, columns: usize, amounts: &[f64]) -> Result<Self, Error> {
        crate::error::check_output(amounts.len(), rows, columns)?;
        check_shape(rows, columns)?;
        let count = amounts.iter().filter(|&&amount| amount != 0.0).count();
        check_memory(count as u128 * BYTES_PER_ENTRY)?;
        let mut lists = Lists::with_capacity(rows, count);
        for row in 0..rows {
            for (&amount, column) in amounts[row * columns..][..columns].iter().zip(0..).filter(|it| *it.0 != 0.0) {
                check_amount(row, column, amount)?;
                lists.add((column, amount));
            }
            lists.end_list();
        }
        Ok(Self { rows: lists, column_count: columns })
    }

    /// Builds the trips from a list of `(row, column, amount)` in any order. The amounts of a repeated pair are added
    /// up.
    ///
    /// # Errors
    /// If a row or a column is out of range, or an amount is negative or not finite.
    pub fn from_list(rows: usize, columns: usize, list: &[(u32, u32, f64)]) -> Result<Self, Error> {
        check_shape(rows, columns)?;
        check_memory(list.len() as u128 * BYTES_PER_ENTRY)?;
        for &(row, column, amount) in list {
            let (needed_rows, needed_columns) = (rows.max(row as usize + 1), columns.max(column as usize + 1));
            if (needed_rows, needed_columns) != (rows, columns) {
                let (sources, targets) = (rows, columns);
                return Err(Error::WrongTripShape { rows: needed_rows, columns: needed_columns, sources, targets });
            }
            check_amount(row as usize, column, amount)?;
        }
        let entries = list.iter().filter(|entry| entry.2 > 0.0).map(|&(row, column, amount)| (row, (column, amount)));
        let mut lists = Lists::grouped(rows, entries);
        lists.shorten_each(|row| {
            row.sort_by_key(|&(column, _)| column);
            let mut kept = row.len().min(1);
            for next in 1..row.len() {
                if row[next].0 == row[kept - 1].0 {
                    row[kept - 1].1 += row[next].1;
                } else {
                    row[kept] = row[next];
                    kept += 1;
                }
            }
            kept
        });
        let trips = Self { rows: lists, column_count: columns };
        trips.entries().try_for_each(|(row, column, amount)| check_amount(row as usize, column, amount))?;
        Ok(trips)
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows.len(), self.column_count)
    }

    /// Iterates over each `(row, column, amount)` whose amount is above 0, sorted by row and then by column.
    pub fn entries(&self) -> impl Iterator<Item = (u32, u32, f64)> + Clone {
        let rows = self.rows.iter().zip(0..);
        rows.flat_map(|(entries, row)| entries.iter().map(move |&(column, amount)| (row, column, amount)))
    }

    /// The amount in the given row and column, or 0 if that cell lies outside the matrix.
    pub fn get(&self, row: usize, column: usize) -> f64 {
        let entries = if row < self.rows.len() { self.row(row) } else { &[] };
        entries.binary_search_by_key(&column, |entry| entry.0 as usize).map_or(0.0, |index| entries[index].1)
    }

    /// The sum of all amounts.
    pub fn total(&self) -> f64 {
        self.rows.items().iter().fold(0.0, |total, entry| total + entry.1)
    }

    /// The columns and amounts of one row.
    pub(crate) fn row(&self, row: usize) -> &[(u32, f64)] {
        &self.rows[row]
    }

    /// Checks that the matrix has `sources` rows and `targets` columns.
    pub(crate) fn check_fit(&self, sources: usize, targets: usize) -> Result<(), Error> {
        let (rows, columns) = self.shape();
        if (rows, columns) == (sources, targets) {
            Ok(())
        } else {
            Err(Error::WrongTripShape { rows, columns, sources, targets })
        }
    }
}

fn check_shape(rows: usize, columns: usize) -> Result<(), Error> {
    let (count, limit) = (rows.max(columns), i32::MAX as usize);
    if count > limit {
        return Err(Error::TooMany { what: "sources or targets", count, limit });
    }
    Ok(check_memory(rows as u128 * size_of::<usize>() as u128)?)
}

fn check_amount(row: usize, column: u32, amount: f64) -> Result<(), Error> {
    if amount >= 0.0 && amount.is_finite() {
        Ok(())
    } else {
        Err(Error::InvalidAmount { row, column: column as usize, amount })
    }
}
