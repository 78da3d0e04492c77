//! Reads and appends to the CSV files of a run. They grow a row at a time, and stay readable even if the process is
//! killed in the middle of a write.

use std::fs::{self, File, OpenOptions};
use std::io::{ErrorKind, Write};
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Error;

/// A row of one of the folder's CSV files.
pub trait Row: Default + Serialize + DeserializeOwned {
    const FILE: &'static str;

    /// Says why the row makes no sense, if so.
    fn check(&self) -> Result<(), String> {
        Ok(())
    }
}

/// A file of rows, open for appending.
#[derive(Debug)]
pub struct Log<R> {
    path: PathBuf,
    file: File,
    row: PhantomData<R>,
}

impl<R: Row> Log<R> {
    /// Opens or creates the folder's file, cuts off a torn last row, and returns the rows that are there.
    pub fn open(folder: &Path) -> Result<(Self, Vec<R>), Error> {
        let path = folder.join(R::FILE);
        fs::create_dir_all(folder).map_err(Error::io(folder))?;
        let bytes = read_whole_rows::<R>(&path)?;
        let rows = parse(&path, &bytes)?;
        let mut header = encode(&R::default(), true).map_err(|cause| Error::invalid(&path, cause))?;
        header.truncate(header.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1));
        if !bytes.is_empty() && !bytes.starts_with(&header) {
            return Err(Error::invalid(&path, "its columns are not the ones that this reknit writes; start a new run"));
        }

        // Windows cannot shorten a file through a handle that appends.
        let shortened = OpenOptions::new().create(true).truncate(false).write(true).open(&path);
        shortened.and_then(|file| file.set_len(bytes.len() as u64)).map_err(Error::io(&path))?;
        let mut file = OpenOptions::new().append(true).open(&path).map_err(Error::io(&path))?;
        if bytes.is_empty() {
            file.write_all(&header).map_err(Error::io(&path))?;
        }
        Ok((Self { path, file, row: PhantomData }, rows))
    }

    /// Hands the row to the operating system in one write, so that it outlives this process.
    pub fn append(&mut self, row: &R) -> Result<(), Error> {
        row.check().map_err(|reason| Error::invalid(&self.path, reason))?;
        let bytes = encode(row, false).map_err(|cause| Error::invalid(&self.path, cause))?;
        self.file.write_all(&bytes).map_err(Error::io(&self.path))
    }
}

pub(crate) fn read<R: Row>(folder: &Path) -> Result<Vec<R>, Error> {
    let path = folder.join(R::FILE);
    parse(&path, &read_whole_rows::<R>(&path)?)
}

/// The whole file that these rows make.
pub fn csv_of<R: Row>(rows: &[R]) -> Result<Vec<u8>, Error> {
    let lines = rows.iter().enumerate().map(|(position, row)| encode(row, position == 0));
    Ok(lines.collect::<Result<Vec<_>, _>>().map_err(|cause| Error::invalid(Path::new(R::FILE), cause))?.concat())
}

fn encode(row: &impl Serialize, with_header: bool) -> csv::Result<Vec<u8>> {
    let mut writer = csv::WriterBuilder::new().has_headers(with_header).from_writer(Vec::new());
    writer.serialize(row)?;
    writer.into_inner().map_err(|error| error.into_error().into())
}

/// The file up to the last line break that is outside quotes. A file that is not there yet has no rows.
fn read_whole_rows<R: Row>(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = match fs::read(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Vec::new(),
        other => other.map_err(Error::io(path))?,
    };
    let (mut quoted, mut end) = (false, 0);
    for (position, &byte) in bytes.iter().enumerate() {
        quoted ^= byte == b'"';
        if byte == b'\n' && !quoted {
            end = position + 1;
        }
    }
    // A kill tears one row. A stray quote further up would hide all the rows after it, which must not be cut off.
    let is_break = |byte: &u8| *byte == b'\n';
    let header = bytes.split_inclusive(is_break).next().unwrap_or_default();
    let is_row = |line: &[u8]| parse::<R>(path, &[header, line].concat()).is_ok_and(|rows| !rows.is_empty());
    if bytes[end..].split_inclusive(is_break).skip(1).any(is_row) {
        let line = 1 + bytes[..end].iter().filter(|byte| is_break(byte)).count() as u64;
        return Err(Error::InvalidRow { path: path.to_owned(), line, reason: "a quote is never closed".into() });
    }
    bytes.truncate(end);
    Ok(bytes)
}

fn parse<R: Row>(path: &Path, bytes: &[u8]) -> Result<Vec<R>, Error> {
    let at = |position: Option<&csv::Position>, reason: String| Error::InvalidRow {
        path: path.to_owned(),
        line: position.map_or(1, csv::Position::line),
        reason,
    };
    let mut reader = csv::Reader::from_reader(bytes);
    let header = reader.headers().map_err(|cause| Error::invalid(path, cause))?.clone();
    let explain = |error: csv::Error| {
        let reason = match error.kind() {
            csv::ErrorKind::UnequalLengths { expected_len, len, .. } => {
                format!("the row has {len} cells and the header has {expected_len}")
            }
            csv::ErrorKind::Deserialize { err, .. } => match err.field().and_then(|field| header.get(field as usize)) {
                Some(column) => format!("column `{column}`: {}", err.kind()),
                None => err.kind().to_string(),
            },
            _ => error.to_string(),
        };
        at(error.position(), reason)
    };
    reader
        .records()
        .map(|record| {
            let record = record.map_err(explain)?;
            let row: R = record.deserialize(Some(&header)).map_err(explain)?;
            row.check().map_err(|reason| at(record.position(), reason))?;
            Ok(row)
        })
        .collect()
}
