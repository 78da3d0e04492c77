//! The distances and all sums in one OMX file.

use std::io;
use std::path::Path;

use reknit_formats::{Dtype, Lookup, OmxFile};
use reknit_network::Block;

use super::output::{MatrixFormat, Output, PlannedFile, Wanted};
use crate::solving::interrupt;
use crate::solving::question::{Place, Question};

pub const FORMAT: MatrixFormat =
    MatrixFormat { extensions: &["omx"], holds_predecessors: false, is_binary: true, files };

/// The most that deflate can pack.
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
        let names = question.network.names();
        let sides = [question.sources, question.targets].map(|it| (it, Lookup::of(question.network.ids(), it)));
        let unpacked_bytes = u128::from(question.pairs()) * u128::from(dtype.bytes()) * names.matrices().len() as u128;
        Ok(Self { file: OmxFile::create(path, names, sides, dtype)?, unpacked_bytes })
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

    fn write(&mut self, place: &Place, block: &Block) -> io::Result<()> {
        (0..place.rows.len()).try_for_each(|row| interrupt::check().and_then(|()| self.file.write_row(block, row)))
    }

    fn sync(&mut self) -> io::Result<()> {
        self.file.sync()
    }

    fn commit(self: Box<Self>) -> io::Result<()> {
        self.file.commit()
    }
}
