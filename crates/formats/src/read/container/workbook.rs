//! Converts a sheet of an `.xlsx` workbook to CSV, so that it can be read like any other table. Each row becomes
//! exactly one line, so line numbers in messages are the sheet's row numbers.

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use reknit_network::internal::Growth;
use reknit_network::settings::PART;

use super::archive::{Archive, damaged};
use crate::decimal_mark::DecimalMark;
use crate::error::{Fault, shown};
use crate::text::names::{has_word, listed};

/// Excel's own limits on the size of a sheet.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

pub fn sheet_as_csv(
    mut archive: Archive,
    wanted: Option<&str>,
    decimal: Option<DecimalMark>,
    notes: &mut Vec<String>,
) -> Result<Vec<u8>, Fault> {
    check_unpacked_size(&mut archive)?;
    let mut workbook = Xlsx::new(archive.zip.into_inner()).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let sheets = sheets.filter(|sheet| wanted.is_some() || sheet.visible == SheetVisible::Visible);
    let mut names: Vec<_> = sheets.map(|sheet| sheet.name.clone()).collect();
    names.retain(|name| has_content(&mut workbook, name));
    let name = match wanted {
        Some(wanted) => names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase()),
        None => names.iter().find(|name| has_word(name, "link links edge edges")).or(names.first()),
    };
    let name = name.ok_or_else(|| match names.is_empty() {
        true => Fault::new("the workbook is empty"),
        false => Fault::new(format!("for {PART}, the workbook's sheets are {}", listed(&names))),
    })?;
    if wanted.is_none() && names.len() > 1 {
        notes.push(format!(
            "of the sheets {}, {} was read; give {} or another",
            listed(&names),
            shown(name),
            PART.with(name)
        ));
    }

    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut csv, mut growth, mut at) = (Vec::new(), Growth::default(), (0, 0));
    let mut first_uncalculated = None;
    while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
        let (text, (row, column)) = (text_of(&cell.value, decimal), cell.pos);
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            first_uncalculated.get_or_insert(u64::from(row) + 1);
        }
        if text.is_empty() {
            continue;
        }
        if (row, column) < at || (row, column) == at && !csv.is_empty() || row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(damaged("a cell is out of place"));
        }
        let (breaks, commas) = (row - at.0, if row > at.0 { column } else { column - at.1 });
        growth.add(2 * (breaks + commas) as usize + 2 * text.len())?;
        csv.extend(std::iter::repeat_n(b'\n', breaks as usize).chain(std::iter::repeat_n(b',', commas as usize)));
        let text = text.replace(['\n', '\r'], " ");
        csv.extend(if text.contains([',', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }.bytes());
        at = (row, column);
    }
    if let Some(row) = first_uncalculated {
        notes.push(format!("formulas without a stored value, first in row {row}, were read as empty; save the workbook from a spreadsheet"));
    }
    Ok(csv)
}

/// Checks that the unpacked workbook fits into memory. The parser keeps all of the workbook's strings, and may hold a
/// whole file of the archive, so we measure each file first.
fn check_unpacked_size(archive: &mut Archive) -> Result<(), Fault> {
    let mut growth = Growth::default();
    for index in 0..archive.zip.len() {
        let mut part = archive.zip.by_index(index).map_err(damaged)?;
        loop {
            match std::io::copy(&mut std::io::Read::take(&mut part, 1 << 20), &mut std::io::sink())? {
                0 => break,
                count => growth.add(3 * count as usize)?,
            }
        }
    }
    Ok(())
}

/// Whether a sheet has any non-empty cell. A sheet that cannot be read counts as having content, so that the later
/// attempt to read it reports the cause.
fn has_content(workbook: &mut Xlsx<std::io::Cursor<Vec<u8>>>, name: &str) -> bool {
    let Ok(mut cells) = workbook.worksheet_cells_reader(name) else { return true };
    std::iter::from_fn(|| cells.next_cell().transpose())
        .any(|cell| !cell.is_ok_and(|cell| *cell.get_value() == DataRef::Empty))
}

fn text_of(value: &DataRef<'_>, decimal: Option<DecimalMark>) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(whole) => whole.to_string(),
        DataRef::Float(real) => {
            let text = real.to_string();
            // With a fourth decimal digit, the mark cannot be mistaken for a thousands separator.
            let padding = if text.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3) { "0" } else { "" };
            text.replace('.', if decimal == Some(DecimalMark::Comma) { "," } else { "." }) + padding
        }
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(truth) => truth.to_string(),
        // Excel stores a date or a time as a number of days. Nobody means that as a weight or an id, so we make it a
        // text that is not a number.
        DataRef::DateTime(time) => format!("date or time {}", time.as_f64()),
        DataRef::Error(error) => error.to_string(),
    }
}
