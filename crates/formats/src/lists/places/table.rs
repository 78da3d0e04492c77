//! Reads places from a text file: a delimited table such as CSV, a TNTP node file, or a DIMACS `.co` file.

use std::io::BufRead;

use reknit_network::Point;
use reknit_network::internal::{Growth, Space};

use super::columns::{IdColumn, id_column};
use super::point_rows::{PointRows, bare, bare_width};
use super::rows::Rows;
use crate::decimal_mark::DecimalMark;
use crate::error::{Fault, shown};
use crate::links::Header;
use crate::links::decimal::{Weight, Weights};
use crate::lists::centroid::centroid_test;
use crate::table::{self, Layout, Sample, asides, delimiter};
use crate::text::cells::{Cells, NO_DELIMITER};
use crate::text::geometry::{Geometry, system_in};
use crate::text::input::Input;
use crate::text::lines::{Lines, trim, words};
use crate::text::names::listed;
use crate::text::number::{Meanings, is_missing_value};

const BYTES_PER_ROW: usize = 300;

/// Reads the rows of the file.
///
/// `chosen` is the user's choice of columns, as `ID`, `X,Y` or `ID,X,Y`. `are_nodes` allows rows without coordinates.
/// `stated` is the decimal mark to use if the file does not reveal its own.
pub fn read(
    input: Input<'_>,
    chosen: Option<&str>,
    are_nodes: bool,
    stated: Option<DecimalMark>,
    notes: &mut Vec<String>,
) -> Result<Rows, Fault> {
    let (mut id, axes) = match chosen.map(|text| text.split(',').collect::<Vec<_>>()).as_deref() {
        None => (None, None),
        Some(&[id]) => (Some(id), None),
        Some(&[x, y]) => (None, Some([x, y])),
        Some(&[id, x, y]) => (Some(id), Some([x, y])),
        Some(_) => return Err(Fault::new("name the columns as FILE:ID, FILE:X,Y or FILE:ID,X,Y")),
    };
    let subject = PointRows { axes };
    let sample = Sample::of(&input, &subject, None, 0)?;
    if let Some(problem) = sample.lines.iter().find(|line| trim(&line.text).starts_with(b"p aux sp co")) {
        return read_dimacs(Lines::new(input.into_reader()), problem.number);
    }
    let found = Layout::detect(&sample, &subject).and_then(|layout| {
        let keys = match layout.header {
            Some(_) => subject.keys_named(&layout.names),
            None => subject.keys_without_header(&layout).map(|keys| (keys, None)),
        };
        keys.map(|(keys, space)| (layout, keys, space))
    });
    let (layout, keys, space) = found.ok_or_else(|| lacks_coordinates(&sample, subject))?;
    notes.extend(
        layout.title_note("start title lines with # to silence this note").into_iter().chain(layout.row_names_note()),
    );
    let mut header = Header::named(layout.names.clone());
    if layout.header.is_none() {
        header.width = layout.rows.first().map_or(0, bare_width);
    }
    if layout.header.is_none() && axes.is_none() {
        id = id.or((header.width == 3).then_some("1"));
        let (order, form) = if header.width == 3 { ("id, x, y", "1,2,3") } else { ("x, y", "1,2") };
        let cause = format!("there is no header, so the columns were read as {order} (x is the longitude)");
        notes.push(format!("{cause}; to confirm this, write FILE:{form}"));
    }

    let (mut places, mut growth) = (Rows { space, ..Rows::default() }, Growth::default());
    let (mut numbers, mut ambiguous) = (Weights::called("coordinate", None), Vec::new());
    numbers.customary = layout.customary_mark();
    let is_centroid = centroid_test(&header);
    let mut rows = table::Rows::new(input.into_reader(), subject, layout, &keys);
    while let Some((line, row)) = rows.next()? {
        if places.points.is_empty() {
            header.sample = vec![row.clone()];
            places.system = if let [geometry] = keys[..] { system_in(row.get(geometry)) } else { None };
            places.id_column = id_column(&header, &keys, id, notes)?;
        }
        growth.add(BYTES_PER_ROW)?;
        let mut parse = |axis: usize, cell: &[u8]| match numbers.parse(cell, line)? {
            Weight::Known(number) => Ok(number.to_f64()),
            // This coordinate depends on the file's decimal mark. NaN stands in for it until that is known.
            Weight::Ambiguous(meanings) => {
                ambiguous.push((places.points.len(), axis, meanings));
                Ok(f64::NAN)
            }
        };
        let point = point(&header, &keys, row, are_nodes, &mut parse).map_err(|fault| fault.on_line(line))?;
        places.points.push(point);
        places.marks_zones |= is_centroid(row);
        places.ids.extend(places.id_column.as_ref().map(|id| row.get(id.column).to_vec()));
        places.lines.push(line);
    }
    notes.append(&mut rows.notes);
    // `--decimal` describes the network's file, so it applies here only if this file does not reveal its own mark.
    let mark = numbers.mark().or(stated).map_or_else(|| numbers.final_mark(notes), Ok)?;
    for (point, axis, meanings) in ambiguous {
        places.points[point][axis] = Meanings::with(meanings, mark).map_or(f64::NAN, |number| number.to_f64());
    }
    places.mark = Some(mark);
    notes.extend(places.pop_totals().map(asides::totals_note));
    Ok(places)
}

fn lacks_coordinates(sample: &Sample, subject: PointRows<'_>) -> Fault {
    let lines = sample.cells(delimiter::likeliest(sample, &subject).unwrap_or(NO_DELIMITER));
    let Some(widest) = lines.iter().take(3).rev().max_by_key(|cells| cells.width()) else {
        return Fault::new("the file has no points");
    };
    let named = subject.axes.map(|[x, y]| format!("{} and {}", shown(x), shown(y)));
    let (lacking, names) = (named.as_deref().unwrap_or("lon and lat, or x and y"), listed(&sample.names(widest)));
    Fault::new(format!("there are no columns {lacking}; write FILE:X,Y or FILE:ID,X,Y with some of {names}"))
}

/// Reads the point in one row. If `may_lack` is set, a row with a missing coordinate gives NaN instead of an error.
/// `parse` is called with the axis and the cell of each coordinate.
fn point(
    header: &Header,
    keys: &[usize],
    row: &Cells,
    may_lack: bool,
    parse: &mut impl FnMut(usize, &[u8]) -> Result<f64, Fault>,
) -> Result<Point, Fault> {
    if bare_width(row) > header.width {
        return Err(Fault::new(
            "the row has more cells than the table has columns; put a value with a separator in quotes",
        ));
    }
    if let &[geometry] = keys {
        let no_point = || Fault::new(format!("the geometry {} is not a point", shown(row.get(geometry))));
        return Geometry::of_cell(row.get(geometry)).point().ok_or_else(no_point);
    }
    let mut point = [f64::NAN; 2];
    for (axis, &column) in keys.iter().enumerate() {
        let cell = bare(row.get(column));
        if cell.is_empty() || is_missing_value(cell) {
            let cause =
                format!("{} has no value; give the point's coordinates, or remove its row", header.title(column));
            return if may_lack { Ok([f64::NAN; 2]) } else { Err(Fault::new(cause)) };
        }
        point[axis] = parse(axis, cell)?;
    }
    Ok(point)
}

/// Reads a DIMACS `.co` file. `problem_line` is the number of its line `p aux sp co`. The lines after that have the
/// form `v ID X Y`, with coordinates in millionths of a degree.
fn read_dimacs(mut lines: Lines<impl BufRead>, problem_line: u64) -> Result<Rows, Fault> {
    let id_column = Some(IdColumn { column: 1, title: "the second column".into(), is_sure: true, note: None });
    let (mut rows, mut growth) =
        (Rows { id_column, space: Some(Space::Degrees), ..Rows::default() }, Growth::default());
    while lines.advance_to_content()? {
        let (line, mut words) = (lines.number(), words(lines.line()));
        let number = |word: &[u8]| Some(str::from_utf8(word).ok()?.parse::<i64>().ok()? as f64 / 1e6);
        match (words.next(), words.next(), words.next().and_then(number), words.next().and_then(number)) {
            _ if line <= problem_line => {}
            (Some(b"c"), ..) => {}
            (Some(b"v"), Some(id), Some(x), Some(y)) => {
                growth.add(BYTES_PER_ROW)?;
                rows.ids.push(id.to_vec());
                rows.points.push([x, y]);
                rows.lines.push(line);
            }
            _ => return Err(Fault::at(line, "the line is not of the form `v ID X Y`, with whole numbers for X and Y")),
        }
    }
    Ok(rows)
}
