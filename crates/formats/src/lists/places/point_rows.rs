//! Recognises the header and the data rows of a table of places by their coordinates.

use reknit_network::internal::Space;

use super::columns::coordinate_columns;
use crate::links::Header;
use crate::table::{Heading, Layout, Subject};
use crate::text::cells::{Cells, SPACES};
use crate::text::geometry::{GEOMETRY, Geometry};
use crate::text::lines::trim;
use crate::text::number::{digits, is_missing_value, is_number};

/// The [`Subject`] for tables of places. The key columns are the two coordinates, or a single column of geometries.
#[derive(Clone, Copy)]
pub struct PointRows<'a> {
    /// The columns of x and y, if the user has named them.
    pub axes: Option<[&'a str; 2]>,
}

impl PointRows<'_> {
    /// Finds the key columns among these column names. The space is `Some(Space::Degrees)` if the names say so.
    pub fn keys_named(&self, names: &[String]) -> Option<(Vec<usize>, Option<Space>)> {
        let header = Header::named(names.to_vec());
        match (self.axes, coordinate_columns(names)) {
            (Some([x, y]), _) => Some((vec![header.column(x.trim()).ok()?, header.column(y.trim()).ok()?], None)),
            (None, Some((columns, space))) => Some((columns.to_vec(), space)),
            (None, None) => Some((vec![header.find(GEOMETRY)?], None)),
        }
    }

    /// Finds the key columns of a table without a header.
    ///
    /// Returns `None` if the last line of the supposed title is really a data row with more cells. The table then has
    /// more columns than its first recognised row shows.
    pub fn keys_without_header(&self, layout: &Layout) -> Option<Vec<usize>> {
        let keys = self.keys_unnamed(layout.rows.first()?)?;
        let adjacent = layout.title.last().filter(|line| line.last_number + 1 == layout.first_line);
        let above = adjacent.map_or_else(Cells::default, |line| Cells::of_line(&line.text, layout.delimiter));
        (!(2..above.width()).any(|y| has_point(&above, &[y - 1, y]))).then_some(keys)
    }

    /// Returns the columns that the user has given by number. The default is the last two cells of a row that has two
    /// or three.
    fn keys_unnamed(&self, row: &Cells) -> Option<Vec<usize>> {
        let numbered = |axis: &str| usize::try_from(digits(axis.trim().as_bytes())?).ok()?.checked_sub(1);
        match (self.axes, bare_width(row)) {
            (Some([x, y]), _) => Some(vec![numbered(x)?, numbered(y)?]),
            (None, width @ 2..=3) => Some(vec![width - 2, width - 1]),
            (None, _) => None,
        }
    }
}

impl Subject for PointRows<'_> {
    /// TNTP starts its comments with a tilde.
    const COMMENT_MARKERS: &'static [u8] = b"#%~";
    const RECOGNISES_ROWS: bool = true;

    fn keys_in(&self, &Heading { names, delimiter, is_comment, next_row }: &Heading<'_>) -> Option<Vec<usize>> {
        let (keys, _) = self.keys_named(names)?;
        // A sentence can easily mention latitude and longitude. But if the names match a row of four or more cells
        // below them, they are a header.
        let has_x = names.iter().any(|it| ["x", "lon", "lng", "longitude"].contains(&&*it.to_lowercase()));
        let explains = |row: &Cells| names.len() > 3 && row.count() >= names.len() && has_point(row, &keys);
        let is_doubtful = (is_comment || !has_x) && !next_row.is_some_and(explains);
        let is_prose =
            delimiter == SPACES && self.axes.is_none() && (is_doubtful || names.iter().any(|it| it == "and"));
        let is_a_row = keys.iter().all(|&key| is_number(bare(names[key].as_bytes())));
        let is_units = matches!(keys[..], [x, y] if names[x] == names[y] && names[0].is_empty());
        (!is_prose && !is_a_row && !is_units && (keys.len() == 2 || delimiter != SPACES)).then_some(keys)
    }

    fn is_row(&self, cells: &Cells, _: u8) -> bool {
        self.keys_unnamed(cells).is_some_and(|keys| has_point(cells, &keys))
    }

    fn is_header(&self, names: &[String], rows: &[Cells]) -> bool {
        self.axes.is_none() && rows.first().is_some_and(|row| names.len() == bare_width(row))
    }

    fn claims(&self, row: &Cells, keys: Option<&[usize]>) -> bool {
        match keys {
            Some(keys) => has_point(row, keys),
            None => self.axes.is_some() && row.get(0).len() > 1 && self.is_row(row, SPACES),
        }
    }

    fn is_units(&self, row: &Cells, _: Option<&Cells>, keys: &[usize]) -> bool {
        let is_word = |cell: &[u8]| !cell.is_empty() && !is_missing_value(cell) && !cell.iter().any(u8::is_ascii_digit);
        keys.len() == 2 && keys.iter().all(|&key| is_word(row.get(key)))
    }
}

fn has_point(row: &Cells, keys: &[usize]) -> bool {
    match keys {
        &[geometry] => Geometry::of_cell(row.get(geometry)).point().is_some(),
        _ => keys.iter().all(|&key| is_number(bare(row.get(key)))),
    }
}

/// Removes from a cell the semicolon that ends each row of a TNTP file.
pub fn bare(cell: &[u8]) -> &[u8] {
    trim(cell.strip_suffix(b";").unwrap_or(cell))
}

/// Returns the width of the row, not counting a last cell that holds only TNTP's semicolon.
pub fn bare_width(row: &Cells) -> usize {
    (0..row.width()).rfind(|&column| !bare(row.get(column)).is_empty()).map_or(0, |last| last + 1)
}
