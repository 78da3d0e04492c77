//! Writers, one module for each format, and the files that they write to.

mod classes;
#[cfg(feature = "all-formats")]
pub mod csv;
pub mod dimacs;
pub mod geojson;
pub mod npy;
#[cfg(feature = "all-formats")]
pub mod omx;
pub mod svg_map;
