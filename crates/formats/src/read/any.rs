//! The entry points for reading a network. They unpack the file, detect its format, and pass it to the reader for that
//! format.

use std::io::Read;
use std::path::Path;

use reknit_network::settings::{
    ALONG, COLUMNS, COORDINATES, DELIMITER, DROP, JOIN, KEEP, LEVELS, NO_HEADER, NODE_IDS, ONEWAY, PART, PROFILE,
    REVERSE_WEIGHT, SKIP_LINES, WEIGHT,
};

use super::container::{self, Content, Part};
use super::{dimacs, graphml, layers, lines, map, matrix_market, osm, table, tntp, zones};
use crate::error::{Fault, ReadError};
use crate::format::Format;
use crate::layer::Purpose;
use crate::layer::geojson::{self, is_geojson};
use crate::links::Reading;
use crate::options::ReadOptions;
use crate::text::input::Input;
use crate::text::lines::{Lines, trim};
use crate::text::{encoding, xml};

/// Reads a network from a file in any supported format. The file may be compressed or in an archive. The path `-` means
/// standard input.
///
/// # Errors
/// Returns an error if the file cannot be opened or parsed. The message names the file, the line and the cause.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Reading, ReadError> {
    let (stream, name) = container::open(path.as_ref())?;
    read_from(stream, &name, &ReadOptions { path: Some(path.as_ref().into()), ..options.clone() })
}

/// Reads a network from a stream. `name` appears in messages, and its extension is a hint at the format.
///
/// A shapefile consists of several files, so a stream must hold it as a zip archive.
///
/// # Errors
/// Returns the same errors as [`read`].
pub fn read_from(mut stream: impl Read + Send, name: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    // This function is not generic, so that the readers are compiled in this crate alone.
    fn read_any(stream: &mut (dyn Read + Send), name: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
        let mut reading = read_stream(stream, name, options).map_err(|fault| fault.in_file(name))?;
        reading.account.attributes.iter_mut().for_each(|attributes| attributes.file = name.into());
        zones::add_to(map::add_to(reading, name, options)?, name, options)
    }
    read_any(&mut stream, name, options)
}

fn read_stream(stream: impl Read + Send, name: &str, options: &ReadOptions) -> Result<Reading, Fault> {
    let part = Part::of_network(options.part.as_deref());
    let mut content = container::unpack(stream, name, part, options.decimal)?;
    let binary = Format::of_binary(content.input.head())?.filter(|&it| options.format.is_none_or(|given| given == it));
    if content.part.name.is_some() && binary != Some(Format::GeoPackage) {
        return Err(Fault::new(format!(
            "{PART} does not apply, since this is not a workbook, GeoPackage or zip archive"
        )));
    }
    let mut notes = std::mem::take(&mut content.notes);
    let mut reading = match (binary, content) {
        (Some(format @ (Format::GeoPackage | Format::Shapefile)), content) => {
            check_options(format, options)?;
            let stored = layers::Stored::of(content, options.path.as_deref(), options.encoding.as_deref(), &mut notes)?;
            lines::read_features(&stored.layer(Purpose::Lines, &mut notes)?, format, options)?
        }
        (_, Content { input, is_sheet: true, .. }) => {
            let format = options.format.filter(|format| [Format::EdgeList, Format::SquareMatrix].contains(format));
            check_options(Format::EdgeList, options)?;
            table::read(input, &ReadOptions { format, delimiter: Some(b','), ..options.clone() })?
        }
        (Some(format), Content { input, .. }) => parse(input, format, options)?,
        (None, Content { input, name, .. }) => {
            let (input, format) = recognise_text(input, &name, options, &mut notes)?;
            parse(input, format, options)?
        }
    };
    reading.account.notes.splice(0..0, notes);
    Ok(reading)
}

/// Detects the format of a text, and returns it with the input, decoded as that format's reader needs.
fn recognise_text<'a>(
    mut input: Input<'a>,
    name: &str,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<(Input<'a>, Format), Fault> {
    let stated = encoding::stated(input.head(), options.encoding.as_deref())?;
    if let Some(encoding) = stated {
        input = input.decoded(encoding)?;
    }
    if trim(input.head()).is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    let format = match options.format.map_or_else(|| format_of_text(&input, name), Ok)? {
        Format::OsmPbf if trim(input.head()).starts_with(b"<") => Format::OsmXml,
        format => format,
    };
    if stated.is_none() && matches!(format, Format::GraphMl | Format::OsmXml) {
        input = xml::decoded(input, notes)?;
    }
    Ok((input, format))
}

/// Detects the format from the head of a text. GeoJSON is tested on the whole head and not on its complete lines,
/// because it is often a single line that is longer than the head.
fn format_of_text(input: &Input<'_>, name: &str) -> Result<Format, Fault> {
    if is_geojson(input.head()) {
        Ok(Format::GeoJson)
    } else {
        Format::of_text(input.head_lines(), input.is_whole(), name)
    }
}

fn parse(input: Input<'_>, format: Format, options: &ReadOptions) -> Result<Reading, Fault> {
    check_options(format, options)?;
    match format {
        Format::Dimacs => dimacs::read(Lines::new(input.into_reader()), options),
        Format::EdgeList | Format::SquareMatrix => table::read(input, options),
        Format::Tntp => tntp::read(Lines::new(input.into_reader()), options),
        Format::GraphMl => graphml::read(input, options),
        Format::MatrixMarket => matrix_market::read(Lines::new(input.into_reader()), options),
        Format::OsmPbf => {
            osm::read(format, options, |wanted| osm::pbf::read(input.into_reader(), wanted, options.format.is_some()))
        }
        Format::OsmXml => osm::read(format, options, |wanted| osm::xml::read(input.into_reader(), wanted)),
        Format::GeoJson => lines::read_features(&geojson::read(input.into_reader())?, format, options),
        Format::GeoPackage | Format::Shapefile => Err(Fault::new(format!(
            "the file does not start with the signature of a {}, and may be damaged",
            format.title()
        ))),
    }
}

/// Rejects any option that does not apply to this format. Ignoring it would give a different result from the one that
/// the user asked for.
fn check_options(format: Format, options: &ReadOptions) -> Result<(), Fault> {
    let is_table = matches!(format, Format::EdgeList | Format::SquareMatrix);
    let has_one_value = matches!(format, Format::Dimacs | Format::MatrixMarket | Format::SquareMatrix);
    let may_have_lines = format.is_layer() || format == Format::EdgeList;
    let has_columns = may_have_lines || matches!(format, Format::GraphMl | Format::Tntp);
    let is_osm = matches!(format, Format::OsmPbf | Format::OsmXml);
    let misplaced = [
        (WEIGHT, options.weight.is_some() && has_one_value),
        (ALONG, !options.along.is_empty() && has_one_value),
        (PROFILE, options.profile.is_some() && !is_osm),
        (COORDINATES, options.space.is_some() && is_osm),
        (KEEP, !options.keep.is_empty() && has_one_value),
        (DROP, !options.drop.is_empty() && has_one_value),
        (JOIN, options.join.is_some() && !may_have_lines),
        (LEVELS, options.levels.is_some() && !may_have_lines),
        (ONEWAY, options.oneway.is_some() && !has_columns),
        (REVERSE_WEIGHT, options.reverse_weight.is_some() && !has_columns),
        (COLUMNS, options.columns.is_some() && !may_have_lines && format != Format::GraphMl),
        (NODE_IDS, options.node_ids.is_some() && format != Format::GraphMl),
        (DELIMITER, options.delimiter.is_some() && !is_table),
        (NO_HEADER, options.no_header && !is_table),
        (SKIP_LINES, options.skip_lines > 0 && !is_table),
    ];
    match misplaced.into_iter().find(|&(_, is_misplaced)| is_misplaced) {
        Some((setting, _)) => Err(Fault::new(format!("{setting} does not apply to this {} file", format.title()))),
        None => Ok(()),
    }
}
