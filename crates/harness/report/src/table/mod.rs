//! One table, written as CSV, Markdown, LaTeX or plain text.

mod alignment;
mod csv;
mod latex;
mod markdown;
mod terminal;

use std::ops::Range;

use crate::figure::Figure;
use crate::number;

pub const SYNTHETIC_NOTE: &str = "These figures come from synthetic graphs, not from real roads.";
pub const INTERVAL_NOTE: &str = "Ranges are 95% bootstrap confidence intervals.";
pub const ESTIMATE_NOTE: &str =
    "† Uses an estimated time: a sample of the source vertices was timed, and the time was scaled up to all of them.";
pub const SCALED_WHOLE_NOTE: &str = "§ The estimated time may be too high: the program did not report its \
    preprocessing separately, so any preprocessing was scaled up too.";
pub const PARTIAL_NOTE: &str = "‡ Some timings failed and are left out.";

#[derive(Debug, Default)]
pub struct Table {
    title: String,
    columns: Vec<Column>,
    rows: Vec<Row>,
    notes: Vec<String>,
    pub synthetic: bool,
}

#[derive(Debug)]
struct Column {
    /// The column's name in the CSV.
    name: String,
    /// What readers see above the column. If it is empty, the column appears only in the CSV.
    heading: String,
    /// A heading above this column and its neighbours.
    shared: String,
    role: Role,
    /// Whether readers see the column's intervals. The CSV always has them.
    shows_intervals: bool,
}

/// What CSV adds for a column. It is declared, so that the header does not depend on the results.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Plain,
    /// The interval and the marks of a [`Figure`].
    Measured,
    /// Like `Measured`, for a column that only some runs or later releases have. It comes after all the others, so that
    /// those keep their places.
    Appended,
    /// A column that was appended in a later release than the `Appended` ones, and so follows their intervals.
    AppendedLater,
    /// An appended column that has no intervals or marks.
    AppendedPlain,
}

#[derive(Debug)]
struct Row {
    cells: Vec<Cell>,
    /// The paper's figures for the columns after the first.
    published: Vec<f64>,
    /// A mean of the rows above. It is for readers, and not in the CSV.
    is_summary: bool,
}

#[derive(Clone, Debug)]
pub enum Cell {
    Empty,
    Text(String),
    /// A contender, a group or a verdict. CSV has its name, which programs rely on, and readers get its label.
    Named {
        name: String,
        label: String,
    },
    /// A count or a bound, which is not rounded.
    Exact(f64),
    Rounded(f64),
    Figure(Figure),
    /// A ratio, shown as a change in percent.
    Change(f64),
}

impl Table {
    pub fn new(title: &str, columns: &[(&str, &str, Role)]) -> Self {
        let columns = columns
            .iter()
            .map(|&(name, heading, role)| Column {
                name: name.to_owned(),
                heading: heading.to_owned(),
                shared: String::new(),
                role,
                shows_intervals: !heading.is_empty(),
            })
            .collect();
        Self { title: title.to_owned(), columns, ..Self::default() }
    }

    /// A table that is never written as CSV.
    pub fn for_readers(title: &str, headings: &[impl AsRef<str>]) -> Self {
        Self::new(title, &headings.iter().map(|heading| ("", heading.as_ref(), Role::Plain)).collect::<Vec<_>>())
    }

    pub fn row(&mut self, cells: impl Into<Vec<Cell>>) {
        self.row_with_published(cells, Vec::new());
    }

    pub fn row_with_published(&mut self, cells: impl Into<Vec<Cell>>, published: Vec<f64>) {
        let cells = cells.into();
        assert_eq!(cells.len(), self.columns.len(), "a row of `{}` has one cell for each column", self.title);
        self.rows.push(Row { cells, published, is_summary: false });
    }

    pub fn summary_row(&mut self, cells: impl Into<Vec<Cell>>) {
        self.row(cells);
        self.rows.last_mut().expect("a row was just added").is_summary = true;
    }

    /// Puts one heading above these columns.
    pub fn share_heading(&mut self, columns: Range<usize>, heading: &str) {
        self.columns[columns].iter_mut().for_each(|column| column.shared = heading.to_owned());
    }

    /// Shows readers the intervals of these columns only. The CSV still has all intervals.
    pub fn show_intervals_in(&mut self, columns: Range<usize>) {
        self.columns.iter_mut().enumerate().for_each(|(at, column)| column.shows_intervals = columns.contains(&at));
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.rows.iter().map(move |row| &row.cells[column])
    }

    fn is_numeric(&self, column: usize) -> bool {
        !self.cells(column).any(|cell| matches!(cell, Cell::Text(_) | Cell::Named { .. }))
    }

    /// Returns the columns that readers see: those that have a heading and are not empty throughout.
    fn shown_columns(&self) -> Vec<usize> {
        let has_content = |&column: &usize| self.cells(column).any(|cell| !matches!(cell, Cell::Empty));
        let headed = (0..self.columns.len()).filter(|&column| !self.columns[column].heading.is_empty());
        headed.filter(|column| self.is_empty() || has_content(column)).collect()
    }

    /// The interval that a reader sees with a cell of this column.
    fn interval(&self, column: usize, cell: &Cell) -> Option<String> {
        cell.figure().filter(|_| self.columns[column].shows_intervals)?.interval_text()
    }

    fn has_intervals(&self, column: usize) -> bool {
        self.cells(column).any(|cell| self.interval(column, cell).is_some())
    }

    /// All notes, as they stand under the table in a paper.
    pub fn footnote(&self) -> String {
        self.all_notes(true).join(" ")
    }

    fn stamped_title(&self) -> String {
        if self.synthetic { format!("{} (synthetic data)", self.title) } else { self.title.clone() }
    }

    /// The table's own notes, then one for each mark that it uses.
    fn all_notes(&self, with_intervals: bool) -> Vec<&str> {
        let figures = || self.rows.iter().flat_map(|row| &row.cells).filter_map(Cell::figure);
        let marks = [
            (
                self.rows.iter().any(|row| !row.published.is_empty()),
                "A row in italics has the figures that the paper published for the group above it.",
            ),
            (with_intervals && (0..self.columns.len()).any(|column| self.has_intervals(column)), INTERVAL_NOTE),
            (figures().any(|figure| figure.estimated), ESTIMATE_NOTE),
            (figures().any(|figure| figure.scaled_whole), SCALED_WHOLE_NOTE),
            (figures().any(|figure| figure.partial), PARTIAL_NOTE),
            (self.synthetic, SYNTHETIC_NOTE),
        ];
        let marks = marks.into_iter().filter_map(|(is_used, note)| is_used.then_some(note));
        self.notes.iter().map(String::as_str).chain(marks).collect()
    }
}

impl Row {
    fn published(&self, column: usize) -> Option<f64> {
        self.published.get(column.checked_sub(1)?).copied()
    }

    fn published_cell(&self, column: usize) -> Cell {
        self.published(column).map(Cell::Exact).into()
    }
}

impl Cell {
    fn figure(&self) -> Option<&Figure> {
        if let Self::Figure(figure) = self { Some(figure) } else { None }
    }

    /// Returns the cell's text, unescaped and without its interval.
    fn text(&self) -> String {
        self.digits() + &self.marks()
    }

    fn marks(&self) -> String {
        self.figure().map(Figure::marks).unwrap_or_default()
    }

    /// The cell's text without a figure's marks.
    fn digits(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) | Self::Named { label: text, .. } => text.clone(),
            Self::Exact(value) => number::exact(*value),
            Self::Rounded(value) => number::rounded(*value),
            Self::Figure(figure) => number::rounded(figure.value),
            Self::Change(ratio) => number::change(*ratio),
        }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Text(text) }
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Exact(count as f64)
    }
}

impl From<Figure> for Cell {
    fn from(figure: Figure) -> Self {
        Self::Figure(figure)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A row's cells, from values of any types that make one.
macro_rules! cells {
    ($($value:expr),* $(,)?) => { [$($crate::table::Cell::from($value)),*] };
}
pub(crate) use cells;
