//! The zones that a table of nodes marks, such as GMNS's `node.csv`.

use std::collections::HashSet;

use reknit_network::Ids;
use reknit_network::settings::CENTROIDS;

use super::id_file::Role;
use super::table::{IdFile, Line, NO_DELIMITER, vertex_in};
use crate::error::Fault;
use crate::links::Header;
use crate::text::cells::Cells;
use crate::text::names::{has_word, listed};
use crate::text::number::is_missing_value;
use crate::{ReadError, ReadOptions};

const NODE_ID: &str = "node_id|id|node|n";
const LONGEST_TITLE: usize = 20;
const IS_CENTROID: &str = "is_centroid|centroid";
const YES: [&str; 6] = ["1", "1.0", "true", "t", "yes", "y"];

struct Nodes<'a> {
    header: Header,
    rows: Vec<(&'a Line, Cells)>,
    id: usize,
}

type Row<'a> = &'a (&'a Line, Cells);

impl IdFile<'_> {
    /// The nodes that the table marks as centroids. A file without such marks is a list of ids, all of them centroids.
    pub fn centroids(&self, ids: &Ids, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Vec<u32>, ReadError> {
        self.parse_whole(ids, options, notes, |lines, notes| {
            let nodes = Nodes::of(lines).filter(|nodes| self.column.is_none() && nodes.describes_nodes());
            match nodes {
                Some(nodes) => nodes.zones(ids, notes),
                None => self.vertices(lines, ids, Role::Sources, notes),
            }
        })
    }

    /// The nodes that the table marks as centroids, or else those that stand for a `zone_id`.
    pub fn zones(&self, ids: &Ids, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Vec<u32>, ReadError> {
        self.parse_whole(ids, options, notes, |lines, notes| {
            Nodes::of(lines)
                .ok_or_else(|| Fault::new("a table of nodes needs a header with node_id"))?
                .zones(ids, notes)
        })
    }
}

impl<'a> Nodes<'a> {
    fn of(lines: &'a [Line]) -> Option<Self> {
        let as_header = |(number, line): (usize, &Line)| {
            let cells = |delimiter| (delimiter, Cells::of_line(line.text.as_bytes(), delimiter));
            let (delimiter, names) =
                [b'\t', b';', b','].map(cells).into_iter().max_by_key(|(_, names)| names.count())?;
            let header = Header::named(names.iter().map(|name| String::from_utf8_lossy(name).into()).collect());
            Some((number, delimiter, header.find(NODE_ID)?, header))
        };
        let (number, delimiter, id, header) = lines.iter().enumerate().take(LONGEST_TITLE).find_map(as_header)?;
        let (mut rows, mut rest) = (Vec::new(), lines[number + 1..].iter());
        while let Some(line) = rest.next() {
            let mut cells = Cells::of_line(line.text.as_bytes(), delimiter);
            while cells.is_unfinished()
                && let Some(more) = rest.next()
            {
                cells.continue_with(more.text.as_bytes(), delimiter);
            }
            rows.push((line, cells));
        }
        Some(Self { header, rows, id })
    }

    /// Whether the table may have other nodes than zones.
    fn describes_nodes(&self) -> bool {
        self.header.find("node_type|zone_id").or(self.header.find(IS_CENTROID)).is_some()
    }

    fn zones(&'a self, ids: &Ids, notes: &mut Vec<String>) -> Result<Vec<u32>, Fault> {
        if let Some((line, _)) = self.rows.last().filter(|(_, cells)| cells.is_unfinished()) {
            return Err(Fault::at(line.number, "a quote (\") opens here and is not closed"));
        }
        let rows = match self.marked() {
            Some(rows) => rows,
            None => self.by_zone_id(notes)?,
        };
        let zone_id = self.header.find("zone_id");
        let has_other_id = |(_, cells): &Row<'_>| {
            zone_id.is_some_and(|column| is_given(cells.get(column)) && !is_same(cells.get(column), cells.get(self.id)))
        };
        if rows.iter().any(has_other_id) {
            notes.push("results name each zone by its node's id, which is not its zone_id".into());
        }
        rows.into_iter().map(|(line, cells)| vertex_in(ids, line, cells.get(self.id))).collect()
    }

    fn such(&'a self, column: usize, test: impl Fn(&str) -> bool) -> Vec<Row<'a>> {
        self.rows.iter().filter(|(_, cells)| test(&String::from_utf8_lossy(cells.get(column)))).collect()
    }

    fn marked(&'a self) -> Option<Vec<Row<'a>>> {
        let is_marked = centroid_test(&self.header);
        Some(self.rows.iter().filter(|(_, cells)| is_marked(cells)).collect()).filter(|rows: &Vec<_>| !rows.is_empty())
    }

    /// In some files only a zone's own node has a `zone_id`. In others every node has that of the zone around it.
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
        if zone_count < rows.len() {
            rows.retain(|(_, cells)| is_same(cells.get(column), cells.get(self.id)));
        }
        if rows.len() != zone_count {
            return Err(unmarked("several nodes share a zone_id"));
        }
        notes.push(format!(
            "the {zone_count} nodes that {rule} were taken for the zones; the node_type centroid marks others"
        ));
        Ok(rows)
    }
}

/// Tells whether a row of this table is marked as a centroid.
pub(super) fn centroid_test(header: &Header) -> impl Fn(&Cells) -> bool + use<> {
    let (flag, kind) = (header.find(IS_CENTROID), header.find("node_type"));
    move |row| {
        let cell = |column: Option<usize>| column.map(|column| String::from_utf8_lossy(row.get(column)));
        cell(flag).is_some_and(|cell| YES.contains(&cell.to_lowercase().as_str()))
            || cell(kind).is_some_and(|cell| has_word(&cell, "centroid") && !has_word(&cell, "non not connector"))
    }
}

/// For a column that can mark centroids, the test of one of its cells.
pub fn centroid_mark(column: &str) -> Option<impl Fn(&str) -> bool + use<>> {
    let header = Header::named(vec![column.to_owned()]);
    let is_marked = header.find(IS_CENTROID).or(header.find("node_type")).map(|_| centroid_test(&header))?;
    Some(move |cell: &str| is_marked(&Cells::of_line(cell.as_bytes(), NO_DELIMITER)))
}

/// Programs write 0 or -1 for a node in no zone.
fn is_given(cell: &[u8]) -> bool {
    !matches!(cell, b"" | b"0" | b"0.0" | b"-1" | b"-1.0") && !is_missing_value(cell)
}

/// pandas writes a column with gaps as reals.
fn is_same(zone_id: &[u8], node_id: &[u8]) -> bool {
    zone_id == node_id || zone_id.strip_suffix(b".0") == Some(node_id)
}
