//! Finds the level at which each line runs, so that an overpass is not joined to the road below it.
//!
//! A level has two parts, and either may be unknown. The *height* comes from the Z coordinates. The *storey*, often
//! called the z-level, comes from attribute columns, with either one value for each end of a line or one for the whole
//! line.

use reknit_network::internal::RoadKind;
use reknit_network::settings::LEVELS;

use crate::error::{Fault, shown};
use crate::layer::{Feature, Layer};
use crate::links::Header;
use crate::links::kinds::KindColumns;
use crate::text::geometry::Geometry;
use crate::text::names::column_key;
use crate::text::number::{Meanings, is_missing_value};

/// Pairs of words that stand for a line's first and last end in column names, such as `F_ZLEV` and `T_ZLEV`.
const END_WORDS: [[&str; 2]; 8] = [
    ["f", "t"],
    ["from", "to"],
    ["fr", "to"],
    ["frm", "to"],
    ["start", "end"],
    ["ref", "nref"],
    ["source", "target"],
    ["begin", "end"],
];
/// Words for a level that stand before or after one of `END_WORDS` in a column name.
const LEVEL_WORDS: [&str; 12] = [
    "zlev",
    "zlevel",
    "zlvl",
    "level",
    "lev",
    "lvl",
    "lvlco",
    "elev",
    "elevation",
    "z",
    "nodelevel",
    "gradeseparation",
];
/// The usual names of a column that has one level for a whole line.
const LINE_LEVEL: &str = "zlevel|z_level|zlev|level|layer|niveau|pos_sol|position_par_rapport_au_sol";
/// The least difference in height that keeps two lines apart. A bridge is higher above a road than this many units,
/// while two surveys of one junction differ by less.
const CLEARANCE: f64 = 2.0;
/// The value of the levels option that ignores both heights and level columns.
pub const NO_LEVELS: &str = "none";

/// How high a line runs at one of its points. NaN means unknown, and matches any other value.
#[derive(Clone, Copy)]
pub struct Level {
    /// The height, in multiples of the least difference that keeps two lines apart.
    pub height: f64,
    /// The value from the level columns.
    pub storey: f64,
}

impl Level {
    /// Whether two lines at these levels meet.
    pub fn fits(self, other: Self) -> bool {
        let differs = (self.height - other.height).abs() >= 1.0 || (self.storey - other.storey).abs() >= 0.5;
        !differs
    }

    /// Interpolates the level at the fraction `share` of the distance to `other`. Between two different storeys, the
    /// storey is unknown.
    pub fn towards(self, other: Self, share: f64) -> Self {
        let storey = match share {
            0.0 => self.storey,
            1.0 => other.storey,
            _ if self.storey == other.storey => self.storey,
            _ => f64::NAN,
        };
        Self { height: self.height + share * (other.height - self.height), storey }
    }
}

/// Where a layer's levels come from.
#[derive(Default)]
pub struct Levels {
    /// The least difference of heights that keeps two lines apart, if the layer has heights.
    clearance: Option<f64>,
    /// The columns with the storey of each line's first end and of its last end.
    of_ends: Option<[usize; 2]>,
    /// The column with the storey of each whole line.
    of_line: Option<usize>,
    /// This is set if the column `of_line` marks bridges or tunnels instead of holding numbers. A bridge is then on
    /// storey 1, and a tunnel on storey -1.
    by_kind: Option<KindColumns>,
}

impl Levels {
    /// Finds the sources of a layer's levels. `chosen` is the user's option: one column, two columns separated by a
    /// comma, or `none`. Without it, the columns are recognised by their names.
    pub fn of(layer: &Layer, chosen: Option<&str>) -> Result<Self, Fault> {
        let header = Header::named(layer.names.clone());
        let column = |name: &str| header.column(name.trim()).map_err(|fault| fault.about(LEVELS));
        let has_numbers = |&column: &usize| layer.features.iter().all(|feature| number(feature, column).is_ok());
        let (of_ends, of_line) = match chosen.map(|text| text.split_once(',').ok_or(text)) {
            Some(Err(NO_LEVELS)) => return Ok(Self::default()),
            Some(Ok((from, to))) => (Some([column(from)?, column(to)?]), None),
            Some(Err(only)) => (None, Some(column(only)?)),
            None => match end_columns(&layer.names) {
                Some(pair) => (Some(pair), None),
                None => (None, header.find(LINE_LEVEL).filter(has_numbers)),
            },
        };
        let lines = layer
            .features
            .iter()
            .filter_map(|it| if let Geometry::Lines(lines) = &it.geometry { Some(lines) } else { None });
        let mut heights = lines.flatten().flatten().map(|position| position.1).filter(|it| !it.is_nan()).peekable();
        // Some layers store a storey in the Z coordinate instead of a height. All values are then small integers.
        let clearance = heights
            .peek()
            .is_some()
            .then(|| if heights.all(|it| it.fract() == 0.0 && it.abs() < 10.0) { 1.0 } else { CLEARANCE });
        let by_kind = Some(KindColumns::of(&header))
            .filter(|kinds| of_line.is_some_and(|it| kinds.marks().any(|mark| mark == it)));
        Ok(Self { clearance, of_ends, of_line, by_kind })
    }

    /// Whether any column gives levels.
    pub fn has_columns(&self) -> bool {
        self.of_ends.is_some() || self.of_line.is_some()
    }

    /// Returns the level at each point of a feature's line, given the points' `heights`. It also returns the storey of
    /// the whole line, which is NaN unless a single column gives the levels.
    pub fn along(&self, feature: &Feature, heights: &[f64]) -> Result<(Vec<Level>, f64), Fault> {
        let storey = |column: Option<usize>, blank: f64| {
            column.map_or(Ok(f64::NAN), |column| number(feature, column).map(|it| it.unwrap_or(blank)))
        };
        let [first, last] = [0, 1].map(|end| storey(self.of_ends.map(|columns| columns[end]), 0.0));
        let [first, last] = [first?, last?].map(|storey| Level { height: 0.0, storey });
        let level = |(index, height): (usize, &f64)| Level {
            height: height / self.clearance.unwrap_or(f64::NAN),
            ..first.towards(last, index as f64 / (heights.len() - 1) as f64)
        };
        let own = match self.by_kind.as_ref().map(|kinds| kinds.kind(feature)) {
            Some(RoadKind::Bridge) => 1.0,
            Some(RoadKind::Tunnel) => -1.0,
            Some(_) => 0.0,
            None => storey(self.of_line, 0.0)?,
        };
        Ok((heights.iter().enumerate().map(level).collect(), own))
    }

    /// Describes the sources of the levels, for use in a note.
    pub fn account(&self, names: &[String]) -> String {
        let columns = self.of_ends.iter().flatten().chain(&self.of_line).map(|&column| shown(&names[column]));
        let columns = Some(columns.collect::<Vec<_>>().join(" and ")).filter(|text| !text.is_empty());
        let sources = [self.clearance.map(|_| "heights".to_owned()), columns.map(|names| format!("levels in {names}"))];
        sources.into_iter().flatten().collect::<Vec<_>>().join(" or ")
    }
}

fn end_columns(names: &[String]) -> Option<[usize; 2]> {
    let keys: Vec<_> = names.iter().map(|name| column_key(name)).collect();
    END_WORDS.iter().flat_map(|ends| LEVEL_WORDS.map(|level| (ends, level))).find_map(|(ends, level)| {
        let find =
            |end: &str| keys.iter().position(|key| [format!("{end}{level}"), format!("{level}{end}")].contains(key));
        Some([find(ends[0])?, find(ends[1])?])
    })
}

/// Parses a cell of a level column, and returns `None` if it is empty. A single letter counts by its position in the
/// alphabet, since New York's street map writes its levels as letters.
fn number(feature: &Feature, column: usize) -> Result<Option<f64>, Fault> {
    let cell = feature.cell(column);
    let Meanings { with_point, with_comma } = Meanings::of(cell);
    match (with_point.or(with_comma), cell) {
        (Some(number), _) => Ok(Some(number.to_f64())),
        (None, _) if cell.is_empty() || is_missing_value(cell) => Ok(None),
        (None, &[letter]) => Ok(Some(if letter.is_ascii_alphabetic() { letter.into() } else { f64::NAN })),
        _ => Err(Fault::at(
            feature.number,
            format!("the level {} is not a number; to ignore levels, give {}", shown(cell), LEVELS.with(NO_LEVELS)),
        )),
    }
}

/// Words the note that lines were kept apart in `count` places. `feature` is the number of the first feature concerned,
/// and `account` describes the sources of the levels.
pub fn note(count: usize, feature: u64, account: &str) -> String {
    let places = reknit_output::counted(count as u64, "place");
    let advice = LEVELS.with(NO_LEVELS);
    format!(
        "lines that share a vertex were kept apart by their {account} in {places}, first on line {feature}; \
         to join them, give {advice}"
    )
}
