//! The errors on reknit's side of running a peer. A peer's own failure is an [`Outcome`](crate::Outcome) instead.

use std::io;
use std::path::PathBuf;

/// Why a peers file was refused, or a peer could not be given its assignment.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{}: {reason}", path.display())]
    PeersFile { path: PathBuf, reason: String },

    #[error("the peer {peer} yields no predecessors; compare it with distance-only runs")]
    NoPredecessors { peer: String },

    #[error("the output has {found} cells, and the result has {rows} rows of {columns}")]
    WrongOutputSize { rows: usize, columns: usize, found: usize },

    #[error("cannot hand a peer its assignment through the temporary folder: {0}")]
    Io(#[from] io::Error),
}
