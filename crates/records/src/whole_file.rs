use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

/// Replaces a file of a run's folder whole or not at all, so that the older one survives a full disk or a kill.
pub fn write_whole(path: &Path, content: &[u8]) -> io::Result<()> {
    let draft = path.with_added_extension("reknit-partial");
    let written = File::create(&draft).and_then(|mut file| file.write_all(content).and_then(|()| file.sync_all()));
    written.and_then(|()| fs::rename(&draft, path)).inspect_err(|_| {
        let _ = fs::remove_file(&draft);
    })
}
