//! Records which row of the user's file each link comes from, and keeps texts for those rows, such as street names.

use serde::{Deserialize, Serialize};

/// The file row of each link, and the texts of each row.
///
/// A link is usually one row of its file. But a line of a GIS layer is cut into several links where other lines meet
/// it, and these links share the line's row.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Origins {
    /// The row of each link and its share of that row's length, indexed by link number. The list is empty if each
    /// link's number is also its row.
    rows: Vec<(u32, f64)>,
    names: Vec<String>,
    /// For each row, the index of its group in `cells`. The links of one OSM way follow one another, and share a group.
    groups: Vec<u32>,
    /// The texts of all groups, one group after another. A group has a cell for each of `names`.
    cells: Vec<String>,
}

impl Origins {
    /// Starts an empty record in which each row keeps a text under each of these names.
    pub fn labelled(names: Vec<String>) -> Self {
        Self { names, ..Self::default() }
    }

    /// Records that the next link comes from `row`, and has this `share` of its length. Call it for every link, or for
    /// none.
    pub fn push_row(&mut self, row: u32, share: f64) {
        self.rows.push((row, share));
    }

    /// Keeps the texts of a row, one for each name. Rows must be given in ascending order.
    pub fn set_labels(&mut self, row: u32, cells: Vec<String>) {
        if !self.cells.ends_with(&cells) {
            self.cells.extend(cells);
        }
        let group = (self.cells.len() / self.names.len()) as u32 - 1;
        self.groups.resize(row as usize + 1, group);
    }

    /// Returns the file row, counted from 0, of the link with this number.
    pub(crate) fn row_of(&self, link: u32) -> u32 {
        self.rows.get(link as usize).map_or(link, |&(row, _)| row)
    }

    pub(crate) fn share_of(&self, link: u32) -> f64 {
        self.rows.get(link as usize).map_or(1.0, |&(_, share)| share)
    }

    /// Returns whether the rows are lines, which may have been cut into several links.
    pub fn has_shares(&self) -> bool {
        !self.rows.is_empty()
    }

    /// Returns the names under which texts are kept.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Returns a row's text, or an empty one if it has none. `name` is an index into [`names`](Self::names).
    pub fn label(&self, row: u32, name: usize) -> &str {
        let cell = self.groups.get(row as usize).map(|&group| group as usize * self.names.len() + name);
        cell.and_then(|cell| self.cells.get(cell)).map_or("", String::as_str)
    }

    /// Returns whether any row has a text under the name with this index.
    pub fn has_any_label(&self, name: usize) -> bool {
        self.cells.iter().skip(name).step_by(self.names.len()).any(|cell| !cell.is_empty())
    }
}
