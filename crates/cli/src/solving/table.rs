//! A result that is one table: on standard output, or in a file that appears whole or not at all.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::Context;
use reknit_output::WholeFile;

use super::interrupt::{self, Interruptible};
use crate::destination::{cannot_write, file};

const BUFFER_BYTES: usize = 1 << 16;

/// Writes the table that `fill` produces. The file is opened first, so that a wrong name does not waste the
/// computation.
pub fn write(path: Option<&Path>, fill: impl FnOnce(&mut dyn Write) -> anyhow::Result<()>) -> anyhow::Result<()> {
    let Some(path) = file(path) else { return buffered(&mut io::stdout().lock(), fill) };
    interrupt::catch()?;
    let mut file = WholeFile::create(path).with_context(|| cannot_write(path))?;
    match buffered(&mut file, fill) {
        Err(error) if error.is::<io::Error>() => Err(error.context(cannot_write(path))),
        filled => filled.and_then(|()| file.commit().with_context(|| cannot_write(path))),
    }
}

fn buffered(output: &mut dyn Write, fill: impl FnOnce(&mut dyn Write) -> anyhow::Result<()>) -> anyhow::Result<()> {
    let mut output = BufWriter::with_capacity(BUFFER_BYTES, Interruptible(output));
    let filled = fill(&mut output).and_then(|()| Ok(output.flush()?));
    // A failure leaves the buffer unwritten, so that an early one prints no header.
    drop(output.into_parts());
    filled
}
