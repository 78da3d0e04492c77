//! Recognises the *asides* of a table: rows that hold units or totals instead of data, and so must be skipped.
//!
//! In this file, `keys` are the columns that hold a row's ids.

use crate::text::cells::Cells;
use crate::text::names::{has_weight_word, has_word, plain_name};
use crate::text::number::is_number;

const TOTALS: &str = "total totals subtotal sum summe gesamt totale totaal somme suma razem итого всего 合計 合计 总计";
const UNITS: &str = "s h ft kph mph veh";

/// Returns whether `row`, the first row under a header, gives the units of the columns. `next` is the row below it.
pub fn is_units(row: &Cells, next: Option<&Cells>, keys: &[usize]) -> bool {
    let is_unit = |cell: &[u8]| {
        let text = String::from_utf8_lossy(cell);
        text.starts_with(['[', '(']) || has_weight_word(&text) || has_word(&text, UNITS)
    };
    let has_no_ids = keys.iter().all(|&key| !String::from_utf8_lossy(row.get(key)).contains(char::is_alphanumeric));
    let mut others = (0..row.width()).filter(|column| !keys.contains(column));
    !row.iter().any(is_number)
        && next.is_some_and(|next| {
            has_no_ids || others.any(|column| is_unit(row.get(column)) && is_number(next.get(column)))
        })
}

/// Returns whether a row is labelled as the total of the others.
///
/// A vertex or a road may be called `Total` too, so the word alone is not enough. It must stand in a column where the
/// `first` data row has a number, or one of the ids must be empty, or all the ids must be such labels.
pub fn is_total(row: &Cells, first: &Cells, keys: &[usize]) -> bool {
    let Some(column) = row.iter().position(|cell| !cell.is_empty()) else { return false };
    let label = row.get(column);
    let lacks_an_id = || keys.iter().any(|&key| matches!(row.get(key), b"" | b"-"));
    let is_named =
        || has_word(&String::from_utf8_lossy(label), TOTALS) && (is_number(first.get(column)) || lacks_an_id());
    // Splitting a cell into words is slow, so ordinary rows are ruled out first.
    let has_one_id = || keys[1..].iter().all(|&key| row.get(key) == row.get(keys[0]));
    let may_be = !label[0].is_ascii_digit() && (is_number(first.get(column)) || lacks_an_id() || has_one_id());
    may_be && (keys.iter().all(|&key| is_margin(row.get(key))) || is_named())
}

pub fn totals_note(line: u64) -> String {
    format!("line {line} seems to be a row of totals, and such rows were skipped")
}

/// Returns whether the whole cell is a label for totals, such as the `All` or `Grand Total` in a pivot table's margin.
pub fn is_margin(cell: &[u8]) -> bool {
    let name = plain_name(&String::from_utf8_lossy(cell));
    let total = name.trim_start_matches("grand_");
    name == "all" || TOTALS.split(' ').any(|word| word == total)
}
