//! A stream whose start can be looked at before it is read.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::encoding::Transcoder;

/// How much of a file decides its format and its layout.
const HEAD_BYTES: usize = 1 << 20;

type Stream<'a> = Box<dyn Read + Send + 'a>;

pub struct Input<'a> {
    head: Vec<u8>,
    rest: Stream<'a>,
    is_whole: bool,
}

impl<'a> Input<'a> {
    pub fn new(stream: impl Read + Send + 'a) -> io::Result<Self> {
        Self { head: Vec::new(), rest: Box::new(stream), is_whole: false }.with_head_of(HEAD_BYTES)
    }

    /// The same stream, of which this many bytes can be looked at.
    pub fn with_head_of(mut self, bytes: usize) -> io::Result<Self> {
        self.rest.by_ref().take(bytes.saturating_sub(self.head.len()) as u64).read_to_end(&mut self.head)?;
        let is_whole = self.head.len() < bytes;
        // A terminal that has signalled its end would wait again if it were asked again.
        Ok(Self { rest: if is_whole { Box::new(io::empty()) } else { self.rest }, is_whole, ..self })
    }

    /// The same text in UTF-8, with a guessed code page wherever it has other bytes.
    pub fn in_utf8(self) -> io::Result<Self> {
        Self::new(Transcoder::new(self.into_reader()))
    }

    /// The same text in UTF-8, without a byte-order mark.
    pub fn decoded(self, encoding: &'static Encoding) -> io::Result<Self> {
        let mut decoder = DecodeReaderBytesBuilder::new();
        Self::new(decoder.encoding(Some(encoding)).bom_override(true).build(self.into_reader()))
    }

    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// Whether the head is all that there is.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// The lines that lie wholly in the head.
    pub fn head_lines(&self) -> &[u8] {
        if self.is_whole() {
            return &self.head;
        }
        &self.head[..memchr::memrchr2(b'\n', b'\r', &self.head).unwrap_or(self.head.len())]
    }

    pub fn into_reader(self) -> impl BufRead + Send + 'a {
        BufReader::with_capacity(1 << 16, Cursor::new(self.head).chain(self.rest))
    }
}
