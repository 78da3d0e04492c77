//! A file that chooses sources or targets.

use std::collections::HashSet;

use reknit_network::Ids;

use super::find::find_ids;
use super::places::coordinate_columns;
use super::table::{IdFile, Layout, Line, is_an_id, is_id_name, vertex_in};
use crate::error::Fault;
use crate::links::ends;
use crate::{ReadError, ReadOptions};

/// What a list of ids is for. A table of pairs, such as reknit's own result, has a column for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The starts of paths.
    Sources,
    /// Their ends.
    Targets,
}

impl IdFile<'_> {
    /// The vertices in the file's order. Each guess is added to `notes`.
    pub fn read(
        &self,
        ids: &Ids,
        role: Role,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Vec<u32>, ReadError> {
        self.parse_whole(ids, options, notes, |lines, notes| self.vertices(lines, ids, role, notes))
    }

    pub(super) fn vertices(
        &self,
        lines: &[Line],
        ids: &Ids,
        role: Role,
        notes: &mut Vec<String>,
    ) -> Result<Vec<u32>, Fault> {
        if let ([only], None) = (lines, self.column)
            && !is_id_name(&only.text)
        {
            return find_ids(ids, &only.text).map_err(|message| Fault::at(only.number, message));
        }
        let layout = Layout::of(lines, ids, self.column.is_some(), notes)?;
        let (column, is_of_pairs) = self.choose_column(&layout, role, notes)?;
        let vertex = |line: &Line| match layout.header.width == 1 && is_an_id(ids, line) {
            true => vertex_in(ids, line, line.text.as_bytes()),
            false => vertex_in(ids, line, layout.cells(line).get(column)),
        };
        let vertices: Result<Vec<_>, _> = lines[layout.first_row..].iter().map(vertex).collect();
        let has_coordinates = coordinate_columns(&layout.header.names).is_some();
        let mut vertices = vertices.map_err(|fault| match has_coordinates {
            true => fault.with_advice("a table of points goes to --origins or --destinations"),
            false => fault,
        })?;
        if is_of_pairs {
            let mut seen = HashSet::new();
            vertices.retain(|&vertex| seen.insert(vertex));
        }
        Ok(vertices)
    }

    /// The column of the ids, and whether it is one side of a table of pairs, in which each id recurs.
    fn choose_column(&self, layout: &Layout, role: Role, notes: &mut Vec<String>) -> Result<(usize, bool), Fault> {
        let table = &layout.header;
        let pair = ends::in_names(&table.names, &ReadOptions::default());
        let column = match (self.column, pair, &layout.id_columns()[..]) {
            (Some(wanted), ..) => layout.column(wanted)?,
            _ if table.width == 1 => 0,
            (None, Some(pair), _) => pair[usize::from(role == Role::Targets)],
            (None, None, &[column]) => column,
            // Other columns may hold numbers that happen to be ids.
            _ => return Err(layout.unclear("@FILE:COLUMN")),
        };
        let is_own_output = ["vertex", "from"].contains(&table.names.first().map_or("", String::as_str));
        if self.column.is_none() && table.width > 1 && !is_own_output {
            notes.push(format!("the ids were taken from {}; @FILE:COLUMN chooses", table.title(column)));
        }
        Ok((column, pair.is_some_and(|pair| pair.contains(&column))))
    }
}
