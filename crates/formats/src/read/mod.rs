//! From a file to a network: one module for each format, and the parts that they share.

mod collector;
mod dimacs;
mod graphml;
pub mod id_list;
mod id_table;
mod matrix_market;
pub mod osm;
mod table;
mod tntp;
mod weights;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use reknit_network::Network;

use crate::error::Fault;
use crate::text::encoding;
use crate::text::input::Input;
use crate::text::lines::{Lines, trim};
use crate::{Format, ReadError, ReadOptions};

/// A network, and what was understood in reading it.
pub struct Reading {
    /// The network.
    pub network: Network,
    /// The file's format.
    pub format: Format,
    /// Where the weights come from, in words, or `None` if every link counts as 1.
    pub weight: Option<String>,
    /// Each guess that was made and each oddity that was met, as a sentence for the user.
    pub notes: Vec<String>,
}

/// Reads a network in any format, gzipped or not. The path `-` is standard input.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Reading, ReadError> {
    let (stream, name) = open(path)?;
    read_from(stream, &name, options)
}

/// Reads a network from a stream. `name` appears in messages, and its extension hints at the format.
pub fn read_from(stream: impl Read + Send, name: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    read_stream(stream, name, options).map_err(|fault| fault.in_file(name))
}

fn open(path: &Path) -> Result<(Box<dyn Read + Send>, String), ReadError> {
    if path == Path::new("-") {
        return Ok((Box::new(io::stdin()), "standard input".into()));
    }
    let file = File::open(path).map_err(|error| Fault::from(error).in_file(path.display()))?;
    Ok((Box::new(file), path.display().to_string()))
}

fn read_stream(stream: impl Read + Send, name: &str, options: &ReadOptions) -> Result<Reading, Fault> {
    let mut input = Input::unpacked(stream)?;
    let format = options.format.or(Format::of_binary(input.head())?);
    let mut is_decoded = false;
    if format != Some(Format::OsmPbf)
        && let Some(encoding) = encoding::stated(input.head(), options.encoding.as_deref())?
    {
        input = input.decoded(encoding)?;
        is_decoded = true;
    }
    if trim(input.head()).is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    let format = format.map_or_else(|| Format::of_text(input.head_lines(), name), Ok)?;
    check_options(format, options)?;
    match format {
        Format::Dimacs => dimacs::read(Lines::new(input.into_reader()), options),
        Format::EdgeList => table::read(input, options),
        Format::Tntp => tntp::read(Lines::new(input.into_reader()), options),
        Format::GraphMl => graphml::read(input, is_decoded, options),
        Format::MatrixMarket => matrix_market::read(Lines::new(input.into_reader()), options),
        Format::OsmPbf => osm::read(input.into_reader(), options),
    }
}

/// An option that cannot apply is refused, since ignoring it would give another result than was asked for.
fn check_options(format: Format, options: &ReadOptions) -> Result<(), Fault> {
    let is_table = format == Format::EdgeList;
    let has_one_weight = matches!(format, Format::Dimacs | Format::MatrixMarket);
    let misplaced = [
        ("--weight", options.weight.is_some() && has_one_weight),
        ("--columns", options.columns.is_some() && !is_table),
        ("--delimiter", options.delimiter.is_some() && !is_table),
        ("--no-header", options.no_header && !is_table),
        ("--skip-lines", options.skip_lines > 0 && !is_table),
    ];
    if options.unweighted && options.weight.is_some() {
        return Err(Fault::new("--weight and --unweighted exclude each other"));
    }
    match misplaced.into_iter().find(|&(_, is_misplaced)| is_misplaced) {
        Some((flag, _)) => Err(Fault::new(format!("{flag} does not apply to a {} file", format.title()))),
        None => Ok(()),
    }
}
