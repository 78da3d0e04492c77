//! Finds, from a table's first lines, its delimiter, its header and its first link.

use super::cells::{Cells, SPACES};
use super::columns::{find_ends, header_names};
use super::comment_marker;
use crate::ReadOptions;
use crate::error::Fault;
use crate::text::lines::{Lines, trim};
use crate::text::names::is_weight_name;
use crate::text::number::{is_missing_value, is_number};

const DELIMITERS: [u8; 5] = [b'\t', b';', b',', b'|', SPACES];
/// How many lines are looked at, comments aside.
const SAMPLE_LINES: usize = 200;

struct Line {
    number: u64,
    text: Vec<u8>,
}

pub struct Layout {
    pub delimiter: u8,
    pub header: Option<Vec<String>>,
    /// The links start on this line or after it.
    pub first_line: u64,
    /// The first rows of links.
    pub rows: Vec<Cells>,
    /// The first line above the table that is no comment.
    pub title_line: Option<u64>,
}

struct Sample {
    /// The last comment before any other line. SNAP and numpy name the columns there.
    last_comment: Option<Line>,
    lines: Vec<Line>,
    delimiter: Option<u8>,
}

impl Layout {
    pub fn detect(head: &[u8], options: &ReadOptions) -> Result<Self, Fault> {
        let sample = Sample::of(head, options)?;
        if !options.no_header
            && let Some(layout) = sample.with_known_header(options)
        {
            return Ok(layout);
        }
        sample.without_known_header(options)
    }

    /// Files that were joined have their header more than once.
    pub fn is_repeated_header(&self, row: &Cells, ends: [usize; 2]) -> bool {
        self.header.as_ref().is_some_and(|header| {
            ends.iter().all(|&column| row.get(column) == header[column].as_bytes())
                && header_names(row, &self.rows) == *header
        })
    }
}

impl Sample {
    fn of(head: &[u8], options: &ReadOptions) -> Result<Self, Fault> {
        let mut sample = Self { last_comment: None, lines: Vec::new(), delimiter: options.delimiter };
        let mut lines = Lines::new(head);
        while sample.lines.len() < SAMPLE_LINES && lines.advance_to_content()? {
            let (number, text) = (lines.number(), lines.line());
            if number <= options.skip_lines || text.iter().all(|byte| DELIMITERS.contains(byte)) {
                continue;
            }
            // Excel's hint, as in `sep=;`.
            if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter] = *text {
                sample.delimiter.get_or_insert(delimiter);
            } else if comment_marker(text).is_none() || is_link_between_marked_ids(text) {
                sample.lines.push(Line { number, text: text.to_vec() });
            } else if sample.lines.is_empty() {
                sample.last_comment = Some(Line { number, text: text.to_vec() });
            }
        }
        Ok(sample)
    }

    fn rows(&self, from: usize, delimiter: u8) -> Vec<Cells> {
        let rows = self.lines[from..].iter().map(|line| Cells::of_line(&line.text, delimiter));
        rows.filter(|row| row.width() > 0).collect()
    }

    /// The layout, if a line names the two id columns and the next has cells for them.
    fn with_known_header(&self, options: &ReadOptions) -> Option<Layout> {
        let plain = self.lines.iter().enumerate().map(|(index, line)| (index + 1, line, line.text.as_slice()));
        let comment = self.last_comment.iter().map(|line| (0, line, &trim(&line.text)[1..]));
        let mut candidates = plain.take_while(|(_, _, text)| !starts_with_two_numbers(text)).chain(comment);
        candidates.find_map(|(next, line, text)| {
            let mut delimiters = DELIMITERS.into_iter().map(|usual| self.delimiter.unwrap_or(usual));
            delimiters.find_map(|delimiter| {
                let cells = Cells::of_line(text, delimiter);
                // Guessing a code page is slow, and the usual names need none.
                if options.columns.is_none() {
                    find_ends(
                        &cells.iter().map(|cell| String::from_utf8_lossy(cell).into_owned()).collect::<Vec<_>>(),
                        options,
                    )?;
                }
                let rows = self.rows(next, delimiter);
                let header = header_names(&cells, &rows);
                let ends = find_ends(&header, options)?;
                // A comment such as `# Directed graph from 1999 to 2001` is prose, and so may a title be.
                let may_be_prose = delimiter == SPACES || next == 0;
                let fits =
                    |row: &Cells| row.width() == header.len() && find_ends(&header_names(row, &[]), options).is_none();
                if may_be_prose && !rows.first().is_none_or(fits) && (next == 0 || ends != [0, 1]) {
                    return None;
                }
                // In a row of links between the vertices `u` and `v`, the weight gives it away.
                if (may_be_prose || header.len() == 3) && cells.iter().any(is_number) {
                    return None;
                }
                let title_line = self.lines[..next.saturating_sub(1)].first().map(|line| line.number);
                Some(Layout { delimiter, header: Some(header), first_line: line.number + 1, rows, title_line })
            })
        })
    }

    fn without_known_header(&self, options: &ReadOptions) -> Result<Layout, Fault> {
        let no_table = || {
            let advice = "each needs a row with two ids; give --delimiter or --format if they are written another way";
            Fault::new(format!("no links were found; {advice}"))
        };
        let delimiter = self.delimiter.or_else(|| self.likeliest_delimiter()).ok_or_else(no_table)?;
        let rows: Vec<_> = self.lines.iter().map(|line| Cells::of_line(&line.text, delimiter)).collect();
        let last = rows.last().ok_or_else(no_table)?;
        let has_numbers = |row: &Cells| is_number(row.get(0)) && is_number(row.get(1));
        let has_weight = |row: &Cells| row.iter().skip(2).any(|cell| is_number(cell) || is_missing_value(cell));
        let ids_are_names = !rows.iter().any(has_numbers);
        let names_a_weight =
            |row: &Cells| is_number(last.get(1)) && is_weight_name(&String::from_utf8_lossy(row.get(1)));
        // Among names, a row without a weight is a link too, unless a gap sets it off as a title.
        let is_link = |index: usize| {
            let row = &rows[index];
            let is_set_off = self.lines.get(index + 1).is_some_and(|next| next.number > self.lines[index].number + 1);
            has_numbers(row)
                || has_weight(row)
                || ids_are_names
                    && !names_a_weight(row)
                    && (row.width() == 2 || !has_weight(last))
                    && (!is_set_off || last.width() == 2)
        };
        let shares_an_id = |index: usize| {
            let ids = [rows[index].get(0), rows[index].get(1)];
            let mut below = rows[index + 1..].iter().flat_map(|row| [row.get(0), row.get(1)]);
            rows[index].width() == last.width() && below.any(|id| !id.is_empty() && ids.contains(&id))
        };
        let first = if options.no_header {
            Some(0)
        } else {
            (0..rows.len()).find(|&i| rows[i].width() > 1 && (is_link(i) || shares_an_id(i)))
        };
        let first = first.ok_or_else(no_table)?;

        let header = first.checked_sub(1).filter(|&above| rows[above].width() >= rows[first].width().max(2));
        Ok(Layout {
            delimiter,
            header: header.map(|index| header_names(&rows[index], &rows[first..])),
            first_line: self.lines[first].number,
            rows: self.rows(first, delimiter),
            title_line: self.lines[..header.unwrap_or(first)].first().map(|line| line.number),
        })
    }

    /// The first delimiter that splits most lines, unless spaces plainly do, as in `1 2 1,5`.
    fn likeliest_delimiter(&self) -> Option<u8> {
        let most = |test: &dyn Fn(&[u8]) -> bool| {
            2 * self.lines.iter().filter(|line| test(&line.text)).count() >= self.lines.len().max(1)
        };
        let splits = |&delimiter: &u8| most(&|line| Cells::of_line(line, delimiter).width() > 1);
        let delimiter = DELIMITERS.into_iter().find(splits)?;
        let spaces_do = most(&|line| {
            let (words, cells) = (Cells::of_line(line, SPACES), Cells::of_line(line, delimiter));
            let ids = [words.get(0), words.get(1)];
            match delimiter {
                b'\t' => ids.into_iter().all(is_number) && ids != [cells.get(0), cells.get(1)],
                _ => !ids.iter().any(|id| id.contains(&delimiter)) && is_number(words.get(2)) && words.width() == 3,
            }
        });
        // With the ids in columns of their own, `Stop 1 2,Depot,5` is no row of three words.
        let has_own_columns = delimiter != b'\t' && most(&|line| Cells::of_line(line, delimiter).width() > 2);
        Some(if spaces_do && !has_own_columns { SPACES } else { delimiter })
    }
}

fn starts_with_two_numbers(line: &[u8]) -> bool {
    let mut cells = line.split(|byte| DELIMITERS.contains(byte));
    cells.next().zip(cells.next()).is_some_and(|(a, b)| is_number(a) && is_number(b))
}

/// Whether a line such as `#1,#2,5` only looks like a comment.
fn is_link_between_marked_ids(line: &[u8]) -> bool {
    DELIMITERS.into_iter().any(|delimiter| super::has_marked_ids(&Cells::of_line(line, delimiter), [0, 1]))
}
