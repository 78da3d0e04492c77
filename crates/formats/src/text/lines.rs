//! Numbered lines of bounded length, whichever way they end.

use std::io::BufRead;

use crate::error::Fault;

/// The longest line, quoted cell or XML element. The geometry of a long road takes some hundred kilobytes.
pub const MAX_LINE_BYTES: usize = 16 << 20;

#[derive(Clone)]
pub struct Lines<R> {
    reader: R,
    line: Vec<u8>,
    number: u64,
    after_carriage_return: bool,
}

impl<R: BufRead> Lines<R> {
    pub fn new(reader: R) -> Self {
        Self { reader, line: Vec::new(), number: 0, after_carriage_return: false }
    }

    /// Moves to the next line, if there is one. A line ends with LF, CRLF or CR.
    pub fn advance(&mut self) -> Result<bool, Fault> {
        self.line.clear();
        self.number += 1;
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                return Ok(!self.line.is_empty());
            }
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let length = end.unwrap_or(buffer.len());
            if self.line.len() + length > MAX_LINE_BYTES {
                return Err(too_long(self.number, "the line"));
            }
            self.line.extend_from_slice(&buffer[..length]);
            self.after_carriage_return = buffer.get(length) == Some(&b'\r');
            self.reader.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(true);
            }
        }
    }

    /// Moves to the next line that is neither blank nor the code fence of a pasted text.
    pub fn advance_to_content(&mut self) -> Result<bool, Fault> {
        while self.advance()? {
            let line = trim(&self.line);
            if !line.is_empty() && !line.starts_with(b"```") {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn line(&self) -> &[u8] {
        &self.line
    }

    pub fn number(&self) -> u64 {
        self.number
    }
}

pub fn too_long(line: u64, what: &str) -> Fault {
    Fault::at(line, format!("{what} is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20))
}

/// Strips white space, padding NULs, DOS's end-of-file mark, and the byte-order marks that joining files leaves.
pub fn trim(mut text: &[u8]) -> &[u8] {
    loop {
        text = match text {
            [b'!'..=b'~', .., b'!'..=b'~'] => return text,
            [b' ' | b'\t'..=b'\r' | 0 | 0x1A, rest @ ..] | [rest @ .., b' ' | b'\t'..=b'\r' | 0 | 0x1A] => rest,
            [0xEF, 0xBB, 0xBF, rest @ ..] => rest,
            _ => return text,
        };
    }
}

/// The words between runs of white space, no-break spaces included.
pub fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let space_at = |text: &[u8]| match text {
        [b' ' | b'\t'..=b'\r', ..] => 1,
        [0xC2, 0xA0, ..] => 2,
        _ => 0,
    };
    let mut rest = trim(line);
    std::iter::from_fn(move || {
        while space_at(rest) > 0 {
            rest = &rest[space_at(rest)..];
        }
        let is_end = |(start, byte): (usize, &u8)| !byte.is_ascii_graphic() && space_at(&rest[start..]) > 0;
        let length = rest.iter().enumerate().position(is_end).unwrap_or(rest.len());
        let word;
        (word, rest) = rest.split_at(length);
        (length > 0).then_some(word)
    })
}
