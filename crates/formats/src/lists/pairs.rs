//! Reads a table of source-target pairs of vertices, one batch at a time.

use reknit_network::Ids;

use super::find::vertex_in;
use super::vertex_rows::VertexRows;
use super::vertex_table::{CheckedRows, VertexTable};
use crate::error::Fault;
use crate::links::ends::usual_pairs;
use crate::text::input::Input;

pub struct Pairs<'a> {
    rows: CheckedRows<'a>,
    ids: &'a Ids,
    columns: [usize; 2],
}

impl<'a> Pairs<'a> {
    /// Detects the table's layout and chooses its columns. `chosen` is the user's choice of columns, as `FROM,TO`.
    pub fn open(
        input: Input<'static>,
        ids: &'a Ids,
        chosen: Option<&'a str>,
        notes: &mut Vec<String>,
    ) -> Result<Self, Fault> {
        let table = VertexTable::of(input, VertexRows { ids, chosen, has_columns: true }, notes)?;
        let header = &table.header;
        let usual = usual_pairs(&header.names).first().copied();
        let columns = match (chosen.map(|names| names.split_once(',')), usual) {
            (Some(Some((from, to))), _) => [table.column(from)?, table.column(to)?],
            _ if header.width < 2 => return Err(table.fault("a pair needs two ids on a line")),
            (None, Some(columns)) => columns,
            (None, None) if header.width == 2 => [0, 1],
            _ => return Err(table.unclear("FILE:FROM,TO for ids, or FILE:X1,Y1,X2,Y2 for coordinates,")),
        };
        if chosen.is_none() && usual.is_none() && !header.names.is_empty() {
            let (line, [from, to]) = (table.layout.top_line(), columns.map(|column| header.title(column)));
            notes.push(format!(
                "line {line} was read as a header, and pairs go from {from} to {to}; \
                 to choose the columns, write FILE:FROM,TO"
            ));
        }
        Ok(Self { rows: table.into_rows(&columns), ids, columns })
    }

    /// Reads the next `count` pairs, and returns their sources and their targets. It returns fewer pairs only at the
    /// end of the file.
    pub fn next_batch(&mut self, count: usize, notes: &mut Vec<String>) -> Result<[Vec<u32>; 2], Fault> {
        let mut ends = [Vec::new(), Vec::new()];
        self.rows.take(count, notes, |line, row| {
            for (vertices, column) in ends.iter_mut().zip(self.columns) {
                vertices.push(vertex_in(self.ids, line, row.get(column))?);
            }
            Ok(())
        })?;
        Ok(ends)
    }
}
