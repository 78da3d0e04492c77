//! Finds the input files: in the user's folder, else in the cache, else by download.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use etcetera::BaseStrategy;

use reknit_output::remark;

use super::client::Client;
use super::download::download;
use super::manifest::Entry;
use crate::digest;

const HOW_TO_SUPPLY: &str = "to supply the data, run once with network access and without --offline or \
    REKNIT_OFFLINE, or give --data DIR, a folder with the usa/ and cities/ files that bench-data/manifest.csv lists";

/// Where the input files may come from.
#[derive(Debug, Clone)]
pub struct DataSource {
    /// A folder with `usa/` and `cities/`. If given, nothing else is tried.
    pub folder: Option<PathBuf>,
    /// Forbids downloads.
    pub offline: bool,
}

/// A folder in which every file has its checksum, or is listed as lacking.
#[derive(Default)]
pub(super) struct Found {
    pub folder: PathBuf,
    /// Each file that cannot be had, and why.
    pub lacking: BTreeMap<String, String>,
}

impl DataSource {
    pub(super) fn find(&self, entries: &[&Entry]) -> Result<Found> {
        if let Some(folder) = &self.folder {
            return look_in_given(folder, entries);
        }
        let Ok(folders) = etcetera::choose_base_strategy() else {
            let reason = format!("there is no folder for a cache; {HOW_TO_SUPPLY}");
            let lacking = entries.iter().map(|entry| (entry.file.clone(), reason.clone()));
            return Ok(Found { lacking: lacking.collect(), ..Found::default() });
        };
        Ok(fill_cache(&folders.cache_dir().join("reknit"), entries, (!self.offline).then(Client::new).as_ref()))
    }
}

fn look_in_given(folder: &Path, entries: &[&Entry]) -> Result<Found> {
    let mut found = Found { folder: folder.to_owned(), ..Found::default() };
    for entry in entries {
        let path = folder.join(&entry.file);
        let advice = format!("get it from {}, or leave out --data and REKNIT_DATA to have it downloaded", entry.url);
        if path.exists() {
            let sum = digest::of_file(&path).with_context(|| format!("cannot read {}", path.display()))?;
            ensure!(sum == entry.sha256, "{} has the wrong checksum; {advice}", path.display());
        } else {
            found.lacking.insert(entry.file.clone(), format!("the data folder lacks {}; {advice}", entry.file));
        }
    }
    Ok(found)
}

/// Downloads the files that the cache lacks, and reports those that cannot be had. Without a client, nothing is
/// downloaded.
pub(super) fn fill_cache(cache: &Path, entries: &[&Entry], client: Option<&Client>) -> Found {
    let is_cached = |entry: &Entry| digest::of_file(&cache.join(&entry.file)).is_ok_and(|sum| sum == entry.sha256);
    let wanted: Vec<_> = entries.iter().filter(|entry| !is_cached(entry)).collect();
    if client.is_some() && !wanted.is_empty() {
        let megabytes = wanted.iter().map(|entry| entry.bytes).sum::<u64>().div_ceil(1_000_000);
        remark(format!("downloading {megabytes} MB to {}", cache.display()));
    }
    let fetch = |entry: &Entry| {
        let client = client.with_context(|| format!("{} is not cached, and downloads are switched off", entry.file))?;
        download(client, entry, &cache.join(&entry.file))
    };
    let mut found = Found { folder: cache.to_owned(), ..Found::default() };
    // The files of one folder share a server and are needed together, so one failure settles them all.
    for folder in wanted.chunk_by(|a, b| Path::new(&a.file).parent() == Path::new(&b.file).parent()) {
        let mut failure = None;
        for entry in folder {
            failure = failure.or_else(|| fetch(entry).err().map(|error| format!("{error:#}; {HOW_TO_SUPPLY}")));
            found.lacking.extend(failure.clone().map(|reason| (entry.file.clone(), reason)));
        }
    }
    found
}
