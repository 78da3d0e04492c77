//! The framing that all stored formats share: a magic string, a format version, a serialised *head*, and the head's
//! CRC-32. Further bytes may follow.

use serde::{Deserialize, Serialize};

use crate::error::Error;

pub(super) struct Envelope {
    pub magic: &'static [u8],
    /// The version that is written, and the highest that is read.
    pub version: u8,
}

impl Envelope {
    pub fn seal(&self, head: &impl Serialize, rest: &[u8]) -> Result<Vec<u8>, Error> {
        let head = postcard::to_allocvec(head).map_err(|error| Error::Stored(error.to_string()))?;
        Ok([self.magic, &[self.version], &head, &crc32fast::hash(&head).to_le_bytes(), rest].concat())
    }

    /// Checks the magic string and the version. Returns the version and the bytes that follow it.
    pub fn open<'a>(&self, bytes: &'a [u8]) -> Result<(u8, &'a [u8]), Error> {
        match bytes.strip_prefix(self.magic) {
            Some([version, body @ ..]) if (1..=self.version).contains(version) => Ok((*version, body)),
            Some([version, ..]) => Err(Error::Stored(format!("format {version} needs a later version of reknit"))),
            _ => Err(Error::Stored("it does not start with the expected signature".into())),
        }
    }
}

/// Parses the head and verifies its checksum. Returns the head and the bytes that follow the checksum.
pub(super) fn checked_head<'a, T: Deserialize<'a>>(body: &'a [u8]) -> Result<(T, &'a [u8]), Error> {
    let (head, rest) = postcard::take_from_bytes(body).map_err(|_| damaged())?;
    let sum = crc32fast::hash(&body[..body.len() - rest.len()]).to_le_bytes();
    Ok((head, rest.strip_prefix(&sum).ok_or_else(damaged)?))
}

pub(super) fn damaged() -> Error {
    Error::Stored("it is damaged".into())
}
