//! Writes a file atomically, so that it appears either complete or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::lock::Lock;
use crate::unfinished::{Unfinished, with_suffix};

/// An output file that appears under its name only when it is complete.
///
/// The bytes go to the *partial file* `NAME.reknit-partial`, which [`WholeFile::commit`] renames to `NAME`. An older
/// file of that name stays as it is until then. Dropping the value without a commit removes the partial file.
///
/// A device or a pipe, such as `/dev/stdout`, is written directly. Writes are not buffered.
pub struct WholeFile {
    pub(super) file: File,
    /// The partial and the final path. This is `None` for a device or a pipe, and once there is nothing left to rename
    /// or remove.
    pub(super) names: Option<Names>,
    /// The lock that keeps a second writer out. It is the last field, so that it is released after the partial file is
    /// closed.
    _lock: Option<Lock>,
}

pub(super) struct Names {
    partial: Unfinished,
    whole: PathBuf,
}

impl WholeFile {
    /// Starts an empty file.
    pub fn create(path: &Path) -> io::Result<Self> {
        let whole_file = Self::open(path)?;
        if whole_file.names.is_some() {
            whole_file.file.set_len(0)?;
        }
        Ok(whole_file)
    }

    /// Opens the partial file with whatever an earlier run left in it.
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        let older = fs::metadata(path).ok();
        // `/dev/stdout` may lead to a regular file that the shell has opened, and that file must not be replaced.
        let is_descriptor = path == Path::new("/dev/stdout") || path.starts_with("/dev/fd");
        if is_descriptor || older.as_ref().is_some_and(|older| !older.is_file()) {
            return Ok(Self { file: OpenOptions::new().append(true).open(path)?, names: None, _lock: None });
        }
        if older.as_ref().is_some_and(|older| older.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        // A symbolic link is kept, and the file that it points to is replaced.
        let whole = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let partial = with_suffix(&whole, ".reknit-partial");
        let Some(lock) = Lock::try_take(&with_suffix(&partial, ".lock"))? else {
            return Err(io::Error::new(io::ErrorKind::ResourceBusy, "the file is being written already"));
        };
        let partial = Unfinished::new(partial);
        let file = OpenOptions::new().write(true).create(true).truncate(false).open(&partial.0)?;
        if let Some(older) = older {
            // A failure is ignored, because not every file system has permissions.
            let _ = file.set_permissions(older.permissions());
        }
        Ok(Self { file, names: Some(Names { partial, whole }), _lock: Some(lock) })
    }

    /// Returns the path of the partial file, which holds the bytes until the commit. A device or a pipe has none.
    pub fn partial_path(&self) -> Option<&Path> {
        self.names.as_ref().map(|names| names.partial.0.as_path())
    }

    /// Waits until all bytes are on the disk. If several files belong together, sync all of them before you commit any.
    pub fn sync(&mut self) -> io::Result<()> {
        if self.names.is_some() { self.file.sync_all() } else { Ok(()) }
    }

    /// Syncs the partial file and renames it to its final name.
    pub fn commit(mut self) -> io::Result<()> {
        self.sync()?;
        if let Some(Names { partial, whole }) = &self.names {
            fs::rename(&partial.0, whole)?;
        }
        self.names = None;
        Ok(())
    }
}

impl Write for WholeFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Drop for WholeFile {
    fn drop(&mut self) {
        if let Some(names) = &self.names {
            let _ = fs::remove_file(&names.partial.0);
        }
    }
}

/// Writes `content` to a file atomically, so that an older file of that name survives if the disk is full or the
/// process is killed.
pub fn write_whole(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut file = WholeFile::create(path)?;
    file.write_all(content)?;
    file.commit()
}
