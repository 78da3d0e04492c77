//! Builds a network from a GIS layer of lines.
//!
//! If the layer has columns with the ids of each line's ends, those ids say where the lines meet. Otherwise lines meet
//! where they share a vertex. In this module, *vertex* has its GIS meaning of a point of a line, and the vertices of
//! the network are called *junctions*.
//!
//! - `ground` decides what the coordinates mean, and measures lengths.
//! - `joining` finds where the lines meet, with the help of `junctions`, `levels` and `gaps`.
//! - `doubts` warns when the result is probably not what the user meant.

mod doubts;
mod gaps;
mod ground;
mod joining;
mod junctions;
mod levels;

use reknit_network::Point;
use reknit_network::settings::{COLUMNS, JOIN, LEVELS};

use self::ground::Ground;
use self::junctions::{Junctions, Line};
use self::levels::Levels;
use crate::decimal_mark::DecimalMark;
use crate::error::Fault;
use crate::format::Format;
use crate::layer::{Feature, Layer};
use crate::links::ends::{is_chained, usual_pairs};
use crate::links::{Header, IdTable, LinkTable, Reading, Row, places_of_ids};
use crate::options::ReadOptions;
use crate::text::cells::Cells;
use crate::text::geometry::{GEOMETRY, Geometry};
use crate::text::names::find_columns;

/// The names of two virtual columns that stand for a line's two ends. Choosing them in place of id columns joins the
/// lines by their geometry.
pub const ENDS: [&str; 2] = ["line start", "line end"];
const LENGTH: usize = 2;
/// The index of the layer's first own column. The virtual columns for the two ends and the length come before it.
const FIRST_PROPERTY: usize = 3;
const SAMPLE_ROWS: usize = 200;
/// The most cells in the sample of rows. A sampled row has a cell for each column, so a layer with very many columns
/// gets fewer rows.
const SAMPLE_CELLS: usize = 1 << 20;

/// A feature's line, or a part of it, as a row of the link table.
struct Link<'a> {
    /// The feature, and its index in the layer.
    feature: (&'a Feature, usize),
    points: Vec<Point>,
    /// The length of the whole feature, even if this link is only a part of it.
    length: f64,
    /// This link's share of the feature's length.
    share: f64,
}

impl Row for Link<'_> {
    fn text(&self, column: usize) -> &[u8] {
        column.checked_sub(FIRST_PROPERTY).map_or(&[], |property| self.feature.0.cell(property))
    }

    fn number(&self, column: usize) -> Option<f64> {
        (column == LENGTH).then_some(self.length)
    }

    fn line(&self) -> Option<&[Point]> {
        Some(&self.points)
    }

    fn part(&self) -> Option<(u32, f64)> {
        Some((self.feature.1 as u32, self.share))
    }
}

/// Whether a table with a geometry column must be read as a layer.
///
/// If not, the table is an ordinary edge list. Its ids say where its links meet, its cells give their weights, and the
/// geometry only says where they lie.
pub fn needs_geometry(header: Header, options: &ReadOptions) -> bool {
    let is_asked_for = options.join.is_some() || options.levels.is_some();
    let Some(geometry) = header.find(GEOMETRY) else { return false };
    let has_own_links = |table: LinkTable| {
        let (ends, header) = (table.ends(), table.header());
        let are_named = options.columns.is_some() || usual_pairs(&header.names).contains(&ends);
        let lines = header.sample.iter().filter_map(|row| Some((row, Geometry::of_cell(row.get(geometry)).line()?)));
        let lines: Vec<_> = lines.collect();
        let fit =
            || is_chained(header, ends) && ids_match_ends(ends, lines.iter().map(|(row, line)| (*row, &line[..])));
        !ends.contains(&geometry) && (are_named || fit())
    };
    is_asked_for || !LinkTable::new(header, options).is_ok_and(has_own_links)
}

/// Reads a layer that comes from a GIS format and not from a text table. Messages then refer to features instead of
/// line numbers, and numbers have a decimal point unless the user says otherwise.
pub fn read_features(layer: &Layer, format: Format, options: &ReadOptions) -> Result<Reading, Fault> {
    let options = ReadOptions { decimal: options.decimal.or(Some(DecimalMark::Point)), ..options.clone() };
    let mut reading = read(layer, format, &options, DecimalMark::Point).map_err(Fault::in_feature)?;
    reading.account.notes.iter_mut().for_each(|note| *note = note.replace(" on line ", " in feature "));
    Ok(reading)
}

/// Builds the network of a layer. `customary` is the decimal mark to assume for numbers that could have either.
pub fn read(layer: &Layer, format: Format, options: &ReadOptions, customary: DecimalMark) -> Result<Reading, Fault> {
    let (mut notes, levels) = (Vec::new(), Levels::of(layer, options.levels.as_deref())?);
    let lines = joining::lines(layer, &levels, &mut notes)?;
    let ground =
        Ground::of(layer, &Vec::from_iter(lines.iter().flat_map(|it| it.points.clone())), options.space, &mut notes)?;
    notes.extend(doubts::of_osm_export(layer, &lines, options));
    let new_table = |options: &ReadOptions| {
        let mut table = LinkTable::new(header(layer, &lines), options)?;
        // A column called `length` hides the measured length, but the author of a formula may have meant the latter.
        let is_hidden = |&column: &usize| {
            table.number_columns().contains(&(FIRST_PROPERTY + column))
                && table.plain_weight() != Some(FIRST_PROPERTY + column)
        };
        let hidden = find_columns(&layer.names, "length").into_iter().find(is_hidden);
        table.account.notes.extend(hidden.and_then(|column| doubts::of_lengths(layer, &lines, column, &ground)));
        if customary == DecimalMark::Comma {
            table.expect_decimal_comma();
        }
        Ok::<_, Fault>(table)
    };
    let by_shape = ReadOptions { columns: Some(ENDS.map(String::from).into()), ..options.clone() };
    let has_ids = options
        .columns
        .as_ref()
        .map_or_else(|| !usual_pairs(&layer.names).is_empty(), |it| Some(it) != by_shape.columns.as_ref());

    if let Some(mut table) = has_ids.then(|| new_table(options)).transpose()? {
        let columns = table.ends().map(|end| table.header().argument(end)).join(",");
        let links = links(layer, lines.iter(), &ground);
        if options.columns.is_some() || ids_match_ends(table.ends(), links.iter().map(|link| (link, &link.points[..])))
        {
            let by_geometry = COLUMNS.with(&ENDS.join(","));
            let misplaced = [(JOIN, options.join.is_some()), (LEVELS, options.levels.is_some())];
            if let Some((setting, _)) = misplaced.into_iter().find(|&(_, is_given)| is_given) {
                let cause = format!("{setting} does not apply, since the columns {columns} say where lines meet");
                return Err(Fault::new(format!(
                    "{cause}; to join lines by their geometry instead, give {by_geometry}"
                )));
            }
            let pieces = Junctions::of(ground.space, &lines).pieces;
            if let Some(cut) = pieces.iter().find(|it| it.numbers[1].is_none()).filter(|_| options.columns.is_none()) {
                let number = layer.features[cut.line.feature].number;
                let cause = format!(
                    "another line touches the geometry on line {number} in its middle, and is not joined to it"
                );
                notes.push(format!(
                    "{cause}, since the ids in {} say where lines meet; \
                     to join lines by their geometry, give {by_geometry}",
                    COLUMNS.with(&columns)
                ));
            }
            links.iter().try_for_each(|link| table.add(link, None, link.feature.0.number))?;
            return described(table, ground, notes).into_reading(format);
        }
        let cause = "the ids in the properties do not match the lines' ends, so the vertices are numbered from 1";
        notes.push(format!("{cause}; to use those ids anyway, give {}", COLUMNS.with(&columns)));
    }

    let mut table = new_table(&by_shape)?;
    let junctions = joining::joined(layer, &lines, (&ground, &levels), options.join, &mut notes);
    if options.levels.is_none() && !levels.has_columns() {
        notes.extend(doubts::of_overpasses(layer, &lines, ground.space));
    }
    let ids = junctions.ids();
    for (mut link, piece) in
        links(layer, junctions.pieces.iter().map(|it| &it.line), &ground).into_iter().zip(&junctions.pieces)
    {
        // Closing a gap adds nothing to the link's length, but the map should show the lines as joined.
        let last = link.points.len() - 1;
        [link.points[0], link.points[last]] = piece.junctions.map(|junction| junctions.places[junction as usize]);
        table.add_between(
            piece.junctions.map(|junction| ids[junction as usize]),
            &link,
            None,
            link.feature.0.number,
        )?;
    }
    table.account.sketch.place_at_drawn_ends();
    let mut reading =
        described(table, ground, notes).into_reading_with(format, |links, _, _| Ok(links.into_network()?))?;
    reading.account.ends = Some("where the lines meet, numbered from 1".into());
    Ok(reading)
}

/// Turns lines into links, and gives each its share of its feature's length. The lines of one feature must be
/// consecutive.
fn links<'a, 'b>(layer: &'a Layer, lines: impl Iterator<Item = &'b Line>, ground: &Ground) -> Vec<Link<'a>> {
    let link = |line: &Line| {
        let feature = (&layer.features[line.feature], line.feature);
        Link { feature, points: line.points.clone(), length: ground.length(&line.points), share: 1.0 }
    };
    let mut links: Vec<_> = lines.map(link).collect();
    for parts in links.chunk_by_mut(|a, b| a.feature.1 == b.feature.1).filter(|parts| parts.len() > 1) {
        let (length, count) = (parts.iter().map(|part| part.length).sum::<f64>(), parts.len() as f64);
        for part in parts {
            (part.share, part.length) = (if length > 0.0 { part.length / length } else { 1.0 / count }, length);
        }
    }
    links
}

/// Whether two columns really hold the ids of the lines' ends, and not something else such as house numbers.
fn ids_match_ends<'a>(columns: [usize; 2], lines: impl Iterator<Item = (&'a (impl Row + 'a), &'a [Point])>) -> bool {
    let mut keys = IdTable::default();
    let ends = lines.map(|(row, line)| {
        let [from, to] =
            columns.map(|end| Some(row.text(end)).filter(|id| !id.is_empty()).and_then(|id| keys.key(id, 0).ok()));
        Some(([from?, to?], [line[0], line[line.len() - 1]]))
    });
    ends.collect::<Option<Vec<_>>>().is_some_and(|ends| places_of_ids(&ends).1)
}

/// Adds the notes, the unit of the weight and the coordinate system to the table's account.
fn described(mut table: LinkTable, ground: Ground, notes: Vec<String>) -> LinkTable {
    let (name, unit) = (table.header().names[LENGTH].clone(), ground.unit());
    let is_the_weight = table.plain_weight() == Some(LENGTH);
    table.account.notes.extend(notes);
    table.account.notes.extend(ground.notes(&name, table.number_columns().contains(&LENGTH), is_the_weight));
    if is_the_weight {
        table.account.weight =
            Some(format!("the lines' own {name:?}, in {}", unit.as_deref().unwrap_or("the coordinates' unit")));
        table.account.unit =
            ["metres", "feet", "US survey feet"].into_iter().find(|&known| Some(known) == unit.as_deref());
    }
    (table.account.sketch.space, table.account.sketch.reference) = (Some(ground.space), ground.reference);
    table.account.sketch.is_osm = table.header().find("osmid|osm_id").is_some();
    table
}

fn header(layer: &Layer, lines: &[Line]) -> Header {
    let length = if find_columns(&layer.names, "length").is_empty() { "length" } else { "line_length" };
    let names = ENDS.into_iter().chain([length]).map(String::from).chain(layer.names.iter().cloned()).collect();
    let row = |line: &Line| {
        [&b"1"[..]; FIRST_PROPERTY].into_iter().chain(layer.features[line.feature].row()).collect::<Cells>()
    };
    let row_count = SAMPLE_ROWS.min(SAMPLE_CELLS / layer.names.len().max(1));
    let sample = lines.iter().take(row_count).map(row).collect();
    Header { sample, weights: &["length"], has_places: true, ..Header::named(names) }
}
