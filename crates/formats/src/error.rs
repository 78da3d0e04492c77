//! The errors of the readers. A message says where the problem is, what it is, and what to do about it.
//!
//! Code inside the crate returns a `Fault`, and adds the line and other context on its way up. The function that knows
//! the file's name turns the `Fault` into the public [`ReadError`].

use std::{fmt, io};

use reknit_network::internal::Setting;

/// The error that is returned when a file cannot be read.
///
/// Its message names the file and, if the problem lies on one line, that line.
#[derive(Debug, thiserror::Error)]
pub struct ReadError {
    file: String,
    fault: Fault,
}

impl ReadError {
    /// Returns the underlying I/O error if opening or reading the file failed. Returns `None` if the problem is the
    /// file's content or a lack of memory.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &self.fault.cause {
            Cause::Io(error) => Some(error),
            Cause::Content(_) | Cause::Memory(_) => None,
        }
    }

    /// Returns whether reading failed because the network is too large for the free memory.
    pub fn is_out_of_memory(&self) -> bool {
        matches!(self.fault.cause, Cause::Memory(_))
    }

    /// Returns the name of the file that could not be read.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Returns the number of the line that caused the error, counted from 1. Returns `None` if the error is not about a
    /// single line.
    pub fn line(&self) -> Option<u64> {
        self.fault.line
    }

    /// Returns the error's message without the file's name and the line number.
    pub fn cause(&self) -> String {
        match &self.fault.cause {
            Cause::Io(error) => error.to_string(),
            Cause::Content(message) | Cause::Memory(message) => message.clone(),
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.file)?;
        if let Some(line) = self.fault.line {
            write!(formatter, ", line {line}")?;
        }
        write!(formatter, ": {}", self.cause())
    }
}

/// An error that does not know the name of its file yet. [`Fault::in_file`] turns it into a [`ReadError`].
#[derive(Debug)]
pub(crate) struct Fault {
    line: Option<u64>,
    cause: Cause,
}

#[derive(Debug)]
enum Cause {
    Io(io::Error),
    Content(String),
    Memory(String),
}

impl Fault {
    pub fn new(message: impl fmt::Display) -> Self {
        Self { line: None, cause: Cause::Content(message.to_string()) }
    }

    pub fn at(line: u64, message: impl fmt::Display) -> Self {
        Self { line: Some(line), ..Self::new(message) }
    }

    pub fn on_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    /// Removes the line number if it equals `unknown`, the caller's placeholder for an unknown line.
    pub fn unless_on_line(self, unknown: u64) -> Self {
        Self { line: self.line.filter(|&line| line != unknown), ..self }
    }

    /// Reports the line number as the number of a feature. This is for GIS layers, which have features and no lines.
    pub fn in_feature(mut self) -> Self {
        if let (Some(number), Cause::Content(message)) = (self.line.take(), &mut self.cause) {
            *message = format!("feature {number}: {message}");
        }
        self
    }

    /// Starts the message with the option whose value caused the error.
    pub fn about(self, setting: Setting) -> Self {
        self.within(&format!("for {setting}"))
    }

    /// Starts the message with the part of the input that caused the error, such as "in the matrix".
    pub fn within(mut self, place: &str) -> Self {
        if let Cause::Content(message) = &mut self.cause {
            *message = format!("{place}, {message}");
        }
        self
    }

    pub fn with_advice(mut self, advice: &str) -> Self {
        if let Cause::Content(message) = &mut self.cause {
            *message = format!("{message}; {advice}");
        }
        self
    }

    pub fn in_file(self, file: impl fmt::Display) -> ReadError {
        ReadError { file: file.to_string(), fault: self }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        // Errors of these kinds come from the decompressor, not from the system.
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::new("the compressed file is truncated"),
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData if error.raw_os_error().is_none() => {
                Self::new(format!("the compressed file is damaged: {error}"))
            }
            _ => Self { line: None, cause: Cause::Io(error) },
        }
    }
}

impl From<reknit_network::Error> for Fault {
    fn from(error: reknit_network::Error) -> Self {
        match error {
            reknit_network::Error::TooLargeForMemory { .. } => {
                Self { line: None, cause: Cause::Memory(error.to_string()) }
            }
            _ => Self::new(error),
        }
    }
}

/// Formats text from a file for a message: quotes it, shortens it, and escapes its control characters.
pub(crate) fn shown(text: impl AsRef<[u8]>) -> String {
    const LONGEST: usize = 60;
    let text = String::from_utf8_lossy(text.as_ref());
    let start: String = text.chars().take(LONGEST).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}
