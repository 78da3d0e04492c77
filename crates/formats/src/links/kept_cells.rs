//! The cells of a table of links, kept for columns and formulas that are named only after reading.

use super::header::{Header, Row};
use crate::text::geometry::GEOMETRY;

/// A GraphML file can give thousands of attributes to every edge by default.
const MOST_COLUMNS: usize = 1000;

/// By column. One that is not kept is `None`.
#[derive(Clone)]
pub struct KeptCells(Vec<Option<Column>>);

/// Both lists are by link, and end at the last link that has such a cell.
#[derive(Clone, Default)]
struct Column {
    /// The cells that were never text, and NaN for the others.
    numbers: Vec<f64>,
    /// Where each cell ends in `text`.
    ends: Vec<usize>,
    text: Vec<u8>,
}

impl KeptCells {
    /// Room for all columns but the ends and the geometry. `None` for a format whose rows are only two ends and a weight.
    pub fn of(header: &Header, ends: [usize; 2]) -> Option<Self> {
        let geometry = header.find(GEOMETRY);
        let column = |column| (!ends.contains(&column) && Some(column) != geometry).then(Column::default);
        (header.ends.is_none() || !header.names.is_empty())
            .then(|| Self((0..header.width.min(MOST_COLUMNS)).map(column).collect()))
    }

    /// The columns that are kept.
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(|&column| self.has(column))
    }

    pub fn has(&self, column: usize) -> bool {
        self.0.get(column).is_some_and(Option::is_some)
    }

    /// Keeps the cells of a link that comes after all so far, and returns about how much memory that has taken.
    pub fn add(&mut self, link: usize, row: &(impl Row + ?Sized)) -> usize {
        let mut bytes = 0;
        for (index, column) in self.0.iter_mut().enumerate() {
            let Some(Column { numbers, ends, text }) = column else { continue };
            if let Some(number) = row.number(index) {
                numbers.resize(link, f64::NAN);
                numbers.push(number);
            }
            let cell = row.text(index);
            if !cell.is_empty() {
                ends.resize(link, text.len());
                text.extend_from_slice(cell);
                ends.push(text.len());
            }
            bytes += 2 * (size_of::<usize>() + cell.len());
        }
        bytes
    }

    /// Forgets all cells.
    pub fn clear(&mut self) {
        self.0.iter_mut().flatten().for_each(|column| *column = Column::default());
    }

    fn column(&self, column: usize) -> Option<&Column> {
        self.0.get(column)?.as_ref()
    }
}

/// The cells of one link.
impl Row for (&KeptCells, usize) {
    fn text(&self, column: usize) -> &[u8] {
        let Some(Column { ends, text, .. }) = self.0.column(column).filter(|it| self.1 < it.ends.len()) else {
            return &[];
        };
        &text[self.1.checked_sub(1).map_or(0, |before| ends[before])..ends[self.1]]
    }

    fn number(&self, column: usize) -> Option<f64> {
        self.0.column(column)?.numbers.get(self.1).copied().filter(|number| !number.is_nan())
    }
}
