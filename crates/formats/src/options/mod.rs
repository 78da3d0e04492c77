//! The options for reading a network: what the user says about a file where detection is not enough.
//!
//! An option is a field of [`ReadOptions`] and an entry of [`OPTIONS`]. The command makes its flags from that table,
//! and Python and Rust set options by the same names.

mod entry;
mod values;

use std::path::PathBuf;

use reknit_network::internal::Space;

pub use self::entry::{OptionError, Value};
pub use self::values::{Direction, Keep, without_at_sign};
use self::values::{column_pair, level_columns, parse_delimiter, parse_distance, parse_line_count};
use crate::decimal_mark::DecimalMark;
use crate::format::Format;
use crate::profile::Profile;

pub type ReadOption = entry::Entry<ReadOptions>;

/// How to read a file. By default everything is detected from the file, and [`with`](Self::with) sets an option.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The file's format, for when neither its name nor its content shows that.
    #[doc(hidden)]
    pub format: Option<Format>,
    /// The name of the weight's column or attribute, a column's number from 1, or a formula.
    #[doc(hidden)]
    pub weight: Option<String>,
    /// The quantities to sum along paths: columns or formulas separated by commas, each with an optional `NAME=`.
    #[doc(hidden)]
    pub along: Vec<String>,
    /// For OpenStreetMap: the traveller whose roads and travel times are read.
    #[doc(hidden)]
    pub profile: Option<Profile>,
    /// Keeps the coordinates of the roads, if the file or `nodes` has them.
    #[doc(hidden)]
    pub wants_map: bool,
    /// A table with the vertices' coordinates, as `FILE` or `FILE:ID,X,Y`. It is read only for a map.
    #[doc(hidden)]
    pub nodes: Option<String>,
    /// Makes reading fail if the map cannot be built. Otherwise the error comes when the map is first used.
    #[doc(hidden)]
    pub needs_map: bool,
    /// The zones, as ids separated by commas or as `@FILE`.
    #[doc(hidden)]
    pub centroids: Option<String>,
    /// Takes the zones from `nodes` if nothing else gives any, and makes reading fail if there are still none.
    #[doc(hidden)]
    pub needs_zones: bool,
    /// Whether the caller names the zones itself afterwards, so that marks in `nodes` need no note.
    #[doc(hidden)]
    pub gets_zones_later: bool,
    /// Says whether the coordinates are degrees, instead of detecting that.
    #[doc(hidden)]
    pub space: Option<Space>,
    /// Gives every link the weight 1.
    #[doc(hidden)]
    pub unweighted: bool,
    /// Says whether links are one-way, instead of following the format's own rule.
    #[doc(hidden)]
    pub direction: Option<Direction>,
    /// The column that gives each link's direction, perhaps followed by `=` and the name of its codes.
    #[doc(hidden)]
    pub oneway: Option<String>,
    /// The column with each link's weight in the reverse direction.
    #[doc(hidden)]
    pub reverse_weight: Option<String>,
    /// A link is kept only if it meets all of these conditions.
    #[doc(hidden)]
    pub keep: Vec<Keep>,
    /// A link that matches any of these is left out.
    #[doc(hidden)]
    pub drop: Vec<Keep>,
    /// In a layer of lines, an end is joined to any line within this many metres.
    #[doc(hidden)]
    pub join: Option<f64>,
    /// The column with a line's level, or the two columns with the levels of its ends as `FROM,TO`, or `none`.
    #[doc(hidden)]
    pub levels: Option<String>,
    /// Columns whose cells are kept for each link.
    #[doc(hidden)]
    pub carried: Vec<String>,
    /// Keeps the id and the name of each link's OSM way, unless `carried` has columns.
    #[doc(hidden)]
    pub carries_ways: bool,
    /// Keeps every link's cells, so that columns and formulas can be evaluated after reading.
    #[doc(hidden)]
    pub keeps_cells: bool,
    /// Whether the caller filters the links afterwards, so that a column of modes needs no note.
    #[doc(hidden)]
    pub filters_later: bool,
    /// The file that a stream comes from. A shapefile's other files lie beside it.
    #[doc(hidden)]
    pub path: Option<PathBuf>,
    /// The attribute of GraphML's nodes that gives their ids.
    #[doc(hidden)]
    pub node_ids: Option<String>,
    /// A GeoPackage's layer, a workbook's sheet, or a zip archive's file.
    #[doc(hidden)]
    pub part: Option<String>,
    /// The names or numbers of an edge list's two id columns.
    #[doc(hidden)]
    pub columns: Option<(String, String)>,
    /// An edge list's delimiter. A space stands for any run of spaces and tabs.
    #[doc(hidden)]
    pub delimiter: Option<u8>,
    /// Takes an edge list's first row as a link, whatever it looks like.
    #[doc(hidden)]
    pub no_header: bool,
    /// The number of lines to skip at the start of an edge list.
    #[doc(hidden)]
    pub skip_lines: u64,
    /// The decimal mark, for ambiguous numbers such as `1,234`.
    #[doc(hidden)]
    pub decimal: Option<DecimalMark>,
    /// The label of the text's encoding, such as `windows-1251`. A byte-order mark overrides it.
    #[doc(hidden)]
    pub encoding: Option<String>,
}

/// The options of every command that reads a network, in the order of its help.
#[rustfmt::skip]
pub const OPTIONS: &[ReadOption] = &[
    ReadOption::new("format", "FORMAT", |options, value| set(&mut options.format, value.text()?.parse().map(Some)))
        .help("The file's format: dimacs, edges, tntp, graphml, mtx, matrix, osm, geojson, gpkg or shp [default: detected from the file]"),
    ReadOption::new("profile", "TRAVELLER", |options, value| set(&mut options.profile, value.text()?.parse().map(Some)))
        .help("For OpenStreetMap: route for a car, a bike or on foot (car, bike or foot). The weight is then travel_time, in seconds, and length is in metres"),
    ReadOption::new("weight", "NAME", |options, value| set(&mut options.weight, value.text().map(|text| Some(text.into()))))
        .help("The weight of each link: a column's name or number, or a formula such as '60 * length / speed'. NAME=FORMULA also names the weight, and a name such as minutes gives maps their unit"),
    ReadOption::new("unweighted", "", |options, value| set(&mut options.unweighted, value.none().map(|()| true)))
        .help("Give every link the weight 1")
        .excluding(&["weight"]),
    ReadOption::new("directed", "", |options, value| set(&mut options.direction, value.none().map(|()| Some(Direction::Directed))))
        .help("Treat links as one-way, except where the file marks them as two-way")
        .excluding(&["undirected"]),
    ReadOption::new("undirected", "", |options, value| set(&mut options.direction, value.none().map(|()| Some(Direction::Undirected))))
        .help("Treat every link as two-way"),
    ReadOption::new("oneway", "COLUMN", |options, value| set(&mut options.oneway, value.text().map(|text| Some(text.into()))))
        .help("The column that says which links are one-way, with values such as yes, no and -1. COLUMN=CODES chooses what the values mean, as in oneway=arcgis")
        .excluding(&["undirected"]),
    ReadOption::new("reverse-weight", "COLUMN", |options, value| set(&mut options.reverse_weight, value.text().map(|text| Some(text.into()))))
        .help("The column with each link's weight in the reverse direction. A negative weight in either column closes that direction")
        .excluding(&["undirected", "unweighted"]),
    ReadOption::new("keep", "COLUMN=A,B", |options, value| Keep::of(value).map(|keep| options.keep.push(keep)))
        .help("Keep only the links that have one of these values in COLUMN. If the flag is repeated, a link must meet every condition")
        .repeatable(),
    ReadOption::new("drop", "COLUMN=A,B", |options, value| Keep::of(value).map(|drop| options.drop.push(drop)))
        .help("Leave out the links that have one of these values in COLUMN. For OpenStreetMap, COLUMN is a tag, or way for the way's id")
        .repeatable(),
    ReadOption::new("join", "METRES", |options, value| set(&mut options.join, parse_distance(value.text()?).map(Some)))
        .help("For a GIS layer of lines: connect each line's end to any other line within this distance"),
    ReadOption::new("levels", "COLUMNS", |options, value| set(&mut options.levels, level_columns(value).map(Some)))
        .help("For a GIS layer of lines: the column with each line's level, which keeps overpasses apart. Give FROM,TO for the levels of a line's two ends, or none to ignore levels [default: detected from the column names]"),
    ReadOption::new("centroids", "IDS", |options, value| set(&mut options.centroids, value.text().map(|text| Some(text.into()))))
        .help("The zone centroids. Paths may start and end at these vertices, but never pass through them. Give ids separated by commas, or @FILE[:COLUMN]")
        .with_leading_hyphen(),
    ReadOption::new("nodes", "FILE", |options, value| set(&mut options.nodes, value.text().map(|text| Some(without_at_sign(text).into()))))
        .help("A table of nodes that gives their coordinates or, for --zones, marks the centroids. FILE:ID,X,Y names the columns"),
    ReadOption::new("coordinates", "KIND", |options, value| set(&mut options.space, value.text()?.parse().map(Some)))
        .help("Whether the network's coordinates are longitude and latitude (degrees) or projected (plane) [default: detected from the files]"),
    ReadOption::new("columns", "FROM,TO", |options, value| set(&mut options.columns, column_pair(value).map(Some)))
        .help("The two columns with the ids of each link's ends, by name or by number"),
    ReadOption::new("delimiter", "CHARACTER", |options, value| set(&mut options.delimiter, parse_delimiter(value.text()?).map(Some)))
        .help("The delimiter of an edge list: one character, or the word tab or space"),
    ReadOption::new("no-header", "", |options, value| set(&mut options.no_header, value.none().map(|()| true)))
        .help("Treat the first row of an edge list as a link, even if it looks like a header"),
    ReadOption::new("skip-lines", "N", |options, value| set(&mut options.skip_lines, parse_line_count(value.text()?)))
        .help("Skip the first N lines of an edge list"),
    ReadOption::new("decimal", "MARK", |options, value| set(&mut options.decimal, value.text()?.parse().map(Some)))
        .help("The decimal mark, point or comma. Needed only for ambiguous numbers such as 1,234"),
    ReadOption::new("encoding", "LABEL", |options, value| set(&mut options.encoding, value.text().map(|text| Some(text.into()))))
        .help("The text encoding, such as windows-1251 [default: detected from the file]"),
    ReadOption::new("part", "NAME", |options, value| set(&mut options.part, value.text().map(|text| Some(text.into()))))
        .help("Which layer of a GeoPackage, sheet of a workbook, or file of a zip archive to read"),
    ReadOption::new("node-ids", "ATTRIBUTE", |options, value| set(&mut options.node_ids, value.text().map(|text| Some(text.into()))))
        .help("For GraphML: take the nodes' ids from this attribute, such as name"),
];

/// Only the commands that sum along paths have this option.
pub const ALONG_OPTION: ReadOption =
    ReadOption::new("along", "A,B", |options, value| value.text().map(|text| options.along.push(text.into())))
        .help("Also add up these columns or formulas along each shortest path, such as length,toll. NAME=FORMULA names the result")
        .repeatable()
        .with_leading_hyphen();

fn set<T>(field: &mut T, value: Result<T, String>) -> Result<(), String> {
    value.map(|value| *field = value)
}

impl ReadOptions {
    /// Sets an option as the command's flag of that name does: `with("weight", "minutes")` is `--weight minutes`. The
    /// names are `along` and those that `reknit info --help` lists under "Reading the network". For a flag that takes no
    /// value, pass `""`.
    ///
    /// # Errors
    /// If there is no such option, or it cannot have this value.
    pub fn with(mut self, name: &str, value: &str) -> Result<Self, OptionError> {
        self.set(name, Value::Text(value))?;
        Ok(self)
    }

    /// Keeps the coordinates of the roads, so that points can be snapped to them. Reading then fails if the coordinates
    /// are faulty.
    #[must_use]
    pub fn with_map(self) -> Self {
        Self { wants_map: true, needs_map: true, ..self }
    }

    /// Requires zones, as the flag `--zones` does. If neither the file nor the option `centroids` names any, the
    /// centroids that the table of `nodes` marks are used. Reading fails if there are still none.
    #[must_use]
    pub fn with_zones(self) -> Self {
        Self { needs_zones: true, ..self }
    }

    pub(crate) fn has_filters(&self) -> bool {
        !self.keep.is_empty() || !self.drop.is_empty()
    }

    /// Whether the user has said what the zones are.
    pub(crate) fn has_zones(&self) -> bool {
        self.centroids.is_some() || self.needs_zones || self.gets_zones_later
    }

    #[doc(hidden)]
    pub fn set(&mut self, name: &str, value: Value<'_>) -> Result<(), OptionError> {
        let option = OPTIONS.iter().chain([&ALONG_OPTION]).find(|option| option.name == name);
        option.ok_or_else(|| OptionError(format!("there is no option {name:?}")))?.apply(self, value)
    }
}
