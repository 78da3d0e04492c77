mod drivers;
mod failures;
mod file;

use std::fs;
use std::path::{Path, PathBuf};

use reknit_harness_peers::{Error, Peer, read_peers};
use tempfile::TempDir;

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../..")
}

/// The peers of a file with this text, and the folder that holds it.
fn peers_of(text: &str) -> (Result<Vec<Peer>, Error>, TempDir) {
    let folder = tempfile::Builder::new().prefix("my peers ").tempdir().unwrap();
    fs::write(folder.path().join("peers.toml"), text).unwrap();
    (read_peers(&folder.path().join("peers.toml")), folder)
}
