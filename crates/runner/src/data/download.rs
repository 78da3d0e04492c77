//! Fetches one file, which appears whole and checked or not at all.

use std::fs;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use ureq::Agent;
use ureq::config::ConfigBuilder;
use ureq::tls::TlsConfig;
use ureq::typestate::AgentScope;

use super::manifest::Entry;
use crate::digest;

/// Short, so that a machine without a network soon goes on without the data.
const CONNECT: Duration = Duration::from_secs(5);
const SILENCE: Duration = Duration::from_secs(20);

pub(super) fn client() -> ConfigBuilder<AgentScope> {
    #[allow(deprecated, reason = "it lacks post-quantum key exchange, which public files with checksums do not need")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    Agent::config_builder()
        .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(provider).build())
        .timeout_resolve(Some(CONNECT))
        .timeout_connect(Some(CONNECT))
        .timeout_per_read(Some(SILENCE))
}

pub(super) fn download(agent: &Agent, entry: &Entry, destination: &Path) -> Result<()> {
    let folder = destination.parent().context("the cache has no folder")?;
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let mut partial = tempfile::NamedTempFile::new_in(folder)?;
    let body = agent.get(&entry.url).call()?.into_body();

    let style = ProgressStyle::with_template("{msg} {wide_bar} {bytes}/{total_bytes}, {eta} left")?;
    let bar = ProgressBar::new(entry.bytes).with_style(style).with_message(entry.file.clone());
    let bar = bar.with_finish(ProgressFinish::AndClear);
    // One byte more than is due shows that a file is too long, without filling the disk.
    let bytes = io::copy(&mut bar.wrap_read(body.into_reader().take(entry.bytes + 1)), &mut partial)?;

    ensure!(bytes == entry.bytes, "the server's file does not have the expected {} bytes", entry.bytes);
    ensure!(digest::of_file(partial.path())? == entry.sha256, "the server's file has the wrong checksum");
    partial.as_file().sync_all()?;
    partial.persist(destination)?;
    Ok(())
}
