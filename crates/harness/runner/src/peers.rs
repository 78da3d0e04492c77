//! Holds the *peers* of a run: the external programs that a peers file describes, and that are timed as contenders.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use reknit_harness_peers::Peer;
use reknit_harness_timing::Contender;

use crate::digest;

/// The peers of a run. By default there are none.
#[derive(Default)]
pub struct Peers {
    peers: Vec<Peer>,
    /// A hash of the file that describes them and of their programs, so that an edited peer is another plan.
    pub(crate) digest: Option<String>,
}

impl Peers {
    /// Reads a peers file, if there is one.
    pub fn read(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path else { return Ok(Self::default()) };
        let peers = reknit_harness_peers::read_peers(path)?;
        let files = std::iter::once(path.to_owned()).chain(peers.iter().flat_map(Peer::files));
        let sums = files.map(|file| digest::of_file(&file).with_context(|| format!("cannot read {}", file.display())));
        let digest = Some(digest::of_json(&sums.collect::<Result<Vec<_>>>()?)?);
        Ok(Self { peers, digest })
    }

    /// Fails, with the choices, unless a built-in contender or a peer has this name.
    pub(crate) fn check_name(&self, name: &str) -> Result<()> {
        let known: Vec<_> = Contender::built_in().map(|(name, _)| -> &str { name }).chain(self.names()).collect();
        let advice = format!("choose from {}, or describe it in a peers file", known.join(", "));
        ensure!(known.contains(&name), "there is no contender {name:?}; {advice}");
        Ok(())
    }

    /// Drops every peer but these.
    pub(crate) fn keep(&mut self, names: &[&str]) {
        self.peers.retain(|peer| names.contains(&peer.name()));
    }

    /// Whether the contender is a peer that gives distances alone.
    pub(crate) fn lacks_predecessors(&self, name: &str) -> bool {
        self.get(name).is_some_and(|peer| !peer.has_predecessors())
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.peers.iter().map(Peer::name)
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Peer> {
        self.peers.iter().find(|peer| peer.name() == name)
    }
}
