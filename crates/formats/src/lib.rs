//! Readers of network files, and writers of graphs and matrices. `docs/formats.md` describes what they accept.
//!
//! This crate is internal: the command line and the Python package share it, and its items may change in any release.

#![forbid(unsafe_code)]

mod decimal_mark;
mod error;
mod foreign;
mod format;
mod links;
mod lists;
mod options;
mod profile;
mod read;
mod table;
mod text;
mod write;

pub use decimal_mark::DecimalMark;
pub use error::ReadError;
pub use format::{COMPRESSED_EXTENSIONS, Format};
pub use links::frame::{Columns, Frame};
pub use links::{Account, Reading};
pub use lists::{Places, Role, centroid_mark, coordinate_columns, find_id, find_ids, plain_id_column};
pub use options::{Direction, Keep, ReadOptions, column_pair, parse_columns, parse_delimiter};
pub use profile::Profile;
pub use read::id_file::{IdFile, PairFile};
pub use read::map::guessed_space;
pub use read::osm::city::read_city;
pub use read::{read, read_from};
pub use write::csv::{
    Labels, csv_cell, csv_header, write_ids, write_listed, write_pair_distances, write_pair_predecessors,
};
pub use write::dimacs::write_dimacs;
pub use write::geojson::{Geometry, Property, write_geojson};
pub use write::npy::{Dtype, npy_header, write_npy_distances, write_npy_predecessors};
pub use write::omx::{Lookup, OmxFile};
pub use write::svg_map::{Shading, write_svg_map};
