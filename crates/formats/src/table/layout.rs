//! Detects a table's layout from its first lines: the delimiter, the title, the header row and the first data row.
//!
//! The detection first looks for a header row with column names that the [`Subject`] knows. If there is none, it looks
//! for the first data row, and asks the subject whether the line above that is a header.

use super::delimiter;
use super::line::{DELIMITERS, Line};
use super::sample::Sample;
use super::subject::{Heading, Subject};
use crate::decimal_mark::DecimalMark;
use crate::text::cells::{Cells, SPACES};
use crate::text::lines::trim;
use crate::text::number::{digits, is_number};

/// The most comment lines above a table that are tried as its header row.
const HEADER_COMMENTS: usize = 50;

/// How a text table is delimited, and where its header and its data start.
pub struct Layout {
    pub delimiter: u8,
    /// The lines above the table, other than comments.
    pub title: Vec<Line>,
    /// The line number of the header row, and its cells as they are written.
    pub header: Option<(u64, Cells)>,
    /// The names of the columns. The list is empty if the table has no header row.
    pub names: Vec<String>,
    /// The number of the first line that can hold a data row.
    pub first_line: u64,
    /// The first data rows, as far as the sample has them.
    pub rows: Vec<Cells>,
    /// The number of tabs at the start of each row that are indentation rather than empty cells.
    pub indentation: usize,
}

impl Layout {
    /// Detects the layout. Returns `None` if the sample has neither a header with known names nor a data row.
    pub fn detect(sample: &Sample, subject: &impl Subject) -> Option<Self> {
        let likeliest = delimiter::likeliest(sample, subject);
        Self::with_known_header(sample, subject, likeliest).or_else(|| Self::from_rows(sample, subject, likeliest?))
    }

    /// Returns the layout of a table that has no title and no header, so that its first line is data whatever it looks
    /// like.
    pub fn without_header(sample: &Sample, subject: &impl Subject) -> Option<Self> {
        let delimiter = delimiter::likeliest(sample, subject)?;
        (!sample.lines.is_empty()).then(|| Self::bare(sample, 0, delimiter))
    }

    /// Treats the tabs that start every row as indentation, unless the header has names for those columns.
    pub fn without_indentation(mut self) -> Self {
        let tabs = self.rows.iter().map(Cells::indentation).min().filter(|_| self.delimiter == b'\t').unwrap_or(0);
        let unnamed = self.names.iter().take(tabs).take_while(|name| name.is_empty()).count();
        if tabs > 0 && (unnamed == tabs || self.rows.iter().all(|row| row.width() >= self.names.len() + tabs)) {
            self.indentation = tabs;
            self.names.drain(..unnamed);
            self.rows.iter_mut().chain(self.header.as_mut().map(|(_, cells)| cells)).for_each(|row| row.unindent(tabs));
        }
        self
    }

    /// Returns the line number of the header row, or that of the first data row if there is no header.
    pub fn top_line(&self) -> u64 {
        self.header.as_ref().map_or(self.first_line, |&(line, _)| line)
    }

    /// Returns the decimal mark that usually goes with the delimiter. It applies if the table's numbers do not reveal
    /// their own.
    pub fn customary_mark(&self) -> DecimalMark {
        if self.delimiter == b';' { DecimalMark::Comma } else { DecimalMark::Point }
    }

    /// Returns the note that a title was skipped, if there is a title. `advice` tells the user how to confirm that.
    pub fn title_note(&self, advice: &str) -> Option<String> {
        let line = self.title.first()?.number;
        Some(format!("the text above the table, from line {line}, was skipped as a title; {advice}"))
    }

    /// Returns the note that the first cell of each row was read as a row name, if that is so.
    pub fn row_names_note(&self) -> Option<String> {
        self.header.as_ref().filter(|(_, cells)| self.names.len() > cells.width())?;
        let cause = "rows have one cell more than the header, so the first cell was read as the row's name";
        Some(format!("{cause}, as R writes it; otherwise name every column"))
    }

    /// Builds a layout without a header. The data starts at index `first` of the sample's lines, and the lines above
    /// that are the title.
    fn bare(sample: &Sample, first: usize, delimiter: u8) -> Self {
        Self {
            delimiter,
            title: sample.lines[..first].to_vec(),
            header: None,
            indentation: 0,
            names: Vec::new(),
            first_line: sample.lines.get(first).map_or(0, |line| line.number),
            rows: sample.cells(delimiter)[first..].iter().filter(|row| row.width() > 0).cloned().collect(),
        }
    }

    /// Builds a layout whose header row is `line`, split into `cells`. The data starts at index `first` of the sample's
    /// lines.
    fn headed(sample: &Sample, subject: &impl Subject, first: usize, delimiter: u8, line: &Line, cells: Cells) -> Self {
        let mut layout = Self::bare(sample, first, delimiter);
        layout.title.pop_if(|last| last.number == line.number);
        layout.names = sample.names(&cells);
        if layout.lacks_first_name(sample, subject, first) {
            layout.names.insert(0, String::new());
        }
        Self { header: Some((line.number, cells)), first_line: line.last_number + 1, ..layout }
    }

    /// Looks above the data for a line that names the subject's key columns, and builds the layout under that line.
    /// Ordinary lines are tried before comments.
    fn with_known_header<S: Subject>(sample: &Sample, subject: &S, likeliest: Option<u8>) -> Option<Self> {
        // Names that are delimited by bars may contain commas, as in `lon (deg, E)|lat (deg, N)`.
        let usual = likeliest.filter(|&it| it == b'|').into_iter().chain(subject.delimiters().iter().copied());
        let delimiters: Vec<_> = sample.delimiter.map_or_else(|| usual.collect(), |stated| vec![stated]);
        let is_above_rows = |&(at, line): &(usize, &Line)| {
            !starts_with_two_numbers(&line.text)
                && !delimiters.iter().any(|&it| S::RECOGNISES_ROWS && subject.is_row(&sample.cells(it)[at], it))
        };
        let plain = sample.lines.iter().enumerate().take_while(is_above_rows);
        let in_plain = plain.clone().find_map(|(at, line)| {
            let try_with = |&it: &u8| Self::under(sample, subject, at + 1, it, line, sample.cells(it)[at].clone());
            delimiters.iter().find_map(try_with)
        });
        in_plain.or_else(|| {
            // The header may be a comment below a title. That is accepted only if the subject recognises data rows,
            // since a row could otherwise be mistaken for the title.
            let title_length = if S::RECOGNISES_ROWS { plain.count() } else { 0 };
            let comments = sample.comments.iter().rev().filter(|(above, _)| *above <= title_length);
            comments.take(HEADER_COMMENTS).enumerate().find_map(|(distance, (above, line))| {
                // Only the last comment may be split at spaces. Further up, words between spaces are prose.
                let mut plausible = delimiters.iter().filter(|&&it| it != SPACES || distance == 0);
                plausible.find_map(|&it| Self::under(sample, subject, *above, it, line, uncommented(line, it)))
            })
        })
    }

    /// Tries `line`, split into `cells`, as the header row. Returns the layout if the cells name the subject's key
    /// columns, and the rows from index `first` fit them.
    fn under(
        sample: &Sample,
        subject: &impl Subject,
        first: usize,
        delimiter: u8,
        line: &Line,
        cells: Cells,
    ) -> Option<Self> {
        let is_comment = sample.lines[..first].last().is_none_or(|above| above.number != line.number);
        let all = sample.cells(delimiter);
        let keys_in =
            |names: &[String]| subject.keys_in(&Heading { names, delimiter, is_comment, next_row: all.get(first) });
        // Nearly every line fails here, before any rows are copied.
        keys_in(&sample.names(&cells))?;
        // A comment such as `# Directed graph from 1999 to 2001` is prose, and a title may be prose too.
        let may_be_prose = delimiter == SPACES || is_comment;
        // The ids in a data row may happen to be column names, such as `u` and `v`. But a true header has no data row
        // above it.
        let is_like_this = |above: &Cells| above.width() == cells.width() && above.iter().any(is_number);
        if cells.iter().any(is_number) && (may_be_prose || first > 1 && is_like_this(&all[first - 2])) {
            return None;
        }
        // A comment below a header row only explains that header.
        if is_comment && first > 0 && all[first - 1].width() == cells.width() {
            return None;
        }
        let layout = Self::headed(sample, subject, first, delimiter, line, cells);
        let keys = keys_in(&layout.names)?;
        let fits = |row: &Cells| {
            let most_cells = if delimiter == SPACES { row.width() } else { row.count() };
            (row.width()..=most_cells).contains(&layout.names.len()) && keys_in(&sample.names(row)).is_none()
        };
        // Prose seldom has as many words as a row has cells. But the count can differ for a true header too, if the
        // rows lack their last cells.
        let is_confirmed = || keys == [0, 1] || layout.rows.iter().take(2).any(|row| subject.claims(row, Some(&keys)));
        (!may_be_prose || layout.rows.first().is_none_or(fits) || !is_comment && is_confirmed()).then_some(layout)
    }

    /// Builds the layout around the first line that the subject accepts as a data row.
    fn from_rows(sample: &Sample, subject: &impl Subject, delimiter: u8) -> Option<Self> {
        let cells = sample.cells(delimiter);
        let first = subject.first_row(&sample.lines, cells, delimiter)?;
        let with_header = first
            .checked_sub(1)
            .map(|above| Self::headed(sample, subject, first, delimiter, &sample.lines[above], cells[above].clone()));
        let with_header = with_header.filter(|layout| subject.is_header(&layout.names, &layout.rows));
        Some(with_header.unwrap_or_else(|| Self::bare(sample, first, delimiter)))
    }

    /// Returns whether the rows have one cell more than the header because each starts with a row name, as R writes
    /// them. A row name is quoted, or is the row's number. The rows start at index `first` of the sample's lines.
    fn lacks_first_name(&self, sample: &Sample, subject: &impl Subject, first: usize) -> bool {
        let Self { names, rows, delimiter, .. } = self;
        if names.len() < 2 || rows.is_empty() || rows.iter().any(|row| row.width() != names.len() + 1) {
            return false;
        }
        let are_quoted = first > 0 && sample.lines[first - 1..].iter().all(|line| trim(&line.text).starts_with(b"\""));
        let are_different =
            rows.iter().enumerate().all(|(at, row)| rows[..at].iter().all(|above| above.get(0) != row.get(0)));
        let are_numbers = rows.iter().all(|row| digits(row.get(0)).is_some());
        // In a comma-delimited table, the extra cell more likely comes from a decimal comma. Asking for the usual
        // column names keeps a title from passing as the header.
        let heading = Heading { names, delimiter: *delimiter, is_comment: false, next_row: None };
        let has_usual_names = names.len() > 2 && subject.keys_in(&heading).is_some();
        let count_up = *delimiter != b','
            && has_usual_names
            && rows.iter().zip(1..).all(|(row, number)| digits(row.get(0)) == Some(number));
        are_quoted && are_different && (are_numbers || has_usual_names) || count_up
    }
}

/// Splits a comment into cells, without its marker. In `#,x,y` the marker stays, as the name of the first column.
fn uncommented(comment: &Line, delimiter: u8) -> Cells {
    let text = trim(&comment.text);
    let is_a_name = delimiter != SPACES && text.get(1) == Some(&delimiter);
    Cells::of_line(if is_a_name { text } else { &text[1..] }, delimiter)
}

fn starts_with_two_numbers(line: &[u8]) -> bool {
    let mut cells = line.split(|byte| DELIMITERS.contains(byte));
    cells.next().zip(cells.next()).is_some_and(|(a, b)| is_number(a) && is_number(b))
}
