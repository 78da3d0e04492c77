//! Evaluates columns, formulas and filters for the links of a network after it has been read. Traffic assignment gets
//! the links' capacities in this way, for example.

use reknit_network::internal::{Directedness, Setting};

use super::decimal::{Weight, Weights};
use super::filter::Filter;
use super::frame::Columns;
use super::header::{Header, Row};
use super::kept_cells::KeptCells;
use super::plan::Plan;
use super::quantity::Quantity;
use super::term::{self, Term};
use crate::error::{Fault, ReadError, shown};
use crate::format::Format;
use crate::options::{Keep, ReadOptions};
use crate::text::number::{is_missing_value, is_number};

/// The place in the table from which one direction of a link comes.
#[derive(Clone, Copy)]
pub struct RowOfLink {
    /// The link's index among the table's links.
    pub number: u32,
    pub line: u64,
    /// The link's share of the line that it was cut from.
    pub share: f64,
    /// Whether this is the reverse direction of the table's row.
    pub is_reversed: bool,
}

/// The record of the arcs and edges that a table has added to its network.
pub struct AddedLinks {
    pub added: Vec<(RowOfLink, Directedness)>,
    /// The table's number parser, which knows what the table has revealed about its decimal mark.
    pub numbers: Weights,
}

/// The cells of the table from which a network was read. Values and filter results have one entry for each of
/// [`Network::links`](reknit_network::Network::links), in the same order.
#[derive(Clone)]
pub struct Attributes {
    /// The name of the table's file, which is empty for a frame.
    pub(crate) file: String,
    format: Format,
    header: Header,
    /// The column whose cells list single letters, if any.
    letters: Option<usize>,
    cells: KeptCells,
    /// The table's row for each of the network's directed links.
    rows: Vec<RowOfLink>,
    numbers: Weights,
}

impl Attributes {
    /// Creates the attributes of a network that has `rows` directed links.
    pub(super) fn new(
        format: Format,
        (header, plan): (Header, &Plan),
        cells: KeptCells,
        links: AddedLinks,
        rows: usize,
    ) -> Self {
        let AddedLinks { mut added, numbers } = links;
        added.sort_by_key(|(row, _)| row.number);
        // If the table lists both directions of each link, all its links were made one-way after they were added. The
        // two-way links then have no second entry.
        let has_reverse_entries = rows > added.len();
        let rows = added.into_iter().flat_map(|(row, directedness)| {
            let back = RowOfLink { is_reversed: !row.is_reversed, ..row };
            [row].into_iter().chain((has_reverse_entries && directedness == Directedness::Both).then_some(back))
        });
        let header = Header { sample: Vec::new(), ..header };
        Self { file: String::new(), format, header, letters: plan.letters, cells, rows: rows.collect(), numbers }
    }

    /// Creates a table that has the columns `names` but no cells yet. `numbers` gives the link number of each of the
    /// network's directed links.
    pub fn of_links(names: Vec<String>, numbers: impl Iterator<Item = u32>) -> Self {
        let (header, format) = (Header::named(names), Format::EdgeList);
        let cells = KeptCells::of(&header, [usize::MAX; 2]).expect("the header fixes no ends");
        let rows = numbers.map(|number| RowOfLink { number, line: 0, share: 1.0, is_reversed: false }).collect();
        Self {
            file: String::new(),
            format,
            header,
            letters: None,
            cells,
            rows,
            numbers: Weights::called("number", None),
        }
    }

    /// Replaces the table's cells with `columns`. A data frame is read without most of its columns, and supplies them
    /// here when they are needed.
    #[must_use]
    pub fn with_cells(mut self, columns: &Columns) -> Self {
        self.cells.clear();
        let count = self.rows.last().map_or(0, |row| row.number as usize + 1);
        (0..count).for_each(|link| _ = self.cells.add(link, &(columns, link)));
        self
    }

    /// Returns the format of the table's file.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Returns the name of the column that has one of `spellings`, which are separated by `|`.
    pub fn find(&self, spellings: &str) -> Option<&str> {
        self.header.find(spellings).map(|column| &*self.header.names[column])
    }

    /// Evaluates `text`, a column or a formula, for each link. An empty cell gives NaN. `setting` is the option that
    /// `text` comes from, and is named in error messages.
    pub fn values(&self, text: &str, setting: Setting, notes: &mut Vec<String>) -> Result<Vec<f64>, ReadError> {
        self.evaluate(text, setting, notes).map_err(|fault| self.located(fault.about(setting)))
    }

    /// Returns each link's share of the line that it was cut from, which is 1 if the line was not cut.
    pub fn shares(&self) -> impl Iterator<Item = f64> {
        self.rows.iter().map(|row| row.share)
    }

    /// Returns for each link whether it matches every filter in `keep` and none in `drop`.
    pub fn passes(&self, [keep, drop]: [Vec<Keep>; 2], notes: &mut Vec<String>) -> Result<Vec<bool>, ReadError> {
        self.filter(&ReadOptions { keep, drop, ..ReadOptions::default() }, notes).map_err(|fault| self.located(fault))
    }

    /// Creates an error about the directed link with the index `row`. The error names the link's line if that is known.
    pub fn error_in(&self, row: usize, message: &str) -> ReadError {
        self.located(Fault::at(self.rows[row].line, message))
    }

    /// Adds the file's name to an error. The line number 0 is dropped: it stands for links that do not come from a row
    /// of a file, such as those of OSM.
    fn located(&self, fault: Fault) -> ReadError {
        let fault = fault.unless_on_line(0);
        if self.format.is_layer() { fault.in_feature() } else { fault }.in_file(&self.file)
    }

    fn check_kept(&self, column: usize) -> Result<(), Fault> {
        let unfit = || {
            Fault::new(format!("{} cannot be used here, since it gives the links' location", self.header.title(column)))
        };
        self.cells.has(column).then_some(()).ok_or_else(unfit)
    }

    fn filter(&self, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Vec<bool>, Fault> {
        let mut passes = vec![true; self.rows.len()];
        for mut filter in Filter::all(&self.header, options, self.letters)? {
            self.check_kept(filter.column)?;
            for (passes, row) in passes.iter_mut().zip(&self.rows) {
                let cells = (&self.cells, row.number as usize);
                let number = cells.number(filter.column).map(|number| number.to_string());
                *passes &= filter.keeps_cell(number.as_ref().map_or(cells.text(filter.column), String::as_bytes));
            }
            filter.finish(&self.header, notes)?;
        }
        Ok(passes)
    }

    fn evaluate(&self, text: &str, setting: Setting, notes: &mut Vec<String>) -> Result<Vec<f64>, Fault> {
        let (header, offered) = (&self.header, term::all(&self.header, &[]));
        let find = |name: &str| term::named(header, &offered, name, setting, &ReadOptions::default(), notes);
        let Quantity { terms, formula, .. } = Quantity::named(header, text, find)?;
        terms.iter().flat_map(Term::columns).try_for_each(|column| self.check_kept(column))?;
        notes.extend(terms.iter().filter_map(|term| term.unused_reverse_note(header)));

        let (mut numbers, mut parsed) = (self.numbers.renamed("number"), Vec::new());
        for row in &self.rows {
            for term in &terms {
                let column = term.backward.filter(|_| row.is_reversed).unwrap_or(term.forward);
                parsed.push(self.parse(row, column, &mut numbers)?);
            }
        }
        let mark = numbers.final_mark(notes)?;
        let values = Vec::from_iter(parsed.iter().map(|number| number.with(mark).map_or(f64::NAN, |it| it.to_f64())));
        let Some((formula, _)) = formula else { return Ok(values) };
        Ok((0..self.rows.len()).map(|row| formula.evaluate(&values[row * terms.len()..][..terms.len()])).collect())
    }

    fn parse(&self, row: &RowOfLink, column: usize, numbers: &mut Weights) -> Result<Weight, Fault> {
        let cells = (&self.cells, row.number as usize);
        let text = cells.text(column);
        match cells.number(column) {
            Some(number) => Ok(Weight::Known(number.into())),
            None if text.is_empty() || is_missing_value(text) => Ok(Weight::Known(f64::NAN.into())),
            None => numbers.parse(text, row.line).map_err(|fault| match is_number(text) {
                true => fault,
                false => Fault::at(
                    row.line,
                    format!("{} is {}, which is not a number", self.header.title(column), shown(text)),
                ),
            }),
        }
    }
}
