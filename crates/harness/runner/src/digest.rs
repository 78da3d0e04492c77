//! Computes SHA-256 checksums of files and values, as hexadecimal text.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use sha2::{Digest, Sha256};

/// The sum of all that `write` writes.
pub(crate) fn of_output(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<String> {
    let mut hasher = Sha256::new();
    write(&mut hasher)?;
    Ok(format!("{:x}", hasher.finalize()))
}

pub(crate) fn of_file(path: &Path) -> io::Result<String> {
    of_output(|output| io::copy(&mut File::open(path)?, output).map(drop))
}

pub(crate) fn of_json(value: &impl serde::Serialize) -> serde_json::Result<String> {
    Ok(format!("{:x}", Sha256::digest(serde_json::to_vec(value)?)))
}
