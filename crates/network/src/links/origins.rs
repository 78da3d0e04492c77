//! Which row of the user's file each link comes from, and the texts that are kept for those rows.

use serde::{Deserialize, Serialize};

/// A link is usually one row of its file. But a line of a layer is cut into several links where others meet it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Origins {
    /// By link: its row, and its share of that row's length. It is empty if each link is the row of its own number.
    rows: Vec<(u32, f64)>,
    names: Vec<String>,
    /// By row: which group of `cells` it has. The links of one OSM way follow one another, and share a group.
    groups: Vec<u32>,
    /// Group after group, with a cell for each name.
    cells: Vec<String>,
}

impl Origins {
    /// For rows that each keep a text under each of these names.
    pub fn labelled(names: Vec<String>) -> Self {
        Self { names, ..Self::default() }
    }

    /// Records that the next link is this share of this row. It must be called for every link, or for none.
    pub fn push_row(&mut self, row: u32, share: f64) {
        self.rows.push((row, share));
    }

    /// Keeps a text under each name for a row. Rows come in ascending order.
    pub fn set_labels(&mut self, row: u32, cells: Vec<String>) {
        if !self.cells.ends_with(&cells) {
            self.cells.extend(cells);
        }
        let group = (self.cells.len() / self.names.len()) as u32 - 1;
        self.groups.resize(row as usize + 1, group);
    }

    /// The row, from 0, of the link with this number.
    pub(crate) fn row_of(&self, link: u32) -> u32 {
        self.rows.get(link as usize).map_or(link, |&(row, _)| row)
    }

    pub(crate) fn share_of(&self, link: u32) -> f64 {
        self.rows.get(link as usize).map_or(1.0, |&(_, share)| share)
    }

    /// Whether the rows are lines, which may have been cut into several links.
    pub fn has_shares(&self) -> bool {
        !self.rows.is_empty()
    }

    /// The names under which texts are kept.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// A row's text under one of the [`names`](Self::names).
    pub fn label(&self, row: u32, name: usize) -> &str {
        let cell = self.groups.get(row as usize).map(|&group| group as usize * self.names.len() + name);
        cell.and_then(|cell| self.cells.get(cell)).map_or("", String::as_str)
    }

    /// Whether any row has a text under this name.
    pub fn has_any_label(&self, name: usize) -> bool {
        self.cells.iter().skip(name).step_by(self.names.len()).any(|cell| !cell.is_empty())
    }
}
