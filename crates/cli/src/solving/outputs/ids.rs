//! A list of ids beside a `.npy` file. It does not depend on the results, so it allows both writing in panels and
//! resuming.

use std::io;
use std::path::Path;

use reknit_formats::internal::{Labels, write_ids};
use reknit_network::Side;
use reknit_network::internal::{ResultBuffer, Window};
use reknit_output::WholeFile;

use super::output::Output;

pub struct IdList {
    labels: Labels,
    count: usize,
    file: WholeFile,
}

impl IdList {
    pub fn create(side: &Side, path: &Path) -> io::Result<Self> {
        Ok(Self { labels: Labels::of(side), count: side.len(), file: WholeFile::create(path)? })
    }
}

impl Output for IdList {
    fn partial_path(&self) -> Option<&Path> {
        self.file.partial_path()
    }

    fn least_bytes(&self) -> u128 {
        (self.labels.bytes() + self.count) as u128
    }

    fn finished_rows(&self) -> Option<usize> {
        Some(usize::MAX)
    }

    fn takes_panels(&self) -> bool {
        true
    }

    fn start_at(&mut self, _first_row: usize) -> io::Result<()> {
        write_ids(&self.labels, &mut self.file)
    }

    fn write(&mut self, _window: &Window, _buffer: &ResultBuffer) -> io::Result<()> {
        Ok(())
    }

    fn sync(&mut self) -> io::Result<()> {
        self.file.sync()
    }

    fn commit(self: Box<Self>) -> io::Result<()> {
        self.file.commit()
    }
}
