//! The [`Subject`] trait, through which each kind of table tells the layout detection how to recognise its header row
//! and its data rows.

use super::asides;
use super::line::{COMMENT_MARKERS, DELIMITERS, Line};
use crate::text::cells::Cells;

/// A candidate for the header row: one line, split at one of the possible delimiters.
pub struct Heading<'a> {
    pub names: &'a [String],
    pub delimiter: u8,
    /// Whether the line is a comment, such as `# from to weight`.
    pub is_comment: bool,
    /// The row below the line, split at the same delimiter.
    pub next_row: Option<&'a Cells>,
}

/// A kind of table, named after what its rows describe: links, vertices, nodes or points.
///
/// The *keys* of a table are the columns that every row must fill, such as a link's ends or a point's coordinates.
pub trait Subject {
    /// The characters that start a comment line.
    const COMMENT_MARKERS: &'static [u8] = COMMENT_MARKERS;
    /// Whether [`is_row`](Self::is_row) can ever return true. For some tables it cannot: a link between two named
    /// vertices, for example, looks just like a header row.
    const RECOGNISES_ROWS: bool = false;

    /// Returns the delimiters that this kind of table may have, with the most likely first.
    fn delimiters(&self) -> &[u8] {
        &DELIMITERS
    }

    /// Returns the key columns if the names in `heading` leave no doubt that it is the header row.
    fn keys_in(&self, heading: &Heading<'_>) -> Option<Vec<usize>>;

    /// Returns whether the cells are certainly a data row, even without a header. Such rows reveal the delimiter.
    fn is_row(&self, _cells: &Cells, _delimiter: u8) -> bool {
        false
    }

    /// Finds the index of the first data row in a table that has no header with known names. `cells` holds the cells of
    /// each of `lines`.
    fn first_row(&self, _lines: &[Line], cells: &[Cells], delimiter: u8) -> Option<usize> {
        cells.iter().position(|cells| self.is_row(cells, delimiter))
    }

    /// Returns whether the line just above `rows`, whose cells are `names`, is a header row rather than a title.
    fn is_header(&self, names: &[String], rows: &[Cells]) -> bool {
        names.len() >= rows.first().map_or(0, Cells::width).max(2)
    }

    /// Returns whether a row holds data although it starts like a comment or a row of totals. `keys` is `None` until
    /// the header has been found.
    fn claims(&self, row: &Cells, keys: Option<&[usize]>) -> bool;

    /// Returns whether `row`, the first row under the header, gives the units of the columns.
    fn is_units(&self, row: &Cells, next: Option<&Cells>, keys: &[usize]) -> bool {
        asides::is_units(row, next, keys)
    }

    /// Returns whether a row whose keys are all empty holds totals, provided that it is the last row. If it does not,
    /// it is treated like any other row.
    fn is_unlabelled_total(&self, _row: &Cells) -> bool {
        false
    }
}
