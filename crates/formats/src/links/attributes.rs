//! Columns, formulas and filters that are evaluated for a network's links after it has been read, such as their capacities.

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

/// Where one direction of a link comes from.
#[derive(Clone, Copy)]
pub struct RowOfLink {
    /// The link's place among the table's links.
    pub number: u32,
    pub line: u64,
    /// Its share of the line that it was cut from.
    pub share: f64,
    pub is_reversed: bool,
}

/// What a table has added to its network, and what its numbers have shown of their decimal mark.
pub struct AddedLinks {
    pub added: Vec<(RowOfLink, Directedness)>,
    pub numbers: Weights,
}

/// The table of a network's links. Every result has an entry for each of [`Network::links`](reknit_network::Network::links).
#[derive(Clone)]
pub struct Attributes {
    /// The name of the table's file, which is empty for a frame.
    pub(crate) file: String,
    format: Format,
    header: Header,
    /// The column whose cells list single letters, if any.
    letters: Option<usize>,
    cells: KeptCells,
    rows: Vec<RowOfLink>,
    numbers: Weights,
}

impl Attributes {
    /// For a network with so many rows of links.
    pub(super) fn new(
        format: Format,
        (header, plan): (Header, &Plan),
        cells: KeptCells,
        links: AddedLinks,
        rows: usize,
    ) -> Self {
        let AddedLinks { mut added, numbers } = links;
        added.sort_by_key(|(row, _)| row.number);
        // A table that lists both directions of each link has had all its links made one-way.
        let has_ways_back = rows > added.len();
        let rows = added.into_iter().flat_map(|(row, way)| {
            let back = RowOfLink { is_reversed: !row.is_reversed, ..row };
            [row].into_iter().chain((has_ways_back && way == Directedness::Both).then_some(back))
        });
        let header = Header { sample: Vec::new(), ..header };
        Self { file: String::new(), format, header, letters: plan.letters, cells, rows: rows.collect(), numbers }
    }

    /// A table without cells that has these columns, for rows of links that have these `numbers`.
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

    /// The same table with these cells. A frame is read without most of its columns, and hands them over here.
    #[must_use]
    pub fn with_cells(mut self, columns: &Columns) -> Self {
        self.cells.clear();
        let count = self.rows.last().map_or(0, |row| row.number as usize + 1);
        (0..count).for_each(|link| _ = self.cells.add(link, &(columns, link)));
        self
    }

    /// The format of the table's file.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The name of the column that has one of these spellings, which stand between bars.
    pub fn find(&self, spellings: &str) -> Option<&str> {
        self.header.find(spellings).map(|column| &*self.header.names[column])
    }

    /// The value of a column or a formula, with NaN where a cell is empty. `setting` is the option that names it.
    pub fn values(&self, text: &str, setting: Setting, notes: &mut Vec<String>) -> Result<Vec<f64>, ReadError> {
        self.evaluate(text, setting, notes).map_err(|fault| self.located(fault.about(setting)))
    }

    /// Each link's share of the line that it was cut from, or 1.
    pub fn shares(&self) -> impl Iterator<Item = f64> {
        self.rows.iter().map(|row| row.share)
    }

    /// Whether each link passes every filter of `keep`, and matches none of `drop`.
    pub fn passes(&self, [keep, drop]: [Vec<Keep>; 2], notes: &mut Vec<String>) -> Result<Vec<bool>, ReadError> {
        self.filter(&ReadOptions { keep, drop, ..ReadOptions::default() }, notes).map_err(|fault| self.located(fault))
    }

    /// An error about one row of links, which names its line if that is known.
    pub fn error_in(&self, row: usize, message: &str) -> ReadError {
        self.located(Fault::at(self.rows[row].line, message))
    }

    /// Links that are made of something else than a row, as OSM's are, have the line 0.
    fn located(&self, fault: Fault) -> ReadError {
        let fault = fault.unless_on_line(0);
        if self.format.is_layer() { fault.in_feature() } else { fault }.in_file(&self.file)
    }

    fn check_kept(&self, column: usize) -> Result<(), Fault> {
        let unfit =
            || Fault::new(format!("{} cannot be used here, since it says where links lie", self.header.title(column)));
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
        notes.extend(terms.iter().filter_map(|term| term.unused_way_back(header)));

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
