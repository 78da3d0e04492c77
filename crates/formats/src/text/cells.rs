//! Splits the lines of a text table into cells, and removes their quotes.
//!
//! We do not use the `csv` crate. It lets a stray quote swallow the following rows without an error. It also supports
//! neither runs of spaces as a delimiter, nor a quoted cell after a comma and a space.

use std::io::BufRead;

use crate::error::Fault;
use crate::text::lines::{Lines, MAX_LINE_BYTES, trim};

/// As a delimiter, this stands for any run of spaces and tabs.
pub const SPACES: u8 = b' ';
/// The delimiter of a table with one column. A line has no line break outside quotes, so this never splits a row.
pub const NO_DELIMITER: u8 = b'\n';

/// The cells of one row, trimmed and unquoted.
#[derive(Clone, Default)]
pub struct Cells {
    /// The text of all cells, concatenated.
    text: Vec<u8>,
    /// For each cell, the offset in `text` at which it ends.
    ends: Vec<usize>,
    /// Whether the last line ended inside quotes.
    in_quotes: bool,
    /// Whether text followed a closing quote.
    has_stray_quote: bool,
}

/// The most cells that a row may have. This also limits the size of a matrix in a text file.
pub const MAX_CELLS: usize = 100_000;

impl<'a> FromIterator<&'a [u8]> for Cells {
    fn from_iter<I: IntoIterator<Item = &'a [u8]>>(texts: I) -> Self {
        let mut cells = Self::default();
        for text in texts {
            cells.text.extend_from_slice(text);
            cells.ends.push(cells.text.len());
        }
        cells
    }
}

impl Cells {
    /// Splits a single line into cells.
    pub fn of_line(line: &[u8], delimiter: u8) -> Self {
        let mut cells = Self::default();
        cells.start_with(line, delimiter);
        cells
    }

    /// Parses the row that starts on the current line of `lines`. A quoted cell may span several lines, so `lines` is
    /// left on the row's last line.
    pub fn read(&mut self, lines: &mut Lines<impl BufRead>, delimiter: u8) -> Result<(), Fault> {
        let first_line = lines.number();
        self.text.clear();
        self.ends.clear();
        (self.in_quotes, self.has_stray_quote) = (false, false);
        self.start_with(lines.line(), delimiter);
        while self.in_quotes && self.text.len() <= MAX_LINE_BYTES && lines.advance()? {
            self.text.push(b'\n');
            self.push_line(lines.line(), delimiter);
        }
        if self.in_quotes || self.has_stray_quote && lines.number() > first_line {
            return Err(Fault::at(first_line, "a quote (\") opens here and is not closed at the end of a cell"));
        }
        if self.count() > MAX_CELLS {
            return Err(Fault::at(first_line, format!("the row has more cells than the limit of {MAX_CELLS}")));
        }
        Ok(())
    }

    fn start_with(&mut self, line: &[u8], delimiter: u8) {
        self.push_line(line, delimiter);
        // In a table of one column, a name such as `"A" Street` is not quoted, so we keep the line as it is.
        if self.has_stray_quote && delimiter == NO_DELIMITER {
            *self = Self::from_iter([line]);
        }
    }

    fn push_line(&mut self, line: &[u8], delimiter: u8) {
        let is_padding = |byte: u8| byte == b' ' || byte == b'\t' && delimiter != b'\t';
        let is_delimiter = |byte: u8| byte == delimiter || delimiter == SPACES && byte == b'\t';
        let mut rest = line;
        loop {
            if !self.in_quotes {
                rest = &rest[rest.iter().position(|&byte| !is_padding(byte)).unwrap_or(rest.len())..];
            }
            let is_quoted = self.in_quotes || rest.starts_with(b"\"");
            if is_quoted {
                let Some(after) = self.push_quoted(&rest[usize::from(!self.in_quotes)..]) else { return };
                rest = after;
            }
            let length = rest.iter().position(|&byte| is_delimiter(byte)).unwrap_or(rest.len());
            self.has_stray_quote |= is_quoted && !trim(&rest[..length]).is_empty();
            self.text.extend_from_slice(&rest[..length]);
            self.ends.push(self.text.len());
            let Some(after) = rest.get(length + 1..).filter(|_| self.count() <= MAX_CELLS) else { return };
            rest = after;
        }
    }

    /// Appends the text up to the closing quote to the current cell, and returns the rest of the line. Returns `None`
    /// if the line ends before the quote is closed.
    fn push_quoted<'a>(&mut self, mut rest: &'a [u8]) -> Option<&'a [u8]> {
        while let Some(quote) = memchr::memchr(b'"', rest) {
            self.text.extend_from_slice(&rest[..quote]);
            if rest.get(quote + 1) != Some(&b'"') {
                self.in_quotes = false;
                return Some(&rest[quote + 1..]);
            }
            self.text.push(b'"');
            rest = &rest[quote + 2..];
        }
        self.text.extend_from_slice(rest);
        self.in_quotes = true;
        None
    }

    /// Returns the number of empty cells at the start of the row.
    pub fn indentation(&self) -> usize {
        self.iter().take_while(|cell| cell.is_empty()).count()
    }

    /// Removes up to `count` empty cells from the start of the row.
    pub fn unindent(&mut self, count: usize) {
        *self = self.iter().skip(self.indentation().min(count)).collect();
    }

    /// Returns the cell in `column`, or an empty cell if the row is too short.
    pub fn get(&self, column: usize) -> &[u8] {
        let Some(&end) = self.ends.get(column) else { return &[] };
        trim(&self.text[column.checked_sub(1).map_or(0, |before| self.ends[before])..end])
    }

    /// Returns the number of cells, including empty cells at the end of the row.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// Returns the number of cells, not counting empty cells at the end of the row.
    pub fn width(&self) -> usize {
        (0..self.count()).rfind(|&column| !self.get(column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.width()).map(|column| self.get(column))
    }
}
