//! What LaTeX and the terminal share: wrapped headings, and the padding that lines up decimal points.

use textwrap::core::display_width;

use super::{Cell, Table};
use crate::escape::printable;

/// A heading is wrapped to its column's width, or to this many characters if the column is narrower.
const NARROWEST_HEADING: usize = 10;

/// A number's text from its decimal point on.
fn decimals(digits: &str) -> &str {
    digits.find('.').map_or("", |point| &digits[point..])
}

impl Table {
    /// The width of a column's widest cell, in characters.
    pub(super) fn cell_width(&self, column: usize) -> usize {
        self.cells(column).map(|cell| display_width(&cell.text())).max().unwrap_or(0)
    }

    pub(super) fn heading_lines(&self, column: usize) -> Vec<String> {
        let options = textwrap::Options::new(self.cell_width(column).max(NARROWEST_HEADING)).break_words(false);
        let options = options.word_splitter(textwrap::WordSplitter::NoHyphenation);
        textwrap::wrap(&printable(&self.columns[column].heading), options).into_iter().map(String::from).collect()
    }

    /// Each column's padding, or `None` for a column of text. This formats every cell, so call it once for a table.
    pub(super) fn paddings(&self) -> Vec<Option<Padding>> {
        let padding = |column: usize| {
            let published = self.rows.iter().map(|row| row.published_cell(column).digits());
            let numbers = self.cells(column).map(Cell::digits).chain(published);
            let marks = self.cells(column).map(Cell::marks);
            Padding {
                most_decimals: numbers.map(|digits| decimals(&digits).len()).max().unwrap_or(0),
                widest_marks: marks.max_by_key(|marks| marks.chars().count()).unwrap_or_default(),
            }
        };
        (0..self.columns.len()).map(|column| self.is_numeric(column).then(|| padding(column))).collect()
    }
}

/// The room that the numbers of one column need right of their decimal points.
pub(super) struct Padding {
    /// The decimal point counts as one.
    most_decimals: usize,
    widest_marks: String,
}

impl Padding {
    /// Text as wide as the room after these digits: the decimals that they lack, and then the column's widest marks.
    pub fn after(&self, digits: &str) -> String {
        let missing =
            (decimals(digits).len()..self.most_decimals).map(|position| if position == 0 { '.' } else { '0' });
        missing.chain(self.widest_marks.chars()).collect()
    }
}
