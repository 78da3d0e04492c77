//! Reads a network in TNTP, the format of the Transportation Networks for Research collection.
//!
//! A file starts with metadata lines of the form `<KEY> value`. Then it has a row for each one-way link, with values
//! that are separated by white space. Lines that start with `~` are comments.

use std::io::BufRead;

use reknit_network::internal::{Links, Zones};

use super::announced::{add_vertices, check_announced, check_complete, natural};
use crate::error::{Fault, shown};
use crate::format::Format;
use crate::links::{Header, LinkTable, Passage, Reading, Row};
use crate::options::ReadOptions;
use crate::text::lines::{Lines, trim, words};
use crate::text::names::{bare_column_key, column_key, find_columns};

const STANDARD_COLUMNS: [&str; 10] =
    ["init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];
/// The usual column names that contain spaces, in the form that `column_key` gives.
const PHRASES: [&str; 10] = [
    "initnode",
    "termnode",
    "tailnode",
    "headnode",
    "fromnode",
    "tonode",
    "freeflow",
    "freeflowtime",
    "speedlimit",
    "linktype",
];
/// We recognise the header row by its first two names, which start with one of these pairs.
const END_NAMES: [[&str; 2]; 4] = [["init", "term"], ["tail", "head"], ["from", "to"], ["anode", "bnode"]];

#[derive(Default)]
struct Metadata {
    zones: Option<u64>,
    nodes: Option<u64>,
    first_through: Option<u64>,
    links: Option<u64>,
    /// The header row, which names the columns.
    columns: Option<String>,
}

pub fn read(mut lines: Lines<impl BufRead>, options: &ReadOptions) -> Result<Reading, Fault> {
    let (metadata, mut has_row) = read_metadata(&mut lines)?;
    let first_width = if has_row { values(lines.line()).len() } else { 0 };
    let names = metadata.columns.as_deref().and_then(|line| column_names(line, first_width));
    let mut full_width = names.as_ref().map(Vec::len);
    let mut table = LinkTable::new(header(names), options)?;
    let number_columns = table.number_columns();
    let mut short_rows = 0;
    let mut rows = 0;
    while has_row {
        let line = lines.number();
        let text = trim(lines.line());
        if !text.starts_with(b"~") && text != b";" {
            let values = values(text);
            let end = |column: usize, what| natural(values.get(column).copied(), what, line).map(|id| id as i64);
            let ends = [end(0, "the link's start")?, end(1, "its end")?];
            table.add_between(ends, &values[..], None, line)?;
            rows += 1;

            let width = *full_width.get_or_insert(values.len());
            // Published networks have rows that lack a value. The tools that produced their reference results read the
            // values from left to right, so we do the same and add a note.
            if values.len() < width && !number_columns.is_empty() {
                short_rows += 1;
                if short_rows == 1 {
                    let counts = format!("line {line} has {} values for {width} columns", values.len());
                    let cell = |&column: &usize| {
                        format!("its {} is {}", table.header().names[column], shown(values[..].text(column)))
                    };
                    let outcome = number_columns.iter().map(cell).collect::<Vec<_>>().join(" and ");
                    table.note(format!("{counts}; read in order, {outcome}, which may be another column's value"));
                }
            }
        }
        has_row = lines.advance_to_content()?;
    }
    if short_rows > 1 {
        table.note(format!("{short_rows} lines in all lack a value"));
    }
    match metadata.links {
        Some(announced) if rows > announced => {
            table.note(format!("the header announces {announced} links, and all {rows} were read"));
        }
        Some(announced) => check_complete(announced, rows, "links")?,
        None if rows == 0 => return Err(Fault::new("there are no links; the network is in the file *_net.tntp")),
        None => check_announced(metadata.vertex_count(), rows, 1)?,
    }

    table.into_reading_with(Format::Tntp, |mut links, _, _| {
        let zones = metadata.add_vertices(&mut links)?;
        Ok(links.into_zoned_network(zones)?)
    })
}

fn values(line: &[u8]) -> Vec<&[u8]> {
    let line = trim(line);
    let mut values = Vec::with_capacity(STANDARD_COLUMNS.len());
    values.extend(words(line.strip_suffix(b";").unwrap_or(line)));
    values
}

/// Reads the metadata and stops on the first link. The flag in the result says whether there is such a link.
fn read_metadata(lines: &mut Lines<impl BufRead>) -> Result<(Metadata, bool), Fault> {
    let mut metadata = Metadata::default();
    let mut ended = false;
    while lines.advance_to_content()? {
        let line = lines.number();
        let text = String::from_utf8_lossy(trim(lines.line()));
        if let Some((key, value)) = text.strip_prefix('<').and_then(|rest| rest.split_once('>')) {
            let field = match column_key(key).as_str() {
                "numberofzones" => &mut metadata.zones,
                "numberofnodes" => &mut metadata.nodes,
                "firstthrunode" | "firstthroughnode" => &mut metadata.first_through,
                "numberoflinks" => &mut metadata.links,
                "totalodflow" => return Err(Fault::new("this file has trips; the network is in the file *_net.tntp")),
                other => {
                    ended |= other == "endofmetadata";
                    continue;
                }
            };
            *field = Some(natural(words(value.as_bytes()).next(), &format!("<{key}>"), line)?);
            check_announced(metadata.vertex_count(), metadata.links.unwrap_or(metadata.vertex_count()), line)?;
        } else if column_names(&text, 0).is_some() {
            metadata.columns = Some(text.into_owned());
        } else if !text.starts_with('~') && (ended || text.starts_with(|first: char| first.is_ascii_digit())) {
            return Ok((metadata, true));
        }
    }
    Ok((metadata, false))
}

/// Splits a line into column names, if it is the header row of a table whose rows have `width` values.
///
/// Even if only spaces separate the names, a name may have several words, as `Free Flow Time (min)` has.
fn column_names(line: &str, width: usize) -> Option<Vec<String>> {
    let line = line.trim_start_matches('~').trim_end_matches(';');
    let between = |gap: &str| {
        line.split(gap).map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned).collect::<Vec<_>>()
    };
    let (tabbed, mut phrases) = (between("\t"), Vec::<String>::new());
    for word in line.split_whitespace() {
        let goes_on = |name: &&mut String| {
            word.starts_with(['(', '['])
                || name.contains(['(', '[']) && !name.contains([')', ']'])
                || PHRASES.contains(&column_key(&format!("{name}{word}")).as_str())
        };
        match phrases.last_mut().filter(goes_on) {
            Some(name) => *name += &format!(" {word}"),
            None => phrases.push(word.to_owned()),
        }
    }
    let usual = if tabbed.len() > 1 { tabbed.clone() } else { phrases.clone() };
    let names =
        [tabbed, between("  "), phrases].into_iter().find(|names| names.len() == width && width > 2).unwrap_or(usual);
    let [from, to] = [names.first()?, names.get(1)?].map(|name| column_key(name));
    let has_ends = END_NAMES.iter().any(|[start, end]| from.starts_with(start) && to.starts_with(end));
    // A comment that names only the first few columns is not a header row, so the standard columns apply.
    let is_partial = names.len() < width && !line.contains('\t') && names.len() < 5;
    (has_ends && !is_partial).then_some(names)
}

/// Builds the header from the file's column names, or from the standard names if it has none.
///
/// If the file has its own name for a standard column, such as `fftt`, the standard name becomes an alias for it.
fn header(names: Option<Vec<String>>) -> Header {
    let standard = STANDARD_COLUMNS.map(str::to_owned);
    let names = names.unwrap_or_else(|| standard.to_vec());
    let is_renamed = |&(_, column): &(String, usize)| {
        names.get(column).is_some_and(|name| find_columns(&standard, &bare_column_key(name)).is_empty())
    };
    Header {
        aliases: standard.iter().cloned().zip(0..).filter(is_renamed).collect(),
        ends: Some([0, 1]),
        direction: Some((Passage::Forward, "one-way, as always in TNTP")),
        weights: &["free_flow_time"],
        has_standard_weight: true,
        ..Header::named(names)
    }
}

impl Metadata {
    fn vertex_count(&self) -> u64 {
        self.nodes.max(self.zones).unwrap_or(0)
    }

    /// Adds the vertices that have no link, and returns which vertices are zones.
    ///
    /// The vertices are normally 1 to `<NUMBER OF NODES>`. If the file uses other ids, at most the zones are added.
    fn add_vertices(&self, links: &mut Links) -> Result<Zones, Fault> {
        let (zones, nodes) = (self.zones.unwrap_or(0), self.nodes.unwrap_or(0));
        let counts_from_one = links.id_range().is_none_or(|(lowest, highest)| lowest >= 1 && highest as u64 <= nodes);
        let all_are_zones = zones == nodes && zones > 0;
        if counts_from_one {
            add_vertices(links, 1..=nodes)?;
        } else if !all_are_zones {
            add_vertices(links, 1..=zones)?;
        }
        let first_through = self.first_through.filter(|&first| first > 1).unwrap_or(0) as i64;
        let last_zone = match self.zones {
            Some(_) if all_are_zones => i64::MAX,
            Some(zones) => zones as i64,
            None => first_through - 1,
        };
        Ok(Zones { last_zone, first_through })
    }
}
