//! The readers of the file formats. A reader knows only the syntax of its format, and the module `links` decides what
//! the columns mean. The entry points are in `any`.
//!
//! The benchmark reads only DIMACS and OpenStreetMap, so all other readers are behind the feature `all-formats`.

mod announced;
mod container;
mod dimacs;
pub mod osm;

#[cfg(feature = "all-formats")]
pub mod any;
#[cfg(feature = "all-formats")]
pub mod frame;
#[cfg(feature = "all-formats")]
mod graphml;
#[cfg(feature = "all-formats")]
pub mod id_file;
#[cfg(feature = "all-formats")]
mod layers;
#[cfg(feature = "all-formats")]
mod lines;
#[cfg(feature = "all-formats")]
mod map;
#[cfg(feature = "all-formats")]
mod matrix_market;
#[cfg(feature = "all-formats")]
pub mod pair_file;
#[cfg(feature = "all-formats")]
pub mod space;
#[cfg(feature = "all-formats")]
mod table;
#[cfg(feature = "all-formats")]
mod tntp;
#[cfg(feature = "all-formats")]
pub mod zones;

use std::path::Path;

use reknit_network::Network;

use self::container::Part;
use crate::error::ReadError;
use crate::options::ReadOptions;
use crate::text::lines::Lines;

/// Reads one of the benchmark's DIMACS files. It does not detect the format, so it needs none of the other readers.
pub fn read_dimacs(path: &Path) -> Result<Network, ReadError> {
    let ((stream, name), options) = (container::open(path)?, ReadOptions::default());
    let content = container::unpack(stream, &name, Part::of_network(None), None);
    let reading = content.and_then(|content| dimacs::read(Lines::new(content.input.into_reader()), &options));
    Ok(reading.map_err(|fault| fault.in_file(name))?.network)
}
