//! Reads an origin-destination matrix from a text table. The cell in an origin's row and a destination's column holds
//! the number of trips between the two.
//!
//! Unlike the adjacency matrix of a network, it may have amounts on its diagonal, and may lack the rows of zones that
//! send no trips. It is therefore recognised by the ids of its zones.

use std::collections::HashSet;

use super::axis::Axis;
use super::collector::Collector;
use super::list::named_ends;
use crate::error::{Fault, shown};
use crate::lists::vertex_rows::VertexRows;
use crate::table::asides::is_margin;
use crate::table::{Layout, Rows, Sample, delimiter};
use crate::text::input::Input;
use crate::text::names::plain_name;
use crate::text::number::{is_missing_value, is_number};

/// The number of columns in a list of trips. A table that is no wider counts as a matrix only if its header shows that
/// it is one.
const LIST_WIDTH: usize = 3;

/// Where a matrix has its ids, its amounts and its totals.
pub struct Shape {
    layout: Layout,
    /// The zone ids of the columns, or `None` if there is no header row.
    ids: Option<Vec<Vec<u8>>>,
    /// The number of columns of amounts.
    width: usize,
    has_row_ids: bool,
    /// Whether a last column holds each row's total.
    has_margin: bool,
    /// Whether the top left cell says that the rows are the destinations.
    is_transposed: bool,
}

impl Shape {
    /// Detects the shape. Returns `None` if the table is not a matrix.
    pub fn of(input: &Input<'_>, axes: &[Axis; 2]) -> Result<Option<Self>, Fault> {
        let sample = Sample::of(input, &subject(axes), None, 0)?;
        Ok(delimiter::likeliest(&sample, &subject(axes))
            .and_then(|delimiter| Self::in_sample(&sample, delimiter, axes)))
    }

    fn in_sample(sample: &Sample, delimiter: u8, axes: &[Axis; 2]) -> Option<Self> {
        let cells = sample.cells(delimiter);
        let top = cells.iter().position(|row| row.width() > 1)?;
        let (first, rest) = (&cells[top], &cells[top + 1..]);
        if named_ends(&sample.names(first)).is_some() {
            return None;
        }
        let is_zone = |cell: &[u8]| axes[1].knows(without_letter(&axes[1], cell));
        let is_blank_or_number = |cell: &[u8]| cell.is_empty() || is_number(cell);
        let has_rows = |count: usize| rest.len() == count || !sample.is_whole && rest.len() < count;
        let starts_with_zones =
            !rest.is_empty() && 2 * rest.iter().filter(|row| axes[0].knows(row.get(0))).count() >= rest.len();
        // R leaves out the top left cell, so its header is one cell shorter than the rows.
        let lacks_corner =
            rest.first().is_some_and(|row| row.count() == first.count() + 1) && first.iter().all(is_zone);
        let has_corner = !is_number(first.get(0)) && !is_zone(first.get(0));

        let mut ids = Vec::from_iter(first.iter().take(first.width()).skip(usize::from(!lacks_corner)));
        let has_margin = ids.pop_if(|last| is_margin(last) && !is_zone(last)).is_some();
        let are_zones = 2 * ids.iter().filter(|id| is_zone(id)).count() > ids.len();
        // Some programs write a number into the top left cell. Such a matrix is recognised by its rows, which start
        // with the same ids as the header has.
        let repeats_header = ids.len() >= LIST_WIDTH
            && has_rows(ids.len())
            && rest.iter().map(|row| row.get(0)).zip(&ids).all(|(a, &b)| a == b);
        let (is_wide, names_columns) =
            (first.count() > LIST_WIDTH, first.iter().all(is_zone) && has_rows(first.count()));
        let (ids, has_row_ids) = if are_zones && starts_with_zones && (has_corner || lacks_corner || repeats_header) {
            (Some(ids), true)
        } else if is_wide && names_columns {
            (Some(first.iter().collect()), false)
        } else if is_wide && first.iter().all(is_blank_or_number) && has_rows(first.count() - 1) {
            (None, false)
        } else {
            return None;
        };

        let corner = plain_name(&String::from_utf8_lossy(first.get(0)));
        let is_transposed = has_row_ids
            && has_corner
            && matches!(corner.split('_').next(), Some("to" | "target" | "destination" | "dest"));
        let line = &sample.lines[top];
        let first_line = if ids.is_some() { line.last_number + 1 } else { line.number };
        let (title, names, rows) = (sample.lines[..top].to_vec(), Vec::new(), Vec::new());
        Some(Self {
            layout: Layout { delimiter, title, header: None, names, first_line, rows, indentation: 0 },
            width: ids.as_ref().map_or(first.count(), Vec::len),
            ids: ids.map(|ids| ids.into_iter().map(<[u8]>::to_vec).collect()),
            has_row_ids,
            has_margin: has_margin && has_row_ids,
            is_transposed,
        })
    }
}

fn subject(axes: &[Axis; 2]) -> VertexRows<'_> {
    VertexRows { ids: &axes[0].ids, chosen: None, has_columns: true }
}

/// Removes the `V` or `X` that R puts before a numeric column name, if that turns the name into a known id.
fn without_letter<'a>(axis: &Axis, cell: &'a [u8]) -> &'a [u8] {
    match cell {
        [b'V' | b'X', number @ ..] if !axis.knows(cell) && axis.knows(number) => number,
        _ => cell,
    }
}

pub fn read(
    input: Input<'_>,
    shape: Shape,
    collector: &mut Collector<'_>,
    notes: &mut Vec<String>,
) -> Result<(), Fault> {
    let (axes, [of_rows, of_columns]) = (collector.axes, if shape.is_transposed { [1, 0] } else { [0, 1] });
    notes.extend(shape.notes(&axes[0]));
    let Shape { layout, ids, width, has_row_ids, has_margin, is_transposed } = shape;
    let entries = |axis: usize| match &ids {
        Some(ids) => entries_of_header(&axes[axis], ids).map_err(|fault| fault.on_line(layout.first_line - 1)),
        None => axes[axis].in_order(width),
    };
    let (columns, rows) = (entries(of_columns)?, if has_row_ids { Vec::new() } else { entries(of_rows)? });
    collector.numbers.customary = layout.customary_mark();

    let (mut stream, start) = (Rows::new(input.into_reader(), subject(axes), layout, &[0]), usize::from(has_row_ids));
    let (mut seen, mut count, mut first_missing) = (HashSet::new(), 0, None);
    while let Some((line, cells)) = stream.next()? {
        if cells.width() > start + width + usize::from(has_margin) || cells.count() < start + width {
            let found = cells.count() - start - usize::from(has_margin).min(cells.count() - start);
            return Err(Fault::at(line, format!("the row has {found} amounts, and the matrix has {width} columns")));
        }
        let row = match rows.get(count) {
            Some(&row) => row,
            None if !has_row_ids => {
                return Err(Fault::at(line, format!("the matrix has more rows than its {width} columns")));
            }
            None if !seen.insert(cells.get(0).to_vec()) => {
                return Err(Fault::at(line, format!("the zone {} has two rows", shown(cells.get(0)))));
            }
            None => collector.entry(of_rows, cells.get(0), line)?,
        };
        for (&column, cell) in columns.iter().zip(cells.iter().skip(start)) {
            let ends = if is_transposed { [column, row] } else { [row, column] };
            // A spreadsheet's error such as `#DIV/0!` does not count as a missing value here, so it is refused as an
            // amount.
            let is_missing = is_missing_value(cell) && !cell.starts_with(b"#");
            first_missing = first_missing.or(is_missing.then_some(line));
            collector.add_cell(ends, if is_missing || matches!(cell, b"" | b"-") { b"0" } else { cell }, line)?;
        }
        count += 1;
    }
    notes.append(&mut stream.notes);
    notes.extend(first_missing.map(|line| format!("missing values were read as no trips, first on line {line}")));
    if count < width {
        let cause = format!("the matrix has {width} columns and only {count} rows");
        if !has_row_ids {
            return Err(Fault::new(format!("the file is truncated: {cause}")));
        }
        notes.push(format!("{cause}; unless the other zones send no trips, the file is truncated"));
    }
    Ok(())
}

fn entries_of_header(axis: &Axis, ids: &[Vec<u8>]) -> Result<Vec<Option<u32>>, Fault> {
    let mut seen = HashSet::new();
    let entry = |id: &Vec<u8>| match seen.insert(id.clone()) {
        true => axis.entry(without_letter(axis, id)),
        false => Err(Fault::new(format!("the zone {} has two columns", shown(id)))),
    };
    ids.iter().map(entry).collect()
}

impl Shape {
    fn notes(&self, axis: &Axis) -> impl Iterator<Item = String> + use<> {
        let transposed = "the top left cell says that the rows are destinations, so trips go from column to row; \
             if they go from row to column, empty that cell";
        let notes = [
            self.layout.title_note("start title lines with # to silence this note"),
            self.ids.is_none().then(|| axis.order_note()),
            self.is_transposed.then(|| transposed.into()),
            self.has_margin.then(|| "the last column seems to hold totals, and was skipped".into()),
        ];
        notes.into_iter().flatten()
    }
}
