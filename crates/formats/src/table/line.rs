//! One line of a table, and the tests that can be made on it before the delimiter is known.

use crate::text::cells::SPACES;
use crate::text::lines::trim;
use crate::text::number::is_missing_value;

/// The possible delimiters, with the most likely first. A comma may be a decimal mark, so it comes after the semicolon.
pub const DELIMITERS: [u8; 5] = [b'\t', b';', b',', b'|', SPACES];
pub const COMMENT_MARKERS: &[u8] = b"#%";

/// The text of one row. It spans several lines of the file if a quoted cell contains line breaks.
#[derive(Clone)]
pub struct Line {
    /// The number of the row's first line in the file.
    pub number: u64,
    /// The number of its last line.
    pub last_number: u64,
    pub text: Vec<u8>,
}

/// Returns the marker with which the line starts, if the line is a comment. A spreadsheet's error value, such as
/// `#N/A`, is a cell and does not start a comment.
pub fn comment_marker(line: &[u8], markers: &[u8]) -> Option<u8> {
    let line = trim(line);
    let first_cell = || line.split(|byte| DELIMITERS.contains(byte)).next().unwrap_or_default();
    line.first().copied().filter(|first| markers.contains(first) && !is_missing_value(first_cell()))
}

/// Returns whether the line has nothing but delimiters, which is how a spreadsheet writes an empty row.
pub fn is_empty_row(line: &[u8]) -> bool {
    line.iter().all(|byte| DELIMITERS.contains(byte))
}

/// Returns the delimiter that the line declares, if it is a hint for Excel such as `sep=;`.
pub fn hinted_delimiter(line: &[u8]) -> Option<u8> {
    match line {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, rest @ ..] if is_empty_row(rest) => Some(*delimiter),
        _ => None,
    }
}
