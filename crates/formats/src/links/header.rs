//! The interface between a reader and the table of links. A [`Header`] describes the columns, and a [`Row`] gives the
//! cells of one link.

use reknit_network::Point;
use reknit_network::internal::RoadKind;

use super::codes::Passage;
use crate::error::{Fault, shown};
use crate::text::cells::Cells;
use crate::text::names::{adds_no_sign, find_columns, listed, plain_name};
use crate::text::number::is_number;

/// What a reader knows about its table before it adds the first row.
#[derive(Clone, Default)]
pub struct Header {
    /// The names of the columns. The list is empty if the columns have no names.
    pub names: Vec<String>,
    /// The number of columns.
    pub width: usize,
    /// The first rows, if the reader can look ahead.
    pub sample: Vec<Cells>,
    /// The columns that the file declares to be numeric.
    pub numeric: Vec<usize>,
    /// Other names by which a user may refer to columns, each with the index of its column.
    pub aliases: Vec<(String, usize)>,
    /// The columns of the link's ends, if the format fixes them. No dialect is detected for such a table.
    pub ends: Option<[usize; 2]>,
    /// The direction of the rows, if the format or a comment states it, with a description for the user.
    pub direction: Option<(Passage, &'static str)>,
    /// The names of the columns to use as the default weight, in order of preference. A dialect's own list overrides
    /// it.
    pub weights: &'static [&'static str],
    /// Whether the format defines the default weight, so that using it is not a guess.
    pub has_standard_weight: bool,
    /// Whether the columns are attributes of a graph's edges. Messages then call them attributes.
    pub has_attributes: bool,
    /// Whether the file gives the coordinates of its vertices.
    pub has_places: bool,
}

/// The cells of one link.
pub trait Row {
    /// Returns the text of a cell, which is empty if the row has no such cell.
    fn text(&self, column: usize) -> &[u8];

    /// Returns the value of a cell that the source stores as a number rather than as text.
    fn number(&self, _column: usize) -> Option<f64> {
        None
    }

    /// Returns the link's shape, as points from its first end to its second, if the format itself stores shapes.
    fn line(&self) -> Option<&[Point]> {
        None
    }

    /// Returns the kind of road, if the format itself defines it.
    fn kind(&self) -> Option<RoadKind> {
        None
    }

    /// Says which part of a row this link is, in a format whose rows may be cut into several links. Returns the index
    /// of the original row, counted from 0, and this link's share of the row's weight.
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

    /// Creates the header of a data frame, whose first rows are given as text.
    pub fn of_frame(names: Vec<String>, first_rows: &[Vec<String>]) -> Self {
        let sample = first_rows.iter().map(|row| row.iter().map(String::as_bytes).collect()).collect();
        Self { sample, weights: &["weight", "length"], ..Self::named(names) }
    }

    /// Creates the header for a format whose rows have two ends and, if `is_weighted`, a weight.
    pub fn of_arcs(is_weighted: bool, direction: (Passage, &'static str)) -> Self {
        Self { width: 2 + usize::from(is_weighted), ends: Some([0, 1]), direction: Some(direction), ..Self::default() }
    }

    /// Finds the column that the user means by `wanted`, which is a name or else a number counted from 1.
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

    /// Returns the message that there is no column `wanted`. It lists the columns that exist.
    pub fn lacks(&self, wanted: &str) -> String {
        let (noun, shown) = (self.noun(), shown(wanted));
        if self.names.is_empty() {
            return format!("there is no header; give a column's number, from 1 to {}, instead of {shown}", self.width);
        }
        format!("there is no {noun} {shown}; give one of {}", listed(&self.names))
    }

    /// Finds the column whose [plain name](plain_name) is one of `spellings`. These are separated by `|`, and are tried
    /// in order.
    pub fn find(&self, spellings: &str) -> Option<usize> {
        spellings.split('|').find_map(|spelling| self.names.iter().position(|name| plain_name(name) == spelling))
    }

    pub fn has_numbers(&self, column: usize) -> bool {
        self.numeric.contains(&column) || self.sample.iter().any(|row| is_number(row.get(column)))
    }

    pub fn noun(&self) -> &'static str {
        if self.has_attributes { "attribute" } else { "column" }
    }

    /// Returns the words with which a message refers to the column, such as `column "length"`.
    pub fn title(&self, column: usize) -> String {
        let name = self.names.get(column).map_or_else(|| (column + 1).to_string(), shown);
        format!("{} {name}", self.noun())
    }

    /// Returns the text that selects the column in a flag. That is its name if the name is unambiguous and safe to use
    /// there, and otherwise its number.
    pub fn argument(&self, column: usize) -> String {
        let is_plain = |name: &&String| !name.contains([',', '=', '`']) && !name.contains(char::is_control);
        let name = self.names.get(column).filter(is_plain).filter(|name| find_columns(&self.names, name) == [column]);
        name.cloned().unwrap_or_else(|| (column + 1).to_string())
    }
}
