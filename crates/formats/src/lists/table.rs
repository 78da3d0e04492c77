//! The lines of a file that names vertices, and where its title, its header and its rows are.

use std::io::BufRead;
use std::path::Path;

use reknit_network::{Growth, Id, Ids};

use super::find::find_id;
use crate::error::{Fault, shown};
use crate::links::Header;
use crate::read::container;
use crate::text::cells::{Cells, SPACES};
use crate::text::input::Input;
use crate::text::lines::{Lines, trim};
use crate::text::number::{is_missing_value, is_number};
use crate::text::{encoding, names};
use crate::{ReadError, ReadOptions};

/// A file with an id on each line, with one line of them, or with a table that has them in its columns.
pub struct IdFile<'a> {
    path: &'a Path,
    /// What follows the colon.
    pub(super) column: Option<&'a str>,
}

impl<'a> IdFile<'a> {
    /// From `FILE` or `FILE:COLUMN`. A file whose own name has a colon comes first.
    pub fn named(text: &'a str) -> Self {
        match text
            .rsplit_once(':')
            .filter(|(file, _)| !Path::new(text).exists() && (*file == "-" || Path::new(file).is_file()))
        {
            Some((file, column)) => Self { path: Path::new(file), column: Some(column) },
            None => Self { path: Path::new(text), column: None },
        }
    }

    /// From a path, whatever its name.
    pub fn at(path: &'a Path) -> Self {
        Self { path, column: None }
    }

    /// The file, without the column.
    pub fn path(&self) -> &'a Path {
        self.path
    }

    /// The unpacked text, and the file's name.
    pub(super) fn input(
        &self,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<(Input<'static>, String), ReadError> {
        let (stream, name) = container::open(self.path)?;
        let unpacked = container::unpack(stream, &name, &ReadOptions::default()).and_then(|content| {
            let input = content.input;
            // `--part` is about the network's file, so its advice does not apply.
            notes.extend(content.notes.iter().filter_map(|note| note.split(';').next()).map(String::from));
            // The network's encoding need not be this file's, so it applies only to what is not UTF-8.
            let label = options.encoding.as_deref().filter(|_| str::from_utf8(input.head_lines()).is_err());
            match encoding::stated(input.head(), label)? {
                Some(encoding) => Ok(input.decoded(encoding)?),
                None => Ok(input),
            }
        });
        Ok((unpacked.map_err(|fault| fault.in_file(&name))?, name))
    }

    pub(super) fn open(&self, ids: &'a Ids, options: &ReadOptions) -> Result<Source<'a>, ReadError> {
        let mut notes = Vec::new();
        let (input, name) = self.input(options, &mut notes)?;
        Ok(Source { lines: Lines::new(Box::new(input.into_reader())), name, ids, notes })
    }

    /// Lets `parse` work on all lines, and puts the file's name before its faults and notes.
    pub(super) fn parse_whole<T>(
        &self,
        ids: &'a Ids,
        options: &ReadOptions,
        notes: &mut Vec<String>,
        parse: impl FnOnce(&[Line], &mut Vec<String>) -> Result<T, Fault>,
    ) -> Result<T, ReadError> {
        self.open(ids, options)?.parse_next(usize::MAX, notes, parse)
    }
}

/// A line that is neither blank nor a comment.
pub(super) struct Line {
    pub number: u64,
    pub text: String,
}

pub(super) struct Source<'a> {
    lines: Lines<Box<dyn BufRead + 'a>>,
    name: String,
    ids: &'a Ids,
    /// Those of unpacking it, until they are handed on.
    notes: Vec<String>,
}

impl Source<'_> {
    /// Lets `parse` work on up to `count` more lines, which are none only at the file's end.
    pub fn parse_next<T>(
        &mut self,
        count: usize,
        notes: &mut Vec<String>,
        parse: impl FnOnce(&[Line], &mut Vec<String>) -> Result<T, Fault>,
    ) -> Result<T, ReadError> {
        let mut own_notes = std::mem::take(&mut self.notes);
        let parsed = self.next_lines(count).and_then(|lines| parse(&lines, &mut own_notes));
        notes.extend(own_notes.iter().map(|note| format!("{}: {note}", self.name)));
        parsed.map_err(|fault| fault.in_file(&self.name))
    }

    fn next_lines(&mut self, count: usize) -> Result<Vec<Line>, Fault> {
        loop {
            let (mut numbers, mut texts, mut growth) = (Vec::new(), Vec::new(), Growth::default());
            while texts.len() < count && self.lines.advance_to_content()? {
                growth.add(4 * size_of::<Line>() + 2 * self.lines.line().len())?;
                numbers.push(self.lines.number());
                texts.push(trim(self.lines.line()).to_vec());
            }
            let is_last = texts.len() < count;
            let lines =
                encoding::decode_all(texts).0.into_iter().zip(numbers).map(|(text, number)| Line { number, text });
            let lines: Vec<_> = lines.filter(|line| self.is_content(&line.text)).collect();
            if is_last || !lines.is_empty() {
                return Ok(lines);
            }
        }
    }

    fn is_content(&self, text: &str) -> bool {
        let mut starts = [text, text.split([',', ';', '\t']).next().unwrap_or_default()].into_iter();
        // A spreadsheet's error, such as `#N/A`, is a cell that went wrong.
        let is_cell = |start: &str| find_id(self.ids, start).is_ok() || is_missing_value(start.as_bytes());
        let is_comment = text.starts_with(['#', '%']) && !starts.any(is_cell);
        !is_comment && !text.starts_with("sep=") && !text.bytes().all(|byte| b",;".contains(&byte))
    }
}

/// No line has a line break in it, so that stands for no delimiter.
pub(super) const NO_DELIMITER: u8 = b'\n';

pub(super) struct Layout {
    pub delimiter: u8,
    pub header: Header,
    /// The number of the header's line, or else of the first row's.
    pub line: u64,
    /// The index of the first row among the lines.
    pub first_row: usize,
}

impl Layout {
    /// `has_columns` says that the user has named a column, or that one alone would not do.
    pub fn of(lines: &[Line], ids: &Ids, has_columns: bool, notes: &mut Vec<String>) -> Result<Self, Fault> {
        let Some(last) = lines.last() else { return Err(Fault::new("the file has no ids")) };
        // A comma may be a decimal mark, so it comes after the semicolon.
        let splits = |&delimiter: &u8| Cells::of_line(last.text.as_bytes(), delimiter).count() > 1;
        let mut delimiters = [b'\t', b';', b',', SPACES].into_iter().filter(|_| !is_an_id(ids, last)).filter(splits);
        let shows_an_id = |&delimiter: &u8| cells(last, delimiter).iter().any(|cell| find_id(ids, cell).is_ok());
        let is_plausible = |&delimiter: &u8| delimiter != SPACES || ids.numbers().is_some();
        let first_with_id = delimiters.clone().filter(|it| has_columns || is_plausible(it)).find(shows_an_id);
        let delimiter = first_with_id.or_else(|| delimiters.find(is_plausible)).unwrap_or(NO_DELIMITER);

        let cells = |line: &Line| cells(line, delimiter);
        let is_row = |line: &Line| {
            let (cells, is_known) = (cells(line), |cell: &String| find_id(ids, cell).is_ok());
            // In `zone,2020`, the year may be an id too.
            let starts_a_header = cells.first().is_some_and(|first| is_id_name(first) && !is_known(first));
            is_an_id(ids, line) || cells.iter().any(is_known) && !starts_a_header
        };
        let first_known = lines.iter().position(is_row).unwrap_or(lines.len() - 1);
        let width = lines[first_known..].iter().map(|line| cells(line).len()).max().unwrap_or(1);
        // What follows a plain header is a row, even if its id is mistyped.
        let is_plain_header = |line: &Line| {
            let names = cells(line);
            delimiter != SPACES && width > 1 && names.len() == width && names.iter().any(|name| is_id_name(name))
        };
        let first_row = lines[..first_known].iter().rposition(is_plain_header).map_or(first_known, |header| header + 1);
        let (above, rows) = lines.split_at(first_row);

        let is_header = |line: &&Line| {
            let names = cells(line);
            let has_a_number = names.iter().any(|name| is_number(name.as_bytes()));
            names.iter().any(|name| is_id_name(name))
                || (width > 1 || has_columns) && names.len() >= width && !has_a_number
        };
        let header = above.last().filter(is_header);
        let title = &above[..above.len() - usize::from(header.is_some())];
        if let (Some(first), Some(end)) = (title.first(), title.last()) {
            // Any other first line may be a mistyped id, which must not vanish.
            let is_prose =
                |line: &Line| ids.numbers().is_some() && line.text.chars().filter(|it| it.is_alphabetic()).count() > 2;
            let is_set_off = header.is_some() || rows[0].number > end.number + 1 || end.text.ends_with(':');
            if !is_set_off && !title.iter().all(is_prose) {
                return Err(Fault::at(
                    first.number,
                    format!("the network has no vertex {}; if that is a title, start it with #", shown(&first.text)),
                ));
            }
            notes.push(format!(
                "the text from line {} was taken for a title; start a line with # to say so",
                first.number
            ));
        }

        let names = header.map(cells).unwrap_or_default();
        let line = header.unwrap_or(&rows[0]).number;
        let header = Header { width: width.max(names.len()), ..Header::named(names) };
        Ok(Self { delimiter, header, line, first_row: above.len() })
    }

    pub fn cells(&self, line: &Line) -> Cells {
        Cells::of_line(line.text.as_bytes(), self.delimiter)
    }

    /// The columns whose names say that they hold ids.
    pub fn id_columns(&self) -> Vec<usize> {
        let names = &self.header.names;
        let mut named: Vec<_> = (0..names.len()).filter(|&column| is_id_name(&names[column])).collect();
        if named.len() > 1 {
            named.retain(|&column| names::column_key(&names[column]) != "name");
        }
        named
    }

    /// The fault of a table whose columns the user must choose, by writing `form`.
    pub fn unclear(&self, form: &str) -> Fault {
        let Header { names, width, .. } = &self.header;
        let choices = if names.is_empty() { "its number".into() } else { format!("one of {}", names::listed(names)) };
        Fault::at(self.line, format!("the table has {width} columns; write {form} with {choices}"))
    }

    pub fn column(&self, wanted: &str) -> Result<usize, Fault> {
        self.header.column(wanted.trim()).map_err(|fault| fault.on_line(self.line))
    }
}

pub(super) fn vertex_in(ids: &Ids, line: &Line, cell: &[u8]) -> Result<u32, Fault> {
    find_id(ids, &String::from_utf8_lossy(cell)).map_err(|message| Fault::at(line.number, message))
}

fn cells(line: &Line, delimiter: u8) -> Vec<String> {
    Cells::of_line(line.text.as_bytes(), delimiter)
        .iter()
        .map(|cell| String::from_utf8_lossy(cell).into_owned())
        .collect()
}

/// Whether the whole line is one id.
pub(super) fn is_an_id(ids: &Ids, line: &Line) -> bool {
    ids.find(Id::Name(&names::clean_id(&line.text))).is_some()
}

/// Whether a column of this name holds ids.
pub(super) fn is_id_name(line: &str) -> bool {
    let key = names::column_key(line);
    let stem = key.strip_suffix('s').unwrap_or(&key);
    let stem = stem.strip_suffix("id").unwrap_or(stem);
    ["", "vertex", "node", "zone", "source", "target", "origin", "destination", "from", "to", "name", "osm"]
        .contains(&stem)
        && !key.is_empty()
}
