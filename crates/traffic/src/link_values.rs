//! Evaluates an option that gives a number for each link, such as the capacity. The user can give a column, a formula,
//! a constant or an array.

use std::sync::Arc;

use reknit_formats::internal::{Attributes, Columns, Keep};
use reknit_network::Network;
use reknit_network::internal::Setting;

use crate::error::Error;

/// A property of the links, as the user gives it.
#[derive(Clone, Debug)]
pub enum Values {
    /// A column's name, a formula or a number.
    Text(String),
    /// An array with a value for each direction of each link.
    Each(Vec<f64>),
}

impl Values {
    /// Describes for a message where the values come from.
    pub(crate) fn account(&self) -> String {
        match self {
            Self::Text(text) if constant(text).is_some() => text.trim().to_owned(),
            Self::Text(text) => format!("{text:?}"),
            Self::Each(_) => "as given".into(),
        }
    }
}

/// Parses a text that is just a number. Such a text is a constant here, and not the index of a column.
fn constant(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| !number.is_nan())
}

/// The columns of the network's links, which options and formulas can refer to.
pub struct LinkColumns<'a> {
    pub network: &'a Arc<Network>,
    /// The columns of the table that the network was read from, if they were kept. The network's quantities can be used
    /// as columns too.
    pub table: Option<&'a Attributes>,
    /// Whether the network comes from a TNTP file, which has standard columns for the delay function.
    pub is_tntp: bool,
    /// The user's id of each vertex, if that is not the network's own.
    pub labels: Option<&'a [String]>,
}

impl LinkColumns<'_> {
    /// Evaluates `values` for each link, with NaN for an empty cell. `setting` is the option that they come from, for
    /// messages.
    pub(crate) fn values(&self, values: &Values, setting: Setting, notes: &mut Vec<String>) -> Result<Vec<f64>, Error> {
        let count = self.network.links()?.len();
        let text = match values {
            Values::Each(each) if each.len() == count => return Ok(each.clone()),
            Values::Each(each) => {
                let found = each.len();
                return Err(Error::Invalid(format!(
                    "{setting} has {found} values, and the network's links have {count} rows, one for each direction"
                )));
            }
            Values::Text(text) => text,
        };
        if let Some(number) = constant(text) {
            return Ok(vec![number; count]);
        }
        match self.table.map(|table| table.values(text, setting, notes)) {
            Some(Ok(values)) => Ok(values),
            Some(Err(error)) if error.line().is_some() => Err(error.into()),
            Some(Err(error)) => self.quantities()?.values(text, setting, notes).map_err(|_| error.into()),
            None if self.network.quantities().is_empty() => Err(Error::Invalid(format!(
                "{setting} is {text:?}, but the network has no columns beside its weight; give a number, or a network that has them"
            ))),
            None => Ok(self.quantities()?.values(text, setting, notes)?),
        }
    }

    /// Returns for each link whether it passes the filters to keep and to drop.
    pub(crate) fn passes(&self, filters: [Vec<Keep>; 2], notes: &mut Vec<String>) -> Result<Vec<bool>, Error> {
        match self.table {
            Some(table) => Ok(table.passes(filters, notes)?),
            None if self.network.quantities().is_empty() => {
                Err(Error::Invalid("the network has no columns to choose links by".into()))
            }
            None => Ok(self.quantities()?.passes(filters, notes)?),
        }
    }

    /// Returns the name of the column that has one of these spellings, which are separated by `|`.
    pub(crate) fn find(&self, spellings: &str) -> Option<&str> {
        self.table?.find(spellings)
    }

    /// Makes the error for a faulty link. `fault` is a clause such as "has no capacity". The error names the link's
    /// line in its file, if that is known.
    pub(crate) fn error_in(&self, link: usize, fault: &str) -> Error {
        let row = self.network.links().ok().and_then(|mut links| links.nth(link)).expect("the link is the network's");
        let id = |end: u32| {
            self.labels.map_or_else(|| self.network.ids().get(end).to_string(), |it| it[end as usize].clone())
        };
        let message = format!("the link from {:?} to {:?} {fault}", id(row.from), id(row.to));
        self.table.map_or_else(|| Error::Invalid(message.clone()), |table| table.error_in(link, &message).into())
    }

    /// Builds a table whose columns are the network's quantities.
    fn quantities(&self) -> Result<Attributes, Error> {
        let (links, names) = (Vec::from_iter(self.network.links()?), self.network.quantities());
        let column = |index: usize| (index, links.iter().map(|link| link.quantities[index]).collect());
        let cells = Columns { numbers: (0..names.len()).map(column).collect(), ..Columns::default() };
        Ok(Attributes::of_links(names.to_vec(), 0..links.len() as u32).with_cells(&cells))
    }
}
