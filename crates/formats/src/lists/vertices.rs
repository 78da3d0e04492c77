//! Reads a file that lists the sources or the targets of a query.

use std::collections::HashSet;

use reknit_network::Ids;
use reknit_network::internal::Growth;

use super::find::{find_ids, vertex_in};
use super::places::coordinate_columns;
use super::vertex_rows::VertexRows;
use super::vertex_table::VertexTable;
use crate::error::Fault;
use crate::links::ends::usual_pairs;
use crate::table::Sample;
use crate::text::input::Input;
use crate::text::lines::{MAX_LINE_BYTES, trim};
use crate::text::names::is_id_name;

/// Whether a list of ids gives sources or targets. The role picks the column if the file is a table of pairs, such as
/// one of reknit's own results.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The vertices at which paths start.
    Sources,
    /// The vertices at which paths end.
    Targets,
}

/// Reads the vertices in the order of the file. `chosen` is the column that the user has named.
pub fn read(
    input: Input<'static>,
    ids: &Ids,
    chosen: Option<&str>,
    role: Role,
    notes: &mut Vec<String>,
) -> Result<Vec<u32>, Fault> {
    // All ids may stand on one long line.
    let input = input.with_head_of(2 * MAX_LINE_BYTES)?;
    let subject = VertexRows { ids, chosen, has_columns: chosen.is_some() };
    let sample = Sample::of(&input, &subject, None, 0)?;
    if let ([only], None, true) = (&sample.lines[..], chosen, sample.is_whole)
        && let text = String::from_utf8_lossy(trim(&only.text))
        && !is_id_name(&text)
    {
        return find_ids(ids, &text).map_err(|message| Fault::at(only.number, message));
    }
    let table = VertexTable::of(input, subject, notes)?;
    let (column, is_of_pairs) = choose_column(&table, chosen, role, notes)?;
    let has_coordinates = coordinate_columns(&table.header.names).is_some();
    let (mut vertices, mut seen, mut growth) = (Vec::new(), HashSet::new(), Growth::default());
    table.into_rows(&[column]).take(usize::MAX, notes, |line, row| {
        let vertex = vertex_in(ids, line, row.get(column)).map_err(|fault| match has_coordinates {
            true => fault.with_advice("give a table of points with --origins or --destinations"),
            false => fault,
        })?;
        if !is_of_pairs || seen.insert(vertex) {
            growth.add(2 * size_of::<u32>())?;
            vertices.push(vertex);
        }
        Ok(())
    })?;
    Ok(vertices)
}

/// Chooses the column of the ids. Also returns whether that column is one side of a table of pairs, where ids repeat.
fn choose_column(
    table: &VertexTable<'_>,
    chosen: Option<&str>,
    role: Role,
    notes: &mut Vec<String>,
) -> Result<(usize, bool), Fault> {
    let header = &table.header;
    let pair = usual_pairs(&header.names).first().copied();
    let column = match (chosen, pair, &table.id_columns()[..]) {
        (Some(wanted), ..) => table.column(wanted)?,
        _ if header.width == 1 => 0,
        (None, Some(pair), _) => pair[usize::from(role == Role::Targets)],
        (None, None, &[column]) => column,
        // Other columns may hold numbers that happen to be ids.
        _ => return Err(table.unclear("@FILE:COLUMN")),
    };
    let is_own_output = ["vertex", "from"].contains(&header.names.first().map_or("", String::as_str));
    if chosen.is_none() && header.width > 1 && !is_own_output {
        notes.push(format!(
            "the ids were taken from {}; to choose another column, write @FILE:COLUMN",
            header.title(column)
        ));
    }
    Ok((column, pair.is_some_and(|pair| pair.contains(&column))))
}
