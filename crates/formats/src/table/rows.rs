//! Streams the data rows of a table. It skips the title, the header, comments, and rows of units or totals.

use std::io::BufRead;

use super::asides;
use super::layout::Layout;
use super::line::{comment_marker, hinted_delimiter, is_empty_row};
use super::subject::Subject;
use crate::error::Fault;
use crate::text::cells::Cells;
use crate::text::lines::Lines;

/// A reader of the data rows of a table whose layout is known.
pub struct Rows<R, S> {
    lines: Lines<R>,
    subject: S,
    layout: Layout,
    keys: Vec<usize>,
    row: Cells,
    /// The first data row, which shows which columns hold numbers.
    first: Option<Cells>,
    may_have_units: bool,
    has_totals: bool,
    /// The line number of a row whose keys are all empty. That row holds totals if it is the last one, and is an error
    /// otherwise.
    unlabelled: Option<u64>,
    /// Notes that tell the user which rows have been skipped so far.
    pub notes: Vec<String>,
}

impl<R: BufRead, S: Subject> Rows<R, S> {
    /// Starts reading a table. `reader` must be at the start of the file, and `keys` must list at least one key column.
    pub fn new(reader: R, subject: S, layout: Layout, keys: &[usize]) -> Self {
        Self {
            lines: Lines::new(reader),
            subject,
            may_have_units: layout.header.is_some(),
            layout,
            keys: keys.to_vec(),
            row: Cells::default(),
            first: None,
            has_totals: false,
            unlabelled: None,
            notes: Vec::new(),
        }
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Returns the next data row, with the number of the line on which it starts.
    pub fn next(&mut self) -> Result<Option<(u64, &Cells)>, Fault> {
        self.next_with_comments(|_, _, _| {})
    }

    /// Like [`next`](Self::next), but calls `on_comment` with the line number, the marker and the cells of each comment
    /// that it skips.
    pub fn next_with_comments(
        &mut self,
        mut on_comment: impl FnMut(u64, u8, &Cells),
    ) -> Result<Option<(u64, &Cells)>, Fault> {
        while self.lines.advance_to_content()? {
            let (line, text) = (self.lines.number(), self.lines.line());
            if line < self.layout.first_line || is_empty_row(text) || hinted_delimiter(text).is_some() {
                continue;
            }
            if let Some(marker) = comment_marker(text, S::COMMENT_MARKERS) {
                let cells = Cells::of_line(text, self.layout.delimiter);
                if !self.subject.claims(&cells, Some(&self.keys)) {
                    on_comment(line, marker, &cells);
                    continue;
                }
            }
            self.row.read(&mut self.lines, self.layout.delimiter)?;
            if self.layout.indentation > 0 {
                self.row.unindent(self.layout.indentation);
            }
            if self.row.width() > 0 && !self.repeats_header() && self.holds_data(line)? {
                return Ok(Some((line, &self.row)));
            }
        }
        self.unlabelled.take().into_iter().for_each(|line| self.note_totals(line));
        Ok(None)
    }

    /// Returns whether the current row repeats the header, as happens when several files have been concatenated.
    fn repeats_header(&self) -> bool {
        self.layout
            .header
            .as_ref()
            .is_some_and(|(_, header)| header.get(0) == self.row.get(0) && header.iter().eq(self.row.iter()))
    }

    /// Returns whether the current row holds data rather than units or totals.
    fn holds_data(&mut self, line: u64) -> Result<bool, Fault> {
        let Self { subject, row, keys, .. } = &*self;
        if let Some(line) = self.unlabelled {
            return Err(Fault::at(
                line,
                "an id is empty; only the last row may lack an id, and it is then skipped as a row of totals",
            ));
        }
        match &self.first {
            None if self.may_have_units && subject.is_units(row, self.layout.rows.get(1), keys) => {
                self.may_have_units = false;
                self.notes.push(format!("line {line} seems to be a row of units, and was skipped"));
            }
            None => {
                self.first = Some(row.clone());
                return Ok(true);
            }
            Some(first) if asides::is_total(row, first, keys) && !subject.claims(row, Some(keys)) => {
                self.note_totals(line);
            }
            _ if keys.iter().all(|&key| row.get(key).is_empty()) && subject.is_unlabelled_total(row) => {
                self.unlabelled = Some(line);
            }
            _ => return Ok(true),
        }
        Ok(false)
    }

    fn note_totals(&mut self, line: u64) {
        if !std::mem::replace(&mut self.has_totals, true) {
            self.notes.push(asides::totals_note(line));
        }
    }
}
