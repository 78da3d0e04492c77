//! The formats, and how a file shows which one it has.

use std::str::FromStr;

use crate::error::Fault;
use crate::text::{lines::trim, lines::words, number};

/// A format of network files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The shortest-path format of the 9th DIMACS challenge.
    Dimacs,
    /// A table with a row for each link, GMNS's `link.csv` included.
    EdgeList,
    /// A network of Transportation Networks for Research.
    Tntp,
    /// GraphML, as OSMnx and NetworkX write it.
    GraphMl,
    /// A Matrix Market adjacency matrix.
    MatrixMarket,
    /// An OpenStreetMap extract.
    OsmPbf,
}

const ALL: [Format; 6] =
    [Format::Dimacs, Format::EdgeList, Format::Tntp, Format::GraphMl, Format::MatrixMarket, Format::OsmPbf];

/// How the files start that users take for networks and reknit cannot read, and what to do about each.
const FOREIGN: [(&[u8], &str); 8] = [
    (b"\x93NUMPY", "this is a NumPy array; save the links as CSV, or use reknit's Python package"),
    (b"PK\x03\x04", "this is a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xD0\xCF\x11\xE0", "this is an Excel workbook; save the sheet as CSV"),
    (b"BZh91AY", "this is compressed with bzip2; unpack it, or use gzip"),
    (b"\xFD7zXZ\0", "this is compressed with xz; unpack it, or use gzip"),
    (b"\x28\xB5\x2F\xFD", "this is compressed with zstd; unpack it, or use gzip"),
    (b"PAR1\x15", "this is a Parquet file; save the table as CSV"),
    (b"SQLite format 3\0", "this is a database or a GeoPackage; export its table of links as CSV"),
];

impl Format {
    /// The format's own name, then its other names, which are also the extensions of its files.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Dimacs => &["dimacs", "gr"],
            Self::EdgeList => &["edges", "csv", "tsv", "edgelist", "gmns"],
            Self::Tntp => &["tntp"],
            Self::GraphMl => &["graphml"],
            Self::MatrixMarket => &["mtx", "matrix-market"],
            Self::OsmPbf => &["osm", "pbf"],
        }
    }

    /// The format as prose calls it.
    pub fn title(self) -> &'static str {
        match self {
            Self::Dimacs => "DIMACS",
            Self::EdgeList => "edge list",
            Self::Tntp => "TNTP",
            Self::GraphMl => "GraphML",
            Self::MatrixMarket => "Matrix Market",
            Self::OsmPbf => "OSM PBF",
        }
    }

    /// The format of a file that is not text, from its first bytes.
    pub(crate) fn of_binary(head: &[u8]) -> Result<Option<Self>, Fault> {
        if let Some((_, advice)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
            return Err(Fault::new(advice));
        }
        Ok(head.get(4..).is_some_and(|rest| rest.starts_with(b"\n\x09OSMHeader")).then_some(Self::OsmPbf))
    }

    /// The format of a text, from a line that only one format has, or else from the file's name.
    pub(crate) fn of_text(head: &[u8], file_name: &str) -> Result<Self, Fault> {
        let file_name = file_name.to_ascii_lowercase();
        let extension = file_name.trim_end_matches(".gz").rsplit_once('.').map(|(_, extension)| extension);
        let named = extension.and_then(|extension| extension.parse().ok());

        let lines = head.split(|&byte| byte == b'\n' || byte == b'\r').map(trim).filter(|line| !line.is_empty());
        let lines: Vec<_> = lines.take(200).map(<[u8]>::to_ascii_lowercase).collect();
        let any_starts = |start: &[u8]| lines.iter().any(|line| line.starts_with(start));
        let is_xml = lines.iter().take(2).any(|line| line.starts_with(b"<"));
        let has_tag = |tag: &[u8]| is_xml && lines.iter().any(|line| memchr::memmem::find(line, tag).is_some());

        if has_tag(b"<graphml") {
            Ok(Self::GraphMl)
        } else if has_tag(b"<osm") {
            Err(Fault::new("this is OSM XML; convert it to PBF, as with `osmium cat map.osm -o map.osm.pbf`"))
        } else if any_starts(b"<!doctype html") || any_starts(b"<html") {
            Err(Fault::new("this is a web page, not a network; download the raw file"))
        } else if any_starts(b"version https://git-lfs") {
            Err(Fault::new("this is a Git LFS pointer, not the network; fetch the file with `git lfs pull`"))
        } else if any_starts(b"%%matrixmarket") || any_starts(b"%matrixmarket") {
            Ok(Self::MatrixMarket)
        } else if any_starts(b"<number of ") || any_starts(b"<end of metadata") {
            Ok(Self::Tntp)
        } else if looks_like_dimacs(&lines, named) {
            Ok(Self::Dimacs)
        } else if matches!(extension, Some("json" | "geojson")) {
            Err(Fault::new("JSON is not read; save the links as CSV or GraphML"))
        } else {
            Ok(named.unwrap_or(Self::EdgeList))
        }
    }
}

/// Whether there is a `p sp` line, or nothing but comments and arcs in a file not named as an edge list.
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
