//! Reads a network's zones from a table of nodes, such as GMNS's `node.csv`.

use std::collections::HashSet;

use reknit_network::Ids;
use reknit_network::internal::Growth;
use reknit_network::settings::CENTROIDS;

use super::centroid::{IS_CENTROID, centroid_test};
use super::find::{is_vertex, starts_with_vertex, vertex_in};
use super::vertices::{self, Role};
use crate::error::{Fault, shown};
use crate::links::Header;
use crate::table::{Heading, Layout, Rows, Sample, Subject, asides};
use crate::text::cells::{Cells, SPACES};
use crate::text::input::Input;
use crate::text::names::listed;
use crate::text::number::is_missing_value;

const NODE_ID: &str = "node_id|id|node|n";

/// Recognises the header and the rows of a table of nodes. The key column is the node's id.
struct NodeRows<'a>(&'a Ids);

/// A table of nodes that has been read into memory.
struct Nodes {
    header: Header,
    /// The data rows, each with its line number.
    rows: Vec<(u64, Cells)>,
    /// The column of the nodes' ids.
    id: usize,
}

type Row<'a> = &'a (u64, Cells);

/// The zones that a table defines.
pub struct Zones {
    /// The vertex of each zone.
    pub vertices: Vec<u32>,
    /// The `zone_id` of each zone, in the order of `vertices`. It is `None` unless some zone's id differs from its
    /// node's.
    pub ids: Option<Vec<String>>,
}

impl From<Vec<u32>> for Zones {
    fn from(vertices: Vec<u32>) -> Self {
        Self { vertices, ids: None }
    }
}

/// Reads the zones from a file of centroids. If the file has columns that can mark zones, and the user has `chosen` no
/// column, it is read as a table of nodes. Otherwise every id in it is a zone.
pub fn centroids(
    input: Input<'static>,
    ids: &Ids,
    chosen: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<Zones, Fault> {
    match layout(&input, ids)?.filter(|layout| chosen.is_none() && describes_nodes(&layout.names)) {
        Some(layout) => Nodes::read(input, layout, ids, notes)?.zones(ids, notes),
        None => vertices::read(input, ids, chosen, Role::Sources, notes).map(Zones::from),
    }
}

/// Reads the zones from a table of nodes. They are the nodes that are marked as centroids. If no node is, they are the
/// nodes that represent a `zone_id`.
pub fn read(input: Input<'_>, ids: &Ids, notes: &mut Vec<String>) -> Result<Zones, Fault> {
    let no_header = || Fault::new("a table of nodes needs a header with node_id, and with node_type or zone_id");
    let layout = layout(&input, ids)?.ok_or_else(no_header)?;
    Nodes::read(input, layout, ids, notes)?.zones(ids, notes)
}

fn layout(input: &Input<'_>, ids: &Ids) -> Result<Option<Layout>, Fault> {
    Ok(Layout::detect(&Sample::of(input, &NodeRows(ids), None, 0)?, &NodeRows(ids)).map(Layout::without_indentation))
}

/// Returns whether one of the columns can mark zones, in which case the table may list other nodes too.
fn describes_nodes(names: &[String]) -> bool {
    let header = Header::named(names.to_vec());
    header.find("node_type|zone_id").or(header.find(IS_CENTROID)).is_some()
}

impl Subject for NodeRows<'_> {
    fn keys_in(&self, &Heading { names, delimiter, .. }: &Heading<'_>) -> Option<Vec<usize>> {
        // A title can easily contain the word `node`.
        let is_plausible = names.len() > 1 && (delimiter != SPACES || describes_nodes(names));
        Header::named(names.to_vec()).find(NODE_ID).filter(|_| is_plausible).map(|id| vec![id])
    }

    fn claims(&self, row: &Cells, _: Option<&[usize]>) -> bool {
        starts_with_vertex(self.0, row)
    }

    fn is_units(&self, row: &Cells, next: Option<&Cells>, keys: &[usize]) -> bool {
        !is_vertex(self.0, row.get(keys[0])) && asides::is_units(row, next, keys)
    }
}

impl<'a> Nodes {
    fn read(input: Input<'_>, layout: Layout, ids: &Ids, notes: &mut Vec<String>) -> Result<Self, Fault> {
        notes.extend(layout.row_names_note());
        let header = Header::named(layout.names.clone());
        let id = header.find(NODE_ID).expect("the header was found by this column");
        let (mut stream, mut rows) = (Rows::new(input.into_reader(), NodeRows(ids), layout, &[id]), Vec::new());
        let mut growth = Growth::default();
        while let Some((line, row)) = stream.next()? {
            growth.add(
                2 * size_of::<(u64, Cells)>() + row.iter().map(|cell| cell.len() + size_of::<usize>()).sum::<usize>(),
            )?;
            rows.push((line, row.clone()));
        }
        notes.append(&mut stream.notes);
        Ok(Self { header, rows, id })
    }

    fn zones(&'a self, ids: &Ids, notes: &mut Vec<String>) -> Result<Zones, Fault> {
        let rows = match self.marked() {
            Some(rows) => rows,
            None => self.by_zone_id(notes)?,
        };
        let zone_id = self.header.find("zone_id");
        let has_other_id = |(_, cells): &Row<'_>| {
            zone_id.is_some_and(|column| is_given(cells.get(column)) && !is_same(cells.get(column), cells.get(self.id)))
        };
        let has_other_ids = rows.iter().any(has_other_id);
        if has_other_ids {
            notes.push("results name each zone by its node's id, which is not its zone_id".into());
        }
        let id_of = |row: &Row<'_>| {
            let id = String::from_utf8_lossy(row.1.get(zone_id.filter(|_| has_other_id(row)).unwrap_or(self.id)));
            id.strip_suffix(".0").unwrap_or(&id).to_owned()
        };
        let vertices = rows.iter().map(|(line, cells)| vertex_in(ids, *line, cells.get(self.id)));
        Ok(Zones {
            vertices: vertices.collect::<Result<_, _>>()?,
            ids: has_other_ids.then(|| rows.iter().map(id_of).collect()),
        })
    }

    fn such(&'a self, column: usize, test: impl Fn(&str) -> bool) -> Vec<Row<'a>> {
        self.rows.iter().filter(|(_, cells)| test(&String::from_utf8_lossy(cells.get(column)))).collect()
    }

    fn marked(&'a self) -> Option<Vec<Row<'a>>> {
        let is_marked = centroid_test(&self.header);
        Some(self.rows.iter().filter(|(_, cells)| is_marked(cells)).collect()).filter(|rows: &Vec<_>| !rows.is_empty())
    }

    /// Finds the one node that represents each `zone_id`.
    ///
    /// In some files, only a zone's own node has a `zone_id`. In others, every node has the id of the zone that it lies
    /// in. There, a zone's own node is the one whose id equals its `zone_id`.
    fn by_zone_id(&'a self, notes: &mut Vec<String>) -> Result<Vec<Row<'a>>, Fault> {
        let unmarked = |cause: &str| {
            Fault::new(format!(
                "no node has the node_type centroid, and {cause}; list the zones, or name a column as FILE:COLUMN, in {CENTROIDS}"
            ))
        };
        let no_column = || unmarked(&format!("there is no zone_id among {}", listed(&self.header.names)));
        let column = self.header.find("zone_id").ok_or_else(no_column)?;
        let mut rows = self.such(column, |cell| is_given(cell.as_bytes()));
        let zone_count = rows.iter().map(|(_, cells)| cells.get(column)).collect::<HashSet<_>>().len();
        if zone_count == 0 {
            return Err(unmarked("none has a zone_id"));
        }
        let rule = if zone_count == rows.len() { "have a zone_id" } else { "have their own id as zone_id" };
        let all = rows.clone();
        if zone_count < rows.len() {
            rows.retain(|(_, cells)| is_same(cells.get(column), cells.get(self.id)));
        }
        if rows.len() != zone_count {
            let mut others = HashSet::new();
            let with_own_node = HashSet::<&[u8]>::from_iter(rows.iter().map(|(_, cells)| cells.get(column)));
            let mut zones = all.iter().map(|(_, cells)| cells.get(column));
            let shared = zones.find(|zone| !with_own_node.contains(zone) && !others.insert(*zone));
            let example = shared.map(|zone| format!(", such as {}", shown(zone))).unwrap_or_default();
            return Err(unmarked(&format!("several nodes share a zone_id{example}")));
        }
        notes.push(format!(
            "the {zone_count} nodes that {rule} were used as the zones; \
             to choose other nodes, give them the node_type centroid"
        ));
        Ok(rows)
    }
}

/// Returns whether the cell holds a `zone_id`. Some programs write 0 or -1 for a node that is in no zone.
fn is_given(cell: &[u8]) -> bool {
    !matches!(cell, b"" | b"0" | b"0.0" | b"-1" | b"-1.0") && !is_missing_value(cell)
}

/// Returns whether the two ids are the same. pandas writes a column of integers with gaps as reals, so the `zone_id`
/// may end in `.0`.
fn is_same(zone_id: &[u8], node_id: &[u8]) -> bool {
    zone_id == node_id || zone_id.strip_suffix(b".0") == Some(node_id)
}
