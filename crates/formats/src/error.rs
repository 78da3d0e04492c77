//! Why a file cannot be read: where, what, and what to do.

use std::{fmt, io};

/// Why a file cannot be read. Its message names the file and, where there is one, the line.
#[derive(Debug, thiserror::Error)]
pub struct ReadError {
    file: String,
    fault: Fault,
}

impl ReadError {
    /// The system's error, if the file could not be opened or read.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &self.fault.cause {
            Cause::Io(error) => Some(error),
            Cause::Content(_) => None,
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.file)?;
        if let Some(line) = self.fault.line {
            write!(formatter, ", line {line}")?;
        }
        match &self.fault.cause {
            Cause::Io(error) => write!(formatter, ": {error}"),
            Cause::Content(message) => write!(formatter, ": {message}"),
        }
    }
}

/// A [`ReadError`] that does not know its file yet.
#[derive(Debug)]
pub(crate) struct Fault {
    line: Option<u64>,
    cause: Cause,
}

#[derive(Debug)]
enum Cause {
    Io(io::Error),
    Content(String),
}

impl Fault {
    pub fn new(message: impl fmt::Display) -> Self {
        Self { line: None, cause: Cause::Content(message.to_string()) }
    }

    pub fn at(line: u64, message: impl fmt::Display) -> Self {
        Self { line: Some(line), ..Self::new(message) }
    }

    pub fn in_file(self, file: impl fmt::Display) -> ReadError {
        ReadError { file: file.to_string(), fault: self }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        // Errors of these kinds come from the decompressor, not from the system.
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::new("the compressed file is cut short"),
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData if error.raw_os_error().is_none() => {
                Self::new(format!("the compressed file is damaged: {error}"))
            }
            _ => Self { line: None, cause: Cause::Io(error) },
        }
    }
}

impl From<reknit_network::Error> for Fault {
    fn from(error: reknit_network::Error) -> Self {
        Self::new(error)
    }
}

/// A piece of the file as a message shows it: quoted, short, and without control characters.
pub(crate) fn shown(text: impl AsRef<[u8]>) -> String {
    const LONGEST: usize = 60;
    let text = String::from_utf8_lossy(text.as_ref());
    let start: String = text.chars().take(LONGEST).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}
