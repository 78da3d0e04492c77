//! The filters `--keep` and `--drop`, which select links by their cell in one column. A cell matches if it equals one
//! of the given values, or is a list that contains one.

use std::collections::BTreeSet;

use reknit_network::internal::Setting;
use reknit_network::settings::{DROP, KEEP};

use super::header::{Header, Row};
use crate::error::{Fault, shown};
use crate::options::{Keep, ReadOptions};
use crate::text::names::{clean_id, listed};

/// The most distinct cells of a column that are remembered for messages.
const REMEMBERED: usize = 30;

/// The first few distinct cells of a column.
#[derive(Default)]
pub struct Seen(BTreeSet<Vec<u8>>);

impl Seen {
    pub fn add(&mut self, cell: &[u8]) {
        if self.0.len() < REMEMBERED && cell.len() < 1000 && !self.0.contains(cell) {
            self.0.insert(cell.to_vec());
        }
    }

    pub fn cells(&self) -> impl ExactSizeIterator<Item = &[u8]> + Clone {
        self.0.iter().map(Vec::as_slice)
    }

    /// Returns the distinct items that the cells list, in sorted order.
    pub fn items(&self, has_letters: bool) -> Vec<String> {
        let items: BTreeSet<_> =
            self.cells().flat_map(|cell| items(&String::from_utf8_lossy(cell), has_letters)).collect();
        items.into_iter().collect()
    }
}

/// Splits a cell into the items that it lists, as in `a;b`, `a, b`, `a|b` or Python's `['a', 'b']`. With `has_letters`,
/// `ab` is a list of two items too.
fn items(cell: &str, has_letters: bool) -> Vec<String> {
    if has_letters && cell.chars().all(|letter| letter.is_ascii_alphabetic()) {
        return cell.chars().map(String::from).collect();
    }
    let bare = |item: &str| item.trim_matches(|it: char| it.is_whitespace() || "[]{}'\"".contains(it)).to_owned();
    cell.split([',', ';', '|']).map(bare).filter(|item| !item.is_empty()).collect()
}

/// One `--keep` or `--drop`, with a record of the values that it has met.
pub struct Filter {
    pub column: usize,
    /// The values to match. Each has the user's spelling, its normalised form, and whether some row has matched it.
    wanted: Vec<(String, String, bool)>,
    has_letters: bool,
    /// Whether matching links are left out (`--drop`) rather than kept (`--keep`).
    drops: bool,
    /// Some of the cells that did not match, as examples for messages.
    others: Seen,
}

impl Filter {
    /// Creates the filters that the options ask for. `letters` is the column whose cells list single letters, if any.
    pub fn all(header: &Header, options: &ReadOptions, letters: Option<usize>) -> Result<Vec<Self>, Fault> {
        let filter = |(keep, drops): (&Keep, bool)| {
            let column = header.column(&keep.column).map_err(|fault| match keep.column.ends_with(['<', '>', '!']) {
                true => Fault::new(format!(
                    "{}: there is no column {}; a condition can only test for equal values, as in COLUMN=A,B",
                    setting(drops),
                    shown(&keep.column)
                )),
                false => fault.about(setting(drops)),
            })?;
            let has_letters = letters == Some(column) && keep.values.iter().all(|value| value.len() <= 1);
            let wanted = keep.values.iter().map(|it| (it.clone(), comparable(it, has_letters), false)).collect();
            Ok(Self { column, wanted, has_letters, drops, others: Seen::default() })
        };
        options.keep.iter().map(|it| (it, false)).chain(options.drop.iter().map(|it| (it, true))).map(filter).collect()
    }

    pub fn drops(&self) -> bool {
        self.drops
    }

    pub fn keeps(&mut self, row: &(impl Row + ?Sized)) -> bool {
        self.keeps_cell(row.text(self.column))
    }

    pub fn keeps_cell(&mut self, cell: &[u8]) -> bool {
        let text = String::from_utf8_lossy(cell);
        let mut is_match = false;
        for item in items(&text, self.has_letters).iter().map(String::as_str).chain([&*text]) {
            let item = comparable(item, self.has_letters);
            for (.., was_met) in self.wanted.iter_mut().filter(|(_, value, _)| *value == item) {
                (*was_met, is_match) = (true, true);
            }
        }
        if !is_match {
            self.others.add(cell);
        }
        is_match != self.drops
    }

    /// Whether a cell such as `car/bus` would match if its slashes and plus signs separated the items of a list.
    fn may_list_a_wanted_value(&self, cell: &[u8]) -> bool {
        let is_wanted = |item: &str| self.wanted.iter().any(|(_, value, _)| *value == comparable(item.trim(), false));
        let text = String::from_utf8_lossy(cell);
        text.contains(['/', '+']) && text.split(['/', '+']).filter(|item| !item.is_empty()).any(is_wanted)
    }

    /// Reports the values that no row matched, once all rows have been seen. Fails if this is a `--keep` that matched
    /// no row at all.
    pub fn finish(&self, header: &Header, notes: &mut Vec<String>) -> Result<(), Fault> {
        let title = header.title(self.column);
        let unmet: Vec<_> = self.wanted.iter().filter(|(.., was_met)| !was_met).map(|(value, ..)| value).collect();
        if !unmet.is_empty() {
            let cause = format!("{}: no link has {} in {title}", setting(self.drops), listed(unmet.iter().copied()));
            let examples = || match listed(&self.others.items(self.has_letters)) {
                values if values.is_empty() => "it is empty for every link".into(),
                values => format!("its values include {values}"),
            };
            match (unmet.len() == self.wanted.len(), self.drops) {
                (true, false) => return Err(Fault::new(format!("{cause}; {}", examples()))),
                (true, true) => notes.push(format!("{cause}, so it leaves out nothing; {}", examples())),
                (false, _) => notes.push(cause),
            }
        }
        if let Some(cell) = self.others.cells().find(|cell| self.may_list_a_wanted_value(cell)) {
            notes.push(format!(
                "{}: {} in {title} was read as one value, because only commas, semicolons and bars separate the items \
                 of a list; to match it, add it to the values",
                setting(self.drops),
                shown(&*String::from_utf8_lossy(cell))
            ));
        }
        // In GMNS's `allowed_uses`, an empty cell and `all` both stand for every mode.
        let is_of_modes = !self.drops && header.find("allowed_uses") == Some(self.column);
        let general =
            self.others.cells().filter(|cell| is_of_modes && (cell.is_empty() || cell.eq_ignore_ascii_case(b"all")));
        let general: Vec<_> = general.map(|cell| String::from_utf8_lossy(cell).into_owned()).collect();
        if let Some(first) = general.first() {
            let values: Vec<_> =
                self.wanted.iter().map(|(value, ..)| value).chain(&general).map(String::as_str).collect();
            let wider = KEEP.with(&format!("{}={}", header.argument(self.column), values.join(",")));
            notes.push(format!(
                "links with {} in {title} were left out; if they are open to every mode, give {wider}",
                shown(first)
            ));
        }
        Ok(())
    }
}

fn setting(drops: bool) -> Setting {
    if drops { DROP } else { KEEP }
}

/// Normalises a value for comparison. `2.0` becomes `2`. Letter case is ignored, except in lists of single letters.
fn comparable(value: &str, has_letters: bool) -> String {
    let value = clean_id(value);
    let value = value.strip_suffix(".0").filter(|whole| whole.parse::<i64>().is_ok()).unwrap_or(&value);
    if has_letters { value.to_owned() } else { value.to_lowercase() }
}
