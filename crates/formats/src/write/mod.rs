//! The writers of the output formats, with one module for each format.

#[cfg(feature = "all-formats")]
pub mod csv;
pub mod dimacs;
pub mod geojson;
#[cfg(feature = "all-formats")]
pub mod map;
pub mod npy;
#[cfg(feature = "all-formats")]
pub mod omx;
