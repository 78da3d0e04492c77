//! The distances and all sums in one OMX file.

use std::io;
use std::path::Path;

use reknit_formats::internal::{Dtype, Lookup, OmxFile};
use reknit_network::Question;
use reknit_network::internal::{ResultBuffer, Window};

use super::output::{MatrixFormat, Output, PlannedFile, Wanted};
use crate::solving::interrupt;

pub const FORMAT: MatrixFormat =
    MatrixFormat { extensions: &["omx"], holds_predecessors: false, is_binary: true, files };

/// The highest compression ratio that deflate can reach.
const BEST_RATIO: u128 = 1032;

fn files<'a>(Wanted { question, content, .. }: Wanted<'a>, path: &Path) -> anyhow::Result<Vec<PlannedFile<'a>>> {
    Ok(vec![PlannedFile::new(path, move |path| Omx::create(question, content.dtype(), path))])
}

struct Omx {
    file: OmxFile,
    unpacked_bytes: u128,
}

impl Omx {
    fn create(question: Question<'_>, dtype: Dtype, path: &Path) -> io::Result<Self> {
        let ((rows, columns), matrices) = (question.shape(), question.network().names().matrices().len());
        let unpacked_bytes = rows as u128 * columns as u128 * u128::from(dtype.bytes()) * matrices as u128;
        Ok(Self { file: OmxFile::create(path, &question, question.sides().map(Lookup::of), dtype)?, unpacked_bytes })
    }
}

impl Output for Omx {
    fn partial_path(&self) -> Option<&Path> {
        self.file.partial_path()
    }

    fn least_bytes(&self) -> u128 {
        self.unpacked_bytes / BEST_RATIO
    }

    fn start_at(&mut self, _first_row: usize) -> io::Result<()> {
        Ok(())
    }

    fn write(&mut self, window: &Window, buffer: &ResultBuffer) -> io::Result<()> {
        (0..window.rows.len()).try_for_each(|row| interrupt::check().and_then(|()| self.file.write_row(0, buffer, row)))
    }

    fn sync(&mut self) -> io::Result<()> {
        self.file.sync()
    }

    fn commit(self: Box<Self>) -> io::Result<()> {
        self.file.commit()
    }
}
