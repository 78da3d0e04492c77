//! What the weight and the quantities that are summed along paths are called in results.

use serde::{Deserialize, Serialize};

use crate::error::Error;

/// The weight's column in every table of results.
const DISTANCE: &str = "distance";
/// The columns that tables of results have of their own.
const TAKEN: [&str; 5] = ["from", "to", DISTANCE, "vertex", "link"];

/// The names of a network's weight and quantities.
#[derive(Clone, Debug, Default, Hash, Serialize, Deserialize)]
pub struct Names {
    weight: Option<String>,
    along: Vec<String>,
}

impl Names {
    /// A quantity that has the weight's name must be the weight.
    ///
    /// # Errors
    /// If a name is empty, or two quantities would share a column.
    pub fn new(weight: Option<String>, along: Vec<String>) -> Result<Self, Error> {
        let names = Self { weight: weight.filter(|name| !name.is_empty()), along };
        let columns = names.columns();
        match columns.iter().enumerate().find(|&(place, name)| name.is_empty() || columns[..place].contains(name)) {
            Some((_, name)) => Err(Error::UnclearName(name.clone())),
            None => Ok(names),
        }
    }

    /// The quantities as the user calls them.
    pub fn along(&self) -> &[String] {
        &self.along
    }

    /// The quantities' columns in a table. A name that tables have of their own gains `_along`.
    pub fn columns(&self) -> Vec<String> {
        self.along.iter().map(|name| column(name)).collect()
    }

    /// The name of each matrix in a file of several, and its quantity, or `None` for the weight.
    pub fn matrices(&self) -> Vec<(String, Option<usize>)> {
        let weight = self.weight.as_deref().unwrap_or(DISTANCE);
        let others = self.along.iter().enumerate().filter(|&(_, name)| self.weight.as_ref() != Some(name));
        let others =
            others.map(|(quantity, name)| (if name == weight { column(name) } else { name.clone() }, Some(quantity)));
        std::iter::once((weight.to_owned(), None)).chain(others).collect()
    }
}

fn column(name: &str) -> String {
    if TAKEN.contains(&name) { format!("{name}_along") } else { name.to_owned() }
}
