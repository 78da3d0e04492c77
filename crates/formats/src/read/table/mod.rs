//! Edge lists: a row for each link, between commas, semicolons, tabs, bars or spaces.

pub mod cells;
mod columns;
mod layout;

use reknit_network::Way;

use self::cells::{Cells, SPACES};
use self::columns::Columns;
use self::layout::Layout;
use super::collector::Collector;
use super::id_table::IdTable;
use crate::error::{Fault, shown};
use crate::text::input::Input;
use crate::text::lines::{Lines, trim};
use crate::text::number::{is_missing_value, is_number};
use crate::{Format, ReadOptions, Reading};

pub fn read(input: Input<'_>, options: &ReadOptions) -> Result<Reading, Fault> {
    let layout = Layout::detect(input.head_lines(), options)?;
    let mut collector = Collector::new(options);
    let columns = Columns::choose(&layout, options, &mut collector.notes)?;
    if let Some(line) = layout.title_line {
        collector.notes.push(format!("the text above the table, from line {line}, was taken for a title"));
    }
    if layout.header.is_none()
        && !options.no_header
        && !layout.rows.first().is_some_and(|row| row.iter().any(is_number))
    {
        let line = layout.first_line;
        collector.notes.push(format!("line {line} was taken for a link; if it is a header, give --skip-lines {line}"));
    }
    if layout.delimiter == b';' {
        collector.expect_decimal_comma();
    }
    let is_one_way = columns.is_gmns || columns.directed.is_some();
    let usual_way = collector.usual_way(if is_one_way { Way::Forward } else { Way::Both });

    let mut ids = IdTable::default();
    let mut lines = Lines::new(input.into_reader());
    let mut row = Cells::default();
    let mut commented_link = None;
    let mut has_links = false;
    while lines.advance_to_content()? {
        let line = lines.number();
        if line < layout.first_line {
            continue;
        }
        if let Some(marker) = comment_marker(lines.line()) {
            let cells = Cells::of_line(lines.line(), layout.delimiter);
            if !has_marked_ids(&cells, columns.ends) {
                if cells.width() == columns.width && columns.weight.is_none_or(|column| is_number(cells.get(column))) {
                    commented_link.get_or_insert((line, marker));
                }
                continue;
            }
        }
        row.read(&mut lines, layout.delimiter)?;
        if row.width() == 0 || layout.is_repeated_header(&row, columns.ends) {
            continue;
        }
        check_row(&row, &columns, layout.delimiter, line)?;
        let ends = columns.ends.map(|column| ids.key(row.get(column), line));
        let way = columns.directed.map_or(Ok(usual_way), |column| stated_way(row.get(column), line))?;
        collector.add(ends, columns.weight.map(|column| row.get(column)), way, line)?;
        has_links = true;
    }
    if !has_links {
        return Err(Fault::new("there is a header, and no links below it"));
    }

    let (links, mut notes) = collector.finish()?;
    if let Some((line, marker)) = commented_link {
        let advice = format!("if {} starts an id, put the id in quotes", marker as char);
        if ids.any_starts_with(marker) {
            return Err(Fault::at(line, format!("this may be a comment or a link; {advice}")));
        }
        notes.push(format!("line {line} looks like a link and was taken for a comment; {advice}"));
    }
    if !is_one_way && options.direction.is_none() && links.has_uneven_opposites() {
        let advice = "if rows are one-way, give --directed";
        notes.push(format!("rows were taken as two-way, though some differ from their reverse in weight; {advice}"));
    }
    let network = ids.into_network(links, &mut notes)?;
    let weight = columns.weight.map(|column| match &layout.header {
        Some(header) => format!("column {}", shown(&header[column])),
        None => format!("column {}", column + 1),
    });
    Ok(Reading { network, format: Format::EdgeList, weight, notes })
}

fn comment_marker(line: &[u8]) -> Option<u8> {
    let line = trim(line);
    let first_cell = line.split(|byte| b",;|\t ".contains(byte)).next()?;
    line.first().copied().filter(|first| b"#%".contains(first) && !is_missing_value(first_cell))
}

/// Whether both ids start like a comment, as `#1` and `#2` do.
fn has_marked_ids(row: &Cells, ends: [usize; 2]) -> bool {
    ends.iter().all(|&column| matches!(row.get(column), [b'#' | b'%', second, ..] if second.is_ascii_alphanumeric()))
}

fn check_row(row: &Cells, columns: &Columns, delimiter: u8, line: u64) -> Result<(), Fault> {
    let (cells, width) = (row.width(), columns.width);
    let is_trailing_comment = delimiter == SPACES && row.get(width).starts_with(b"#");
    if cells > width && !is_trailing_comment {
        let advice = match delimiter {
            SPACES => "put a value that has a space in quotes".to_owned(),
            _ => format!("put a value that has a {:?} in quotes", delimiter as char),
        };
        return Err(Fault::at(line, format!("the row has {cells} cells and the table {width} columns; {advice}")));
    }
    if columns.ends.iter().any(|&column| row.get(column).is_empty()) {
        return Err(Fault::at(line, "an id is empty; a link needs two (--skip-lines passes over a title)"));
    }
    // Between spaces, a missing cell moves all later ones into the wrong columns.
    if delimiter == SPACES && cells < width {
        let advice = "a value such as the weight is missing (--skip-lines passes over a title or a line of counts)";
        return Err(Fault::at(line, format!("the row has {cells} cells and the table {width} columns; {advice}")));
    }
    Ok(())
}

fn stated_way(cell: &[u8], line: u64) -> Result<Way, Fault> {
    match cell.to_ascii_lowercase().as_slice() {
        b"" | b"1" | b"1.0" | b"true" | b"t" | b"yes" | b"y" => Ok(Way::Forward),
        b"0" | b"0.0" | b"false" | b"f" | b"no" | b"n" => Ok(Way::Both),
        _ => Err(Fault::at(line, format!("\"directed\" is {}; write true or false, or 1 or 0", shown(cell)))),
    }
}
