//! Which encoding a text has.
//!
//! A text that does not say is read as bytes, since separators and digits are the same in UTF-8 and in every Windows
//! code page. Only the names that matter are decoded, at the end, when all of them can inform the guess.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::Fault;

/// The encoding that the text's start shows, or else the one that the user names.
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

/// Knows the names that Windows and Python use, besides those of the web.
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

/// In UTF-16, every other byte of digits and separators is zero.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let units = head[..head.len().min(4096)].as_chunks::<2>().0;
    let mostly = |half: usize| 2 * units.iter().filter(|unit| unit[half] == 0).count() > units.len();
    match (mostly(0), mostly(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

/// Decodes pieces of one file. Also gives the code page that was guessed, if any piece is not UTF-8.
pub fn decode_all(pieces: Vec<Vec<u8>>) -> (Vec<String>, Option<&'static Encoding>) {
    let is_legacy = |piece: &[u8]| str::from_utf8(piece).is_err();
    let legacy = pieces.iter().filter(|piece| is_legacy(piece)).count();
    // Legacy text can be valid UTF-8 by chance, and a UTF-8 file can have a few legacy pieces pasted in.
    let all_legacy = 2 * legacy > pieces.iter().filter(|piece| !piece.is_ascii()).count();
    let guessed = (legacy > 0).then(|| guess(pieces.iter().map(Vec::as_slice).filter(|piece| is_legacy(piece))));
    let decode = |piece: Vec<u8>| {
        let encoding = guessed.filter(|_| all_legacy || is_legacy(&piece)).unwrap_or(UTF_8);
        encoding.decode_without_bom_handling(&piece).0.into_owned()
    };
    (pieces.into_iter().map(decode).collect(), guessed)
}

/// The likeliest code page of text that is not UTF-8.
pub fn guess<'a>(pieces: impl Iterator<Item = &'a [u8]>) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for piece in pieces.take(10_000) {
        detector.feed(piece, false);
        detector.feed(b" ", false);
    }
    detector.guess(None, Utf8Detection::Deny)
}

pub fn guess_note(encoding: &'static Encoding) -> String {
    format!("the text is not UTF-8 and was read as {}; if ids look wrong, give --encoding", encoding.name())
}
