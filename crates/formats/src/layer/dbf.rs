//! Reads the `.dbf` file of a shapefile, which is a dBase table with the attributes of each shape.
//!
//! The crate `dbase` parses only the header, and we take each cell as the text that is stored in the file. That crate
//! would round some numbers to 32 bits. It would also skip deleted rows, which would pair the later rows with the wrong
//! shapes.

use std::io::Cursor;
use std::slice::ChunksExact;

use dbase::encoding::EncodingRs;
use dbase::{FieldType, ReaderBuilder};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::error::Fault;
use crate::text::encoding;

const DELETED: u8 = b'*';

pub struct Table<'a> {
    pub names: Vec<String>,
    /// The type of each column, and its width in bytes.
    fields: Vec<(FieldType, usize)>,
    /// The bytes of each row. The first byte says whether the row is deleted.
    records: ChunksExact<'a, u8>,
    encoding: &'static Encoding,
}

impl<'a> Table<'a> {
    /// Parses the header and chooses the text encoding.
    ///
    /// `label` is the encoding that the user has named, and `code_page` is the content of the `.cpg` file. If neither
    /// gives an encoding and the text is not UTF-8, the code page is guessed and a note says so.
    pub fn open(
        bytes: &'a [u8],
        label: Option<&str>,
        code_page: Option<&str>,
        notes: &mut Vec<String>,
    ) -> Result<Self, Fault> {
        let damaged = || Fault::new("the .dbf file is damaged or truncated");
        let header = |encoding: &'static Encoding| {
            ReaderBuilder::new()
                .with_encoding(EncodingRs::from(encoding))
                .build(Cursor::new(bytes))
                .map_err(|_| damaged())
        };
        let reader = header(WINDOWS_1252)?;
        let (start, width) =
            (reader.header().offset_to_first_record.into(), usize::from(reader.header().size_of_record));
        let records = bytes.get(start..).and_then(|rest| rest.get(..width * reader.header().num_records as usize));
        let fields: Vec<_> = reader.fields().iter().map(|it| (it.field_type(), usize::from(it.length()))).collect();
        let records =
            records.filter(|_| fields.iter().map(|field| field.1).sum::<usize>() < width).ok_or_else(damaged)?;

        let stated = encoding::stated(&[], label)?.or_else(|| of_code_page(code_page?));
        let encoding = stated.unwrap_or_else(|| match encoding::is_mostly_utf8(std::iter::once(records)) {
            true => UTF_8,
            false => {
                let guess = encoding::guess(records.split(|&byte| byte == b' ').filter(|word| !word.is_ascii()));
                notes.push(encoding::guess_note(guess));
                guess
            }
        });
        let names = header(encoding)?.fields().iter().map(|field| field.name().to_owned()).collect();
        Ok(Self { names, fields, records: records.chunks_exact(width), encoding })
    }

    pub fn row_count(&self) -> usize {
        self.records.len()
    }

    /// Yields the cells of each row, or `None` for a deleted row.
    pub fn rows(&self) -> impl Iterator<Item = Option<Vec<String>>> {
        self.records.clone().map(|record| {
            let mut rest = &record[1..];
            let cells =
                self.fields.iter().map(|&(kind, width)| self.cell(kind, rest.split_off(..width).unwrap_or_default()));
            (record[0] != DELETED).then(|| cells.collect())
        })
    }

    fn cell(&self, kind: FieldType, bytes: &[u8]) -> String {
        let text = self.encoding.decode_without_bom_handling(bytes).0;
        let text = text.trim_matches([' ', '\0']);
        match (kind, text) {
            (FieldType::Logical, "T" | "t" | "Y" | "y") => "true",
            (FieldType::Logical, "F" | "f" | "N" | "n") => "false",
            // A numeric cell that is filled with asterisks has no value.
            (FieldType::Numeric | FieldType::Float, _) if text.starts_with('*') => "",
            // dBase pads numbers with zeros, and `7.000` would not match the id or the code 7.
            (FieldType::Numeric | FieldType::Float, _) if text.contains('.') => {
                return text.parse::<f64>().map_or_else(|_| text.to_owned(), |number| number.to_string());
            }
            (FieldType::Character | FieldType::Numeric | FieldType::Float | FieldType::Date, _) => text,
            _ => "",
        }
        .to_owned()
    }
}

/// Returns the encoding that the text of a `.cpg` file names. That text is a label such as `UTF-8`, or the number of a
/// code page such as `1251`, `ANSI 1251` or `88591`.
fn of_code_page(text: &str) -> Option<&'static Encoding> {
    let number = text.trim_start_matches(|it: char| !it.is_ascii_digit());
    let by_number = match number.strip_prefix("8859") {
        Some(part) => format!("iso-8859-{}", part.trim_start_matches(['-', '_'])),
        None if number == "65001" => "utf-8".into(),
        None => format!("cp{number}"),
    };
    encoding::for_label(text).or_else(|| encoding::for_label(&by_number))
}
