//! Detects the encoding of a text, and decodes it.
//!
//! A text whose encoding is not stated is parsed as bytes, because delimiters and digits are the same in UTF-8 and in
//! every Windows code page. Only the names that we keep are decoded. That happens at the end, so that the guess of the
//! code page can use all of them.

use std::io::{self, Cursor, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use reknit_network::settings::ENCODING;

use crate::error::Fault;

/// Returns the encoding of a text that starts with `head`, if it is known without guessing a code page.
///
/// A byte-order mark has priority, then the user's `label`, and then the pattern of zero bytes that shows UTF-16.
pub fn stated(head: &[u8], label: Option<&str>) -> Result<Option<&'static Encoding>, Fault> {
    let chosen = label.map(|label| {
        let advice = "use a label such as utf-8, utf-16le, windows-1251 or shift_jis";
        for_label(label).ok_or_else(|| Fault::new(format!("the encoding {label:?} is unknown; {advice}")))
    });
    let chosen = chosen.transpose()?;
    if head.starts_with(b"\xFF\xFE\0\0") || head.starts_with(b"\0\0\xFE\xFF") {
        return Err(Fault::new("the text is in UTF-32; save it as UTF-8"));
    }
    Ok(Encoding::for_bom(head).map(|(encoding, _)| encoding).or(chosen).or_else(|| unmarked_utf16(head)))
}

/// Looks up an encoding by its name. It accepts the names that Windows and Python use, as well as those of the web.
pub fn for_label(label: &str) -> Option<&'static Encoding> {
    let label = label.to_ascii_lowercase();
    let label = match label.as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "cp874" => "windows-874",
        "latin-1" => "latin1",
        "utf-8-sig" => "utf-8",
        other => other,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}

/// Recognises UTF-16 without a byte-order mark. In UTF-16, each digit and delimiter has one zero byte, always on the
/// same side.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let units = head[..head.len().min(4096)].as_chunks::<2>().0;
    let zeros = [0, 1].map(|half| units.iter().filter(|unit| unit[half] == 0).count());
    // Names in other scripts have no zero bytes, so the zeros may be only a small share of the text.
    let leads = |half: usize| 16 * zeros[half] > units.len() && zeros[half] > 4 * zeros[1 - half] + 1;
    match (leads(0), leads(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

/// Decodes pieces of text that all come from one file. If any piece is not UTF-8, it also returns the code page that it
/// guessed.
pub fn decode_all(portions: Vec<Vec<u8>>) -> (Vec<String>, Option<&'static Encoding>) {
    let legacy = || portions.iter().map(Vec::as_slice).filter(|portion| str::from_utf8(portion).is_err());
    if legacy().next().is_none() {
        return (portions.into_iter().filter_map(|portion| String::from_utf8(portion).ok()).collect(), None);
    }
    let file_is_utf8 = is_mostly_utf8(portions.iter().map(Vec::as_slice));
    let has_stray_bytes = |portion: &[u8]| file_is_utf8 && is_mostly_utf8(std::iter::once(portion));
    let mut evidence = legacy().filter(|portion| !has_stray_bytes(portion)).peekable();
    let guessed = if evidence.peek().is_some() { guess(evidence) } else { WINDOWS_1252 };
    let decode = |bytes| guessed.decode_without_bom_handling(bytes).0;
    let texts = portions.iter().map(|portion| match has_stray_bytes(portion) {
        true => portion.utf8_chunks().map(|chunk| chunk.valid().to_owned() + &decode(chunk.invalid())).collect(),
        false => decode(portion).into_owned(),
    });
    (texts.collect(), Some(guessed))
}

/// Converts a stream to UTF-8 as it is read, and guesses the code page for each chunk.
///
/// This serves readers that look up each name as they meet it, and so cannot leave the decoding to the end.
pub struct Transcoder<R> {
    stream: R,
    decoded: Cursor<Vec<u8>>,
    /// The bytes that have been read beyond the last chunk. A chunk ends a little early, so that no character is split.
    waiting: Vec<u8>,
}

impl<R: Read> Transcoder<R> {
    pub fn new(stream: R) -> Self {
        Self { stream, decoded: Cursor::default(), waiting: Vec::new() }
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const CHUNK_BYTES: u64 = 1 << 20;
        if self.decoded.position() == self.decoded.get_ref().len() as u64 {
            let mut bytes = std::mem::take(&mut self.waiting);
            if self.stream.by_ref().take(CHUNK_BYTES).read_to_end(&mut bytes)? as u64 == CHUNK_BYTES {
                // In no code page is a line break, a space or a comma part of another character, so we can cut after
                // one.
                let last_break = bytes.iter().rposition(|&byte| byte <= b',');
                self.waiting = bytes.split_off(last_break.map_or(bytes.len(), |last| last + 1));
            }
            if str::from_utf8(&bytes).is_err() {
                let lines = bytes.split_inclusive(|byte| b"\n\r".contains(byte)).map(<[u8]>::to_vec);
                bytes = decode_all(lines.collect()).0.concat().into_bytes();
            }
            self.decoded = Cursor::new(bytes);
        }
        self.decoded.read(buffer)
    }
}

/// Whether the text should be treated as UTF-8.
///
/// This goes by the majority of the non-ASCII text. Text in a legacy code page is valid UTF-8 here and there by chance,
/// and UTF-8 text can have a few legacy bytes pasted into it.
pub fn is_mostly_utf8<'a>(portions: impl Iterator<Item = &'a [u8]>) -> bool {
    let (mut characters, mut strays) = (0, 0);
    for chunk in portions.flat_map(<[u8]>::utf8_chunks) {
        characters += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        strays += chunk.invalid().len();
    }
    characters >= 2 * strays
}

/// Guesses the code page of text that is not UTF-8.
pub fn guess<'a>(portions: impl Iterator<Item = &'a [u8]>) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for portion in portions.take(10_000) {
        detector.feed(portion, false);
        detector.feed(b" ", false);
    }
    detector.guess(None, Utf8Detection::Deny)
}

pub fn guess_note(encoding: &'static Encoding) -> String {
    format!("the text is not UTF-8 and was read as {}; if ids look wrong, give {ENCODING}", encoding.name())
}
