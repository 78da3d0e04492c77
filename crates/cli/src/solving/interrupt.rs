//! Turns Ctrl-C into an error, so that unfinished files are removed or kept for resuming.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};

/// What shells report for a program that Ctrl-C has ended.
pub const EXIT_CODE: u8 = 130;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on, a first Ctrl-C only sets the [`flag`]. A second ends the program at once.
pub fn catch() -> io::Result<()> {
    // A second set of handlers would see the flag that the first has set, and take the first Ctrl-C for the second.
    static IS_CAUGHT: AtomicBool = AtomicBool::new(false);
    if IS_CAUGHT.swap(true, Ordering::Relaxed) {
        return Ok(());
    }
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register_conditional_shutdown(signal, EXIT_CODE.into(), INTERRUPTED.clone())?;
        signal_hook::flag::register(signal, INTERRUPTED.clone())?;
    }
    // A write beyond `ulimit -f` then fails as on a full disk, instead of killing the program.
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
    Ok(())
}

pub fn flag() -> &'static AtomicBool {
    &INTERRUPTED
}

pub fn has_come() -> bool {
    flag().load(Ordering::Relaxed)
}

pub fn check() -> io::Result<()> {
    if has_come() { Err(io::Error::other("cancelled")) } else { Ok(()) }
}

/// A writer that fails soon after an interruption, however much it was given.
pub struct Interruptible<W>(pub W);

impl<W: Write> Write for Interruptible<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const LONGEST_WRITE: usize = 8 << 20;
        check()?;
        self.0.write(&bytes[..bytes.len().min(LONGEST_WRITE)])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
