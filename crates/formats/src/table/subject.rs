//! What one kind of table knows about its own header and rows.

use super::asides;
use super::line::{COMMENT_MARKERS, DELIMITERS, Line};
use crate::text::cells::Cells;

/// A line that may be a table's header, split at one of the delimiters.
pub struct Heading<'a> {
    pub names: &'a [String],
    pub delimiter: u8,
    pub is_comment: bool,
    pub next_row: Option<&'a Cells>,
}

/// What a table is about: links, vertices, nodes or points.
///
/// Its *keys* are the columns that every row needs, such as a link's ends or a point's coordinates.
pub trait Subject {
    const COMMENT_MARKERS: &'static [u8] = COMMENT_MARKERS;
    /// Whether [`is_row`](Self::is_row) can ever hold. A link between two names, for one, looks just like a header.
    const RECOGNISES_ROWS: bool = false;

    /// The delimiters that such a table may have, from the likeliest.
    fn delimiters(&self) -> &[u8] {
        &DELIMITERS
    }

    /// The keys, if the heading's names leave no doubt that it is the header.
    fn keys_in(&self, heading: &Heading<'_>) -> Option<Vec<usize>>;

    /// Whether the cells are a row beyond doubt, even without a header. Such rows show the delimiter.
    fn is_row(&self, _cells: &Cells, _delimiter: u8) -> bool {
        false
    }

    /// The index of the first row, where no header has known names. `cells` are those of `lines`.
    fn first_row(&self, _lines: &[Line], cells: &[Cells], delimiter: u8) -> Option<usize> {
        cells.iter().position(|cells| self.is_row(cells, delimiter))
    }

    /// Whether the line with these `names`, just above the first of `rows`, is a header rather than a title.
    fn is_header(&self, names: &[String], rows: &[Cells]) -> bool {
        names.len() >= rows.first().map_or(0, Cells::width).max(2)
    }

    /// Whether a row holds data although it starts like a comment or a row of totals. The keys are unknown until the
    /// header has been found.
    fn claims(&self, row: &Cells, keys: Option<&[usize]>) -> bool;

    /// Whether the row under the header gives the columns' units.
    fn is_units(&self, row: &Cells, next: Option<&Cells>, keys: &[usize]) -> bool {
        asides::is_units(row, next, keys)
    }

    /// Whether a last row whose keys are all empty is one of totals. Otherwise it is a row like any other.
    fn is_unlabelled_total(&self, _row: &Cells) -> bool {
        false
    }
}
