//! The caller's matrices: checked, cut into bands of rows, and shared out among threads.

use std::sync::{Mutex, PoisonError};
use std::thread;

use reknit::Predecessor;

/// Why a job was refused, before any work.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("there is no vertex {vertex}: the graph has {vertex_count} vertices, numbered from 0")]
    UnknownSource { vertex: u32, vertex_count: usize },

    #[error("the output has {found} cells, and the result has {rows} rows of {columns}")]
    WrongOutputSize { rows: usize, columns: usize, found: usize },

    #[error("the predecessor type names {limit} vertices and the graph has {vertex_count}; use a wider type")]
    PredecessorsTooNarrow { vertex_count: usize, limit: usize },
}

/// The rows of some sources.
pub(crate) struct Band<'a, W, P> {
    pub sources: &'a [u32],
    pub distances: &'a mut [W],
    pub predecessors: Option<&'a mut [P]>,
}

impl<'a, W: Send, P: Predecessor> Band<'a, W, P> {
    pub fn check(&self, vertex_count: usize) -> Result<(), Error> {
        if let Some(&vertex) = self.sources.iter().find(|&&source| source as usize >= vertex_count) {
            return Err(Error::UnknownSource { vertex, vertex_count });
        }
        if self.predecessors.is_some() && vertex_count > P::MAX_VERTICES {
            return Err(Error::PredecessorsTooNarrow { vertex_count, limit: P::MAX_VERTICES });
        }
        let rows = self.sources.len();
        let mut sizes = self.predecessors.iter().map(|cells| cells.len()).chain([self.distances.len()]);
        match sizes.find(|&size| rows.checked_mul(vertex_count) != Some(size)) {
            Some(found) => Err(Error::WrongOutputSize { rows, columns: vertex_count, found }),
            None => Ok(()),
        }
    }

    /// Successive bands of up to `rows` rows.
    pub fn split(self, rows: usize, vertex_count: usize) -> impl Iterator<Item = Self> + Send {
        let cells = (rows * vertex_count).max(1);
        let mut predecessors = self.predecessors.map(|matrix| matrix.chunks_mut(cells));
        self.sources.chunks(rows).zip(self.distances.chunks_mut(cells)).map(move |(sources, distances)| Band {
            sources,
            distances,
            predecessors: predecessors.as_mut().and_then(Iterator::next),
        })
    }
}

/// Runs `worker` on this thread and on `threads - 1` others. Each draws tasks until none is left, and so sets up its
/// workspace only once.
pub(crate) fn share_out<T>(
    threads: usize,
    tasks: impl Iterator<Item = T> + Send,
    worker: impl Fn(&mut dyn Iterator<Item = T>) + Sync,
) {
    let helpers = threads.min(tasks.size_hint().1.unwrap_or(usize::MAX)).saturating_sub(1);
    let tasks = Mutex::new(tasks);
    let work = || worker(&mut std::iter::from_fn(|| tasks.lock().unwrap_or_else(PoisonError::into_inner).next()));
    thread::scope(|scope| {
        for _ in 0..helpers {
            scope.spawn(work);
        }
        work();
    });
}
