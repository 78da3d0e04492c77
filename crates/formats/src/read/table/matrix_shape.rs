//! Decides from its first lines whether a text table is a square adjacency matrix, and finds where the matrix has its
//! ids. `square` then reads the matrix.

use std::collections::HashSet;

use super::link_rows::LinkRows;
use crate::error::Fault;
use crate::format::Format;
use crate::links::ends;
use crate::options::ReadOptions;
use crate::table::asides::is_margin;
use crate::table::{Sample, delimiter};
use crate::text::cells::Cells;
use crate::text::names::plain_name;
use crate::text::number::{Meanings, digits, is_missing_value, is_number};

/// The smallest matrix without row ids that we recognise unasked. A smaller one could just as well be an edge list.
const SMALLEST_BARE: usize = 4;
/// The number of lines at the top in which we look for the start of the matrix. Any lines above it are a title.
const LONGEST_TITLE: usize = 4;

/// How a matrix is written in its table.
#[derive(Default)]
pub struct Shape {
    pub delimiter: u8,
    /// The ids of the columns. If there is no header row, they are the numbers from 1.
    pub ids: Vec<Vec<u8>>,
    pub has_header: bool,
    /// Whether each row starts with its id.
    pub has_row_ids: bool,
    /// Whether a last column holds each row's total.
    pub has_margin: bool,
    /// Whether the top left cell says that links lead from the column to the row, instead of from the row to the
    /// column.
    pub is_transposed: bool,
    pub first_line: u64,
}

pub fn is_blank(cell: &[u8]) -> bool {
    cell.is_empty() || cell == b"-" || is_missing_value(cell)
}

pub fn has_value(cell: &[u8], value: f64) -> bool {
    let Meanings { with_point, with_comma } = Meanings::of(cell);
    with_point.or(with_comma).is_some_and(|length| length.to_f64() == value)
}

/// Whether `rows` can be the first rows of a matrix with `size` columns, whose values begin in column `start`.
fn are_values(sample: &Sample, rows: &[Cells], start: usize, size: usize) -> bool {
    let is_row = |row: &Cells| {
        row.width() <= start + size && row.iter().skip(start).all(|cell| is_blank(cell) || is_number(cell))
    };
    size > 1
        && !rows.is_empty()
        && (rows.len() == size || !sample.is_whole && rows.len() < size)
        && rows.iter().all(is_row)
}

/// Whether the rows are a matrix of values without any ids. Only the diagonal, which must be empty or zero, tells such
/// a matrix from an edge list.
pub fn is_bare_matrix(sample: &Sample, rows: &[Cells]) -> bool {
    let size = rows.first().map_or(0, Cells::count);
    let has_empty_diagonal =
        || rows.iter().enumerate().all(|(at, row)| is_blank(row.get(at)) || has_value(row.get(at), 0.0));
    are_values(sample, rows, 0, size) && has_empty_diagonal()
}

impl Shape {
    /// Returns the shape if the table is a matrix. It is an error if the user asked for a matrix and the table is not
    /// one.
    pub fn of(sample: &Sample, options: &ReadOptions) -> Result<Option<Self>, Fault> {
        let is_demanded = options.format == Some(Format::SquareMatrix);
        let has_columns = options.columns.is_some()
            || options.weight.is_some()
            || options.oneway.is_some()
            || !options.along.is_empty();
        let may_be = is_demanded
            || options.format.is_none() && !has_columns && options.reverse_weight.is_none() && !options.has_filters();
        let shape = delimiter::likeliest(sample, &LinkRows(options)).filter(|_| may_be).and_then(|delimiter| {
            (0..sample.lines.len().min(LONGEST_TITLE))
                .find_map(|top| Self::from_line(sample, top, delimiter, is_demanded, options))
        });
        if is_demanded && shape.is_none() {
            return Err(Fault::new(
                "this is not a square matrix: it needs as many rows of numbers as columns, under the same ids",
            ));
        }
        Ok(shape)
    }

    /// Returns the shape of a matrix that starts at the sample's line with index `top`. Each line above it must be a
    /// title, with at most one cell.
    fn from_line(sample: &Sample, top: usize, delimiter: u8, is_demanded: bool, options: &ReadOptions) -> Option<Self> {
        let (titles, rows) = sample.cells(delimiter).split_at(top);
        let (first, rest) = rows.split_first().filter(|_| titles.iter().all(|title| title.width() <= 1))?;
        let is_large = is_demanded || first.count() >= SMALLEST_BARE;
        let has_corner = !is_number(first.get(0)) || is_demanded && !is_bare_matrix(sample, rows);
        let with_header = || {
            // R leaves out the top left cell, so we try the header row both with and without it.
            let under_corner = has_corner.then(|| Self::with_row_ids(sample, first, 1, rest)).flatten();
            let with_row_ids = under_corner.or_else(|| Self::with_row_ids(sample, first, 0, rest));
            with_row_ids.or_else(|| Self::with_column_ids(sample, first, rest, options).filter(|_| is_large))
        };
        let bare = || {
            let fits =
                is_large && is_bare_matrix(sample, rows) || is_demanded && are_values(sample, rows, 0, first.count());
            fits.then(|| Self { ids: (1..=first.count()).map(|id| id.to_string().into()).collect(), ..Self::default() })
        };
        let shape = (!options.no_header).then(with_header).flatten().or_else(bare)?;
        let first_line = if shape.has_header { sample.lines[top].last_number + 1 } else { sample.lines[top].number };
        Some(Self { delimiter, first_line, ..shape })
    }

    /// Tries the shape in which the ids are in the header row, after `corner` cells, and again at the start of each
    /// row.
    fn with_row_ids(sample: &Sample, header: &Cells, corner: usize, rows: &[Cells]) -> Option<Self> {
        let mut ids: Vec<_> = header.iter().skip(corner).collect();
        let has_margin = ids.pop_if(|last| is_margin(last)).is_some();
        let without_margin = |row: &Cells| {
            (0..row.count().min(if has_margin { ids.len() + 1 } else { usize::MAX })).map(|at| row.get(at)).collect()
        };
        let is_total = |row: &Cells| is_margin(row.get(0)) && !ids.contains(&row.get(0));
        let rows: Vec<Cells> = rows.iter().filter(|row| !is_total(row)).map(without_margin).collect();
        // R puts a letter before a column name that is a number. Three such columns could also be an edge list, so we
        // remove the letter only if the diagonal is empty.
        let has_empty_diagonal =
            rows.iter().zip(1..).all(|(row, at)| is_blank(row.get(at)) || has_value(row.get(at), 0.0));
        if has_empty_diagonal
            && ids.iter().zip(&rows).all(|(id, row)| matches!(id, [b'V' | b'X', rest @ ..] if *rest == *row.get(0)))
        {
            ids.iter_mut().for_each(|id| *id = id.get(1..).unwrap_or_default());
        }
        let known: HashSet<_> = ids.iter().copied().collect();
        let fits = rows.iter().any(|row| row.count() > ids.len())
            && are_values(sample, &rows, 1, ids.len())
            && rows.iter().all(|row| known.contains(row.get(0)));
        let corner_name = if corner > 0 { plain_name(&String::from_utf8_lossy(header.get(0))) } else { String::new() };
        let is_transposed = matches!(corner_name.split('_').next(), Some("to" | "target" | "destination"));
        let ids = ids.into_iter().map(<[u8]>::to_vec).collect();
        fits.then(|| Self { ids, has_header: true, has_row_ids: true, has_margin, is_transposed, ..Self::default() })
    }

    /// Tries the shape in which the ids are only in the header row.
    fn with_column_ids(sample: &Sample, header: &Cells, rows: &[Cells], options: &ReadOptions) -> Option<Self> {
        let names: Vec<_> = header.iter().map(|cell| String::from_utf8_lossy(cell).into_owned()).collect();
        let are_ids =
            !header.iter().any(is_number) || header.iter().zip(0..).all(|(cell, at)| digits(cell) == Some(at));
        let fits = rows.first()?.count() == names.len() && is_bare_matrix(sample, rows);
        let ids = header.iter().map(<[u8]>::to_vec).collect();
        (are_ids && fits && ends::in_names(&names, options).is_none()).then(|| Self {
            ids,
            has_header: true,
            ..Self::default()
        })
    }
}
