//! Finds the input files: in the user's folder, else in the cache, else by download.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use etcetera::BaseStrategy;

use super::download::{client, download};
use super::manifest::Entry;
use crate::digest;
use crate::progress::remark;

/// Where the input files may come from.
#[derive(Debug, Clone)]
pub struct DataSource {
    /// A folder with `usa/` and `cities/`. If given, nothing else is tried.
    pub folder: Option<PathBuf>,
    /// Forbids downloads.
    pub offline: bool,
}

pub(super) enum Found {
    /// A folder in which every file has its checksum.
    In(PathBuf),
    Nowhere {
        reason: String,
    },
}

impl DataSource {
    pub(super) fn find(&self, entries: &[&Entry]) -> Result<Found> {
        if let Some(folder) = &self.folder {
            entries.iter().try_for_each(|entry| check_given(folder, entry))?;
            return Ok(Found::In(folder.clone()));
        }
        let cached = etcetera::choose_base_strategy().context("there is no folder for a cache").and_then(|folders| {
            let cache = folders.cache_dir().join("reknit");
            fill_cache(&cache, entries, self.offline, &client().build().new_agent()).map(|()| cache)
        });
        Ok(cached.map_or_else(|error| Found::Nowhere { reason: format!("{error:#}") }, Found::In))
    }
}

fn check_given(folder: &Path, entry: &Entry) -> Result<()> {
    let path = folder.join(&entry.file);
    let advice = format!("get it from {}, or leave out --data and REKNIT_DATA to have it downloaded", entry.url);
    ensure!(path.exists(), "the data folder {} lacks {}; {advice}", folder.display(), entry.file);
    let sum = digest::of_file(&path).with_context(|| format!("cannot read {}", path.display()))?;
    ensure!(sum == entry.sha256, "{} has the wrong checksum; {advice}", path.display());
    Ok(())
}

fn fill_cache(cache: &Path, entries: &[&Entry], offline: bool, agent: &ureq::Agent) -> Result<()> {
    let is_cached = |entry: &Entry| digest::of_file(&cache.join(&entry.file)).is_ok_and(|sum| sum == entry.sha256);
    let lacking: Vec<_> = entries.iter().filter(|entry| !is_cached(entry)).collect();
    let Some(first) = lacking.first() else { return Ok(()) };
    if offline {
        bail!("{} is not in {}, and downloads are switched off", first.file, cache.display());
    }
    let megabytes = lacking.iter().map(|entry| entry.bytes).sum::<u64>().div_ceil(1_000_000);
    remark(format!("downloading {megabytes} MB to {}", cache.display()));
    lacking.into_iter().try_for_each(|entry| {
        download(agent, entry, &cache.join(&entry.file)).with_context(|| format!("cannot download {}", entry.url))
    })
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::io::{BufRead, BufReader, Write};
    use std::net::TcpListener;

    use super::*;

    /// The entry of a file that holds "abc", on a server that answers once.
    fn served(response: &'static str) -> Entry {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/abc", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            let (mut stream, _) = listener.accept().unwrap();
            BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
            stream.write_all(response.as_bytes()).unwrap();
        });
        let sha256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad".to_owned();
        Entry { file: "usa/abc".to_owned(), vertices: 0, bytes: 3, sha256, url }
    }

    fn fill(cache: &Path, entry: &Entry, offline: bool) -> Result<()> {
        // A proxy from the environment would take the request away from the test's own server.
        fill_cache(cache, &[entry], offline, &client().proxy(None).build().new_agent())
    }

    const GOOD: &str = "HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nabc";

    #[test]
    fn a_download_replaces_a_damaged_file_and_then_serves_offline() {
        let (cache, entry) = (tempfile::tempdir().unwrap(), served(GOOD));
        fs::create_dir(cache.path().join("usa")).unwrap();
        fs::write(cache.path().join("usa/abc"), "abd").unwrap();
        assert!(fill(cache.path(), &entry, true).unwrap_err().to_string().contains("switched off"));
        fill(cache.path(), &entry, false).unwrap();
        assert_eq!(fs::read(cache.path().join("usa/abc")).unwrap(), b"abc");
        fill(cache.path(), &entry, true).unwrap();
    }

    #[test]
    fn a_broken_download_never_enters_the_cache() {
        for response in [
            "HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nab",
            "HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nabd",
            "HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nabcde",
            "HTTP/1.1 404 Not Found\r\nContent-Length: 3\r\n\r\nabc",
            "",
        ] {
            let cache = tempfile::tempdir().unwrap();
            assert!(fill(cache.path(), &served(response), false).is_err(), "{response}");
            assert_eq!(fs::read_dir(cache.path().join("usa")).unwrap().count(), 0, "{response}");
        }
    }

    #[test]
    fn an_https_address_starts_a_tls_handshake() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let entry = Entry { url: format!("https://{}/abc", listener.local_addr().unwrap()), ..served(GOOD) };
        let server = std::thread::spawn(move || BufReader::new(listener.accept().unwrap().0).fill_buf().unwrap()[0]);
        assert!(fill(tempfile::tempdir().unwrap().path(), &entry, false).is_err());
        assert_eq!(server.join().unwrap(), 22, "the type of a handshake record");
    }

    #[test]
    fn a_given_folder_must_hold_the_very_file() {
        let (folder, entry) = (tempfile::tempdir().unwrap(), served(GOOD));
        let source = DataSource { folder: Some(folder.path().to_owned()), offline: true };
        let complaint = || source.find(&[&entry]).err().map(|error| error.to_string());
        assert!(complaint().unwrap().contains("lacks usa/abc"));
        fs::create_dir(folder.path().join("usa")).unwrap();
        fs::write(folder.path().join("usa/abc"), "abd").unwrap();
        assert!(complaint().unwrap().contains("wrong checksum"));
        fs::write(folder.path().join("usa/abc"), "abc").unwrap();
        assert_eq!(complaint(), None);
    }
}
