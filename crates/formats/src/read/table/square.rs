//! Reads a square adjacency matrix from a text table. The cell in one vertex's row and another's column is the weight
//! of the link from the first to the second, unless the matrix is marked as transposed.

use std::collections::HashMap;
use std::io::BufRead;

use reknit_network::internal::{Directedness, Growth};
use reknit_network::settings::{DIRECTED, FORMAT_EDGES, UNDIRECTED};

use super::matrix_shape::{Shape, has_value, is_blank};
use crate::error::{Fault, shown};
use crate::format::Format;
use crate::links::{Header, LinkTable, Passage, Reading};
use crate::options::{Direction, ReadOptions};
use crate::table::asides::is_margin;
use crate::table::line::{COMMENT_MARKERS, comment_marker};
use crate::text::cells::Cells;
use crate::text::lines::Lines;

pub fn read(mut lines: Lines<impl BufRead>, shape: Shape, options: &ReadOptions) -> Result<Reading, Fault> {
    let direction = if shape.is_transposed { "one-way, from column to row" } else { "one-way, from row to column" };
    let mut table = LinkTable::new(Header::of_arcs(true, (Passage::Forward, direction)), options)?;
    if shape.is_transposed && options.direction != Some(Direction::Undirected) {
        table.note(
            "the top left cell says that the rows are destinations, so links lead from column to row; \
             if they lead from row to column, empty that cell",
        );
    }
    table.account.weight = Some("the matrix's cells".into());
    if shape.delimiter == b';' {
        table.expect_decimal_comma();
    }
    let keys: Vec<_> = shape.ids.iter().map(|id| table.ids.key(id, shape.first_line - 1)).collect::<Result<_, _>>()?;
    let mut unread: HashMap<_, _> = shape.ids.iter().map(Vec::as_slice).zip(0..).collect();
    if unread.len() < keys.len() {
        return Err(Fault::at(shape.first_line - 1, "two columns of the matrix have the same id"));
    }

    let (mut row, mut cells) = (Cells::default(), Census::default());
    let mut has_totals = shape.has_margin;
    while lines.advance_to_content()? {
        let line = lines.number();
        let is_comment = comment_marker(lines.line(), COMMENT_MARKERS).is_some();
        if line < shape.first_line
            || is_comment && !unread.contains_key(Cells::of_line(lines.line(), shape.delimiter).get(0))
        {
            continue;
        }
        row.read(&mut lines, shape.delimiter)?;
        if row.width() == 0 && (shape.has_row_ids || unread.is_empty()) {
            continue;
        }
        if shape.has_row_ids && is_margin(row.get(0)) && !shape.ids.iter().any(|id| id == row.get(0)) {
            has_totals = true;
            continue;
        }
        let id = if shape.has_row_ids {
            row.get(0)
        } else {
            shape.ids.get(keys.len() - unread.len()).map_or(&b"more"[..], Vec::as_slice)
        };
        let from: usize = unread
            .remove(id)
            .ok_or_else(|| Fault::at(line, format!("the row {} has no matching column in the matrix", shown(id))))?;
        let start = usize::from(shape.has_row_ids);
        if row.width() > start + keys.len() + usize::from(shape.has_margin) {
            return Err(Fault::at(line, format!("the row has more values than the matrix's {} columns", keys.len())));
        }
        for to in (0..keys.len()).filter(|&to| to != from) {
            let cell = row.get(start + to);
            let ends = if shape.is_transposed { [keys[to], keys[from]] } else { [keys[from], keys[to]] };
            if cells.is_link(cell, ends, to > from)? {
                table.add_between(ends, &[&[][..], &[], cell][..], None, line)?;
            }
        }
    }
    if !unread.is_empty() {
        return Err(Fault::new(format!(
            "the file is truncated: the matrix has {} columns and {} rows",
            keys.len(),
            keys.len() - unread.len()
        )));
    }
    if has_totals {
        table.note("a last row or column seems to hold totals, and was skipped; if it is a vertex, rename it");
    }
    if !shape.has_header && options.format.is_none() {
        table.note(format!(
            "the table was read as a square matrix, whose vertices are numbered from 1; \
             if rows are links, give {FORMAT_EDGES:#}"
        ));
    }
    cells.finish(table, &keys, options)
}

/// A record of the kinds of cell that occur off the diagonal. At the end, it decides whether a 0 is a link or no link,
/// and whether the matrix is a triangle that stands for two-way links.
#[derive(Default)]
struct Census {
    /// The two ends for each cell that holds 0.
    zeros: Vec<[i64; 2]>,
    /// These three flags have an entry for the half below the diagonal, and one for the half above it. They say whether
    /// that half has a weight other than 0, a 0, and a cell that marks a missing link.
    has_weight: [bool; 2],
    has_zero: [bool; 2],
    has_gap: [bool; 2],
    growth: Growth,
}

impl Census {
    /// Records a cell, and returns whether it is certainly a link. Cells that hold 0 are kept for `finish`.
    fn is_link(&mut self, cell: &[u8], ends: [i64; 2], is_above: bool) -> Result<bool, Fault> {
        let half = usize::from(is_above);
        // A failed formula such as `#DIV/0!` does not mean that the link is missing, so it is rejected as a weight.
        let has_failed = cell.starts_with(b"#") && !cell.eq_ignore_ascii_case(b"#N/A");
        if is_blank(cell) && !has_failed || has_value(cell, f64::INFINITY) {
            self.has_gap[half] = true;
        } else if has_value(cell, 0.0) {
            self.has_zero[half] = true;
            self.growth.add(2 * size_of_val(&ends))?;
            self.zeros.push(ends);
        } else {
            self.has_weight[half] = true;
            return Ok(true);
        }
        Ok(false)
    }

    fn finish(self, mut table: LinkTable, keys: &[i64], options: &ReadOptions) -> Result<Reading, Fault> {
        let is_triangle = self.has_weight[0] != self.has_weight[1] && options.direction.is_none();
        // A 0 is a weight if missing links are marked differently. A half that is entirely empty does not show that.
        let zero_is_a_weight = (0..2).any(|half| self.has_gap[half] && (self.has_weight[half] || self.has_zero[half]));
        if zero_is_a_weight && !self.zeros.is_empty() {
            table.note(
                "a 0 off the diagonal was read as a link of weight 0, since other cells mark missing links; \
                 leave it empty for no link",
            );
            self.zeros.iter().try_for_each(|&ends| table.add_between(ends, &[&[][..], &[], b"0"][..], None, 0))?;
        } else if !self.zeros.is_empty() {
            table.note("a 0 in the matrix was read as no link; for links of weight 0, list the links in rows");
        }
        if is_triangle {
            table.note(format!("only one half of the matrix has links, so they were taken as two-way ({UNDIRECTED:#}); otherwise give {DIRECTED:#}"));
        }
        let mut reading = table.into_reading_with(Format::SquareMatrix, |mut links, ids, notes| {
            keys.iter().try_for_each(|&key| links.add_vertex(key))?;
            if is_triangle {
                links.set_directedness(Directedness::Both);
            }
            ids.into_network(links, notes)
        })?;
        if is_triangle {
            reading.account.direction = "two-way, as the matrix is a triangle".into();
        }
        Ok(reading)
    }
}
