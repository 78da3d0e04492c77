//! Tells a peer with `rows = "asked"` which rows to write, but only once its timings are over.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ChildStdin;
use std::thread;

use crate::answer::is_ready;

pub(crate) struct Question {
    /// The peer's standard input and the text for it, until that is sent.
    unsent: Option<(ChildStdin, String)>,
    output: File,
    /// The start of a line that the peer has not ended yet.
    partial_line: Vec<u8>,
}

impl Question {
    /// `output` is the file that takes the peer's standard output. Without rows there is nothing to ask.
    pub fn new(input: Option<ChildStdin>, rows: Option<&[u32]>, output: &Path) -> io::Result<Self> {
        let text = rows.map(|rows| rows.iter().map(|row| format!("{row}\n")).collect());
        Ok(Self { unsent: input.zip(text), output: File::open(output)?, partial_line: Vec::new() })
    }

    /// Whether the peer has yet to say that it is ready.
    pub fn is_open(&self) -> bool {
        self.unsent.is_some()
    }

    /// Reads what the peer has printed since the last call, and sends the rows if that includes `ready`.
    pub fn ask_if_ready(&mut self) -> io::Result<()> {
        if !self.is_open() {
            return Ok(());
        }
        self.output.read_to_end(&mut self.partial_line)?;
        let end = self.partial_line.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let lines: Vec<_> = self.partial_line.drain(..end).collect();
        if let Some((mut input, text)) = self.unsent.take_if(|_| String::from_utf8_lossy(&lines).lines().any(is_ready))
        {
            // A peer that does not read would block this write, and the caller must stay free to time it out.
            thread::spawn(move || input.write_all(text.as_bytes()));
        }
        Ok(())
    }
}
