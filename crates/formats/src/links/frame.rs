//! Builds a network from a table that is already in memory, such as a pandas data frame.
//!
//! The caller creates a [`Frame`] from the column names, asks it which columns it needs, and passes only those to
//! [`Frame::read`].

use std::collections::BTreeMap;

use reknit_network::internal::Links;
use reknit_network::settings::{DIRECTED, ONEWAY, UNDIRECTED};

use super::codes::Passage;
use super::dialects::{Dialect, Rule};
use super::direction::NO_COLUMN;
use super::header::{Header, Row};
use super::reading::Reading;
use super::table::LinkTable;
use crate::error::{Fault, ReadError};
use crate::format::Format;
use crate::options::{Direction, ReadOptions};
use crate::text::names::listed;

/// A data frame whose columns have been chosen, but not read yet. [`Frame::wanted`] says which the caller must fetch.
pub struct Frame(LinkTable);

/// The contents of the columns that a [`Frame`] asks for.
#[derive(Default)]
pub struct Columns {
    /// The first end of each row, and the second end of each row. The caller chooses these numbers, and they become the
    /// network's ids.
    pub ends: [Vec<u32>; 2],
    /// Every id below this number becomes a vertex, even if no link has it.
    pub least_vertex_count: u32,
    /// The numeric columns by their index, each with a value for every row. NaN stands for a missing value.
    pub numbers: BTreeMap<usize, Vec<f64>>,
    /// The text columns by their index. Each is dictionary-encoded: it has a list of its distinct cells, and for every
    /// row an index into that list.
    pub texts: BTreeMap<usize, (Vec<String>, Vec<u32>)>,
}

impl Row for (&Columns, usize) {
    fn text(&self, column: usize) -> &[u8] {
        let cell = self.0.texts.get(&column).and_then(|(cells, rows)| cells.get(*rows.get(self.1)? as usize));
        cell.map_or(&[], |cell| cell.trim().as_bytes())
    }

    fn number(&self, column: usize) -> Option<f64> {
        self.0.numbers.get(&column)?.get(self.1).copied()
    }
}

impl Frame {
    /// Chooses the columns from their `names` and from the first rows, which are given as text.
    pub fn new(names: Vec<String>, first_rows: &[Vec<String>], options: &ReadOptions) -> Result<Self, ReadError> {
        let header = Header::of_frame(names, first_rows);
        Self::of(header, options).map_err(|fault| fault.in_file(""))
    }

    /// Chooses the columns for the edges of a graph object. The first two columns are the ends. The others are
    /// attributes, from which no direction is inferred.
    pub fn of_edges(names: Vec<String>, options: &ReadOptions) -> Result<Self, ReadError> {
        let passage = if options.direction == Some(Direction::Directed) { Passage::Forward } else { Passage::Both };
        let direction = Some((passage, "as the graph says"));
        let header = Header { ends: Some([0, 1]), direction, has_attributes: true, ..Header::named(names) };
        let mut table = LinkTable::new(header, options).map_err(|fault| fault.in_file(""))?;
        table.plan.unused.clear();
        Ok(Self(table))
    }

    fn of(header: Header, options: &ReadOptions) -> Result<Self, Fault> {
        let dialects = Dialect::all_of(&header);
        if header.width < 2 {
            return Err(Fault::new(format!("a link needs two ends, and the columns are [{}]", listed(&header.names))));
        }
        // For a frame, `directed=True` applies to every row, whatever the columns say.
        let is_overruled = options.direction == Some(Direction::Directed) && options.oneway.is_none();
        let overruled = dialects.first().filter(|dialect| is_overruled && matches!(dialect.rule, Rule::Column(..)));
        let passed_over = overruled.map(|dialect| dialect.last_marks::<1>(&header)[0]);
        let oneway = passed_over.map(|_| NO_COLUMN.to_owned()).or(options.oneway.clone());
        let mut table = LinkTable::new(header, &ReadOptions { oneway, ..options.clone() })?;
        if let Some(column) = passed_over {
            let (title, confirm) = (table.header().title(column), ONEWAY.with(NO_COLUMN));
            table.note(format!(
                "{DIRECTED:#} makes every row one-way, so {title} is not used; leave {DIRECTED:#} out to use it, or give {confirm}"
            ));
        }
        if table.plan.directions.is_unstated() {
            table.note(format!(
                "nothing gives a direction, so rows were taken as two-way; give {DIRECTED:#} or {UNDIRECTED:#}"
            ));
        }
        Ok(Self(table))
    }

    /// Returns the columns that [`read`](Self::read) needs: the two ends, the columns to give as numbers, and the
    /// columns to give as text.
    pub fn wanted(&self) -> ([usize; 2], Vec<usize>, Vec<usize>) {
        (self.0.ends(), self.0.plan.number_columns(), self.0.plan.text_columns())
    }

    /// Builds the network from the columns. The [line](ReadError::line) of an error is the number of a row, counted
    /// from 1.
    pub fn read(mut self, columns: &Columns) -> Result<Reading, ReadError> {
        let [tails, heads] = &columns.ends;
        let add = |(row, (&from, &to)): (usize, (&u32, &u32))| {
            self.0.add_between([from.into(), to.into()], &(columns, row), None, row as u64 + 1)
        };
        let added = tails.iter().zip(heads).enumerate().try_for_each(add);
        let make = |mut links: Links, _, _: &mut _| {
            (0..columns.least_vertex_count).try_for_each(|id| links.add_vertex(id.into()))?;
            Ok(links.into_network()?)
        };
        let reading = added.and_then(|()| self.0.into_reading_with(Format::EdgeList, make));
        reading.map_err(|fault| fault.in_file(""))
    }
}
