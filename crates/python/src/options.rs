//! The readers' options as Python gives them: by the names of the command's flags, and through the same parsers.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use reknit_formats::ReadOptions;
use reknit_formats::internal::Value;

#[derive(FromPyObject)]
enum Given {
    Text(String),
    Parts(Vec<String>),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    flags: Vec<(String, Given)>,
    wants_map: bool,
    needs_zones: bool,
    gets_zones_later: bool,
}

impl Options {
    pub fn for_reader(self) -> PyResult<ReadOptions> {
        let Self { flags, wants_map, needs_zones, gets_zones_later } = self;
        let mut options =
            ReadOptions { wants_map, needs_zones, gets_zones_later, keeps_cells: true, ..ReadOptions::default() };
        for (name, given) in &flags {
            let value = match given {
                Given::Text(text) => Value::Text(text),
                Given::Parts(parts) => Value::Parts(parts),
            };
            options.set(name, value).map_err(|error| PyValueError::new_err(error.to_string()))?;
        }
        Ok(options)
    }
}
