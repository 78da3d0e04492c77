//! Starts the threads of a computation.

/// The system has refused to start threads, for this reason.
#[derive(Debug)]
pub struct NoThreads(pub String);

/// Runs `worker` on this thread and on `threads - 1` others, and waits for all.
pub fn in_parallel(threads: usize, worker: &(dyn Fn() + Sync)) -> Result<(), NoThreads> {
    if threads <= 1 {
        worker();
        return Ok(());
    }
    // A pool of its own leaves no threads behind, which a forked process would wait for in vain.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads - 1).build();
    pool.map_err(|error| NoThreads(error.to_string()))?.in_place_scope(|scope| {
        scope.spawn_broadcast(|_, _| worker());
        worker();
    });
    Ok(())
}
