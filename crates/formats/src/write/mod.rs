//! Writers, one module for each format, and the files that they write to.

#[cfg(feature = "all-formats")]
pub mod csv;
pub mod dimacs;
pub mod geojson;
#[cfg(feature = "all-formats")]
pub mod map;
pub mod npy;
#[cfg(feature = "all-formats")]
pub mod omx;
