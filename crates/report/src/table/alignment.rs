//! What LaTeX and the terminal share: wrapped headings, and the padding that lines up decimal points.

use textwrap::core::display_width;

use super::{Cell, Table};
use crate::escape::printable;
use crate::figure::Figure;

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

    /// The zeros, and perhaps the point, that would give a number as many decimals as any in its column has.
    pub(super) fn missing_decimals(&self, column: usize, digits: &str) -> String {
        let published = self.rows.iter().map(|row| row.published_cell(column).digits());
        let all = self.cells(column).map(Cell::digits).chain(published);
        let most = all.map(|other| decimals(&other).len()).max().unwrap_or(0);
        (decimals(digits).len()..most).map(|position| if position == 0 { '.' } else { '0' }).collect()
    }

    pub(super) fn widest_marks(&self, column: usize) -> String {
        let marks = self.cells(column).filter_map(Cell::figure).map(Figure::marks);
        marks.max_by_key(|marks| marks.chars().count()).unwrap_or_default()
    }
}
