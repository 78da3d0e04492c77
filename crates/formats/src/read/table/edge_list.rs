//! Reads an edge list, which is a text table with a row for each link. The table's layout is detected, and a note
//! reports each guess that could be wrong.

use std::io::BufRead;

use reknit_network::settings::{DELIMITER, FORMAT, FORMAT_EDGES, FORMAT_MATRIX, NO_HEADER, SKIP_LINES};

use super::link_rows::LinkRows;
use super::matrix_shape;
use crate::decimal_mark::DecimalMark;
use crate::error::Fault;
use crate::format::Format;
use crate::links::{Header, LinkTable, Passage, Reading, STATEMENTS, ends};
use crate::options::ReadOptions;
use crate::table::{Layout, Rows, Sample, delimiter};
use crate::text::cells::{Cells, SPACES};
use crate::text::lines::trim;
use crate::text::names::plain_name;
use crate::text::number::{digits, is_number};

pub fn read(reader: impl BufRead, sample: &Sample, options: &ReadOptions) -> Result<Reading, Fault> {
    let subject = LinkRows(options);
    let layout =
        if options.no_header { Layout::without_header(sample, &subject) } else { Layout::detect(sample, &subject) };
    let layout = layout.ok_or_else(|| {
        let advice =
            format!("each needs a row with two ids; give {DELIMITER} or {FORMAT} if the file is written differently");
        Fault::new(format!("no links were found; {advice}"))
    })?;
    let mut table = LinkTable::new(header(&layout, sample), options)?;
    table.account.notes.extend(layout_notes(&layout, sample, options));
    if layout.customary_mark() == DecimalMark::Comma {
        table.expect_decimal_comma();
    }
    let (ends, width, weight, delimiter) = (table.ends(), table.header().width, table.weight(), layout.delimiter);

    let mut rows = Rows::new(reader, subject, layout, &ends);
    let (mut commented_link, mut row_count) = (None, 0);
    let mut on_comment = |line: u64, marker: u8, cells: &Cells| {
        if cells.width() == width && weight.is_none_or(|column| is_number(cells.get(column))) {
            commented_link.get_or_insert((line, marker));
        }
    };
    while let Some((line, row)) = rows.next_with_comments(&mut on_comment)? {
        check_row(row, ends, width, delimiter, line)?;
        table.add(row, None, line)?;
        row_count += 1;
    }
    if row_count == 0 {
        return Err(Fault::new("there is a header, and no links below it"));
    }

    table.account.notes.append(&mut rows.notes);
    if rows.layout().header.is_none() && !options.no_header && options.skip_lines == 0 {
        table.account.notes.extend(first_line_note(rows.layout(), row_count));
    }
    if let Some((line, marker)) = commented_link {
        let advice = format!("if {} starts an id, put the id in quotes", marker as char);
        if table.ids.any_starts_with(marker) {
            return Err(Fault::at(line, format!("this may be a comment or a link; {advice}")));
        }
        table.note(format!("line {line} looks like a link, but was read as a comment; {advice}"));
    }
    table.into_reading(Format::EdgeList)
}

fn header(layout: &Layout, sample: &Sample) -> Header {
    let named = Header::named(layout.names.clone());
    let width = if layout.header.is_some() { named.width } else { usual_width(&layout.rows) };
    let stated = |&(starts, passage, account): &(&str, Passage, &'static str)| {
        starts.split('|').any(|start| has_comment(sample, start)).then_some((passage, account))
    };
    Header { width, sample: layout.rows.clone(), direction: STATEMENTS.iter().find_map(stated), ..named }
}

/// Whether a comment above the table starts with the words in `start`, which is in the form that `plain_name` gives.
///
/// A single word must be the whole comment. After a percent sign, as in files of the KONECT collection, more words may
/// follow any word but `directed`.
fn has_comment(sample: &Sample, start: &str) -> bool {
    sample.comments.iter().take_while(|(above, _)| *above == 0).any(|(_, line)| {
        let text = String::from_utf8_lossy(trim(&line.text));
        let (words, may_go_on) =
            (plain_name(&text), start.contains('_') || text.starts_with('%') && start != "directed");
        words.strip_prefix(start).is_some_and(|rest| rest.is_empty() || may_go_on && rest.starts_with('_'))
    })
}

fn layout_notes(layout: &Layout, sample: &Sample, options: &ReadOptions) -> Vec<String> {
    let confirm = SKIP_LINES.with_number(layout.top_line() - 1);
    let mut notes = Vec::from_iter(layout.title_note(&format!("to confirm this, give {confirm}")));
    notes.extend(layout.row_names_note().filter(|_| options.columns.is_none()));
    let has_known_header = ends::in_names(&layout.names, options).is_some();
    if !has_known_header && let Some(rival) = delimiter::rival(sample, layout.delimiter) {
        let [taken, other] = [layout.delimiter, rival].map(|it| DELIMITER.with(&char::from(it).to_string()));
        notes
            .push(format!("two characters could separate the cells; {taken} was used, and {other} is the alternative"));
    }
    // The user gave the columns of the ends by number, so that line was taken for a header only because of how it
    // looks.
    if let (Some((line, _)), Some([from, _])) = (&layout.header, ends::by_number(options))
        && !has_known_header
        && !layout.rows.iter().any(|row| is_number(row.get(from)))
    {
        notes.push(format!("line {line} was read as a header; if it is a link, give {NO_HEADER:#}"));
    }
    if has_comment(sample, "bip") {
        notes
            .push("the network is bipartite (KONECT), and the same number on both sides was read as one vertex".into());
    }
    if !has_known_header
        && options.format.is_none()
        && options.columns.is_none()
        && matrix_shape::is_bare_matrix(sample, &layout.rows)
    {
        notes.push(format!(
            "rows were read as links ({FORMAT_EDGES:#}), but may be the rows of a square matrix ({FORMAT_MATRIX:#})"
        ));
    }
    notes
}

/// Returns a note if the first line of a table without a header row may not be a link. It could be a header row after
/// all, or the counts of vertices and links. `row_count` includes that line.
fn first_line_note(layout: &Layout, row_count: u64) -> Option<String> {
    let (first, rest) = layout.rows.split_first()?;
    let numbers: Option<Vec<_>> = first.iter().map(digits).collect();
    let is_counts = |numbers: &[u64]| {
        let covers_ids =
            rest.iter().flat_map(|row| [row.get(0), row.get(1)]).all(|id| digits(id).is_none_or(|id| id <= numbers[0]));
        let has_link_count = numbers[1..]
            .iter()
            .take(if numbers[0] == numbers[1] { 2 } else { 1 })
            .any(|&count| count == row_count - 1 || count.saturating_mul(2) == row_count - 1);
        covers_ids && has_link_count && row_count > 2
    };
    let other = match numbers {
        None if !first.iter().any(is_number) => "a header",
        Some(numbers) if numbers.len() > 1 && is_counts(&numbers) => "the counts of vertices and links",
        Some(numbers) if layout.delimiter != SPACES && numbers.iter().copied().eq(0..numbers.len() as u64) => {
            "the header that pandas writes"
        }
        _ => return None,
    };
    let (line, skip) = (layout.first_line, SKIP_LINES.with_number(layout.first_line));
    Some(format!("line {line} was read as a link; if it is {other}, give {skip}, and otherwise {NO_HEADER:#}"))
}

/// Returns the number of cells that most rows have, and the greater number in a tie. An empty third cell counts,
/// because it is a missing weight.
fn usual_width(rows: &[Cells]) -> usize {
    let mut widths: Vec<_> = rows.iter().map(Cells::width).collect();
    widths.sort_unstable();
    let usual = widths.chunk_by(usize::eq).max_by_key(|same| same.len()).map_or(2, |same| same[0]);
    let has_third = widths.contains(&3) || rows.iter().all(|row| row.count() == 3);
    usual.max(if has_third { 3 } else { 2 })
}

fn check_row(row: &Cells, ends: [usize; 2], width: usize, delimiter: u8, line: u64) -> Result<(), Fault> {
    let cells = row.width();
    let is_trailing_comment = delimiter == SPACES && row.get(width).starts_with(b"#");
    if cells > width && !is_trailing_comment {
        let advice = match delimiter {
            SPACES => "put a value that has a space in quotes".to_owned(),
            _ => format!("put a value that has a {:?} in quotes", delimiter as char),
        };
        return Err(Fault::at(line, format!("the row has {cells} cells and the table {width} columns; {advice}")));
    }
    if ends.iter().any(|&column| row.get(column).is_empty()) {
        return Err(Fault::at(
            line,
            format!("an id is empty; a link needs two ids; to skip a title, give {SKIP_LINES}"),
        ));
    }
    // If spaces are the delimiter, a missing cell shifts all later cells into the wrong columns.
    if delimiter == SPACES && cells < width {
        let advice =
            format!("a value such as the weight is missing; to skip a title or a line of counts, give {SKIP_LINES}");
        return Err(Fault::at(line, format!("the row has {cells} cells and the table {width} columns; {advice}")));
    }
    Ok(())
}
