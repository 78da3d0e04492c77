//! Starts the threads of a computation.

/// The error for threads that the system has refused to start. It holds the system's reason.
#[derive(Debug)]
pub struct NoThreads(pub String);

/// Runs `worker` on this thread and on `threads - 1` others, and waits until all have finished.
pub fn in_parallel(threads: usize, worker: &(dyn Fn() + Sync)) -> Result<(), NoThreads> {
    if threads <= 1 {
        worker();
        return Ok(());
    }
    // Each call has a pool of its own, so that no threads are left behind. A forked process would not inherit such
    // threads, and would wait for them for ever.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads - 1).build();
    pool.map_err(|error| NoThreads(error.to_string()))?.in_place_scope(|scope| {
        scope.spawn_broadcast(|_, _| worker());
        worker();
    });
    Ok(())
}
