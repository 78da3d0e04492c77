//! A GeoJSON layer of lines, joined where their ends meet, under the layer's own ids if it has any.

mod junctions;

use std::io::Read;

use reknit_network::Point;
use reknit_network::internal::Space;
use reknit_network::settings::COLUMNS;

use self::junctions::{first_unjoined, numbered_ends, places_of_ids};
use crate::decimal_mark::DecimalMark;
use crate::error::Fault;
use crate::format::Format;
use crate::links::ends::usual_pairs;
use crate::links::{Header, LinkTable, Reading, Row};
use crate::options::ReadOptions;
use crate::text::cells::Cells;
use crate::text::geojson::{Feature, Layer};
use crate::text::names::find_columns;

const ENDS: [&str; 2] = ["line start", "line end"];
const LENGTH: usize = 2;
/// The properties follow the ends and the length.
const FIRST_PROPERTY: usize = 3;
const SAMPLE_ROWS: usize = 200;
/// A sampled row has a cell for each column, so a layer with very many columns gets fewer rows.
const SAMPLE_CELLS: usize = 1 << 20;

struct Link<'a> {
    /// The feature's number, from 1.
    number: u64,
    feature: &'a Feature,
    line: Vec<Point>,
    length: f64,
}

impl Row for Link<'_> {
    fn text(&self, column: usize) -> &[u8] {
        column.checked_sub(FIRST_PROPERTY).map_or(&[], |property| self.feature.cell(property))
    }

    fn number(&self, column: usize) -> Option<f64> {
        (column == LENGTH).then_some(self.length)
    }

    fn line(&self) -> Option<&[Point]> {
        Some(&self.line)
    }
}

pub fn read(stream: impl Read, options: &ReadOptions) -> Result<Reading, Fault> {
    let layer = Layer::read(stream)?;
    let mut reading = of_layer(&layer, options).map_err(Fault::in_feature)?;
    reading.account.notes.iter_mut().for_each(|note| *note = note.replace(" on line ", " in feature "));
    Ok(reading)
}

fn of_layer(layer: &Layer, options: &ReadOptions) -> Result<Reading, Fault> {
    let mut notes = Vec::new();
    let mut links = links(layer, &mut notes)?;
    let fits_degrees = links.iter().flat_map(|link| &link.line).all(|&point| Space::Degrees.holds(point));
    let space =
        options.space.unwrap_or(if fits_degrees && !layer.is_projected { Space::Degrees } else { Space::Plane });
    for link in &mut links {
        let length = space.length(&link.line);
        // Whole millimetres hide the last bits of the sine, which differ between platforms.
        link.length = if space == Space::Degrees { (length * 1000.0).round() / 1000.0 } else { length };
    }

    if layer.is_mercator && options.weight.is_none() {
        notes.push("Web Mercator stretches lengths, by half at 48° of latitude; convert the layer to degrees".into());
    }
    let options = ReadOptions { decimal: options.decimal.or(Some(DecimalMark::Point)), ..options.clone() };
    let header = || header(layer, &links);
    let has_ids = options.columns.is_some() || !usual_pairs(&header().names).is_empty();
    let own = has_ids.then(|| LinkTable::new(header(), &options)).transpose()?.map(|table| {
        let ids = |link: &'_ Link<'_>| table.ends().map(|end| String::from_utf8_lossy(link.text(end)).into_owned());
        let places = places_of_ids(space, &Vec::from_iter(links.iter().map(|link| (ids(link), &link.line[..]))));
        (table, places)
    });
    if let Some((mut table, (places, agree))) = own {
        if agree || options.columns.is_some() {
            links.iter().try_for_each(|link| table.add(link, None, link.number))?;
            (table.account.sketch.line_ends, table.account.sketch.listed) = (Vec::new(), places);
            return described(table, space, notes).into_reading(Format::GeoJson);
        }
        let columns = table.ends().map(|end| table.header().argument(end)).join(",");
        let cause = "the ids in the properties do not match the lines' ends, so the vertices are numbered from 1";
        notes.push(format!("{cause}; {} takes those ids all the same", COLUMNS.with(&columns)));
    }

    let mut table = LinkTable::new(header(), &ReadOptions { columns: Some(ENDS.map(String::from).into()), ..options })?;
    let lines: Vec<_> = links.iter().map(|link| &link.line[..]).collect();
    for (link, ends) in links.iter().zip(numbered_ends(space, &lines)) {
        table.add_between(ends, link, None, link.number)?;
    }
    notes.extend(first_unjoined(space, &lines).map(|link| {
        let cause = format!("another line meets feature {} in its middle, and is not joined to it", links[link].number);
        format!("{cause}; split the lines at their junctions")
    }));
    let mut reading =
        described(table, space, notes).into_reading_with(Format::GeoJson, |links, _, _| Ok(links.into_network()?))?;
    reading.account.ends = Some("where the lines' ends meet, numbered from 1".into());
    Ok(reading)
}

fn described(mut table: LinkTable, space: Space, notes: Vec<String>) -> LinkTable {
    let unit = if space == Space::Degrees { "metres" } else { "the coordinates' unit" };
    let own = format!("the lines' own {:?}, in {unit}", table.header().names[LENGTH]);
    table.account.weight = (table.weight() == Some(LENGTH)).then_some(own);
    table.account.sketch.space = Some(space);
    table.account.notes.extend(notes);
    table
}

/// A link for each line. The parts of a feature are one line where each starts at the end of the one before.
fn links<'a>(layer: &'a Layer, notes: &mut Vec<String>) -> Result<Vec<Link<'a>>, Fault> {
    let (mut links, mut first_other, mut first_in_parts) = (Vec::<Link<'_>>::new(), None, None);
    for (feature, number) in layer.features.iter().zip(1..) {
        let Some(lines) = feature.lines() else {
            if feature.kind().ends_with("LineString") {
                return Err(Fault::at(number, "a line needs two points or more, each of two numbers"));
            }
            first_other.get_or_insert((number, feature.kind()));
            continue;
        };
        for line in lines {
            match links.last_mut().filter(|last| last.number == number) {
                Some(last) if last.line.last() == line.first() => last.line.extend(&line[1..]),
                last => {
                    first_in_parts = first_in_parts.or(last.map(|_| number));
                    links.push(Link { number, feature, line, length: 0.0 });
                }
            }
        }
    }
    if links.is_empty() {
        return Err(Fault::new("the layer has no lines; points go to --origins or --destinations"));
    }
    notes.extend(
        first_other
            .map(|(number, kind)| format!("features that are no lines were passed over, first {number} ({kind:?})")),
    );
    notes.extend(
        first_in_parts
            .map(|number| format!("feature {number} has several parts, and each is a link with all its properties")),
    );
    Ok(links)
}

fn header(layer: &Layer, links: &[Link<'_>]) -> Header {
    let length = if find_columns(&layer.names, "length").is_empty() { "length" } else { "line_length" };
    let names = ENDS.into_iter().chain([length]).map(String::from).chain(layer.names.iter().cloned()).collect();
    let row = |link: &Link<'_>| [&b"1"[..]; FIRST_PROPERTY].into_iter().chain(link.feature.row()).collect::<Cells>();
    let row_count = SAMPLE_ROWS.min(SAMPLE_CELLS / layer.names.len().max(1));
    let sample = links.iter().take(row_count).map(row).collect();
    Header { sample, weights: &["length"], has_places: true, ..Header::named(names) }
}
