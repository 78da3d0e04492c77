//! Keeps a list of the partial files and lock files that are in use. Destructors normally remove those files, and the
//! list lets a program remove them when it must exit without running destructors.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use crate::remark::remark;

/// The path of each unfinished file, and the path of the checkpoint that would make it worth keeping. Both paths are
/// built in advance, so that removing the files allocates no memory.
static FILES: Mutex<Vec<[PathBuf; 2]>> = Mutex::new(Vec::new());

pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

pub(crate) fn checkpoint_of(partial: &Path) -> PathBuf {
    with_suffix(partial, ".checkpoint")
}

/// The path of a file that is listed as unfinished for as long as this value lives.
pub(crate) struct Unfinished(pub PathBuf);

impl Unfinished {
    pub fn new(path: PathBuf) -> Self {
        let entry = [path.clone(), checkpoint_of(&path)];
        FILES.lock().unwrap_or_else(PoisonError::into_inner).push(entry);
        Self(path)
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        FILES.lock().unwrap_or_else(PoisonError::into_inner).retain(|[path, _]| *path != self.0);
    }
}

/// Removes all partial files and lock files. A partial file that a later run can resume is kept, and the user is told
/// about it.
pub fn remove_unfinished_files() {
    // The thread that holds the list may be the very one that has run out of memory, so this must not wait for ever.
    let attempt = |_| FILES.try_lock().inspect_err(|_| std::thread::sleep(Duration::from_millis(1))).ok();
    for [path, checkpoint] in (0..100).find_map(attempt).iter().flat_map(|files| files.iter()) {
        if checkpoint.exists() {
            remark_on_kept_file(path);
        } else {
            let _ = fs::remove_file(path);
        }
    }
}

/// Tells the user that a partial file is there on purpose.
pub fn remark_on_kept_file(partial: &Path) {
    remark(format_args!("the rows so far are kept in {}; run the same command again to resume", partial.display()));
}
