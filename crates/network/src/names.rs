//! The names that results give to the weight and to the quantities that are summed along paths.

use serde::{Deserialize, Serialize};

use crate::error::Error;

/// The name of the weight's column in every table of results.
const DISTANCE: &str = "distance";
/// The column names that tables of results use themselves, so that a quantity cannot have them.
const TAKEN: [&str; 5] = ["from", "to", DISTANCE, "vertex", "link"];

/// The names of a network's weight and quantities.
#[derive(Clone, Debug, Default, Hash, Serialize, Deserialize)]
pub struct Names {
    weight: Option<String>,
    along: Vec<String>,
}

impl Names {
    /// Checks and keeps the names of the weight and of the quantities in `along`. A quantity that has the same name as
    /// the weight must have the same values too.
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

    /// Returns the names of the quantities as the user gave them.
    pub fn along(&self) -> &[String] {
        &self.along
    }

    /// Returns the name of each quantity's column in a table of results. A name that such tables use themselves gets
    /// the suffix `_along`.
    pub fn columns(&self) -> Vec<String> {
        self.along.iter().map(|name| column(name)).collect()
    }

    /// Lists the matrices for a file that holds several. Each has its name, and the index of its quantity or `None` for
    /// the weight.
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
