//! A shapefile's attributes, which are a dBase table.
//!
//! The crate `dbase` reads the header. The cells are taken as the text that they are stored as, because that crate rounds
//! some numbers to 32 bits, and skips deleted rows, which would pair the later ones with the wrong shapes.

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
    /// Each column's type and width.
    fields: Vec<(FieldType, usize)>,
    /// Each starts with a byte that says whether it is deleted.
    records: ChunksExact<'a, u8>,
    encoding: &'static Encoding,
}

impl<'a> Table<'a> {
    /// `label` is the user's encoding, and `code_page` the content of the `.cpg` file.
    pub fn open(
        bytes: &'a [u8],
        label: Option<&str>,
        code_page: Option<&str>,
        notes: &mut Vec<String>,
    ) -> Result<Self, Fault> {
        let damaged = || Fault::new("the .dbf file is damaged or cut short");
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

    /// Each row's cells, or `None` if it is deleted.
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
            // Asterisks are a missing number.
            (FieldType::Numeric | FieldType::Float, _) if text.starts_with('*') => "",
            // The padding of `7.000` would keep it from matching the id or the code 7.
            (FieldType::Numeric | FieldType::Float, _) if text.contains('.') => {
                return text.parse::<f64>().map_or_else(|_| text.to_owned(), |number| number.to_string());
            }
            (FieldType::Character | FieldType::Numeric | FieldType::Float | FieldType::Date, _) => text,
            _ => "",
        }
        .to_owned()
    }
}

/// A `.cpg` file holds a label such as `UTF-8`, or a bare number such as `1251`, `ANSI 1251` or `88591`.
fn of_code_page(text: &str) -> Option<&'static Encoding> {
    let number = text.trim_start_matches(|it: char| !it.is_ascii_digit());
    let by_number = match number.strip_prefix("8859") {
        Some(part) => format!("iso-8859-{}", part.trim_start_matches(['-', '_'])),
        None if number == "65001" => "utf-8".into(),
        None => format!("cp{number}"),
    };
    encoding::for_label(text).or_else(|| encoding::for_label(&by_number))
}
