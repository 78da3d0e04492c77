//! Checks the caller's output matrices, splits them into bands of rows, and distributes work among threads.

use std::sync::{Mutex, PoisonError};

use reknit::internal::{check_output, check_vertices, check_width};
use reknit::{Error, Predecessor};
use reknit_system::in_parallel;

/// The rows of some sources.
pub(crate) struct Band<'a, W, P> {
    pub sources: &'a [u32],
    pub distances: &'a mut [W],
    pub predecessors: Option<&'a mut [P]>,
}

impl<'a, W: Send, P: Predecessor> Band<'a, W, P> {
    pub fn check(&self, vertex_count: usize) -> Result<(), Error> {
        check_vertices(self.sources, vertex_count)?;
        if let Some(predecessors) = &self.predecessors {
            check_width::<P>(vertex_count)?;
            check_output(predecessors.len(), self.sources.len(), vertex_count)?;
        }
        check_output(self.distances.len(), self.sources.len(), vertex_count)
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

/// Runs `worker` on up to `threads` threads, which start as the library's do. Each draws tasks until none is left, and
/// so sets up its workspace only once.
pub(crate) fn share_out<T>(
    threads: usize,
    tasks: impl Iterator<Item = T> + Send,
    worker: impl Fn(&mut dyn Iterator<Item = T>) + Sync,
) -> Result<(), Error> {
    let threads = threads.min(tasks.size_hint().1.unwrap_or(usize::MAX));
    let tasks = Mutex::new(tasks);
    let next_task = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    Ok(in_parallel(threads, &|| worker(&mut std::iter::from_fn(next_task)))?)
}
