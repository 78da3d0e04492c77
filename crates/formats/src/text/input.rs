//! An input stream that keeps its start, the *head*, in a buffer. The format and the layout of a file can then be
//! detected before the stream is consumed, even if it is a pipe.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::encoding::Transcoder;

/// The number of bytes at the start of a file from which its format and its layout are detected.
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

    /// Reads ahead until the head has `bytes` bytes, or the stream ends.
    pub fn with_head_of(mut self, bytes: usize) -> io::Result<Self> {
        self.rest.by_ref().take(bytes.saturating_sub(self.head.len()) as u64).read_to_end(&mut self.head)?;
        let is_whole = self.head.len() < bytes;
        // We drop a stream that has ended, because a terminal would wait for more input if it were read again.
        Ok(Self { rest: if is_whole { Box::new(io::empty()) } else { self.rest }, is_whole, ..self })
    }

    /// Converts the stream to UTF-8, guessing the code page wherever the bytes are not valid UTF-8.
    pub fn in_utf8(self) -> io::Result<Self> {
        Self::new(Transcoder::new(self.into_reader()))
    }

    /// Converts the stream from `encoding` to UTF-8, and removes any byte-order mark.
    pub fn decoded(self, encoding: &'static Encoding) -> io::Result<Self> {
        let mut decoder = DecodeReaderBytesBuilder::new();
        Self::new(decoder.encoding(Some(encoding)).bom_override(true).build(self.into_reader()))
    }

    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// Whether the head holds the whole stream.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Returns the head without its last line, if that line may be incomplete.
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
