//! Writers, one module for each format, and the files that they write to.

mod classes;
pub mod csv;
pub mod dimacs;
pub mod geojson;
pub mod npy;
pub mod omx;
pub mod svg_map;
