//! The supported formats of network files, and the detection of a file's format from its content and its name.

use std::str::FromStr;

use quick_xml::events::Event;

use crate::error::{Fault, shown};
use crate::foreign;
use crate::text::{lines::trim, lines::words, number};

/// A format of network files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The shortest-path format of the 9th DIMACS challenge.
    Dimacs,
    /// A table with a row for each link, GMNS's `link.csv` included.
    EdgeList,
    /// A network in the format of the collection "Transportation Networks for Research".
    Tntp,
    /// GraphML, as OSMnx and NetworkX write it.
    GraphMl,
    /// A Matrix Market adjacency matrix.
    MatrixMarket,
    /// A table with a row and a column for each vertex.
    SquareMatrix,
    /// An OpenStreetMap extract in the binary PBF format.
    OsmPbf,
    /// An OpenStreetMap extract in XML.
    OsmXml,
    /// A GeoJSON layer of lines.
    GeoJson,
    /// A layer of lines in a GeoPackage.
    GeoPackage,
    /// A shapefile of lines.
    Shapefile,
}

/// The first bytes of every SQLite database, and so of every GeoPackage.
pub const SQLITE_MAGIC: &[u8] = b"SQLite format 3\0";

/// The formats that can be chosen by name. `OsmXml` is left out because it shares its names with `OsmPbf`, and a file's
/// content tells the two apart.
const ALL: [Format; 10] = [
    Format::Dimacs,
    Format::EdgeList,
    Format::Tntp,
    Format::GraphMl,
    Format::MatrixMarket,
    Format::SquareMatrix,
    Format::OsmPbf,
    Format::GeoJson,
    Format::GeoPackage,
    Format::Shapefile,
];

impl Format {
    /// Returns the names of the format, with its main name first. They also serve as file extensions.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Dimacs => &["dimacs", "gr"],
            Self::EdgeList => &["edges", "csv", "tsv", "edgelist", "gmns"],
            Self::Tntp => &["tntp"],
            Self::GraphMl => &["graphml"],
            Self::MatrixMarket => &["mtx", "matrix-market"],
            Self::SquareMatrix => &["matrix"],
            Self::OsmPbf | Self::OsmXml => &["osm", "pbf"],
            Self::GeoJson => &["geojson", "geojsonl", "geojsons", "geojsonseq"],
            Self::GeoPackage => &["gpkg", "geopackage"],
            Self::Shapefile => &["shp", "shapefile"],
        }
    }

    /// Returns the name of the format as it is written in messages.
    pub fn title(self) -> &'static str {
        match self {
            Self::Dimacs => "DIMACS",
            Self::EdgeList => "edge list",
            Self::Tntp => "TNTP",
            Self::GraphMl => "GraphML",
            Self::MatrixMarket => "Matrix Market",
            Self::SquareMatrix => "square matrix",
            Self::OsmPbf => "OSM PBF",
            Self::OsmXml => "OSM XML",
            Self::GeoJson => "GeoJSON",
            Self::GeoPackage => "GeoPackage",
            Self::Shapefile => "shapefile",
        }
    }

    /// Returns whether files of this format hold a GIS layer.
    pub fn is_layer(self) -> bool {
        matches!(self, Self::GeoJson | Self::GeoPackage | Self::Shapefile)
    }

    /// Detects a binary format from the file's first bytes. Fails with advice if they show an unsupported format.
    pub(crate) fn of_binary(head: &[u8]) -> Result<Option<Self>, Fault> {
        if let Some(advice) = foreign::of_binary(head) {
            return Err(Fault::new(advice));
        }
        Ok(match head {
            _ if head.starts_with(SQLITE_MAGIC) => Some(Self::GeoPackage),
            [0, 0, 0x27, 0x0A, 0, 0, 0, 0, ..] => Some(Self::Shapefile),
            _ => head.get(4..).is_some_and(|rest| rest.starts_with(b"\n\x09OSMHeader")).then_some(Self::OsmPbf),
        })
    }

    /// Returns the format that the file's extension stands for, if any.
    pub(crate) fn of_name(file_name: &str) -> Option<Self> {
        extension(file_name)?.parse().ok()
    }

    /// Detects the format of a text file. It looks for a line that only one format has, and falls back on the file's
    /// name. `head` is the start of the file, and `is_whole` says that the file ends there.
    pub(crate) fn of_text(head: &[u8], is_whole: bool, file_name: &str) -> Result<Self, Fault> {
        const SAMPLE_LINES: usize = 200;
        let named = Self::of_name(file_name);
        let lines = head.split(|&byte| byte == b'\n' || byte == b'\r').map(trim).filter(|line| !line.is_empty());
        let lines: Vec<_> = lines.take(SAMPLE_LINES).map(<[u8]>::to_ascii_lowercase).collect();
        let any_starts = |start: &[u8]| lines.iter().any(|line| line.starts_with(start));
        let is_xml = lines.iter().take(2).any(|line| line.starts_with(b"<"));
        let has_tag = |tag: &[u8]| is_xml && lines.iter().any(|line| memchr::memmem::find(line, tag).is_some());
        let root = is_xml.then(|| xml_root(head)).flatten();
        let are_all = is_whole && lines.len() < SAMPLE_LINES;

        if has_tag(b"<graphml") {
            Ok(Self::GraphMl)
        } else if root.as_deref() == Some("osm") {
            Ok(Self::OsmXml)
        } else if named == Some(Self::GeoJson) {
            Ok(Self::GeoJson)
        } else if any_starts(b"%%matrixmarket") || any_starts(b"%matrixmarket") {
            Ok(Self::MatrixMarket)
        } else if any_starts(b"<number of ") || any_starts(b"<end of metadata") {
            Ok(Self::Tntp)
        } else if looks_like_dimacs(&lines, named) {
            Ok(Self::Dimacs)
        } else if let Some(advice) = root
            .as_deref()
            .and_then(foreign::of_xml)
            .or_else(|| foreign::of_text(&lines, are_all, extension(file_name).as_deref()))
        {
            Err(Fault::new(advice))
        } else if let Some(root) = root.filter(|_| any_starts(b"<?xml") && named != Some(Self::GraphMl)) {
            Err(Fault::new(format!(
                "this is XML that starts with {}; only GraphML and OSM are read, so export the links as CSV",
                shown(root)
            )))
        } else {
            Ok(named.unwrap_or(Self::EdgeList))
        }
    }
}

/// The extensions of the compressed files that the readers unpack.
pub const COMPRESSED_EXTENSIONS: [&str; 5] = ["gz", "bz2", "xz", "zst", "zip"];

/// Returns the file's extension in lower case, ignoring those of compression: `csv` for `roads.CSV.gz`.
fn extension(file_name: &str) -> Option<String> {
    let file_name = file_name.to_ascii_lowercase();
    let mut parts = file_name.rsplit('.').skip_while(|part| COMPRESSED_EXTENSIONS.contains(part));
    parts.next().filter(|_| parts.next().is_some()).map(str::to_owned)
}

/// Returns the name of the root element, in lower case.
fn xml_root(head: &[u8]) -> Option<String> {
    let mut reader = quick_xml::Reader::from_reader(head);
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) | Event::Empty(element) => return Some(element.local_name().as_ref().to_lowercase()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// Returns whether the lines look like DIMACS. They do if one of them is a `p sp` line. They also do if they hold only
/// comments and arcs, unless the file's extension is that of an edge list.
fn looks_like_dimacs(lines: &[Vec<u8>], named: Option<Format>) -> bool {
    let has_shape = |line: &[u8], start: &[&[u8]], count: usize| {
        let words: Vec<_> = words(line).take(count + 1).collect();
        words.len() == count && words.starts_with(start) && words[2..].iter().all(|word| number::is_number(word))
    };
    let mut rest = lines.iter().filter(|line| words(line).next() != Some(b"c")).peekable();
    lines.iter().any(|line| has_shape(line, &[b"p", b"sp"], 4))
        || named != Some(Format::EdgeList)
            && rest.peek().is_some_and(|first| has_shape(first, &[b"a"], 4))
            && rest.all(|line| line.starts_with(b"a"))
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = ALL.into_iter().find(|format| format.names().iter().any(|own| own.eq_ignore_ascii_case(name)));
        found.ok_or_else(|| {
            format!("unknown format {name:?}; the formats are {}", ALL.map(|format| format.names()[0]).join(", "))
        })
    }
}
