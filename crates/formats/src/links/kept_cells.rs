//! Stores the cells of a table of links, so that columns and formulas can be evaluated after the network has been read.

use super::header::{Header, Row};
use crate::text::geometry::GEOMETRY;

/// The most columns that are kept. A GraphML file can give every edge thousands of attributes through default values.
const MOST_COLUMNS: usize = 1000;

/// The cells of a table, indexed by column. A column that is not kept is `None`.
#[derive(Clone)]
pub struct KeptCells(Vec<Option<Column>>);

/// The cells of one column. `numbers` and `ends` are indexed by link, and each stops at the last link that has a cell
/// of its kind.
#[derive(Clone, Default)]
struct Column {
    /// The values of the cells that the source stores as numbers, and NaN for the other cells.
    numbers: Vec<f64>,
    /// The offset in `text` at which each cell ends.
    ends: Vec<usize>,
    text: Vec<u8>,
}

impl KeptCells {
    /// Creates an empty store for all columns except the ends and the geometry. Returns `None` for a format whose rows
    /// have only two ends and a weight.
    pub fn of(header: &Header, ends: [usize; 2]) -> Option<Self> {
        let geometry = header.find(GEOMETRY);
        let column = |column| (!ends.contains(&column) && Some(column) != geometry).then(Column::default);
        (header.ends.is_none() || !header.names.is_empty())
            .then(|| Self((0..header.width.min(MOST_COLUMNS)).map(column).collect()))
    }

    /// Returns the columns that are kept.
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(|&column| self.has(column))
    }

    pub fn has(&self, column: usize) -> bool {
        self.0.get(column).is_some_and(Option::is_some)
    }

    /// Stores the cells of a link, whose number must be higher than all before it. Returns an estimate of the bytes
    /// that this takes.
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
