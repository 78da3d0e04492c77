//! Reads road networks from files, in the same way as the `reknit` command.
//!
//! `read` takes the path of a file, and `read_from` takes a stream of bytes. Both detect the format and what the
//! columns mean, and `ReadOptions` overrides their choices. `docs/formats.md` in the repository describes the supported
//! formats.
//!
//! ```
//! use reknit_formats::{ReadOptions, read_from};
//!
//! let table = "from,to,minutes,km\ndepot,mill,9,5\ndepot,port,3,4\nport,mill,4,6\n";
//! let options = ReadOptions::default().with("weight", "minutes")?.with("along", "km")?;
//! let network = read_from(table.as_bytes(), "roads.csv", &options)?.network;
//!
//! let (depot, mill) = (network.select(["depot"])?, network.select(["mill"])?);
//! let skims = network.question().sources(&depot).targets(&mill).skims()?;
//! assert_eq!((skims.distances(), skims.sums(0)), (&[7.0][..], &[10.0][..]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The crate [`reknit_network`] defines the network that is returned, and the queries that it answers. Every documented
//! item of the two crates is stable: it keeps working in every later release.

#![forbid(unsafe_code)]
#![cfg_attr(not(feature = "all-formats"), allow(unused))]

mod decimal_mark;
#[cfg(feature = "all-formats")]
mod demand;
mod error;
mod foreign;
mod format;
#[cfg(feature = "all-formats")]
mod layer;
mod links;
#[cfg(feature = "all-formats")]
mod lists;
mod options;
mod profile;
mod read;
mod table;
mod text;
mod write;

pub use error::ReadError;
#[cfg(feature = "all-formats")]
pub use {
    links::Reading,
    options::{OptionError, ReadOptions},
    read::any::{read, read_from},
};

/// Items that reknit's other crates need. They are not part of the public API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::format::COMPRESSED_EXTENSIONS;
    pub use crate::read::osm::city::read_city;
    pub use crate::read::read_dimacs;
    pub use crate::write::dimacs::write_dimacs;
    #[cfg(feature = "all-formats")]
    pub use crate::{
        decimal_mark::DecimalMark,
        demand::{Axis, Demand, ListColumns, trip_columns},
        format::Format,
        links::frame::{Columns, Frame},
        links::{Account, Attributes},
        lists::trips::TripBatch,
        lists::{Conversion, Places, Role, centroid_mark, coordinate_columns, find_id, find_ids, plain_id_column},
        options::{ALONG_OPTION, Direction, Keep, OPTIONS, ReadOption, Value, without_at_sign},
        profile::Profile,
        read::frame::{FrameMap, geometry_column, is_layer, kind_columns, point_in, read_layer},
        read::id_file::IdFile,
        read::pair_file::{PairFile, PairTable, PointPairs, VertexPairs},
        read::zones::typed_ids,
        write::csv::{
            Labels, csv_cell, csv_header, write_ids, write_listed, write_pair_distances, write_pair_predecessors,
        },
        write::geojson::{Geometry, Property, crs_member, write_geojson},
        write::map::{Bandwidths, Better, Drawing, Measure, Scene, Sources, Totals, Unit},
        write::npy::{Dtype, npy_header, write_npy_distances, write_npy_predecessors},
        write::omx::{Lookup, OmxFile},
    };
}

#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;
