//! Tells the layout detection in `crate::table` how to recognise the header row and the first link of an edge list.

use crate::links::ends;
use crate::options::ReadOptions;
use crate::table::line::Line;
use crate::table::{Heading, Subject};
use crate::text::cells::Cells;
use crate::text::names::is_weight_name;
use crate::text::number::{digits, is_missing_value, is_number};

/// The [`Subject`] for edge lists. Its key columns are the two ends of a link.
pub struct LinkRows<'a>(pub &'a ReadOptions);

impl Subject for LinkRows<'_> {
    fn keys_in(&self, &Heading { names, .. }: &Heading<'_>) -> Option<Vec<usize>> {
        // A link between vertices called `u` and `v` looks like a header row, but its weight gives it away.
        let is_a_link = names.len() == 3 && names.iter().any(|name| is_number(name.as_bytes()));
        ends::in_names(names, self.0).filter(|_| !is_a_link).map(Vec::from)
    }

    fn first_row(&self, lines: &[Line], rows: &[Cells], _: u8) -> Option<usize> {
        let last = rows.last()?;
        let [from, to] = ends::by_number(self.0).unwrap_or([0, 1]);
        let has_numbers = |row: &Cells| is_number(row.get(from)) && is_number(row.get(to));
        let is_weight = |(column, cell): (usize, &[u8])| {
            column != from && column != to && (is_number(cell) || is_missing_value(cell))
        };
        // pandas calls unnamed columns 0, 1 and so on, and leaves the name of the index column empty.
        let is_of_pandas = |row: &Cells| {
            row.width() > 2
                && row.get(0).is_empty()
                && row.iter().skip(1).zip(0..).all(|(cell, at)| digits(cell) == Some(at))
        };
        let has_weight = |row: &Cells| row.iter().enumerate().any(is_weight);
        let ids_are_names = !rows.iter().any(has_numbers);
        let names_a_weight =
            |row: &Cells| is_number(last.get(to)) && is_weight_name(&String::from_utf8_lossy(row.get(to)));
        // If the ids are names, a row without a weight can be a link too, unless a gap below it sets it off as a title.
        let is_link = |index: usize| {
            let row = &rows[index];
            let is_set_off = lines.get(index + 1).is_some_and(|next| next.number > lines[index].last_number + 1);
            has_numbers(row)
                || has_weight(row)
                || ids_are_names
                    && !names_a_weight(row)
                    && (row.width() == 2 || !has_weight(last))
                    && (!is_set_off || last.width() == 2)
        };
        let shares_an_id = |index: usize| {
            let ids = [rows[index].get(from), rows[index].get(to)];
            let mut below = rows[index + 1..].iter().flat_map(|row| [row.get(from), row.get(to)]);
            rows[index].width() == last.width() && below.any(|id| !id.is_empty() && ids.contains(&id))
        };
        (0..rows.len())
            .find(|&i| rows[i].width() > 1 && !(i == 0 && is_of_pandas(&rows[0])) && (is_link(i) || shares_an_id(i)))
    }

    /// A row whose two ids both start with a comment marker, as `#1` and `#2` do, is a link and not a comment.
    fn claims(&self, row: &Cells, keys: Option<&[usize]>) -> bool {
        let is_marked =
            |&end: &usize| matches!(row.get(end), [b'#' | b'%', second, ..] if second.is_ascii_alphanumeric());
        keys.unwrap_or(&[0, 1]).iter().all(is_marked)
    }

    fn is_unlabelled_total(&self, _: &Cells) -> bool {
        true
    }
}
