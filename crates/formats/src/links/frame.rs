//! A table that is in memory already, such as a data frame.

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

/// A frame whose columns have their jobs. The caller fetches those that it asks for, and no others.
pub struct Frame(LinkTable);

/// The columns that a [`Frame`] asks for.
#[derive(Default)]
pub struct Columns {
    /// Each row's ends, as numbers of the caller's choosing. They become the network's ids.
    pub ends: [Vec<u32>; 2],
    /// The ids below this one are vertices even without a link.
    pub least_vertex_count: u32,
    /// NaN is a missing number.
    pub numbers: BTreeMap<usize, Vec<f64>>,
    /// A column's different cells, and which of them each row has.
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
    /// Chooses the columns from their `names` and the first rows, as text.
    pub fn new(names: Vec<String>, first_rows: &[Vec<String>], options: &ReadOptions) -> Result<Self, ReadError> {
        let header = Header::of_frame(names, first_rows);
        Self::of(header, options).map_err(|fault| fault.in_file(""))
    }

    /// For the edges of a graph: the first two columns are their ends, and the others say nothing of direction.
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
        // For a frame, `directed=True` stands for every row, whatever its columns say.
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

    /// The ends' columns, those to give as numbers, and those to give as text.
    pub fn wanted(&self) -> ([usize; 2], Vec<usize>, Vec<usize>) {
        (self.0.ends(), self.0.plan.number_columns(), self.0.plan.text_columns())
    }

    /// The network. An error's [line](ReadError::line) is a row, counted from 1.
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
