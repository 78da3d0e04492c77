//! Recognises the header and the data rows of a table that names vertices, by looking its cells up among the network's
//! ids.

use reknit_network::{Id, Ids};

use super::find::{is_vertex, starts_with_vertex};
use crate::links::ends::usual_pairs;
use crate::table::line::Line;
use crate::table::{Heading, Subject, asides};
use crate::text::cells::{Cells, NO_DELIMITER, SPACES};
use crate::text::names::{clean_id, is_id_name};
use crate::text::number::is_number;

/// The [`Subject`] for tables of ids, pairs or amounts.
pub struct VertexRows<'a> {
    pub ids: &'a Ids,
    /// The columns that the user has named, separated by commas.
    pub chosen: Option<&'a str>,
    /// Whether the table is expected to have columns, rather than being a plain list with one id on each line.
    pub has_columns: bool,
}

impl VertexRows<'_> {
    /// Returns whether a cell is the name of a column of ids, and is not an id itself.
    fn names_ids(&self, cell: &[u8]) -> bool {
        let name = String::from_utf8_lossy(cell);
        let is_chosen = |chosen: &str| !is_number(cell) && chosen.trim().eq_ignore_ascii_case(&name);
        (is_id_name(&name) || self.chosen.is_some_and(|all| all.split(',').any(is_chosen)))
            && !is_vertex(self.ids, cell)
    }
}

impl Subject for VertexRows<'_> {
    const RECOGNISES_ROWS: bool = true;

    fn delimiters(&self) -> &[u8] {
        const ALL: [u8; 6] = [NO_DELIMITER, b'\t', b';', b',', b'|', SPACES];
        // In a plain list of names, a space is part of a name and not a delimiter.
        if self.has_columns || self.ids.numbers().is_some() { &ALL } else { &ALL[..5] }
    }

    fn keys_in(&self, heading: &Heading<'_>) -> Option<Vec<usize>> {
        // A title such as `Trips from home to work` contains the column names too, but it seldom has as many words as a
        // row has cells.
        let fits = |row: &Cells| {
            if heading.delimiter == SPACES { row.width() == heading.names.len() } else { row.width() > 1 }
        };
        let is_above_row = heading.next_row.is_none_or(|row| fits(row) && self.is_row(row, heading.delimiter));
        let pair = *usual_pairs(heading.names).first().filter(|_| is_above_row)?;
        pair.iter().all(|&end| !is_vertex(self.ids, heading.names[end].as_bytes())).then(|| pair.to_vec())
    }

    fn is_row(&self, cells: &Cells, delimiter: u8) -> bool {
        // If ids are numbers, `5,0` is two cells, and not the id 5 with a decimal comma.
        if delimiter == NO_DELIMITER && cells.get(0).contains(&b',') {
            return self.ids.find(Id::Name(&clean_id(&String::from_utf8_lossy(cells.get(0))))).is_some();
        }
        // In the header `zone,2020`, the year may happen to be an id too.
        cells.iter().any(|cell| is_vertex(self.ids, cell)) && !self.names_ids(cells.get(0))
    }

    fn first_row(&self, _: &[Line], cells: &[Cells], delimiter: u8) -> Option<usize> {
        let first_known = cells.iter().position(|row| self.is_row(row, delimiter)).or(cells.len().checked_sub(1))?;
        let width = widest(&cells[first_known..]);
        // The line after an obvious header is a data row, even if its id is mistyped. A line that repeats a name such
        // as `id` is not an obvious header, since it may be a row of units.
        let is_plain_header = |row: &Cells| {
            let mut names = row.iter().filter(|name| self.names_ids(name));
            let is_named = names.next().is_some_and(|first| names.all(|other| other != first));
            delimiter != SPACES && width > 1 && row.width() == width && is_named
        };
        Some(cells[..first_known].iter().rposition(is_plain_header).map_or(first_known, |header| header + 1))
    }

    fn is_header(&self, names: &[String], rows: &[Cells]) -> bool {
        let (width, has_a_number) = (widest(rows), names.iter().any(|name| is_number(name.as_bytes())));
        // If the rows have one cell each, a line above them that contains a delimiter may be a data row with more
        // cells.
        let has_columns = width > 1 || self.has_columns && !names.concat().contains(['\t', ';', ',', '|']);
        names.iter().any(|name| is_id_name(name)) || has_columns && names.len() >= width && !has_a_number
    }

    fn claims(&self, row: &Cells, _: Option<&[usize]>) -> bool {
        starts_with_vertex(self.ids, row)
    }

    fn is_units(&self, row: &Cells, next: Option<&Cells>, keys: &[usize]) -> bool {
        let says_id = keys.iter().all(|&key| row.get(key).eq_ignore_ascii_case(b"id"));
        !keys.iter().any(|&key| is_vertex(self.ids, row.get(key))) && (says_id || asides::is_units(row, next, keys))
    }

    fn is_unlabelled_total(&self, row: &Cells) -> bool {
        row.iter().any(is_number)
    }
}

pub fn widest(rows: &[Cells]) -> usize {
    rows.iter().map(Cells::width).max().unwrap_or(1)
}
