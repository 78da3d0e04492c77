//! Reads a run's whole folder: its metadata, graphs and measurements.

use std::path::Path;

use crate::{Error, GraphRecord, Measurement, Metadata, Row, log};

/// All that a run's folder records.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Run {
    pub metadata: Metadata,
    pub graphs: Vec<GraphRecord>,
    pub measurements: Vec<Measurement>,
}

impl Run {
    /// Reads a folder, finished or not, and changes nothing in it.
    pub fn read(folder: &Path) -> Result<Self, Error> {
        let metadata = Metadata::read(folder)?;
        let path = folder.join(Measurement::FILE);
        if metadata.finished && !path.exists() {
            return Err(Error::invalid(&path, "the run is finished, but this file is missing"));
        }
        Ok(Self { metadata, graphs: log::read(folder)?, measurements: log::read(folder)? })
    }
}
