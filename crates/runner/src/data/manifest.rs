//! The benchmark's input files.

use anyhow::Result;

/// A file that others publish, and how to recognise it.
#[derive(Debug, Clone, serde::Deserialize)]
pub(crate) struct Entry {
    /// The path within the data folder.
    pub file: String,
    /// Of its largest component.
    pub vertices: usize,
    pub bytes: u64,
    pub sha256: String,
    pub url: String,
}

pub(crate) fn entries() -> Result<Vec<Entry>> {
    let text: &[u8] = include_bytes!("../../bench-data/manifest.csv");
    Ok(csv::Reader::from_reader(text).deserialize().collect::<Result<_, _>>()?)
}
