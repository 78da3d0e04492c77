//! Reads the first lines of a table, from which its layout is then detected.

use std::cell::OnceCell;

use encoding_rs::Encoding;

use super::line::{DELIMITERS, Line, comment_marker, hinted_delimiter, is_empty_row};
use super::subject::Subject;
use crate::error::Fault;
use crate::text::cells::Cells;
use crate::text::encoding;
use crate::text::input::Input;
use crate::text::lines::{Lines, trim};

/// The most lines in a sample, not counting comments.
const SAMPLE_LINES: usize = 200;

/// The first lines of a table, sorted into comments and other lines.
#[derive(Default)]
pub struct Sample {
    /// The comment lines, each with the number of `lines` above it. They are kept because SNAP and NumPy name the
    /// columns in a comment.
    pub comments: Vec<(usize, Line)>,
    /// The lines that are neither comments nor empty.
    pub lines: Vec<Line>,
    /// The delimiter, if the user or a `sep=` line in the file states it.
    pub delimiter: Option<u8>,
    /// Whether the sample covers the whole file.
    pub is_whole: bool,
    /// A cache of the cells of `lines` under each delimiter that has been tried, indexed by the delimiter's byte.
    splits: Vec<OnceCell<Vec<Cells>>>,
    code_page: OnceCell<Option<&'static Encoding>>,
}

impl Sample {
    /// Takes the sample from the start of `input`. `delimiter` and `skip_lines` come from the user's options.
    pub fn of<S: Subject>(
        input: &Input<'_>,
        subject: &S,
        delimiter: Option<u8>,
        skip_lines: u64,
    ) -> Result<Self, Fault> {
        let mut sample = Self { delimiter, splits: vec![OnceCell::new(); 256], ..Self::default() };
        let mut lines = Lines::new(input.head_lines());
        while sample.lines.len() < SAMPLE_LINES && lines.advance_to_content()? {
            let (number, text) = (lines.number(), lines.line());
            if number <= skip_lines || is_empty_row(text) {
                continue;
            }
            let is_claimed = |&delimiter: &u8| subject.claims(&Cells::of_line(text, delimiter), None);
            if let Some(delimiter) = hinted_delimiter(text) {
                sample.delimiter.get_or_insert(delimiter);
            } else if comment_marker(text, S::COMMENT_MARKERS).is_none() || subject.delimiters().iter().any(is_claimed)
            {
                sample.lines.push(whole_row(&mut lines, sample.delimiter)?);
            } else {
                let mut line = Line { number, last_number: number, text: text.to_vec() };
                // Once the header is known, this may turn out to be a row, such as a point with the id `#1`.
                if S::RECOGNISES_ROWS && trim(text).get(1).is_some_and(u8::is_ascii_digit) {
                    line = whole_row(&mut lines, sample.delimiter)?;
                }
                sample.comments.push((sample.lines.len(), line));
            }
        }
        sample.is_whole = input.is_whole() && sample.lines.len() < SAMPLE_LINES;
        Ok(sample)
    }

    /// Returns the cells of each of `lines`, split at `delimiter`.
    pub fn cells(&self, delimiter: u8) -> &[Cells] {
        let split = || self.lines.iter().map(|line| Cells::of_line(&line.text, delimiter)).collect();
        self.splits[usize::from(delimiter)].get_or_init(split)
    }

    /// Decodes the cells as column names. If they are not UTF-8, the code page is guessed from all lines of the sample,
    /// because a few short names are too little evidence.
    pub fn names(&self, cells: &Cells) -> Vec<String> {
        let guess = || {
            let lines = self.comments.last().map(|(_, line)| line).into_iter().chain(&self.lines);
            let portions = lines.flat_map(|line| line.text.split(|byte| b"\t;,".contains(byte)));
            encoding::decode_all(portions.map(<[u8]>::to_vec).collect()).1
        };
        let name = |cell: &[u8]| match str::from_utf8(cell).err().and_then(|_| *self.code_page.get_or_init(guess)) {
            Some(code_page) => code_page.decode_without_bom_handling(cell).0.into_owned(),
            None => String::from_utf8_lossy(cell).into_owned(),
        };
        cells.iter().map(name).collect()
    }
}

/// Reads the row that starts on the current line. The row spans further lines if, under some delimiter, a quoted cell
/// opens on this line and closes properly on a later one.
fn whole_row(lines: &mut Lines<&[u8]>, stated: Option<u8>) -> Result<Line, Fault> {
    let (number, mut text) = (lines.number(), lines.line().to_vec());
    let end_with = |delimiter: u8| {
        let mut ahead = lines.clone();
        Cells::default().read(&mut ahead, stated.unwrap_or(delimiter)).ok().map(|()| ahead.number())
    };
    let ends = DELIMITERS.into_iter().filter(|_| text.contains(&b'"')).filter_map(end_with);
    let last_number = ends.max().unwrap_or(number);
    while lines.number() < last_number && lines.advance()? {
        text.push(b'\n');
        text.extend_from_slice(lines.line());
    }
    Ok(Line { number, last_number, text })
}
