//! Reads the outer structure of an OSM PBF file, which is a series of blobs that each hold one compressed PBF block.
//!
//! The crate `osmpbf` does the parsing. This module watches the bytes that it reads, in order to detect a truncated
//! file and to name an unsupported compression.

use std::io::{self, Read};
use std::sync::{Mutex, MutexGuard, PoisonError};

use osmpbf::{Blob, BlobDecode, BlobError, BlobReader, ErrorKind};

use crate::error::Fault;

/// The number of bytes that we keep from the start of each blob. They cover its header and its first fields, unless the
/// header holds an unusually large index.
const KEPT_BYTES: usize = 1024;

/// Calls `visit` with the content of each blob and its length in bytes. Returns the blobs for which `visit` returns
/// true.
pub fn filter(
    stream: impl Read + Send,
    mut visit: impl FnMut(BlobDecode<'_>, usize) -> Result<bool, Fault>,
) -> Result<Vec<Blob>, Fault> {
    let (seen, mut kept) = (Mutex::default(), Vec::new());
    for blob in BlobReader::new(Watched { stream, seen: &seen }) {
        let Seen { length, start, has_met_the_end } = std::mem::take(&mut *lock(&seen));
        // The parser accepts a truncated blob if the bytes that are there make sense, so we check this ourselves.
        let blob = if has_met_the_end { Err(cut_short()) } else { blob.map_err(damaged) }?;
        let content = blob.decode().map_err(|error| match (error.kind(), data_field(&start)) {
            // The parser reports a blob as empty if it does not know the blob's compression.
            (ErrorKind::Blob(BlobError::Empty), Some(field)) => unread_compression(field).unwrap_or(damaged(error)),
            _ => damaged(error),
        })?;
        if visit(content, length)? {
            kept.push(blob);
        }
    }
    if lock(&seen).length > 0 { Err(cut_short()) } else { Ok(kept) }
}

pub fn damaged(error: osmpbf::Error) -> Fault {
    Fault::new(format!("the file is not OSM PBF, or is damaged or truncated: {error}"))
}

fn cut_short() -> Fault {
    Fault::new("the file is truncated: it ends inside a PBF block")
}

/// Returns the error for a blob whose data is in this protobuf field, if the field stands for a compression that we
/// cannot read.
fn unread_compression(field: u8) -> Option<Fault> {
    const OSMIUM: &str = "`osmium cat FILE -o NEW.osm.pbf`";
    let name = ["lzma", "bzip2", "lz4", "zstd"].get(usize::from(field.checked_sub(4)?))?;
    let advice = match *name {
        "lz4" => format!("convert it with {OSMIUM}"),
        _ => format!("export it again with zlib, or convert it with {OSMIUM} if your osmium reads {name}"),
    };
    Some(Fault::new(format!(
        "the PBF's blocks are compressed with {name}, and only zlib compression is read; {advice}"
    )))
}

/// Returns the number of the protobuf field that holds a blob's data, given the blob's first bytes. Only the
/// uncompressed size can come before that field.
fn data_field(start: &[u8]) -> Option<u8> {
    const SIZE_KEY: u8 = 2 << 3;
    let (header_length, rest) = start.split_first_chunk()?;
    let key = match rest.get(u32::from_be_bytes(*header_length) as usize..)? {
        // The size is a varint, which ends with the first byte below 128.
        [SIZE_KEY, rest @ ..] => rest.iter().skip_while(|&&byte| byte >= 128).nth(1),
        fields => fields.first(),
    };
    key.map(|key| key >> 3)
}

/// What the parser has read since the end of the last blob.
#[derive(Default)]
struct Seen {
    length: usize,
    start: Vec<u8>,
    has_met_the_end: bool,
}

/// A stream that records what is read from it. The parser owns its stream and requires it to be `Send`, so the record
/// is shared through a mutex.
struct Watched<'a, R> {
    stream: R,
    seen: &'a Mutex<Seen>,
}

fn lock(seen: &Mutex<Seen>) -> MutexGuard<'_, Seen> {
    seen.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        let mut seen = lock(self.seen);
        let kept = count.min(KEPT_BYTES - seen.start.len());
        seen.start.extend_from_slice(&buffer[..kept]);
        seen.length += count;
        seen.has_met_the_end |= count == 0 && !buffer.is_empty();
        Ok(count)
    }
}
