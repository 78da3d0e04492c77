//! Parses the manifest, which lists the benchmark's input files with their addresses and checksums.

use anyhow::Result;

/// A file that others publish, and how to recognise it.
#[derive(Debug, Clone, PartialEq, serde::Deserialize)]
pub(crate) struct Entry {
    /// The path within the data folder.
    pub file: String,
    /// The number of vertices in the network's largest component.
    pub vertices: usize,
    pub bytes: u64,
    pub sha256: String,
    pub url: String,
    /// Further addresses of the same file, separated by spaces.
    pub mirrors: String,
}

impl Entry {
    /// The addresses to download it from, in the order in which they are tried.
    pub fn addresses(&self) -> impl Iterator<Item = &str> {
        std::iter::once(self.url.as_str()).chain(self.mirrors.split_whitespace())
    }
}

pub(crate) fn entries() -> Result<Vec<Entry>> {
    Ok(csv::Reader::from_reader(reknit_bench_data::MANIFEST.as_bytes()).deserialize().collect::<Result<_, _>>()?)
}
