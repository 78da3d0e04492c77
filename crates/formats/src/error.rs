//! Why a file cannot be read: where, what, and what to do.

use std::{fmt, io};

use reknit_network::internal::Setting;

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
            Cause::Content(_) | Cause::Memory(_) => None,
        }
    }

    /// Whether the network is too large for the free memory.
    pub fn is_out_of_memory(&self) -> bool {
        matches!(self.fault.cause, Cause::Memory(_))
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line at fault, if it is one line.
    pub fn line(&self) -> Option<u64> {
        self.fault.line
    }

    /// The message without the file and the line.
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

    /// Names no line in place of this one.
    pub fn unless_on_line(self, unknown: u64) -> Self {
        Self { line: self.line.filter(|&line| line != unknown), ..self }
    }

    /// For a file whose rows are the features of a layer, and not lines.
    pub fn in_feature(mut self) -> Self {
        if let (Some(number), Cause::Content(message)) = (self.line.take(), &mut self.cause) {
            *message = format!("feature {number}: {message}");
        }
        self
    }

    /// Says which option's value is at fault.
    pub fn about(self, setting: Setting) -> Self {
        self.within(&format!("for {setting}"))
    }

    /// Says which part of the input is at fault, in words such as "in the matrix".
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
        match error {
            reknit_network::Error::TooLargeForMemory { .. } => {
                Self { line: None, cause: Cause::Memory(error.to_string()) }
            }
            _ => Self::new(error),
        }
    }
}

/// Text of the file as a message shows it: quoted, short, and without control characters.
pub(crate) fn shown(text: impl AsRef<[u8]>) -> String {
    const LONGEST: usize = 60;
    let text = String::from_utf8_lossy(text.as_ref());
    let start: String = text.chars().take(LONGEST).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}
