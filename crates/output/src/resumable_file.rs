//! An output file that appears only when it is complete, and that a later run can resume after an interruption.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use crate::unfinished::checkpoint_of;
use crate::whole_file::WholeFile;

const CHECKPOINT_FORMAT: &str = "reknit checkpoint 1";

/// A [`WholeFile`] whose partial file survives an interruption, once it has a checkpoint.
///
/// The checkpoint is the file `NAME.reknit-partial.checkpoint`. It holds a fingerprint of the work, and the number of
/// bytes that are known to be on the disk. A second thread syncs the partial file and then updates the checkpoint, so
/// that the writer never waits for the disk.
pub struct ResumableFile {
    whole_file: Option<WholeFile>,
    checkpoint: Option<Checkpoint>,
    syncer: Option<(Sender<u64>, JoinHandle<io::Result<()>>)>,
}

#[derive(Clone)]
struct Checkpoint {
    path: PathBuf,
    fingerprint: u64,
}

impl Checkpoint {
    fn start(&self) -> String {
        format!("{CHECKPOINT_FORMAT}\nfingerprint {:016x}\nbytes ", self.fingerprint)
    }

    fn load(&self) -> Option<u64> {
        fs::read_to_string(&self.path).ok()?.strip_prefix(&self.start())?.strip_suffix('\n')?.parse().ok()
    }

    fn store(&self, bytes: u64) -> io::Result<()> {
        let mut file = WholeFile::create(&self.path)?;
        writeln!(file, "{}{bytes}", self.start())?;
        file.commit()
    }

    fn remove(&self) -> io::Result<()> {
        fs::remove_file(&self.path).or_else(|error| if self.path.exists() { Err(error) } else { Ok(()) })
    }

    /// Runs on the second thread. It syncs the file and updates the checkpoint whenever it receives a count of written
    /// bytes, and skips all but the latest count if several are waiting.
    fn follow(&self, file: &File, written: &Receiver<u64>) -> io::Result<()> {
        while let Ok(bytes) = written.recv() {
            let bytes = written.try_iter().last().unwrap_or(bytes);
            file.sync_data()?;
            self.store(bytes)?;
        }
        Ok(())
    }
}

impl ResumableFile {
    /// Opens the partial file of `path` and changes nothing in it. Call [`ResumableFile::start_at`] before writing.
    pub fn open(path: &Path, fingerprint: u64) -> io::Result<Self> {
        let whole_file = WholeFile::open(path)?;
        let checkpoint_path = whole_file.partial_path().map(checkpoint_of);
        let checkpoint = checkpoint_path.map(|path| Checkpoint { path, fingerprint });
        Ok(Self { whole_file: Some(whole_file), checkpoint, syncer: None })
    }

    fn whole_file(&self) -> &WholeFile {
        self.whole_file.as_ref().expect("only a commit takes the file, and it takes `self` too")
    }

    /// Returns the path of the partial file, which holds the bytes until the commit. A device or a pipe has none.
    pub fn partial_path(&self) -> Option<&Path> {
        self.whole_file().partial_path()
    }

    /// Returns how many bytes an earlier run with the same fingerprint is known to have written.
    pub fn finished_bytes(&self) -> u64 {
        let length = self.whole_file().file.metadata().map_or(0, |metadata| metadata.len());
        self.checkpoint.as_ref().and_then(Checkpoint::load).filter(|&bytes| bytes <= length).unwrap_or(0)
    }

    /// Truncates the file to its first `bytes`, and continues writing after them. `bytes` must be at most
    /// [`ResumableFile::finished_bytes`].
    pub fn start_at(&mut self, bytes: u64) -> io::Result<()> {
        let Some(checkpoint) = &self.checkpoint else { return Ok(()) };
        if bytes == 0 { checkpoint.remove() } else { checkpoint.store(bytes) }?;
        let mut file = &self.whole_file().file;
        file.set_len(bytes)?;
        file.seek(SeekFrom::Start(bytes)).map(drop)
    }

    /// Requests a checkpoint at the current position. A later run can resume from there as soon as all earlier bytes
    /// have reached the disk.
    pub fn checkpoint(&mut self) -> io::Result<()> {
        let Some(checkpoint) = self.checkpoint.clone() else { return Ok(()) };
        let mut file = self.whole_file().file.try_clone()?;
        let bytes = file.stream_position()?;
        let (sender, _) = match &mut self.syncer {
            Some(syncer) => syncer,
            none => {
                let (sender, receiver) = mpsc::channel();
                none.insert((sender, thread::Builder::new().spawn(move || checkpoint.follow(&file, &receiver))?))
            }
        };
        // Sending fails only if the second thread has ended with an error, which `stop_syncer` then returns.
        sender.send(bytes).or_else(|_| self.stop_syncer())
    }

    fn stop_syncer(&mut self) -> io::Result<()> {
        let Some((sender, syncer)) = self.syncer.take() else { return Ok(()) };
        drop(sender);
        syncer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    /// Waits until all bytes are on the disk. If several files belong together, sync all of them before you commit any.
    pub fn sync(&mut self) -> io::Result<()> {
        self.stop_syncer()?;
        self.whole_file.as_mut().map_or(Ok(()), WholeFile::sync)
    }

    /// Syncs the partial file, removes its checkpoint, and renames the file to its final name.
    pub fn commit(mut self) -> io::Result<()> {
        self.sync()?;
        self.checkpoint.as_ref().map_or(Ok(()), Checkpoint::remove)?;
        self.whole_file.take().map_or(Ok(()), WholeFile::commit)
    }
}

impl Write for ResumableFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (&self.whole_file().file).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for ResumableFile {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        (&self.whole_file().file).seek(position)
    }
}

impl Drop for ResumableFile {
    fn drop(&mut self) {
        let _ = self.stop_syncer();
        if let (Some(whole_file), Some(checkpoint)) = (&mut self.whole_file, &self.checkpoint)
            && checkpoint.path.exists()
        {
            whole_file.names = None;
        }
    }
}
