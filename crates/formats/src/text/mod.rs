//! The parts that all readers of text share: decoding, splitting into lines and cells, walking through XML, and parsing
//! numbers, names and geometries.

pub mod cells;
pub mod encoding;
pub mod geometry;
pub mod input;
pub mod lines;
pub mod names;
pub mod number;
pub mod xml;
