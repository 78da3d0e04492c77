//! Collects the `<key>` declarations of a GraphML file, and turns the attributes of edges into the columns of a table.

use std::collections::HashMap;

use crate::error::Fault;
use crate::links::{Header, Passage};
use crate::text::xml::Element;

const MAX_KEYS: usize = 10_000;
const MAX_KEY_BYTES: usize = 10_000;

pub struct Keys {
    /// The name of each column. The first two columns are the edge's own `source` and `target`.
    pub names: Vec<String>,
    /// The default value of each column, if the file declares one.
    pub defaults: Vec<Option<String>>,
    numeric: Vec<usize>,
    /// The column for each key id. Several ids may share a column, because NetworkX writes a separate key for each type
    /// that an attribute takes, such as `long` and `double`.
    pub column_of_id: HashMap<String, usize>,
    /// The id and the name of each key that applies to nodes.
    pub of_nodes: Vec<(String, String)>,
}

impl Keys {
    pub fn new() -> Self {
        let names = vec!["edge source".into(), "edge target".into()];
        Self { names, defaults: vec![None; 2], numeric: Vec::new(), column_of_id: HashMap::new(), of_nodes: Vec::new() }
    }

    /// Records a `<key>` element, and returns its column if the key applies to edges.
    pub fn declare(&mut self, key: &Element<'_>) -> Result<Option<usize>, Fault> {
        let id = key.attribute("id")?.unwrap_or_default();
        let name = key.attribute("attr.name")?.unwrap_or_else(|| id.clone());
        self.check_room(id.len() + name.len(), key.line)?;
        let domain = key.attribute("for")?.unwrap_or_else(|| "all".into());
        if domain == "node" || domain == "all" {
            self.of_nodes.push((id.clone(), name.clone()));
        }
        let is_numeric = matches!(key.attribute("attr.type")?.as_deref(), Some("int" | "long" | "float" | "double"));
        Ok((domain == "edge" || domain == "all").then(|| self.add(id, name, is_numeric)))
    }

    /// Adds a column for a key that an edge uses but no `<key>` declares, and returns the column. The key's id serves
    /// as its name.
    pub fn adopt(&mut self, id: String, line: u64) -> Result<usize, Fault> {
        self.check_room(id.len(), line)?;
        Ok(self.add(id.clone(), id, false))
    }

    fn add(&mut self, id: String, name: String, is_numeric: bool) -> usize {
        let column = self.names.iter().position(|known| *known == name).unwrap_or_else(|| {
            self.names.push(name);
            self.defaults.push(None);
            self.names.len() - 1
        });
        self.column_of_id.insert(id, column);
        self.numeric.extend(is_numeric.then_some(column));
        column
    }

    fn check_room(&self, bytes: usize, line: u64) -> Result<(), Fault> {
        if self.numeric.len().max(self.column_of_id.len()).max(self.names.len()) + self.of_nodes.len() >= MAX_KEYS
            || bytes > MAX_KEY_BYTES
        {
            return Err(Fault::at(line, format!("the limit is {MAX_KEYS} keys, of {MAX_KEY_BYTES} bytes each")));
        }
        Ok(())
    }

    pub fn header(&self, usual: Passage) -> Header {
        let words = if usual == Passage::Both {
            "two-way, as the graph says"
        } else {
            "one-way, as the graph or an option says"
        };
        Header {
            numeric: self.numeric.clone(),
            ends: Some([0, 1]),
            direction: Some((usual, words)),
            weights: &["length", "weight"],
            has_attributes: true,
            ..Header::named(self.names.clone())
        }
    }
}
