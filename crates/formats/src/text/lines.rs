//! Reads a text line by line, counts the lines, and limits their length. Lines may end with LF, CRLF or CR.

use std::io::BufRead;

use crate::error::Fault;

/// The limit on the length of a line, a quoted cell or an XML element. It is generous because the geometry of a long
/// road takes several hundred kilobytes.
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

    /// Moves to the next line, and returns whether there is one.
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

    /// Moves to the next line that has content, and returns whether there is one. It skips blank lines, and the
    /// Markdown code fences that a pasted text may have.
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

/// Removes white space from both ends of a text, along with NUL padding and DOS's end-of-file mark. It also removes a
/// leading byte-order mark, which concatenating files can leave on any line.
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

/// Splits a line into words at runs of white space. No-break spaces count as white space.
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
