//! Runs work without the GIL, while Python still handles its signals.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::prelude::*;

/// The size to pass for work whose real size is not known.
pub const MUCH_WORK: usize = usize::MAX;
/// Work up to this size ends before anyone would press Ctrl-C, and starting a thread would only slow it down.
const LITTLE_WORK: usize = 500_000;
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Does `work`, which visits at most about `work_size` arcs or cells.
///
/// When a signal handler raises, the work's flag is set and the exception returns at once. The work owns all that it
/// touches, so it can wind down and free its memory alone, even from a stage that does not look at the flag.
pub fn interruptibly<T: Send + 'static>(
    py: Python<'_>,
    work_size: usize,
    work: impl FnOnce(&AtomicBool) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    if work_size <= LITTLE_WORK {
        return py.detach(|| work(&AtomicBool::new(false)));
    }
    let cancel = Arc::new(AtomicBool::new(false));
    let (sender, mut receiver) = mpsc::channel();
    let flag = Arc::clone(&cancel);
    let worker = std::thread::Builder::new().name("reknit".into()).spawn(move || drop(sender.send(work(&flag))))?;
    loop {
        let received;
        (received, receiver) = py.detach(move || (receiver.recv_timeout(SIGNAL_INTERVAL), receiver));
        match received {
            Ok(result) => return result,
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| cancel.store(true, Ordering::Relaxed))?;
            }
            Err(RecvTimeoutError::Disconnected) => {
                std::panic::resume_unwind(worker.join().expect_err("only a panic leaves no result"));
            }
        }
    }
}
