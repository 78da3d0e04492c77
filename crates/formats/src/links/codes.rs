//! The sets of codes in which tables give a link's direction, such as OSM's `yes`, `no` and `-1`.

use unicode_normalization::UnicodeNormalization;

use crate::text::number::{Meanings, is_missing_value};

/// The directions in which a link can be used. Forward is from its first end to its second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passage {
    Forward,
    Backward,
    Both,
    Closed,
}

/// One convention for the values of a direction column.
pub struct Codes {
    /// The name that selects this set in `--oneway COLUMN=CODES`.
    pub name: &'static str,
    /// The codes for each of [`PASSAGES`], separated by spaces. A code in lower case matches in any letter case.
    values: [&'static str; 4],
    /// The meaning of an empty cell or a missing value.
    blank: Passage,
}

const PASSAGES: [Passage; 4] = [Passage::Forward, Passage::Backward, Passage::Both, Passage::Closed];

const fn codes(name: &'static str, values: [&'static str; 4], blank: Passage) -> Codes {
    Codes { name, values, blank }
}

pub static OSM: Codes =
    codes("osm", ["yes true 1", "-1 reverse reversed", "no false 0 alternating", "reversible"], Passage::Both);
pub static GEOFABRIK: Codes = codes("geofabrik", ["F", "T", "b", ""], Passage::Both);
pub static ARCGIS: Codes = codes("arcgis", ["ft", "tf", "b", "n"], Passage::Both);
pub static BOOLEAN: Codes = codes("boolean", ["true t yes y 1", "", "false f no n 0", ""], Passage::Both);
pub static SIGNED: Codes = codes("signed", ["1", "-1", "0", ""], Passage::Both);
pub static DIRECTED: Codes = codes("directed", ["true t yes y 1", "", "false f no n 0", ""], Passage::Forward);
pub static WORDS: Codes = codes(
    "words",
    ["directed forward oneway one-way", "backward", "undirected mutual both twoway two-way", "closed"],
    Passage::Both,
);
/// The codes of a column that says whether the reverse direction is open.
pub static TWO_WAY: Codes =
    codes("two-way", ["false f no n 0 forbidden", "", "true t yes y 1 allowed", ""], Passage::Forward);

pub static ALL: [&Codes; 8] = [&OSM, &GEOFABRIK, &ARCGIS, &BOOLEAN, &SIGNED, &DIRECTED, &WORDS, &TWO_WAY];
/// The sets that a column such as `oneway` may use, with the most likely first.
pub static OF_ONEWAY: [&Codes; 5] = [&OSM, &GEOFABRIK, &ARCGIS, &BOOLEAN, &WORDS];

impl Codes {
    /// Returns the direction that a cell stands for, or `None` if the cell is not one of these codes.
    pub fn meaning(&self, cell: &[u8]) -> Option<Passage> {
        if cell.is_empty() || is_missing_value(cell) {
            return Some(self.blank);
        }
        // pandas writes a column of integers with a gap in it as reals, so `1.0` must match `1`.
        let Meanings { with_point, with_comma } = Meanings::of(cell);
        let number = with_point.or(with_comma).map(|number| (number.to_f64() + 0.0).to_string());
        let cell = number.unwrap_or_else(|| String::from_utf8_lossy(cell).nfkc().collect());
        let (cell, lower) = (cell.as_str(), cell.to_lowercase());
        let has = |values: &str| values.split_whitespace().any(|value| value == cell || value == lower);
        self.values.into_iter().position(has).map(|position| PASSAGES[position])
    }
}

impl Passage {
    /// Returns whether the forward direction is open, and whether the reverse direction is.
    pub fn is_open(self) -> [bool; 2] {
        [matches!(self, Self::Forward | Self::Both), matches!(self, Self::Backward | Self::Both)]
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Forward => "one-way",
            Self::Backward => "one-way in reverse",
            Self::Both => "two-way",
            Self::Closed => "closed",
        }
    }
}
