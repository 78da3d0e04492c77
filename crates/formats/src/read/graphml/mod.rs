//! Reads GraphML, as OSMnx, NetworkX and igraph write it. Each edge becomes a row of a link table, with the edge's
//! attributes as its columns.

mod keys;
mod nodes;

use std::collections::{BTreeMap, BTreeSet};

use self::keys::Keys;
use self::nodes::Nodes;
use crate::error::{Fault, shown};
use crate::format::Format;
use crate::links::{Header, LinkTable, Passage, Reading, Row};
use crate::options::{Direction, ReadOptions};
use crate::text::input::Input;
use crate::text::lines::{MAX_LINE_BYTES, too_long, trim};
use crate::text::xml::{self, Element, Visitor};

struct Edge {
    /// The edge's attributes, keyed by column. Each has its text, and the line on which it starts.
    cells: BTreeMap<usize, (String, u64)>,
    bytes: usize,
    passage: Passage,
    line: u64,
}

impl Row for Edge {
    fn text(&self, column: usize) -> &[u8] {
        self.cells.get(&column).map_or(&[], |(text, _)| trim(text.as_bytes()))
    }
}

/// Where the text inside the currently open element is stored.
#[derive(Clone, Copy)]
enum Capture {
    Nothing,
    Default(usize),
    Cell(usize),
    NodeName,
    NodeCoordinate(usize),
}

/// The state of the reader while it walks through the XML.
struct Document<'a> {
    options: &'a ReadOptions,
    keys: Keys,
    /// The column of the most recent `<key>`, if that key applies to edges.
    open_key: Option<usize>,
    nodes: Nodes,
    /// The link table, and the columns that it uses. The table is created only after the first edge, because that edge
    /// may add columns for undeclared keys.
    table: Option<(LinkTable, BTreeSet<usize>)>,
    /// The default direction of edges in the outermost graph.
    usual: Option<Passage>,
    /// The default direction of edges in each open graph. There can be several, since a node can contain a graph.
    open_graphs: Vec<Passage>,
    edge: Option<Edge>,
    capture: Capture,
    /// The first key that an edge uses but no `<key>` declares. It comes with its line, and with whether it appeared
    /// too late to become a column.
    undeclared: Option<(String, u64, bool)>,
}

pub fn read(input: Input<'_>, options: &ReadOptions) -> Result<Reading, Fault> {
    let mut document = Document {
        options,
        keys: Keys::new(),
        open_key: None,
        nodes: Nodes::default(),
        table: None,
        usual: None,
        open_graphs: Vec::new(),
        edge: None,
        capture: Capture::Nothing,
        undeclared: None,
    };
    xml::walk(input.into_reader(), "graphml", &mut document)?;
    let (mut table, _) = document.take_table()?;
    if let Some((key, line, is_too_late)) = &document.undeclared {
        let outcome = if *is_too_late { "is not read" } else { "was read as an attribute of that name" };
        table.note(format!(
            "the key {} on line {line} has no <key> that declares it for edges, and {outcome}",
            shown(key)
        ));
    }
    table.account.notes.extend(document.nodes.naming_note(&document.keys, options));
    table.account.sketch.listed = document.nodes.places();
    table.account.sketch.is_osm = table.header().find("osmid").is_some();
    table.into_reading_with(Format::GraphMl, |mut links, ids, notes| {
        document.nodes.add_to(&mut links, ids)?.into_network(links, notes)
    })
}

impl Visitor for Document<'_> {
    fn open(&mut self, element: &Element<'_>) -> Result<(), Fault> {
        let line = element.line;
        match (element.name(), self.open_graphs.last().copied()) {
            ("key", None) => self.open_key = self.keys.declare(element)?,
            ("default", None) => self.capture = self.open_key.map_or(Capture::Nothing, Capture::Default),
            ("graph", None) if self.usual.is_some() => {
                return Err(Fault::at(line, "a second graph starts here; keep one graph in a file"));
            }
            ("graph", outer) => {
                let stated = passage(element, "edgedefault", ["directed", "undirected"])?.or(outer);
                let is_directed = self.options.direction == Some(Direction::Directed);
                let usual = if is_directed { Passage::Forward } else { stated.unwrap_or(Passage::Both) };
                self.open_graphs.push(usual);
                if outer.is_none() {
                    self.usual = Some(usual);
                    self.nodes.choose_names(&self.keys, self.options)?;
                    if self.options.wants_map {
                        self.nodes.choose_coordinates(&self.keys);
                    }
                }
            }
            ("node", Some(_)) => self.nodes.add(element.required("id")?, line)?,
            ("edge", Some(_)) if self.edge.is_some() => return Err(Fault::at(line, "an edge lies inside another")),
            ("edge", Some(usual)) => {
                let cells = [(0, (element.required("source")?, line)), (1, (element.required("target")?, line))].into();
                let passage = passage(element, "directed", ["true", "false"])?.unwrap_or(usual);
                self.edge = Some(Edge { cells, bytes: 0, passage, line });
            }
            ("data", Some(_)) => self.open_data(element.attribute("key")?.unwrap_or_default(), line)?,
            ("hyperedge", Some(_)) => return Err(Fault::at(line, "hyperedges are not read")),
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self, text: &str, line: u64) -> Result<(), Fault> {
        let bytes = match (self.capture, &mut self.edge) {
            (Capture::NodeName, _) => return self.nodes.extend_name(text),
            (Capture::NodeCoordinate(axis), _) => return self.nodes.extend_coordinate(axis, text),
            (Capture::Default(column), _) => {
                self.keys.defaults[column].get_or_insert_default().push_str(text);
                self.keys.defaults.iter().flatten().map(String::len).sum()
            }
            (Capture::Cell(column), Some(edge)) => {
                edge.cells.entry(column).or_default().0.push_str(text);
                edge.bytes += text.len();
                edge.bytes
            }
            _ => 0,
        };
        if bytes > MAX_LINE_BYTES { Err(too_long(line, "an element")) } else { Ok(()) }
    }

    fn close(&mut self, name: &str) -> Result<(), Fault> {
        self.capture = Capture::Nothing;
        if name == "graph" {
            self.open_graphs.pop();
        }
        let Some(mut edge) = self.edge.take_if(|_| name == "edge") else { return Ok(()) };
        if self.table.is_none() {
            self.table = Some(self.take_table()?);
        }
        let Some((table, in_use)) = &mut self.table else { return Ok(()) };
        for &column in in_use.iter() {
            if let Some(default) = &self.keys.defaults[column] {
                edge.cells.entry(column).or_insert_with(|| (default.clone(), edge.line));
            }
        }
        let weight_line = table.weight().and_then(|column| Some(edge.cells.get(&column)?.1));
        let added = table.add(&edge, Some(edge.passage), weight_line.unwrap_or(edge.line));
        added.map_err(|fault| match table.weight().filter(|_| weight_line.is_none()) {
            Some(column) => Fault::at(
                edge.line,
                format!("the edge has no {}, which is the weight", shown(&self.keys.names[column])),
            ),
            None => fault,
        })
    }
}

impl Document<'_> {
    fn take_table(&mut self) -> Result<(LinkTable, BTreeSet<usize>), Fault> {
        if let Some(made) = self.table.take() {
            return Ok(made);
        }
        let usual = self.usual.ok_or_else(|| Fault::new("there is no <graph>"))?;
        let table = LinkTable::new(
            Header { has_places: self.nodes.have_coordinates(), ..self.keys.header(usual) },
            self.options,
        )?;
        let in_use = table.columns_in_use();
        Ok((table, in_use))
    }

    fn open_data(&mut self, key: String, line: u64) -> Result<(), Fault> {
        let Some(edge) = &mut self.edge else {
            self.capture = if self.nodes.is_naming(&key) {
                Capture::NodeName
            } else {
                self.nodes.axis_of(&key).map_or(Capture::Nothing, Capture::NodeCoordinate)
            };
            return Ok(());
        };
        let mut column = self.keys.column_of_id.get(&key).copied();
        if column.is_none() {
            self.undeclared.get_or_insert_with(|| (key.clone(), line, self.table.is_some()));
            column = self.table.is_none().then(|| self.keys.adopt(key, line)).transpose()?;
        }
        if let Some(column) =
            column.filter(|column| self.table.as_ref().is_none_or(|(_, in_use)| in_use.contains(column)))
        {
            edge.cells.insert(column, (String::new(), line));
            self.capture = Capture::Cell(column);
        }
        Ok(())
    }
}

/// Reads a direction from the attribute `name`, if the element has it. `words` are the attribute's values for one-way
/// and for two-way.
fn passage(element: &Element<'_>, name: &str, words: [&str; 2]) -> Result<Option<Passage>, Fault> {
    match element.attribute(name)?.map(|value| value.to_lowercase()) {
        None => Ok(None),
        Some(value) if value == words[0] || value == "1" => Ok(Some(Passage::Forward)),
        Some(value) if value == words[1] || value == "0" => Ok(Some(Passage::Both)),
        Some(value) => Err(Fault::at(element.line, format!("{name} is {}, not {}", shown(value), words.join(" or ")))),
    }
}
