//! What a reader knows of its table before the first row, and what it gives for each row.

use reknit_network::Point;
use reknit_network::internal::RoadKind;

use super::codes::Passage;
use crate::error::{Fault, shown};
use crate::text::cells::Cells;
use crate::text::names::{adds_no_sign, find_columns, listed, plain_name};
use crate::text::number::is_number;

#[derive(Clone, Default)]
pub struct Header {
    /// Empty if the columns have no names.
    pub names: Vec<String>,
    pub width: usize,
    /// The first rows, if the reader can look ahead.
    pub sample: Vec<Cells>,
    /// The columns that the file declares to be numbers.
    pub numeric: Vec<usize>,
    /// Further names of columns.
    pub aliases: Vec<(String, usize)>,
    /// The ends' columns, if the format fixes them. Such a table has no dialect.
    pub ends: Option<[usize; 2]>,
    /// The direction of rows, if the format or a comment states it, and that statement in words.
    pub direction: Option<(Passage, &'static str)>,
    /// The names of the default weight, from the most wanted, unless a dialect has its own.
    pub weights: &'static [&'static str],
    /// Whether the format defines the default weight, so that taking it is no guess.
    pub has_standard_weight: bool,
    /// Whether the columns are called attributes.
    pub has_attributes: bool,
    /// Whether the file says where its vertices lie.
    pub has_places: bool,
}

/// One link's cells.
pub trait Row {
    /// Empty if the row has no such cell.
    fn text(&self, column: usize) -> &[u8];

    /// The cell's value, if it was never text.
    fn number(&self, _column: usize) -> Option<f64> {
        None
    }

    /// The link's points from its first end to its second, if the format's syntax gives them.
    fn line(&self) -> Option<&[Point]> {
        None
    }

    /// The kind of road, if the format's syntax gives it.
    fn kind(&self) -> Option<RoadKind> {
        None
    }

    /// For a format whose rows may be cut into several links: the row's place from 0, and this link's share of its weight.
    fn part(&self) -> Option<(u32, f64)> {
        None
    }
}

impl Row for Cells {
    fn text(&self, column: usize) -> &[u8] {
        self.get(column)
    }
}

impl Row for [&[u8]] {
    fn text(&self, column: usize) -> &[u8] {
        self.get(column).copied().unwrap_or_default()
    }
}

impl Header {
    pub fn named(names: Vec<String>) -> Self {
        Self { width: names.len(), names, weights: &["weight"], ..Self::default() }
    }

    /// For a data frame, whose first rows are given as text.
    pub fn of_frame(names: Vec<String>, first_rows: &[Vec<String>]) -> Self {
        let sample = first_rows.iter().map(|row| row.iter().map(String::as_bytes).collect()).collect();
        Self { sample, weights: &["weight", "length"], ..Self::named(names) }
    }

    /// For a format whose rows are two ends and, if `is_weighted`, a value.
    pub fn of_arcs(is_weighted: bool, direction: (Passage, &'static str)) -> Self {
        Self { width: 2 + usize::from(is_weighted), ends: Some([0, 1]), direction: Some(direction), ..Self::default() }
    }

    /// The column that a user means: the one with this name, or else with this number.
    pub fn column(&self, wanted: &str) -> Result<usize, Fault> {
        let is_meant = |alias: &str| plain_name(alias) == plain_name(wanted) && adds_no_sign(wanted, alias);
        let aliased = || self.aliases.iter().find(|(alias, _)| is_meant(alias)).map(|it| it.1);
        let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < self.width);
        match (&find_columns(&self.names, wanted)[..], aliased().or_else(by_number)) {
            (&[column], _) | (&[], Some(column)) => Ok(column),
            ([], None) => Err(Fault::new(self.lacks(wanted))),
            _ => Err(Fault::new(format!("several columns have the name {}; give a column's number", shown(wanted)))),
        }
    }

    /// The message that there is no such column, with those that there are.
    pub fn lacks(&self, wanted: &str) -> String {
        let (noun, shown) = (self.noun(), shown(wanted));
        if self.names.is_empty() {
            return format!("there is no header; give a column's number, from 1 to {}, instead of {shown}", self.width);
        }
        format!("there is no {noun} {shown}; give one of {}", listed(&self.names))
    }

    /// The column whose [plain name](plain_name) is one of `spellings`, which stand between bars.
    pub fn find(&self, spellings: &str) -> Option<usize> {
        spellings.split('|').find_map(|spelling| self.names.iter().position(|name| plain_name(name) == spelling))
    }

    pub fn has_numbers(&self, column: usize) -> bool {
        self.numeric.contains(&column) || self.sample.iter().any(|row| is_number(row.get(column)))
    }

    pub fn noun(&self) -> &'static str {
        if self.has_attributes { "attribute" } else { "column" }
    }

    /// The column as a message calls it.
    pub fn title(&self, column: usize) -> String {
        let name = self.names.get(column).map_or_else(|| (column + 1).to_string(), shown);
        format!("{} {name}", self.noun())
    }

    /// The column as a flag names it: by number, unless its name finds it.
    pub fn argument(&self, column: usize) -> String {
        let is_plain = |name: &&String| !name.contains([',', '=', '`']) && !name.contains(char::is_control);
        let name = self.names.get(column).filter(is_plain).filter(|name| find_columns(&self.names, name) == [column]);
        name.cloned().unwrap_or_else(|| (column + 1).to_string())
    }
}
