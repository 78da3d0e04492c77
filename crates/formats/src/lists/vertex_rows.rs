//! How the ids of a network show which lines of a table are its rows.

use reknit_network::{Id, Ids};

use super::find::{is_vertex, starts_with_vertex};
use crate::links::ends::usual_pairs;
use crate::table::line::Line;
use crate::table::{Heading, Subject, asides};
use crate::text::cells::{Cells, NO_DELIMITER, SPACES};
use crate::text::names::{clean_id, is_id_name};
use crate::text::number::is_number;

/// The subject of a table of ids, pairs or amounts.
pub struct VertexRows<'a> {
    pub ids: &'a Ids,
    /// The columns that the user has named, between commas.
    pub chosen: Option<&'a str>,
    /// Whether one column alone would not do.
    pub has_columns: bool,
}

impl VertexRows<'_> {
    /// Whether a cell is the name of a column of ids, and not itself an id.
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
        // In a plain list of names, a space belongs to a name.
        if self.has_columns || self.ids.numbers().is_some() { &ALL } else { &ALL[..5] }
    }

    fn keys_in(&self, heading: &Heading<'_>) -> Option<Vec<usize>> {
        // A title such as `Trips from home to work` has the names too, but seldom as many words as a row has cells.
        let fits = |row: &Cells| {
            if heading.delimiter == SPACES { row.width() == heading.names.len() } else { row.width() > 1 }
        };
        let is_above_row = heading.next_row.is_none_or(|row| fits(row) && self.is_row(row, heading.delimiter));
        let pair = *usual_pairs(heading.names).first().filter(|_| is_above_row)?;
        pair.iter().all(|&end| !is_vertex(self.ids, heading.names[end].as_bytes())).then(|| pair.to_vec())
    }

    fn is_row(&self, cells: &Cells, delimiter: u8) -> bool {
        // Among numbers, `5,0` is two cells and not the id 5.
        if delimiter == NO_DELIMITER && cells.get(0).contains(&b',') {
            return self.ids.find(Id::Name(&clean_id(&String::from_utf8_lossy(cells.get(0))))).is_some();
        }
        // In `zone,2020`, the year may be an id too.
        cells.iter().any(|cell| is_vertex(self.ids, cell)) && !self.names_ids(cells.get(0))
    }

    fn first_row(&self, _: &[Line], cells: &[Cells], delimiter: u8) -> Option<usize> {
        let first_known = cells.iter().position(|row| self.is_row(row, delimiter)).or(cells.len().checked_sub(1))?;
        let width = widest(&cells[first_known..]);
        // What follows a plain header is a row, even if its id is mistyped. In a row of units, `id` may recur.
        let is_plain_header = |row: &Cells| {
            let mut names = row.iter().filter(|name| self.names_ids(name));
            let is_named = names.next().is_some_and(|first| names.all(|other| other != first));
            delimiter != SPACES && width > 1 && row.width() == width && is_named
        };
        Some(cells[..first_known].iter().rposition(is_plain_header).map_or(first_known, |header| header + 1))
    }

    fn is_header(&self, names: &[String], rows: &[Cells]) -> bool {
        let (width, has_a_number) = (widest(rows), names.iter().any(|name| is_number(name.as_bytes())));
        // Above rows of one cell, a line with a delimiter in it may be a row with more.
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
