//! What the user can say about a file that the file does not say itself.
//!
//! An option is a field of [`ReadOptions`] and an entry of [`OPTIONS`]. The command makes its flags from that table, and
//! Python and Rust set options by the same names.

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

/// How to read a file. The default finds out everything that the file shows, and [`with`](Self::with) says more.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The format, where neither name nor content shows it.
    #[doc(hidden)]
    pub format: Option<Format>,
    /// The name of the weight's column or attribute, a column's number from 1, or a formula.
    #[doc(hidden)]
    pub weight: Option<String>,
    /// The quantities to sum along paths: columns or formulas between commas, each perhaps after `NAME=`.
    #[doc(hidden)]
    pub along: Vec<String>,
    /// For OSM: whose roads and times are read.
    #[doc(hidden)]
    pub profile: Option<Profile>,
    /// Keeps where the roads lie, if the file or `nodes` says it.
    #[doc(hidden)]
    pub wants_map: bool,
    /// A table with the vertices' coordinates, as `FILE` or `FILE:ID,X,Y`. It is read only for a map.
    #[doc(hidden)]
    pub nodes: Option<String>,
    /// Fails if the map cannot be made, instead of leaving that to whoever asks for it.
    #[doc(hidden)]
    pub needs_map: bool,
    /// The zones, as ids between commas or as `@FILE`.
    #[doc(hidden)]
    pub centroids: Option<String>,
    /// Fails if there are no zones, after trying those that `nodes` marks.
    #[doc(hidden)]
    pub needs_zones: bool,
    /// Whether the caller names the zones itself afterwards, so that marks in `nodes` need no note.
    #[doc(hidden)]
    pub gets_zones_later: bool,
    /// Settles whether coordinates are degrees.
    #[doc(hidden)]
    pub space: Option<Space>,
    /// Gives every link the weight 1.
    #[doc(hidden)]
    pub unweighted: bool,
    /// Overrides the format's own rule.
    #[doc(hidden)]
    pub direction: Option<Direction>,
    /// The column that gives each link's direction, perhaps followed by `=` and the name of its codes.
    #[doc(hidden)]
    pub oneway: Option<String>,
    /// The column with the weight of the way back.
    #[doc(hidden)]
    pub reverse_weight: Option<String>,
    /// A link must pass all of these.
    #[doc(hidden)]
    pub keep: Vec<Keep>,
    /// A link that matches any of these is left out.
    #[doc(hidden)]
    pub drop: Vec<Keep>,
    /// In a layer of lines, an end is joined to a line within so many metres.
    #[doc(hidden)]
    pub join: Option<f64>,
    /// The column of a line's level, or the two of its ends' levels between a comma, or `none`.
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
    /// An edge list's separator. A space stands for any run of spaces and tabs.
    #[doc(hidden)]
    pub delimiter: Option<u8>,
    /// Takes an edge list's first row as a link, whatever it looks like.
    #[doc(hidden)]
    pub no_header: bool,
    /// The number of lines to pass over at the start of an edge list.
    #[doc(hidden)]
    pub skip_lines: u64,
    /// Settles numbers such as `1,234`.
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
        .help("dimacs, edges, tntp, graphml, mtx, matrix, osm, geojson, gpkg or shp [default: what the file shows]"),
    ReadOption::new("profile", "TRAVELLER", |options, value| set(&mut options.profile, value.text()?.parse().map(Some)))
        .help("For OSM: the roads of a car, bike or foot, with travel_time in seconds as the weight, and length in metres"),
    ReadOption::new("weight", "NAME", |options, value| set(&mut options.weight, value.text().map(|text| Some(text.into()))))
        .help("The weight's column or attribute, by name or by number, or a formula such as '60 * length / speed'; minutes=FORMULA names its unit"),
    ReadOption::new("unweighted", "", |options, value| set(&mut options.unweighted, value.none().map(|()| true)))
        .help("Count every link as 1")
        .excluding(&["weight"]),
    ReadOption::new("directed", "", |options, value| set(&mut options.direction, value.none().map(|()| Some(Direction::Directed))))
        .help("Take links as one-way, but for those that the file itself marks otherwise")
        .excluding(&["undirected"]),
    ReadOption::new("undirected", "", |options, value| set(&mut options.direction, value.none().map(|()| Some(Direction::Undirected))))
        .help("Take every link as two-way"),
    ReadOption::new("oneway", "COLUMN", |options, value| set(&mut options.oneway, value.text().map(|text| Some(text.into()))))
        .help("The column that says which links are one-way, such as by yes, no and -1; COLUMN=CODES names its codes")
        .excluding(&["undirected"]),
    ReadOption::new("reverse-weight", "COLUMN", |options, value| set(&mut options.reverse_weight, value.text().map(|text| Some(text.into()))))
        .help("The column with the weight of the way back; a negative weight in either column closes that way")
        .excluding(&["undirected", "unweighted"]),
    ReadOption::new("keep", "COLUMN=A,B", |options, value| Keep::of(value).map(|keep| options.keep.push(keep)))
        .help("Only the links whose cell is, or lists, one of these values; a link must pass every --keep")
        .repeatable(),
    ReadOption::new("drop", "COLUMN=A,B", |options, value| Keep::of(value).map(|drop| options.drop.push(drop)))
        .help("Leave out the links whose cell is, or lists, one of these values; for OSM, the column way is the way's id")
        .repeatable(),
    ReadOption::new("join", "METRES", |options, value| set(&mut options.join, parse_distance(value.text()?).map(Some)))
        .help("For a layer of lines: join a line's end to any other line within this distance"),
    ReadOption::new("levels", "COLUMNS", |options, value| set(&mut options.levels, level_columns(value).map(Some)))
        .help("For a layer of lines: the column of a line's level, or FROM,TO for its ends, or none [default: the usual names]"),
    ReadOption::new("centroids", "IDS", |options, value| set(&mut options.centroids, value.text().map(|text| Some(text.into()))))
        .help("The zones, which start and end paths and are never passed through: ids between commas, or @FILE[:COLUMN]")
        .with_leading_hyphen(),
    ReadOption::new("nodes", "FILE", |options, value| set(&mut options.nodes, value.text().map(|text| Some(without_at_sign(text).into()))))
        .help("A table of nodes, with their coordinates or, for --zones, their marks as centroids; FILE:ID,X,Y names the columns"),
    ReadOption::new("coordinates", "KIND", |options, value| set(&mut options.space, value.text()?.parse().map(Some)))
        .help("What the network's coordinates are: degrees or plane [default: what the files show]"),
    ReadOption::new("columns", "FROM,TO", |options, value| set(&mut options.columns, column_pair(value).map(Some)))
        .help("An edge list's two id columns, by name or by number"),
    ReadOption::new("delimiter", "CHARACTER", |options, value| set(&mut options.delimiter, parse_delimiter(value.text()?).map(Some)))
        .help("An edge list's separator: one character, tab or space"),
    ReadOption::new("no-header", "", |options, value| set(&mut options.no_header, value.none().map(|()| true)))
        .help("Take an edge list's first row as a link"),
    ReadOption::new("skip-lines", "N", |options, value| set(&mut options.skip_lines, parse_line_count(value.text()?)))
        .help("Pass over an edge list's first lines"),
    ReadOption::new("decimal", "MARK", |options, value| set(&mut options.decimal, value.text()?.parse().map(Some)))
        .help("The decimal mark, point or comma, for weights such as 1,234"),
    ReadOption::new("encoding", "LABEL", |options, value| set(&mut options.encoding, value.text().map(|text| Some(text.into()))))
        .help("The text's encoding, such as windows-1251 [default: what the file shows]"),
    ReadOption::new("part", "NAME", |options, value| set(&mut options.part, value.text().map(|text| Some(text.into()))))
        .help("A GeoPackage's layer, a workbook's sheet, or a zip archive's file"),
    ReadOption::new("node-ids", "ATTRIBUTE", |options, value| set(&mut options.node_ids, value.text().map(|text| Some(text.into()))))
        .help("The attribute that gives GraphML's nodes their ids, such as name"),
];

/// Only the commands that sum along paths have this option.
pub const ALONG_OPTION: ReadOption =
    ReadOption::new("along", "A,B", |options, value| value.text().map(|text| options.along.push(text.into())))
        .help("Columns or formulas to sum along the same paths, such as length,toll; NAME=FORMULA names one")
        .repeatable()
        .with_leading_hyphen();

fn set<T>(field: &mut T, value: Result<T, String>) -> Result<(), String> {
    value.map(|value| *field = value)
}

impl ReadOptions {
    /// Sets an option as the command's flag of that name does: `with("weight", "minutes")` is `--weight minutes`. The
    /// names are `along` and those that `reknit info --help` lists under "Reading". A flag without a value takes `""`.
    ///
    /// # Errors
    /// If there is no such option, or it cannot have this value.
    pub fn with(mut self, name: &str, value: &str) -> Result<Self, OptionError> {
        self.set(name, Value::Text(value))?;
        Ok(self)
    }

    /// Keeps where the roads lie, so that points can be snapped to them. Reading then fails if the coordinates are faulty.
    #[must_use]
    pub fn with_map(self) -> Self {
        Self { wants_map: true, needs_map: true, ..self }
    }

    /// Takes the zones that the table of `nodes` marks, unless the file or `centroids` names some. Reading then fails if
    /// there are none.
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
