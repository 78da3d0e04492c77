//! Keeps two processes from writing to the same place.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io;
use std::path::Path;

use crate::unfinished::Unfinished;

/// An empty lock file, which is removed when this value is dropped.
///
/// The lock is never taken on the file that holds the data. On Windows and on SMB shares, a locked file cannot be used
/// through a second handle, not even by the process that has the lock.
///
/// The system releases a lock when its process dies, so a lock file that a killed process leaves behind stops nobody.
pub struct Lock {
    path: Unfinished,
    _file: File,
}

impl Lock {
    /// Creates the lock file if necessary, and locks it. Returns `None` if the lock is taken already.
    pub fn try_take(path: &Path) -> io::Result<Option<Self>> {
        let file = OpenOptions::new().write(true).create(true).truncate(false).open(path)?;
        // Some network file systems have no locks at all, which is no reason to refuse.
        let is_taken = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
        Ok((!is_taken).then(|| Self { path: Unfinished::new(path.to_owned()), _file: file }))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path.0);
    }
}
