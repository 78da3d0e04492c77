//! What a line of a table shows before its delimiter is known.

use crate::text::cells::SPACES;
use crate::text::lines::trim;
use crate::text::number::is_missing_value;

/// From the likeliest. A comma may be a decimal mark, so it comes after the semicolon.
pub const DELIMITERS: [u8; 5] = [b'\t', b';', b',', b'|', SPACES];
pub const COMMENT_MARKERS: &[u8] = b"#%";

/// The text of one row, which has several of the file's lines if a quoted cell has line breaks.
#[derive(Clone)]
pub struct Line {
    pub number: u64,
    pub last_number: u64,
    pub text: Vec<u8>,
}

/// The one of `markers` that starts the line. A spreadsheet's error, such as `#N/A`, is a cell and no comment.
pub fn comment_marker(line: &[u8], markers: &[u8]) -> Option<u8> {
    let line = trim(line);
    let first_cell = || line.split(|byte| DELIMITERS.contains(byte)).next().unwrap_or_default();
    line.first().copied().filter(|first| markers.contains(first) && !is_missing_value(first_cell()))
}

/// Whether the line has nothing but delimiters, as a spreadsheet writes an empty row.
pub fn is_empty_row(line: &[u8]) -> bool {
    line.iter().all(|byte| DELIMITERS.contains(byte))
}

/// The delimiter that Excel's hint names, as in `sep=;`.
pub fn hinted_delimiter(line: &[u8]) -> Option<u8> {
    match line {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, rest @ ..] if is_empty_row(rest) => Some(*delimiter),
        _ => None,
    }
}
