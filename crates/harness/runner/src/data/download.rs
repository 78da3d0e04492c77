//! Downloads one input file, with retries and mirrors. The file appears in the cache only once it is complete and its
//! checksum is right.

use std::io::{self, Read};
use std::path::Path;
use std::{fs, thread};

use anyhow::{Context, Result, bail, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use reknit_output::{WholeFile, remark};

use super::client::Client;
use super::manifest::Entry;
use crate::digest;

const RETRIES: u32 = 3;

/// Tries each of the file's addresses once before it retries any, so that a dead server does not hold up the mirrors.
pub(super) fn download(client: &Client, entry: &Entry, destination: &Path) -> Result<()> {
    let (mut addresses, mut failures) = (entry.addresses().collect::<Vec<_>>(), Vec::new());
    for round in 0..=RETRIES {
        for address in std::mem::take(&mut addresses) {
            match attempt(client, entry, address, destination) {
                Ok(()) => return Ok(()),
                Err(error) if round < RETRIES && may_pass(&error) => {
                    remark(format!("{address}: {error:#}; trying again"));
                    addresses.push(address);
                }
                Err(error) => failures.push(format!("{address}: {error:#}")),
            }
        }
        if !addresses.is_empty() {
            thread::sleep(client.pause * 2u32.pow(round));
        }
    }
    bail!("cannot download {}", failures.join("; and cannot download "))
}

/// Whether the fault could be gone in a moment. A server that refuses the request itself will do so again.
fn may_pass(error: &anyhow::Error) -> bool {
    !matches!(error.downcast_ref(), Some(&ureq::Error::StatusCode(code @ 400..500)) if ![408, 429].contains(&code))
}

fn attempt(client: &Client, entry: &Entry, address: &str, destination: &Path) -> Result<()> {
    let folder = destination.parent().context("the cache has no folder")?;
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let mut partial =
        WholeFile::create(destination).with_context(|| format!("cannot write {}", destination.display()))?;
    let body = client.get(address)?;

    let style = ProgressStyle::with_template("{msg} {wide_bar} {bytes}/{total_bytes}, {eta} left")?;
    let bar = ProgressBar::new(entry.bytes).with_style(style).with_message(entry.file.clone());
    let bar = bar.with_finish(ProgressFinish::AndClear);
    // One byte more than is due shows that a file is too long, without filling the disk.
    let bytes = io::copy(&mut bar.wrap_read(body.into_reader().take(entry.bytes + 1)), &mut partial)?;

    ensure!(bytes == entry.bytes, "the server's file does not have the expected {} bytes", entry.bytes);
    let written = partial.partial_path().context("its place in the cache is no plain file")?;
    ensure!(digest::of_file(written)? == entry.sha256, "the server's file has the wrong checksum");
    Ok(partial.commit()?)
}
