//! TNTP: `<KEY> value` metadata, `~` comments, and a row of values between white space for each one-way link.

use std::io::BufRead;

use reknit_network::{Links, Way, Zones};

use super::collector::{Collector, add_vertices, check_announced, check_complete, natural};
use crate::error::{Fault, shown};
use crate::text::lines::{Lines, trim, words};
use crate::text::names::{bare_column_key, column_key, find_columns, listed};
use crate::{Format, ReadOptions, Reading};

const STANDARD_COLUMNS: [&str; 10] =
    ["init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];
const DEFAULT_WEIGHT: &str = "free_flow_time";
/// How the names of the first two columns start, in a line that names the columns.
const END_NAMES: [[&str; 2]; 4] = [["init", "term"], ["tail", "head"], ["from", "to"], ["anode", "bnode"]];

#[derive(Default)]
struct Metadata {
    zones: Option<u64>,
    nodes: Option<u64>,
    first_through: Option<u64>,
    links: Option<u64>,
    columns: Option<Vec<String>>,
}

pub fn read(mut lines: Lines<impl BufRead>, options: &ReadOptions) -> Result<Reading, Fault> {
    let (metadata, mut has_row) = read_metadata(&mut lines)?;
    let (weight_column, weight_name) = choose_weight(metadata.columns.as_deref(), options)?;
    let mut collector = Collector::new(options);
    let mut full_width = metadata.columns.as_ref().map(Vec::len);
    let mut short_rows = 0;
    let mut rows = 0;
    while has_row {
        let line = lines.number();
        let text = trim(lines.line());
        if !text.starts_with(b"~") && text != b";" {
            let values: Vec<_> = words(text.strip_suffix(b";").unwrap_or(text)).collect();
            let end = |column: usize, what| natural(values.get(column).copied(), what, line).map(|id| id as i64);
            let ends = [end(0, "the link's start")?, end(1, "its end")?];
            let weight = values.get(weight_column).copied().unwrap_or_default();
            collector.add(ends, Some(weight), Way::Forward, line)?;
            rows += 1;

            let width = *full_width.get_or_insert(values.len());
            // Published networks have such rows, and the tools that made their reference results read them in order.
            if values.len() < width && !options.unweighted {
                short_rows += 1;
                if short_rows == 1 {
                    let counts = format!("line {line} has {} values for {width} columns", values.len());
                    let outcome = format!("read in order, its {weight_name} is {}", shown(weight));
                    collector.notes.push(format!("{counts}; {outcome}, which may be another column's value"));
                }
            }
        }
        has_row = lines.advance_to_content()?;
    }
    if short_rows > 1 {
        collector.notes.push(format!("{short_rows} lines in all lack a value"));
    }
    match metadata.links {
        Some(announced) if rows > announced => {
            collector.notes.push(format!("the header announces {announced} links, and all {rows} were read"));
        }
        Some(announced) => check_complete(announced, rows, "links")?,
        None if rows == 0 => return Err(Fault::new("there are no links; the network is in the file *_net.tntp")),
        None => check_announced(metadata.vertex_count(), rows, 1)?,
    }

    let (mut links, notes) = collector.finish()?;
    let zones = metadata.add_vertices(&mut links);
    let weight = (!options.unweighted).then(|| format!("column {}", shown(weight_name)));
    Ok(Reading { network: links.into_zoned_network(zones)?, format: Format::Tntp, weight, notes })
}

/// Reads up to the first link, and says whether there is one.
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
        } else if let Some(columns) = column_names(&text) {
            metadata.columns = Some(columns);
        } else if !text.starts_with('~') && (ended || text.starts_with(|first: char| first.is_ascii_digit())) {
            return Ok((metadata, true));
        }
    }
    Ok((metadata, false))
}

fn column_names(line: &str) -> Option<Vec<String>> {
    let line = line.trim_start_matches('~').trim_end_matches(';');
    let names = line.split(if line.contains('\t') { '\t' } else { ' ' }).map(str::trim);
    let names: Vec<_> = names.filter(|name| !name.is_empty()).map(str::to_owned).collect();
    let [from, to] = [names.first()?, names.get(1)?].map(|name| column_key(name));
    END_NAMES.iter().any(|[start, end]| from.starts_with(start) && to.starts_with(end)).then_some(names)
}

/// The weight's column and name. A standard name also finds its usual column under another name, such as `fftt`.
fn choose_weight(columns: Option<&[String]>, options: &ReadOptions) -> Result<(usize, String), Fault> {
    let standard = STANDARD_COLUMNS.map(str::to_owned);
    let columns = columns.unwrap_or(&standard);
    let wanted = options.weight.as_deref().unwrap_or(DEFAULT_WEIGHT);
    let is_renamed = |&column: &usize| {
        columns.get(column).is_some_and(|name| find_columns(&standard, &bare_column_key(name)).is_empty())
    };
    let column = (find_columns(columns, wanted).first().copied())
        .or_else(|| find_columns(&standard, wanted).into_iter().find(is_renamed))
        .or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < columns.len()));
    match column {
        Some(column) => Ok((column, columns[column].clone())),
        None if options.unweighted => Ok((0, String::new())),
        None => Err(Fault::new(format!("there is no column {wanted:?}; give --weight one of {}", listed(columns)))),
    }
}

impl Metadata {
    fn vertex_count(&self) -> u64 {
        self.nodes.max(self.zones).unwrap_or(0)
    }

    /// Adds the vertices without links, unless the file has ids of its own instead of 1 to `<NUMBER OF NODES>`.
    fn add_vertices(&self, links: &mut Links) -> Zones {
        let (zones, nodes) = (self.zones.unwrap_or(0), self.nodes.unwrap_or(0));
        let counts_from_one = links.id_range().is_none_or(|(lowest, highest)| lowest >= 1 && highest as u64 <= nodes);
        let all_are_zones = zones == nodes && zones > 0;
        if counts_from_one {
            add_vertices(links, 1..=nodes);
        } else if !all_are_zones {
            add_vertices(links, 1..=zones);
        }
        let first_through = self.first_through.filter(|&first| first > 1).unwrap_or(0) as i64;
        let last_zone = match self.zones {
            Some(_) if all_are_zones => i64::MAX,
            Some(zones) => zones as i64,
            None => first_through - 1,
        };
        Zones { last_zone, first_through }
    }
}
